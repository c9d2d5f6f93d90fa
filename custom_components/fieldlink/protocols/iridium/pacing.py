"""Starts fades no faster than the gateway can pass their broadcasts on."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from .link import Link

# Frames a second. The gateway passes on a little over 600, and a fade of 1 s makes 500.
_FULL_RATE, _LOW_RATE = 550, 150
_GLANCE, _WINDOW = 0.025, 0.1
_LONGEST_WAIT = 5.0
# A module that does not answer must not hold up the lamps of the others.
_LONGEST_TURN = 0.5


class Pacer:
    """Lets fades begin one by one, as a dimmer broadcasts every step of each."""

    def __init__(self, link: Link) -> None:
        self.is_held: Callable[[], bool] = lambda: False
        """Whether the bus is to be kept clear for something more urgent."""
        self._link = link
        self._loop = asyncio.get_running_loop()
        self._lock = asyncio.Lock()

    async def wait_for_room(self) -> None:
        """Wait a while for the gateway's queue to empty, so that answers are prompt."""
        give_up_at = self._loop.time() + _LONGEST_WAIT
        while await self.is_full() and self._loop.time() < give_up_at:
            pass

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        """Wrap a write that starts a fade. Turns come in the order of asking."""
        await self._lock.acquire()
        is_ours, timer = True, None

        def release() -> None:
            nonlocal is_ours
            if is_ours:
                is_ours = False
                self._lock.release()

        try:
            give_up_at = self._loop.time() + _LONGEST_WAIT
            while await self.is_full() or self.is_held():
                if self._loop.time() >= give_up_at:
                    break
                await asyncio.sleep(_GLANCE)
            timer = self._loop.call_later(_LONGEST_TURN, release)
            yield
        finally:
            if timer:
                timer.cancel()
            release()

    async def is_full(self) -> bool:
        """Listen for a moment to whether the gateway is at its limit."""
        link, began = self._link, self._loop.time()
        if link.heard_at < began - _WINDOW:
            return False
        before = link.frames_heard
        for pause, limit in ((_GLANCE, _LOW_RATE), (_WINDOW - _GLANCE, _FULL_RATE)):
            await asyncio.sleep(pause)
            if link.frames_heard - before < limit * (self._loop.time() - began):
                return False
        return True
