"""The journal's side of what the user asks of a meter. It runs in its thread."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from sqlite3 import Connection
from typing import NamedTuple

from ...base.runtime.parsing import reading_field
from ...const import FOR_EVER
from ...links.errors import InputError
from ..model.configured import ConfiguredMeter
from ..model.entries import Exchange, EyeReading, Signature
from ..model.settings import Edit, MeterSettings
from ..model.statement import amount
from .corrections import Correction, adopted_between, latest_corrections, set_withdrawn
from .reports.rows import FittedMeter, fitted_meters, reading
from .spans import Span
from .succession import located_exchanges
from .usage import Usage, current_usage

# People leave out the digits behind the comma.
_LAST_DIGIT = 1.0
_CORRECTIONS_LISTED = 100


class JournalCounts(NamedTuple):
    """A meter's counts, for the rules of a change."""

    db: Connection
    latest: tuple[int, float] | None

    def used(self, configured: ConfiguredMeter, since: int, until: int) -> float:
        with _trial(self.db, configured) as usage:
            before, after = usage.counted.use([since, until])
        return after - before


class Effect(NamedTuple):
    """What an edit would do."""

    excess: float | None = None
    """The use that it adds, if that is far more than the meter usually counts."""
    moved_to: int | None = None
    """When the counts show that an exchange took place."""
    to_confirm: tuple[float, float] = (0.0, 0.0)
    """What its first and its final reading book only if they are confirmed."""


def effect_of(db: Connection, old: ConfiguredMeter, settings: MeterSettings) -> Effect:
    """Try new settings. It raises if their last entry cannot be right."""
    new, before = old.with_settings(settings), current_usage(db, old)
    added = settings.entries[len(old.settings.entries) :]
    is_comparable = (old.journal_id, old.quantity) == (new.journal_id, new.quantity)
    if not (added and is_comparable and (old.has_weight or old.meter.kind)):
        return Effect()
    entry = added[-1]
    (use_before,) = before.use([FOR_EVER])
    usual = before.counted.usual(
        entry.since if isinstance(entry, EyeReading) else FOR_EVER
    )
    told_before = {span[:2] for span in before.counted.spans if span.amount}
    left_out = sum(span.amount for span in before.counted.unbelieved)
    with _trial(db, new) as usage:
        counted, moved_to = usage.counted, None
        if isinstance(entry, EyeReading):
            _check_eye_reading(usage, entry)
        elif isinstance(entry, Exchange):
            moved_to = _checked_moment(usage, entry)
        (use,) = usage.use([FOR_EVER])
        more = use - use_before + sum(s.amount for s in counted.unbelieved) - left_out
        spans = {span[:2] for span in counted.spans if span.amount} - told_before
        seconds = sum(stop - start for start, stop in spans)
        is_usual = usual.allows(more, seconds) and (
            sum(span.amount for span in counted.unbelieved) <= left_out
        )
    to_confirm = (
        sum(span.amount for span in counted.unbelieved if span.start == moved_to),
        sum(span.amount for span in counted.unbelieved if span.stop == moved_to),
    )
    return Effect(None if is_usual else amount(more), moved_to, to_confirm)


class ExchangePreview(NamedTuple):
    """What an exchange would book."""

    old: FittedMeter
    new: FittedMeter
    counted_reading: float | None
    """What the old meter's dial shows at that time by the counts alone."""
    added_use: float
    is_unusual: bool
    """That is far more than the meter usually counts."""
    is_retold: bool
    """It takes the place of an exchange that was told before."""


def preview_exchange(
    db: Connection, old: ConfiguredMeter, settings: MeterSettings, effect: Effect
) -> ExchangePreview:
    """Try settings whose last entry is an exchange, which has that effect."""
    entry = settings.entries[-1]
    assert isinstance(entry, Exchange)
    before = current_usage(db, old)
    (use_before,) = before.use([FOR_EVER])
    counted = reading(before.counted, effect.moved_to or entry.since)
    with _trial(db, old.with_settings(settings)) as usage:
        (use,), meters = usage.use([FOR_EVER]), fitted_meters(usage.counted)
        place = _place_of(usage, entry)
    return ExchangePreview(
        meters[place - 1],
        meters[place],
        counted if before.hours and not entry.replaces else None,
        amount(use - use_before),
        is_unusual=effect.excess is not None,
        is_retold=bool(entry.replaces),
    )


def is_another_exchange(
    db: Connection, configured: ConfiguredMeter, told: Exchange, signature: Signature
) -> bool:
    """Whether the counts have a jump for it, beside those of the known exchanges."""
    current_usage(db, configured)
    known = len(located_exchanges(db, configured.journal_id))
    settings = configured.settings.edited(Edit([told]), signature)
    with _trial(db, configured.with_settings(settings)):
        found = len(located_exchanges(db, configured.journal_id))
    return known > 0 and found > known


