"""The one owner of the meters' settings and prices."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
import json
from sqlite3 import Connection
import time
from typing import Any, NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..storage.journal import Journal
from .model.meter import PULSES, Meter
from .model.settings import MeterSettings

CONF_METERS = "meters"
"""The option with a backup of an entry's settings, which outlives a lost journal."""
_UPGRADED = 1
"""The revision of settings from options of an earlier format."""
_NONE = MeterSettings()


class Change(NamedTuple):
    """New settings of a meter or of shared prices, and the entry that backs them up."""

    entry: ConfigEntry | None
    """None if it is yet to be added, with `backup_of` in its options."""
    journal_id: str
    settings: MeterSettings


class SettingsStore:
    """Holds all settings by journal id. A change is in the journal before it counts.

    An entry's backup is read only when the entry is loaded.
    """

    def __init__(self, hass: HomeAssistant, journal: Journal) -> None:
        self.version = 0
        """Rises whenever any settings have changed."""
        self._hass = hass
        self._journal = journal
        self._settings: dict[str, MeterSettings] = {}
        self._in_journal: dict[str, int] | None = None
        """The revisions that the journal has."""

    def __getitem__(self, journal_id: str) -> MeterSettings:
        return self._settings.get(journal_id, _NONE)

    async def async_load(self, entry: ConfigEntry | None) -> None:
        """Read the journal, and whatever is newer in an entry's backup."""
        if self._in_journal is None:
            stored = await self._journal.async_run(_read_all)
            if self._in_journal is None:
                self._settings = stored
                self._in_journal = {name: stored[name].revision for name in stored}
                self.version += 1
        backups = entry.options.get(CONF_METERS, {}) if entry else {}
        for name, backup in backups.items():
            if backup["revision"] > self[name].revision:
                self._settings[name] = MeterSettings.from_stored(backup)
                self.version += 1

    def backup_of(self, meters: Iterable[Meter]) -> dict[str, Any]:
        """The options of a new entry that has these meters."""
        known = {meter.journal_id: self[meter.journal_id] for meter in meters}
        backups = {name: s.to_store() for name, s in known.items() if s.revision}
        return {CONF_METERS: backups} if backups else {}

    def shared_prices(self, meter: Meter) -> Mapping[str, Any]:
        """The prices that a meter shares with others, by day."""
        return self[meter.shared_prices or ""].eras[-1].prices

    def all_settings(self) -> Iterable[MeterSettings]:
        return self._settings.values()

    async def async_save(self, changes: Iterable[Change]) -> None:
        """Store settings, all or none. Those that are as they were are left out."""
        revised = []
        for entry, journal_id, new in changes:
            old = self[journal_id]
            if not old.revision or new.entries != old.entries:
                revised.append(Change(entry, journal_id, _revised(new)))
        if revised:
            await self._async_write(revised)

    async def async_mend(self, entry: ConfigEntry, meter: Meter) -> None:
        """Write a meter's settings to whichever of journal and backup lacks them."""
        assert self._in_journal is not None
        for name in filter(None, (meter.journal_id, meter.shared_prices)):
            settings, backed_up = self[name], _backed_up(entry, name)
            if settings.revision <= min(self._in_journal.get(name, 0), backed_up):
                continue
            if name not in self._in_journal and backed_up > _UPGRADED:
                if max(self._in_journal.values(), default=0) <= _UPGRADED:
                    self._journal.report_loss()
                settings = _revised(replace(settings, lost_at=int(time.time())))
            await self._async_write([Change(entry, name, settings)])

    async def _async_write(self, changes: list[Change]) -> None:
        assert self._in_journal is not None
        stored = await self._journal.async_run(_write, changes)
        backups: dict[ConfigEntry, dict[str, Any]] = {}
        for (entry, name, settings), content in zip(changes, stored, strict=True):
            self._settings[name], self._in_journal[name] = settings, settings.revision
            if entry and settings.revision > _backed_up(entry, name):
                backups.setdefault(entry, {})[name] = content
        for entry, newer in backups.items():
            if self._hass.config_entries.async_get_entry(entry.entry_id):
                meters = {**entry.options.get(CONF_METERS, {}), **newer}
                options = {**entry.options, CONF_METERS: meters}
                self._hass.config_entries.async_update_entry(entry, options=options)
        self.version += 1


def with_upgraded_settings(
    options: Mapping[str, Any], described: Mapping[str, Mapping[str, Any]]
) -> dict[str, Any]:
    """Options whose backup also has these descriptions of format 1.1, by journal id."""
    backups = {}
    for journal_id, old in described.items():
        dial = old.get("dial") or {}
        backups[journal_id] = {
            "kind": old.get("kind", PULSES),
            "name": old.get("name", ""),
            "prices": old.get("prices", {}),
            "periods": [
                [0, old.get("weight"), dial.get("at"), dial.get("reading"), None]
            ],
            "revision": _UPGRADED,
        }
    backups |= options.get(CONF_METERS, {})
    return {**options, CONF_METERS: backups} if backups else dict(options)


def _read_all(db: Connection) -> dict[str, MeterSettings]:
    rows = db.execute("SELECT slot, content FROM settings")
    return {name: MeterSettings.from_stored(json.loads(text)) for name, text in rows}


def _write(db: Connection, changes: list[Change]) -> list[dict[str, Any]]:
    stored = {name: settings.to_store() for _, name, settings in changes}
    rows = [(name, json.dumps(content)) for name, content in stored.items()]
    db.executemany("REPLACE INTO settings VALUES (?,?)", rows)
    return [stored[change.journal_id] for change in changes]


def _revised(settings: MeterSettings) -> MeterSettings:
    return replace(settings, revision=max(settings.revision + 1, int(time.time())))


def _backed_up(entry: ConfigEntry, journal_id: str) -> int:
    return int(
        entry.options.get(CONF_METERS, {}).get(journal_id, {}).get("revision", 0)
    )
