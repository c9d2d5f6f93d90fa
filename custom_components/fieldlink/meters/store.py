"""The journal, its importer and the meters' settings, shared by every entry."""

from collections.abc import AsyncIterator
from contextlib import AbstractAsyncContextManager, asynccontextmanager
from dataclasses import dataclass, field
import json
import sqlite3
import time
from typing import Protocol

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..base.runtime.errors import ExceptionLog
from ..base.runtime.issues import Issues
from ..base.runtime.shared import shared
from ..base.runtime.supervisor import Supervisor
from ..base.runtime.text import translated
from ..storage.journal import Journal
from .figures.series import Series
from .figures.summary import month_starts
from .model.configured import ConfiguredMeter
from .model.counting import Count
from .model.meter import Meter
from .model.settings import MeterSettings
from .statistics.importer import Importer

CONF_METERS = "meters"
"""The option with a copy of the settings, which outlives a lost journal."""
_CALENDAR_CHECK = 60.0


class MeterOwner(Protocol):
    """What shows a meter while its entry runs."""

    entry: ConfigEntry
    by_key: dict[str, Meter]

    def history(self, key: str) -> ConfiguredMeter:
        """The meter with its present settings."""

    async def async_settings_changed(self) -> None:
        """Follow the settings in the store."""

    def written(self) -> None:
        """Work out the figures again in a moment."""


@dataclass(slots=True)
class MeterStore:
    """Where readings and settings are kept, and what takes them to the recorder."""

    journal: Journal
    importer: Importer
    running: dict[str, tuple[MeterOwner, str]] = field(default_factory=dict)
    """Each running meter's owner and key, by the unique id of its sensor."""
    _settings: dict[str, MeterSettings] | None = None

    async def async_load(self) -> None:
        if self._settings is None:
            loaded = await self.journal.async_run(_all_settings)
            self._settings = self._settings or loaded

    def settings(self, entry: ConfigEntry, meter: Meter) -> MeterSettings:
        """The newest of the journal's settings and the entry's copy of them."""
        assert self._settings is not None
        known = [self._settings.get(meter.slot, MeterSettings())]
        if copy := entry.options.get(CONF_METERS, {}).get(meter.slot):
            known.append(MeterSettings.from_stored(copy))
        known.append(MeterSettings.from_first_options(meter.first_options))
        return max(known, key=lambda settings: settings.revision)

    async def async_keep(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        meter: Meter,
        settings: MeterSettings,
    ) -> None:
        """Have these settings in the journal, and then in the entry's options."""
        assert self._settings is not None
        if not self._settings and meter.slot in entry.options.get(CONF_METERS, {}):
            self.journal.report_loss()
        if settings.revision > self._settings.get(meter.slot, MeterSettings()).revision:
            await self.journal.async_run(write_settings, meter, settings)
            self._settings[meter.slot] = settings
        copies = entry.options.get(CONF_METERS, {})
        if settings.revision > copies.get(meter.slot, {"revision": 1})["revision"]:
            copies = {**copies, meter.slot: settings.to_store()}
            options = {**entry.options, CONF_METERS: copies}
            hass.config_entries.async_update_entry(entry, options=options)

    def owners(self) -> set[MeterOwner]:
        return {owner for owner, _ in self.running.values()}


def _all_settings(db: sqlite3.Connection) -> dict[str, MeterSettings]:
    rows = db.execute("SELECT slot, content FROM settings")
    return {
        slot: MeterSettings.from_stored(json.loads(content)) for slot, content in rows
    }


def write_settings(
    db: sqlite3.Connection, meter: Meter, settings: MeterSettings
) -> None:
    """Store a meter's settings. Where the dial is the count, its readings are too."""
    content = json.dumps(settings.to_store())
    db.execute("REPLACE INTO settings VALUES (?,?)", (meter.slot, content))
    if not meter.shows_dial:
        return
    counts, weights = [], settings.weights(meter.weight)
    for period, old, new in zip(
        settings.periods[1:], weights, weights[1:], strict=False
    ):
        if period.final_reading is not None:
            # The new meter may have a reading of its own at that very second.
            final = round(period.final_reading / old, 6)
            counts.append(Count(period.since - 1, final))
        if period.dial is not None:
            counts.append(Count(period.since + 1, round(period.dial / new, 6), True))
    Series(db, meter.series).set_dials(counts)


def hold_meter_store(hass: HomeAssistant) -> AbstractAsyncContextManager[MeterStore]:
    """Hold the store, which stays open for as long as anyone does."""
    return shared(hass, "meters", lambda: _opened(hass))


@asynccontextmanager
async def _opened(hass: HomeAssistant) -> AsyncIterator[MeterStore]:
    name = translated(hass, "common.statistics_import")
    log = ExceptionLog(name)
    issues = Issues(hass, "meters", log)
    tasks = Supervisor(hass, name, log, issues)
    journal = Journal(hass)
    store = MeterStore(journal, Importer(hass, journal, issues))
    calendar = _calendar(hass)

    async def follow_calendar() -> None:
        nonlocal calendar
        if calendar != (calendar := _calendar(hass)):
            for owner in store.owners():
                owner.written()

    tasks.keep_running("import", store.importer.async_run)
    tasks.repeat("calendar", _CALENDAR_CHECK, follow_calendar)
    try:
        yield store
    finally:
        await tasks.async_stop()
        await journal.async_close()


def _calendar(hass: HomeAssistant) -> object:
    """What the figures depend on besides the journal."""
    zone = dt_util.get_default_time_zone()
    return month_starts(time.time(), zone), zone, hass.config.currency
