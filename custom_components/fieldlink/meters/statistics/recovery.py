"""Works out counts from recorded hours whose readings the journal has lost.

That happens when the journal is restored or damaged. Without these counts, the hours
would be replaced with an even spread.
"""

from collections.abc import Iterator
from itertools import groupby, pairwise

from ...const import HOUR
from ...storage.journal import Origin
from ..figures.progress import Progress
from ..figures.usage import Usage
from ..model.counting import Count
from .adoption import difference, is_same
from .recorded import Recorded

# Readings that are closer than this leave no hour to a guess.
_LONGEST_STEP = HOUR + 600


def recover_counts(usage: Usage, progress: Progress, recorded: Recorded) -> bool:
    """Add the counts to the journal. True if there were any."""
    counts = [
        *_in_written_hours(usage, progress, recorded),
        *_in_other_hours(usage, progress, recorded),
    ]
    return usage.series.add(Origin.RECORDER, counts)


def _in_written_hours(
    usage: Usage, progress: Progress, recorded: Recorded
) -> Iterator[Count]:
    """From gaps that we spread evenly, and in which the recorded dial is uneven."""
    states = {
        hour + HOUR: row.state
        for hour, row in sorted(recorded.rows.items())
        if row.state is not None
        and progress.has_written(hour)
        and not progress.has_changed(hour)
    }
    if not states:
        return
    ours = dict(zip(states, usage.dials(list(states)), strict=True))
    others = (end for end in states if not is_same(states[end], ours[end]))
    starts = [period.since for period in usage.configured.settings.periods]
    for before, _ in groupby(others, lambda end: usage.series.before(end - 1)):
        if before is None or (after := usage.series.after(before.at)) is None:
            continue
        if any(before.at < since < after.at for since in starts):
            continue
        (low,), (high,) = usage.dials([before.at], after=True), usage.dials([after.at])
        inside = {end: states[end] for end in states if before.at < end < after.at}
        dials = [*inside.values(), *([states[after.at]] if after.at in states else ())]
        if before.at in states and before.at not in starts:
            dials.insert(0, states[before.at])
        steps = [new - old for old, new in pairwise(dials)]
        fits = all(a <= b or is_same(a, b) for a, b in pairwise([low, *dials, high]))
        if fits and steps and not is_same(min(steps), max(steps)):
            weight = usage.weight_at(before.at)
            for end, state in inside.items():
                yield Count(end, round(before.value + (state - low) / weight, 6))


def _in_other_hours(
    usage: Usage, progress: Progress, recorded: Recorded
) -> Iterator[Count]:
    """From hours that the journal does not remember writing."""
    series, rows = usage.series, recorded.rows
    starts = {period.since // HOUR for period in usage.configured.settings.periods}
    totals: dict[int, float] = {}
    for hour in sorted(rows):
        end = hour + HOUR
        was_partial = hour == progress.last_hour and end in rows
        if hour - HOUR not in rows or (progress.has_written(hour) and not was_partial):
            continue
        before, after = series.before(end), series.after(end)
        if before is None or before.at == end:
            continue
        if after and after.at - before.at <= _LONGEST_STEP:
            continue
        amount = rows[hour].value - rows[hour - HOUR].value
        step = difference(rows[hour - HOUR], rows[hour]) or 0.0
        if amount >= step and not starts & {hour // HOUR, hour // HOUR - 1}:
            # The state has what was counted, before any correction.
            amount -= step
        total = totals[hour] if hour in totals else next(series.totals_at([hour]))
        total = max(total + max(amount, 0) / usage.weight_at(hour), before.total)
        totals[end] = total
        yield Count(end, round(before.value + total - before.total, 6))
