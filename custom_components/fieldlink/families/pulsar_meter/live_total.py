"""Keeps one false value of a polled total off its sensor. No I/O."""

from ...meters import Count, Counter


class LiveTotal:
    """A channel's total. A leap is believed once the next poll goes on from it."""

    def __init__(self, counter: Counter) -> None:
        self._counter = counter
        self._believed: Count | None = None
        self._polled: Count | None = None

    def believes(self, count: Count) -> bool:
        earlier = [known for known in (self._believed, self._polled) if known]
        self._polled = count
        if earlier and all(self._counter.is_leap(known, count) for known in earlier):
            return False
        self._believed = count
        return True
