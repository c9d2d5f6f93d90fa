"""Runs one logger: its calls, its meters and its entities."""

import asyncio
from contextlib import suppress
import time
from typing import Any, override

from homeassistant.config_entries import SOURCE_REAUTH
from homeassistant.const import CONF_PORT
from homeassistant.core import HomeAssistant

from ...base.coordinator import Coordinator, FieldlinkConfigEntry
from ...base.device import Device
from ...const import CONF_KEY, CONF_OVERDUE_AFTER
from ...links.errors import FieldlinkError
from ...links.trace import Trace
from ...meters.books import Meters, hold_books
from ...meters.journal import Entry
from ...meters.meter import Meter
from ...meters.outbox import Outbox
from ...protocols.rtu.inputs import (
    COUNTERS,
    GAUGES,
    INPUTS,
    MEASURING_INPUTS,
    InputType,
)
from ...protocols.rtu.parameters import Parameter, Trait, by_number
from ...protocols.rtu.records import Archive, DataId, Record
from ...protocols.rtu.server import Call, Logger, Server
from ...protocols.rtu.xtea import Xtea
from .dialogue import Dialogue, write
from .entities import logger_entities
from .ledger import Ledger
from .listeners import hold_server
from .meters import input_meter
from .options import (
    CONF_IMEI,
    CONF_INPUTS,
    CONF_LISTEN_ADDRESS,
    CONF_OUTPUT_EXPIRY,
    CONF_SETTINGS_PASSWORD,
    DEFAULTS,
)
from .queue import SETTING_LIFETIME, CommandQueue
from .schedule import longest_silence
from .session import Session
from .values import input_value, logger_values

_TICK = 60.0


