"""The physical meters that have stood at a metering point, and when each took over."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
import math
from sqlite3 import Connection
from typing import NamedTuple

from ...const import FOR_EVER
from ...storage.journal import Origin
from ..model.configured import ConfiguredMeter
from ..model.entries import Exchange, NewDevice
from ..model.jumps import FAR, FURTHEST, NEAR, Told, find_exchanges, just_above
from .series import BelievedCount, Series


@dataclass(slots=True)
class PhysicalMeter:
    """One meter, from its fitting until the next one's."""

    series: Series
    since: int
    weight: float
    """At its fitting."""
    fitted: Exchange | None = None
    """None for the first, and for a wired meter that only Reconfigure has told of."""
    device: NewDevice | None = None
    removed: Exchange | None = None
    until: int = FOR_EVER
    counts_after: int = -1
    counts_until: int = FOR_EVER
    """Its own counts lie between these two."""

    def before(self, at: int) -> BelievedCount | None:
        """Its last count up to a time."""
        found = self.series.before(min(at, self.counts_until))
        return found if found and found.at > self.counts_after else None

    def after(self, at: int) -> BelievedCount | None:
        """Its first count after a time."""
        found = self.series.after(max(at, self.counts_after))
        return found if found and found.at <= self.counts_until else None


class _Takeover(NamedTuple):
    meter: PhysicalMeter
    old_counts_until: int


def locate_exchanges(
    db: Connection, configured: ConfiguredMeter, changed_from: int
) -> int | None:
    """Mark where the counts show each exchange. Returns from when that has changed."""
    counter, slot = configured.meter.counter, configured.journal_id
    # Only a long silence lets counts that are much later show an exchange.
    settled = max((each.since for each in configured.exchanges), default=0) + FAR
    all_series = {name: Series(db, name) for name in configured.all_series}
    if not counter or all(
        (series.last_at(changed_from - 1) or 0) > settled
        for series in all_series.values()
    ):
        return None
    found: dict[int, int] = {}
    marks: dict[str, list[int]] = {name: [] for name in all_series}
    for name, group in groupby(_told(db, configured), lambda pair: pair[0]):
        told = [exchange for _, exchange in group]
        counts = all_series[name].reported(told[0].at - FURTHEST, told[-1].at + FAR)
        found |= (more := find_exchanges(told, counts, counter))
        marks[name] += [after + 1 for after in more.values()]
    for name, series in all_series.items():
        series.set_exchanges(marks[name])
    if (known := located_exchanges(db, slot)) == found:
        return None
    db.execute("DELETE FROM exchanges WHERE slot = ?", (slot,))
    rows = ((slot, *each) for each in found.items())
    db.executemany("INSERT INTO exchanges VALUES (?,?,?)", rows)
    return 0 if known.keys() != found.keys() else min(*known.values(), *found.values())


def note_device(db: Connection, configured: ConfiguredMeter) -> list[NewDevice]:
    """Note which device counts. Returns the changes of it that the settings lack."""
    meter, known = configured.meter, configured.era.all_of(NewDevice)
    assert meter.device_serial is not None
    series, serial = Series(db, meter.series), meter.device_serial
    since = known[-1].since if known and known[-1].serial == serial else None
    old = series.set_device(serial, since)
    marks = series.marks(Origin.NEW_DEVICE) if meter.shows_dial else []
    return [
        NewDevice(
            since=at,
            serial=serial if at == marks[-1] else None,
            old_serial=old if at == marks[-1] and old != serial else None,
        )
        for at in marks
        if not known or (at > known[-1].since and since is None)
    ]


