"""Dates stamps from a device's clock, which drifts, resets and gets set."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import UTC, datetime, tzinfo
import math
from typing import NamedTuple

from ...const import HOUR

_TOLERANCE = 60
_PERIODS_KEPT = 100
_OLDEST = 5 * 365 * 24 * HOUR


class ClockOffset(NamedTuple):
    """How many seconds ahead of UTC a clock can have been, between two true times."""

    seconds: int
    start: float
    end: float


def true_time(stamp: int, offsets: Iterable[ClockOffset]) -> int | None:
    """When a stamp was made, by the first offset that can explain it."""
    times = ((stamp - each.seconds, each) for each in offsets)
    return next((at for at, each in times if each.start <= at <= each.end), None)


class ClockPeriod(NamedTuple):
    """A stretch in which the clock was seen to be so many seconds ahead of UTC."""

    offset: int
    first_seen: int
    last_seen: int


def _face(shown: datetime) -> int:
    return int(shown.replace(tzinfo=UTC).timestamp())


class ClockHistory:
    """How far off a device's clock has been over time.

    The device knows no daylight saving, so each change of it begins a period too.
    """

    def __init__(
        self, stored: Iterable[Sequence[int]], zone: Callable[[], tzinfo]
    ) -> None:
        self._zone = zone
        self._periods = [ClockPeriod(*period) for period in stored]

    def to_store(self) -> list[list[int]]:
        """The stored form, which stays the same for an hour to spare the disk."""
        stored = [list(period) for period in self._periods]
        if stored:
            _, first_seen, last_seen = stored[-1]
            stored[-1][-1] = max(first_seen, last_seen // HOUR * HOUR)
        return stored

    def has_leapt_ahead(self, shown: datetime, now: int) -> bool:
        return (
            bool(self._periods)
            and _face(shown) - now - self._periods[-1].offset > _TOLERANCE
        )

    def observe(self, shown: datetime, now: int) -> None:
        offset = _face(shown) - now
        if self._periods and abs(offset - self._periods[-1].offset) <= _TOLERANCE:
            self._periods[-1] = self._periods[-1]._replace(last_seen=now)
            return
        if abs(offset - self._zone_offset(now)) <= _TOLERANCE / 2:
            offset = self._zone_offset(now)
        self._periods = [*self._periods[-_PERIODS_KEPT:], ClockPeriod(offset, now, now)]

    def place(self, date: datetime, now: int) -> int | None:
        """The latest time at which the clock can have shown this, if there is one."""
        stamp = _face(date)
        by_zone = stamp - int(date.replace(tzinfo=self._zone()).timestamp())
        offsets = [*sorted(self._offsets(stamp, by_zone)), (by_zone, 0, math.inf)]
        first, last = now - _OLDEST, now + _TOLERANCE
        likely = (ClockOffset(s, max(a, first), min(b, last)) for s, a, b in offsets)
        at = true_time(stamp, likely)
        return None if at is None else min(at, now)

    def _offsets(self, stamp: int, by_zone: int) -> Iterator[ClockOffset]:
        periods = self._periods
        starts = [-math.inf, *(period.last_seen for period in periods)]
        ends = [*(period.first_seen for period in periods[1:]), math.inf]
        for period, start, end in zip(periods, starts, ends, strict=False):
            at = stamp - period.offset
            is_early = start == -math.inf and at < period.first_seen - HOUR
            if is_early and period.offset == self._zone_offset(period.first_seen):
                # Someone kept it right before we came, so probably all year round.
                yield ClockOffset(by_zone, start, math.inf)
            else:
                yield ClockOffset(period.offset, start - _TOLERANCE, end + _TOLERANCE)

    def _zone_offset(self, at: int) -> int:
        return _face(datetime.fromtimestamp(at, self._zone())) - at
