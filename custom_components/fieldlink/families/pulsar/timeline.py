"""When things happened, given dates from a clock that drifts, resets and gets set."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
import math
from typing import NamedTuple

from homeassistant.util import dt as dt_util

from ...meters.series import HOUR

_TOLERANCE = 60
_ERAS_KEPT = 100
_OLDEST = 5 * 365 * 24 * HOUR


class Era(NamedTuple):
    """A stretch in which the clock was seen to be so many seconds ahead of UTC."""

    offset: int
    first_seen: int
    last_seen: int


def _face(shown: datetime) -> int:
    return int(shown.replace(tzinfo=UTC).timestamp())


def _zone_offset(at: int) -> int:
    return _face(datetime.fromtimestamp(at, dt_util.get_default_time_zone())) - at


class Timeline:
    """The receiver knows no daylight saving, so each change of it begins an era too."""

    def __init__(self, stored: Iterable[Sequence[int]]) -> None:
        self._eras = [Era(*era) for era in stored]

    def to_store(self) -> list[list[int]]:
        """The same for a whole hour, so that it is not written at every look."""
        stored = [list(era) for era in self._eras]
        if stored:
            _, first_seen, last_seen = stored[-1]
            stored[-1][-1] = max(first_seen, last_seen // HOUR * HOUR)
        return stored

    def has_leapt_ahead(self, shown: datetime, now: int) -> bool:
        return (
            bool(self._eras) and _face(shown) - now - self._eras[-1].offset > _TOLERANCE
        )

    def observe(self, shown: datetime, now: int) -> None:
        offset = _face(shown) - now
        if self._eras and abs(offset - self._eras[-1].offset) <= _TOLERANCE:
            self._eras[-1] = self._eras[-1]._replace(last_seen=now)
            return
        if abs(offset - _zone_offset(now)) <= _TOLERANCE / 2:
            offset = _zone_offset(now)
        self._eras = [*self._eras[-_ERAS_KEPT:], Era(offset, now, now)]

    def place(self, date: datetime, now: int) -> int | None:
        """The latest time at which the clock can have shown this, if there is one."""
        by_zone = int(date.replace(tzinfo=dt_util.get_default_time_zone()).timestamp())
        for times in (self._by_eras(date, by_zone), [by_zone]):
            if possible := [t for t in times if -_TOLERANCE <= now - t <= _OLDEST]:
                return min(max(possible), now)
        return None

    def _by_eras(self, date: datetime, by_zone: int) -> Iterator[int]:
        eras = self._eras
        starts = [-math.inf, *(era.last_seen for era in eras)]
        ends = [*(era.first_seen for era in eras[1:]), math.inf]
        for era, start, end in zip(eras, starts, ends, strict=False):
            at = _face(date) - era.offset
            was_right = era.offset == _zone_offset(era.first_seen)
            if start == -math.inf and at < era.first_seen - HOUR and was_right:
                # Someone kept it right before we came, so probably all year round.
                yield by_zone
            elif start - _TOLERANCE <= at <= end + _TOLERANCE:
                yield at