def has_counts(db: Connection, configured: ConfiguredMeter) -> bool:
    """Whether a meter's device has ever reported a count."""
    return current_usage(db, configured).series.origin is not None


def correction_excess(
    db: Connection, configured: ConfiguredMeter, span: Span
) -> float | None:
    """The use that a correction adds, if that is far more than usual."""
    usage = _with_readings(db, configured, span)
    before, after = usage.use(span[:2])
    more = span.amount - (after - before)
    is_usual = usage.counted.usual().allows(more, span.stop - span.start)
    return None if is_usual else amount(more)


def correct_use(
    db: Connection, configured: ConfiguredMeter, span: Span, signature: Signature
) -> None:
    """Set the use in a period that does not end before the first reading."""
    usage = _with_readings(db, configured, span)
    usage.correct(configured.journal_id, [span], signature, adopted=False)


def undo_corrections(
    db: Connection,
    configured: ConfiguredMeter,
    period: tuple[int, int],
    signature: Signature,
    *,
    is_exact: bool,
) -> None:
    """Withdraw the correction of this very period, or else all that lie within it."""
    usage, (start, stop) = current_usage(db, configured), period
    both = (configured.journal_id, configured.cost_journal_id)
    found = [*usage.typed, *(c for n in both for c in adopted_between(db, n, *period))]
    within = [each for each in found if start <= each.start and each.stop <= stop]
    exact = [each for each in within if each[:2] == period]
    if not (undone := exact if exact or is_exact else within):
        raise InputError("meter_no_correction", name=configured.name)
    for journal_id in both:
        set_withdrawn(db, journal_id, [each.id for each in undone], signature)
    usage.invalidate_from(start)


def review_corrections(
    db: Connection,
    configured: ConfiguredMeter,
    withdrawn: Collection[int],
    restored: Collection[int],
    signature: Signature,
) -> None:
    """Withdraw some corrections of the use, and bring others back."""
    set_withdrawn(db, configured.journal_id, withdrawn, signature)
    set_withdrawn(db, configured.journal_id, restored, None)
    current_usage(db, configured).invalidate_from(0)


def corrections_of(db: Connection, configured: ConfiguredMeter) -> list[Correction]:
    """The latest corrections of a meter's use, with their amounts today."""
    usage = current_usage(db, configured)
    found = latest_corrections(db, configured.journal_id, _CORRECTIONS_LISTED)
    return sorted(each._replace(amount=usage.amount_of(each)) for each in found)


@contextmanager
def _trial(db: Connection, configured: ConfiguredMeter) -> Iterator[Usage]:
    """The figures with other settings, of which nothing stays in the journal."""
    db.execute("SAVEPOINT trial")
    try:
        yield current_usage(db, configured)
    finally:
        if db.in_transaction:
            db.execute("ROLLBACK TO trial")
            db.execute("RELEASE trial")


def _with_readings(db: Connection, configured: ConfiguredMeter, span: Span) -> Usage:
    usage = current_usage(db, configured)
    if not usage.hours or span.stop <= usage.known[0]:
        raise InputError("meter_no_readings", name=configured.name)
    return usage


def _check_eye_reading(usage: Usage, entry: EyeReading) -> None:
    counted, name = usage.counted, usage.configured.name
    if entry.since not in counted.read_at:
        raise InputError("meter_has_readings", name=name)
    dial = amount(counted.reading(entry.since))
    if abs(dial - entry.reading) >= _LAST_DIGIT:
        with reading_field("reading"):
            raise InputError(
                "meter_reading_out_of_line", name=name, dial=f"{dial:.12g}"
            )


def _place_of(usage: Usage, entry: Exchange) -> int:
    """Where in the succession the meter is that an exchange has brought."""
    for place, meter in enumerate(usage.counted.meters):
        if meter.fitted and meter.fitted.id == entry.id:
            return place
    with reading_field("at"):
        raise InputError("meter_exchange_not_seen", name=usage.configured.name)


def _checked_moment(usage: Usage, entry: Exchange) -> int:
    old = usage.counted.meters[_place_of(usage, entry) - 1]
    final, name = entry.final_reading, usage.configured.name
    last = old.before(old.until) if usage.configured.meter.shows_dial else None
    if last and final is not None and last.value * old.weight - final >= _LAST_DIGIT:
        with reading_field("final_reading"):
            dial = f"{amount(last.value * old.weight):.12g}"
            raise InputError("meter_final_too_low", name=name, dial=dial)
    return old.until
