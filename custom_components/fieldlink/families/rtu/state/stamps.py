"""When something happened, given a logger's time stamp and what its clock is worth."""

from typing import NamedTuple

from ....const import DAY
from ....meters import ClockOffset, true_time

# An unset clock counts from 2000, and no logger is older than this.
_EARLIEST = 1262304000
_SLACK = 600
_LONGEST_BACKLOG = 62 * DAY


class WrongClock(NamedTuple):
    """The last time that a logger's clock was found wrong."""

    shown: int
    found_at: int
    right_at: int
    """It went wrong after this."""
    is_current: bool
    """No later call has shown it right, so its stamps are still arriving."""


def check_clock(
    shown: int,
    now: int,
    last_contact: int | None,
    earlier: WrongClock | None,
    *,
    is_live: bool,
) -> WrongClock | None:
    """What a call tells of the clock.

    A recording looks like a slow clock, so that takes a live answer to show.
    """
    fell_back = last_contact is not None and shown < last_contact - DAY
    if is_plausible(shown, now) and not fell_back:
        if not is_slow(shown, now):
            return earlier and earlier._replace(is_current=False)
        if not is_live:
            return earlier
    if earlier and earlier.is_current:
        return WrongClock(shown, now, earlier.right_at, True)
    unknown = 0 if abs(shown - now) < DAY else now - _LONGEST_BACKLOG
    return WrongClock(shown, now, last_contact or unknown, True)


def event_time(stamp: int, now: int, wrong: WrongClock | None) -> int | None:
    """When an event with this stamp happened. None if that cannot be told."""
    right = ClockOffset(0, _EARLIEST, now + _SLACK)
    if wrong is None or (stamp < _EARLIEST) != (wrong.shown < _EARLIEST):
        return true_time(stamp, [right])
    off = ClockOffset(wrong.shown - wrong.found_at, _EARLIEST, wrong.found_at + _SLACK)
    # A stamp from this very call was made after the clock had been set.
    offsets = [ClockOffset(0, wrong.found_at, now + 2)]
    if wrong.is_current:
        offsets.append(off._replace(start=max(_EARLIEST, wrong.right_at + 1)))
    if off.seconds < 0:
        # A slow clock's backlog can outlast the call in which the clock was set.
        since = max(_EARLIEST, wrong.right_at + 1 - off.seconds)
        offsets.append(off._replace(start=since, end=wrong.found_at))
    return true_time(stamp, [*offsets, right, off])


def is_slow(shown: int, now: int) -> bool:
    """Whether a clock is set, but too far behind to date readings by."""
    return _EARLIEST <= shown < now - _SLACK


def is_plausible(stamp: int, now: int) -> bool:
    """Whether a stamp can be the true time."""
    return _EARLIEST <= stamp <= now + _SLACK


def is_right(shown: int, now: int) -> bool:
    """Whether a clock is near enough to ours to date readings by."""
    return abs(shown - now) <= _SLACK
