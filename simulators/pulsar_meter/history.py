"""The consumption on one channel, from which readings and archives derive."""

from bisect import bisect_right
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
import random
import time
from typing import Self

_HOUR = timedelta(hours=1)
# A flat's relative use of water in each hour of the day.
_DAY = (1, 0, 0, 0, 0, 1, 4, 9, 8, 5, 3, 3, 4, 3, 3, 3, 4, 6, 8, 10, 9, 8, 5, 3)


def seconds(moment: datetime | None) -> float:
    """Give the Unix time of an aware moment, or the present for None."""
    if moment is None:
        return time.time()
    if moment.tzinfo is None:
        raise ValueError("True times need a zone")
    return moment.timestamp()


class History:
    """A running total over true time, in m³ or Gcal. It may reach into the future.

    The total moves evenly between known points, and at a fixed rate after the last.
    Moments are aware, and the present if left out.
    """

    def __init__(
        self, total: float = 0.0, since: datetime | None = None, per_hour: float = 0.0
    ) -> None:
        """Install the meter at `since`, showing `total`."""
        self._times = [seconds(since)]
        self._totals = [total]
        self._per_hour = per_hour

    @property
    def start(self) -> float:
        """The Unix time of installation. No record is older."""
        return self._times[0]

    def total(self, at: datetime | None = None) -> float:
        """Give the true total."""
        return self.total_at(seconds(at))

    def total_at(self, when: float) -> float:
        """Give the total at a Unix time."""
        index = max(bisect_right(self._times, when) - 1, 0)
        hours = (when - self._times[index]) / 3600
        return self._totals[index] + self.rate_at(when) * hours

    def rate_at(self, when: float) -> float:
        """Give the consumption per hour at a Unix time."""
        index = bisect_right(self._times, when)
        if index == 0:
            return 0.0
        if index == len(self._times):
            return self._per_hour
        hours = (self._times[index] - self._times[index - 1]) / 3600
        return (self._totals[index] - self._totals[index - 1]) / hours

    def extend(self, amounts: Iterable[float], step: timedelta = _HOUR) -> Self:
        """Use one amount in each step after the last known point."""
        for amount in amounts:
            self._times.append(self._times[-1] + step.total_seconds())
            self._totals.append(self._totals[-1] + amount)
        return self

    def flow(self, per_hour: float, since: datetime | None = None) -> Self:
        """Use a steady amount from `since`, in place of what was to follow."""
        index = self._insert_point(seconds(since))
        del self._times[index + 1 :], self._totals[index + 1 :]
        self._per_hour = per_hour
        return self

    def add(self, amount: float, at: datetime | None = None) -> Self:
        """Use an amount at once, which raises every later total."""
        when = seconds(at)
        # Two points of one time make the step, and leave earlier totals as they were.
        self._insert_point(when)
        index = self._insert_point(when)
        self._totals[index:] = [total + amount for total in self._totals[index:]]
        return self

    def set(self, total: float, at: datetime | None = None) -> Self:
        """Jump to a total, as when the reading is set or the counter is reset."""
        return self.add(total - self.total(at), at)

    def _insert_point(self, when: float) -> int:
        total, index = self.total_at(when), bisect_right(self._times, when)
        self._times.insert(index, when)
        self._totals.insert(index, total)
        return index


def household(
    days: int, total: float = 0.0, per_day: float = 0.3, seed: int = 0, ahead: int = 7
) -> History:
    """Make a flat's uneven use, from `total` some days ago until `ahead` days on.

    Every whole hour of UTC has a total in whole litres.
    """
    chance = random.Random(seed)
    since = datetime.fromtimestamp(time.time() // 3600 * 3600, UTC) - timedelta(days)
    share = per_day / sum(_DAY)
    return History(total, since).extend(
        round(share * _DAY[(since.hour + hour) % 24] * chance.uniform(0, 2), 3)
        for hour in range((days + ahead) * 24)
    )
