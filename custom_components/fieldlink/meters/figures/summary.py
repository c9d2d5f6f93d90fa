"""What a meter's entities show, worked out in the journal's thread."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo
from itertools import groupby, pairwise
import json
import sqlite3

from ...base.entities.alarms import ALARM, CLEARED, RAISED, alarm_attributes
from ...const import DAY, HOUR
from ...storage.journal import JournalRecord, Transaction, write_transaction
from ...storage.outbox import event_content
from ..model.configured import ConfiguredMeter
from ..model.counting import Count
from .progress import statistic_id
from .series import Point, Series
from .usage import Usage

# Stamps of hourly readings wander by this much.
_SLACK = 300


@dataclass(slots=True)
class Summary:
    """A meter's figures. None is unknown."""

    statistic_id: str
    dial: float | None = None
    count: Count | None = None
    """The count at that dial reading, if a later one can be added to it."""
    this_month: float | None = None
    last_month: float | None = None
    continuous_flow: bool | None = None
    no_flow: bool | None = None


def month_starts(now: float, zone: tzinfo) -> tuple[int, int, int]:
    """When last month, this month and next month begin."""
    this = datetime.fromtimestamp(now, zone).replace(
        day=1, hour=0, minute=0, second=0, microsecond=0
    )
    last, following = ((this + timedelta(days=n)).replace(day=1) for n in (-1, 31))
    return int(last.timestamp()), int(this.timestamp()), int(following.timestamp())


def summarise(db: sqlite3.Connection, history: ConfiguredMeter, now: int) -> Summary:
    """Take in a meter's new readings, and work out its figures."""
    usage = Usage(db, history)
    summary = Summary(statistic_id(db, history, usage.hours))
    if not history.meter.counter:
        return summary
    periods = history.settings.periods
    if not usage.hours or (last := usage.series.before()) is None:
        read = [period.dial for period in periods if period.dial_at]
        summary.dial = read[-1] if read else None
        return summary
    typed_at = max(period.dial_at or 0 for period in periods)
    (summary.dial,) = usage.dials([max(last.at, periods[-1].since)], after=True)
    # What was counted before the dial was read is in that reading already.
    if typed_at <= last.at:
        summary.count = usage.series.counts_on_from(last)
    if history.is_utility:
        starts = month_starts(now, history.zone)
        summary.last_month, summary.this_month = (
            round(after - before, 6)
            if usage.known[0] < end
            and start < last.at
            and not usage.lacks_use_since(start)
            else None
            for (start, before), (end, after) in pairwise(
                zip(starts, usage.use(starts), strict=True)
            )
        )
    if history.has_flow_alarm:
        summary.continuous_flow = _flows_all_day(usage.series, last)
    if days := history.settings.no_flow_days:
        summary.no_flow = _stands_still(usage.series, last, days)
    return summary


def _flows_all_day(series: Series, last: Point) -> bool | None:
    """Whether the count rose in every hour of the day up to the last reading."""
    first = series.before(last.at - DAY + _SLACK)
    points = series.measured(first.at if first else 0, last.at)
    for _, level in groupby(points, lambda point: (point.value, point.total)):
        times = [point.at for point in level]
        if times[-1] - max(times[0], last.at - DAY) >= HOUR - _SLACK:
            return False
    is_measured = (
        len(points) > 1
        and points[-1].at - points[0].at >= DAY - _SLACK
        and all(new.at - old.at <= HOUR + _SLACK for old, new in pairwise(points))
    )
    return is_measured or None


def _stands_still(series: Series, last: Point, days: int) -> bool | None:
    """Whether two readings that are so many days apart show the same count."""
    then = series.before(last.at - days * DAY) or series.after(0) or last
    if then.total != last.total:
        return False
    return (then.value == last.value and last.at - then.at >= days * DAY) or None


def write_alarms(
    db: sqlite3.Connection, source: str, history: ConfiguredMeter, summary: Summary
) -> list[JournalRecord]:
    """Note each alarm that has begun or ended. Missing data does neither."""
    if not history.is_utility:
        return []
    name = f"{history.meter.slot}:alarms"
    query = "SELECT content FROM documents WHERE source = ?"
    (stored,) = db.execute(query, (name,)).fetchone() or ('{"raised": [], "sent": 0}',)
    state = json.loads(stored)
    last = Series(db, history.meter.series).before()
    notes = []
    for alarm, is_on in _alarms(history, summary):
        if is_on is None or is_on == (alarm in state["raised"]):
            continue
        state["raised"] = sorted({*state["raised"]} ^ {alarm})
        state["sent"] += 1
        attributes = alarm_attributes(
            alarm, history.meter.sensor_key, last and last.at, history.label
        )
        content = event_content(ALARM.key, RAISED if is_on else CLEARED, **attributes)
        # Its time is outside every period, so that it is not listed as a message.
        notes.append(
            JournalRecord(f"{name}:{state['sent']}".encode(), -1, content, True)
        )
    if notes:
        write_transaction(db, Transaction(source, notes=notes))
        write_transaction(db, Transaction(name, document=state))
    return notes


def _alarms(
    history: ConfiguredMeter, summary: Summary
) -> Iterator[tuple[str, bool | None]]:
    yield "continuous_flow", history.has_flow_alarm and summary.continuous_flow
    yield "no_flow", bool(history.settings.no_flow_days) and summary.no_flow
