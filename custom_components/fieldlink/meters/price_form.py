"""The part of an options form that asks for a meter's prices."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from homeassistant.helpers import selector
from homeassistant.util import dt as dt_util
import probatio

from ..base.fields import TYPED_NUMBER, pick
from ..links.errors import InputError
from .prices import Price, Zone
from .typed import parse_hours, parse_price

_EARLIEST_DAY, _LATEST_DAY = "2000", "2100"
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


def updated_prices(
    prices: Mapping[str, Any], typed: Mapping[str, Any], unit: str | None
) -> dict[str, Any]:
    """The stored prices after the form."""
    kept = typed.get("kept_prices", prices)
    updated = {day: price for day, price in prices.items() if day in kept}
    zones = []
    for names in _ZONES:
        price, hours = (typed.get(name, "").strip() for name in names)
        if price and hours and typed.get("price", "").strip():
            zones.append(Zone(parse_price(price, unit), parse_hours(hours)))
        elif price or hours:
            raise InputError("meter_zone_incomplete")
    spans = sorted(span for zone in zones for span in zone.spans)
    if any(end > start for (_, end), (start, _) in pairwise(spans)):
        raise InputError("meter_zones_overlap")
    if typed.get("price", "").strip():
        day = str(dt_util.parse_date(typed["price_from"]))
        if not _EARLIEST_DAY <= day < _LATEST_DAY:
            raise InputError("invalid_date")
        updated[day] = Price(parse_price(typed["price"], unit), tuple(zones)).to_store()
    return updated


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
