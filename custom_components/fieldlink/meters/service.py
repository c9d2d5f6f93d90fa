"""Everything that can be asked of meters."""

from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager
from datetime import datetime
from functools import partial
from itertools import batched
import time
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.importlib import async_import_module
from homeassistant.util import dt as dt_util

from ..base.runtime.errors import ExceptionLog
from ..base.runtime.issues import Issues
from ..base.runtime.shared import shared
from ..base.runtime.supervisor import Job, Supervisor
from ..base.runtime.text import translated
from ..const import DOMAIN
from ..links.errors import InputError
from ..storage.journal import Journal
from .entities import has_months
from .figures.corrections import Span
from .figures.edits import correct_use, corrections_of, counts_since, undo_corrections
from .figures.report import empty_line, report_lines
from .figures.summary import month_starts
from .model import changes
from .model.configured import ConfiguredMeter
from .model.meter import Meter
from .model.settings import MeterSettings
from .model.typed import MeterExchange
from .store import SettingsStore

if TYPE_CHECKING:
    from .statistics.importer import Importer

_CALENDAR_CHECK = 60.0
_NO_STATISTICS = "statistics_unavailable"
# Readings that arrive meanwhile wait for no more than one such part of a report.
_METERS_IN_A_JOB = 100


class MeterDisplay(Protocol):
    """What shows a device's meters while its entry runs."""

    entry: ConfigEntry

    def configured(self, key: str) -> ConfiguredMeter:
        """A meter as it is shown."""

    async def async_settings_changed(self) -> None:
        """Follow the stored settings."""

    def written(self) -> None:
        """Work out the figures again in a moment."""


class Selection(NamedTuple):
    """Meters by the entity id of their sensor."""

    running: dict[str, tuple[ConfigEntry, ConfiguredMeter]]
    stopped: dict[str, str]
    """The names of those whose entry is not running."""

    def only(self) -> tuple[ConfigEntry, ConfiguredMeter]:
        """The one meter that can be changed."""
        if len(self.running) + len(self.stopped) > 1:
            raise InputError("meter_one_only")
        if self.stopped:
            raise InputError("meter_not_a_meter", name=min(self.stopped))
        return next(iter(self.running.values()))


