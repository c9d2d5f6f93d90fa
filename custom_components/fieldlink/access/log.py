"""The access log: what goes into it, and reading it back."""

from collections.abc import AsyncIterator, Callable, Iterable
from dataclasses import replace
import time
from typing import NamedTuple

from ..base.runtime.caller import Caller
from ..base.runtime.supervisor import loop_time, part
from ..const import DAY
from ..links.errors import InputError
from .model.log import FloodLimit, LogEntry, LogFilter
from .model.roster import Records
from .store.log import Place
from .store.store import AccessStore

_ENTRIES_IN_A_READ = 2000


type Cursor = tuple[float, int]
"""A place in the log."""


class Page(NamedTuple):
    """Some entries by their number, newest first, and where older ones may follow."""

    entries: dict[int, LogEntry]
    older: Cursor | None


def stamped(entries: Iterable[LogEntry], caller: Caller) -> list[LogEntry]:
    """The entries with the time, and with who has asked."""
    by = {"automation": caller.automation} if caller.automation else {}
    return [
        replace(e, at=time.time(), user=caller.user, detail={**e.detail, **by})
        for e in entries
    ]


@part
class AccessLog:
    """Logs without waiting for the disk, and gives what is still kept."""

    _store: AccessStore
    _days_kept: Callable[[], int]

    def __post_init__(self) -> None:
        self._flood = FloodLimit()

    def write(
        self, entry: LogEntry, caller: Caller, records: Records | None = None
    ) -> LogEntry | None:
        """Log an entry, with the records that it tells of. None if it is a flood's."""
        (entry,) = stamped([entry], caller)
        admitted = self._flood.admit(entry, loop_time())
        entries = [replace(admitted, at=entry.at)] if admitted else []
        self._store.put_soon(records or {}, entries)
        return entry if admitted is entry else None

    async def async_page(
        self, wanted: LogFilter, size: int, before: Cursor | None = None
    ) -> Page:
        """So many of the newest entries that fit, and that are older than `before`."""
        if wanted.end is not None and wanted.start >= wanted.end:
            raise InputError("range_backwards")
        oldest = time.time() - self._days_kept() * DAY
        wanted = replace(wanted, start=max(wanted.start, oldest))
        found = await self._store.async_search(wanted, Place(*before or ()), size)
        entries = {place.row: entry for place, entry in found if entry}
        return Page(entries, found[-1][0] if len(found) == size else None)

    async def async_read(
        self, wanted: LogFilter, limit: int | None
    ) -> AsyncIterator[list[LogEntry]]:
        """The entries that fit, newest first, in parts. The last may be empty."""
        before = None
        while True:
            size = min(limit or _ENTRIES_IN_A_READ, _ENTRIES_IN_A_READ)
            entries, before = await self.async_page(wanted, size, before)
            yield list(entries.values())
            if before is None or size == limit:
                return
            limit = limit and limit - size

    async def async_prune(self) -> None:
        await self._store.async_prune(self._days_kept() * DAY)
