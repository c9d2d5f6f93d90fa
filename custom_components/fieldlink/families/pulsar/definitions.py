"""What the user can ask of a receiver: whom to follow, and which fields to read."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import astuple, replace
import time
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ...base.runtime.text import translated
from ...const import CONF_FAMILY, DOMAIN, FOR_EVER
from ...links.errors import InputError
from ...meters import (
    Editor,
    MeterChange,
    MeterSettings,
    PriceChange,
    hold_meters,
    stored_price_changes,
)
from ...protocols.pulsar.kinds import Sample
from ...protocols.pulsar.records import Listed
from ...storage.journal import Transaction
from .readings import (
    Field,
    channel_of,
    fields_of,
    layout_of,
    meaning_of,
    owner_of,
    sample_of,
)
from .settings import (
    CONF_FIELDS,
    CONF_TRANSMITTERS,
    FieldSettings,
    PulsarSettings,
    prices_id,
)
from .sorting import RECENT_MESSAGES

_FIELD_IDS = "pulsar_fields"
_OLD_PRICES = "pulsar_prices"
"""Where release 0.2.0 kept the prices of removed fields. It is only read."""


def following(
    hass: HomeAssistant,
    entry: ConfigEntry | None,
    listing: Mapping[int, Listed],
    chosen: Collection[str],
    successors: Iterable[tuple[str, str]] = (),
) -> dict[str, Any]:
    """The option that follows these transmitters. A meter that has moved needs both."""
    require_not_followed_elsewhere(hass, entry, chosen)
    for first, present in successors:
        if (first in chosen) != (present in chosen):
            raise InputError("pulsar_needs_both", first=first, present=present)
    known = PulsarSettings.of(entry).transmitters if entry else {}
    now = int(time.time())
    return {
        CONF_TRANSMITTERS: {
            address: known.get(address)
            or {"since": now, "descriptor": listing[int(address)].descriptor}
            for address in chosen
        }
    }


def require_not_followed_elsewhere(
    hass: HomeAssistant, entry: ConfigEntry | None, addresses: Collection[str]
) -> None:
    """Raise if another receiver has one of these transmitters."""
    for other in _receivers(hass):
        taken = PulsarSettings.of(other).transmitters.keys() & addresses
        if taken and other is not entry:
            raise InputError("pulsar_followed_elsewhere", address=min(taken))


def with_successors(
    settings: PulsarSettings,
    listing: Mapping[int, Listed],
    successors: Iterable[tuple[str, str]],
) -> dict[str, Any]:
    """The option that also follows the transmitters that meters have gone on with."""
    followed = dict(settings.transmitters)
    for first, present in successors:
        heard = listing.get(int(present))
        descriptor = heard.descriptor if heard else followed[first]["descriptor"]
        followed.setdefault(
            present, {"since": int(time.time()), "descriptor": descriptor}
        )
    return {CONF_TRANSMITTERS: followed}


async def async_samples(hass: HomeAssistant, address: str) -> list[Sample]:
    """A transmitter's latest messages, to define a field by."""
    async with hold_meters(hass) as meters:
        records = await meters.journal.async_records(
            owner_of(address), 0, FOR_EVER, RECENT_MESSAGES
        )
    if not records:
        raise InputError("pulsar_no_message")
    return list(map(sample_of, records))


async def async_load_field(
    hass: HomeAssistant, entry: ConfigEntry, number: str
) -> tuple[FieldSettings, MeterSettings]:
    """A field, tied to the messages that it follows now, and its prices."""
    field = PulsarSettings.of(entry).fields[number]
    meter = Field.from_settings(field["transmitter"], number, field).meter
    async with hold_meters(hass, entry) as meters:
        stored = await meters.journal.async_document(owner_of(field["transmitter"]))
        prices = meters.shared_prices(prices_id(number))
    anchor = (stored or {}).get("anchors", {}).get(meter and meter.series)
    message = field.get("message", {}) | {"channel": channel_of(field)}
    if anchor:
        message["body"] = anchor[1]
    return {**field, "message": message}, prices


def twin_of(
    settings: PulsarSettings, field: FieldSettings, number: str | None
) -> str | None:
    """Another id under which the field's transmitter has this reading already."""
    address = field["transmitter"]
    others = fields_of(address, settings) if address in settings.transmitters else ()
    twins = (f.number for f in others if meaning_of(f.settings) == meaning_of(field))
    return next((twin for twin in twins if twin != number), None)


async def async_save_field(
    hass: HomeAssistant,
    entry: ConfigEntry,
    field: FieldSettings,
    prices: PriceChange,
    number: str | None,
    by: Editor,
) -> dict[str, Any]:
    """Store a field's id and prices, and return the option with it.

    An id names statistics, so the journal keeps it for good. A new field that is an
    old one again gets the old id back, with its prices.
    """
    settings, is_new = PulsarSettings.of(entry), number is None
    number = number or twin_of(settings, field, None)
    if is_new and number and "descriptor" in settings.fields[number]:
        await _async_set_own(hass, entry, field, prices, number, by)
        return {}
    meaning = [field["transmitter"], field["kind"], *astuple(layout_of(field))]
    meaning += [channel_of(field)] if channel_of(field) else []
    in_use = {n for other in _receivers(hass) for n in PulsarSettings.of(other).fields}
    async with hold_meters(hass, entry) as meters:
        journal = meters.journal
        known = await journal.async_document(_FIELD_IDS) or {}
        if number is None:
            same = (n for n in known if known[n] == meaning and n not in in_use)
            number = next(same, str(1 + max(map(int, {*known, *in_use}), default=0)))
        # After the loss of the journal, a free id may still have another's prices.
        is_free, changes = number not in {*known, *in_use}, [prices]
        if not (is_free or meters.shared_prices(prices_id(number)).revision):
            old = await journal.async_document(_OLD_PRICES) or {}
            changes[:0] = stored_price_changes(old.get(number, {}))
        known[number] = meaning
        await journal.async_write(Transaction(_FIELD_IDS, document=known))
        await meters.editing.async_set_shared_prices(
            entry, prices_id(number), changes, by, afresh=is_free
        )
    return {CONF_FIELDS: {**PulsarSettings.of(entry).fields, number: field}}


async def _async_set_own(
    hass: HomeAssistant,
    entry: ConfigEntry,
    field: FieldSettings,
    prices: PriceChange,
    number: str,
    by: Editor,
) -> None:
    """Give a meter with a shared reading the name and price typed for it."""
    shared = PulsarSettings.of(entry).fields[number]
    if (
        meter := Field.from_settings(field["transmitter"], number, shared).meter
    ) is None:
        return
    is_named = field["name"] not in (shared["name"], usual_name(hass, field["kind"]))
    change = MeterChange(
        details={"name": field["name"]} if is_named else {},
        prices=replace(prices, is_own=True),
    )
    if is_named or prices.has_price:
        async with hold_meters(hass, entry) as meters:
            await meters.editing.async_change(entry, meter, change, by)


def usual_name(hass: HomeAssistant, kind: str) -> str:
    """The name that a new reading is offered."""
    return translated(hass, f"common.reading_{kind}")


def _receivers(hass: HomeAssistant) -> list[ConfigEntry]:
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    return [entry for entry in entries if entry.data[CONF_FAMILY] == "pulsar"]
