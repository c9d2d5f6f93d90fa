"""Runs one logger: its calls, its meters and its entities."""

import asyncio
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
import time
from typing import Any, override

from homeassistant.config_entries import SOURCE_REAUTH

from ...base.entities.common import OVERDUE, is_overdue
from ...base.entities.names import device_name
from ...base.entry.coordinator import Coordinator, FieldlinkConfigEntry
from ...base.entry.health import DeviceHealth, LineKind, health_of
from ...base.entry.lines import line_pool
from ...base.runtime.supervisor import Job
from ...const import HOUR
from ...links.errors import FieldlinkError
from ...meters import DeviceMeters, Meter, MeterService, hold_meters, set_device
from ...protocols.rtu.inputs import (
    ALL_INPUTS,
    ALL_MEASURING_INPUTS,
    COUNTERS,
    GAUGES,
    InputType,
)
from ...protocols.rtu.models import Model
from ...protocols.rtu.parameters import BY_NAME, Parameter, Trait, by_number
from ...protocols.rtu.server import Logger
from ...protocols.rtu.xtea import Xtea
from ...storage.journal import Transaction
from ...storage.outbox import Outbox
from .alarms import LoggerAlarms
from .call.calls import Calls
from .call.ports import FirstCall, LoggerPort, hold_port, port_name
from .entities import input_value, logger_entities, publish_state
from .queue.command_queue import SETTING_LIFETIME, CommandQueue
from .queue.outputs import PulseEnds, pulse_record
from .queue.schedule import longest_silence
from .settings import CONF_SETTINGS_PASSWORD, RtuSettings
from .state.commands import write
from .state.levels import kinds_of
from .state.meters import counted_series, input_meter, measures
from .state.store import QueueTokens, StateStore

_TICK = 60.0


