"""When a logger's schedule makes it call."""

import calendar
from collections.abc import Callable
from datetime import UTC, date, datetime

from .parameters import Param, Schedule
from .parameters_1_12 import PERIOD_MINUTES
from .state import State

# The parameters for type, minute, day mask and period.
_MAIN = (45, 46, 47, 209)
_ON_BATTERY = (211, 212, 213, 214)
# The parameters for month, week, weekday and second of the day.
_SUMMER_START = (202, 203, 204, 199)
_SUMMER_END = (205, 206, 207, 200)

# Guess: bit 0 of the day mask is Monday, or the first of the month.
_DAY_BIT: dict[int, Callable[[datetime], int]] = {
    Schedule.WEEKLY: lambda day: day.weekday(),
    Schedule.MONTHLY: lambda day: day.day - 1,
}


def call_times(logger: State, start: int, end: int) -> list[int]:
    """Return the calls due from `start` until before `end`, in the logger's time.

    The schedule is the one in force now. Guess: it runs in local time.
    """
    on_battery = not logger.number(Param.EXTERNAL_POWER)
    second = on_battery and logger.number(Param.BATTERY_SCHEDULE)
    *params, period_param = _ON_BATTERY if second else _MAIN
    kind, minute, days = map(logger.number, params)
    if kind != Schedule.HOURLY:
        period = 1440
    elif period_param in logger.params:
        period = PERIOD_MINUTES[logger.number(period_param)]
    else:
        period = 60  # Guess: the longest that "hourly" can mean.

    def is_due(at: int) -> bool:
        local = at + utc_offset(logger, at)
        if (local // 60 - minute) % period:
            return False
        bit = _DAY_BIT.get(kind)
        return not bit or bool(days >> bit(datetime.fromtimestamp(local, UTC)) & 1)

    return list(filter(is_due, range(start + -start % 60, end, 60)))


def utc_offset(logger: State, at: int) -> int:
    """Return the seconds by which the logger's local time is ahead at `at`."""
    offset = 3600 * logger.number(Param.TIME_ZONE)
    offset += 60 * logger.number(Param.ZONE_MINUTES)
    shift = 60 * logger.number(Param.SUMMER_SHIFT)
    if not (shift and logger.number(Param.SUMMER_TIME)):
        return offset
    local = at + offset
    year = datetime.fromtimestamp(local, UTC).year
    begins = _changeover(year, *map(logger.number, _SUMMER_START))
    ends = _changeover(year, *map(logger.number, _SUMMER_END)) - shift
    # South of the equator, summer spans the new year.
    summer = begins <= local < ends if begins < ends else not ends <= local < begins
    return offset + shift * summer


def _changeover(year: int, month: int, week: int, weekday: int, second: int) -> int:
    days = [
        day
        for day in range(1, calendar.monthrange(year, month)[1] + 1)
        if date(year, month, day).isoweekday() % 7 == weekday
    ]
    return calendar.timegm((year, month, days[:week][-1], 0, 0, 0)) + second
