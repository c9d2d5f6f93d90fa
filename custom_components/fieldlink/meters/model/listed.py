"""A meter as a list states it, which may be read any number of times. No I/O.

A list says how a meter is, and not what is to change. So whatever is so already
makes no entry.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
import math
from typing import Any

from ...base.runtime.parsing import reading_field
from ...const import DAY
from ...links.errors import InputError
from .changes import (
    OF_A_PHYSICAL_METER,
    Counts,
    MeterChange,
    changed_settings,
    require_described,
    require_past,
)
from .configured import ConfiguredMeter
from .entries import DetailName, Dial, Signature
from .prices import Price, PriceChange


@dataclass(frozen=True, kw_only=True)
class ListedMeter:
    """What is None or left out stays as it is."""

    kind: str | None = None
    weight: float | None = None
    price: float | None = None
    reading: float | None = None
    read_at: int | None = None
    """None is now."""
    details: Mapping[DetailName, Any] = field(default_factory=dict)


def price_on(configured: ConfiguredMeter, day: date) -> float | None:
    """The price on a day, outside any zones."""
    days = [each for each in configured.prices if each <= day.isoformat()]
    return Price.from_stored(configured.prices[max(days)]).base if days else None


def last_dial(configured: ConfiguredMeter) -> Dial | None:
    """The latest dial that was typed for the present physical meter."""
    fitted_at = configured.fitted_at()
    dials = (each for each in configured.era.all_of(Dial) if each.read_at >= fitted_at)
    return max(dials, key=lambda each: each.read_at, default=None)


def withdrawn_dials(old: ConfiguredMeter, new: ConfiguredMeter) -> list[Dial]:
    """The dials that a list has taken back."""
    entries = new.settings.entries
    return [each for each in old.era.all_of(Dial) if entries[each.id - 1].withdrawn]


def is_outdated(configured: ConfiguredMeter, listed: ListedMeter) -> bool:
    """Whether a list has a kind, a serial number or a weight that has ended."""
    if _is_of_an_earlier_era(configured, listed):
        return True
    serial, era = listed.details.get("serial"), configured.era
    present = configured.serial_of(*era.present)
    if serial and serial == present:
        return False
    former = (
        configured.serial_of(each, None) for each in (None, *configured.exchanges)
    )
    if serial and configured.exchanges and serial in former:
        return True
    is_like = [math.isclose(w, listed.weight or 0) for _, w in configured.weights]
    return any(is_like) and not is_like[-1]


def listed_as(
    old: ConfiguredMeter, listed: ListedMeter, signature: Signature, counts: Counts
) -> ConfiguredMeter:
    """A meter once it is as a list says. An outdated list leaves the present meter."""
    if _is_of_an_earlier_era(old, listed):
        return old
    details = dict(listed.details)
    if is_old := is_outdated(old, listed):
        details = {n: v for n, v in details.items() if n not in OF_A_PHYSICAL_METER}
        is_earlier = listed.read_at and listed.read_at < old.fitted_at()
        listed = replace(
            listed, weight=None, reading=listed.reading if is_earlier else None
        )
    listed = _for_its_meter(old, listed, is_of_the_old=is_old)
    # A wired meter's address is its serial number, until another is typed.
    if not (details.get("serial") or old.era.detail_of("serial", *old.era.present)):
        details.pop("serial", None)

    def after(meter: ConfiguredMeter, change: MeterChange) -> ConfiguredMeter:
        return meter.with_settings(changed_settings(meter, change, signature, counts))

    new = after(
        old, MeterChange(kind=listed.kind, weight=listed.weight, details=details)
    )
    if new.is_utility and not (new.meter.kind or new.has_weight):
        with reading_field("weight"):
            raise InputError("meter_weight_missing")
    today = datetime.fromtimestamp(signature.at, new.zone).date()
    if listed.price not in (None, price_on(new, today)):
        new = after(new, MeterChange(prices=PriceChange(base=listed.price)))
    if listed.reading is None:
        return new
    with reading_field("kind"):
        require_described(new)
    require_past(listed.read_at or 0, signature.at, "read_at")
    new = after(new, MeterChange(withdrawn=_overruled(new, listed, signature.at)))
    if _known_dial(new, listed):
        return new
    return after(
        new, MeterChange(dial=listed.reading, since=listed.read_at, is_listed=True)
    )


def _is_of_an_earlier_era(configured: ConfiguredMeter, listed: ListedMeter) -> bool:
    earlier = {era.kind for era in configured.settings.eras[:-1]}
    return listed.kind in earlier - {configured.kind}


def _for_its_meter(
    configured: ConfiguredMeter, listed: ListedMeter, *, is_of_the_old: bool
) -> ListedMeter:
    """A row of one physical meter never sets the dial of another."""
    since, (fitted, _) = configured.fitted_at(), configured.era.present
    if listed.reading is None or listed.read_at is None or listed.read_at >= since:
        return listed
    told = (fitted.first_reading, fitted.final_reading) if fitted else ()
    if _known_dial(configured, listed) or any(
        _is_same(listed.reading, t) for t in told
    ):
        return replace(listed, reading=None)
    # A day alone stands for its start, which is before an exchange on that day.
    if is_of_the_old and since - listed.read_at >= DAY:
        return listed
    with reading_field("read_at"):
        raise InputError("meter_read_before_fitted")


def _known_dial(configured: ConfiguredMeter, listed: ListedMeter) -> Dial | None:
    read_at = listed.read_at and max(listed.read_at, configured.era.since)
    for each in configured.era.all_of(Dial):
        if _is_same(each.reading, listed.reading) and read_at in (None, each.read_at):
            return each
    return None


def _overruled(configured: ConfiguredMeter, listed: ListedMeter, now: int) -> set[int]:
    """The ids of other lists' dials: later ones, and earlier ones that are no lower."""
    known = _known_dial(configured, listed)
    at, reading = known.read_at if known else listed.read_at or now, listed.reading or 0
    return {
        each.id
        for each in configured.settings.entries
        if isinstance(each, Dial)
        and each.is_listed
        and each.era == configured.era.number
        and configured.fitted_at(each.read_at) == configured.fitted_at(at)
        and (each.read_at > at or (each.read_at < at and each.reading >= reading))
    }


def _is_same(one: float | None, other: float | None) -> bool:
    return one is not None and other is not None and round(one - other, 6) == 0
