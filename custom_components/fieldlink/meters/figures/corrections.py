"""The user's corrections: amounts that stand in for what was counted in a period."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from sqlite3 import Connection
from typing import NamedTuple

type Curve = Callable[[Sequence[int]], list[float]]
"""Gives a running total at each of some rising times."""


class Correction(NamedTuple):
    """The amount of a period, with the unit and weight that held when it was set."""

    start: int
    stop: int
    amount: float
    unit: str | None
    weight: float
    adopted: bool
    """It was made in the recorder, with "Adjust sum" or an import."""


class Span(NamedTuple):
    """An amount that is spread evenly over a period."""

    start: int
    stop: int
    amount: float

    def part(self, start: int, stop: int) -> Span:
        share = (stop - start) / (self.stop - self.start)
        return Span(start, stop, self.amount * share)


def stored_corrections(db: Connection, journal_id: str) -> list[Correction]:
    """A meter's corrections, oldest first."""
    query = (
        "SELECT start, stop, amount, unit, weight, adopted FROM corrections"
        " WHERE slot = ? ORDER BY rowid"
    )
    return [Correction(*row) for row in db.execute(query, (journal_id,))]


def add_correction(db: Connection, journal_id: str, correction: Correction) -> None:
    """Add one. It takes the place of any for the very same period."""
    db.execute(
        "DELETE FROM corrections WHERE slot = ? AND start = ? AND stop = ?",
        (journal_id, *correction[:2]),
    )
    db.execute(
        "INSERT INTO corrections VALUES (?,?,?,?,?,?,?)", (journal_id, *correction)
    )


def remove_corrections(db: Connection, journal_id: str, start: int, stop: int) -> int:
    """Remove those that lie within a period. Returns how many there were."""
    query = "DELETE FROM corrections WHERE slot = ? AND start >= ? AND stop <= ?"
    return db.execute(query, (journal_id, start, stop)).rowcount


def without_overlaps(spans: Iterable[Span]) -> list[Span]:
    """The spans in order of time. Where two overlap, the one given later counts."""
    kept: list[Span] = []
    for new in spans:
        if not kept or kept[-1].stop <= new.start:
            kept.append(new)
            continue
        parts = [new]
        for old in kept:
            if old.start < new.start:
                parts.append(old.part(old.start, min(old.stop, new.start)))
            if old.stop > new.stop:
                parts.append(old.part(max(old.start, new.stop), old.stop))
        kept = sorted(parts)
    return kept


def corrected(curve: Curve, spans: list[Span], times: Sequence[int]) -> list[float]:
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
