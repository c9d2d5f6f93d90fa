"""When things happened, given dates from a clock that drifts, resets and gets set."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
import math
from typing import NamedTuple

from homeassistant.util import dt as dt_util

from ...const import HOUR

_TOLERANCE = 60
_PERIODS_KEPT = 100
_OLDEST = 5 * 365 * 24 * HOUR


class ClockPeriod(NamedTuple):
    """A stretch in which the clock was seen to be so many seconds ahead of UTC."""

    offset: int
    first_seen: int
    last_seen: int


def _face(shown: datetime) -> int:
    return int(shown.replace(tzinfo=UTC).timestamp())


def _zone_offset(at: int) -> int:
    return _face(datetime.fromtimestamp(at, dt_util.get_default_time_zone())) - at


class ClockHistory:
    """How far off a device's clock has been over time.

    The device knows no daylight saving, so each change of it begins a period too.
    """

    def __init__(self, stored: Iterable[Sequence[int]]) -> None:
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
        if abs(offset - _zone_offset(now)) <= _TOLERANCE / 2:
            offset = _zone_offset(now)
        self._periods = [*self._periods[-_PERIODS_KEPT:], ClockPeriod(offset, now, now)]

    def place(self, date: datetime, now: int) -> int | None:
        """The latest time at which the clock can have shown this, if there is one."""
        by_zone = int(date.replace(tzinfo=dt_util.get_default_time_zone()).timestamp())
        for times in (self._by_periods(date, by_zone), [by_zone]):
            if possible := [t for t in times if -_TOLERANCE <= now - t <= _OLDEST]:
                return min(max(possible), now)
        return None

    def _by_periods(self, date: datetime, by_zone: int) -> Iterator[int]:
        periods = self._periods
        starts = [-math.inf, *(period.last_seen for period in periods)]
        ends = [*(period.first_seen for period in periods[1:]), math.inf]
        for period, start, end in zip(periods, starts, ends, strict=False):
            at = _face(date) - period.offset
            was_right = period.offset == _zone_offset(period.first_seen)
            if start == -math.inf and at < period.first_seen - HOUR and was_right:
                # Someone kept it right before we came, so probably all year round.
                yield by_zone
            elif start - _TOLERANCE <= at <= end + _TOLERANCE:
                yield at
