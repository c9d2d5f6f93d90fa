"""A meter's use at any time: what was counted, with the user's corrections."""

from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from itertools import pairwise
from sqlite3 import Connection

from ...const import FOR_EVER, HOUR
from ..model.configured import ConfiguredMeter
from ..model.entries import Dial, EyeReading, Signature
from ..model.jumps import FAR, NEAR
from .checkpoints import Checkpoints
from .corrections import (
    Correction,
    add_corrections,
    adopted_between,
    end_of_adopted,
    sorts_of,
    typed_corrections,
)
from .counted import Counted
from .progress import fingerprint_of, invalidate_from, set_fingerprint
from .series import Series, hour_of
from .spans import Curve, Span, overlaid, without_overlaps
from .succession import locate_exchanges


def update_totals(db: Connection, configured: ConfiguredMeter) -> None:
    """Bring what the journal derives in line with new readings and settings."""
    meter, names = configured.meter, configured.all_series
    is_new = set_fingerprint(db, configured.journal_id, configured.fingerprint, names)
    if has_cost(db, configured):
        priced = configured.cost_fingerprint
        set_fingerprint(db, configured.cost_journal_id, priced, names)
    all_series = [Series(db, name) for name in names]
    changes = [at for each in all_series if (at := each.changed_from) is not None]
    if not (is_new or changes):
        return
    moved = None
    if meter.shows_dial and (is_new or configured.exchanges):
        moved = locate_exchanges(db, configured, 0 if is_new else min(changes))
    for series in all_series:
        since = series.catch_up(meter.counter)
        if times := [at for at in (since, moved) if at is not None]:
            invalidate_from(db, series.id, _reach(configured, min(times)))


def has_cost(db: Connection, configured: ConfiguredMeter) -> bool:
    """Whether a meter has a statistic of cost. That outlives the last price."""
    return bool(configured.prices or fingerprint_of(db, configured.cost_journal_id))


def current_usage(db: Connection, configured: ConfiguredMeter) -> Usage:
    """Update a meter's totals, and return its figures."""
    update_totals(db, configured)
    return Usage(db, configured)


def measured_use(
    db: Connection, configured: ConfiguredMeter, times: Sequence[int]
) -> list[float] | None:
    """The counted use between each two times, if hourly readings cover them all."""
    usage = current_usage(db, configured)
    series, start, end = usage.series, times[0], times[-1]
    last = series.before(FOR_EVER)
    if not (series.before(start) and last and last.at >= end) or series.gaps(
        start, end
    ):
        return None
    return [after - before for before, after in pairwise(usage.counted.use(times))]


def _reach(configured: ConfiguredMeter, changed_from: int) -> int:
    """From when the use can differ, given that the counts do from a time on."""
    era = configured.era
    # The count beside a dial that was read later tells what the earlier ones book.
    if era.all_of(EyeReading) and any(
        changed_from <= d.read_at for d in era.all_of(Dial)
    ):
        return 0
    # A count near an exchange can move it.
    told = (each.since for each in configured.exchanges if configured.meter.shows_dial)
    return min((changed_from, *(at - FAR for at in told if changed_from < at + NEAR)))


