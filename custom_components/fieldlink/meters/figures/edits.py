"""The journal's side of what the user asks of a meter. It runs in its thread."""

from sqlite3 import Connection

from ...links.errors import InputError
from ..model.configured import ConfiguredMeter
from .corrections import Span, remove_corrections, stored_corrections
from .usage import current_usage


def correct_use(db: Connection, configured: ConfiguredMeter, span: Span) -> None:
    """Set the use in a period that has readings."""
    usage = current_usage(db, configured)
    first, last = usage.known if usage.hours else (0, 0)
    if max(span.start, first) >= min(span.stop, last):
        raise InputError("meter_no_readings", name=configured.name)
    remove_corrections(db, configured.cost_journal_id, span.start, span.stop)
    usage.correct(configured.journal_id, span, adopted=False)


def undo_corrections(
    db: Connection, configured: ConfiguredMeter, start: int, stop: int
) -> None:
    """Remove the corrections of use and of cost that lie within a period."""
    both = (configured.journal_id, configured.cost_journal_id)
    if not sum(remove_corrections(db, each, start, stop) for each in both):
        raise InputError("meter_no_correction", name=configured.name)
    current_usage(db, configured).invalidate_from(start)


def corrections_of(db: Connection, configured: ConfiguredMeter) -> list[Span]:
    """The corrections of a meter's use, with their amounts today."""
    usage = current_usage(db, configured)
    found = stored_corrections(db, configured.journal_id)
    return sorted(Span(each.start, each.stop, usage.amount_of(each)) for each in found)


def counts_since(db: Connection, configured: ConfiguredMeter, since: int) -> float:
    """How many counts a meter has made after a time."""
    series = current_usage(db, configured).series
    last = series.before()
    return last.total - next(series.totals_at([since])) if last else 0.0
