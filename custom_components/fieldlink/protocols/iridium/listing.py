"""Gathers a device's list of points from windows, and from replies with gaps."""

from itertools import takewhile

from . import messages, replies
from .messages import Kind, Listing, Message
from .replies import Point

# Even if each entry fills a message, 24 of them leave the gateway's queue half empty.
_WINDOW, _WINDOW_WITHOUT_NAMES, _SMALLEST_WINDOW = 24, 128, 3


class PointList:
    """Says what to ask for next, and keeps every part that arrives. No I/O."""

    def __init__(self, kind: Kind, count: int, flags: int) -> None:
        self.has_windows: bool | None = None
        """Whether the device lists by windows, once a reply has shown it."""
        self._kind = kind
        self._count = count
        self._flags = flags
        self._size = _WINDOW_WITHOUT_NAMES if flags & Listing.NO_NAMES else _WINDOW
        self._asked = range(count)
        self._points: dict[int, Point] = {}
        """By place in the list, or by id if the device does not tell the place."""
        self._is_in_order = True

    def __len__(self) -> int:
        return len(self._points)

    @property
    def is_complete(self) -> bool:
        if self.has_windows:
            return all(place in self._points for place in range(self._count))
        return len(self._points) >= self._count

    @property
    def is_answered(self) -> bool:
        """Whether all that the last request asked for is here."""
        if self.has_windows:
            return all(place in self._points for place in self._asked)
        return self.is_complete

    @property
    def points(self) -> list[Point]:
        if self._is_in_order and not self.has_windows:
            return list(self._points.values())
        return [self._points[key] for key in sorted(self._points)]

    def next_request(self, *, windowed: bool) -> Message:
        if not windowed:
            self._is_in_order = not self._points
            return messages.list_points(self._kind, self._flags)
        first = next(n for n in range(self._count) if n not in self._points)
        window = range(first, min(first + self._size, self._count))
        size = len(list(takewhile(lambda n: n not in self._points, window)))
        self._asked = range(first, first + size)
        # The last window is left open, to show points that the device has gained.
        size = 0 if self._asked.stop == self._count else size
        return messages.list_points(
            self._kind, self._flags | Listing.WINDOW, (first, size)
        )

    def ask_for_less(self) -> None:
        self._size = max(_SMALLEST_WINDOW, self._size // 2)

    def take(self, body: bytes) -> bool:
        """Keep a part. False if it is a late answer to some earlier request."""
        flags, first = replies.list_header(body)
        if flags & ~int(self._flags | Listing.WINDOW):
            return False
        points = replies.listed(self._kind, body)
        if self.has_windows != (first is not None):
            self.has_windows = first is not None
            self._points.clear()
        if first is None:
            self._points.update((point.id, point) for point in points)
            return True
        self._points.update(enumerate(points, first))
        return first >= self._asked.start
