"""Writes, searches and prunes the access log. It blocks."""

from collections.abc import Iterable
from contextlib import suppress
import math
import sqlite3
from typing import Any, NamedTuple

from homeassistant.helpers.json import json_dumps
from homeassistant.util.json import json_loads_object

from ...base.entities.cards import CardNumber
from ...links.errors import InputError
from ..model.decision import Reason
from ..model.log import MOST_UNKNOWN_CARDS, Happening, LogEntry, LogFilter
from ..model.names import folded

_REASONS: dict[str, Reason | Happening] = {r.value: r for r in (*Reason, *Happening)}
_ROWS_IN_A_PRUNE = 5000
_SEARCH = """
SELECT log.id, at, reason, d.subject, d.name, r.name, p.subject, p.name, c.name, u.name,
    detail
FROM (SELECT id FROM log INDEXED BY log_by_{index} WHERE {where}
    ORDER BY at DESC, id DESC LIMIT ?) AS found
JOIN log USING (id)
LEFT JOIN names d ON d.id = door LEFT JOIN names r ON r.id = reader
LEFT JOIN names p ON p.id = person LEFT JOIN names c ON c.id = card
LEFT JOIN names u ON u.id = user
ORDER BY at DESC, log.id DESC
"""
_NAMES_OF = """
SELECT id FROM names WHERE kind = ? AND subject IN (SELECT value FROM json_each(?))
"""
_CARDS_WITH = """
SELECT DISTINCT id, name FROM card_keys JOIN names ON id = card
WHERE key IN (SELECT value FROM json_each(?))
"""


class Place(NamedTuple):
    """An entry's place in the log. A search can go on with what is older."""

    at: float = math.inf
    row: int = 0


def write_entries(db: sqlite3.Connection, entries: Iterable[LogEntry]) -> None:
    """Append to the log."""
    known: dict[tuple[str, str, str], int] = {}

    def name_id(kind: str, name: str | None, subject: str | None = None) -> int | None:
        if name is None:
            return None
        if (key := (kind, subject or name, name)) not in known:
            known[key] = _name_id(db, *key)
        return known[key]

    rows = [
        (
            *(entry.at, entry.reason.value),
            name_id("door", entry.door, entry.door_id),
            name_id("reader", entry.reader),
            name_id("person", entry.person, entry.person_id),
            name_id("card", entry.card),
            name_id("user", entry.user),
            json_dumps(entry.detail) if entry.detail else None,
        )
        for entry in entries
    ]
    db.executemany("INSERT INTO log VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", rows)


def search(
    db: sqlite3.Connection, wanted: LogFilter, before: Place, limit: int
) -> list[tuple[Place, LogEntry | None]]:
    """The newest entries that fit. A damaged one is None."""
    # In the order in which their indexes usually narrow a search most.
    lists: dict[str, list[Any]] = {}
    if wanted.card:
        lists["card"] = _cards_like(db, wanted.card)
    if wanted.person_id:
        lists["person"] = _names_of(db, "person", [wanted.person_id])
    elif wanted.person:
        lists["person"] = _names_of(db, "person", _people_like(db, wanted.person))
    if wanted.reasons and Reason.CARD not in wanted.reasons:
        lists["reason"] = list(wanted.reasons)
    if wanted.doors:
        lists["door"] = _names_of(db, "door", wanted.doors)
    if wanted.reasons:
        lists["reason"] = list(wanted.reasons)
    if not all(lists.values()):
        return []
    if wanted.end is not None:
        before = min(before, Place(wanted.end))
    where = ["at >= ? AND at <= ? AND (at < ? OR id < ?)"]
    where += (f"{name} IN (SELECT value FROM json_each(?))" for name in lists)
    query = _SEARCH.format(index=next(iter(lists), "at"), where=" AND ".join(where))
    values = (wanted.start, before.at, *before, *map(json_dumps, lists.values()), limit)
    return [
        (Place(row[1], row[0]), _entry(*row[1:])) for row in db.execute(query, values)
    ]


