"""What a metering point has counted, and what its dials showed, before corrections.

The counts give a plain curve. Where a dial was read between two counts, at an exchange
or by eye, the difference of the dials stands in for that stretch of it.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby
from sqlite3 import Connection
from typing import NamedTuple

from ...const import FOR_EVER
from ..model.configured import ConfiguredMeter
from ..model.counting import Count
from ..model.entries import Dial, Exchange, EyeReading, MeterEntry
from ..model.usual import PACE_PERIOD, Usual
from .progress import Progress
from .series import LONGEST_STEP, BelievedCount, Series
from .spans import Span, overlaid
from .succession import PhysicalMeter, succession


class _Stretch(NamedTuple):
    """A part of the plain curve that has one series and one weight."""

    since: int
    series: Series
    weight: float
    total_before: float
    use_before: float


class _Point(NamedTuple):
    """What a dial showed, and the entry that says so. None is as it showed before."""

    at: int
    reading: float | None
    entry: MeterEntry | None = None


class _Anchor(NamedTuple):
    """A reading from which the dial follows, from `since` until the next anchor."""

    since: int
    read_at: int
    reading: float
    live: tuple[int, float] | None = None


class Counted:
    """Reads one metering point's counts. Valid in one transaction.

    Every method that takes `times` wants them rising.
    """

    def __init__(self, db: Connection, configured: ConfiguredMeter) -> None:
        self.configured = configured
        self.meters = succession(db, configured)
        self.spans: list[Span] = []
        """The stretches whose use is the difference of two dials, in order."""
        self.read_at: list[int] = []
        """When a dial was read that the use rests on."""
        self.unbelieved: list[Span] = []
        """What the readings at an exchange would book, but is too much to believe."""
        self._db = db
        self._shows_dial = configured.meter.shows_dial
        self._first_eye: dict[int, _Anchor] = {}
        if len(self.meters) > 1 or configured.era.all_of(EyeReading):
            for meter in self.meters:
                self._add_spans(meter)

    @cached_property
    def known(self) -> tuple[int, int] | None:
        """The first and the last moment with a reading that is believed."""
        times = [*self.read_at, *(span.start for span in self.spans)]
        for meter in self.meters if self._shows_dial else self.meters[:1]:
            origin = meter.series.origin
            if origin and origin.at > meter.counts_after:
                times += [origin.at] if origin.at <= meter.counts_until else []
            elif first := meter.after(0):
                times.append(first.at)
            if last := meter.before(FOR_EVER):
                times.append(last.at)
        if not times:
            return None
        era = self.configured.era
        return max(min(times), era.since), min(max(times), era.until)

    @cached_property
    def earlier_dial(self) -> list[float] | None:
        """The end and the last of the recorder's dials from before the journal's."""
        return Progress.load(self._db, self.configured.journal_id).earlier_dial

    def lacks_use_since(self, time: int) -> bool:
        """Whether there was later use whose readings the journal has lost."""
        if self.known is None or time >= self.known[0]:
            return False
        lost_at = self.configured.settings.lost_at
        if lost_at and any(time < m.since <= self.known[0] for m in self.meters[1:]):
            return True
        return self.earlier_dial is not None and time < self.earlier_dial[0]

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

    def dials(self, times: Sequence[int], *, after: bool = False) -> list[float]:
        """The dial. At an exchange, that is the old meter's, or `after` it the new."""
        starts, offsets = self._offsets
        fitted = {meter.since for meter in self.meters}
        dials = []
        for time, amount in zip(times, self.use(times), strict=True):
            find = bisect_left if time in fitted and not after else bisect_right
            dials.append(offsets[max(find(starts, time) - 1, 0)] + amount)
        return dials

    def reading(self, at: int, *, after: bool = False) -> float:
        """The dial as the meter's face showed it, whatever was not told."""
        meter = self.meter_at(at, after=after)
        if not self._shows_dial:
            final = meter.removed.final_reading if meter.removed else None
            if at == meter.until and final is not None:
                return final
        elif count := meter.before(at):
            then, now = self.use([count.at, at])
            return count.value * meter.weight + now - then
        return self.dials([at], after=after)[0]

    @property
    def dial_starts(self) -> list[int]:
        """The times from which the dial follows another reading."""
        return self._offsets[0]

    @cached_property
    def last_told(self) -> int:
        """The last time at which the user has said what the dial showed."""
        dials = (each.read_at for each in self.configured.era.all_of(Dial))
        return max(self.meters[-1].since, *self.read_at, *dials, 0)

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

    def _points(self, meter: PhysicalMeter) -> Iterator[_Point]:
        """The dials of one meter from which use follows, in order."""
        fitted, removed = meter.fitted, meter.removed
        if self._shows_dial and fitted and fitted.first_reading is not None:
            yield _Point(meter.since, fitted.first_reading, fitted)
        for each in self.configured.era.all_of(EyeReading):
            if meter.since < each.since <= meter.until:
                before, after = meter.before(each.since), meter.after(each.since - 1)
                if not (before and after and after.at - before.at <= LONGEST_STEP):
                    yield _Point(each.since, each.reading, each)
        if self._shows_dial and meter.until < FOR_EVER:
            final = removed.final_reading if removed else None
            yield _Point(meter.until, final, removed)

    def _add_spans(self, meter: PhysicalMeter) -> None:
        for after, group in groupby(self._points(meter), lambda p: meter.after(p.at)):
            points = list(group)
            before = meter.before(points[0].at)
            if before is None:
                points = [each for each in points if self._has_a_past(meter, each)]
            if points:
                self._add_gap(meter, before, points, after)

    def _has_a_past(self, meter: PhysicalMeter, point: _Point) -> bool:
        """Whether use may be booked from a dial that no count of its meter precedes.

        Where the journal begins later, the recorder may have those hours already.
        """
        lost_at = self.configured.settings.lost_at
        if point.entry is None or point.reading is None:
            return False
        if lost_at is None or point.entry.entered.at > lost_at:
            return True
        return any(m.before(point.at) for m in self.meters if m.since < meter.since)

    def _add_gap(
        self,
        meter: PhysicalMeter,
        before: BelievedCount | None,
        points: list[_Point],
        after: BelievedCount | None,
    ) -> None:
        """Share out the use between two counts by the dials that were read between."""
        start, dial = self._start_of_gap(meter, before, points[0])
        highest = after.value * meter.weight if after and self._shows_dial else None
        at, booked = start, 0.0
        if before and meter.since <= before.at < start <= before.at + LONGEST_STEP:
            # A dial that was typed just after a count is that count's.
            self._add(Span(start := before.at, at, 0.0), None)
        for point in points:
            reading = dial if point.reading is None else point.reading
            amount = max(0.0, min(reading, highest or reading) - dial)
            span = Span(at, point.at, amount)
            if self._add(span, point.entry) and point.reading is not None:
                self.read_at.append(point.at)
                dial, booked = dial + amount, booked + amount
            at = point.at
        if after is None:
            return
        if highest is None:
            # The pulses say more than the dials only if the logger went on counting.
            stop = min(after.at, meter.until)
            low, high = self._plain([start, stop])
            self._add(Span(at, stop, max(0.0, high - low - booked)), None)
        else:
            self._add(Span(at, after.at, max(0.0, highest - dial)), points[-1].entry)

    def _add(self, span: Span, entry: MeterEntry | None) -> bool:
        """Book a span. False if it rests on an exchange and is far above the usual."""
        is_believed = (
            not isinstance(entry, Exchange)
            or entry.is_confirmed
            or not span.amount
            or self.usual(span.start).allows(span.amount, span.stop - span.start)
        )
        if not is_believed:
            self.unbelieved.append(span)
        if span.start < span.stop:
            self.spans.append(span if is_believed else span._replace(amount=0.0))
        return is_believed

    def _start_of_gap(
        self, meter: PhysicalMeter, before: BelievedCount | None, first: _Point
    ) -> tuple[int, float]:
        """The last time before a point at which the dial is known, and that dial."""
        if self._shows_dial:
            if before:
                return before.at, before.value * meter.weight
            return first.at, first.reading or 0.0
        anchors = [a for a in self._anchors(meter) if a.since <= first.at]
        known = [a.read_at for a in anchors if a.read_at <= first.at]
        if before is None and not known:
            self._first_eye[meter.since] = _Anchor(
                meter.since, first.at, first.reading or 0.0
            )
            return first.at, first.reading or 0.0
        start = max(before.at if before else 0, meter.since, *known)
        offset = self._offset(anchors[-1]) if anchors else self._usual_offset(meter)
        return start, offset + self.use([start])[0]

    def _anchors(self, meter: PhysicalMeter) -> list[_Anchor]:
        """The readings that align one meter's dial, in order."""
        if self._shows_dial:
            if first := meter.after(0):
                return [_Anchor(meter.since, first.at, first.value * meter.weight)]
            points = (each for each in self._points(meter) if each.reading is not None)
            return [_Anchor(meter.since, p.at, p.reading or 0.0) for p in points][:1]
        fitted, removed = meter.fitted, meter.removed
        found: dict[int, _Anchor] = {}
        if eye := self._first_eye.get(meter.since):
            found[eye.since] = eye
        if fitted and fitted.first_reading is not None:
            found[meter.since] = _Anchor(meter.since, meter.since, fitted.first_reading)
        dials = [
            each
            for each in self.configured.era.all_of(Dial)
            if meter.since <= each.read_at < meter.until
        ]
        for each in sorted(dials, key=lambda each: each.id):
            # The exchange was told afterwards, and its reading is the nearer one.
            is_older = fitted and each.id < fitted.id and each.since <= meter.since
            since = each.read_at if is_older else max(each.since, meter.since)
            anchor = _Anchor(since, each.read_at, each.reading, each.count)
            found |= {since: anchor, each.read_at: anchor._replace(since=each.read_at)}
        if removed and removed.final_reading is not None and meter.since not in found:
            found[meter.since] = _Anchor(
                meter.since, meter.until, removed.final_reading
            )
        return sorted(found.values(), key=lambda anchor: anchor.since)

    @cached_property
    def _offsets(self) -> tuple[list[int], list[float]]:
        """From some times on, the dial less the counted use."""
        offsets: dict[int, float] = {}
        for meter in self.meters:
            anchors = self._anchors(meter)
            if not anchors or anchors[0].since > meter.since:
                before = next(reversed(offsets.values()), None)
                usual = self._usual_offset(meter) if before is None else before
                offsets[meter.since] = usual
            for anchor in anchors:
                is_lost = not self._shows_dial and self.lacks_use_since(anchor.read_at)
                earlier = self.earlier_dial if is_lost else None
                offsets[anchor.since] = earlier[1] if earlier else self._offset(anchor)
        return list(offsets), list(offsets.values())

    def _usual_offset(self, meter: PhysicalMeter) -> float:
        """Without a reading of the dial, the counter is taken to match it."""
        return 0.0 if meter.since else meter.series.count_at_zero() * meter.weight

    def _offset(self, anchor: _Anchor) -> float:
        at, series = anchor.read_at, self.meters[0].series
        is_told = any(span.start <= at <= span.stop for span in self.spans)
        if anchor.live and not is_told:
            before, after = series.before(at), series.after(at)
            if before and after:
                return anchor.reading - self._use_when_typed(anchor, before, after)
        return anchor.reading - self.use([at])[0]

    def _use_when_typed(
        self, anchor: _Anchor, before: BelievedCount, after: BelievedCount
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
