"""Turns what the user asks of a meter into entries, by the rules for them. No I/O."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
import math
from typing import Any, Protocol

from ...base.runtime.parsing import reading_field
from ...const import FOR_EVER, HOUR
from ...links.errors import InputError
from .configured import ConfiguredMeter
from .entries import (
    Detail,
    DetailName,
    Dial,
    Exchange,
    EyeReading,
    Kind,
    MeterEntry,
    NewDevice,
    Signature,
    Weight,
)
from .jumps import FAR, NEAR
from .prices import PriceChange, price_edit
from .settings import Edit, MeterSettings

# The browser's clock may be this far ahead of ours.
_CLOCK_SLACK = 300
_RETYPING = 900
# Two meters do not end on final readings that are this near each other.
_NEARLY = 0.01
OF_A_PHYSICAL_METER: tuple[DetailName, ...] = ("serial", "verify_by")
"""These details end with an exchange."""


@dataclass(frozen=True, kw_only=True)
class MeterChange:
    """What is to change of a meter. What is None or left out stays as it is."""

    kind: str | None = None
    since: int | None = None
    """From when the kind, the weight and the dial hold. None is for the past too."""
    corrects_past: bool = False
    """The dial is meant for the past too, whatever the counts suggest."""
    weight: float | None = None
    usual_weight: float | None = None
    """The weight if the meter has none by then."""
    dial: float | None = None
    is_listed: bool = False
    """The dial is from a list."""
    typed_for: str | None = None
    """The kind that the weight, the dial and the prices were typed for."""
    details: Mapping[DetailName, Any] = field(default_factory=dict)
    area: str | None = None
    """Empty is the area of the meter's device."""
    prices: PriceChange = field(default_factory=PriceChange)
    withdrawn: Collection[int] = ()
    restored: Collection[int] = ()


class Counts(Protocol):
    """What the rules need to know of a meter's counts."""

    @property
    def latest(self) -> tuple[int, float] | None:
        """The count that the device gave last, with its time."""

    def used(self, configured: ConfiguredMeter, since: int, until: int) -> float:
        """What was counted between two times, with these settings."""


def require_past(at: int, now: float, name: str) -> None:
    """Raise for the field of that name, if its time lies in the future."""
    if at > now + _CLOCK_SLACK:
        with reading_field(name):
            raise InputError("meter_date_in_future")


def period_of(start: datetime, end: datetime) -> tuple[int, int]:
    """Two moments in seconds, if they are in order."""
    if (since := int(start.timestamp())) >= (until := int(end.timestamp())):
        raise InputError("range_backwards")
    return since, until


def require_described(configured: ConfiguredMeter) -> None:
    """Raise unless the user has said what the meter counts."""
    if not configured.is_utility:
        raise InputError("meter_not_described", name=configured.name)


def check_parent(
    own: ConfiguredMeter,
    parent_id: str,
    parent: ConfiguredMeter | None,
    parent_of: Callable[[str], str | None],
) -> None:
    """Raise unless a meter can be behind that one. All go by their sensor's id."""
    above, last = {parent_id}, parent_id
    while (next_above := parent_of(last)) and next_above not in above:
        above.add(last := next_above)
    with reading_field("parent"):
        if own.meter.sensor_id in above:
            raise InputError("meter_parent_circle")
        unit = own.quantity.unit
        if not (parent and parent.is_utility and parent.quantity.unit == unit):
            raise InputError("meter_parent_unfit", unit=unit or "1")


def with_kind(
    old: ConfiguredMeter, kind: str | None, since: int | None, signature: Signature
) -> ConfiguredMeter:
    """The meter with another kind, for the past too or from a time on."""
    era, settings = old.era, old.settings
    if old.meter.kind or kind is None or kind == era.kind:
        return old
    if since is not None and since > era.since:
        number = 1 + max((each.era for each in settings.entries), default=0)
        added: list[MeterEntry] = [Kind(kind=kind, since=since, era=number)]
        if account := era.detail("account"):
            added.append(Detail(name="account", value=account))
        edit = Edit(added)
    elif kind in [before.kind for before in settings.eras[-2:-1]]:
        edit = Edit(withdrawn=settings.versions_of(era.all_of(Kind)[-1]))
    else:
        edit = Edit([Kind(kind=kind, since=era.since, era=era.number)])
    return old.with_settings(settings.edited(edit, signature))


