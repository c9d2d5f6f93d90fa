"""A meter's clock, which can be wrong, drift and be set."""

from datetime import UTC, datetime, timezone, tzinfo
import math
import time
from typing import NamedTuple


class _Run(NamedTuple):
    """A stretch of true time in which the clock was not set."""

    start: float
    reference: float  # A true time at which it was `offset` seconds ahead.
    offset: float


class MeterClock:
    """A clock without a zone, which remembers when it showed each time.

    It is `offset` seconds ahead of the time in `zone` when made, and gains `drift`
    seconds a day, as it did in the past. It keeps the UTC offset of that moment
    unless `summer_time` is on.
    """

    def __init__(
        self,
        offset: float = 0.0,
        drift: float = 0.0,
        *,
        zone: tzinfo = UTC,
        summer_time: bool = False,
        valid: bool = True,
    ) -> None:
        """Start the clock. One that is not `valid` was never set, and reads as FF."""
        now = time.time()
        self.summer_time = summer_time
        self.valid = valid
        self._zone = zone
        utc_offset = datetime.fromtimestamp(now, zone).utcoffset()
        self._fixed_zone = timezone(utc_offset) if utc_offset else UTC
        self._gain = drift / 86400
        self._runs = [_Run(-math.inf, now, offset)]

    @property
    def offset(self) -> float:
        """The seconds that it is ahead now, a missed summer time apart."""
        run = self._runs[-1]
        return run.offset + (time.time() - run.reference) * self._gain

    @property
    def now(self) -> datetime:
        """The naive time that it shows."""
        return self._shown(time.time() + self.offset)

    def set(self, shown: datetime) -> None:
        """Show a naive time from now on. Records keep the stamps that they got."""
        wanted = shown.replace(tzinfo=self._shown_zone).timestamp()
        self.jump(wanted - time.time() - self.offset)
        self.valid = True

    def jump(self, seconds: float) -> None:
        """Move the clock forward, or back if negative."""
        now = time.time()
        self._runs.append(_Run(now, now, self.offset + seconds))

    def when_shown(self, stamp: datetime) -> float | None:
        """Give the Unix time at which it last showed `stamp`, if it ever did."""
        zone = self._shown_zone
        # The end of summer time shows an hour twice, and its start skips one.
        readings = [stamp.replace(tzinfo=zone, fold=f).timestamp() for f in (1, 0)]
        readings = [reading for reading in readings if self._shown(reading) == stamp]
        end = time.time()
        for run in reversed(self._runs):
            for reading in readings:
                elapsed = (reading - run.offset - run.reference) / (1 + self._gain)
                when = run.reference + elapsed
                # The margin is for the rounding of Unix times as floats.
                if run.start - 1e-5 <= when <= end + 1e-5:
                    return when
            end = run.start
        return None

    @property
    def _shown_zone(self) -> tzinfo:
        return self._zone if self.summer_time else self._fixed_zone

    def _shown(self, reading: float) -> datetime:
        return datetime.fromtimestamp(reading, self._shown_zone).replace(tzinfo=None)