class MeterService:
    """Describes, changes and reports on the meters of all entries."""

    def __init__(
        self, hass: HomeAssistant, journal: Journal, importer: Importer | None
    ) -> None:
        self.journal = journal
        self.importer = importer
        """None if the recorder's internals could not be imported."""
        self.store = SettingsStore(hass, journal)
        self.running: dict[str, tuple[MeterDisplay, Meter]] = {}
        """The meters whose entry runs, by the unique id of their sensor."""
        self._hass = hass

    def configured(self, meter: Meter) -> ConfiguredMeter:
        """A meter with its present settings."""
        return self.all_configured(meter)[-1]

    def all_configured(self, meter: Meter) -> list[ConfiguredMeter]:
        """Each kind of use that a meter's input has had. The present one is last."""
        settings, found = self.store[meter.journal_id], []
        prices = self.store[meter.shared_prices or ""].prices
        zone = dt_util.get_default_time_zone()
        for index, each in enumerate((*settings.earlier, settings)):
            key = f"entity.sensor.input_{meter.kind or each.kind}.name"
            device = f" ({meter.device_name})"
            label = (
                each.name.removesuffix(device)
                or meter.label
                or translated(self._hass, key, number=meter.input_name)
            )
            its_id = f"{meter.journal_id}:{index}" if index else meter.journal_id
            name = each.name or label + device
            found.append(
                ConfiguredMeter(its_id, meter, each, label, name, zone, prices)
            )
        return found

    def shared_prices(self, journal_id: str) -> Mapping[str, Any] | None:
        """The prices that are stored under this id. None if none ever were."""
        stored = self.store[journal_id]
        return stored.prices if stored.revision else None

    def select(self, named: set[str], others: set[str]) -> Selection:
        """The meters among entities. Each one that is `named` has to be a meter."""
        registry, found = er.async_get(self._hass), Selection({}, {})
        for entity_id in named | others:
            known = registry.async_get(entity_id)
            if not known or (known.platform, known.domain) != (DOMAIN, Platform.SENSOR):
                continue
            if known.unique_id in self.running:
                display, meter = self.running[known.unique_id]
                configured = display.configured(meter.key)
                # A device or an area stands for its meters, not for its spare inputs.
                if configured.is_utility or (entity_id in named and meter.counter):
                    found.running[entity_id] = (display.entry, configured)
            elif has_months(registry, known):
                found.stopped[entity_id] = known.name or known.original_name or ""
        if strangers := named.difference(*found):
            raise InputError("meter_not_a_meter", name=min(strangers))
        if not any(found):
            raise InputError("meter_none_found")
        return found

    async def async_change(
        self, entry: ConfigEntry, meter: Meter, change: changes.MeterChange
    ) -> None:
        """Change a meter's settings."""
        old, now = self.configured(meter), int(time.time())
        settings = await self.journal.async_run(
            lambda db: changes.changed_settings(
                old, change, now, partial(counts_since, db, old)
            )
        )
        await self._async_save(entry, meter, settings)

    async def async_set_shared_prices(
        self, entry: ConfigEntry, journal_id: str, prices: Mapping[str, Any]
    ) -> None:
        """Store the prices of the meters whose `shared_prices` has this id."""
        settings = MeterSettings(prices=prices)
        if await self.store.async_save(entry, journal_id, settings, None):
            await self._async_show(lambda meter: meter.shared_prices == journal_id)

    async def async_replace(
        self, entry: ConfigEntry, meter: Meter, at: datetime, exchange: MeterExchange
    ) -> None:
        """Note that a meter was exchanged for another."""
        configured, since = self.configured(meter), int(at.timestamp())
        changes.require_past(since, time.time(), "at")
        changes.require_described(configured)
        if since <= configured.settings.periods[0].since:
            raise InputError("meter_no_readings", name=configured.name)
        settings = configured.settings.with_new_meter(since, *exchange)
        await self._async_save(entry, meter, settings)

    async def async_correct(
        self, meter: Meter, start: datetime, end: datetime, amount: float | None
    ) -> None:
        """Set the use in a period, or with no amount undo the corrections in it."""
        configured, (since, until) = self.configured(meter), _period(start, end)
        if amount is None:
            await self.journal.async_run(undo_corrections, configured, since, until)
        else:
            changes.require_past(until, time.time(), "end")
            span = Span(since, until, amount)
            await self.journal.async_run(correct_use, configured, span)
        await self._async_show(lambda other: other.key == meter.key)

    async def async_corrections(self, meter: Meter) -> list[Span]:
        return await self.journal.async_run(corrections_of, self.configured(meter))

    async def async_report(
        self, meters: Selection, start: datetime, end: datetime
    ) -> list[dict[str, Any]]:
        """The dials, use and cost of meters in a period, in the order of names."""
        period = _period(start, end)
        lines = [empty_line(*item, None) for item in meters.stopped.items()]
        for part in batched(meters.running.items(), _METERS_IN_A_JOB, strict=False):
            configured = {name: meter for name, (_, meter) in part}
            lines += await self.journal.async_run(report_lines, configured, *period)
        return sorted(lines, key=lambda line: (line["name"], line["entity_id"]))

    async def _async_save(
        self, entry: ConfigEntry, meter: Meter, settings: MeterSettings
    ) -> None:
        if await self.store.async_save(entry, meter.journal_id, settings, meter):
            await self._async_show(lambda other: other.key == meter.key)

    async def _async_show(self, has_changed: Callable[[Meter], bool]) -> None:
        running = self.running.values()
        for display in {display for display, meter in running if has_changed(meter)}:
            await display.async_settings_changed()


@asynccontextmanager
async def hold_meters(
    hass: HomeAssistant, entry: ConfigEntry | None = None
) -> AsyncIterator[MeterService]:
    """Hold the service open. With an entry, its meters' settings are loaded."""
    async with shared(hass, "meters", lambda: _opened(hass)) as service:
        if entry:
            await service.store.async_load(entry)
        yield service


@asynccontextmanager
async def _opened(hass: HomeAssistant) -> AsyncIterator[MeterService]:
    name = translated(hass, "common.statistics_import")
    log = ExceptionLog(name)
    issues, module = Issues(hass, "meters", log), None
    # An upgrade of Home Assistant can take away the internals that it imports.
    with log.contained("loading the import of statistics"):
        module = await async_import_module(hass, f"{__package__}.statistics.importer")
    issues.replace(_NO_STATISTICS, {} if module else {"": {}})
    tasks, journal = Supervisor(hass, name, log, issues), Journal(hass)
    importer = module.Importer(hass, journal, issues) if module else None
    service, calendar = MeterService(hass, journal, importer), _calendar(hass)

    async def follow_calendar() -> None:
        nonlocal calendar
        if calendar != (calendar := _calendar(hass)):
            for display, _ in service.running.values():
                display.written()

    if importer:
        tasks.keep_running(Job.STATISTICS, importer.async_run)
    tasks.repeat(Job.METERS, _CALENDAR_CHECK, follow_calendar)
    try:
        yield service
    finally:
        issues.delete(_NO_STATISTICS)
        await tasks.async_stop()
        await journal.file.async_close()


def _period(start: datetime, end: datetime) -> tuple[int, int]:
    if start >= end:
        raise InputError("range_backwards")
    return int(start.timestamp()), int(end.timestamp())


def _calendar(hass: HomeAssistant) -> object:
    """What the figures depend on besides the journal."""
    zone = dt_util.get_default_time_zone()
    return month_starts(time.time(), zone), zone, hass.config.currency
