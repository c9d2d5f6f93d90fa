"""The reading journal: what devices reported, on disk before it is acknowledged."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path
import sqlite3
from typing import Any, Concatenate, NamedTuple

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.json import json_dumps
from homeassistant.util.json import json_loads

from ..base.runtime.errors import OutageLog
from ..const import DOMAIN, LOGGER
from ..links.errors import FieldlinkError
from .journal_format import JOURNAL
from .scheduler import WriteScheduler
from .thread import DatabaseThread

FILE_NAME = JOURNAL.name
_ADD_UNDATED = """
INSERT OR IGNORE INTO undated SELECT :id, :stamp, :value
WHERE NOT EXISTS (SELECT 1 FROM readings WHERE series = :id)
"""
_ADD_READING = """
INSERT OR IGNORE INTO readings (series, at, value, lowest, highest, span, preset)
VALUES (?,?,?,?,?,?,?)
"""
_LIMITS = """
SELECT closed_until, EXISTS (
    SELECT 1 FROM readings INDEXED BY readings_not_reported
    WHERE series = series.id AND origin > 0
) FROM series WHERE id = ?
"""
# The hour of a reading needs no stand-in from the recorder, nor its second a cut.
_DROP_STAND_INS = """
DELETE FROM readings WHERE series = :id AND at >= :at AND at < :at + 3600
AND (origin = 1 OR origin = 2 AND at = :at)
"""


class Origin(IntEnum):
    """Where a row of `readings` comes from. The device's own replace the others."""

    DEVICE = 0
    RECORDER = 1
    """Worked out from recorded hours whose readings the journal has lost."""
    EXCHANGE = 2
    """No count, but the moment from which the counts are those of a new meter."""
    NEW_DEVICE = 3
    """No count, but the moment from which another device counts."""


class Reading(NamedTuple):
    """A raw count, or a gauge's mean over the `span` seconds that end `at`."""

    series: str
    at: int
    value: float
    lowest: float | None = None
    highest: float | None = None
    span: int | None = None
    preset: bool = False
    """The counter may have been set to this; the next count shows whether it was."""


class JournalRecord(NamedTuple):
    """Something that happened. One whose key is known already is dropped."""

    key: bytes
    at: int
    content: Any = None
    undelivered: bool = False


@dataclass(slots=True)
class Transaction:
    """What one owner writes in one transaction."""

    owner: str
    readings: list[Reading] = field(default_factory=list)
    undated: list[Reading] = field(default_factory=list)
    records: list[JournalRecord] = field(default_factory=list)
    document: Any = None
    pruned: tuple[int, int] | None = None
    """The period whose records are deleted, if they are only a key."""


