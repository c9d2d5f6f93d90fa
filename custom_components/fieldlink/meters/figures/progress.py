"""What the journal remembers of each statistic: its id, and how far it is written."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from itertools import chain, count
import json
from sqlite3 import Connection
from typing import Self

from ...const import DOMAIN, HOUR
from ...storage.journal import series_id
from ..model.configured import ConfiguredMeter

_OF_SERIES = "slot IN (SELECT slot FROM feeds WHERE series = :series)"
_INVALIDATE = f"""
UPDATE imports SET due_from = min(:at, ifnull(due_from, :at)),
    changed_from = min(:at, ifnull(changed_from, :at))
WHERE {_OF_SERIES}
"""


@dataclass(slots=True)
class Progress:
    """How far the recorder has one statistic. Times are the starts of hours."""

    journal_id: str
    due_from: int | None = None
    """Rows from here on have to be compared."""
    changed_from: int | None = None
    """Our own figures have changed from here on since the recorder last had all."""
    writing_from: int | None = None
    """Rows from here on were sent, and have not been read back."""
    first_hour: int | None = None
    last_hour: int | None = None
    is_comparing_all: bool = False
    offset: float = 0.0
    """The sum of our first row, which carries on from any rows before it."""
    old_offset: float = 0.0
    """The offset when the recorder last had all."""
    sum_before: float | None = None
    earlier_dial: list[float] | None = None
    """If the recorder has dials from before the journal's: their end, and the last."""
    weights: list[tuple[int, float]] = field(default_factory=list)
    """From when each weight held, when the recorder last had all."""
    checksum: tuple[int, float] | None = None
    """How many rows the recorder should have, and the total of their values."""

    @classmethod
    def load(cls, db: Connection, journal_id: str) -> Self:
        query = "SELECT due_from, changed_from, progress FROM imports WHERE slot = ?"
        due_from, changed_from, rest = db.execute(query, (journal_id,)).fetchone()
        return cls(journal_id, due_from, changed_from, **json.loads(rest))

    def save(self, db: Connection) -> None:
        rest = asdict(self)
        columns = [
            rest.pop(name) for name in ("due_from", "changed_from", "journal_id")
        ]
        db.execute(
            "UPDATE imports SET progress = ?, due_from = ?, changed_from = ?"
            " WHERE slot = ?",
            (json.dumps(rest), *columns),
        )

    def has_written(self, hour: int) -> bool:
        return (self.first_hour or 0) <= hour <= (self.last_hour or 0)

    def has_changed(self, hour: int) -> bool:
        """Whether we wrote this hour, and may have another figure for it now."""
        since = self.changed_from
        return since is not None and hour >= since and self.has_written(hour)


def fingerprint_of(db: Connection, journal_id: str) -> str | None:
    """The fingerprint that a statistic was last worked out with, if it ever was."""
    query = "SELECT recipe FROM imports WHERE slot = ?"
    found = db.execute(query, (journal_id,)).fetchone()
    return str(found[0]) if found else None


def set_fingerprint(
    db: Connection, journal_id: str, fingerprint: str, series: Iterable[str]
) -> bool:
    """Store a statistic's fingerprint and series. True if all of it is due."""
    if fingerprint_of(db, journal_id) == fingerprint:
        return False
    db.execute(
        "INSERT INTO imports (slot, recipe, due_from) VALUES (?,?,0) ON CONFLICT DO"
        " UPDATE SET recipe = excluded.recipe, due_from = 0, changed_from = 0",
        (journal_id, fingerprint),
    )
    for table in ("checkpoints", "feeds"):
        db.execute(f"DELETE FROM {table} WHERE slot = ?", (journal_id,))
    feeds = [(series_id(db, name), journal_id) for name in set(series)]
    db.executemany("INSERT INTO feeds VALUES (?,?)", feeds)
    return True


def invalidate_from(db: Connection, series: int, since: int) -> None:
    """Have all that follows from a series worked out again from a time on."""
    values = {"series": series, "at": since // HOUR * HOUR}
    db.execute(_INVALIDATE, values)
    db.execute(f"DELETE FROM checkpoints WHERE at > :at AND {_OF_SERIES}", values)


def statistic_id(db: Connection, configured: ConfiguredMeter, hours: range) -> str:
    """A meter's statistic id, which is its own for good once it has hours."""
    query = "SELECT id FROM statistic_ids WHERE slot = ?"
    if found := db.execute(query, (configured.journal_id,)).fetchone():
        return str(found[0])
    first = f"{DOMAIN}:{configured.meter.key}"
    if db.execute(
        "UPDATE statistic_ids SET slot = ?"
        " WHERE id = ? AND slot IS NULL AND series = ?",
        (configured.journal_id, first, series_id(db, configured.meter.series)),
    ).rowcount:
        # Format 1 wrote these hours.
        progress = Progress.load(db, configured.journal_id)
        progress.first_hour, progress.last_hour = hours.start, hours.stop - HOUR
        progress.save(db)
        return first
    other = f"{first}_{configured.kind}"
    free = next(
        name
        for name in chain((first, other), (f"{other}_{n}" for n in count(2)))
        if not db.execute(
            "SELECT 1 FROM statistic_ids WHERE id = ?", (name,)
        ).fetchone()
    )
    if hours:
        db.execute(
            "INSERT INTO statistic_ids VALUES (?,?,NULL)", (free, configured.journal_id)
        )
    return free


def give_up_id(db: Connection, journal_id: str) -> None:
    """Leave an id to the rows that the recorder has under it. Another is chosen."""
    db.execute("UPDATE statistic_ids SET slot = NULL WHERE slot = ?", (journal_id,))
