"""The part of an options form that asks for a meter's prices."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from homeassistant.helpers import selector
from homeassistant.util import dt as dt_util
import probatio

from ...base.forms.fields import TYPED_NUMBER, pick
from ...base.forms.form_errors import reading_field
from ...links.errors import InputError
from ..model.prices import Price, Zone
from ..model.typed import parse_hours, parse_price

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
        if not any(typed.get(name, "").strip() for name in names):
            continue
        for name in (*names, "price"):
            if not typed.get(name, "").strip():
                with reading_field(name):
                    raise InputError("meter_zone_incomplete")
        price, hours = names
        with reading_field(hours):
            spans = parse_hours(typed[hours])
        zones.append(Zone(_price(typed, price, unit), spans))
    in_order = sorted(span for zone in zones for span in zone.spans)
    if any(end > start for (_, end), (start, _) in pairwise(in_order)):
        raise InputError("meter_zones_overlap")
    if typed.get("price", "").strip():
        day = str(dt_util.parse_date(typed["price_from"]))
        if not _EARLIEST_DAY <= day < _LATEST_DAY:
            with reading_field("price_from"):
                raise InputError("invalid_date")
        updated[day] = Price(_price(typed, "price", unit), tuple(zones)).to_store()
    return updated


def _price(typed: Mapping[str, Any], name: str, unit: str | None) -> float:
    with reading_field(name):
        return parse_price(typed[name], unit)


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
