"""The time zone in which a logger's schedule runs."""

from datetime import datetime, timedelta

from ..state.commands import write
from ..state.logger import LoggerState

_MINUTE = timedelta(minutes=1)
_USUAL_SUMMER_SHIFT = 60


def logger_offset(state: LoggerState, now: datetime) -> int | None:
    """Its minutes ahead of UTC. Its summer time is taken to begin when ours does."""
    if (hours := state.intended("time_zone")) is None:
        return None
    offset = 60 * hours + (state.intended("time_zone_minutes") or 0)
    if state.intended("daylight_saving") and now.dst():
        shift = state.intended("summer_shift_minutes")
        offset += _USUAL_SUMMER_SHIFT if shift is None else shift
    return offset


def our_offset(now: datetime) -> int:
    """The minutes by which a local time is ahead of UTC."""
    return (now.utcoffset() or timedelta()) // _MINUTE


def offset_text(minutes: int) -> str:
    """An offset as people write it, such as UTC+05:30."""
    hours, rest = divmod(abs(minutes), 60)
    return f"UTC{'-' if minutes < 0 else '+'}{hours:02}:{rest:02}"


def zone_records(state: LoggerState, now: datetime) -> list[bytes]:
    """The writes that give it our present offset, with no summer time of its own."""
    hours = int((offset := our_offset(now)) / 60)
    values = {"daylight_saving": 0, "time_zone_minutes": offset - 60 * hours}
    # Older firmware lacks the minutes, and a refusal would cancel what follows.
    changed = {n: v for n, v in values.items() if v != (state.intended(n) or 0)}
    return [
        write(name, value) for name, value in {"time_zone": hours, **changed}.items()
    ]
