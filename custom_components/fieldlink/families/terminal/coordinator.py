"""Runs one controller."""

import asyncio
from dataclasses import asdict
from functools import partial
from typing import Any, override

from homeassistant.core import HomeAssistant

from ...base.entities import clock
from ...base.entities.alarm_tracker import AlarmTracker
from ...base.entities.common import LINK_COUNTERS
from ...base.entry.coordinator import FieldlinkConfigEntry
from ...base.entry.polling import PolledCoordinator
from ...base.runtime.supervisor import Job
from ...base.runtime.text import translated
from ...links.errors import NoReplyError
from ...protocols.terminal.client import TerminalClient
from ...protocols.terminal.clock import Encoding
from ...protocols.terminal.keys import Keys
from . import modem
from .alarms import alarm_levels, async_store_alarms, stored_alarms
from .entities import alarm_source, channel_entities
from .outputs import OutputWriter, Switches
from .settings import REPLY_TIMEOUT, TerminalSettings
from .status import PulseTrains, StatusReader


class TerminalCoordinator(PolledCoordinator[TerminalSettings]):
    """Joins the parts of one controller."""

    settings_type = TerminalSettings
    reply_timeout = REPLY_TIMEOUT
    client: TerminalClient
    switches: Switches
    _writer: OutputWriter
    keys: Keys
    _reader: StatusReader
    _clock: clock.DeviceClock
    _modem: modem.Modem
    _alarms: AlarmTracker
    _flags: int | None = None

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self.poll_interval = self.settings.poll_interval
        self.log_lock = asyncio.Lock()
        self.rs232_lock = asyncio.Lock()

    @override
    async def async_setup(self) -> None:
        await self.state.async_load()
        await self.async_connect()
        self._register()
        client, device, availability = self.client, self.device, self.availability
        trains = PulseTrains(map(int, self.settings.pulsing_transistors), self.state)
        self._reader = StatusReader(client, device, trains, self.state)
        self._writer = OutputWriter(
            client, self._reader, trains, availability, self.tasks
        )
        self.switches = Switches(
            self._writer, self.add_output, availability, self.tasks
        )
        self.keys = Keys(client)
        self._clock = clock.DeviceClock(
            device,
            availability,
            client.get_clock,
            client.set_clock,
            is_automatic=self.settings.sync_clock,
        )
        self._modem = modem.Modem(
            client, device, availability, self.state, self._describe
        )
        stored = stored_alarms(self.state, client.description)
        save = partial(async_store_alarms, self.state)
        self._alarms = AlarmTracker(self.hass, device, self.tasks, stored, save)
        self._alarms.sources.append(partial(alarm_source, self.hass))
        self.resources.push_async_callback(self._alarms.async_close)
        await self.async_resume()
        availability.set(True)

    @override
    def attach(self) -> None:
        self.client = TerminalClient(self.station, int(self.settings.temperature_scale))
        if (encoding := self.settings.clock_encoding) in Encoding:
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
        self._follow_flags()
        await self.async_switch_off_due()
        await self._reader.async_store()

    @override
    def start(self) -> None:
        super().start()
        self._alarms.start()
        self._clock.start(self.tasks)
        self.tasks.repeat(
            Job.MODEM,
            modem.POLL_INTERVAL,
            self._modem.async_poll,
            self.availability,
            on_failure=self._modem.forget,
        )

    @override
    async def async_poll(self) -> None:
        await self._reader.async_poll()
        self._alarms.deliver()
        if self._reader.status.flags != self._flags:
            self._follow_flags()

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

    def _follow_flags(self) -> None:
        self._flags = self._reader.status.flags
        levels = alarm_levels(self.client.description, self._flags)
        for alarm, is_on in levels.items():
            self._alarms.observe(alarm, is_on)
        self._alarms.clear_others(levels)

    def _register(self) -> None:
        board = self.client.description
        self.register(
            model=translated(self.hass, "common.terminal_model"),
            # The actions find their devices by this, whatever the language.
            model_id="Terminal",
            serial_number=self.serial_number,
            sw_version=str(board.firmware),
            hw_version=str(board.board),
        )

    def _describe(self) -> None:
        board, settings = self.client.description, self.settings
        outputs, set_fan = self.switches.outputs, self._writer.async_set_fan
        channels = channel_entities(board, settings, outputs, set_fan)
        gsm = self._modem.entities(settings.gsm_on_flags)
        alarms = self._alarms.entities([each.kind for each in alarm_levels(board, 0)])
        others = (*self._clock.entities(), *gsm, *LINK_COUNTERS)
        self.devices.describe(self.device, (*alarms, *channels, *others))
