"""Amounts that stand in for what a curve has between two times. No I/O."""

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

type Curve = Callable[[Sequence[int]], list[float]]
"""Gives a running total at each of some rising times."""


class Span(NamedTuple):
    """An amount that is spread evenly over a period."""

    start: int
    stop: int
    amount: float

    def part(self, start: int, stop: int) -> Span:
        """The share of it that lies between two times."""
        start, stop = max(start, self.start), min(stop, self.stop)
        share = max(stop - start, 0) / (self.stop - self.start)
        return Span(start, stop, self.amount * share)


def without_overlaps(spans: Iterable[Span]) -> list[Span]:
    """The spans in order of time. Where two overlap, the one given later counts."""
    kept: list[Span] = []
    for new in spans:
        first = bisect_right(kept, new.start, key=lambda span: span.stop)
        end = bisect_left(kept, new.stop, key=lambda span: span.start)
        parts = [new]
        if first < end:
            left, right = kept[first], kept[end - 1]
            parts = [left.part(0, new.start), new, right.part(new.stop, right.stop)]
        kept[first:end] = [part for part in parts if part.start < part.stop]
    return kept


def overlaid(curve: Curve, spans: list[Span], times: Sequence[int]) -> list[float]:
    """A curve at some times, with each span's amount in place of the curve's own."""
    if not spans:
        return curve(times)
    edges = sorted({*times, *(edge for span in spans for edge in span[:2])})
    plain = dict(zip(edges, curve(edges), strict=True))
    totals, shift, waiting = [], 0.0, deque(spans)
    for time in times:
        while waiting and waiting[0].stop <= time:
            span = waiting.popleft()
            shift += span.amount - (plain[span.stop] - plain[span.start])
        if waiting and (span := waiting[0]).start < time:
            part = span.part(span.start, time).amount
            totals.append(plain[span.start] + shift + part)
        else:
            totals.append(plain[time] + shift)
    return totals
