"""The one owner of the meters' settings and prices."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
import json
from sqlite3 import Connection
import time
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..storage.journal import Journal
from .figures.series import Series
from .model.counting import Count
from .model.meter import Meter
from .model.settings import MeterSettings, Period

CONF_METERS = "meters"
"""The option with a backup of an entry's settings, which outlives a lost journal."""
_UPGRADED = 1
"""The revision of settings from options of an earlier format."""
_NONE = MeterSettings()


class SettingsStore:
    """Holds all settings by journal id. A change is in the journal before it counts.

    An entry's backup is read only when the entry is loaded.
    """

    def __init__(self, hass: HomeAssistant, journal: Journal) -> None:
        self._hass = hass
        self._journal = journal
        self._settings: dict[str, MeterSettings] = {}
        self._in_journal: dict[str, int] | None = None
        """The revisions that the journal has."""

    def __getitem__(self, journal_id: str) -> MeterSettings:
        return self._settings.get(journal_id, _NONE)

    async def async_load(self, entry: ConfigEntry) -> None:
        """Read the journal, and whatever is newer in the entry's backup."""
        if self._in_journal is None:
            stored = await self._journal.async_run(_read_all)
            if self._in_journal is None:
                self._settings = stored
                self._in_journal = {name: stored[name].revision for name in stored}
        for name, backup in entry.options.get(CONF_METERS, {}).items():
            if backup["revision"] > self[name].revision:
                self._settings[name] = MeterSettings.from_stored(backup)

    async def async_save(
        self,
        entry: ConfigEntry,
        journal_id: str,
        new: MeterSettings,
        meter: Meter | None,
    ) -> bool:
        """Store a meter's settings, or shared prices. False if nothing has changed."""
        old = self[journal_id]
        if old.revision and replace(new, revision=old.revision) == old:
            return False
        new = replace(new, revision=max(old.revision + 1, int(time.time())))
        await self._async_write(entry, journal_id, new, meter)
        return True

    async def async_mend(self, entry: ConfigEntry, meter: Meter) -> None:
        """Write a meter's settings to whichever of journal and backup lacks them."""
        await self._async_write(entry, meter.journal_id, self[meter.journal_id], meter)
        if shared := meter.shared_prices:
            await self._async_write(entry, shared, self[shared], None)

    async def _async_write(
        self,
        entry: ConfigEntry,
        name: str,
        settings: MeterSettings,
        meter: Meter | None,
    ) -> None:
        assert self._in_journal is not None
        backed_up = entry.options.get(CONF_METERS, {}).get(name, {}).get("revision", 0)
        if settings.revision > self._in_journal.get(name, 0):
            if backed_up > _UPGRADED >= max(self._in_journal.values(), default=0):
                self._journal.report_loss()
            await self._journal.async_run(_write, name, settings, meter)
            self._settings[name], self._in_journal[name] = settings, settings.revision
        if settings.revision > backed_up:
            backups = {**entry.options.get(CONF_METERS, {}), name: settings.to_store()}
            options = {**entry.options, CONF_METERS: backups}
            self._hass.config_entries.async_update_entry(entry, options=options)


def with_upgraded_settings(
    options: Mapping[str, Any], described: Mapping[str, Mapping[str, Any]]
) -> dict[str, Any]:
    """Options whose backup also has these descriptions of format 1.1, by journal id."""
    backups = {}
    for journal_id, old in described.items():
        dial = old.get("dial") or {}
        period = Period(0, old.get("weight"), dial.get("at"), dial.get("reading"))
        same = {key: old[key] for key in ("kind", "name", "prices") if key in old}
        settings = MeterSettings(**same, periods=(period,), revision=_UPGRADED)
        backups[journal_id] = settings.to_store()
    backups |= options.get(CONF_METERS, {})
    return {**options, CONF_METERS: backups} if backups else dict(options)


def _read_all(db: Connection) -> dict[str, MeterSettings]:
    rows = db.execute("SELECT slot, content FROM settings")
    return {name: MeterSettings.from_stored(json.loads(text)) for name, text in rows}


def _write(
    db: Connection, name: str, settings: MeterSettings, meter: Meter | None
) -> None:
    """Store settings. Where the dial is the count, its readings are stored too."""
    content = json.dumps(settings.to_store())
    db.execute("REPLACE INTO settings VALUES (?,?)", (name, content))
    if not (meter and meter.shows_dial):
        return
    counts, weights = [], settings.weights(meter.weight)
    for period, (old, new) in zip(settings.periods[1:], pairwise(weights), strict=True):
        if period.final_reading is not None:
            # The new meter may have a reading of its own at that very second.
            final = round(period.final_reading / old, 6)
            counts.append(Count(period.since - 1, final))
        if period.dial is not None:
            counts.append(Count(period.since + 1, round(period.dial / new, 6), True))
    Series(db, meter.series).set_dials(counts)