def changed_settings(
    old: ConfiguredMeter, change: MeterChange, signature: Signature, counts: Counts
) -> MeterSettings:
    """A meter's settings after a change."""
    if change.since is not None:
        if change.corrects_past:
            raise InputError("meter_past_with_date")
        require_past(change.since, signature.at, "change_from")

    def after(meter: ConfiguredMeter, edit: Edit) -> ConfiguredMeter:
        return meter.with_settings(meter.settings.edited(edit, signature))

    new = after(old, Edit((), change.withdrawn, change.restored))
    new = with_kind(new, change.kind, change.since, signature)
    has_figures = change.weight or change.dial is not None or change.prices.has_price
    if has_figures and change.typed_for not in (None, new.kind):
        raise InputError("meter_changed_elsewhere")
    today = datetime.fromtimestamp(signature.at, new.zone).date()
    new = after(new, price_edit(new.settings, change.prices, today, new.shared_prices))
    new = after(new, Edit(list(_details(new, change.details))))
    if new.is_utility and not new.meter.kind:
        new = after(new, Edit(list(_weight(new, change))))
        new = after(new, Edit(list(_dial(new, change, signature.at, counts))))
    return new.settings


def detail_of(configured: ConfiguredMeter, name: DetailName) -> Any:
    """A detail as it is now."""
    if name == "serial":
        return configured.serial_of(*configured.era.present)
    if name in OF_A_PHYSICAL_METER:
        return configured.era.detail_of(name, *configured.era.present)
    if name in ("flow_alarm", "no_flow_days"):
        is_days = name == "no_flow_days"
        return configured.no_flow_days if is_days else configured.has_flow_alarm
    return configured.era.detail(name)


def undoable(settings: MeterSettings) -> list[MeterEntry]:
    """The entries that can be withdrawn: all but the first kind and weight."""
    found, seen = [], set()
    for each in settings.entries:
        first = type(each), each.era, each.unit
        is_needed = isinstance(each, Weight) or (
            isinstance(each, Kind) and not each.era
        )
        if not isinstance(each, NewDevice) and (first in seen or not is_needed):
            found.append(each)
        seen.add(first)
    return found


def new_exchange(told: Exchange) -> Exchange:
    """The entry for an exchange that is told for the first time."""
    return replace(told, first_reading=told.first_reading or 0.0)


def exchange_entry(configured: ConfiguredMeter, told: Exchange, now: int) -> Exchange:
    """The entry for an exchange. One that is told again keeps what is left out."""
    require_past(told.since, now, "at")
    require_described(configured)
    if told.since <= configured.era.since:
        raise InputError("meter_no_readings", name=configured.name)
    same = (each for each in configured.exchanges if _is_same(configured, each, told))
    known = min(same, key=lambda each: abs(each.since - told.since), default=None)
    if known is None:
        return new_exchange(told)
    kept = replace(
        known,
        weight=known.weight and configured.weight_at(known.since),
        serial=configured.era.detail_of("serial", known),
    )
    names = ("first_reading", "final_reading", "weight", "serial", "source")
    new = replace(
        told, **{n: getattr(kept, n) for n in names if getattr(told, n) is None}
    )
    # What was confirmed was confirmed for those very readings.
    return replace(
        new,
        replaces=known.id,
        first_confirmed=known.first_confirmed
        * (new.first_reading == known.first_reading),
        final_confirmed=known.final_confirmed
        * (new.final_reading == known.final_reading),
    )


