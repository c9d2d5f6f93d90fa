"""How long a logger's schedule lets it stay silent."""

from itertools import pairwise

from .state import LoggerState

_DAY = 86400
_WEEKLY, _MONTHLY = 1, 2
_ALWAYS_IN_A_MONTH = 28


def longest_silence(state: LoggerState) -> float:
    """Seconds, with room for the logger's own retries.

    The layout of the day mask is unpublished, so only the gaps between its bits count.
    An unknown type of schedule is taken as daily.
    """
    mask = int.from_bytes(state.raw("schedule_days") or b"", "little")
    kind, days = state.number("schedule_type"), 1
    if kind == _WEEKLY:
        days = _longest_gap(mask, 7, 7) or 7
    elif kind == _MONTHLY and ~mask & 0x7FFFFFFF:
        days = _longest_gap(mask, _ALWAYS_IN_A_MONTH, 31) or 62
    return days * _DAY + min(days * _DAY / 4, 2 * _DAY)


def _longest_gap(mask: int, bits: int, cycle: int) -> int:
    days = [day for day in range(bits) if mask >> day & 1]
    if not days:
        return 0
    return max(b - a for a, b in pairwise([*days, days[0] + cycle]))