class RtuCoordinator(Coordinator):
    """Its entities keep their values, and stay available, while the logger sleeps."""

    defaults = DEFAULTS
    device: Device
    ledger: Ledger
    queue: CommandQueue
    dialogue: Dialogue | None = None
    _server: Server
    _meters: Meters
    _outbox: Outbox

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self._trace = Trace()
        self._genuine_call: Call | None = None
        self._layout: object = None
        self._key_doubted = False

    @override
    async def async_setup(self) -> None:
        hass, data = self.hass, self.entry.data
        books = await self.resources.enter_async_context(hold_books(hass))
        self.ledger = Ledger(books.journal, self.identifier, self._changed)
        await self.ledger.async_load()
        self.queue = CommandQueue(self.ledger)
        self._server = await self.resources.enter_async_context(
            hold_server(hass, data[CONF_LISTEN_ADDRESS], data[CONF_PORT])
        )
        self._meters = Meters(self, books, self._publish_inputs)
        self._describe()
        self._outbox = Outbox(self, books.journal, self.identifier, self.device)
        await self._outbox.async_load()
        await self._meters.async_catch_up()
        self._publish()

    @override
    def start(self) -> None:
        data = self.entry.data
        cipher = Xtea(bytes.fromhex(data[CONF_KEY]))
        logger = Logger(data[CONF_IMEI], cipher, self._called, self._bad_frame)
        self.resources.callback(self._server.add(logger))
        self._outbox.start()
        self.spawn(self._keep_time())

    @override
    async def async_remove(self) -> None:
        """Readings stay. Commands must not wait for an entry that may come back."""
        with suppress(FieldlinkError):
            async with hold_books(self.hass) as books:
                ledger = Ledger(books.journal, self.identifier, lambda _: None)
                await ledger.async_load()
                async with ledger.changing() as change:
                    change.state.commands = ()

    @property
    def has_serial_port(self) -> bool:
        return (self.ledger.state.text("firmware") or "").startswith("RTU6")

    @property
    def output_lifetime(self) -> float:
        return float(self.options[CONF_OUTPUT_EXPIRY]) * 3600

    def meter_of(self, number: int) -> Meter | None:
        return self._meters.by_key.get(f"{self.identifier}_{number}")

    def lifetime_of(self, parameter: Parameter) -> float:
        """What acts on the world goes stale sooner than a setting does."""
        acts = Trait.ACTION in parameter.traits and parameter.name != "request_archive"
        is_output = parameter.name.rstrip("1234") == "output_"
        return self.output_lifetime if acts or is_output else SETTING_LIFETIME

    async def async_set(self, name: str, value: float) -> None:
        record = write(name, int(value))
        await self.queue.async_add([record], self.lifetime_of(by_number(record[1])))

    def heard(self, frame: bytes, found: list[Record]) -> None:
        """Any frame that decrypts shows that the key is right."""
        if self._key_doubted:
            self._key_doubted = False
            for flow in list(
                self.entry.async_get_active_flows(self.hass, {SOURCE_REAUTH})
            ):
                self.hass.config_entries.flow.async_abort(flow["flow_id"])
        # Only archive packets are sure to hold no secret.
        is_public = len(found) == 1 and isinstance(found[0], Archive)
        self._trace.add(f"received_{frame[0]}", None if is_public else 3, data=frame)

    def trace_sent(self, record: bytes) -> None:
        is_secret = (
            record[0] == DataId.SERIAL or Trait.SECRET in by_number(record[1]).traits
        )
        self._trace.add(
            f"sent_{record[0]}_{record[1]}", 2 if is_secret else None, data=record
        )

    def begin_dialogue(
        self, dialogue: Dialogue, call: Call, acknowledgements: list[bytes]
    ) -> None:
        """A logger makes one call at a time, so an earlier one is dead."""
        if self._genuine_call not in (None, call):
            self._genuine_call.close()
        call.genuine = True
        self._genuine_call, self.dialogue = call, dialogue
        dialogue.start(acknowledgements)

    def setting_confirmed(self, parameter: Parameter, raw: bytes) -> None:
        """A new password is the one to enter from now on."""
        if parameter.name in ("settings_password", "lock_password"):
            self.update_options({CONF_SETTINGS_PASSWORD: parameter.decode(raw)})

    @override
    def diagnostics(self) -> dict[str, Any]:
        state = self.ledger.state
        return {
            "port": dict(
                self._server.counts, strangers=self._server.listener.strangers
            ),
            "parameters": {
                f"{number} {by_number(number).name}": raw.hex(" ")
                for number, (_, raw) in sorted(state.parameters.items())
            },
            "last_contact": state.last_contact,
            "wrong_clock": state.wrong_clock,
            "commands": [command.describe() for command in state.commands],
            "frames": self._trace.dump(),
        }

    def _called(self, call: Call) -> None:
        if self.is_shut_down or self.hass.is_stopping:
            call.close()
        else:
            self.spawn(Session(self, call).async_run())

    def _bad_frame(self) -> None:
        """Anyone can send one, so it counts only while the logger itself is missing."""
        if not self._key_doubted and self._is_overdue() is not False:
            self._key_doubted = True
            self.entry.async_start_reauth(self.hass)

    def _is_overdue(self) -> bool | None:
        state = self.ledger.state
        if state.last_contact is None:
            return None
        hours = self.options.get(CONF_OVERDUE_AFTER)
        allowed = hours * 3600 if hours else longest_silence(state)
        return time.time() - state.last_contact > allowed

    async def _keep_time(self) -> None:
        while True:
            self.device.publish("overdue", self._is_overdue())
            if any(command.expires <= time.time() for command in self.queue.pending):
                with suppress(FieldlinkError):
                    await self.queue.async_drop(
                        "expired", lambda c: c.expires <= time.time()
                    )
            await asyncio.sleep(_TICK)

    def _changed(self, entry: Entry) -> None:
        self._describe()
        self._meters.written(r.series for r in entry.readings + entry.undated)
        self._publish()
        self._outbox.add(entry.notes)
        self.queue.written(entry.notes)
        if self.dialogue:
            self.dialogue.stir()

    def _input_kind(self, number: int) -> InputType | None:
        """Counts that come without a type are taken for pulses."""
        state = self.ledger.state
        if state.raw(f"input_type_{number}") is None and state.raw(f"counter_{number}"):
            return InputType.COUNTER
        return state.input_type(number)

    def _describe(self) -> None:
        state = self.ledger.state
        kinds = {number: self._input_kind(number) for number in MEASURING_INPUTS}
        firmware = state.text("firmware")
        layout = (
            kinds,
            list(map(state.input_type, INPUTS)),
            state.unsupported,
            firmware,
        )
        if layout == self._layout:
            return
        self._layout = layout
        self.device = self.add_device(
            self.identifier,
            name=self.entry.title,
            manufacturer="TELEOFIS",
            model="RTU",
            model_id=firmware and ("RTU602" if self.has_serial_port else "RTU102"),
            serial_number=self.entry.data[CONF_IMEI],
            sw_version=firmware,
        )
        described = self.options[CONF_INPUTS]
        self._meters.replace(
            input_meter(
                self.hass,
                self.entry.title,
                self.identifier,
                n,
                kind,
                described.get(str(n), {}),
            )
            for n, kind in kinds.items()
            if kind is not None and (kind in COUNTERS or kind in GAUGES)
        )
        self.set_entities(self.device, logger_entities(self))

    def _publish(self) -> None:
        for value in logger_values(self.ledger.state):
            self.device.publish(*value)
        self.device.publish("overdue", self._is_overdue())
        self._publish_inputs()

    def _publish_inputs(self) -> None:
        for number in MEASURING_INPUTS:
            if meter := self.meter_of(number):
                dial = self._meters.dials.get(meter.key)
                self.device.publish(
                    *input_value(self.ledger.state, number, meter, dial)
                )