def last_name_of(db: sqlite3.Connection, subject: str) -> str | None:
    """The latest name under which the log knows a person or a door."""
    query = """SELECT name FROM names WHERE kind IN ('person', 'door') AND subject = ?
        ORDER BY id DESC"""
    found = db.execute(query, (subject,)).fetchone()
    return str(found[0]) if found else None


def prune(db: sqlite3.Connection, now: float, kept_for: float) -> bool:
    """Delete some of what is no longer kept. True if there may be more."""
    cutoff = now - kept_for
    # After a leap of the clock all would look old, with nothing just inside the limit.
    query = "SELECT 1 FROM log WHERE at BETWEEN ? AND ?"
    has_aged = db.execute(query, (cutoff, now - kept_for / 2)).fetchone()
    old = "SELECT id FROM log WHERE at < ? LIMIT ?"
    surplus = "SELECT id FROM log WHERE reason = ? ORDER BY at DESC LIMIT ? OFFSET ?"
    doomed = (
        (old, (cutoff if has_aged else -math.inf, _ROWS_IN_A_PRUNE)),
        (surplus, (Reason.UNKNOWN_CARD, _ROWS_IN_A_PRUNE, MOST_UNKNOWN_CARDS)),
    )
    deleted = sum(
        db.execute(f"DELETE FROM log WHERE id IN ({rows})", values).rowcount
        for rows, values in doomed
    )
    if 0 < deleted < _ROWS_IN_A_PRUNE:
        for kind in ("door", "person", "card"):
            db.execute(
                f"DELETE FROM names WHERE kind = '{kind}' AND NOT EXISTS"
                f" (SELECT 1 FROM log WHERE {kind} = names.id)"
            )
        db.execute("DELETE FROM card_keys WHERE card NOT IN (SELECT id FROM names)")
    return deleted >= _ROWS_IN_A_PRUNE


def _name_id(db: sqlite3.Connection, kind: str, subject: str, name: str) -> int:
    query = "SELECT id FROM names WHERE kind = ? AND subject = ? AND name = ?"
    if found := db.execute(query, (kind, subject, name)).fetchone():
        return int(found[0])
    insert = "INSERT INTO names VALUES (NULL, ?, ?, ?, ?) RETURNING id"
    (number,) = db.execute(insert, (kind, subject, name, folded(name))).fetchone()
    if kind == "card":
        with suppress(InputError):
            rows = [(key, number) for key in _keys_of(CardNumber.parse(name))]
            db.executemany("INSERT OR IGNORE INTO card_keys VALUES (?, ?)", rows)
    return int(number)


def _keys_of(number: CardNumber) -> list[str]:
    return [f"{kind}:{data.hex()}" for kind, data in number.implied_keys]


def _cards_like(db: sqlite3.Connection, number: CardNumber) -> list[int]:
    near = db.execute(_CARDS_WITH, (json_dumps(_keys_of(number)),))
    return [key for key, text in near if number.overlaps(CardNumber.parse(text))]


def _people_like(db: sqlite3.Connection, typed: str) -> list[str]:
    for test, text in (
        ("subject = ?", typed.strip()),
        ("folded = ?", folded(typed)),
        ("instr(folded, ?)", folded(typed)),
    ):
        query = f"SELECT subject FROM names WHERE kind = 'person' AND {test}"
        if found := [subject for (subject,) in db.execute(query, (text,))]:
            return found
    return []


def _names_of(db: sqlite3.Connection, kind: str, subjects: Iterable[str]) -> list[int]:
    return [key for (key,) in db.execute(_NAMES_OF, (kind, json_dumps([*subjects])))]


def _entry(at: float, reason: str, *columns: Any) -> LogEntry | None:
    door_id, door, reader, person_id, person, card, user, stored = columns
    try:
        known, detail = _REASONS[reason], json_loads_object(stored or "{}")
    except KeyError, ValueError:
        return None
    return LogEntry(
        at=at,
        reason=known,
        door_id=door_id,
        door=door,
        reader=reader,
        person_id=person_id,
        person=person,
        card=card,
        user=user,
        detail=detail,
    )
