"""A device's main loop, which runs its timers and can be held up."""

from collections import deque
from collections.abc import Callable
from functools import partial

from .clock import Clock

SEND_QUEUE_SIZE = 2048


class MainLoop:
    """Runs a device's work from one reset to the next.

    Work that falls due during a stall, or while the send queue is full, waits its turn.
    """

    def __init__(self, clock: Clock) -> None:
        self.running = True
        self._clock = clock
        self._stalls = 0
        self._queued_frames = 0
        self._due: deque[Callable[[], None]] = deque()

    @property
    def blocked(self) -> bool:
        return self._stalls > 0 or self._queued_frames >= SEND_QUEUE_SIZE

    def stop(self) -> None:
        """Abandon all work, for good."""
        self.running = False

    def later(self, delay: float, work: Callable[[], None]) -> None:
        self._clock.later(delay, partial(self.run, work))

    def run(self, work: Callable[[], None]) -> None:
        """Do some work now, or as soon as the loop is free."""
        if self.running:
            self._due.append(work)
            self._run_due()

    def stall(self, seconds: float) -> None:
        """Do nothing for a while, as during a write to permanent memory."""
        self._stalls += 1
        self._clock.later(seconds, self._end_stall)

    def frames_queued(self, count: int) -> None:
        self._queued_frames += count

    def frames_sent(self, count: int) -> None:
        self._queued_frames -= count
        self._run_due()

    def _end_stall(self) -> None:
        self._stalls -= 1
        self._run_due()

    def _run_due(self) -> None:
        while self._due and self.running and not self.blocked:
            self._due.popleft()()
