"""Finds the number that a dial shows in a transmitter's messages."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
import math
from typing import NamedTuple

from .kinds import Kinds, Sample
from .layout import BYTE_ORDERS, TYPES, FieldType, Layout
from .mbus import evidence_of_total

__all__ = ["BYTE_ORDERS", "TYPES", "FieldType", "Layout", "Match", "find", "propose"]

ORDINARY_USE = {"m³": 2.0, "kWh": 60.0, "Gcal": 0.06}
"""By unit, what may be used between two messages, however new the meter is."""
_SEARCHED_BYTES = 256
_SEARCHED_MESSAGES = 8
_JUDGED = 100
# The latest message is older than the look at the dial.
_CATCH_UP = 0.02
_HOUR = 3600
# How much speaks against each scale and type. A common one has 0.
_SCALES = {1e-3: 0, 0.01: 0.5, 1.0: 1, 0.1: 1, 1e-4: 1, 1e-5: 2, 1e-6: 2, 10.0: 2}
_TYPES = {"u32": 0, "f32": 0, "bcd8": 0, "u24": 0.5, "bcd6": 0.5, "u16": 2, "u8": 4}
_OTHER_TYPE, _BIG_ENDIAN, _M_BUS = 2.5, 1, -10
_ABOVE_THE_DIAL, _NEVER_RISES, _COUNTS_MESSAGES, _FOR_EACH_RUN = 3, 3, 3, 2


class Match(NamedTuple):
    """A layout, and the message in which it reads as the dial does."""

    layout: Layout
    place: int


def find(
    samples: Sequence[Sample], dial: float, last_digit: float, unit: str | None
) -> list[Match]:
    """The numbers that the dial may be showing, best first.

    `last_digit` is the worth of the last digit that was read off.
    """
    slack = max(last_digit, abs(dial) * _CATCH_UP)
    below = max(slack, ORDINARY_USE.get(unit or "", 0))
    best: dict[object, tuple[float, Match]] = {}
    for place in range(len(samples))[::-1][:_SEARCHED_MESSAGES]:
        body = samples[place].body
        for layout, value in _numbers(body, dial - below, dial + slack):
            evidence = evidence_of_total(body, layout, unit)
            if not (value or evidence):
                continue
            # Rounded, as 0.3 - 0.2 is a little less than 0.1.
            digits_off = int(round(abs(dial - value) / last_digit, 6))
            doubt = (
                _SCALES[layout.scale]
                + _TYPES.get(layout.type, _OTHER_TYPE)
                + _BIG_ENDIAN * (layout.byte_order == "big")
                + _M_BUS * evidence
                + _ABOVE_THE_DIAL * (digits_off > 0 and value > dial)
                + (1 + 2 * abs(dial - value) / below if digits_off else 0)
            )
            # With zeros above it, one number reads the same in several widths.
            key = (layout.place, value)
            if key not in best or doubt < best[key][0]:
                best[key] = doubt, Match(layout, place)
    judged: dict[object, tuple[float, Match]] = {}
    kinds: dict[Layout, Kinds] = {}
    for doubt, match in sorted(best.values(), key=lambda pair: pair[0])[:_JUDGED]:
        layout = match.layout
        if layout not in kinds:
            kinds[layout] = Kinds(samples, layout, below / layout.scale)
        run = kinds[layout].run_of(match.place)
        counts = [member.total for member in run.members] if run else []
        more = _doubt_of_history(counts, len(kinds[layout].runs), len(samples))
        latest = Match(layout, run.members[-1].place) if run else match
        if run and abs(counts[-1] * layout.scale - dial) > below:
            continue
        judged.setdefault((layout.place, latest.place), (doubt + more, latest))
    return [match for _, match in sorted(judged.values(), key=lambda pair: pair[0])]


def propose(bodies: Sequence[bytes], dial: float, last_digit: float) -> list[Layout]:
    """The layouts that match the dial in some hourly messages, best first."""
    samples = [Sample(_HOUR * place, body) for place, body in enumerate(bodies)]
    return [match.layout for match in find(samples, dial, last_digit, None)]


def _doubt_of_history(counts: list[float], runs: int, messages: int) -> float:
    """A total never falls, and rises by uneven steps."""
    steps = [later - earlier for earlier, later in pairwise(counts)]
    share = max(len(counts), 1) / messages
    doubt = _FOR_EACH_RUN * math.log2(max(runs, 1)) - math.log2(share)
    if messages > 1:
        doubt += _NEVER_RISES * (steps.count(0) / len(steps) if steps else 1) ** 2
    is_even = len(steps) > 1 and set(steps) == {1}
    return doubt + _COUNTS_MESSAGES * is_even


def _numbers(
    body: bytes, lowest: float, highest: float
) -> Iterator[tuple[Layout, float]]:
    offsets = range(min(len(body), _SEARCHED_BYTES))
    for name, order, offset in product(TYPES, BYTE_ORDERS, offsets):
        if TYPES[name].size == 1 and order != BYTE_ORDERS[0]:
            continue
        count = Layout(offset, name, order, 1).count(body)
        for scale in _SCALES if count is not None else ():
            value = (count or 0) * scale
            if lowest < value < highest:
                yield Layout(offset, name, order, scale), float(f"{value:.14g}")
