"""Between universal values and what Home Assistant shows or is given."""

from collections.abc import Callable
from datetime import date, datetime, time
import math
from typing import Any

from homeassistant.const import MAX_LENGTH_STATE_STATE
from homeassistant.helpers import config_validation as cv
from homeassistant.util import dt as dt_util
import probatio

from ....base.runtime.parsing import parse_hex, parse_number, parse_whole_number
from ....links.errors import InputError
from ....protocols.iridium.units import PERCENT
from ....protocols.iridium.values import (
    FLOATS,
    NUMBERS,
    SEQUENCES,
    Range,
    Time,
    Value,
    ValueType,
    limits_of,
)

LONGEST_VALUE = 4096
FULL = 255
"""Full brightness."""


def plain(value: Value) -> Any:
    """A value as JSON can hold it. One that is no number or no date is None."""
    kind, data = value
    if kind in FLOATS:
        return _without_noise(kind, data) if math.isfinite(data) else None
    if kind is ValueType.TIME:
        return (moment := _moment(data)) and moment.isoformat()
    if kind is ValueType.BYTES:
        return data.hex(" ")
    return data.decode(errors="replace") if kind in SEQUENCES else data


def _without_noise(kind: ValueType, number: float) -> float:
    """The number to seven digits, if it is of the short kind that has no more."""
    return float(f"{number:.7g}") if kind is ValueType.F32 else number


def shown_plainly(value: Value) -> Any:
    """A value as a state, which is at most 255 characters."""
    shown = plain(value)
    return shown[:MAX_LENGTH_STATE_STATE] if isinstance(shown, str) else shown


def as_datetime(value: Value) -> datetime | None:
    """A time value with a date, in Home Assistant's zone."""
    if value.type is not ValueType.TIME or not value.data.date:
        return None
    moment = _moment(Time(value.data.date, value.data.clock or (0,) * 5))
    zone = dt_util.get_default_time_zone()
    return moment.replace(tzinfo=zone) if isinstance(moment, datetime) else None


def _moment(value: Time) -> datetime | date | time | None:
    try:
        day = date(*value.date) if value.date else None
        hour, minute, second, milliseconds, _ = value.clock or (0,) * 5
        clock = time(hour, minute, second, 1000 * milliseconds) if value.clock else None
    except ValueError:
        return None
    return datetime.combine(day, clock) if day and clock else day or clock


def bounds(limits: Range) -> tuple[float, float]:
    """The declared limits, or the type's own where none are declared."""
    kind = limits.type
    if limits.highest > limits.lowest:
        return _without_noise(kind, limits.lowest), _without_noise(kind, limits.highest)
    return (0, LONGEST_VALUE) if kind in SEQUENCES else limits_of(kind)


def as_number(value: Value | None) -> float | None:
    """A value that is a finite number or a boolean."""
    number = None if value is None else plain(value)
    return number if isinstance(number, int | float) else None


def _span(limits: Range) -> tuple[float, float]:
    """The values that stand for off and for fully on."""
    if limits.type not in NUMBERS:
        return 0, 1
    lowest, highest = bounds(limits)
    if limits.highest <= limits.lowest:
        is_percent = limits.type in FLOATS or limits.units == PERCENT
        highest = 100 if is_percent else min(FULL, highest)
    return max(0, lowest), highest


def to_level(limits: Range, share: float, full: int = FULL) -> float:
    """A point's value for so many parts of `full`. Only none of them gives off."""
    bottom, top = _span(limits)
    level = min(top, bottom + (top - bottom) * share / full)
    return level if limits.type in FLOATS else max(round(level), bottom + bool(share))


def from_level(limits: Range, value: Value | None, full: int = FULL) -> int | None:
    """How many parts of `full` a point's value is. Only off gives none."""
    if (level := as_number(value)) is None:
        return None
    bottom, top = _span(limits)
    share = (level - bottom) / (top - bottom or 1)
    return min(full, max(1, round(full * share))) if share > 0 else 0


def is_on(limits: Range, value: Value | None) -> bool | None:
    """Whether a point's value is above its lowest."""
    return None if (level := from_level(limits, value)) is None else level > 0


def to_value(limits: Range, typed: Any) -> Value:
    """Exactly the declared type, within its range."""
    kind = limits.type
    if kind is ValueType.NONE:
        return Value(kind)
    if typed is None:
        raise InputError("nothing_to_set")
    if kind in NUMBERS:
        number = parse_number(typed) if kind in FLOATS else parse_whole_number(typed)
        lowest, highest = bounds(limits)
        if not lowest <= number <= highest:
            raise InputError(
                "number_out_of_range", value=typed, lowest=lowest, highest=highest
            )
        return Value(kind, number)
    data = _PARSERS[kind](typed)
    if kind in SEQUENCES:
        lowest, highest = bounds(limits)
        highest = min(highest, LONGEST_VALUE)
        if not lowest <= len(data) <= highest:
            raise InputError("iridium_wrong_length", lowest=lowest, highest=highest)
    return Value(kind, data)


def _parse_bool(typed: Any) -> bool:
    try:
        return cv.boolean(typed)
    except probatio.Invalid:
        raise InputError("not_an_option", value=typed, options="on, off") from None


def _parse_bytes(typed: Any) -> bytes:
    if not isinstance(typed, str):
        raise InputError("invalid_hex")
    return parse_hex(typed, "invalid_hex")


def _parse_time(typed: Any) -> Time:
    text = str(typed).strip()
    if day := dt_util.parse_date(text):
        return Time((day.year, day.month, day.day))
    if clock := dt_util.parse_time(text):
        return Time(None, (clock.hour, clock.minute, clock.second, 0, 0))
    if (moment := dt_util.parse_datetime(text)) is None:
        raise InputError("invalid_date")
    moment = dt_util.as_local(moment)
    fields, weekday = moment.timetuple(), moment.isoweekday() % 7
    return Time(fields[:3], (*fields[3:6], moment.microsecond // 1000, weekday))


_PARSERS: dict[ValueType, Callable[[Any], Any]] = {
    ValueType.BOOL: _parse_bool,
    ValueType.STRING: lambda typed: (
        str(typed).replace("\0", "").encode(errors="replace")
    ),
    ValueType.BYTES: _parse_bytes,
    ValueType.TIME: _parse_time,
}
