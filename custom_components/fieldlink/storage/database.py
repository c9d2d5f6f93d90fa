"""Opens, upgrades and sets aside an SQLite file. All of it blocks."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from pathlib import Path
import sqlite3
from typing import NamedTuple

from ..base.runtime.errors import UnusableError

_DAMAGED = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
_NO_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN)


class FileFormat(NamedTuple):
    """A file's name, and the script that makes each version of the one before."""

    name: str
    steps: Sequence[str]
    is_checked_whole: bool = True
    """False if reading all of it would delay the start. Damage then shows in use."""

    def upgrade_script(self, version: int) -> str:
        """One transaction that brings a file of this version to the present one."""
        steps = "".join(self.steps[version:])
        return f"BEGIN; {steps} PRAGMA user_version = {len(self.steps)}; COMMIT;"


def _code(error: sqlite3.Error) -> int:
    return int(getattr(error, "sqlite_errorcode", 0)) & 0xFF


class Database:
    """An SQLite file. A damaged one is set aside whole, and a new one is begun."""

    def __init__(
        self, path: Path, file: FileFormat, on_set_aside: Callable[[Path], object]
    ) -> None:
        self._path = path
        self._format = file
        self._on_set_aside = on_set_aside
        self._connection: sqlite3.Connection | None = None
        self._frozen = False

    def run[T](self, job: Callable[[sqlite3.Connection], T]) -> T:
        """Run a job as one transaction, which is on disk when this returns."""
        try:
            return self._transact(job)
        except sqlite3.DatabaseError as err:
            if _code(err) not in _DAMAGED:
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
        try:
            return self._connect("NORMAL")
        except sqlite3.OperationalError as err:
            if _code(err) not in _NO_ROOM:
                raise
        # This needs no shared-memory file, so it can still read on a full disk.
        return self._connect("EXCLUSIVE")

    def _connect(self, locking: str) -> sqlite3.Connection:
        connection, newest = sqlite3.connect(self._path), len(self._format.steps)
        try:
            connection.execute(f"PRAGMA locking_mode = {locking}")
            # Until the file has passed, closing must not write to it.
            connection.setconfig(sqlite3.SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, True)
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            if version > newest:
                raise UnusableError("newer_format", name=self._path.name)
            if self._format.is_checked_whole and connection.execute(
                "PRAGMA quick_check(1)"
            ).fetchone() != ("ok",):
                error = sqlite3.DatabaseError("the file failed its check")
                error.sqlite_errorcode = sqlite3.SQLITE_CORRUPT
                raise error
            connection.execute("PRAGMA journal_mode = WAL")
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("PRAGMA secure_delete = ON")
            if version < newest:
                connection.executescript(self._format.upgrade_script(version))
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