def succession(db: Connection, configured: ConfiguredMeter) -> list[PhysicalMeter]:
    """The physical meters, oldest first. There is always one."""
    era, series = configured.era, Series(db, configured.meter.series)
    meters = [PhysicalMeter(series, era.since, configured.weights[0][1])]
    if not configured.meter.shows_dial:
        # A logger's counter goes on, so its counts are shared and the time is as told.
        meters += [
            PhysicalMeter(series, each.since, configured.weight_at(each.since), each)
            for each in configured.exchanges
        ]
    else:
        takeovers = _takeovers(db, configured, series)
        for new, last in sorted(takeovers, key=lambda each: each.meter.since):
            meters[-1].counts_until, new.counts_after = last, _before_its_counts(new)
            meters.append(new)
    for old, new in pairwise(meters):
        old.until, old.removed = new.since, new.fitted
    return meters


def _before_its_counts(meter: PhysicalMeter) -> int:
    """Its fitting, or the time of a lone count below its first reading."""
    first = meter.fitted.first_reading if meter.fitted else None
    one = meter.series.after(meter.since) if first else None
    if first and one and just_above(one.value) < first / meter.weight:
        other = meter.series.after(one.at)
        if other and just_above(other.value) >= first / meter.weight:
            return one.at
    return meter.since


def _told(db: Connection, configured: ConfiguredMeter) -> Iterator[tuple[str, Told]]:
    """The exchanges after which the same series goes on, with its name."""
    for each, old, new in _with_series(db, configured):
        if old == new:
            before, after = map(configured.weight_at, (each.since - 1, each.since))
            first, final = each.first_reading, each.final_reading
            counts = first and first / after, final and final / before
            yield new, Told(each.id, each.since, *counts)


def _with_series(
    db: Connection, configured: ConfiguredMeter
) -> Iterator[tuple[Exchange, str, str]]:
    """Each exchange with the series before and after it.

    One whose source is never heard, while the old meter counts on, has not happened.
    """
    old = configured.meter.series
    for each in configured.exchanges:
        new = configured.meter.source(each.source).series if each.source else old
        is_heard = new == old or Series(db, new).origin
        if is_heard or (Series(db, old).last_rise(FOR_EVER) or 0) <= each.since + NEAR:
            yield each, old, new
            old = new


def located_exchanges(db: Connection, slot: str) -> dict[int, int]:
    """By the id of each exchange that the counts show, when the old meter's end."""
    return dict(
        db.execute("SELECT entry, after FROM exchanges WHERE slot = ?", (slot,))
    )


def _takeovers(
    db: Connection, configured: ConfiguredMeter, first: Series
) -> Iterator[_Takeover]:
    devices = {each.since - 1: each for each in configured.era.all_of(NewDevice)}
    located = (
        located_exchanges(db, configured.journal_id) if configured.exchanges else {}
    )
    for each, old, new in _with_series(db, configured):
        series, weight = Series(db, new), configured.weight_at(each.since)
        at_rest = just_above((each.first_reading or 0) / weight)
        meter = PhysicalMeter(series, each.since, weight, each)
        if old != new:
            meter.since = _moment(each.since, Series(db, old), series, at_rest)
            yield _Takeover(meter, meter.since)
        elif (last := located.get(each.id)) is not None:
            # A new device's archive reaches back to when it lay in its box.
            meter.device = devices.pop(last, None)
            seen = series.first_above(at_rest if meter.device else -math.inf, last)
            meter.since = max(last + 1, min(each.since, (seen or FOR_EVER) - 1))
            yield _Takeover(meter, last)
        else:
            # Its counts are yet to come. If the old meter's go on, it never happened.
            last = series.last_at() or 0
            if each is configured.exchanges[-1] and last <= each.since + NEAR:
                meter.since = max(each.since, last + 1)
                yield _Takeover(meter, last)
    for last, device in devices.items():
        weight = configured.weight_at(device.since)
        yield _Takeover(PhysicalMeter(first, device.since, weight, None, device), last)


def _moment(told: int, old: Series, new: Series, at_rest: float) -> int:
    """When one source took over from another, given that both can be heard at once."""
    risen = new.first_above(at_rest, told - FAR)
    last_rise = old.last_rise(max(risen or told + FAR, told)) or 0
    return max(last_rise + 1, min(told, (risen or FOR_EVER) - 1))
