"""Runs one controller."""

import asyncio
from dataclasses import asdict
from functools import partial
from typing import Any, override

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.start import async_at_started

from ...base.entities import clock
from ...base.entities.common import LINK_COUNTERS
from ...base.entities.device import automations_listen
from ...base.entry.coordinator import FieldlinkConfigEntry
from ...base.entry.polling import PolledCoordinator
from ...base.runtime.text import translated
from ...const import CONF_POLL_INTERVAL, CONF_SYNC_CLOCK
from ...links.errors import NoReplyError
from ...protocols.terminal.client import TerminalClient
from ...protocols.terminal.clock import Encoding
from ...protocols.terminal.keys import Keys
from . import modem
from .alarms import Alarms
from .entities import channel_entities
from .outputs import OutputWriter
from .pulse_trains import PulseTrains
from .settings import (
    CONF_CLOCK_ENCODING,
    CONF_GSM_ON_FLAGS,
    CONF_PULSING,
    CONF_TEMPERATURE_SCALE,
    DEFAULTS,
    REPLY_TIMEOUT,
)
from .status import StatusReader
from .switches import Switches


class TerminalCoordinator(PolledCoordinator):
    """Joins the parts of one controller."""

    defaults = DEFAULTS
    reply_timeout = REPLY_TIMEOUT
    client: TerminalClient
    switches: Switches
    _writer: OutputWriter
    keys: Keys
    _reader: StatusReader
    _clock: clock.DeviceClock
    _modem: modem.Modem
    _alarms: Alarms

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self.poll_interval = self.options[CONF_POLL_INTERVAL]
        self.log_lock = asyncio.Lock()
        self.rs232_lock = asyncio.Lock()

    @override
    async def async_setup(self) -> None:
        await self.state.async_load()
        await self.async_connect()
        self._register()
        client, device, availability = self.client, self.device, self.availability
        trains = PulseTrains(map(int, self.options[CONF_PULSING]), self.state)
        self._reader = StatusReader(client, device, trains, self.state)
        self._writer = OutputWriter(
            client, self._reader, trains, availability, self.tasks
        )
        self.switches = Switches(self._writer, self.state, availability, self.tasks)
        self.keys = Keys(client)
        self._clock = clock.DeviceClock(
            device,
            availability,
            client.get_clock,
            client.set_clock,
            automatic=self.options[CONF_SYNC_CLOCK],
        )
        self._modem = modem.Modem(
            client, device, availability, self.state, self._describe
        )
        self._alarms = Alarms(
            device, self.state, partial(automations_listen, self.hass)
        )
        self.resources.push_async_callback(self._alarms.async_store)
        await self.async_resume()
        self.resources.push_async_callback(
            self.async_end_pulses, self.switches.outputs.values()
        )
        availability.set(True)

    @override
    def attach(self) -> None:
        self.client = TerminalClient(
            self.station, int(self.options[CONF_TEMPERATURE_SCALE])
        )
        if (encoding := self.options[CONF_CLOCK_ENCODING]) in Encoding:
            self.client.clock_encoding = Encoding(encoding)

    @override
    async def async_identify(self, *, is_retry: bool) -> None:
        await self.client.describe()
        if self.serial_number:
            if (found := await self.client.get_serial()) is None:
                raise NoReplyError(self.reply_timeout)
            self.require_serial_number(found)
        self.client.is_identified = True

    @override
    async def async_resume(self) -> None:
        self._register()
        self._describe()
        await self.client.learn_status_size()
        await self._reader.async_start_over()
        await self.switches.async_end_due_pulses()
        await self._reader.async_store()

    @override
    def start(self) -> None:
        super().start()
        self.resources.callback(async_at_started(self.hass, self._started))
        repeat = partial(self.tasks.repeat, device=self.availability)
        repeat("clock", clock.CHECK_INTERVAL, self._clock.async_check)
        repeat("modem", modem.POLL_INTERVAL, self._modem.async_poll)

    @override
    async def async_poll(self) -> None:
        await self.switches.async_end_due_pulses()
        await self._reader.async_poll()
        await self._alarms.async_take(
            self.client.description, self._reader.status.flags
        )

    @override
    def diagnostics(self) -> dict[str, Any]:
        client, gsm = self.client, self._modem.last
        return super().diagnostics() | {
            "shape": asdict(client.shape),
            "float_order": client.decoder.float_order,
            "word_order": client.decoder.word_order,
            "clock_encoding": client.clock_encoding,
            "status": asdict(self._reader.status),
            "gsm": gsm and asdict(gsm),
        }

    @callback
    def _started(self, _: HomeAssistant) -> None:
        """Deliver the kept alarms, even if the controller has gone meanwhile."""
        self.tasks.spawn("alarms", self._alarms.async_deliver())

    def _register(self) -> None:
        board = self.client.description
        self.device = self.devices.add(
            self.identifier,
            self.availability,
            name=self.entry.title,
            model=translated(self.hass, "common.terminal_model"),
            # The actions find their devices by this, whatever the language.
            model_id="Terminal",
            serial_number=self.serial_number,
            sw_version=str(board.firmware),
            hw_version=str(board.board),
        )

    def _describe(self) -> None:
        board, options = self.client.description, self.options
        descriptions = (
            *channel_entities(
                board, options, self.switches.outputs, self._writer.async_set_fan
            ),
            *self._clock.entities(),
            *self._modem.entities(options[CONF_GSM_ON_FLAGS]),
            *LINK_COUNTERS,
        )
        self.devices.describe(self.device, descriptions)
