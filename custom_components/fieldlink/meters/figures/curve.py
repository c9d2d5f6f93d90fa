"""A metering point's running use, from the counts of its physical meters."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from ...const import FOR_EVER
from ..model.anchors import Anchor
from ..model.configured import ConfiguredMeter
from ..model.counting import Count
from ..model.entries import Dial
from ..model.usual import PACE_PERIOD, Usual
from .series import LONGEST_STEP, BelievedCount, Series
from .spans import Span, overlaid
from .succession import PhysicalMeter


class _Stretch(NamedTuple):
    """A part of the plain curve that has one series and one weight."""

    since: int
    series: Series
    weight: float
    total_before: float
    use_before: float


class UseCurve:
    """The plain curve of the counts, and the spans that stand in for parts of it.

    Every method that takes `times` wants them rising.
    """

    def __init__(
        self, configured: ConfiguredMeter, meters: list[PhysicalMeter]
    ) -> None:
        self.configured = configured
        self.meters = meters
        self.spans: list[Span] = []
        """The stretches whose use follows from dials, in order."""
        self.read_at: list[int] = []
        """When a dial was read that the use rests on."""
        self.unbelieved: list[Span] = []
        """What the readings at an exchange would book, but is too much to believe."""
        self._shows_dial = configured.meter.shows_dial

    def meter_at(self, time: int, *, after: bool = True) -> PhysicalMeter:
        """At an exchange, that is the old meter, or `after` it the new."""
        find = bisect_right if after else bisect_left
        return self.meters[max(find(self.meters, time, key=lambda m: m.since) - 1, 0)]

    def weight_at(self, time: int) -> float:
        if self._shows_dial:
            return self.meter_at(time).weight
        return self.configured.weight_at(time)

    def usual(self, until: int = FOR_EVER) -> Usual:
        """What the meter has counted in the months up to a time."""
        last, pace = self.meter_at(until, after=False).before(until), 0.0
        if last and (origin := self.meters[0].series.origin):
            since = max(origin.at, last.at - PACE_PERIOD, self.configured.era.since)
            before, after = self._plain([min(since, last.at), last.at])
            pace = (after - before) / max(last.at - since, 1)
        return Usual(self.configured.quantity.unit, pace)

    def use(self, times: Sequence[int]) -> list[float]:
        """The running total of what was counted."""
        return overlaid(self._plain, self.spans, times)

    def typed_dials(self, meter: PhysicalMeter) -> list[Dial]:
        """The dials that were typed to align one physical meter."""
        dials = self.configured.era.all_of(Dial)
        return [each for each in dials if meter.since <= each.read_at < meter.until]

    def usual_offset(self, meter: PhysicalMeter) -> float:
        """Without a reading of the dial, the counter is taken to match it."""
        return 0.0 if meter.since else meter.series.count_at_zero() * meter.weight

    def offset(self, anchor: Anchor) -> float:
        """The dial less the use, by one reading."""
        at, series = anchor.read_at, self.meters[0].series
        is_told = any(span.start <= at <= span.stop for span in self.spans)
        if anchor.live and not is_told:
            before, after = series.before(at), series.after(at)
            if before and after:
                return anchor.reading - self._use_when_typed(anchor, before, after)
        return anchor.reading - self.use([at])[0]

    def _use_when_typed(
        self, anchor: Anchor, before: BelievedCount, after: BelievedCount
    ) -> float:
        """What was counted when a dial was typed between two records.

        An even share of an hour's pulses would leave the dial off by a part of them.
        """
        counter, start = self.configured.meter.counter, before.at
        assert counter is not None
        assert anchor.live is not None
        low, high = self.use([before.at, after.at])
        live = Count(*anchor.live)
        step = counter.step(Count(before.at, before.value), live)
        if before.at < live.at <= anchor.read_at and step is not None:
            start, low = live.at, min(low + step * self.weight_at(live.at), high)
        share = (anchor.read_at - start) / (after.at - start)
        is_hourly = after.at - before.at <= LONGEST_STEP
        return low + (high - low) * (round(share) if is_hourly else share)

    @cached_property
    def _stretches(self) -> list[_Stretch]:
        parts = [(m.since, m.series, m.weight) for m in self.meters]
        if not self._shows_dial:
            parts = [(at, parts[0][1], n) for at, n in self.configured.weights]
        stretches: list[_Stretch] = []
        for since, series, weight in parts:
            use = 0.0
            if stretches:
                old = stretches[-1]
                (total,) = old.series.totals_at([since])
                use = old.use_before + (total - old.total_before) * old.weight
            (total,) = series.totals_at([since]) if since else (0.0,)
            stretches.append(_Stretch(since, series, weight, total, use))
        return stretches

    def _plain(self, times: Sequence[int]) -> list[float]:
        era, stretches = self.configured.era, self._stretches
        starts = [each.since for each in stretches]
        clipped = (min(max(time, era.since), era.until) for time in times)
        amounts: list[float] = []
        for index, group in groupby(clipped, lambda time: bisect_right(starts, time)):
            _, series, weight, total_before, use_before = stretches[index - 1]
            totals = series.totals_at(list(group))
            amounts += (use_before + (n - total_before) * weight for n in totals)
        return amounts
