"""Shares out the use between two counts, by the dials that were read between them."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ...const import FOR_EVER
from ..model.anchors import anchors_of
from ..model.entries import Dial, Exchange, EyeReading, MeterEntry
from .curve import UseCurve
from .series import LONGEST_STEP, BelievedCount
from .spans import Span
from .succession import PhysicalMeter


class Point(NamedTuple):
    """What a meter's dial showed, and the entry that says so. None is unknown."""

    at: int
    reading: float | None
    entry: MeterEntry | None
    meter: PhysicalMeter


class _Part(NamedTuple):
    """The stretch of a gap up to a point, and its use if two dials give that."""

    start: int
    stop: int
    amount: float | None
    is_booked: bool = False
    """It is use, even if no pulses bear it out."""


def fill_gaps(curve: UseCurve) -> None:
    """Put the differences of dials in the place of the plain curve."""
    if not curve.configured.meter.shows_dial:
        series = curve.meters[0].series
        points = [p for meter in curve.meters for p in _pulse_points(curve, meter)]
        for after, group in groupby(points, lambda point: series.after(point.at - 1)):
            _fill_between_pulses(curve, list(group), after)
        return
    for meter in curve.meters:
        for after, group in groupby(
            dial_points(curve, meter), lambda p: p.meter.after(p.at)
        ):
            _fill_between_dials(curve, list(group), after)


def dial_points(curve: UseCurve, meter: PhysicalMeter) -> Iterator[Point]:
    """What was told of a meter whose count is its dial, in order."""
    fitted, removed = meter.fitted, meter.removed
    if fitted and fitted.first_reading is not None:
        yield Point(meter.since, fitted.first_reading, fitted, meter)
    yield from _eye_points(curve, meter)
    if meter.until < FOR_EVER:
        yield Point(
            meter.until, removed.final_reading if removed else None, removed, meter
        )


def _eye_points(curve: UseCurve, meter: PhysicalMeter) -> Iterator[Point]:
    """The readings by eye, but for those that hourly counts have overtaken."""
    for each in curve.configured.era.all_of(EyeReading):
        if meter.since < each.since <= meter.until:
            before, after = meter.before(each.since), meter.after(each.since - 1)
            if not (before and after and after.at - before.at <= LONGEST_STEP):
                yield Point(each.since, each.reading, each, meter)


def _has_a_past(curve: UseCurve, point: Point) -> bool:
    """Whether use may be booked from a dial that no count of its meter precedes.

    Where the journal begins later, the recorder may have those hours already.
    """
    lost_at = curve.configured.settings.lost_at
    if point.entry is None or point.reading is None:
        return False
    if lost_at is None or point.entry.entered.at > lost_at:
        return True
    return any(meter.before(point.at) for meter in curve.meters)


def _fill_between_dials(
    curve: UseCurve, points: list[Point], after: BelievedCount | None
) -> None:
    meter = points[0].meter
    if before := meter.before(points[0].at):
        at, dial = before.at, before.value * meter.weight
    elif points := [each for each in points if _has_a_past(curve, each)]:
        at, dial = points[0].at, points[0].reading or 0.0
    else:
        return
    highest = after.value * meter.weight if after else None
    for point in points:
        reading = dial if point.reading is None else point.reading
        amount = max(0.0, min(reading, highest or reading) - dial)
        if (
            _book(curve, Span(at, point.at, amount), point)
            and point.reading is not None
        ):
            curve.read_at.append(point.at)
            dial += amount
        at = point.at
    if after and highest is not None:
        _book(curve, Span(at, after.at, max(0.0, highest - dial)), points[-1])


def _book(curve: UseCurve, span: Span, point: Point) -> bool:
    """Add a span. False if it rests on an exchange and is far above the usual."""
    is_believed = _is_believed(curve, span, point)
    if not is_believed:
        curve.unbelieved.append(span)
    if span.start < span.stop:
        curve.spans.append(span if is_believed else span._replace(amount=0.0))
    return is_believed


