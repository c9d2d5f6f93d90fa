"""Runs one wired meter."""

import asyncio
from contextlib import suppress
from datetime import datetime
import time
from typing import Any, override

from homeassistant.const import CONF_ADDRESS, CONF_MODEL
from homeassistant.core import HomeAssistant

from ...base.entities.clock import DRIFT, ClockDrift
from ...base.entities.common import FIRMWARE, LINK_COUNTERS
from ...base.entities.device import Device
from ...base.entry.coordinator import FieldlinkConfigEntry
from ...base.entry.polling import PolledCoordinator
from ...base.runtime.errors import OutageLog
from ...base.runtime.text import translated
from ...const import CONF_POLL_INTERVAL, HOUR
from ...links.errors import FieldlinkError, RefusedError
from ...meters import Count, DeviceMeters, hold_meter_store
from ...protocols.pulsar.meter_client import MeterClient
from ...protocols.pulsar.meter_models import MODELS, Measure
from ...storage.outbox import Outbox
from .archive import POLLS, ArchiveReader
from .entities import GAUGES
from .flags import ErrorFlags
from .history import ArchiveImporter, Values
from .live_total import LiveTotal
from .settings import DEFAULTS, channels_of
from .totals import meters_of

_FIRST_RETRY = 20.0


class MeterCoordinator(PolledCoordinator):
    """Polls the channels and flags, and once an hour the rest and the archives.

    Set-up needs only the line, since a meter may take seconds to answer.
    """

    defaults = DEFAULTS
    shares_line = True
    reply_timeout = 0.5
    client: MeterClient
    _meters: DeviceMeters
    _outbox: Outbox
    _flags: ErrorFlags
    _history: ArchiveImporter
    _drift: ClockDrift

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self.poll_interval = self.options[CONF_POLL_INTERVAL]
        self._model = MODELS[entry.data[CONF_MODEL]]
        self._measures = channels_of(entry.data)
        self._totals = meters_of(hass, entry)
        self._checked_hour: datetime | None = None
        self._live = {
            channel: LiveTotal(meter.counter)
            for channel, meter in self._totals.items()
            if meter.counter
        }
        self._latest: tuple[Values, int] = ({}, 0)
        self._archives_are_due = asyncio.Event()

    @override
    async def async_setup(self) -> None:
        hass, source = self.hass, self.identifier
        await self.async_hold_line()
        connection = self.station.line.connection
        await connection.first_contact(connection.ensure_open)
        store = await self.resources.enter_async_context(hold_meter_store(hass))
        journal, device = store.journal, self._register()
        self._drift = ClockDrift(device)
        self._outbox = Outbox(hass, self.tasks, journal, source, device)
        self._flags = ErrorFlags(
            source, self._model.flags, device, journal, self._outbox
        )
        self._meters = DeviceMeters(
            hass, self.entry, store, self.tasks, device, self._outbox, self._describe
        )
        self.resources.callback(self._meters.close)
        reader = ArchiveReader(self.client, self._model.records_in_a_request)
        self._history = ArchiveImporter(
            source, self.client.address, self._totals, self._measures, journal, reader
        )
        for part in (self._outbox, self._flags, self._meters, self._history):
            await part.async_load()
        self._meters.replace(self._totals.values())
        self._describe()
        await self._meters.async_refresh()

    @override
    def attach(self) -> None:
        self.client = MeterClient(self.station, self.entry.data[CONF_ADDRESS])

    @override
    async def async_identify(self, *, is_retry: bool) -> None:
        """Its address is its serial number, so whoever answers is the right one."""
        async with self.station.line.queues[POLLS]:
            await self.client.probe()

    @override
    async def async_resume(self) -> None:
        self._checked_hour = None
        self._history.start_over()

    @override
    def start(self) -> None:
        super().start()
        self.tasks.keep_running("archives", self._async_read_archives)
        self.resources.callback(self._outbox.start())

    @override
    async def async_poll(self) -> None:
        client, model = self.client, self._model
        async with self.station.line.queues[POLLS]:
            is_new_hour = self._history.newest_stamp(time.time()) != self._checked_hour
            has_clock = is_new_hour and await self._async_read_clock()
            now = round(time.time())
            values = await client.get_channels(model, self._measures)
            measured = {self._measures[channel]: values[channel] for channel in values}
            for measure in model.parameters:
                if is_new_hour or measure is Measure.ERRORS:
                    measured[measure] = await client.get_measure(model, measure)
        if is_new_hour:
            self._checked_hour = self._history.newest_stamp(now)
        self._publish(values, measured, now)
        self._latest = (values, now)
        if has_clock:
            self._archives_are_due.set()
        try:
            await self._flags.async_take(measured.get(Measure.ERRORS))
            if await self._history.async_keep_live(values, now):
                self._meters.written()
        except FieldlinkError as err:
            # The next poll tries again, and the journal reports its own trouble.
            if err.key != "storage_failed":
                raise

    @override
    def diagnostics(self) -> dict[str, Any]:
        return super().diagnostics() | {
            "channels": self._latest[0],
            "archives": self._history.diagnostics(),
        }

    def _publish(
        self, values: Values, measured: dict[Measure, float | None], now: int
    ) -> None:
        for channel, meter in self._totals.items():
            value = values[channel]
            if value is None or self._live[channel].believes(Count(now, value)):
                self._meters.show(meter.key, value, now)
        for measure in measured.keys() & GAUGES:
            self.device.publish(GAUGES[measure].key, measured[measure])
        if firmware := measured.get(Measure.FIRMWARE):
            self.device.publish(FIRMWARE.key, f"{firmware:.0f}")
            self._register(sw_version=f"{firmware:.0f}")

    async def _async_read_clock(self) -> bool:
        """Whether it runs. Without it, the archive's stamps mean nothing."""
        shown = None
        with suppress(RefusedError):
            shown = await self.client.get_clock()
        self._drift.take(shown)
        if shown:
            self._history.take_clock(shown, round(time.time()))
        return shown is not None

    async def _async_read_archives(self) -> None:
        failures, pause = OutageLog(f"{self.entry.title} (archive)"), _FIRST_RETRY
        while True:
            await self._archives_are_due.wait()
            self._archives_are_due.clear()
            try:
                await self._history.async_read_archives(*self._latest)
            except FieldlinkError as err:
                self._meters.written()
                if pause > _FIRST_RETRY:
                    failures.report(err)
                # Cards wait for each silence, so a lasting one is asked about rarely.
                with suppress(TimeoutError):
                    await asyncio.wait_for(self._archives_are_due.wait(), pause)
                pause = min(2 * pause, HOUR)
                if self.availability.is_up:
                    self._archives_are_due.set()
            else:
                self._meters.written()
                failures.end()
                pause = _FIRST_RETRY

    def _describe(self) -> None:
        measures = {*self._measures.values(), *self._model.parameters}
        self.devices.describe(
            self.device,
            [
                *self._meters.entities(),
                *(sensor for measure, sensor in GAUGES.items() if measure in measures),
                *self._flags.entities(),
                *([FIRMWARE] if Measure.FIRMWARE in measures else []),
                DRIFT,
                *LINK_COUNTERS,
            ],
        )

    def _register(self, **info: Any) -> Device:
        model = f"selector.wired_model.options.{self.entry.data[CONF_MODEL]}"
        self.device = self.devices.add(
            self.identifier,
            self.availability,
            name=self.entry.title,
            manufacturer="Pulsar",
            model=translated(self.hass, model),
            serial_number=self.client.address,
            **info,
        )
        return self.device
