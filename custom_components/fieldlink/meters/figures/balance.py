"""A common meter's balance: its use less that of the meters behind it."""

from collections.abc import Sequence
from hashlib import sha256
from sqlite3 import Connection

from ...const import HOUR
from ..model.configured import ConfiguredMeter
from .progress import set_fingerprint
from .series import hour_of
from .usage import current_usage


def known_time(db: Connection, configured: ConfiguredMeter) -> tuple[int, int]:
    """The first and the last moment for which a meter has a figure."""
    return current_usage(db, configured).known


def use_between(
    db: Connection, configured: ConfiguredMeter, times: tuple[int, int]
) -> float:
    """A meter's use between two moments."""
    before, after = current_usage(db, configured).use(times)
    return after - before


class Balance:
    """The running balance, for the time in which all the meters have readings."""

    def __init__(
        self,
        db: Connection,
        parent: ConfiguredMeter,
        children: Sequence[ConfiguredMeter],
    ) -> None:
        members = (parent, *children)
        self._usages = [current_usage(db, each) for each in members]
        self._first = max(each.known[0] for each in self._usages)
        self._last = min(each.known[1] for each in self._usages)
        facts = repr([self._first, *(each.fingerprint for each in members)])
        series = (name for each in members for name in each.all_series)
        digest = sha256(facts.encode()).hexdigest()
        set_fingerprint(db, parent.balance_journal_id, digest, series)

    @property
    def hours(self) -> range:
        if self._last <= self._first:
            return range(0)
        start = (self._first - HOUR) // HOUR * HOUR
        return range(start, hour_of(self._last) + HOUR, HOUR)

    def totals(self, times: Sequence[int]) -> list[float]:
        times = [self._first, *(min(max(t, self._first), self._last) for t in times)]
        parent, *children = (each.use(times) for each in self._usages)
        start, *totals = (
            n - sum(rest) for n, *rest in zip(parent, *children, strict=True)
        )
        return [total - start for total in totals]
