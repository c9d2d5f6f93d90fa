"""Finds the hours that the user has changed in the recorder.

"Adjust sum" moves a row's `sum` and leaves its `state`. So in an hour that the user
has changed, the two rise by different amounts. The journal remembers each hour in
which we wrote such a difference ourselves, and every earlier version of it.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping
import math
from sqlite3 import Connection

from ...const import FOR_EVER, HOUR
from ..figures.progress import Progress
from ..figures.spans import Span
from ..figures.usage import Usage
from .recorded import Recorded, Row

_NOISE = 2e-6


def is_same(one: float, other: float) -> bool:
    """Whether two amounts differ by no more than rounding."""
    return math.isclose(one, other, rel_tol=1e-12, abs_tol=_NOISE)


def difference(before: Row | None, row: Row | None) -> float | None:
    """How much more the sum rises than the state, if both rows have both."""
    if before is None or row is None or None in (*before[:2], *row[:2]):
        return None
    return row.value - before.value - ((row.state or 0) - (before.state or 0))


class WrittenDifferences:
    """The differences that we have written in some hours of a statistic."""

    def __init__(self, db: Connection, journal_id: str, hours: range) -> None:
        self._db = db
        self._journal_id = journal_id
        self._current: dict[int, float] = {}
        self._earlier: dict[int, list[tuple[float, int]]] = defaultdict(list)
        for hour, amount, replaced_after in db.execute(
            "SELECT hour, difference, replaced_after FROM written"
            " WHERE slot = ? AND hour BETWEEN ? AND ?",
            (journal_id, hours.start, hours.stop),
        ):
            if replaced_after is None:
                self._current[hour] = amount
            else:
                self._earlier[hour].append((amount, replaced_after))

    def current(self, hour: int) -> float:
        return self._current.get(hour, 0.0)

    def is_ours(self, hour: int, amount: float, recorded_until: int) -> bool:
        """Whether we wrote this.

        A recorder with later hours than an earlier version had has also had the newer
        version. If it shows the earlier one again, the user has put it back.
        """
        return is_same(amount, self.current(hour)) or any(
            is_same(amount, earlier) and recorded_until <= replaced_after
            for earlier, replaced_after in self._earlier.get(hour, ())
        )

    def set_current(self, hour: int, amount: float, last_hour: int) -> None:
        if not is_same(amount, self.current(hour)):
            self._db.execute(
                "DELETE FROM written"
                " WHERE slot = ? AND hour = ? AND replaced_after IS NULL",
                (self._journal_id, hour),
            )
            self.add(hour, self.current(hour), last_hour)
            self.add(hour, amount, None)

    def add(self, hour: int, amount: float, replaced_after: int | None) -> None:
        self._db.execute(
            "INSERT INTO written VALUES (?,?,?,?)",
            (self._journal_id, hour, amount, replaced_after),
        )

    def add_boundary_step(self, hour: int, amount: float | None) -> None:
        """Note the step from rows that were rewritten to one that is not yet."""
        if amount is not None and not self.is_ours(hour, amount, FOR_EVER):
            self.add(hour, amount, FOR_EVER)


def changed_hours(
    usage: Usage,
    progress: Progress,
    recorded: Recorded,
    written: WrittenDifferences,
    wanted: Mapping[int, Row],
) -> Iterator[Span]:
    """The hours that the user has changed in the recorder, with their amounts."""
    moved = progress.offset - progress.old_offset
    for hour, row in wanted.items():
        before, found = recorded.rows.get(hour - HOUR), recorded.rows.get(hour)
        if hour - HOUR not in wanted or before is None or found is None:
            continue
        ours, amount = row.value - wanted[hour - HOUR].value, found.value - before.value
        if is_same(ours, amount):
            continue
        if (step := difference(before, found)) is None:
            # Our rows all have a state, so two without one were imported.
            if before.state is not None or found.state is not None:
                continue
        elif written.is_ours(hour, step, recorded.last_hour):
            continue
        elif not is_same(moved, 0) and is_same(found.value + moved, row.value):
            # The row is as we wrote it. Older history was put in front of it.
            continue
        elif not is_same(was := amount - step + written.current(hour), ours):
            if was < -_NOISE or not progress.has_changed(hour):
                continue
            # Our own figure has changed too, by a new weight or by later counts.
            factor = _weight_change(usage, progress, hour)
            amount = amount * factor + max(0.0, ours - was * factor)
        last = usage.known[1]
        yield Span(hour, last if hour < last < hour + HOUR else hour + HOUR, amount)


def _weight_change(usage: Usage, progress: Progress, hour: int) -> float:
    if not progress.weights:
        return 1.0
    index = bisect_right([since for since, _ in progress.weights], hour) - 1
    return usage.counted.weight_at(hour) / progress.weights[max(index, 0)][1]
