"""The user's corrections: amounts that stand in for what was counted in a period."""

from collections.abc import Collection, Iterable
from itertools import compress
from sqlite3 import Connection
from typing import NamedTuple

from ...const import HOUR
from ..model.entries import Signature

_SELECT = """
SELECT start, stop, amount, unit, weight, adopted, id,
    entered_by, entered_at, withdrawn_by, withdrawn_at
FROM corrections WHERE slot = ? AND
"""
_HOLDS = "withdrawn_at IS NULL"


class Correction(NamedTuple):
    """The amount of a period, with the unit and weight that held when it was set."""

    start: int
    stop: int
    amount: float
    unit: str | None
    weight: float
    adopted: bool
    """It was made in the recorder, with "Adjust sum" or an import, for one hour."""
    id: int = 0
    entered: Signature = Signature()
    withdrawn: Signature | None = None


def typed_corrections(db: Connection, journal_id: str) -> list[Correction]:
    """Those that were made in Fieldlink and hold."""
    return _select(db, journal_id, f"adopted = 0 AND {_HOLDS}")


def sorts_of(db: Connection, journal_id: str, cost_id: str) -> tuple[bool, set[str]]:
    """Whether any that was made in Fieldlink holds, and which ids have adopted ones."""
    where = f"slot = ? AND adopted = ? AND {_HOLDS}"
    exists = f"EXISTS (SELECT 1 FROM corrections WHERE {where})"
    is_typed, *adopted = db.execute(
        f"SELECT {exists}, {exists}, {exists}",
        (journal_id, 0, journal_id, 1, cost_id, 1),
    ).fetchone()
    return bool(is_typed), set(compress((journal_id, cost_id), adopted))


def adopted_between(
    db: Connection, journal_id: str, start: int, stop: int, limit: int = -1
) -> list[Correction]:
    """Those that were made in the recorder, hold, and reach into a period."""
    where = f"adopted = 1 AND stop > ? AND stop < ? AND start < ? AND {_HOLDS} LIMIT ?"
    return _select(db, journal_id, where, start, stop + HOUR, stop, limit)


def end_of_adopted(db: Connection, journal_id: str) -> int:
    """When the last one that was made in the recorder ends, or 0."""
    query = "SELECT max(stop) FROM corrections WHERE slot = ? AND adopted = 1"
    return db.execute(query, (journal_id,)).fetchone()[0] or 0


def latest_corrections(db: Connection, journal_id: str, limit: int) -> list[Correction]:
    """The last ones of each sort, also those that were withdrawn."""
    where = "adopted = ? ORDER BY stop DESC LIMIT ?"
    return [c for n in (0, 1) for c in _select(db, journal_id, where, n, limit)]


def add_corrections(
    db: Connection, journal_id: str, corrections: Iterable[Correction]
) -> None:
    """Add some. Each takes the place of any for the very same period."""
    for each in corrections:
        same = (journal_id, each.stop, each.start)
        where = "slot = ? AND adopted = ? AND stop = ? AND start = ?"
        # An import that is repeated must not fill the journal.
        db.execute(f"DELETE FROM corrections WHERE {where}", (same[0], 1, *same[1:]))
        db.execute(
            "UPDATE corrections SET withdrawn_by = ?, withdrawn_at = ?"
            f" WHERE {where} AND {_HOLDS}",
            (*each.entered, same[0], 0, *same[1:]),
        )
        db.execute(
            "INSERT INTO corrections (slot, start, stop, amount, unit, weight, adopted,"
            " entered_by, entered_at) VALUES (?,?,?,?,?,?,?,?,?)",
            (journal_id, *each[:6], *each.entered),
        )


def set_withdrawn(
    db: Connection, journal_id: str, ids: Collection[int], signature: Signature | None
) -> None:
    """Withdraw corrections, or with no signature bring them back."""
    db.executemany(
        "UPDATE corrections SET withdrawn_by = ?, withdrawn_at = ?"
        " WHERE id = ? AND slot = ?",
        ((*(signature or (None, None)), number, journal_id) for number in ids),
    )


def _select(
    db: Connection, journal_id: str, where: str, *values: int
) -> list[Correction]:
    return [
        Correction._make(
            (*row[:7], Signature(*row[7:9]), row[10] and Signature(*row[9:]))
        )
        for row in db.execute(_SELECT + where, (journal_id, *values))
    ]
