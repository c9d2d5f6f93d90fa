"""What a meter's entities show, worked out in the journal's thread."""

from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo
from itertools import groupby, pairwise
from sqlite3 import Connection

from ...const import DAY, FOR_EVER, HOUR
from ..model.configured import ConfiguredMeter
from ..model.counting import Count
from .progress import statistic_id
from .series import BelievedCount, Series
from .usage import current_usage, has_cost

# Stamps of hourly readings wander by this much.
_SLACK = 300


@dataclass(slots=True)
class Summary:
    """A meter's figures. None is unknown."""

    statistic_id: str
    series: str
    """That of the present physical meter."""
    dial: float | None = None
    count: Count | None = None
    """The count at that dial reading, if a later one can be added to it."""
    weight: float = 1.0
    read_at: int = 0
    """When a dial was last read that the use rests on."""
    has_cost: bool = False
    this_month: float | None = None
    last_month: float | None = None
    continuous_flow: bool | None = None
    no_flow: bool | None = None
    last_reading_at: int | None = None


def month_starts(now: float, zone: tzinfo) -> tuple[int, int, int]:
    """When last month, this month and next month begin."""
    this = datetime.fromtimestamp(now, zone).replace(
        day=1, hour=0, minute=0, second=0, microsecond=0
    )
    last, following = ((this + timedelta(days=n)).replace(day=1) for n in (-1, 31))
    return int(last.timestamp()), int(this.timestamp()), int(following.timestamp())


def summarise(db: Connection, configured: ConfiguredMeter, now: int) -> Summary:
    """Work out a meter's figures, with its new readings."""
    usage = current_usage(db, configured)
    summary = Summary(statistic_id(db, configured, usage.hours), usage.series.name)
    if not configured.meter.counter:
        return summary
    counted = usage.counted
    summary.has_cost, summary.weight = (
        has_cost(db, configured),
        counted.weight_at(FOR_EVER),
    )
    last, told_at = counted.meters[-1].before(FOR_EVER), counted.last_told
    if not usage.hours:
        summary.dial = counted.dials([told_at], after=True)[0] if told_at else None
        summary.read_at = 0 if configured.settings.lost_at else told_at
        return summary
    (summary.dial,) = counted.dials([max(usage.known[1], told_at)], after=True)
    present = counted.meters[-1]
    # While the old meter counts on after the time that was told, the sensor is its.
    is_awaited = not last and present.fitted and present.since > present.fitted.since
    summary.read_at = 0 if is_awaited else max(counted.read_at, default=0)
    # What was counted before the dial was read is in that reading already.
    if last and told_at <= last.at:
        summary.count = usage.series.counts_on_from(last)
    if configured.is_utility:
        starts = month_starts(now, configured.zone)
        summary.last_month, summary.this_month = (
            round(after - before, 6)
            if usage.known[0] < end
            and start < usage.known[1]
            and not counted.lacks_use_since(start)
            else None
            for (start, before), (end, after) in pairwise(
                zip(starts, usage.use(starts), strict=True)
            )
        )
    if last is None:
        return summary
    summary.last_reading_at = last.at
    if configured.has_flow_alarm:
        summary.continuous_flow = _flows_all_day(usage.series, last)
    if days := configured.no_flow_days:
        summary.no_flow = _stands_still(usage.series, last, days)
    return summary


def _flows_all_day(series: Series, last: BelievedCount) -> bool | None:
    """Whether the count rose in every hour of the day up to the last reading."""
    first = series.before(last.at - DAY + _SLACK)
    counts = series.measured(first.at if first else 0, last.at)
    for _, level in groupby(counts, lambda believed: (believed.value, believed.total)):
        times = [believed.at for believed in level]
        if times[-1] - max(times[0], last.at - DAY) >= HOUR - _SLACK:
            return False
    is_measured = (
        len(counts) > 1
        and counts[-1].at - counts[0].at >= DAY - _SLACK
        and all(new.at - old.at <= HOUR + _SLACK for old, new in pairwise(counts))
    )
    return is_measured or None


def _stands_still(series: Series, last: BelievedCount, days: int) -> bool | None:
    """Whether two readings that are so many days apart show the same count."""
    then = series.before(last.at - days * DAY) or series.after(0) or last
    if then.total != last.total:
        return False
    return (then.value == last.value and last.at - then.at >= days * DAY) or None
