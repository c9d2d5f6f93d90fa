"""The part of an options form that asks for a meter's prices."""

from collections.abc import Mapping
from datetime import date
from functools import partial
from typing import Any

from homeassistant.helpers import selector
from homeassistant.util import dt as dt_util
import probatio

from ...base.forms.fields import TYPED_NUMBER, pick
from ...base.runtime.parsing import reading_field
from ...links.errors import InputError
from ..model.changes import PriceChange
from ..model.prices import Price, Zone
from ..model.typed import parse_field, parse_hours, parse_price

_ZONES = (("price_2", "hours_2"), ("price_3", "hours_3"))


def price_fields(prices: Mapping[str, Any]) -> dict[Any, Any]:
    """A new price with its date and zones, and the known ones, to untick."""
    today = dt_util.now().date().isoformat()
    fields: dict[Any, Any] = {
        probatio.Optional("price"): TYPED_NUMBER,
        probatio.Optional("price_from", default=today): selector.DateSelector(),
    }
    for price, hours in _ZONES:
        fields[probatio.Optional(price)] = TYPED_NUMBER
        fields[probatio.Optional(hours)] = selector.TextSelector()
    if prices:
        labels = {day: _label(day, prices[day]) for day in sorted(prices)}
        fields[probatio.Optional("kept_prices", default=list(labels))] = pick(
            labels, multiple=True
        )
    return fields


def parse_prices(typed: Mapping[str, Any], unit: str | None) -> PriceChange:
    """What the submitted fields ask for."""
    price_of, zones = partial(parse_price, unit=unit), []
    for names in _ZONES:
        if not any(typed.get(name, "").strip() for name in names):
            continue
        for name in (*names, "price"):
            if not typed.get(name, "").strip():
                with reading_field(name):
                    raise InputError("meter_zone_incomplete")
        price, hours = names
        with reading_field(hours):
            spans = parse_hours(typed[hours])
        with reading_field(price):
            zones.append(Zone(price_of(typed[price]), spans))
    added = None
    if (base := parse_field(typed, "price", price_of)) is not None:
        day = dt_util.parse_date(typed["price_from"]) or date.min
        added = day, Price(base, tuple(zones))
    return PriceChange(added=added, kept=typed.get("kept_prices"))


def _label(day: str, stored: Any) -> str:
    price = Price.from_stored(stored)
    parts = [f"{day}: {price.base:.10g}"]
    for zone in price.zones:
        spans = (
            "-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in span)
            for span in zone.spans
        )
        parts.append(f"{zone.price:.10g} ({', '.join(spans)})")
    return "; ".join(parts)
