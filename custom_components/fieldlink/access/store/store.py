"""The access store: a copy in memory to decide from, and the file behind it."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterable, Mapping
from contextlib import AbstractAsyncContextManager, asynccontextmanager, suppress
from functools import partial
from itertools import batched
from pathlib import Path
import sqlite3
import time

from homeassistant.core import HomeAssistant
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.issue_registry import IssueSeverity

from ...base.runtime.errors import OutageLog, UnusableError
from ...base.runtime.issues import Issues
from ...base.runtime.shared import shared
from ...base.runtime.supervisor import Job, Supervisor
from ...const import LOGGER
from ...links.errors import FieldlinkError
from ...storage.thread import DatabaseThread
from ..model.decision import Reason
from ..model.doors import DoorState, Mode
from ..model.log import LogEntry, LogFilter
from ..model.roster import Kind, Records, Roster
from ..news import SIGNAL_NEWS, Topic
from . import log
from .records import ACCESS_FILE, Damaged, read_records, set_aside, write_records

FILE_NAME = ACCESS_FILE.name
_UNREADABLE, _UNWRITABLE = "access_store_unreadable", "access_store_unwritable"
_LOST, _DAMAGED = "access_store_lost", "access_store_damaged"
_RETRY = 2.0
_MOST_WAITING_ENTRIES = 20_000
# Doors get their turn between the parts of a large change.
_RECORDS_AT_ONCE = 200
# Without a record of any other kind, nobody has another right than before.
_TOLD_OF = (Kind.PERSON, Kind.GROUP, Kind.DOOR)
_OF_PEOPLE = (Kind.PERSON, Kind.GROUP, Kind.DISABLED)


def hold_access_file(
    hass: HomeAssistant,
) -> AbstractAsyncContextManager[DatabaseThread]:
    """Hold the file, which the entry and a backup share. It opens on first use."""

    @asynccontextmanager
    async def opened() -> AsyncIterator[DatabaseThread]:
        thread = DatabaseThread(hass, ACCESS_FILE)
        try:
            yield thread
        finally:
            with suppress(FieldlinkError):
                await thread.async_close()

    return shared(hass, FILE_NAME, opened)


class AccessStore:
    """Changes the roster and the file together.

    What must hold at once waits in memory until the disk takes it. The store outlasts
    a reload of the entry, and so does what waits.
    """

    _file: DatabaseThread
    _tasks: Supervisor

    def __init__(self, hass: HomeAssistant, issues: Issues) -> None:
        self.roster = Roster()
        self.is_readable = False
        """False while the roster is empty only because the file cannot be read."""
        self.was_lost = False
        """The file was missing or damaged when it was last opened."""
        self.on_change: Callable[[Records], None] = lambda _: None
        self._hass = hass
        self._issues = issues
        self._outage = OutageLog(FILE_NAME)
        self._records: dict[tuple[Kind, str], object | None] = {}
        self._entries: list[LogEntry] = []
        self._damaged: list[Damaged] = []
        self._lock = asyncio.Lock()
        self._writing: asyncio.Task[None] | None = None
        self._is_open = self._is_unwritten = False

    @asynccontextmanager
    async def opened(self, tasks: Supervisor, *, exists: bool) -> AsyncIterator[None]:
        """Read the file, and write to it within the block. It `exists` if it should."""
        async with hold_access_file(self._hass) as self._file:
            self._tasks, self._writing = tasks, None
            await self._async_load(exists)
            self._is_open = True
            try:
                self._write_soon()
                yield
            finally:
                with suppress(FieldlinkError):
                    await self.async_flush()
                self._is_open = False
                self.on_change = lambda _: None

    def require(self) -> None:
        """Raise unless people can be changed."""
        if not self._is_open or self._tasks.is_stopped:
            raise FieldlinkError("access_not_running")
        if not self.is_readable:
            raise FieldlinkError("storage_failed")

    def put_soon(self, records: Records, entries: Iterable[LogEntry] = ()) -> None:
        """Apply records at once, and store them and the entries when that works."""
        self._records |= records
        self._entries += entries
        if len(self._entries) > _MOST_WAITING_ENTRIES and not self._lock.locked():
            real = [e for e in self._entries if e.reason is not Reason.UNKNOWN_CARD]
            self._entries = real[-_MOST_WAITING_ENTRIES * 9 // 10 :]
        self._apply(records)
        self._write_soon()

    async def async_put(self, records: Records, entries: Iterable[LogEntry]) -> None:
        """Store records and then apply them. If that fails, nothing has changed."""
        self.require()
        async with self._lock:
            await self._async_write(records, [*entries])
            parts = batched(records.items(), _RECORDS_AT_ONCE, strict=False)
            for number, part in enumerate(parts):
                if number:
                    await asyncio.sleep(0)
                for key, _ in part:
                    self._records.pop(key, None)
                self._apply(dict(part))

    async def async_flush(self) -> None:
        """Return once all that waits is on disk, or raise."""
        async with self._lock:
            if self._is_behind:
                await self._async_write({}, [])

    async def async_search(
        self, wanted: LogFilter, before: log.Place, limit: int
    ) -> list[tuple[log.Place, LogEntry | None]]:
        """The newest entries of the log that fit."""
        self.require()
        with suppress(FieldlinkError):
            await self.async_flush()
        return await self._file.async_run(
            lambda db: log.search(db, wanted, before, limit)
        )

    async def async_prune(self, kept_for: float) -> None:
        """Delete the old entries, in parts between which others are written."""
        prune = partial(log.prune, now=time.time(), kept_for=kept_for)
        while await self._file.async_run(prune):
            pass

    async def async_check_readable(self) -> None:
        """Raise unless the file can be read now."""
        await self._file.async_run(read_records)

    @property
    def _is_behind(self) -> bool:
        is_due = bool(self._records or self._entries or self._damaged)
        return self.is_readable and (is_due or self._is_unwritten)

    async def _async_load(self, exists: bool) -> None:
        asides = list[Path]()
        self._file.on_set_aside, self.was_lost = asides.append, False
        try:
            roster, damaged, self._is_unwritten = await self._file.async_run(
                read_records
            )
        except UnusableError:
            raise
        except FieldlinkError:
            # The first file may find the disk full. After a reload, the copy is good.
            self._is_unwritten |= not exists
            self.is_readable |= not exists
        else:
            self.roster, self._damaged, self.is_readable = roster, damaged, True
            self.was_lost = bool(asides) or (self._is_unwritten and exists)
            for _, kind, key in damaged:
                # It may have been a lockdown.
                if kind == Kind.DOOR:
                    self._records[Kind.DOOR, key] = DoorState(mode=Mode.LOCKED_DOWN)
            roster.apply(self._records)
        self._file.on_set_aside = self._begin_anew
        await self._async_report_damage(asides)
        unreadable = {} if self.is_readable else {"": {"file": FILE_NAME}}
        self._issues.replace(_UNREADABLE, unreadable)

    async def _async_report_damage(self, asides: list[Path]) -> None:
        # Whoever has put the file back, or entered people again, has read of the loss.
        for key in (_LOST, _DAMAGED) if self.roster.people else ():
            self._issues.replace(key, {})
        for aside in asides:
            self._tell(_DAMAGED, aside.name, {"file": aside.name})
        if self.was_lost and not asides:
            self._tell(_LOST, "", {"file": FILE_NAME})
        for _, kind, key in self._damaged:
            if kind in Kind and kind not in _TOLD_OF:
                continue
            name = None
            with suppress(FieldlinkError):
                name = await self._file.async_run(
                    partial(log.last_name_of, subject=key)
                )
            issue = kind if kind in _TOLD_OF else Kind.PERSON
            self._tell(f"access_{issue}_damaged", key, {"name": name or "?"})

    def _begin_anew(self, aside: Path) -> None:
        """Fill the new file from memory, as only the log is lost with the old one."""
        self._tell("access_log_damaged", aside.name, {"file": aside.name})
        self._records |= self.roster.everything()
        self._damaged = []
        self._write_soon()

    def _tell(self, key: str, subject: str, facts: Mapping[str, object]) -> None:
        LOGGER.error("%s is damaged or was lost. A repair has the details", FILE_NAME)
        self._issues.create(
            key, subject, facts, severity=IssueSeverity.ERROR, is_news=True
        )

    def _apply(self, records: Records) -> None:
        if records:
            self.roster.apply(records)
            with self._tasks.log.contained("showing a change", private=True):
                self.on_change(records)
            if any(kind in _OF_PEOPLE for kind, _ in records):
                async_dispatcher_send(self._hass, SIGNAL_NEWS, Topic.PEOPLE)

    def _write_soon(self) -> None:
        async def write() -> None:
            while self._is_behind:
                await self.async_flush()

        if self._is_open and (self._writing is None or self._writing.done()):
            self._writing = self._tasks.keep_running(
                Job.DOORS,
                write,
                lambda _: asyncio.sleep(_RETRY),
                subject="store",
                ends=True,
            )

    async def _async_write(self, more: Records, more_entries: list[LogEntry]) -> None:
        """Write what waits, and these with it, in one transaction."""
        records, entries, damaged = {**self._records}, [*self._entries], self._damaged

        def write(db: sqlite3.Connection) -> None:
            set_aside(db, damaged)
            write_records(db, {**records, **more})
            log.write_entries(db, [*entries, *more_entries])

        def written() -> None:
            for key, record in records.items():
                if self._records.get(key, record) is record:
                    self._records.pop(key, None)
            del self._entries[: len(entries)]
            self._damaged, self._is_unwritten = [], False

        job = self._hass.async_create_task(self._file.async_run(write))
        try:
            await asyncio.wait([job])
        finally:
            # The job runs on if the entry stops, and must not be repeated then.
            await asyncio.wait([job])
            if not job.exception():
                written()
                if entries or more_entries:
                    async_dispatcher_send(self._hass, SIGNAL_NEWS, Topic.LOG)
        self._report_writing(job)

    def _report_writing(self, job: asyncio.Task[None]) -> None:
        try:
            job.result()
        except FieldlinkError as err:
            if self._is_behind:
                self._outage.report(err)
                facts = {"file": FILE_NAME}
                self._issues.create(
                    _UNWRITABLE, "", facts, severity=IssueSeverity.ERROR
                )
            raise
        self._outage.end()
        self._issues.delete(_UNWRITABLE)
