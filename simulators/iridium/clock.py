"""The bus's own time, which late timers do not stretch."""

import asyncio
from collections.abc import Callable
from functools import partial

from ..timeline import Timeline


class Clock:
    """While a callback runs, the time is its deadline, however late the loop is."""

    def __init__(self) -> None:
        self._timeline = Timeline()
        self._deadline: float | None = None
        self._pending = 0
        self._stopped = False
        self._idle = asyncio.Event()
        self._idle.set()

    @property
    def now(self) -> float:
        if self._deadline is None:
            return asyncio.get_running_loop().time()
        return self._deadline

    def later(self, delay: float, callback: Callable[[], None]) -> None:
        if self._stopped:
            return
        deadline = self.now + delay
        self._pending += 1
        self._idle.clear()
        self._timeline.at(deadline, partial(self._run, deadline, callback))

    async def idle(self) -> None:
        """Wait until nothing is left to run."""
        while not self._idle.is_set():
            await self._idle.wait()

    def stop(self) -> None:
        """Abandon what is pending, and accept nothing more."""
        self._stopped = True
        self._timeline.clear()
        self._idle.set()

    def _run(self, deadline: float, callback: Callable[[], None]) -> None:
        self._deadline = deadline
        try:
            callback()
        finally:
            self._deadline = None
            self._pending -= 1
            if not self._pending:
                self._idle.set()
