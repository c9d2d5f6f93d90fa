"""A meter's row in a report: its dials, use and cost between two moments."""

from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

from ....const import DAY, FOR_EVER, HOUR
from ...model.configured import ConfiguredMeter
from ...model.prices import ZONES, hours_text
from ...model.statement import (
    ExchangeRow,
    Remark,
    Row,
    ZoneRow,
    amount,
    money,
    remark_list,
)
from ..costs import Costs
from ..counted import Counted
from ..succession import PhysicalMeter

# A meter that reports daily is not stale.
_STALE_AFTER = DAY + 2 * HOUR
_NOISE = 1e-6


class FittedMeter(NamedTuple):
    """One physical meter of a succession. None is unknown, or has yet to come."""

    serial: str | None
    since: int | None
    until: int | None
    first_reading: float | None
    final_reading: float | None


def local_time(configured: ConfiguredMeter, at: int) -> str:
    """A time as a report gives it."""
    return datetime.fromtimestamp(at, configured.zone).isoformat()


def filled_row(costs: Costs, empty: Row, start: int, end: int) -> Row:
    """A row with all that is known of a period."""
    usage = costs.usage
    configured, counted, row = usage.configured, usage.counted, empty.copy()
    start, end = max(start, configured.era.since), min(end, configured.era.until)
    row["serial"] = _serial(configured, counted.meter_at(end, after=False))
    if last_read := _last_read(counted, end):
        row["last_reading_at"] = local_time(configured, last_read)
    first, last = usage.known
    if not first or end < first or start > last:
        return row
    row["end_reading"] = reading(counted, end)
    row["exchanges"] = list(exchanges(counted, start, end).values())
    remarks = {Remark.REPLACED} if row["exchanges"] else set()
    if counted.lacks_use_since(start):
        row["remarks"] = remark_list({*remarks, Remark.NO_READINGS})
        return row
    before, after = usage.use((start, end))
    row["use"] = amount(after - before)
    row["start_reading"] = reading(counted, start, after=True)
    row["estimated"] = not _is_measured(counted, start, end)
    flags = {
        Remark.NO_READINGS: None in (row["start_reading"], row["end_reading"]),
        Remark.STALE: (counted.known or usage.known)[1] < end - _STALE_AFTER,
        Remark.CORRECTED: usage.is_corrected(start, end),
        Remark.UNPRICED: not _add_costs(costs, row, start, end),
    }
    row["remarks"] = remark_list({*remarks, *filter(flags.get, flags)})
    return row


def reading(counted: Counted, at: int, *, after: bool = False) -> float | None:
    """A dial. One that works out below zero is unknown."""
    found = amount(counted.reading(at, after=after))
    return found if found >= 0 else None


def exchanges(counted: Counted, start: int, end: int) -> dict[int, ExchangeRow]:
    """Both meters of each exchange in a period, by its time."""
    configured = counted.configured
    return {
        new.since: ExchangeRow(
            at=local_time(configured, new.since),
            old_serial=_serial(configured, old),
            final_reading=_final_reading(counted, old),
            serial=_serial(configured, new),
            first_reading=reading(counted, new.since, after=True),
        )
        for old, new in pairwise(counted.meters)
        if start <= new.since < end
    }


def fitted_meters(counted: Counted) -> list[FittedMeter]:
    """The physical meters, oldest first. The first begins with its readings."""
    found, began = [], counted.known and counted.known[0]
    for meter in counted.meters:
        since, is_removed = meter.since, meter.until < FOR_EVER
        if meter is counted.meters[0]:
            since = began if began and began < meter.until else 0
        found.append(
            FittedMeter(
                _serial(counted.configured, meter),
                since or None,
                meter.until if is_removed else None,
                reading(counted, since, after=True) if since else None,
                _final_reading(counted, meter) if is_removed else None,
            )
        )
    return found


