"""Schedules the journal's work, so that a crowd of loggers does not stall the loop."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AbstractAsyncContextManager, asynccontextmanager, suppress

_CHANGES_AT_ONCE = 4
# A crowd that never ends must not stop all other work.
_LONGEST_WAIT = 1.0


class WriteScheduler:
    """Limits concurrent journal writes, and runs background work after them.

    A logger waits for its acknowledgement with the radio on, so changes come first.
    """

    def __init__(self) -> None:
        self._changes = asyncio.Semaphore(_CHANGES_AT_ONCE)
        self._others = asyncio.Lock()
        self._newcomers = asyncio.Lock()
        # The lock alone looks free while it passes to the next in line.
        self._others_in_line = 0
        self._not_crowded = asyncio.Event()

    @property
    def is_crowded(self) -> bool:
        return self._changes.locked() or self._others_in_line > 0

    @asynccontextmanager
    async def change(self) -> AsyncIterator[None]:
        """Wrap a change, from its preparation to its effects."""
        try:
            async with self._changes:
                yield
        finally:
            if not self._changes.locked():
                self._not_crowded.set()

    @asynccontextmanager
    async def after_changes(self) -> AsyncIterator[None]:
        """Wrap work that can wait. One piece of it runs at a time."""
        async with self._in_line(self._others):
            if self._changes.locked():
                self._not_crowded.clear()
                with suppress(TimeoutError):
                    await asyncio.wait_for(self._not_crowded.wait(), _LONGEST_WAIT)
            yield

    def one_newcomer(self) -> AbstractAsyncContextManager[None]:
        """Wrap the showing of a new device. Other work goes on between two of them."""
        return self._in_line(self._newcomers)

    @asynccontextmanager
    async def _in_line(self, lock: asyncio.Lock) -> AsyncIterator[None]:
        self._others_in_line += 1
        try:
            async with lock:
                yield
        finally:
            self._others_in_line -= 1
