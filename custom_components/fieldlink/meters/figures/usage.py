"""A meter's use, dial and cost at any time, from the facts in the journal."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby, pairwise
import json
from sqlite3 import Connection

from ...const import DAY, HOUR
from ..model.configured import ConfiguredMeter
from ..model.prices import Tariff
from ..model.settings import Period
from .corrections import (
    Correction,
    Span,
    add_correction,
    corrected,
    stored_corrections,
    without_overlaps,
)
from .progress import Progress, invalidate_from, set_fingerprint
from .series import Series, hour_of

_WEEK = 7 * DAY


def update_totals(db: Connection, configured: ConfiguredMeter) -> None:
    """Bring what the journal derives in line with new readings and settings."""
    series, settings = Series(db, configured.meter.series), configured.settings
    unit = configured.quantity.unit
    facts = [unit, configured.weights, settings.periods, settings.until]
    set_fingerprint(db, configured.journal_id, series.id, json.dumps(facts))
    if prices := configured.prices:
        priced = json.dumps([facts, prices, str(configured.zone)], sort_keys=True)
        set_fingerprint(db, configured.cost_journal_id, series.id, priced)
    if (since := series.catch_up(configured.meter.counter)) is not None:
        invalidate_from(db, series.id, since)


def current_usage(db: Connection, configured: ConfiguredMeter) -> Usage:
    """Update a meter's totals, and return its figures."""
    update_totals(db, configured)
    return Usage(db, configured)


