"""The journal's SQLite file: its formats, and its use in one thread."""

from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
import sqlite3

from ..base.runtime.errors import UnusableError

_FORMAT_1 = """
-- `changed_from` is the earliest reading whose total is not worked out yet.
CREATE TABLE series (
    id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, changed_from INTEGER
);
-- `value` to `preset` are as reported. `total` and `settled` are derived from them.
CREATE TABLE readings (
    series INTEGER NOT NULL, at INTEGER NOT NULL, value REAL NOT NULL,
    lowest REAL, highest REAL, span INTEGER, preset INTEGER NOT NULL,
    total REAL, settled INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (series, at)
) WITHOUT ROWID;
-- Counts whose stamps come from a clock that nothing relates to ours.
CREATE TABLE undated (
    series INTEGER NOT NULL, stamp INTEGER NOT NULL, value REAL NOT NULL,
    PRIMARY KEY (series, stamp, value)
) WITHOUT ROWID;
-- Alarms, messages and the digests of frames: what must be known if it comes again.
CREATE TABLE notes (
    source TEXT NOT NULL, key BLOB NOT NULL, at INTEGER NOT NULL,
    content TEXT, undelivered INTEGER NOT NULL,
    UNIQUE (source, key)
);
CREATE INDEX notes_by_time ON notes (source, at) WHERE content IS NOT NULL;
CREATE INDEX notes_undelivered ON notes (source) WHERE undelivered;
CREATE TABLE documents (source TEXT PRIMARY KEY, content TEXT NOT NULL);
CREATE TABLE imports (
    statistic TEXT PRIMARY KEY, series INTEGER NOT NULL, recipe TEXT,
    stale_from INTEGER, cursor INTEGER, carried TEXT NOT NULL DEFAULT '{}'
);
CREATE INDEX imports_by_series ON imports (series);
"""
_FORMAT_2 = """
-- `device` counts the series now. Readings up to `closed_until` were another one's.
ALTER TABLE series ADD COLUMN device TEXT;
ALTER TABLE series ADD COLUMN closed_until INTEGER NOT NULL DEFAULT 0;
ALTER TABLE readings ADD COLUMN origin INTEGER NOT NULL DEFAULT 0;
CREATE INDEX readings_not_reported ON readings (series, origin, at) WHERE origin > 0;
-- A slot names one thing that one input has measured.
CREATE TABLE settings (slot TEXT PRIMARY KEY, content TEXT NOT NULL);
-- An id of format 1 has no slot until the meter of its series claims it.
CREATE TABLE statistic_ids (id TEXT PRIMARY KEY, slot TEXT UNIQUE, series INTEGER);
INSERT INTO statistic_ids SELECT statistic, NULL, series FROM imports;
DROP TABLE imports;
CREATE TABLE imports (
    slot TEXT PRIMARY KEY, series INTEGER NOT NULL, recipe TEXT NOT NULL,
    due_from INTEGER, changed_from INTEGER, progress TEXT NOT NULL DEFAULT '{}'
);
CREATE INDEX imports_by_series ON imports (series);
CREATE TABLE corrections (
    slot TEXT NOT NULL, start INTEGER NOT NULL, stop INTEGER NOT NULL,
    amount REAL NOT NULL, unit TEXT, weight REAL NOT NULL, adopted INTEGER NOT NULL
);
CREATE INDEX corrections_by_slot ON corrections (slot);
-- The hours in which we moved `sum` and `state` apart, with every earlier version.
CREATE TABLE written (
    slot TEXT NOT NULL, hour INTEGER NOT NULL, difference REAL NOT NULL,
    replaced_after INTEGER
);
CREATE INDEX written_by_hour ON written (slot, hour);
-- Derived: the cost up to the start of each week, for prices with zones.
CREATE TABLE costs (
    slot TEXT NOT NULL, at INTEGER NOT NULL, total REAL NOT NULL,
    PRIMARY KEY (slot, at)
) WITHOUT ROWID;
"""
_STEPS = (_FORMAT_1, _FORMAT_2)
VERSION = len(_STEPS)
_DAMAGED = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def upgrade_script(version: int) -> str:
    """One transaction that brings a file of this format to the present one."""
    steps = "".join(_STEPS[version:])
    return f"BEGIN; {steps} PRAGMA user_version = {VERSION}; COMMIT;"


class Database:
    """The journal's file. A damaged one is set aside whole, and a new one is begun."""

    def __init__(self, path: Path, on_set_aside: Callable[[Path], None]) -> None:
        self._path = path
        self._on_set_aside = on_set_aside
        self._connection: sqlite3.Connection | None = None
        self._frozen = False

    def run[T](self, job: Callable[[sqlite3.Connection], T]) -> T:
        """Run a job as one transaction, which is on disk when this returns."""
        try:
            return self._transact(job)
        except sqlite3.DatabaseError as err:
            if getattr(err, "sqlite_errorcode", 0) & 0xFF not in _DAMAGED:
                raise
        self._set_aside()
        return self._transact(job)

    def freeze(self, frozen: bool) -> None:
        """Hold the main file still, so that a backup can copy it while writes go on.

        They are only appended to the write-ahead log, and any start of that is valid.
        """
        self._frozen = frozen
        if self._connection is not None:
            self._set_checkpoints(self._connection)
            if frozen:
                self._connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    def close(self) -> None:
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    def _transact[T](self, job: Callable[[sqlite3.Connection], T]) -> T:
        with self._connection or self._open() as connection:
            return job(connection)

    def _open(self) -> sqlite3.Connection:
        connection = sqlite3.connect(self._path)
        try:
            # Until the file has passed, closing must not write to it.
            connection.setconfig(sqlite3.SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, True)
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            if version > VERSION:
                raise UnusableError("newer_format", name=self._path.name)
            if connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
                error = sqlite3.DatabaseError("the journal failed its check")
                error.sqlite_errorcode = sqlite3.SQLITE_CORRUPT
                raise error
            connection.execute("PRAGMA journal_mode = WAL")
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("PRAGMA secure_delete = ON")
            if version < VERSION:
                connection.executescript(upgrade_script(version))
            self._set_checkpoints(connection)
        except BaseException:
            connection.close()
            raise
        self._connection = connection
        return connection

    def _set_checkpoints(self, connection: sqlite3.Connection) -> None:
        connection.execute(f"PRAGMA wal_autocheckpoint = {0 if self._frozen else 1000}")
        connection.setconfig(sqlite3.SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, self._frozen)

    def _set_aside(self) -> None:
        if self._connection is not None:
            self._connection.setconfig(sqlite3.SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, True)
        self.close()
        aside = Path(f"{self._path}.damaged-{datetime.now(UTC):%Y%m%d-%H%M%S}")
        while aside.exists():
            aside = Path(f"{aside}+")
        # The log goes first: left behind, it would be played into the new file.
        for suffix in ("-wal", "-shm", ""):
            if (part := Path(f"{self._path}{suffix}")).exists():
                part.rename(f"{aside}{suffix}")
        self._on_set_aside(aside)
