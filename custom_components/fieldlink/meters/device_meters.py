"""One device's meters: keeps their entities and statistics up with the journal."""

import asyncio
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from itertools import chain
from sqlite3 import Connection
import time

from homeassistant.config_entries import ConfigEntry

from ..base.entities.alarm_tracker import AlarmTracker
from ..base.entities.alarms import Alarm, AlarmSource
from ..base.entities.descriptions import Description, Key
from ..base.entities.device import Device
from ..base.runtime.supervisor import Job, Supervisor, part
from ..links.errors import FieldlinkError
from .entities import (
    METER_ALARMS,
    alarm_kinds,
    alarm_source,
    ids_following_names,
    meter_entities,
    publish_summary,
    reading,
)
from .figures.succession import note_device
from .figures.summary import Summary, summarise
from .model.configured import ConfiguredMeter
from .model.counting import Count
from .model.meter import Meter
from .roster import Running
from .service import MeterService

# An upload is many packets, in any order. They are counted together.
_GATHER_TIME = 1.0


@part
class DeviceMeters:
    """The meters of one device, with their entities, alarms and statistics."""

    entry: ConfigEntry
    _service: MeterService
    _tasks: Supervisor
    _device: Device
    _alarms: AlarmTracker
    _describe: Callable[[], None]
    """Called when `entities` has changed with the settings."""
    check_source: Callable[[str], str] | None = None
    """Turns the typed source of a new meter into its stored form, or raises."""

    def __post_init__(self) -> None:
        self.by_key: dict[str, Meter] = {}
        self._configured: dict[str, list[ConfiguredMeter]] = {}
        self._summaries: dict[str, Summary] = {}
        self._live: dict[str, dict[str, Count | None]] = {}
        self._is_due = False
        self._task: asyncio.Task[None] | None = None
        self._lock = asyncio.Lock()
        self._with_device: set[str] = set()
        self._alarms.sources.append(self._source_of)
        self._service.roster.displays.setdefault(self.entry.entry_id, set()).add(self)

    def replace(self, meters: Iterable[Meter]) -> None:
        """Make these the meters. The next refresh shows them."""
        running = self._service.roster.running
        old, self.by_key = self.by_key, {meter.key: meter for meter in meters}
        for key, meter in old.items():
            running.pop(meter.sensor_id, None)
            new = self.by_key.get(key)
            if new is None or new.journal_id != meter.journal_id:
                self._summaries.pop(key, None)
                self._live.pop(key, None)
        running |= {m.sensor_id: Running(self, m) for m in self.by_key.values()}
        self._read_settings()

    def close(self) -> None:
        if importer := self._service.importer:
            for configured in chain(*self._configured.values()):
                importer.withdraw(configured.journal_id)
                importer.withdraw(configured.cost_journal_id)
                importer.withdraw(configured.balance_journal_id)
        self.replace(())
        displays, entry_id = self._service.roster.displays, self.entry.entry_id
        displays[entry_id].remove(self)
        if not displays[entry_id]:
            del displays[entry_id]

    def all_configured(self, key: str) -> list[ConfiguredMeter]:
        return self._configured[key]

    def configured(self, key: str) -> ConfiguredMeter:
        return self._configured[key][-1]

    def latest_count(self, key: str) -> tuple[int, float] | None:
        return live[:2] if (live := self._latest(key)) else None

    def summary(self, key: str) -> Summary | None:
        return self._summaries.get(key)

    def as_source(self, key: str) -> AlarmSource:
        return alarm_source(self.configured(key))

    def present_series(self, key: str) -> str:
        """The series of the present physical meter, as the counts show it."""
        return (self._summaries.get(key) or self.by_key[key]).series

    def entities(self, device_alarms: Iterable[str] = ()) -> Iterator[Description]:
        """Those of the meters and of all alarms, given the device's own kinds."""
        kinds = set(device_alarms)
        for configured in map(self.configured, self.by_key):
            kinds.update(alarm_kinds(configured))
            yield from meter_entities(configured)
        yield from self._alarms.entities(kinds)

    def show(self, key: str, value: float | None, at: int, series: str = "") -> None:
        """Show the latest count of a series, or a gauge's value. None is unknown."""
        counts = self._live.setdefault(key, {})
        counts[series or self.by_key[key].series] = (
            None if value is None else Count(at, value)
        )
        self._publish_reading(key)

    def written(self) -> None:
        """Refresh in a moment, as there may be new readings."""
        self._is_due = bool(self.by_key)
        if self._is_due and (self._task is None or self._task.done()):
            self._task = self._tasks.keep_running(
                Job.METERS, self._refresh_soon, ends=True
            )

    def follow_settings(self) -> None:
        """Show the stored settings, and work out the figures again in a moment."""
        before = self._configured
        self._read_settings()
        with ExitStack() as stack:
            # A meter that is set up ahead of its logger may be named afterwards.
            for key in filter(self._is_awaited, before):
                sensor_id, registry = (
                    self.by_key[key].sensor_id,
                    self._service.roster.entities,
                )
                stack.enter_context(ids_following_names(registry, sensor_id))
            self._describe()
        if self._configured != before:
            self.written()

    async def async_refresh(self) -> None:
        """Work out the figures, show them, and have the statistics compared."""
        service = self._service
        async with self._lock:
            for meter in list(self.by_key.values()):
                await service.store.async_mend(self.entry, meter)
                if meter.device_serial and meter.key not in self._with_device:
                    await self._async_note_device(meter)
            self._read_settings()
            if not (asked := self._configured):
                return
            summaries = await service.journal.async_run(
                _summarise, asked, int(time.time())
            )
            for key, found in summaries.items():
                if self._configured.get(key) == asked[key]:
                    self._show_summaries(key, found)

    def clear_orphans(self) -> None:
        """Clear the alarms of meters that the device no longer has."""
        for alarm in list(self._alarms.raised):
            if alarm.kind in METER_ALARMS and self._source_of(alarm) is None:
                self._alarms.observe(alarm, False)

    def _latest(self, key: str) -> Count | None:
        """The latest count of the present physical meter."""
        return self._live.get(key, {}).get(self.present_series(key))

    def _source_of(self, alarm: Alarm) -> AlarmSource | None:
        keys = (key for key, m in self.by_key.items() if m.sensor_key == alarm.source)
        return next(map(self.as_source, keys), None)

    def _is_awaited(self, key: str) -> bool:
        """Whether an input has never been heard of."""
        configured, summary = self.configured(key), self._summaries.get(key)
        has_readings = summary is None or summary.last_reading_at or self._latest(key)
        return not (
            configured.meter.kind or configured.settings.lost_at or has_readings
        )

    def _show_summaries(self, key: str, summaries: list[Summary]) -> None:
        service, eras = self._service, self._configured[key]
        self._summaries[key] = summaries[-1]
        self._publish_reading(key)
        publish_summary(self._device, self._alarms, eras[-1], summaries[-1])
        if service.importer:
            for configured, summary in zip(eras, summaries, strict=True):
                service.importer.request(
                    configured, self.written, has_cost=summary.has_cost
                )
        service.building.figures_changed(eras[-1].meter.sensor_id)

    async def _async_note_device(self, meter: Meter) -> None:
        """Note which device counts. In the settings, that outlives a lost journal."""
        service = self._service
        noticed = await service.journal.async_run(
            note_device, service.configured(meter)
        )
        if noticed:
            await service.editing.async_add_noticed(self.entry, meter, noticed)
        self._with_device.add(meter.key)

    def _read_settings(self) -> None:
        all_configured = self._service.roster.all_configured
        self._configured = {key: all_configured(m) for key, m in self.by_key.items()}

    def _publish_reading(self, key: str) -> None:
        if (summary := self._summaries.get(key)) is not None:
            configured, live = self.configured(key), self._latest(key)
            self._device.publish(
                Key[float](configured.meter.sensor_key),
                reading(configured, summary, live),
                {"statistic_id": summary.statistic_id},
            )

    async def _refresh_soon(self) -> None:
        while self._is_due:
            await asyncio.sleep(_GATHER_TIME)
            with suppress(FieldlinkError):
                async with self._service.journal.scheduler.after_changes():
                    self._is_due = False
                    try:
                        await self.async_refresh()
                    except BaseException:
                        self._is_due = True
                        raise


def _summarise(
    db: Connection, asked: dict[str, list[ConfiguredMeter]], now: int
) -> dict[str, list[Summary]]:
    # The oldest era has the first choice of an id.
    return {
        key: [summarise(db, configured, now) for configured in eras]
        for key, eras in asked.items()
    }
