"""Works out counts from recorded hours whose readings the journal has lost.

That happens when the journal is restored or damaged. Without these counts, the hours
would be replaced with an even spread.
"""

from collections.abc import Iterator
from itertools import groupby, pairwise

from ...const import FOR_EVER, HOUR
from ...storage.journal import Origin
from ..figures.progress import Progress
from ..figures.series import LONGEST_STEP
from ..figures.usage import Usage
from ..model.counting import Count
from .adoption import difference, is_same
from .recorded import Recorded


def recover_counts(usage: Usage, progress: Progress, recorded: Recorded) -> bool:
    """Add the counts to the journal. True if there were any."""
    counts = [
        *_in_written_hours(usage, progress, recorded),
        *_in_other_hours(usage, progress, recorded),
    ]
    return usage.series.add(Origin.RECORDER, counts)


def _starts(usage: Usage) -> set[int]:
    """The times at which the dial can step, or the weight."""
    counted = usage.counted
    return {*counted.dial_starts, *(since for since, _ in usage.configured.weights)}


def _is_told(usage: Usage, count_at: int) -> bool:
    """Whether dials give the use after a count, which recorded hours would double."""
    counted, after = usage.counted, usage.series.after(count_at)
    if counted.meter_at(count_at).series.id != usage.series.id:
        return True
    until = after.at if after else FOR_EVER
    return any(span.start < until and span.stop > count_at for span in counted.spans)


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
    ours = dict(zip(states, usage.counted.dials(list(states)), strict=True))
    others = (end for end in states if not is_same(states[end], max(ours[end], 0)))
    starts = _starts(usage)
    for before, _ in groupby(others, lambda end: usage.series.before(end - 1)):
        if before is None or (after := usage.series.after(before.at)) is None:
            continue
        if any(before.at < at < after.at for at in starts) or _is_told(
            usage, before.at
        ):
            continue
        (low,), (high,) = (
            usage.counted.dials([before.at], after=True),
            usage.counted.dials([after.at]),
        )
        inside = {end: states[end] for end in states if before.at < end < after.at}
        dials = [*inside.values(), *([states[after.at]] if after.at in states else ())]
        if before.at in states and before.at not in starts:
            dials.insert(0, states[before.at])
        steps = [new - old for old, new in pairwise(dials)]
        fits = all(a <= b or is_same(a, b) for a, b in pairwise([low, *dials, high]))
        if fits and steps and not is_same(min(steps), max(steps)):
            weight = usage.counted.weight_at(before.at)
            for end, state in inside.items():
                yield Count(end, round(before.value + (state - low) / weight, 6))


def _in_other_hours(
    usage: Usage, progress: Progress, recorded: Recorded
) -> Iterator[Count]:
    """From hours that the journal does not remember writing."""
    series, rows = usage.series, recorded.rows
    starts = {at // HOUR for at in _starts(usage)}
    totals: dict[int, float] = {}
    for hour in sorted(rows):
        end = hour + HOUR
        was_partial = hour == progress.last_hour and end in rows
        if hour - HOUR not in rows or (progress.has_written(hour) and not was_partial):
            continue
        before, after = series.before(end), series.after(end)
        if before is None or before.at == end or _is_told(usage, before.at):
            continue
        if after and after.at - before.at <= LONGEST_STEP:
            continue
        amount = rows[hour].value - rows[hour - HOUR].value
        step = difference(rows[hour - HOUR], rows[hour]) or 0.0
        has_dials = rows[hour - HOUR].state != 0 or rows[hour].state != 0
        if (
            amount >= step
            and has_dials
            and not starts & {hour // HOUR, hour // HOUR - 1}
        ):
            # The state has what was counted, before any correction.
            amount -= step
        weight, state = usage.counted.weight_at(hour), rows[hour].state
        total = (
            totals[hour]
            if hour in totals
            else _total_at(usage, progress, recorded, hour)
        )
        total = max(total + max(amount, 0) / weight, before.total)
        if (
            usage.configured.meter.shows_dial
            and state
            and state / weight >= before.value
        ):
            total = min(total, before.total + state / weight - before.value)
        totals[end] = total
        yield Count(end, round(before.value + total - before.total, 6))


def _total_at(usage: Usage, progress: Progress, recorded: Recorded, hour: int) -> float:
    """The total at the start of an hour."""
    (total,) = usage.series.totals_at([hour])
    state, last = recorded.rows[hour - HOUR].state, usage.series.before()
    is_ours = progress.has_written(hour - HOUR) and not progress.has_changed(
        hour - HOUR
    )
    if state and last and last.at < hour - HOUR and is_ours:
        # A correction gave the hours since the last count rows, and counts came later.
        (dial,) = usage.counted.dials([hour])
        total += max(state - dial, 0) / usage.counted.weight_at(hour)
    return total
