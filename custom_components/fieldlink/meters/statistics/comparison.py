"""Compares a statistic with the recorder, a window at a time, in the journal's thread.

`plan` names the next window, `compare` gives the rows of it that differ, and `confirm`
notes that the recorder has them. A window normally holds only the newest hours. All
hours are compared when the rows around it are not as we left them.
"""

from dataclasses import dataclass, field
from enum import Enum, auto
import math
from sqlite3 import Connection
import time

from homeassistant.components.recorder.models import StatisticMetaData

from ...const import HOUR
from ..figures.progress import Progress, give_up_id, statistic_id
from ..figures.usage import Usage
from ..model.entries import Signature
from .adoption import WrittenDifferences, changed_hours, difference, is_same
from .recorded import Recorded, Row, Window
from .recovery import recover_counts
from .statistic import DECIMALS, Figures, Role, Statistic

WINDOW_HOURS = 500
# A balance is worked out from many meters, so it has shorter windows.
_HOURS_OF_ALL_METERS = 20_000
_LEAST_HOURS = 6


@dataclass(slots=True)
class Batch:
    """What the recorder lacks of one window."""

    statistic: Statistic
    metadata: StatisticMetaData
    has_new_metadata: bool
    next_hour: int | None
    """Where the next window begins, if there is one."""
    rows: dict[int, Row] = field(default_factory=dict)
    row_before: Row | None = None
    """The row in front of the first of them."""
    added: tuple[int, float] = (0, 0.0)
    """What they add to the checksum."""
    has_adopted: bool = False
    """The user's changes in the recorder have become corrections."""


class Completeness(Enum):
    """How much of a statistic the recorder has after a batch."""

    COMPLETE = auto()
    MORE_TO_WRITE = auto()
    NOT_RECORDED = auto()


class UndescribedError(Exception):
    """The recorder has a unit for a meter that we know only as pulses."""


