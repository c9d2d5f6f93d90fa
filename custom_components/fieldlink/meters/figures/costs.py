"""What a meter's use costs, in all and in each zone of its tariff."""

from collections.abc import Sequence
from itertools import pairwise
from operator import sub
from typing import NamedTuple

from ..model.prices import ZONES, Rate, Tariff
from .checkpoints import Checkpoints, Totals
from .series import LONGEST_STEP
from .spans import Span
from .usage import Usage

# The places of the running totals: each zone's use, each zone's cost, and then these.
_UNPRICED, _GUESSED = 2 * ZONES, 2 * ZONES + 1


class Breakdown(NamedTuple):
    """The use and the cost of each zone in a period."""

    uses: Totals
    costs: Totals
    unpriced: float
    """The use before the first price."""
    is_guessed: bool
    """Some use was shared between zones with no hourly readings to go by."""


class Costs:
    """Reads one meter's costs. Valid as long as its `Usage` is."""

    def __init__(self, usage: Usage) -> None:
        self.tariff = Tariff(usage.configured.prices, usage.configured.zone)
        self.usage = usage
        self._at: dict[int, Totals] = {}

    def priced(self, times: Sequence[int]) -> list[float]:
        """The running cost of the use, with no corrections of the cost itself."""
        return [sum(each[ZONES:_UNPRICED]) for each in self._totals(times)]

    def cost(self, times: Sequence[int]) -> list[float]:
        """The running cost."""
        usage = self.usage
        if not usage.configured.prices:
            return [0.0] * len(times)
        return usage.corrected(usage.configured.cost_journal_id, self.priced, times)

    def breakdown(self, start: int, end: int) -> Breakdown:
        if new := sorted({start, end} - self._at.keys()):
            self._at |= zip(new, self._totals(new), strict=True)
        rise = list(map(sub, self._at[end], self._at[start], strict=True))
        uses, costs = rise[:ZONES], rise[ZONES:_UNPRICED]
        return Breakdown(uses, costs, rise[_UNPRICED], rise[_GUESSED] >= 1)

    def _totals(self, times: Sequence[int]) -> Sequence[Totals]:
        usage, hours = self.usage, self.usage.hours
        times = [min(max(time, hours.start), hours.stop) for time in times]
        if not self.tariff.has_zones:
            return self._between(hours.start, times)
        journal_id = usage.configured.cost_journal_id
        kept = Checkpoints(usage.db, journal_id, "zones", hours.start, self._between)
        return kept.at(times)

    def _between(self, start: int, times: Sequence[int]) -> list[Totals]:
        changes = self.tariff.changes(start, times[-1])
        edges, wanted = sorted({*changes, *times}), set(times)
        totals, rate = [0.0] * (_GUESSED + 1), Rate()
        found = {start: totals.copy()}
        counts = zip(edges, self.usage.use(edges), strict=True)
        for (since, before), (until, after) in pairwise(counts):
            zone, price = rate = changes.get(since, rate)
            if price is None:
                totals[_UNPRICED] += after - before
            else:
                totals[zone] += after - before
                totals[ZONES + zone] += price * (after - before)
            if until in wanted:
                found[until] = totals.copy()
        if gaps := self._gaps(start, times[-1]) if self.tariff.has_zones else []:
            for time, each in found.items():
                each[_GUESSED] = sum(gap.part(start, time).amount for gap in gaps)
        return [found[time] for time in times]

    def _gaps(self, start: int, end: int) -> list[Span]:
        """The stretches with use but no hourly readings, with their seconds."""
        counted = self.usage.counted
        gaps = [span[:2] for span in counted.spans if span.amount]
        gaps += [each[:2] for each in self.usage.typed]
        for series in {
            meter.series.id: meter.series for meter in counted.meters
        }.values():
            gaps += series.gaps(start, end)
        return [Span(a, b, b - a) for a, b in gaps if b - a > LONGEST_STEP]