class Journal:
    """Runs jobs on the journal's database, in order and in one thread."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self.file = DatabaseThread(hass, JOURNAL)
        self.file.on_set_aside = self._report_damage
        self.scheduler = WriteScheduler()
        self._outage = OutageLog(FILE_NAME)
        self._failing = self._was_set_aside = False

    async def async_run[**P, T](
        self,
        job: Callable[Concatenate[sqlite3.Connection, P], T],
        *args: P.args,
        **kwargs: P.kwargs,
    ) -> T:
        try:
            return await self.file.async_run(lambda db: job(db, *args, **kwargs))
        except FieldlinkError as err:
            if err.key == "storage_failed":
                self._outage.report(err)
                self._set_failing(True)
            raise

    async def async_write(self, transaction: Transaction) -> None:
        await self.async_write_with(write_transaction, transaction)

    async def async_write_with[**P, T](
        self,
        job: Callable[Concatenate[sqlite3.Connection, P], T],
        *args: P.args,
        **kwargs: P.kwargs,
    ) -> T:
        """Run a job that writes. Only that shows that a failing journal works again."""
        result = await self.async_run(job, *args, **kwargs)
        self._outage.end()
        self._set_failing(False)
        return result

    async def async_document(self, owner: str) -> Any:
        return await self.async_run(read_document, owner)

    async def async_known(self, owner: str, keys: Collection[bytes]) -> set[bytes]:
        return await self.async_run(_known, owner, keys)

    async def async_records(
        self, owner: str, start: int, end: int, limit: int
    ) -> list[JournalRecord]:
        return await self.async_run(newest_records, owner, start, end, limit)

    def report_loss(self) -> None:
        """Tell the user that the file has gone, unless we have set it aside."""
        if not self._was_set_aside:
            self._raise_issue("journal_lost", FILE_NAME, persistent=True)

    def _set_failing(self, failing: bool) -> None:
        if failing == self._failing:
            return
        self._failing = failing
        if failing:
            self._raise_issue("journal_unwritable", FILE_NAME, persistent=False)
        else:
            ir.async_delete_issue(self._hass, DOMAIN, "journal_unwritable")

    @callback
    def _report_damage(self, aside: Path) -> None:
        self._was_set_aside = True
        LOGGER.error("The reading journal is damaged, and was set aside as %s", aside)
        self._raise_issue("journal_damaged", aside.name, persistent=True)

    def _raise_issue(self, key: str, file: str, *, persistent: bool) -> None:
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            f"{key}_{file}" if persistent else key,
            is_fixable=persistent,
            is_persistent=persistent,
            severity=ir.IssueSeverity.ERROR,
            translation_key=key,
            translation_placeholders={"file": file},
        )


def series_id(db: sqlite3.Connection, name: str) -> int:
    """The id of a series, which is made on first use."""
    found = db.execute("SELECT id FROM series WHERE name = ?", (name,)).fetchone()
    if found is None:
        found = db.execute(
            "INSERT INTO series (name) VALUES (?) RETURNING id", (name,)
        ).fetchone()
    return int(found[0])


def write_transaction(db: sqlite3.Connection, transaction: Transaction) -> None:
    """Write a transaction. A reading or record that is known stays as it is."""
    ids = {
        name: series_id(db, name)
        for name in {r.series for r in transaction.readings + transaction.undated}
    }
    changed: dict[int, int] = {}
    for name, stamp, value, *_ in transaction.undated:
        # Once there is a dated count, later pulses reach the sums through the next one.
        if db.execute(
            _ADD_UNDATED, {"id": ids[name], "stamp": stamp, "value": value}
        ).rowcount:
            changed[ids[name]] = 0
    limits = {n: db.execute(_LIMITS, (n,)).fetchone() for n in ids.values()}
    for name, at, *values in transaction.readings:
        series = ids[name]
        closed_until, has_stand_ins = limits[series]
        if at <= closed_until:
            continue
        if has_stand_ins:
            db.execute(_DROP_STAND_INS, {"id": series, "at": at})
        if db.execute(_ADD_READING, (series, at, *values)).rowcount:
            changed[series] = min(at, changed.get(series, at))

    db.executemany(
        "UPDATE series SET changed_from = min(:at, ifnull(changed_from, :at))"
        " WHERE id = :id",
        ({"id": series, "at": at} for series, at in changed.items()),
    )
    rows = (
        (transaction.owner, key, at, None if data is None else json_dumps(data), due)
        for key, at, data, due in transaction.records
    )
    db.executemany("INSERT OR IGNORE INTO notes VALUES (?,?,?,?,?)", rows)
    if transaction.pruned:
        db.execute(
            "DELETE FROM notes WHERE source = ? AND at >= ? AND at < ?"
            " AND content IS NULL",
            (transaction.owner, *transaction.pruned),
        )
    if transaction.document is not None:
        db.execute(
            "REPLACE INTO documents VALUES (?,?)",
            (transaction.owner, json_dumps(transaction.document)),
        )


def read_document(db: sqlite3.Connection, owner: str) -> Any:
    """An owner's document, or None."""
    query = "SELECT content FROM documents WHERE source = ?"
    found = db.execute(query, (owner,)).fetchone()
    return json_loads(found[0]) if found else None


def _known(db: sqlite3.Connection, owner: str, keys: Collection[bytes]) -> set[bytes]:
    """Those of the keys that an owner has a record for."""
    query = "SELECT 1 FROM notes WHERE source = ? AND key = ?"
    return {key for key in keys if db.execute(query, (owner, key)).fetchone()}


def newest_records(
    db: sqlite3.Connection, owner: str, start: int, end: int, limit: int
) -> list[JournalRecord]:
    """The newest records with content in a period, oldest first."""
    where = "content IS NOT NULL AND at BETWEEN ? AND ? ORDER BY at DESC LIMIT ?"
    return select_records(db, owner, where, start, end, limit)[::-1]


def oldest_records(
    db: sqlite3.Connection, owner: str, start: int, limit: int
) -> list[JournalRecord]:
    """The first records with content from a time on."""
    where = "content IS NOT NULL AND at >= ? ORDER BY at LIMIT ?"
    return select_records(db, owner, where, start, limit)


def in_order_of_arrival(
    db: sqlite3.Connection, owner: str, records: list[JournalRecord]
) -> list[JournalRecord]:
    """The records in the order of writing, whatever the clock did meanwhile."""
    query = "SELECT rowid FROM notes WHERE source = ? AND key = ?"
    return sorted(records, key=lambda n: db.execute(query, (owner, n.key)).fetchone())


def select_records(
    db: sqlite3.Connection, owner: str, where: str, *values: int
) -> list[JournalRecord]:
    """An owner's records that meet a condition in SQL."""
    query = (
        f"SELECT key, at, content, undelivered FROM notes WHERE source = ? AND {where}"
    )
    return [
        JournalRecord(key, at, json_loads(content), bool(undelivered))
        for key, at, content, undelivered in db.execute(query, (owner, *values))
    ]