def plan(
    db: Connection, statistic: Statistic, *, with_checksum: bool
) -> tuple[Window, int] | None:
    """The next window and how much work it is, in hours, if there are any hours."""
    figures = statistic.figures(db)
    if not figures.hours:
        return None
    its_id = statistic_id(db, statistic.configured, figures.usage.hours)
    progress = Progress.load(db, statistic.journal_id)
    hours = _all_hours(figures, progress)
    starts = (progress.due_from, progress.writing_from, progress.last_hour or 0)
    start = min(at for at in starts if at is not None)
    start = max(hours.start, min(start, hours[-1]))
    meters = 1 + len(statistic.children)
    size = max(_LEAST_HOURS, min(WINDOW_HOURS, _HOURS_OF_ALL_METERS // meters))
    window = Window(
        its_id + statistic.role,
        hours.start,
        range(start, start + size * HOUR, HOUR),
        with_checksum,
    )
    return window, meters * min(size, (hours.stop - start) // HOUR)


def compare(
    db: Connection, statistic: Statistic, window: Window, recorded: Recorded
) -> Batch | None:
    """The rows that differ, or None if another window has to be planned first."""
    figures = statistic.figures(db)
    progress = Progress.load(db, statistic.journal_id)
    all_hours, start = _all_hours(figures, progress), window.hours.start
    is_first, is_use = start == all_hours.start, statistic.role is Role.USE
    is_due_earlier = progress.due_from is not None and progress.due_from < start
    is_other = all_hours.start != window.first_hour or start not in all_hours
    if is_other or (is_due_earlier and not is_first):
        return None
    if is_use and not _may_write(db, statistic, window, recorded, figures.usage):
        return None
    is_intact = _note_overview(progress, recorded, is_first=is_first)
    if is_first and is_use and _note_earlier_dial(progress, recorded):
        progress.due_from = 0
        progress.save(db)
        return None
    stop = min(window.hours.stop, all_hours.stop)
    # The hour before has to match, and the hour after will adjoin what is written.
    around = range(
        max(start - HOUR, all_hours.start), min(stop + HOUR, all_hours.stop), HOUR
    )
    wanted = figures.rows(around, progress.offset)
    if statistic.configured.meter.counter and not is_first:
        is_intact &= _is_equal(wanted[start - HOUR], recorded.rows.get(start - HOUR))
    if not (is_intact or is_first):
        progress.due_from, progress.is_comparing_all = 0, True
        progress.checksum = recorded.checksum
        progress.save(db)
        return None
    progress.is_comparing_all |= is_first
    hours = range(start, stop, HOUR)
    kept = wanted
    if statistic.configured.meter.counter and statistic.role is not Role.BALANCE:
        kept = _keep_changes(db, figures, progress, recorded, wanted, hours)
    batch = _batch(statistic, window, recorded, kept, hours)
    batch.has_adopted = kept is not wanted
    batch.next_hour = stop if stop < all_hours.stop else None
    progress.due_from, progress.writing_from = None, start
    progress.first_hour = all_hours.start
    ours = [hour for hour in wanted if hour < stop]
    progress.last_hour = max([progress.last_hour or 0, *ours])
    progress.save(db)
    return batch


def confirm(db: Connection, batch: Batch, found: dict[int, Row]) -> Completeness:
    """Note what was read back of a batch."""
    journal_id, rows = batch.statistic.journal_id, batch.rows
    if rows and not _is_equal(rows[max(rows)], found.get(max(rows))):
        return Completeness.NOT_RECORDED
    progress = Progress.load(db, journal_id)
    if progress.checksum:
        count, total = progress.checksum
        progress.checksum = (count + batch.added[0], total + batch.added[1])
    starts = [progress.due_from, batch.next_hour]
    if batch.row_before and not _is_equal(
        batch.row_before, before := found.get(min(rows) - HOUR)
    ):
        # The user adjusted the sums between our reading and our writing.
        written = WrittenDifferences(db, journal_id, range(min(rows), min(rows)))
        written.add_boundary_step(min(rows), difference(before, rows[min(rows)]))
        starts.append(0)
    progress.writing_from = None
    progress.due_from = min((at for at in starts if at is not None), default=None)
    if progress.due_from is None:
        progress.weights = batch.statistic.configured.weights
        progress.changed_from, progress.is_comparing_all = None, False
        progress.old_offset = progress.offset
    progress.save(db)
    is_complete = progress.due_from is None
    return Completeness.COMPLETE if is_complete else Completeness.MORE_TO_WRITE


def _all_hours(figures: Figures, progress: Progress) -> range:
    """Our hours, and any that we wrote under other settings."""
    hours = figures.hours
    if figures.statistic.role is Role.BALANCE:
        # The hours from before a meter joined had the right balance then.
        return hours
    start = min(hours.start, progress.first_hour or hours.start)
    return range(start, max(hours.stop, (progress.last_hour or 0) + HOUR), HOUR)


def _may_write(
    db: Connection,
    statistic: Statistic,
    window: Window,
    recorded: Recorded,
    usage: Usage,
) -> bool:
    """Protect rows that the journal has no memory of. False after a change."""
    configured, theirs = statistic.configured, recorded.metadata
    if theirs is None:
        return True
    progress = Progress.load(db, statistic.journal_id)
    ours = statistic.metadata(window.statistic_id)
    if theirs["has_sum"] != ours["has_sum"] and progress.last_hour is None:
        give_up_id(db, statistic.journal_id)
        return False
    if theirs["unit_of_measurement"] == ours["unit_of_measurement"]:
        return not (ours["has_sum"] and recover_counts(usage, progress, recorded))
    if not (configured.meter.kind or configured.settings.revision):
        raise UndescribedError
    return True


def _note_overview(progress: Progress, recorded: Recorded, *, is_first: bool) -> bool:
    """Note the offset and the checksum. True if the rows seem as we left them."""
    offset, before = recorded.first_sum, recorded.sum_before
    if offset is None:
        offset = before or 0.0
    elif before is not None:
        only_before_moved = offset == progress.offset and before != progress.sum_before
        is_written = progress.last_hour is not None
        offset = before if only_before_moved and is_written else max(offset, before)
    is_intact = is_same(offset, progress.offset) and (
        progress.is_comparing_all or recorded.last_hour >= (progress.last_hour or 0)
    )
    if is_first:
        progress.offset, progress.sum_before = offset, before
    if (found := recorded.checksum) is not None:
        count, total = progress.checksum or (-1, 0.0)
        is_intact &= count == found[0] and is_same(total, found[1])
        progress.checksum = found
    return is_intact


def _note_earlier_dial(progress: Progress, recorded: Recorded) -> bool:
    """Note the dial of rows whose readings the journal lacks. True if it is new."""
    known, progress.earlier_dial = progress.earlier_dial, None
    if recorded.state_before and recorded.sum_before is not None:
        end, state = recorded.state_before
        if known and known[0] == end:
            # Adjusting a sum has moved no dial.
            progress.earlier_dial = known
        else:
            in_first_hour = progress.offset - recorded.sum_before
            progress.earlier_dial = [end, round(state + in_first_hour, DECIMALS)]
    return progress.earlier_dial != known


def _keep_changes(
    db: Connection,
    figures: Figures,
    progress: Progress,
    recorded: Recorded,
    wanted: dict[int, Row],
    hours: range,
) -> dict[int, Row]:
    """Make the user's changes corrections, and remember what will be written."""
    usage, journal_id = figures.usage, figures.statistic.journal_id
    written = WrittenDifferences(db, journal_id, hours)
    last_hour, found = progress.last_hour or 0, recorded.rows
    if spans := list(changed_hours(usage, progress, recorded, written, wanted)):
        usage.correct(journal_id, spans, Signature(at=int(time.time())), adopted=True)
        for span in spans:
            step = difference(found[span.start - HOUR], found[span.start])
            written.add(span.start, step or 0.0, max(last_hour, recorded.last_hour))
        around = range(min(wanted), max(wanted) + HOUR, HOUR)
        wanted = figures.rows(around, progress.offset)
    for hour in hours:
        step = difference(wanted.get(hour - HOUR), wanted[hour])
        written.set_current(hour, step or 0.0, last_hour)
    written.add_boundary_step(
        hours.stop, difference(wanted[hours[-1]], found.get(hours.stop))
    )
    return wanted


def _batch(
    statistic: Statistic,
    window: Window,
    recorded: Recorded,
    wanted: dict[int, Row],
    hours: range,
) -> Batch:
    metadata, found = statistic.metadata(window.statistic_id), recorded.rows
    is_new = not metadata.items() <= dict(recorded.metadata or {}).items()
    rows = {
        hour: row
        for hour, row in wanted.items()
        if hour in hours and not _is_equal(row, found.get(hour))
    }
    added = (
        len(rows.keys() - found),
        sum(row.value - found.get(hour, Row()).value for hour, row in rows.items()),
    )
    before = wanted.get(min(rows) - HOUR) if rows and metadata["has_sum"] else None
    return Batch(statistic, metadata, is_new, None, rows, before, added)


def _is_equal(ours: Row, theirs: Row | None) -> bool:
    return ours == theirs or (
        theirs is not None
        and all(
            other is not None and math.isclose(one, other, rel_tol=1e-13, abs_tol=1e-8)
            for one, other in zip(ours, theirs, strict=True)
            if one is not None
        )
    )
