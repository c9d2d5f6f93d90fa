"""Runs one wired meter."""

import asyncio
from contextlib import suppress
from datetime import datetime
import time
from typing import Any, override

from homeassistant.core import HomeAssistant

from ...base.entities.clock import DRIFT, ClockDrift
from ...base.entities.common import FIRMWARE, LINK_COUNTERS, OVERDUE, is_overdue
from ...base.entry.coordinator import FieldlinkConfigEntry
from ...base.entry.polling import PolledCoordinator
from ...base.runtime.errors import OutageLog
from ...base.runtime.supervisor import Job, is_set_within
from ...base.runtime.text import translated
from ...const import HOUR
from ...links.errors import FieldlinkError, RefusedError
from ...links.remote import is_away
from ...meters import Count, DeviceMeters, hold_meters
from ...protocols.pulsar.meter_client import MeterClient
from ...protocols.pulsar.meter_models import MODELS, Measure
from ...storage.outbox import Outbox
from .entities import GAUGES, ErrorFlags
from .importer import POLLS, ArchiveImporter, ArchiveReader, Values
from .listing import Identity, async_identity, model_doubt
from .settings import WiredSettings
from .totals import LiveTotal, meters_of

_FIRST_RETRY = 20.0


class MeterCoordinator(PolledCoordinator[WiredSettings]):
    """Polls the channels and flags, and once an hour the rest and the archives.

    Set-up needs only the line, since a meter may take seconds to answer.
    """

    settings_type = WiredSettings
    shares_line = True
    reply_timeout = 0.5
    client: MeterClient
    _meters: DeviceMeters
    _outbox: Outbox
    _flags: ErrorFlags
    _importer: ArchiveImporter
    _drift: ClockDrift

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self.poll_interval = self.settings.poll_interval
        self._model = MODELS[self.settings.model]
        self._measures = self.settings.measures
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
        hass = self.hass
        await self.async_open_line()
        service = await self.async_hold(hold_meters(hass, self.entry))
        self._register()
        journal, device = service.journal, self.device
        self._drift = ClockDrift(device)
        self._outbox = Outbox(hass, self.tasks, journal, device)
        alarms = await self._outbox.async_load(self.resources)
        self._flags = ErrorFlags(hass, self._model.flags, device, alarms)
        self._meters = DeviceMeters(
            self.entry, service, self.tasks, device, alarms, self._describe
        )
        self.resources.callback(self._meters.close)
        reader = ArchiveReader(self.client, self._model.records_in_a_request)
        address = self.client.address
        self._importer = ArchiveImporter(
            self.identifier, address, self._totals, self._measures, journal, reader
        )
        await self._importer.async_load()
        self._meters.replace(self._totals.values())
        self._describe()
        await self._meters.async_refresh()
        # Behind a logger it is available at once, with what the journal has.
        for key in self._meters.by_key if self.availability.is_up else ():
            if (summary := self._meters.summary(key)) and (last := summary.count):
                self._meters.show(key, last.value, last.at)

    @override
    def attach(self) -> None:
        self.client = MeterClient(self.station, self.settings.address)

    @override
    async def async_identify(self, *, is_retry: bool) -> None:
        """Check that it answers. Its address is its serial number."""
        async with self.station.line.queues[POLLS]:
            await self.client.probe()
            found = None if self._measures else await async_identity(self.client)
        if found:
            await self._async_start_again_as(found)

    @override
    async def async_resume(self) -> None:
        self._checked_hour = None
        self._importer.start_over()

    @override
    def start(self) -> None:
        super().start()
        self.tasks.keep_running(Job.ARCHIVES, self._async_read_archives)
        self._outbox.start()
        self.watch_silence(self._publish_overdue)

    @override
    async def async_poll(self) -> None:
        client, model = self.client, self._model
        async with self.station.line.queues[POLLS]:
            is_new_hour = self._importer.newest_stamp(time.time()) != self._checked_hour
            has_clock = is_new_hour and await self._async_read_clock()
            now = round(time.time())
            values = await client.get_channels(model, self._measures)
            measured = {self._measures[channel]: values[channel] for channel in values}
            for measure in model.parameters:
                if is_new_hour or measure is Measure.ERRORS:
                    measured[measure] = await client.get_measure(model, measure)
        if is_new_hour:
            self._checked_hour = self._importer.newest_stamp(now)
        self._publish(values, measured, now)
        self._latest = (values, now)
        self.device.publish(OVERDUE.key, False)
        if has_clock:
            self._archives_are_due.set()
        self._flags.show(measured.get(Measure.ERRORS))
        try:
            with self.tasks.side_job(Job.METERS, subject="totals"):
                if await self._importer.async_keep_live(values, now):
                    self._meters.written()
        except FieldlinkError as err:
            # The next poll tries again, and the journal reports its own trouble.
            if err.key != "storage_failed":
                raise

    @override
    def diagnostics(self) -> dict[str, Any]:
        return super().diagnostics() | {
            "channels": self._latest[0],
            "archives": self._importer.diagnostics(),
        }

    async def _async_start_again_as(self, found: Identity) -> None:
        """Store what a meter that was added unheard has turned out to be."""
        entries, entry = self.hass.config_entries, self.entry
        entries.async_update_entry(entry, data=entry.data | found.data(found.models[0]))
        if doubt := model_doubt(self.hass, entry.data):
            self.outage.report(doubt)
        entries.async_schedule_reload(entry.entry_id)
        await asyncio.Event().wait()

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

    def _publish_overdue(self) -> None:
        """Before its first answer in this run, the journal tells when it was heard."""
        summaries = filter(None, map(self._meters.summary, self._meters.by_key))
        stored = max((each.last_reading_at or 0 for each in summaries), default=0)
        heard_at = self._latest[1] or stored or self.entry.created_at.timestamp()
        patience = self.settings.overdue_after * HOUR
        self.device.publish(OVERDUE.key, is_overdue(heard_at, patience))

    async def _async_read_clock(self) -> bool:
        """Whether it runs. Without it, the archive's stamps mean nothing."""
        with self.tasks.side_job(
            Job.CLOCK, on_failure=lambda: self._drift.measure(None)
        ):
            shown = None
            with suppress(RefusedError):
                shown = await self.client.get_clock()
            self._drift.measure(shown)
            if shown:
                self._importer.observe_clock(shown, round(time.time()))
                return True
        return False

    async def _async_read_archives(self) -> None:
        failures, pause = OutageLog(f"{self.entry.title} (archive)"), _FIRST_RETRY
        while True:
            await self._archives_are_due.wait()
            self._archives_are_due.clear()
            try:
                await self._importer.async_read_archives(*self._latest)
            except FieldlinkError as err:
                self._meters.written()
                if is_away(err):
                    continue
                if pause > _FIRST_RETRY:
                    failures.report(err)
                # Cards wait for each silence, so a lasting one is asked about rarely.
                await is_set_within(self._archives_are_due, pause)
                pause = min(2 * pause, HOUR)
                if self.availability.is_up:
                    self._archives_are_due.set()
            else:
                self._meters.written()
                failures.end()
                pause = _FIRST_RETRY

    def _describe(self) -> None:
        measures = {*self._measures.values(), *self._model.parameters}
        gauges = (sensor for measure, sensor in GAUGES.items() if measure in measures)
        firmware = [FIRMWARE] if Measure.FIRMWARE in measures else []
        meters = self._meters.entities(self._flags.kinds)
        own = (*meters, *gauges, *self._flags.entities(), *firmware)
        self.devices.describe(self.device, [*own, OVERDUE, DRIFT, *LINK_COUNTERS])

    def _register(self, **info: Any) -> None:
        model = f"selector.wired_model.options.{self.settings.model}"
        self.register(
            manufacturer="Pulsar",
            model=translated(self.hass, model) if self._measures else None,
            serial_number=self.client.address,
            **info,
        )
