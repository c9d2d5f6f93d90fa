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


def is_outdated(configured: ConfiguredMeter, listed: ListedMeter) -> bool:
    """Whether a list has the serial number or the weight from before an exchange."""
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
    details = dict(listed.details)
    if is_outdated(old, listed):
        details = {n: v for n, v in details.items() if n not in OF_A_PHYSICAL_METER}
        reading = listed.reading if listed.read_at else None
        listed = replace(listed, weight=None, reading=reading)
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
    if listed.reading is not None and not _has_dial(new, listed):
        with reading_field("kind"):
            require_described(new)
        require_past(listed.read_at or 0, signature.at, "read_at")
        new = after(new, MeterChange(dial=listed.reading, since=listed.read_at))
    return new


def _has_dial(configured: ConfiguredMeter, listed: ListedMeter) -> bool:
    read_at = listed.read_at and max(listed.read_at, configured.era.since)
    return any(
        round(each.reading, 6) == round(listed.reading or 0.0, 6)
        and read_at in (None, each.read_at)
        for each in configured.era.all_of(Dial)
    )
