"""A meter's entries and corrections in the user's words."""

from collections.abc import Mapping
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ...base.runtime.text import translated
from ..model.entries import (
    TYPE_NAMES,
    DatedPrice,
    Detail,
    Dial,
    Exchange,
    EyeReading,
    Kind,
    MeterEntry,
    Signature,
    Weight,
)
from ..model.prices import ALWAYS, Price, hours_text


def local_text(at: float) -> str:
    """A time as a form's field takes it."""
    return f"{dt_util.as_local(dt_util.utc_from_timestamp(at)):%Y-%m-%d %H:%M:%S}"


def entry_label(
    hass: HomeAssistant, entry: MeterEntry, unit: str | None, names: Mapping[str, str]
) -> str:
    """What an entry says. `names` are those of common meters, by their sensor."""

    def words(key: str, **facts: object) -> str:
        return translated(hass, f"common.entry_{key}", **facts)

    def amount(value: float | None) -> str:
        return (
            "—" if value is None else f"{value:.12g} {entry.unit or unit or ''}".strip()
        )

    since = words("since", at=_minute(entry.since)) if entry.since else words("always")
    match entry:
        case Kind(kind=kind):
            return words(
                "kind", kind=translated(hass, f"common.kind_name_{kind}"), since=since
            )
        case Weight(weight=weight):
            return words("weight", weight=amount(float(f"{weight:.6g}")), since=since)
        case Dial(read_at=at, reading=reading) | EyeReading(since=at, reading=reading):
            return words(
                TYPE_NAMES[type(entry)], reading=amount(reading), at=_minute(at)
            )
        case Exchange():
            readings = map(amount, (entry.final_reading, entry.first_reading))
            more = (
                entry.serial,
                entry.source,
                entry.weight and f"1 = {amount(entry.weight)}",
            )
            told = words(
                "exchange", at=_minute(entry.since), readings=" → ".join(readings)
            )
            return ", ".join(map(str, filter(None, (told, *more))))
        case DatedPrice():
            return words("price", price=price_label(hass, entry))
        case _:
            assert isinstance(entry, Detail)
            return words(f"detail_{entry.name}", value=_detail(hass, entry, names))


def price_label(hass: HomeAssistant, entry: DatedPrice) -> str:
    """A price with its day and its zones."""
    price = Price.from_stored(entry.price)
    day = translated(hass, "common.entry_always") if entry.day == ALWAYS else entry.day
    zones = (
        f"{zone.price:.10g} ({hours_text(zone.spans)})"
        for zone in price.zones
        if zone.spans
    )
    return "; ".join((f"{day}: {price.base:.10g}", *zones))


def correction_label(hass: HomeAssistant, start: int, stop: int, amount: str) -> str:
    """A correction's period and amount."""
    facts = {"start": _minute(start), "end": _minute(stop), "amount": amount}
    return translated(hass, "common.entry_correction", **facts)


def signed(
    hass: HomeAssistant, label: str, entered: Signature, withdrawn: Signature | None
) -> str:
    """A label with who entered it and when, and who withdrew it."""
    notes = [_signature(entered)] if entered.at else []
    if withdrawn:
        notes.append(
            translated(hass, "common.entry_withdrawn", by=_signature(withdrawn))
        )
    return f"{label} ({'; '.join(notes)})" if notes else label


def _signature(signature: Signature) -> str:
    return ", ".join(filter(None, (signature.by, _minute(signature.at))))


def _minute(at: int) -> str:
    return local_text(at)[:-3]


def _detail(hass: HomeAssistant, entry: Detail, names: Mapping[str, str]) -> Any:
    if entry.name == "flow_alarm":
        return translated(hass, f"common.report_{'yes' if entry.value else 'no'}")
    return (names.get(entry.value) if entry.name == "parent" else entry.value) or "—"
