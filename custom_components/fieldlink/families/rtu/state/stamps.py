"""When something happened, given a logger's time stamp and what its clock is worth."""

from typing import NamedTuple

# An unset clock counts from 2000, and no logger is older than this.
_EARLIEST = 1262304000
_SLACK = 600
_DAY = 86400
_LONGEST_BACKLOG = 62 * _DAY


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
    fell_back = last_contact is not None and shown < last_contact - _DAY
    if is_plausible(shown, now) and not fell_back:
        if not is_slow(shown, now):
            return earlier and earlier._replace(is_current=False)
        if not is_live:
            return earlier
    if earlier and earlier.is_current:
        return WrongClock(shown, now, earlier.right_at, True)
    unknown = 0 if abs(shown - now) < _DAY else now - _LONGEST_BACKLOG
    return WrongClock(shown, now, last_contact or unknown, True)


def true_time(stamp: int, now: int, wrong: WrongClock | None) -> int | None:
    """None if it cannot be told."""
    plausible = is_plausible(stamp, now)
    if wrong is not None and (stamp < _EARLIEST) == (wrong.shown < _EARLIEST):
        at = stamp + wrong.found_at - wrong.shown
        fits = _EARLIEST <= at <= wrong.found_at + _SLACK
        # A stamp from this very call was made after the clock had been set.
        of_that_run = (
            wrong.is_current
            and at > wrong.right_at
            and not wrong.found_at <= stamp <= now + 2
        )
        # A slow clock's backlog can outlast the call in which the clock was set.
        left_over = wrong.right_at < stamp <= wrong.shown < wrong.found_at
        if fits and (of_that_run or left_over or not plausible):
            return at
    return stamp if plausible else None


def is_slow(shown: int, now: int) -> bool:
    """Whether a clock is set, but too far behind to date readings by."""
    return _EARLIEST <= shown < now - _SLACK


def is_plausible(stamp: int, now: int) -> bool:
    """Whether a stamp can be the true time."""
    return _EARLIEST <= stamp <= now + _SLACK
