"""Notices a CAN adapter that has stopped sending."""

import asyncio
from collections.abc import Callable

BUSY_RATE = 500
"""From this many frames a second on, ours may be losing the arbitration."""
_TICK = 0.25
# Less than the wait for a reply, so the frames are gone before their command fails.
_TICKS_OF_A_STALL = 3


class SendWatchdog:
    """Reports a stall when frames wait, none leaves, and the bus is not to blame."""

    def __init__(
        self, is_waiting: Callable[[], bool], on_stall: Callable[[], None]
    ) -> None:
        self.frames_heard = 0
        self._is_waiting = is_waiting
        self._on_stall = on_stall
        self._loop = asyncio.get_running_loop()
        self._timer: asyncio.TimerHandle | None = None
        self._ticks = 0

    def start(self) -> None:
        """Watch, as there is something to send."""
        if self._timer is None:
            self.frames_heard = 0
            self._timer = self._loop.call_later(_TICK, self._check)

    def note_progress(self) -> None:
        self._ticks = 0

    def stop(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None

    def _check(self) -> None:
        self._timer = None
        if not self._is_waiting():
            self._ticks = 0
            return
        self._ticks += self.frames_heard < BUSY_RATE * _TICK
        if self._ticks >= _TICKS_OF_A_STALL:
            self._on_stall()
        else:
            self.start()
