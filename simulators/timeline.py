"""Callbacks at absolute loop times, in a dependable order."""

import asyncio
from collections.abc import Callable
import heapq
import itertools


class Timeline:
    """Runs callbacks by deadline, and in the order given when deadlines are equal.

    The loop's own timers may swap on a tie, which would reorder bytes. Only one
    callback runs per turn of the loop, so a host on the same loop reads each chunk
    before the next is written.
    """

    def __init__(self) -> None:
        """Start with nothing to do."""
        self._queue: list[tuple[float, int, Callable[[], None]]] = []
        self._order = itertools.count()
        self._timer: asyncio.TimerHandle | None = None

    def at(self, deadline: float, callback: Callable[[], None]) -> None:
        """Run `callback` once the loop's clock reaches `deadline`."""
        heapq.heappush(self._queue, (deadline, next(self._order), callback))
        self._arm()

    def clear(self) -> None:
        """Forget everything that has not run."""
        self._queue.clear()
        self._arm()

    def _arm(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None
        if self._queue:
            loop = asyncio.get_running_loop()
            self._timer = loop.call_at(self._queue[0][0], self._run_next)

    def _run_next(self) -> None:
        _, _, callback = heapq.heappop(self._queue)
        self._arm()
        callback()