def _is_believed(curve: UseCurve, span: Span, point: Point) -> bool:
    if not isinstance(entry := point.entry, Exchange):
        return True
    is_first = entry is point.meter.fitted
    if span.amount <= (entry.first_confirmed if is_first else entry.final_confirmed):
        return True
    return curve.usual(span.start).allows(span.amount, span.stop - span.start)


def _pulse_points(curve: UseCurve, meter: PhysicalMeter) -> list[Point]:
    fitted, removed = meter.fitted, meter.removed
    points = [*_eye_points(curve, meter)]
    points += (Point(d.read_at, d.reading, d, meter) for d in curve.typed_dials(meter))
    points.sort(key=lambda point: point.at)
    if fitted:
        points.insert(0, Point(meter.since, fitted.first_reading, fitted, meter))
    if removed:
        points.append(Point(meter.until, removed.final_reading, removed, meter))
    return points


def _fill_between_pulses(
    curve: UseCurve, points: list[Point], after: BelievedCount | None
) -> None:
    """Readings by eye are booked. The pulses beyond them go to the rest of the gap."""
    before = curve.meters[0].series.before(points[0].at - 1)
    if before is None:
        points = [each for each in points if _has_a_past(curve, each)]
    is_by_eye = any(isinstance(each.entry, EyeReading) for each in points)
    is_long = before and after and after.at - before.at > LONGEST_STEP
    if not (is_by_eye or (is_long and points[0].meter is not points[-1].meter)):
        return
    parts = list(_parts(curve, before, points, is_by_eye=is_by_eye))
    if after:
        parts.append(_Part(points[-1].at, after.at, None))
    parts = [part for part in parts if part.start < part.stop]
    weights = [curve.weight_at(part.start) for part in parts]
    left = after.total - before.total if before and after else 0.0
    counts: dict[int, float] = {}
    for index, part in sorted(enumerate(parts), key=lambda each: not each[1].is_booked):
        if part.amount is not None and (
            part.is_booked or part.amount <= left * weights[index]
        ):
            counts[index] = part.amount / weights[index]
            left = max(0.0, left - counts[index])
    seconds = sum(p.stop - p.start for n, p in enumerate(parts) if n not in counts)
    if not seconds and parts:
        counts[len(parts) - 1] += left
    for index, (start, stop, *_) in enumerate(parts):
        share = counts[index] if index in counts else left * (stop - start) / seconds
        curve.spans.append(Span(start, stop, share * weights[index]))
    curve.read_at += (each.at for each in points if isinstance(each.entry, EyeReading))
    curve.read_at += (part.stop for part in parts if part.is_booked)


def _parts(
    curve: UseCurve,
    before: BelievedCount | None,
    points: list[Point],
    *,
    is_by_eye: bool,
) -> Iterator[_Part]:
    at, meter = before.at if before else points[0].at, points[0].meter
    dial = _dial_at(curve, at, points[0]) if before else None
    for point in points:
        known = None
        if dial is not None and point.reading is not None and point.meter is meter:
            known = max(0.0, point.reading - dial)
        if isinstance(point.entry, Dial):
            # A dial books nothing. One typed just after a count is that count's.
            is_soon = before and point.at - before.at <= LONGEST_STEP
            yield _Part(at, point.at, 0.0 if is_soon else known or None)
            dial = point.reading
        elif isinstance(point.entry, EyeReading):
            yield _Part(at, point.at, known, known is not None)
            dial = max(dial or 0.0, point.reading or 0.0)
        else:
            span = Span(at, point.at, known or 0.0)
            is_sound = is_by_eye and _is_believed(curve, span, point)
            yield _Part(at, point.at, known or None, bool(known) and is_sound)
            dial = point.reading
        at, meter = point.at, point.meter


def _dial_at(curve: UseCurve, at: int, point: Point) -> float:
    """The dial at a count, by what was known when the point after it was entered."""
    meter, number = point.meter, point.entry.id if point.entry else 0
    dials = (d for d in curve.typed_dials(meter) if d.id < number or d.read_at <= at)
    anchors = [a for a in anchors_of(meter.since, meter.fitted, dials) if a.since <= at]
    offset = curve.offset(anchors[-1]) if anchors else curve.usual_offset(meter)
    return offset + curve.use([at])[0]
