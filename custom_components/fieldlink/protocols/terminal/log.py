"""The controller's log: a ring with no head pointer."""

from collections.abc import Awaitable, Callable
from datetime import datetime

from .commands import LOG_SLOTS
from .models import LogRecord

_REREADS = 2


class Log:
    """One look at the ring. A slot is read again only if its number is out of line."""

    def __init__(self, read: Callable[[int], Awaitable[LogRecord | None]]) -> None:
        self._read = read
        self._seen: dict[int, LogRecord | None] = {}

    async def newest(
        self, count: int, start: datetime | None, end: datetime | None
    ) -> list[LogRecord]:
        """The newest records of a period, oldest first.

        The period is found by bisection, so it takes the clock to have run forwards.
        """
        if (head := await self._head()) is None:
            return []
        newest = await self._slot(head)
        assert newest is not None

        async def back(steps: int) -> LogRecord | None:
            record = await self._in_line((head - steps) % LOG_SLOTS, head)
            # The board may have written over the oldest slots meanwhile.
            return record if record and record.number <= newest.number else None

        async def is_after_end(steps: int) -> bool:
            record = await back(steps)
            return bool(end and record and record.time and record.time > end)

        first = 1 + await _last(is_after_end, 0) if await is_after_end(0) else 0
        records = []
        for steps in range(first, min(first + count, LOG_SLOTS)):
            record = await back(steps)
            if record is None or (start and record.time and record.time < start):
                break
            records.append(record)
        return records[::-1]

    async def _head(self) -> int | None:
        # Counting may begin at slot 1.
        for origin in (0, 1):
            if await self._slot(origin):
                break
        else:
            return None

        async def is_this_lap(slot: int) -> bool:
            record, first = await self._in_line(slot, origin), await self._slot(origin)
            return bool(record and first and record.number >= first.number)

        return await _last(is_this_lap, origin)

    async def _in_line(self, slot: int, anchor: int) -> LogRecord | None:
        """Read a slot. There is no checksum, but numbers and slots advance together."""
        for _ in range(_REREADS):
            record, known = await self._slot(slot), await self._slot(anchor)
            if not record or not known:
                break
            ahead = record.number - known.number - (slot - anchor)
            if ahead in (0, LOG_SLOTS, -LOG_SLOTS):
                break
            del self._seen[slot], self._seen[anchor]
        return await self._slot(slot)

    async def _slot(self, slot: int) -> LogRecord | None:
        if slot not in self._seen:
            self._seen[slot] = await self._read(slot)
        return self._seen[slot]


async def _last(holds: Callable[[int], Awaitable[bool]], low: int) -> int:
    """The last index for which something holds that holds for `low`."""
    high = LOG_SLOTS
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if await holds(middle) else (low, middle)
    return low