class Usage:
    """Reads one meter's figures. Valid in one transaction, after `update_totals`.

    Every method that takes `times` wants them rising, and gives running totals.
    """

    def __init__(self, db: Connection, configured: ConfiguredMeter) -> None:
        self.configured = configured
        self.series = Series(db, configured.meter.series)
        self._db = db
        self._weights = configured.weights
        self._starts = [period.since for period in configured.settings.periods]
        self.hours = self._hours()
        """The hours that have a row. Without any, there are no figures."""

    @cached_property
    def known(self) -> tuple[int, int]:
        """The first and the last moment with a believed count."""
        first, last = self.series.origin().at, self.series.before()
        first = max(first, self._starts[0])
        return first, min(last.at if last else first, self.configured.settings.until)

    def lacks_use_since(self, time: int) -> bool:
        """Whether the recorder has later hours whose readings the journal lacks."""
        if time >= self.known[0] or self._earlier_dial is None:
            return False
        return time < self._earlier_dial[0]

    def weight_at(self, time: int) -> float:
        return self._weights[max(bisect_right(self._starts, time) - 1, 0)]

    def counted(self, times: Sequence[int]) -> list[float]:
        """The use as it was counted, with no corrections."""
        first, until = self._starts[0], self.configured.settings.until
        times = [min(max(time, first), until) for time in times]
        periods = self._periods
        amounts = []
        for time, total in zip(times, self.series.totals_at(times), strict=True):
            weight, total_before, use_before = periods[
                bisect_right(self._starts, time) - 1
            ]
            amounts.append(use_before + (total - total_before) * weight)
        return amounts

    def use(self, times: Sequence[int]) -> list[float]:
        return corrected(self.counted, self._spans(self.configured.journal_id), times)

    def dials(self, times: Sequence[int], *, after: bool = False) -> list[float]:
        """The dial. At an exchange, that is the old meter's, or `after` it the new."""
        find, offsets = bisect_right if after else bisect_left, self._dial_offsets
        return [
            offsets[max(find(self._starts, time) - 1, 0)] + amount
            for time, amount in zip(times, self.counted(times), strict=True)
        ]

    def priced(self, times: Sequence[int]) -> list[float]:
        """The cost of the use, with no corrections of the cost itself."""
        first, last = self.hours.start, self.hours.stop
        times = [min(max(time, first), last) for time in times]
        if not self._tariff.has_zones:
            return self._cost_since(first, times)
        costs: list[float] = []
        for week, group in groupby(times, lambda time: time // _WEEK * _WEEK):
            before = self._cost_before(week)
            costs += (before + cost for cost in self._cost_since(week, list(group)))
        return costs

    def cost(self, times: Sequence[int]) -> list[float]:
        return corrected(
            self.priced, self._spans(self.configured.cost_journal_id), times
        )

    def correct(self, journal_id: str, span: Span, *, adopted: bool) -> None:
        """Set the use or the cost of a period."""
        unit, weight = self.configured.quantity.unit, self.weight_at(span.start)
        add_correction(self._db, journal_id, Correction(*span, unit, weight, adopted))
        self.invalidate_from(span.start)

    def invalidate_from(self, since: int) -> None:
        invalidate_from(self._db, self.series.id, since)

    def amount_of(self, correction: Correction) -> float:
        """A correction's amount. One read off the statistic follows a new weight."""
        if correction.adopted or correction.unit != self.configured.quantity.unit:
            factor = self.weight_at(correction.start) / correction.weight
            return correction.amount * factor
        return correction.amount

    def _hours(self) -> range:
        hours = self.series.hours()
        start = max(hours.start, self._starts[0] // HOUR * HOUR - HOUR)
        stop = min(hours.stop, hour_of(self.configured.settings.until) + HOUR)
        return range(start, stop, HOUR)

    @cached_property
    def _periods(self) -> list[tuple[float, float, float]]:
        """Each period's weight, and the total count and the use before it."""
        totals = list(self.series.totals_at(self._starts))
        periods = [(self._weights[0], totals[0], 0.0)]
        for weight, total in zip(self._weights[1:], totals[1:], strict=True):
            old_weight, old_total, use = periods[-1]
            periods.append((weight, total, use + (total - old_total) * old_weight))
        return periods

    @cached_property
    def _earlier_dial(self) -> list[float] | None:
        return Progress.load(self._db, self.configured.journal_id).earlier_dial

    @cached_property
    def _dial_offsets(self) -> list[float]:
        """For each period, the dial less the counted use."""
        periods = self.configured.settings.periods
        # Without a reading of the dial, the counter is taken to match it.
        offset = 0.0 if periods[0].since else self.series.count_at_zero()
        offset *= self._weights[0]
        first_read = next((p for p in periods if p.dial_at), None)
        shows_dial = self.configured.meter.shows_dial
        if first_read and first_read.final_reading is not None and not shows_dial:
            offset = first_read.final_reading - self.counted([first_read.since])[0]
        offsets = []
        for period in periods:
            if period.dial_at is not None and period.dial is not None:
                offset = period.dial - self.counted([period.dial_at])[0]
            if self._lacks_counts_of(period) and self._earlier_dial:
                offset = self._earlier_dial[1]
            offsets.append(offset)
        return offsets

    def _lacks_counts_of(self, period: Period) -> bool:
        """Whether its dial was set before readings that the journal has lost."""
        since = period.since if period.dial_at is None else period.dial_at
        return bool(since) and self.lacks_use_since(since)

    def _spans(self, journal_id: str) -> list[Span]:
        def spans() -> Iterator[Span]:
            for each in stored_corrections(self._db, journal_id):
                start, stop = each.start, each.stop
                if not each.adopted:
                    # The whole amount goes into the hours that have rows.
                    start, stop = max(start, self.known[0]), min(stop, self.known[1])
                if start < stop:
                    yield Span(start, stop, self.amount_of(each))

        return without_overlaps(spans())

    @cached_property
    def _tariff(self) -> Tariff:
        return Tariff(self.configured.prices, self.configured.zone)

    def _cost_since(self, start: int, times: Sequence[int]) -> list[float]:
        changes = self._tariff.changes(start, times[-1])
        edges = sorted({*changes, *times})
        costs, price = {start: 0.0}, 0.0
        counts = zip(edges, self.use(edges), strict=True)
        for (since, before), (until, after) in pairwise(counts):
            price = changes.get(since, price)
            costs[until] = costs[since] + price * (after - before)
        return [costs[time] for time in times]

    def _cost_before(self, week: int) -> float:
        """The cost up to a week. It is kept, as zones make it long to work out."""
        journal_id = self.configured.cost_journal_id
        since, total = self._db.execute(
            "SELECT at, total FROM costs WHERE slot = ? AND at <= ?"
            " ORDER BY at DESC LIMIT 1",
            (journal_id, week),
        ).fetchone() or (self.hours.start // _WEEK * _WEEK, 0.0)
        if weeks := range(since + _WEEK, week + 1, _WEEK):
            totals = [total + cost for cost in self._cost_since(since, weeks)]
            rows = ((journal_id, *row) for row in zip(weeks, totals, strict=True))
            self._db.executemany("INSERT INTO costs VALUES (?,?,?)", rows)
            total = totals[-1]
        return float(total)