class RtuCoordinator(Coordinator[RtuSettings]):
    """Joins the parts of one logger, which stays available while it sleeps."""

    settings_type = RtuSettings
    line_kind = LineKind.LISTENER
    store: StateStore
    queue: CommandQueue
    calls: Calls
    _port: LoggerPort
    _service: MeterService
    _meters: DeviceMeters
    _outbox: Outbox
    _alarms: LoggerAlarms
    _first_call: FirstCall
    _pulses: PulseEnds
    _layout: object = None
    _is_new = True
    """Whether its entities are still those of a logger that was never heard."""
    _showing: asyncio.Task[None] | None = None
    _key_doubted = False

    @override
    async def async_setup(self) -> None:
        hass, settings = self.hass, self.settings
        service = await self.async_hold(hold_meters(hass, self.entry))
        journal = service.journal
        tokens = QueueTokens(hass, self.identifier)
        self.store = StateStore(journal, self.identifier, tokens, self._changed)
        await self.store.async_load()
        self._pulses = PulseEnds(self.store)
        self.queue = CommandQueue(self.store)
        self.resources.callback(self.queue.stop_waiting)
        self._port = await self.async_hold(
            hold_port(hass, settings.listen_address, settings.port)
        )
        self.availability.set(True)
        self._register()
        self._outbox = Outbox(hass, self.tasks, journal, self.device)
        alarms = await self._outbox.async_load(self.resources)
        self._service = service
        self._meters = DeviceMeters(
            self.entry, service, self.tasks, self.device, alarms, self._follow_meters
        )
        self.resources.callback(self._meters.close)
        self._alarms = LoggerAlarms(hass, self.store, alarms, self._meters, self.tasks)
        await journal.async_run(
            set_device, counted_series(self.identifier), settings.imei
        )
        self._follow_layout()
        self.calls = Calls(
            hass,
            self.store,
            self.queue,
            self.device,
            self.tasks,
            settings,
            self._key_proved,
            self._setting_confirmed,
            lambda: device_name(hass, self.device.registry_id),
            partial(line_pool(hass).remote.changed, settings.imei),
        )
        self._first_call = FirstCall(
            self._port, self.store, self.device, self.issues, self.entry.title, settings
        )
        await self.queue.async_follow_logger(settings.imei, alarms.raised)
        await self._meters.async_refresh()
        self._publish()

    @override
    def start(self) -> None:
        settings = self.settings
        cipher = Xtea(bytes.fromhex(settings.key))
        logger = Logger(settings.imei, cipher, self.calls.answer, self._bad_frame)
        self.resources.callback(self._port.server.add(logger))
        remote, port = line_pool(self.hass).remote, self.calls.port
        self.resources.callback(remote.offer(port, settings.imei))
        self._outbox.start()
        check = self._async_check_deadlines
        forget = partial(self.device.publish, OVERDUE.key, None)
        self.tasks.repeat(Job.OVERDUE, _TICK, check, on_failure=forget)
        self.tasks.keep_running(Job.OUTPUTS, self._pulses.async_run)
        self.tasks.keep_running(
            Job.CALLS, self._first_call.async_run, subject="first", ends=True
        )

    @override
    async def async_remove(self) -> None:
        """Drop the queued commands, as the entry may come back. Readings stay."""
        await super().async_remove()
        with suppress(FieldlinkError):
            async with hold_meters(self.hass) as meters:
                tokens = QueueTokens(self.hass, self.identifier)
                owner = self.identifier
                store = StateStore(meters.journal, owner, tokens, lambda _: None)
                await store.async_load()
                async with store.changing() as change:
                    change.state.commands = ()

    @property
    def model(self) -> Model | None:
        return self.store.state.model

    @property
    def output_lifetime(self) -> float:
        return self.settings.output_expiry * HOUR

    @property
    def is_missing(self) -> bool:
        """Whether the logger has been heard, and is overdue."""
        return bool(self._is_overdue())

    def meter_of(self, number: int) -> Meter | None:
        return self._meters.by_key.get(f"{self.identifier}_{number}")

    def counts_pulses(self, number: int) -> bool:
        """Whether an input does so, as far as is known."""
        kind = self.store.state.measured_type(number)
        return kind is None or measures(kind) == measures(InputType.COUNTER)

    def lifetime_of(self, parameter: Parameter) -> float:
        """How long a write may wait. An action goes stale sooner than a setting."""
        acts = Trait.ACTION in parameter.traits and parameter.name != "request_archive"
        is_output = parameter.group == "output"
        return self.output_lifetime if acts or is_output else SETTING_LIFETIME

    async def async_set(self, name: str, value: float) -> None:
        record = write(name, int(value))
        await self.queue.async_add([record], self.lifetime_of(BY_NAME[name]))

    async def async_pulse(self, output: int, seconds: float) -> None:
        record = pulse_record(self.store.state, output, seconds)
        await self.queue.async_add([record], self.output_lifetime)

    def _key_proved(self) -> None:
        """Stop asking for the key, since a frame has decrypted."""
        if self._key_doubted:
            self._key_doubted = False
            with self.log.contained("ending the request for a key"):
                flows = self.entry.async_get_active_flows(self.hass, {SOURCE_REAUTH})
                for flow in list(flows):
                    self.hass.config_entries.flow.async_abort(flow["flow_id"])

    def _setting_confirmed(self, parameter: Parameter, raw: bytes) -> None:
        """Keep a new password, which is the one to enter from now on."""
        if parameter.name in ("settings_password", "lock_password"):
            self.update_options({CONF_SETTINGS_PASSWORD: parameter.decode(raw)})

    @override
    def diagnostics(self) -> dict[str, Any]:
        state, server = self.store.state, self._port.server
        return {
            "port": dict(server.counts, strangers=server.listener.strangers),
            "parameters": {
                f"{number} {by_number(number).name}": raw.hex(" ")
                for number, (_, raw) in sorted(state.parameters.items())
            },
            "last_contact": state.last_contact,
            "wrong_clock": state.wrong_clock,
            "commands": [command.describe() for command in state.commands],
            "frames": self.calls.trace.dump(),
        }

    @classmethod
    @override
    def line_of(cls, entry: FieldlinkConfigEntry) -> str:
        settings = RtuSettings.of(entry)
        return port_name(settings.listen_address, settings.port)

    @override
    def health(self) -> Iterator[DeviceHealth]:
        own = health_of(self.device, None, self.settings.imei)
        if self._key_doubted:
            own = own._replace(cause=FieldlinkError("rtu_key_does_not_fit"))
        yield own

    def _bad_frame(self) -> None:
        """Ask for the key, if the logger is missing. Anyone can send a bad frame."""
        self._first_call.has_wrong_key = True
        if not self._key_doubted and self._is_overdue() is not False:
            self._key_doubted = True
            with self.log.contained("asking for the key"):
                self.entry.async_start_reauth(self.hass)

    def _is_overdue(self) -> bool | None:
        state, hours = self.store.state, self.settings.overdue_after
        patience = hours * HOUR if hours else longest_silence(state)
        return is_overdue(state.last_contact, patience)

    async def _async_check_deadlines(self) -> None:
        self.device.publish(OVERDUE.key, self._is_overdue())
        if any(command.expires <= time.time() for command in self.queue.pending):
            with suppress(FieldlinkError):
                await self.queue.async_drop(
                    "expired", lambda c: c.expires <= time.time()
                )

    def _changed(self, written: Transaction) -> None:
        if self._is_new and self.store.journal.scheduler.is_crowded:
            # Making its entities takes ten times as long as storing its frames.
            if self._showing is None or self._showing.done():
                self._showing = self.tasks.keep_running(
                    Job.ENTITIES, self._async_show_later, ends=True
                )
        else:
            self._show()
        self._outbox.add(written.records)
        self._alarms.written()
        self.queue.written(written.records)
        self.calls.wake()
        self._pulses.wake()

    async def _async_show_later(self) -> None:
        scheduler = self.store.journal.scheduler
        async with scheduler.one_newcomer():
            async with scheduler.after_changes():
                self._show()
            await self._service.async_wait_for_recorder()

    def _show(self) -> None:
        # First, so that a new entity begins with its value.
        publish_state(self.device, self.store.state)
        self._follow_layout()
        self._meters.written()
        self._publish()

    def _measured_type(self, number: int) -> InputType | None:
        """Before the first call, an input that is set up as a meter counts pulses."""
        state = self.store.state
        if state.last_contact is None:
            meter = input_meter(self.entry, number, InputType.COUNTER)
            if self._service.configured(meter).is_utility:
                return InputType.COUNTER
        return state.measured_type(number)

    def _follow_meters(self) -> None:
        self._follow_layout()
        self._describe()

    def _follow_layout(self) -> None:
        state = self.store.state
        kinds = {number: self._measured_type(number) for number in ALL_MEASURING_INPUTS}
        types, firmware = [*map(state.input_type, ALL_INPUTS)], state.text("firmware")
        is_new = state.last_contact is None
        details = [bool(state.raw(name)) for name in ("network_type", "resistances")]
        layout = (kinds, types, state.outputs, state.model, is_new, firmware, details)
        if layout == self._layout:
            return
        self._register()
        self._meters.replace(
            input_meter(self.entry, number, kind)
            for number, kind in kinds.items()
            if kind is not None and (kind in COUNTERS or kind in GAUGES)
        )
        self._describe()
        self._meters.written()
        self._layout, self._is_new = layout, is_new

    def _register(self) -> None:
        state = self.store.state
        self.register(
            manufacturer="TELEOFIS",
            model="RTU",
            model_id=state.model.name if state.model else None,
            serial_number=self.settings.imei,
            sw_version=state.text("firmware"),
        )

    def _describe(self) -> None:
        state = self.store.state
        own = logger_entities(state, self.async_set, self.async_pulse)
        entities = [*own, *self._meters.entities(kinds_of(state))]
        # After the loss of the journal, nothing is known of the inputs.
        is_all = state.last_contact is not None
        self.devices.describe(self.device, entities, is_all=is_all)

    def _publish(self) -> None:
        publish_state(self.device, self.store.state)
        self.device.publish(OVERDUE.key, self._is_overdue())
        state = self.store.state
        for number in ALL_MEASURING_INPUTS:
            if meter := self.meter_of(number):
                held_at = state.held_at(f"counter_{number}")
                self._meters.show(meter.key, input_value(state, number), held_at)
