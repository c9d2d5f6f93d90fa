"""Keeps running totals that are long to work out, at the start of each week."""

from array import array
from collections.abc import Callable, Sequence
from itertools import groupby
from operator import add
from sqlite3 import Connection
from typing import NamedTuple

from ...const import DAY

_WEEK = 7 * DAY

type Totals = Sequence[float]


class Checkpoints(NamedTuple):
    """Running totals of one statistic. A change of its facts deletes the later ones."""

    db: Connection
    journal_id: str
    name: str
    start: int
    """The totals are zero up to this time."""
    between: Callable[[int, Sequence[int]], Sequence[Totals]]
    """Gives what is added from one time to each of some later ones."""

    def at(self, times: Sequence[int]) -> list[Totals]:
        """The totals at some rising times."""
        found: list[Totals] = []
        clipped = (max(time, self.start) for time in times)
        for week, group in groupby(clipped, lambda time: time // _WEEK * _WEEK):
            found += _added(self._before(week), self.between(week, list(group)))
        return found

    def _before(self, week: int) -> Totals | None:
        key = self.journal_id, self.name
        since, stored = self.db.execute(
            "SELECT at, totals FROM checkpoints WHERE slot = ? AND name = ? AND at <= ?"
            " ORDER BY at DESC LIMIT 1",
            (*key, week),
        ).fetchone() or (self.start // _WEEK * _WEEK, None)
        totals = None if stored is None else array("d", stored)
        if not (weeks := range(since + _WEEK, week + 1, _WEEK)):
            return totals
        later = _added(totals, self.between(since, weeks))
        rows = zip(weeks, (array("d", each).tobytes() for each in later), strict=True)
        self.db.executemany(
            "INSERT INTO checkpoints VALUES (?,?,?,?)", ((*key, *row) for row in rows)
        )
        return later[-1]


def _added(before: Totals | None, more: Sequence[Totals]) -> Sequence[Totals]:
    return (
        [list(map(add, before, each, strict=True)) for each in more] if before else more
    )
