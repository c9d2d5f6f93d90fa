"""Polls one controller."""

import asyncio
from dataclasses import asdict, replace
from typing import Any, override

from homeassistant.core import HomeAssistant
from homeassistant.helpers.start import async_at_started

from ...base import clock
from ...base.coordinator import FieldlinkConfigEntry
from ...base.names import translated
from ...base.polling import PolledCoordinator
from ...base.state_file import StateFile
from ...const import CONF_POLL_INTERVAL
from ...links.errors import NoReplyError
from ...protocols.terminal.client import TerminalClient
from ...protocols.terminal.clock import Encoding
from ...protocols.terminal.keys import Keys
from ...protocols.terminal.models import CHANNELS, SWITCHED, Outputs, Status, bit
from . import modem
from .alarms import Alarms, flags_of
from .entities import controller_entities, flag_key
from .options import (
    CONF_CLOCK_ENCODING,
    CONF_TEMPERATURE_SCALE,
    DEFAULTS,
    REPLY_TIMEOUT,
)
from .outputs import RUN, OutputWriter

# Analog values and fan speeds jitter. A smaller change waits for the next minute.
_JITTER = 0.005
_JITTER_TIME = 60.0
_TRIES_TO_AGREE = 4


class TerminalCoordinator(PolledCoordinator):
    """One status exchange serves every entity."""

    defaults = DEFAULTS
    reply_timeout = REPLY_TIMEOUT
    client: TerminalClient
    status: Status
    outputs: OutputWriter
    keys: Keys
    clock: clock.DeviceClock
    _alarms: Alarms

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self.poll_interval = self.options[CONF_POLL_INTERVAL]
        self.state = StateFile(hass, entry.entry_id)
        self.modem = modem.Modem(self)
        self.status_lock = asyncio.Lock()
        """Held from reading a status until what follows from it is done."""
        self.log_lock = asyncio.Lock()
        self.rs232_lock = asyncio.Lock()
        self._exact_at = 0.0

    @override
    async def async_setup(self) -> None:
        await self.state.async_load()
        await self.async_connect()
        self.keys = Keys(self.client)
        self.clock = clock.DeviceClock(
            self, self.client.get_clock, self.client.set_clock
        )
        self.outputs = OutputWriter(self)
        self._alarms = Alarms(self)
        self.resources.push_async_callback(self._alarms.async_store)
        await self.outputs.async_store()
        await self.async_resume()

    @override
    def attach(self) -> None:
        self.client = TerminalClient(
            self.station, int(self.options[CONF_TEMPERATURE_SCALE])
        )
        if (encoding := self.options[CONF_CLOCK_ENCODING]) in Encoding:
            self.client.clock_encoding = Encoding(encoding)

    @override
    async def async_identify(self) -> None:
        await self.client.describe()
        if self.serial_number:
            if (found := await self.client.get_serial()) is None:
                raise NoReplyError(self.reply_timeout)
            self.require_serial_number(found)
        self.client.is_identified = True

    @override
    async def async_resume(self) -> None:
        self.describe()
        await self.client.learn_status_size()
        async with self.status_lock:
            for _ in range(_TRIES_TO_AGREE):
                first = await self.async_read_status()
                self.status = await self.async_read_status()
                if _bits(first) == _bits(self.status):
                    break
            self._exact_at = 0.0
            self._show_inputs(self.status)
            self.show_outputs(self.status.outputs)
            self._show_measurements(self.status)

    @override
    def start(self) -> None:
        super().start()
        self.resources.callback(async_at_started(self.hass, self._async_started))
        self.repeat(clock.CHECK_INTERVAL, self.clock.async_check)
        self.repeat(modem.POLL_INTERVAL, self.modem.async_poll)

    @override
    async def async_poll(self) -> None:
        async with self.status_lock:
            known, status = self.status, await self.async_read_status()
            if _bits(status) != _bits(known):
                # There is no checksum, and a flipped bit would be a phantom alarm.
                status = _where_agreed(known, status, await self.async_read_status())
                self._show_inputs(status)
                self.show_outputs(status.outputs)
                await self.outputs.async_store()
            self.status = status
            self._show_measurements(status)
        if self._alarms.take(status.flags):
            await self._alarms.async_store()

    async def _async_started(self, _: HomeAssistant) -> None:
        """Kept alarms are due now, even if the controller has gone meanwhile."""
        if not self.is_shut_down and self._alarms.deliver():
            await self._alarms.async_store()

    async def async_read_status(self, *, urgent: bool = False) -> Status:
        status = await self.client.get_status(urgent=urgent)
        return replace(status, outputs=self.outputs.trains.steadied(status.outputs))

    async def async_set(self, kind: str, number: int, level: int | None) -> None:
        await self.outputs.async_set(
            {(kind, number): RUN if level is None else int(level)}
        )

    def describe(self) -> None:
        board = self.client.description
        self.device = self.add_device(
            self.identifier,
            name=self.entry.title,
            model=translated(self.hass, "common.terminal_model"),
            # The actions find their devices by this, whatever the language.
            model_id="Terminal",
            serial_number=self.serial_number,
            sw_version=str(board.firmware),
            hw_version=str(board.board),
        )
        self.set_entities(self.device, controller_entities(self))

    def show_outputs(self, outputs: Outputs) -> None:
        self.status = replace(self.status, outputs=outputs)
        for kind in (*SWITCHED, "fan"):
            for number in range(1, CHANNELS[kind] + 1):
                self.device.publish(f"{kind}_{number}", outputs.level(kind, number))
        for number in range(1, CHANNELS["fan"] + 1):
            self.outputs.note_speed(("fan", number), outputs.level("fan", number))

    @override
    def diagnostics(self) -> dict[str, Any]:
        client = self.client
        return super().diagnostics() | {
            "shape": asdict(client.shape),
            "float_order": client.decoder.float_order,
            "word_order": client.decoder.word_order,
            "clock_encoding": client.clock_encoding,
            "status": asdict(self.status),
            "gsm": self.modem.last and asdict(self.modem.last),
        }

    def _show_inputs(self, status: Status) -> None:
        for kind, mask in (
            ("contact", status.contacts),
            ("ttl_input", status.ttl_inputs),
        ):
            for number in range(1, CHANNELS[kind] + 1):
                self.device.publish(f"{kind}_{number}", bit(mask, number))
        for flag in flags_of(self.client.description):
            self.device.publish(flag_key(flag), bool(status.flags >> flag.bit & 1))

    def _show_measurements(self, status: Status) -> None:
        device, now = self.device, self.hass.loop.time()
        for number, degrees in enumerate(status.temperatures, 1):
            device.publish(f"temperature_{number}", degrees)
        if exact := now >= self._exact_at:
            self._exact_at = now + _JITTER_TIME
        for kind, values in (
            ("analog", status.analog),
            ("fan_speed", status.fan_speeds),
        ):
            for number, value in enumerate(values, 1):
                shown = device.values.get(key := f"{kind}_{number}")
                if exact or not (value and shown) or abs(value / shown - 1) >= _JITTER:
                    device.publish(key, value and round(value, 2))


def _bits(status: Status) -> tuple[int, ...]:
    return (status.contacts, status.ttl_inputs, status.flags, *status.outputs)


def _where_agreed(known: Status, first: Status, second: Status) -> Status:
    """The second status, but as known wherever the two differ in a bit."""
    contacts, ttl_inputs, flags, *outputs = (
        a & b | old & (a ^ b)
        for old, a, b in zip(_bits(known), _bits(first), _bits(second), strict=True)
    )
    fans = len(SWITCHED)
    if first.outputs[fans:] != second.outputs[fans:]:
        outputs[fans:] = known.outputs[fans:]
    return replace(
        second,
        contacts=contacts,
        ttl_inputs=ttl_inputs,
        flags=flags,
        outputs=Outputs(*outputs),
    )
