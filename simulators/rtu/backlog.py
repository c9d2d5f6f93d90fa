"""Which events go into the next packet of a call."""

from collections import deque
from dataclasses import dataclass
import itertools

from .events import Event, EventCode, fill_packet
from .recorder import Recorder


@dataclass(frozen=True)
class Batch:
    """The events of one packet."""

    events: list[Event]
    requested: bool


class Backlog:
    """Hands out the pending events, then any history that the server asked for."""

    def __init__(self, logger: Recorder, *, sporadic: bool, marked: bool) -> None:
        self._logger = logger
        self._sporadic = sporadic
        self._marked = marked
        self._marker_owed = False
        self._history: deque[Event] = deque()

    def __bool__(self) -> bool:
        return self._has_pending() or bool(self._history)

    def request(self, start: int, end: int) -> None:
        """Queue a range, both ends included, behind any earlier request."""
        self._history.extend(e for e in self._logger.archive if start <= e.at <= end)
        self._history.append(self._marker())

    def cancel_requests(self) -> None:
        self._history.clear()

    def take(self, limit: int | None) -> Batch:
        """Return the next packet's events. Pending ones stay so until acknowledged."""
        if not self._has_pending():
            events = fill_packet(self._history, limit)
            for _ in events:
                self._history.popleft()
            return Batch(events, requested=True)
        tail = [self._marker()] if self._marked else []
        events = fill_packet(itertools.chain(self._logger.iter_pending(), tail), limit)
        self._marker_owed = self._marked and events[-1] is not tail[0]
        return Batch(events, requested=False)

    def _has_pending(self) -> bool:
        return self._sporadic and (
            self._marker_owed or any(self._logger.iter_pending())
        )

    def _marker(self) -> Event:
        return Event(EventCode.END_OF_ARCHIVE, self._logger.now)
