"""The access log: what goes into it, and reading it back."""

from collections.abc import AsyncIterator, Callable, Iterable
from dataclasses import replace
import time

from ..base.runtime.caller import Caller
from ..base.runtime.supervisor import loop_time, part
from ..const import DAY
from .model.log import FloodLimit, LogEntry, LogFilter
from .model.roster import Records
from .store.log import Place
from .store.store import AccessStore

_ENTRIES_IN_A_READ = 2000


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

    async def async_read(
        self, wanted: LogFilter, limit: int | None
    ) -> AsyncIterator[list[LogEntry]]:
        """The entries that fit, newest first, in parts. The last may be empty."""
        oldest = time.time() - self._days_kept() * DAY
        wanted, place = replace(wanted, start=max(wanted.start, oldest)), Place()
        while True:
            size = min(limit or _ENTRIES_IN_A_READ, _ENTRIES_IN_A_READ)
            found = await self._store.async_search(wanted, place, size)
            yield [entry for _, entry in found if entry]
            if len(found) < size or size == limit:
                return
            place, limit = found[-1][0], limit and limit - size

    async def async_prune(self) -> None:
        await self._store.async_prune(self._days_kept() * DAY)
