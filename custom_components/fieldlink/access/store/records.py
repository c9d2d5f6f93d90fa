"""The access store's format, and how its records are written and read. It blocks."""

from collections.abc import Callable
from datetime import date
import sqlite3
from typing import Any, NamedTuple
from zlib import crc32

from homeassistant.helpers.json import json_bytes
from homeassistant.util.json import json_loads

from ...links.errors import InputError
from ...storage.database import FileFormat
from ..model.doors import DoorState, Mode
from ..model.people import Card, Group, LastAccess, Person, WithdrawnCard
from ..model.roster import Kind, Records, Roster

_FORMAT_1 = """
-- `content` is JSON. The checksum covers the three other columns.
CREATE TABLE records (
    kind TEXT NOT NULL, id TEXT NOT NULL, content TEXT NOT NULL, checksum INTEGER,
    PRIMARY KEY (kind, id)
);
-- Records that could not be read, as they were found.
CREATE TABLE damaged (kind, id, content);
-- Each door, reader, person, card and user of the log, once for each name it has had.
CREATE TABLE names (
    id INTEGER PRIMARY KEY, kind TEXT NOT NULL, subject TEXT NOT NULL,
    name TEXT NOT NULL, folded TEXT NOT NULL,
    UNIQUE (kind, subject, name)
);
CREATE TABLE card_keys (
    key TEXT NOT NULL, card INTEGER NOT NULL, PRIMARY KEY (key, card)
) WITHOUT ROWID;
-- `at` is Unix time. `door` to `user` are rows of `names`, and `detail` is JSON.
CREATE TABLE log (
    id INTEGER PRIMARY KEY, at REAL NOT NULL, reason TEXT NOT NULL,
    door INTEGER, reader INTEGER, person INTEGER, card INTEGER, user INTEGER,
    detail TEXT
);
CREATE INDEX log_by_at ON log (at);
CREATE INDEX log_by_reason ON log (reason, at);
CREATE INDEX log_by_door ON log (door, at) WHERE door IS NOT NULL;
CREATE INDEX log_by_person ON log (person, at) WHERE person IS NOT NULL;
CREATE INDEX log_by_card ON log (card, at) WHERE card IS NOT NULL;
"""
ACCESS_FILE = FileFormat("fieldlink_access.db", (_FORMAT_1,), is_checked_whole=False)
_IN_USE = ("store", "in_use")
"""The record that tells a file that we have written to from a new one."""
# As one value, since each further row would wait for a busy event loop to yield the
# interpreter. In hex, since a damaged column can hold any bytes.
_ALL = """
SELECT group_concat(
    printf('%d %d %s %s %s', rowid, checksum, hex(kind), hex(id), hex(content)), ','
) FROM records
"""


class Damaged(NamedTuple):
    """A record that cannot be read, with what is left of its kind and id."""

    row: int
    kind: str
    id: str


class Contents(NamedTuple):
    """All that the file holds but the log."""

    roster: Roster
    damaged: list[Damaged]
    is_new: bool


def read_records(db: sqlite3.Connection) -> Contents:
    """Read every record. A damaged one costs only itself."""
    (rows,) = db.execute(_ALL).fetchone()
    records, damaged = dict[tuple[Kind, str], object](), list[Damaged]()
    for line in rows.split(",") if rows else ():
        row, checksum, *columns = line.split(" ")
        kind, key, content = [
            bytes.fromhex(c).decode(errors="replace") for c in columns
        ]
        if (kind, key) == _IN_USE:
            continue
        try:
            if int(checksum) != _checksum(kind, key, content):
                raise ValueError(checksum)
            known = Kind(kind)
            records[known, key] = _CODECS[known].decode(key, json_loads(content))
        except ValueError, LookupError, TypeError, InputError:
            damaged.append(Damaged(int(row), kind, key))
    (roster := Roster()).apply(records)
    return Contents(roster, damaged, is_new=not rows)


def write_records(db: sqlite3.Connection, records: Records) -> None:
    """Write or delete records."""
    db.execute("INSERT OR IGNORE INTO records VALUES (?, ?, 'true', NULL)", _IN_USE)
    for (kind, key), record in records.items():
        if record is None:
            db.execute("DELETE FROM records WHERE kind = ? AND id = ?", (kind, key))
        else:
            content = json_bytes(_CODECS[kind].encode(record)).decode()
            row = (kind, key, content, _checksum(kind, key, content))
            db.execute("REPLACE INTO records VALUES (?, ?, ?, ?)", row)


def set_aside(db: sqlite3.Connection, damaged: list[Damaged]) -> None:
    """Move damaged records out of the way, and lose nothing of them."""
    for row, _, _ in damaged:
        copy = (
            "INSERT INTO damaged SELECT kind, id, content FROM records WHERE rowid = ?"
        )
        db.execute(copy, (row,))
        db.execute("DELETE FROM records WHERE rowid = ?", (row,))


def _checksum(*columns: str) -> int:
    return crc32("\n".join(columns).encode())


def _day(text: str | None) -> date | None:
    return date.fromisoformat(text) if text else None


def _encode_person(person: Person) -> dict[str, Any]:
    return {
        "name": person.name,
        "cards": [[card.text, card.seen] for card in person.cards],
        "doors": person.doors,
        "schedule": person.schedule,
        "groups": person.groups,
        "valid_from": person.valid_from,
        "valid_until": person.valid_until,
        "suspended": person.suspended,
        "note": person.note,
        "alias": person.alias,
    }


def _decode_person(key: str, stored: dict[str, Any]) -> Person:
    return Person(
        id=key,
        name=stored["name"],
        cards=tuple(Card.parse(*card) for card in stored["cards"]),
        doors=tuple(stored["doors"]),
        schedule=stored["schedule"],
        groups=tuple(stored["groups"]),
        valid_from=_day(stored["valid_from"]),
        valid_until=_day(stored["valid_until"]),
        suspended=stored["suspended"],
        note=stored["note"],
        alias=stored.get("alias", ""),
    )


class _Codec(NamedTuple):
    encode: Callable[[Any], object] = lambda record: record
    decode: Callable[[str, Any], object] = lambda _, stored: stored


_CODECS = {
    Kind.PERSON: _Codec(_encode_person, _decode_person),
    Kind.GROUP: _Codec(
        lambda g: {"name": g.name, "doors": g.doors, "schedule": g.schedule},
        lambda key, s: Group(
            id=key, name=s["name"], doors=tuple(s["doors"]), schedule=s["schedule"]
        ),
    ),
    Kind.WITHDRAWN: _Codec(
        lambda w: {"seen": w.card.seen, "person": w.person_id, "name": w.name},
        lambda text, s: WithdrawnCard(
            Card.parse(text, s["seen"]), s["person"], s["name"]
        ),
    ),
    Kind.DOOR: _Codec(
        lambda door: {
            "mode": door.mode,
            "unlocked": [door.unlocked_from, door.unlocked_until],
            "skips_schedule": door.skips_schedule,
        },
        lambda _, s: DoorState(
            mode=Mode(s["mode"]),
            unlocked_from=s["unlocked"][0],
            unlocked_until=s["unlocked"][1],
            skips_schedule=s["skips_schedule"],
        ),
    ),
    Kind.LAST_ACCESS: _Codec(list, lambda _, stored: LastAccess(*stored)),
    Kind.CONTACT: _Codec(),
    Kind.SHOWN: _Codec(),
    Kind.DISABLED: _Codec(),
}
