"""Gives fields their ids. An id names statistics, so the journal keeps it for good."""

from collections.abc import Mapping
from dataclasses import astuple
from typing import Any

from homeassistant.core import HomeAssistant

from ...meters import hold_meter_store
from ...storage.journal import Transaction
from .readings import channel_of, layout_of
from .settings import CONF_FIELDS
from .transmitter_form import receivers

_SOURCE = "pulsar_fields"
_PRICES = "pulsar_prices"


async def async_register_field(
    hass: HomeAssistant, field: Mapping[str, Any], number: str | None
) -> dict[str, Any]:
    """A field under its id.

    A new field that is an old one again gets the old id back, with its prices.
    """
    meaning = [field["transmitter"], field["kind"], *astuple(layout_of(field))]
    meaning += [channel_of(field)] if channel_of(field) else []
    in_use = {
        n for entry in receivers(hass) for n in entry.options.get(CONF_FIELDS, ())
    }
    async with hold_meter_store(hass) as store:
        journal = store.journal
        known = await journal.async_document(_SOURCE) or {}
        prices = await journal.async_document(_PRICES) or {}
        if number is None:
            same = (n for n in known if known[n] == meaning and n not in in_use)
            number = next(same, str(1 + max(map(int, {*known, *in_use}), default=0)))
            field = {**field, "prices": prices.get(number, {}) | field["prices"]}
        for source, document in (
            (_SOURCE, known | {number: meaning}),
            (_PRICES, prices | {number: field["prices"]}),
        ):
            await journal.async_write(Transaction(source, document=document))
    return {number: field}
