"""The form of a meter's settings and prices."""

from collections.abc import Mapping
from datetime import date, datetime
from functools import partial
import time
from typing import Any

from homeassistant.const import CONF_NAME
from homeassistant.helpers import selector
from homeassistant.util import dt as dt_util
from probatio import All, Coerce, Optional, Required

from ...base.forms.fields import TYPED_NUMBER, choice, number_box, pick
from ...base.runtime.parsing import reading_field
from ...links.errors import InputError
from ..model.changes import MeterChange, PriceChange
from ..model.configured import ConfiguredMeter
from ..model.prices import Price, Zone
from ..model.settings import Period
from ..model.typed import (
    WEIGHT_FIELDS,
    parse_dial,
    parse_field,
    parse_hours,
    parse_price,
    parse_weight,
)

_USUAL, _PAST, _FROM_DATE = _CHANGES = ("usual", "past", "from_date")
_ZONES = (("price_2", "hours_2"), ("price_3", "hours_3"))


def typed_moment(typed: Mapping[str, Any], name: str) -> datetime:
    """The date and time in a form's field, which is local."""
    parsed = dt_util.parse_datetime(typed[name].strip())
    if parsed is None or not 2000 <= parsed.year < 2100:
        with reading_field(name):
            raise InputError("invalid_date")
    return dt_util.as_utc(parsed)


def local_text(at: float) -> str:
    """A time as a form shows it."""
    return f"{dt_util.as_local(dt_util.utc_from_timestamp(at)):%Y-%m-%d %H:%M:%S}"


def settings_fields(stored: ConfiguredMeter, kind: str) -> dict[Any, Any]:
    """The form for a meter of this kind. Submitted as it stands, it changes nothing."""
    configured = stored.with_kind(kind, None)
    settings = configured.settings
    fields: dict[Any, Any] = {Optional(CONF_NAME, default=settings.name): str}
    if configured.is_utility and not configured.meter.kind:
        field = WEIGHT_FIELDS[kind]
        is_known = configured.has_weight
        shown = field.shown(configured.weights[-1]) if is_known else field.presets[0]
        values = sorted({*field.presets, shown}, key=float)
        fields[Required(field.name, default=shown)] = All(
            Coerce(str), pick({n: n for n in values}, typed=True)
        )
        fields[Optional("dial")] = TYPED_NUMBER
    if stored.settings.revision and not configured.meter.kind:
        fields[Optional("change", default=_USUAL)] = choice(_CHANGES, "meter_change")
        fields[Optional("change_from")] = selector.DateTimeSelector()
    if labels := {str(p.since): _label(configured, p) for p in settings.periods[1:]}:
        fields[Optional("kept_changes", default=list(labels))] = pick(
            labels, multiple=True
        )
    fields |= price_fields(settings.prices)
    if configured.is_utility:
        fields[Optional("flow_alarm", default=configured.has_flow_alarm)] = bool
        days = Optional("no_flow_days", default=settings.no_flow_days)
        fields[days] = number_box(0, 366)
    return fields


def parse_change(
    stored: ConfiguredMeter, kind: str, typed: Mapping[str, Any]
) -> MeterChange:
    """What the submitted form asks for."""
    configured, weight = stored.with_kind(kind, None), None
    if (field := WEIGHT_FIELDS.get(kind)) and field.name in typed:
        weight = stored.weights[-1]
        if typed[field.name] != field.shown(weight):
            with reading_field(field.name):
                weight = parse_weight(typed[field.name], configured)
    since = int(time.time()) if typed.get("change") == _FROM_DATE else None
    if typed.get("change_from"):
        since = int(typed_moment(typed, "change_from").timestamp())
    unit, kept = configured.quantity.unit, typed.get("kept_changes")
    return MeterChange(
        kind=kind,
        name=typed[CONF_NAME],
        since=since,
        corrects_past=typed.get("change") == _PAST,
        kept_periods=None if kept is None else set(map(int, kept)),
        weight=weight,
        dial=parse_field(typed, "dial", partial(parse_dial, unit=unit)),
        prices=parse_prices(typed, unit),
        flow_alarm=typed.get("flow_alarm"),
        no_flow_days=typed.get("no_flow_days"),
    )


def _label(configured: ConfiguredMeter, period: Period) -> str:
    parts = []
    if period.dial is not None:
        parts.append(f"{period.dial:.12g} {configured.quantity.unit}")
    if period.weight is not None:
        parts.append(f"1 = {period.weight:.6g} {configured.quantity.unit}")
    return f"{local_text(period.since)}: {', '.join(parts)}"


def price_fields(prices: Mapping[str, Any]) -> dict[Any, Any]:
    """A new price with its date and zones, and the known ones, to untick."""
    today = dt_util.now().date().isoformat()
    fields: dict[Any, Any] = {
        Optional("price"): TYPED_NUMBER,
        Optional("price_from", default=today): selector.DateSelector(),
    }
    for price, hours in _ZONES:
        fields[Optional(price)] = TYPED_NUMBER
        fields[Optional(hours)] = selector.TextSelector()
    if prices:
        labels = {day: _price_label(day, prices[day]) for day in sorted(prices)}
        fields[Optional("kept_prices", default=list(labels))] = pick(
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


def _price_label(day: str, stored: Any) -> str:
    price = Price.from_stored(stored)
    parts = [f"{day}: {price.base:.10g}"]
    for zone in price.zones:
        spans = (
            "-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in span)
            for span in zone.spans
        )
        parts.append(f"{zone.price:.10g} ({', '.join(spans)})")
    return "; ".join(parts)