class Usage:
    """Reads one meter's figures. Valid in one transaction, after `update_totals`.

    Every method that takes `times` wants them rising, and gives running totals.
    """

    def __init__(self, db: Connection, configured: ConfiguredMeter) -> None:
        self.db = db
        self.configured = configured
        self.counted = Counted(db, configured)
        self.series = self.counted.meters[-1].series
        """That of the present meter."""
        self._read_corrections()

    @cached_property
    def known(self) -> tuple[int, int]:
        """The first and the last moment with a figure. Both are 0 if there is none."""
        era, times = self.configured.era, list(self.counted.known or ())
        times += [at for each in self.typed for at in each[:2]]
        if not times:
            return 0, 0
        return max(min(times), era.since), min(max(times), era.until)

    @cached_property
    def hours(self) -> range:
        """The hours that have a row, of which a sum's first is its zero."""
        if not self.configured.meter.counter:
            return self.series.gauge_hours()
        first, last = self.known
        if not first:
            return range(0)
        # A count that is in doubt has its hour, with nothing booked yet.
        oldest = self.counted.meters[0].series
        if oldest.origin and oldest.origin.at == first:
            first = max(
                min(first, oldest.first_at() or first), self.configured.era.since
            )
        last = min(max(last, self.series.last_at() or 0), self.configured.era.until)
        return range((first - HOUR) // HOUR * HOUR, hour_of(last) + HOUR, HOUR)

    def use(self, times: Sequence[int]) -> list[float]:
        return self.corrected(self.configured.journal_id, self.counted.use, times)

    def corrected(
        self, journal_id: str, curve: Curve, times: Sequence[int]
    ) -> list[float]:
        """A curve with the corrections of the use or of the cost."""
        if journal_id not in self._with_adopted:
            spans = self.spans(journal_id, 0, FOR_EVER) if self.typed else []
            return overlaid(curve, spans, times)
        # There can be one for every hour, so what they add up to is kept.
        added = partial(self._added, journal_id, curve)
        shifts = Checkpoints(self.db, journal_id, "corrected", self.hours.start, added)
        # Later weeks add nothing, and must not each get a checkpoint.
        end = max(self.hours.stop, end_of_adopted(self.db, journal_id))
        pairs = zip(curve(times), shifts.at([min(t, end) for t in times]), strict=True)
        return [plain + shift for plain, (shift,) in pairs]

    def spans(self, journal_id: str, start: int, stop: int) -> list[Span]:
        """What the corrections put into a period."""
        era, is_use = self.configured.era, journal_id == self.configured.journal_id
        adopted = adopted_between(self.db, journal_id, start, stop)
        if is_use:
            found = sorted([*self.typed, *adopted], key=lambda each: each.id)
        else:
            # The cost follows a later correction of the use.
            found = [
                each
                for each in adopted
                if not any(
                    t.id > each.id and t.start <= each.start and each.stop <= t.stop
                    for t in self.typed
                )
            ]
        start, stop = max(start, era.since), min(stop, era.until)
        parts = (Span(*c[:2], self.amount_of(c)).part(start, stop) for c in found)
        return without_overlaps(part for part in parts if part.start < part.stop)

    def is_corrected(self, start: int, stop: int) -> bool:
        """Whether a correction of the use or of the cost reaches into a period."""
        return any(
            each.start < stop and each.stop > start for each in self.typed
        ) or any(
            adopted_between(self.db, each, start, stop, limit=1)
            for each in self._with_adopted
        )

    def correct(
        self,
        journal_id: str,
        spans: Iterable[Span],
        signature: Signature,
        *,
        adopted: bool,
    ) -> None:
        """Set the use or the cost of some periods."""
        unit, weight_at = self.configured.quantity.unit, self.counted.weight_at
        corrections = [
            Correction(*span, unit, weight_at(span.start), adopted, entered=signature)
            for span in spans
        ]
        add_corrections(self.db, journal_id, corrections)
        self._read_corrections()
        self.invalidate_from(min(each.start for each in corrections))

    def invalidate_from(self, since: int) -> None:
        invalidate_from(self.db, self.series.id, since)

    def amount_of(self, correction: Correction) -> float:
        """A correction's amount. One read off the statistic follows a new weight."""
        if correction.adopted or correction.unit != self.configured.quantity.unit:
            factor = self.counted.weight_at(correction.start) / correction.weight
            return correction.amount * factor
        return correction.amount

    def _read_corrections(self) -> None:
        use, cost = self.configured.journal_id, self.configured.cost_journal_id
        is_typed, self._with_adopted = sorts_of(self.db, use, cost)
        self.typed = typed_corrections(self.db, use) if is_typed else []

    def _added(
        self, journal_id: str, curve: Curve, start: int, times: Sequence[int]
    ) -> list[list[float]]:
        spans = self.spans(journal_id, start, times[-1])
        if not spans:
            return [[0.0] for _ in times]
        pairs = zip(overlaid(curve, spans, times), curve(times), strict=True)
        return [[corrected - plain] for corrected, plain in pairs]
