"""The CAN wire: one frame at a time, by arbitration."""

from collections import deque
from collections.abc import Callable, Sequence
from functools import partial

from .clock import Clock
from .frames import Frame

type _Queued = tuple[Frame, Callable[[Frame], None]]

# Stuff bits add 4 to 9 %. This figure gives the real 910 full frames a second.
_STUFFING = 1.05


class Medium:
    """Carries each sender's frames in order.

    On a `strict` wire the lowest sender keeps it until its queue is empty, and stuff
    bits take time. Otherwise the two lowest take turns.
    """

    def __init__(
        self, clock: Clock, bitrate: int, *, paced: bool, strict: bool = False
    ) -> None:
        self.bitrate = bitrate
        self.paced = paced
        self.busy_time = 0.0
        self.backlog = 0
        self._clock = clock
        self._strict = strict
        self._queues: dict[int, deque[_Queued]] = {}
        self._active = False

    def send(self, frames: Sequence[Frame], carried: Callable[[Frame], None]) -> None:
        """Queue frames; `carried` gets each one when its last bit has passed."""
        self.backlog += len(frames)
        # The wire may be catching up, and must not see frames from its future.
        self._clock.later(0, partial(self._enqueue, frames, carried))

    def withdraw(self, sender: int) -> None:
        """Drop what a sender has queued so far. A frame that has begun is finished."""
        self._clock.later(0, partial(self._drop, sender))

    def _drop(self, sender: int) -> None:
        self.backlog -= len(self._queues.pop(sender, ()))

    def _enqueue(
        self, frames: Sequence[Frame], carried: Callable[[Frame], None]
    ) -> None:
        for frame in frames:
            self._queues.setdefault(frame.sender, deque()).append((frame, carried))
        if not self._active:
            self._active = True
            self._clock.later(0, self._arbitrate)

    def _arbitrate(self, previous: int | None = None) -> None:
        if not self._queues:
            self._active = False
            return
        if self._strict:
            sender = min(self._queues)
        else:
            sender = min(self._queues, key=lambda sender: (sender == previous, sender))
        frame, carried = self._queues[sender].popleft()
        if not self._queues[sender]:
            del self._queues[sender]
        duration = frame.bits * (_STUFFING if self._strict else 1) / self.bitrate
        self.busy_time += duration
        self._clock.later(
            duration if self.paced else 0, partial(self._finish, frame, carried)
        )

    def _finish(self, frame: Frame, carried: Callable[[Frame], None]) -> None:
        self.backlog -= 1
        self._arbitrate(frame.sender)
        carried(frame)
