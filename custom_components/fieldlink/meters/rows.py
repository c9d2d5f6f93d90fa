"""Jobs for the journal's thread that turn a meter's series into statistics rows."""

from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import pairwise
import json
import math
import sqlite3

from homeassistant.components.recorder.models import StatisticData

from .counting import Count
from .meter import Meter
from .series import HOUR, Series

BATCH_HOURS = 500
_DECIMALS = 9

type Sums = dict[str, float]


@dataclass(frozen=True, slots=True)
class Dial:
    """The last believed count, and what the dial showed then."""

    count: Count
    reading: float


@dataclass(slots=True)
class Batch:
    """The next rows that the recorder lacks."""

    hours: range
    is_first: bool
    is_last: bool
    carried: Sums
    """The sums of rows from before the journal began, which ours continue."""
    rows: dict[str, list[StatisticData]] = field(default_factory=dict)


def catch_up(db: sqlite3.Connection, meter: Meter) -> Dial | None:
    """Take in the meter's new readings."""
    series = Series(db, meter.series)
    series.catch_up(meter.counter)
    if not meter.counter or (latest := series.latest()) is None:
        return None
    count, total = latest
    return Dial(count, _dial_at_zero(series, meter) + total * meter.scale.weight)


def fed_by_another(db: sqlite3.Connection, meter: Meter) -> bool:
    """Whether the statistic holds rows of something that it no longer measures."""
    found = db.execute(
        "SELECT series FROM imports WHERE statistic = ?", (meter.statistic_id,)
    ).fetchone()
    return found is not None and found[0] != Series(db, meter.series).id


def forget_import(db: sqlite3.Connection, meter: Meter) -> None:
    """Have everything imported anew."""
    db.execute("DELETE FROM imports WHERE statistic = ?", (meter.statistic_id,))


def import_again_from(db: sqlite3.Connection, meter: Meter, hour: int) -> None:
    """The recorder has nothing after this hour, or nothing that is sure."""
    db.execute(
        "UPDATE imports SET stale_from = min(:at, ifnull(stale_from, :at))"
        " WHERE statistic = :id",
        {"id": meter.statistic_id, "at": hour},
    )


def next_batch(db: sqlite3.Connection, meter: Meter) -> Batch | None:
    """The rows to import next. They stay due until `mark_imported`."""
    series = Series(db, meter.series)
    series.catch_up(meter.counter)
    if not (all_hours := series.hours()):
        return None
    dial_at_zero = _dial_at_zero(series, meter) if meter.counter else 0.0
    scale = meter.scale
    recipe = json.dumps([meter.quantity.unit, scale.weight, scale.prices, dial_at_zero])
    key = meter.statistic_id
    db.execute(
        "INSERT OR IGNORE INTO imports (statistic, series) VALUES (?,?)",
        (key, series.id),
    )
    old_recipe, carried, *marks = db.execute(
        "SELECT recipe, carried, stale_from, cursor FROM imports WHERE statistic = ?",
        (key,),
    ).fetchone()
    marks = (
        [mark for mark in marks if mark is not None] if recipe == old_recipe else [0]
    )
    if not marks:
        return None
    # A mark past the end still rewrites the last row, and so the statistic's name.
    start = min(max(min(marks), all_hours.start), all_hours[-1])
    db.execute(
        "UPDATE imports SET recipe = ?, stale_from = NULL, cursor = ?"
        " WHERE statistic = ?",
        (recipe, start, key),
    )
    hours = range(start, min(start + BATCH_HOURS * HOUR, all_hours.stop), HOUR)
    batch = Batch(
        hours,
        start == all_hours.start,
        hours.stop == all_hours.stop,
        json.loads(carried),
    )
    if meter.counter:
        _add_sums(batch, series, meter, dial_at_zero)
    else:
        batch.rows[key] = [
            StatisticData(start=_start(hour), mean=mean, min=lowest, max=highest)
            for hour, mean, lowest, highest in series.means(hours)
        ]
    return batch


def mark_imported(db: sqlite3.Connection, meter: Meter, batch: Batch) -> None:
    """The recorder has shown that it holds the batch."""
    cursor = None if batch.is_last else batch.hours.stop
    db.execute(
        "UPDATE imports SET cursor = ?, carried = ? WHERE statistic = ?",
        (cursor, json.dumps(batch.carried), meter.statistic_id),
    )


def _start(hour: int) -> datetime:
    return datetime.fromtimestamp(hour, UTC)


def _dial_at_zero(series: Series, meter: Meter) -> float:
    """Without a reading of the dial, the counter is taken to match it."""
    if meter.scale.dial is None:
        return series.origin().value * meter.scale.weight
    at, reading = meter.scale.dial
    return reading - series.total_at(at) * meter.scale.weight


def _add_sums(batch: Batch, series: Series, meter: Meter, dial_at_zero: float) -> None:
    weight, prices = meter.scale.weight, meter.scale.prices
    ends = range(batch.hours.start + HOUR, batch.hours.stop + HOUR, HOUR)
    used = [total * weight for total in series.totals_at(ends)]
    starts = list(map(_start, batch.hours))
    batch.rows[meter.statistic_id] = [
        StatisticData(
            start=start, sum=amount, state=round(dial_at_zero + amount, _DECIMALS)
        )
        for start, amount in zip(starts, used, strict=True)
    ]
    if not prices:
        return
    # Each price holds for a stretch of the total.
    bounds = [series.total_at(since) * weight for since, _ in prices]
    stretches = list(zip(prices, pairwise([*bounds, math.inf]), strict=True))
    costs = (
        sum(
            price * (min(max(amount, low), high) - low)
            for (_, price), (low, high) in stretches
        )
        for amount in used
    )
    batch.rows[meter.cost_id] = [
        StatisticData(start=start, sum=cost, state=round(cost, _DECIMALS))
        for start, cost in zip(starts, costs, strict=True)
    ]


def with_carried_sum(rows: list[StatisticData], carried: float) -> list[StatisticData]:
    """The rows as the recorder gets them."""
    return [
        row
        | StatisticData(start=row["start"], sum=round(row["sum"] + carried, _DECIMALS))
        if "sum" in row
        else row
        for row in rows
    ]