def reading_entry(
    configured: ConfiguredMeter, told: EyeReading, now: int, *, has_counts: bool
) -> EyeReading | Dial:
    """The entry for a reading by eye. One that is typed again replaces the first."""
    require_described(configured)
    require_past(told.since, now, "at")
    era = configured.era
    for known in era.all_of(EyeReading):
        is_of_one_meter = configured.fitted_at(known.since) == configured.fitted_at(
            told.since
        )
        if is_of_one_meter and abs(known.since - told.since) <= _RETYPING:
            return replace(told, replaces=known.id)
    is_aligned = any(
        abs(each.read_at - told.since) > _RETYPING for each in era.all_of(Dial)
    )
    if has_counts or is_aligned or configured.exchanges or configured.meter.shows_dial:
        return told
    # With nothing to go on from, it says what the dial shows.
    return Dial(since=era.since, read_at=told.since, reading=told.reading)


def _is_same(configured: ConfiguredMeter, known: Exchange, told: Exchange) -> bool:
    """Whether two tellings are likely to be of one exchange."""
    apart, old, new = (
        abs(known.since - told.since),
        known.final_reading,
        told.final_reading,
    )
    if apart < HOUR or (told.serial and told.serial == known.serial):
        return True
    is_alike = (
        old is not None and new is not None and math.isclose(old, new, rel_tol=_NEARLY)
    )
    if not configured.meter.shows_dial:
        # A logger's counts cannot show that there were two after all.
        return (
            apart <= FAR
            and is_alike
            and told.first_reading in (None, known.first_reading)
        )
    if is_alike:
        return apart <= FAR
    # A meter that is taken out again within days ends near its first reading.
    first = known.first_reading or 0.0
    is_next = new is not None and abs(new - first) <= _NEARLY * abs(
        (old or 0.0) - first
    )
    return apart <= NEAR and not is_next


def _details(
    configured: ConfiguredMeter, details: Mapping[DetailName, Any]
) -> Iterator[Detail]:
    fitted_at = next(
        (e.since for e in configured.era.present if e), configured.era.since
    )
    for name, value in details.items():
        if (value or None) != (detail_of(configured, name) or None):
            since = fitted_at if name in OF_A_PHYSICAL_METER else 0
            yield Detail(name=name, value=value, since=since)


def _weight(configured: ConfiguredMeter, change: MeterChange) -> Iterator[Weight]:
    """With no date, it corrects the present weight of the present meter."""
    since, weight = change.since, change.weight
    if not configured.has_weight:
        if first := weight or change.usual_weight:
            yield Weight(since=configured.era.since, weight=first)
    elif weight and not math.isclose(weight, configured.weight_at(since or FOR_EVER)):
        present = max(configured.weights[-1][0], configured.fitted_at())
        yield Weight(since=max(since or present, configured.era.since), weight=weight)


def _dial(
    configured: ConfiguredMeter, change: MeterChange, now: int, counts: Counts
) -> Iterator[Dial]:
    """A meter's first dial aligns its past too, as does one that is typed again.

    One that is less than the meter has counted cannot be meant for the past.
    """
    if (reading := change.dial) is None:
        return
    read_at = now if change.since is None else max(change.since, configured.era.since)
    since = configured.fitted_at(read_at)
    last_read = since if since > configured.era.since else None
    for each in configured.era.all_of(Dial):
        if each.since >= since and each.read_at <= read_at:
            since, last_read = each.since, each.read_at
    fits = round(counts.used(configured, since, read_at), 6) <= reading
    if change.corrects_past and not fits:
        raise InputError("meter_dial_too_low")
    has_counted = last_read is not None and counts.used(configured, last_read, read_at)
    # A dial that was read later, and has aligned the past, stays in force.
    is_taken = any(
        each.since == since and each.read_at > read_at
        for each in configured.era.all_of(Dial)
    )
    if not change.corrects_past and (has_counted or is_taken or not fits):
        since = read_at
    count = counts.latest if change.since is None else None
    yield Dial(
        since=since,
        read_at=read_at,
        reading=reading,
        count=count,
        is_listed=change.is_listed,
    )
