"""Finds where the counts show the exchanges that were told. No I/O.

This is for meters whose count is their dial. The time that was told can be hours or
weeks off, so an exchange is matched with a jump that fits its readings.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...const import DAY
from .counting import Count, Counter

NEAR = 3 * DAY
"""A jump this near the time that was told needs no other proof."""
FAR = 92 * DAY
"""A jump further away than this has to fit the old meter's final reading."""
FURTHEST = 400 * DAY
# A record is a float of four bytes.
_ROUNDING = 1e-6


class Told(NamedTuple):
    """An exchange as it was told, with its readings as counts."""

    id: int
    at: int
    first: float | None
    final: float | None


class Jump(NamedTuple):
    """Two counts that follow each other. A new device may lack either."""

    after: int
    """The old meter's counts end at this time."""
    old: Count | None
    new: Count | None
    is_device: bool = False

    def distance(self, at: int) -> int:
        return max(self.after - at, at - self.new.at if self.new else 0, 0)


def just_above(reading: float) -> float:
    """The highest count that only rounding sets apart from a reading."""
    return reading + _ROUNDING * max(abs(reading), 1)


def _exceeds(count: float, reading: float) -> bool:
    return count > just_above(reading)


def find_exchanges(
    told: Sequence[Told], counts: Sequence[Count], counter: Counter
) -> dict[int, int]:
    """By id, the time after which the counts are the new meter's, where that shows.

    A preset among the counts is a change of the device.
    """
    sound = _without_strays(counts, counter)
    steps = list(_steps(sound))
    ranked = []
    for exchange in told:
        then = next((c for c in sound[::-1] if c.at <= exchange.at), None)
        for jump in steps:
            if _is_jump(jump, exchange, counter) and _fits(jump, exchange, then):
                is_off = _misfit(jump, exchange) > counter.large_step
                rank = is_off, jump.distance(exchange.at)
                ranked.append((rank, exchange.id, jump.after))
    found: dict[int, int] = {}
    for _, number, after in sorted(ranked):
        if number not in found and after not in found.values():
            found[number] = after
    for exchange in told:
        hidden = None if exchange.id in found else _hidden_jump(exchange, sound)
        if hidden is not None and hidden not in found.values():
            found[exchange.id] = hidden
    return found


def _without_strays(counts: Sequence[Count], counter: Counter) -> list[Count]:
    """Those that are believed, and the last ones, which may yet be."""
    start = next((n for n, count in enumerate(counts) if not count.preset), None)
    if start is None:
        return list(counts)
    totals = counter.totals(counts[start], 0.0, counts[start + 1 :])
    believed = {counts[start].at, *(t.at for t in totals if t.total is not None)}
    last = max(believed)
    return [c for c in counts if c.preset or c.at in believed or c.at > last]


def _steps(counts: list[Count]) -> Iterator[Jump]:
    padded = [None, *counts, None]
    for old, count, new in zip(padded, counts, padded[2:], strict=False):
        if count.preset:
            before, after = (None if c is None or c.preset else c for c in (old, new))
            yield Jump(count.at - 1, before, after, is_device=True)
        elif new and not new.preset and new.value != count.value:
            yield Jump(count.at, count, new)


def _is_jump(step: Jump, told: Told, counter: Counter) -> bool:
    if step.is_device or step.old is None or step.new is None:
        return True
    old, new, first = step.old.value, step.new.value, told.first
    if new < old:
        return counter.step(step.old, step.new) is None
    if first is None or not _exceeds(first, old):
        return False
    if step.distance(told.at) <= NEAR and not _exceeds(first, new):
        return True
    return first - old > max(counter.large_step, 2 * abs(new - first))


def _fits(jump: Jump, told: Told, then: Count | None) -> bool:
    """`then` is the last count up to the time that was told."""
    final, distance = told.final, jump.distance(told.at)
    if distance <= NEAR:
        return True
    if (
        final is not None
        and jump.old
        and then
        and then.at > jump.after + 1
        and abs(final - jump.old.value) > abs(final - then.value)
    ):
        # The meter that was taken out is the one that counts since that jump.
        return False
    is_below = jump.new and told.first and jump.new.value < told.first / 2
    return not is_below and distance <= (FAR if final is None else FURTHEST)


def _misfit(jump: Jump, told: Told) -> float:
    pairs = ((jump.old, told.final), (jump.new, told.first))
    return sum(abs(c.value - n) for c, n in pairs if c and n is not None)


def _hidden_jump(told: Told, counts: list[Count]) -> int | None:
    """An exchange that no jump shows, as the new meter has caught up with the old."""
    for old, new in pairwise([None, *counts]):
        if new is None or new.at <= told.at:
            continue
        if old is None:
            return told.at - 1
        if old.preset or new.preset or told.first is None:
            return None
        # Otherwise the old meter is still counting, and the jump is yet to come.
        fits = not _exceeds(new.value - told.first, 3 * (new.value - old.value))
        return old.at if fits and not _exceeds(told.first, new.value) else None
    return None
