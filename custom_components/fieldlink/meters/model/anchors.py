"""The readings that a pulse meter's dial follows. No I/O."""

from collections.abc import Iterable
from typing import NamedTuple

from .entries import Dial, Exchange


class Anchor(NamedTuple):
    """A reading from which the dial follows, from `since` until the next anchor."""

    since: int
    read_at: int
    reading: float
    live: tuple[int, float] | None = None
    """The latest count when the reading was typed, with its time."""


def anchors_of(
    since: int, fitted: Exchange | None, dials: Iterable[Dial]
) -> list[Anchor]:
    """Those of the physical meter that began at `since`, in order."""
    found: dict[int, Anchor] = {}
    if fitted and fitted.first_reading is not None:
        found[since] = Anchor(since, since, fitted.first_reading)
    for each in sorted(dials, key=lambda each: each.id):
        # The exchange was told afterwards, and its reading is the nearer one.
        is_older = fitted and each.id < fitted.id and each.since <= since
        start = each.read_at if is_older else max(each.since, since)
        anchor = Anchor(start, each.read_at, each.reading, each.count)
        found |= {start: anchor, each.read_at: anchor._replace(since=each.read_at)}
    return sorted(found.values(), key=lambda anchor: anchor.since)
