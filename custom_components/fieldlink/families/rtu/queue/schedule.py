"""A logger's schedules: how they are set, and how long they let it stay silent."""

from collections.abc import Collection
from datetime import time
from itertools import pairwise
from typing import Any

from ....const import DAY
from ....links.errors import InputError
from ....protocols.rtu.models import RTU602, RTU800, Model, require_model
from ..state.commands import write
from ..state.logger import LoggerState

PERIODS = ("daily", "weekly", "monthly", "hourly", "off")
"""By schedule type. The last is ours, and ends the schedule for battery power."""
MINUTES_BETWEEN_CALLS = ("5", "10", "15", "20", "30")
_WEEKLY, _MONTHLY, _HOURLY, _OFF = range(1, 5)
_DAYS_IN = {_WEEKLY: 7, _MONTHLY: 31}
# A single missed call is no news.
_HOURLY_SILENCE = 2.5 * 3600
_ALWAYS_IN_A_MONTH = 28


def schedule_records(
    model: Model | None,
    period: int,
    at: time | None,
    days: Collection[int],
    every: int | None,
    *,
    on_battery: bool,
    confirm: bool,
) -> list[bytes]:
    """The writes that set a schedule. It takes effect with the last of them."""
    prefix = "battery_schedule" if on_battery else "schedule"
    if period == _OFF and not on_battery:
        raise InputError("rtu_schedule_needed")
    if on_battery:
        require_model(model, RTU602)
    if period == _OFF:
        return [write(prefix, 0)]
    writes = []
    if at is not None:
        hour = 0 if period == _HOURLY else at.hour
        writes.append(write(f"{prefix}_minute", 60 * hour + at.minute))
    elif period != _HOURLY:
        raise InputError("rtu_time_needed")
    if every is not None:
        if period != _HOURLY:
            raise InputError("rtu_only_hourly")
        if not on_battery:
            require_model(model, RTU800)
        writes.append(write(f"{prefix}_period", every))
    if period in _DAYS_IN:
        writes.append(_days_record(f"{prefix}_days", days, _DAYS_IN[period], confirm))
    writes.append(write(f"{prefix}_type", period))
    return [*writes, write(prefix, 1)] if on_battery else writes


def schedule_in_force(state: LoggerState) -> dict[str, Any]:
    """The main schedule's `period`, `time` and `days`, as far as they are known."""
    known: dict[str, Any] = {}
    if (period := state.intended("schedule_type")) in range(_OFF):
        known["period"] = PERIODS[period or 0]
        mask = int.from_bytes(state.raw("schedule_days") or b"", "little")
        days = range(_DAYS_IN.get(period or 0, 0))
        known["days"] = [str(day + 1) for day in days if mask >> day & 1]
    if (minute := state.intended("schedule_minute")) is not None:
        known["time"] = time(minute // 60 % 24, minute % 60).isoformat()
    return known


def _days_record(name: str, days: Collection[int], last: int, confirm: bool) -> bytes:
    if not days or max(days) > last:
        raise InputError("rtu_bad_days", last=last)
    # The mask's layout is a guess, and a wrong one could silence the logger.
    if not confirm:
        raise InputError("rtu_needs_confirmation", name=name)
    return write(name, sum(1 << day - 1 for day in set(days)).to_bytes(5, "little"))


def longest_silence(state: LoggerState) -> float:
    """Seconds, by the schedule in force, with room for the logger's own retries."""
    main, power = _silence(state, "schedule"), state.number("external_power")
    if power or not state.number("battery_schedule"):
        return main
    on_battery = _silence(state, "battery_schedule")
    return max(main, on_battery) if power is None else on_battery


def _silence(state: LoggerState, prefix: str) -> float:
    """The longest silence of one schedule. An unknown type is taken as daily.

    The layout of the day mask is unpublished, so only the gaps between its bits count.
    """
    mask = int.from_bytes(state.raw(f"{prefix}_days") or b"", "little")
    kind, days = state.number(f"{prefix}_type"), 1
    if kind == _HOURLY:
        return _HOURLY_SILENCE
    if kind == _WEEKLY:
        days = _longest_gap(mask, 7, 7) or 7
    elif kind == _MONTHLY and ~mask & 0x7FFFFFFF:
        days = _longest_gap(mask, _ALWAYS_IN_A_MONTH, 31) or 62
    return days * DAY + min(days * DAY / 4, 2 * DAY)


def _longest_gap(mask: int, bits: int, cycle: int) -> int:
    days = [day for day in range(bits) if mask >> day & 1]
    if not days:
        return 0
    return max(b - a for a, b in pairwise([*days, days[0] + cycle]))
