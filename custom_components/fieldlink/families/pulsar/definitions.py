"""What the user can ask of a receiver: whom to follow, and which fields to read."""

from collections.abc import Collection, Mapping
from dataclasses import astuple
import time
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ...const import CONF_FAMILY, DOMAIN, FOR_EVER
from ...links.errors import InputError
from ...meters import hold_meters
from ...protocols.pulsar.kinds import Sample
from ...protocols.pulsar.records import Listed
from ...storage.journal import Transaction
from .readings import Field, channel_of, fields_of, layout_of, meaning_of, sample_of
from .settings import (
    CONF_FIELDS,
    CONF_TRANSMITTERS,
    FieldSettings,
    PulsarSettings,
    prices_id,
)
from .sorting import RECENT_MESSAGES
from .transmitter import owner_of

_FIELD_IDS = "pulsar_fields"
_OLD_PRICES = "pulsar_prices"
"""Where release 0.2.0 kept the prices of removed fields. It is only read."""


def following(
    hass: HomeAssistant,
    entry: ConfigEntry | None,
    listing: Mapping[int, Listed],
    chosen: Collection[str],
) -> dict[str, Any]:
    """The option that follows these transmitters. Each can have only one receiver."""
    for other in _receivers(hass):
        taken = PulsarSettings.of(other).transmitters.keys() & chosen
        if taken and other is not entry:
            raise InputError("pulsar_followed_elsewhere", address=min(taken))
    known = PulsarSettings.of(entry).transmitters if entry else {}
    now = int(time.time())
    return {
        CONF_TRANSMITTERS: {
            address: known.get(address)
            or {"since": now, "descriptor": listing[int(address)].descriptor}
            for address in chosen
        }
    }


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
) -> tuple[FieldSettings, Mapping[str, Any]]:
    """A field, tied to the messages that it follows now, and its prices."""
    field = PulsarSettings.of(entry).fields[number]
    meter = Field.from_settings(field["transmitter"], number, field).meter
    async with hold_meters(hass, entry) as meters:
        stored = await meters.journal.async_document(owner_of(field["transmitter"]))
        prices = meters.shared_prices(prices_id(number)) or {}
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
    prices: Mapping[str, Any],
    number: str | None,
) -> dict[str, Any]:
    """Store a field's id and prices, and return the option with it.

    An id names statistics, so the journal keeps it for good. A new field that is an
    old one again gets the old id back, with its prices.
    """
    settings, is_new = PulsarSettings.of(entry), number is None
    number = number or twin_of(settings, field, None)
    if is_new and number and "descriptor" in settings.fields[number]:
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
        if is_new and number in {*known, *in_use}:
            stored = meters.shared_prices(prices_id(number))
            old = await journal.async_document(_OLD_PRICES) or {}
            prices = {**(old.get(number, {}) if stored is None else stored), **prices}
        known[number] = meaning
        await journal.async_write(Transaction(_FIELD_IDS, document=known))
        await meters.async_set_shared_prices(entry, prices_id(number), prices)
    return {CONF_FIELDS: {**settings.fields, number: field}}


def _receivers(hass: HomeAssistant) -> list[ConfigEntry]:
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    return [entry for entry in entries if entry.data[CONF_FAMILY] == "pulsar"]