def _add_costs(costs: Costs, row: Row, start: int, end: int) -> bool:
    """Put the cost and the zones into a row. False if any of it lacks a price."""
    if not (prices := costs.tariff.between(start, end)):
        return False
    is_corrected = costs.usage.is_corrected(start, end)
    (first, *others), use = prices, row["use"] or 0
    if not (others or first.zones or is_corrected or costs.tariff.begins_after(start)):
        row["cost"] = money(first.base * use)
        return True
    uses, parts, unpriced, is_guessed = costs.breakdown(start, end)
    cost = sum(parts)
    if is_corrected:
        before, after = costs.cost((start, end))
        cost = after - before
    row["cost"] = money(cost)
    hours = {
        n: z.spans for price in prices for n, z in enumerate(price.zones, 1) if z.spans
    }
    row["zones"] = [
        ZoneRow(
            zone=number + 1,
            hours=hours_text(hours[number]) if number else None,
            use=amount(uses[number]),
            cost=money(parts[number]),
        )
        for number in range(ZONES)
        if hours and (not number or number in hours)
    ]
    share_cents(row)
    is_priced = abs(unpriced) < _NOISE
    row["estimated"] |= not is_priced or (is_guessed and bool(hours))
    return is_priced


def share_cents(row: Row) -> None:
    """Give the dearest zone what rounding has left, so that the zones add up."""
    if (zones := row["zones"]) and row["cost"] is not None:
        left = row["cost"] - sum(zone["cost"] for zone in zones)
        if abs(left) < 0.01 * ZONES:
            dearest = max(zones, key=lambda zone: zone["cost"])
            dearest["cost"] = money(dearest["cost"] + left)


def _final_reading(counted: Counted, old: PhysicalMeter) -> float | None:
    if old.before(old.until) or not counted.configured.meter.shows_dial:
        return reading(counted, old.until)
    return old.removed.final_reading if old.removed else None


def _serial(configured: ConfiguredMeter, meter: PhysicalMeter) -> str | None:
    return configured.serial_of(meter.fitted, meter.device)


def _last_read(counted: Counted, end: int) -> int | None:
    counts = (meter.before(end) for meter in counted.meters if meter.since < end)
    by_eye = (at for at in counted.read_at if at <= end)
    return max((*by_eye, *(count.at for count in counts if count)), default=None)


def _is_measured(counted: Counted, start: int, end: int) -> bool:
    """Whether readings lie near both moments, and nothing between them is missing."""
    if counted.known is None or start < counted.known[0] - HOUR:
        return False
    if any(span.start < end and span.stop > start for span in counted.unbelieved):
        return False
    for at in (start, end):
        series = counted.meter_at(at).series
        near = [c.at for c in (series.before(at), series.after(at)) if c and c.was_read]
        if all(abs(at - read) > HOUR for read in (*near, *counted.read_at)):
            return False
    meters = [m for m in counted.meters if m.since < end and m.until > start]
    if not counted.configured.meter.shows_dial:
        meters = [PhysicalMeter(meters[0].series, 0, meters[0].weight)]
    elif any(map(_is_cut_short, meters[:-1])):
        return False
    return not any(_was_reset(counted, meter, start, end) for meter in meters)


def _is_cut_short(meter: PhysicalMeter) -> bool:
    """Whether nobody knows what an old meter counted after its last reading."""
    last = meter.before(meter.until)
    is_told = meter.removed is not None and meter.removed.final_reading is not None
    return not is_told and (last is None or meter.until - last.at > HOUR)


def _was_reset(counted: Counted, meter: PhysicalMeter, start: int, end: int) -> bool:
    """Whether the counter began anew, so that what it counted just then is lost."""
    first = meter.before(start) or meter.after(start)
    last = meter.before(end)
    if last is None or last.at < end:
        last = meter.after(end) or last
    if first is None or last is None:
        return False
    skipped = (last.value - first.value) - (last.total - first.total)
    counter = counted.configured.meter.counter
    if counter and counter.modulus:
        skipped -= round(skipped / counter.modulus) * counter.modulus
    return abs(skipped) > _NOISE * max(abs(last.value), 1)
