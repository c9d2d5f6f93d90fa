"""The periods of a chart's bars, on the local calendar. No I/O."""

from datetime import date, datetime, time, timedelta, tzinfo
from enum import StrEnum, auto
from typing import NamedTuple

from ...const import HOUR


class Step(StrEnum):
    """A bar's length. A chart has the hours of a day, a month's days or a year's."""

    HOUR = auto()
    DAY = auto()
    MONTH = auto()


class Periods(NamedTuple):
    """Where the bars begin and the last one ends, and a day of each next chart."""

    edges: list[int]
    earlier: date
    later: date


def periods_of(step: Step, day: date, zone: tzinfo) -> Periods:
    """The bars of the chart that has this day."""
    if step is Step.MONTH:
        days = [date(day.year + n // 12, n % 12 + 1, 1) for n in range(13)]
    elif step is Step.DAY:
        first = day.replace(day=1)
        length = ((first + timedelta(31)).replace(day=1) - first).days
        days = [first + timedelta(n) for n in range(length + 1)]
    else:
        days = [day, day + timedelta(1)]
    edges = [int(datetime.combine(each, time(), zone).timestamp()) for each in days]
    if step is Step.HOUR:
        edges = [*range(edges[0], edges[1], HOUR), edges[1]]
    return Periods(edges, days[0] - timedelta(1), days[-1])
