"""The part of an options form that asks for a meter's price."""

from collections.abc import Mapping
from typing import Any

from homeassistant.helpers import selector
from homeassistant.util import dt as dt_util
import probatio

from ..base.fields import TYPED_NUMBER, pick
from ..base.parsing import parse_number
from ..links.errors import InputError

_EARLIEST_DAY, _LATEST_DAY = "2000", "2100"


def price_fields(prices: Mapping[str, float]) -> dict[Any, Any]:
    """A new price with its date, and the known prices, which can be unticked."""
    today = dt_util.now().date().isoformat()
    fields: dict[Any, Any] = {
        probatio.Optional("price"): TYPED_NUMBER,
        probatio.Optional("price_from", default=today): selector.DateSelector(),
    }
    if prices:
        labels = {day: f"{day}: {price:g}" for day, price in sorted(prices.items())}
        fields[probatio.Optional("kept_prices", default=list(labels))] = pick(
            labels, multiple=True
        )
    return fields


def updated_prices(
    prices: Mapping[str, float], typed: Mapping[str, Any]
) -> dict[str, float]:
    """The prices after the form."""
    updated = {day: prices[day] for day in typed.get("kept_prices", ())}
    if typed.get("price", "").strip():
        day = str(dt_util.parse_date(typed["price_from"]))
        if not _EARLIEST_DAY <= day < _LATEST_DAY:
            raise InputError("invalid_date")
        updated[day] = parse_number(typed["price"])
        if updated[day] < 0:
            raise InputError("negative_price")
    return updated
