"""One device's meters: keeps their entities and statistics up with the journal."""

import asyncio
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain
from sqlite3 import Connection
import time

from homeassistant.config_entries import ConfigEntry

from ..base.entities.alarms import AlarmTracker
from ..base.entities.descriptions import Description, Key
from ..base.entities.device import Device
from ..base.runtime.supervisor import Job, Supervisor, part
from ..links.errors import FieldlinkError
from .entities import meter_entities, publish_summary, reading
from .figures.series import Series
from .figures.summary import Summary, summarise
from .model.configured import ConfiguredMeter
from .model.counting import Count
from .model.meter import Meter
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

    def __post_init__(self) -> None:
        self.by_key: dict[str, Meter] = {}
        self._configured: dict[str, list[ConfiguredMeter]] = {}
        self._summaries: dict[str, Summary] = {}
        self._live: dict[str, Count | None] = {}
        self._is_due = False
        self._task: asyncio.Task[None] | None = None
        self._lock = asyncio.Lock()

    def replace(self, meters: Iterable[Meter]) -> None:
        """Make these the meters. The next refresh shows them."""
        old, self.by_key = self.by_key, {meter.key: meter for meter in meters}
        for key, meter in old.items():
            self._service.running.pop(self._device.unique_id(meter.sensor_key), None)
            new = self.by_key.get(key)
            if new is None or new.journal_id != meter.journal_id:
                self._summaries.pop(key, None)
                self._live.pop(key, None)
        for meter in self.by_key.values():
            unique_id = self._device.unique_id(meter.sensor_key)
            self._service.running[unique_id] = self, meter
        self._read_settings()

    def close(self) -> None:
        if importer := self._service.importer:
            for configured in chain(*self._configured.values()):
                importer.withdraw(configured.journal_id)
                importer.withdraw(configured.cost_journal_id)
        self.replace(())

    def configured(self, key: str) -> ConfiguredMeter:
        return self._configured[key][-1]

    def entities(self) -> Iterator[Description]:
        for key in self.by_key:
            yield from meter_entities(self.configured(key))

    def show(self, key: str, value: float | None, at: int) -> None:
        """Show a meter's latest count, or a gauge's value. None is unknown."""
        self._live[key] = None if value is None else Count(at, value)
        self._publish_reading(key)

    def written(self) -> None:
        """Refresh in a moment, as there may be new readings."""
        self._is_due = bool(self.by_key)
        if self._is_due and (self._task is None or self._task.done()):
            self._task = self._tasks.keep_running(
                Job.METERS, self._refresh_soon, ends=True
            )

    async def async_settings_changed(self) -> None:
        self._read_settings()
        self._describe()
        try:
            await self.async_refresh()
        except FieldlinkError:
            self.written()

    async def async_refresh(self) -> None:
        """Work out the figures, show them, and have the statistics compared."""
        service = self._service
        async with self._lock:
            for meter in list(self.by_key.values()):
                await service.store.async_mend(self.entry, meter)
            self._read_settings()
            if not (asked := self._configured):
                return
            summaries = await service.journal.async_run(
                _summarise, asked, int(time.time())
            )
            for key, summary in summaries.items():
                if self._configured.get(key) != asked[key]:
                    continue
                self._summaries[key] = summary
                self._publish_reading(key)
                publish_summary(self._device, self._alarms, asked[key][-1], summary)
                if service.importer:
                    for configured in asked[key]:
                        service.importer.request(configured, self.written)

    def _read_settings(self) -> None:
        all_configured = self._service.all_configured
        self._configured = {key: all_configured(m) for key, m in self.by_key.items()}

    def _publish_reading(self, key: str) -> None:
        if (summary := self._summaries.get(key)) is not None:
            configured, live = self.configured(key), self._live.get(key)
            self._device.publish(
                Key[float](configured.meter.sensor_key),
                None if live is None else reading(configured, summary, live),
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
) -> dict[str, Summary]:
    summaries = {}
    for key, all_configured in asked.items():
        meter = all_configured[-1].meter
        if meter.device_serial:
            Series(db, meter.series).set_device(meter.device_serial)
        # The oldest kind of use has the first choice of an id.
        for configured in all_configured:
            summaries[key] = summarise(db, configured, now)
    return summaries
