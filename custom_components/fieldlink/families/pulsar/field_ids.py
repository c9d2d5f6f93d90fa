"""Gives fields their ids. An id names statistics, so the journal keeps it for good."""

from collections.abc import Mapping
from dataclasses import astuple
from typing import Any

from homeassistant.core import HomeAssistant

from ...meters.journal import Entry
from ...meters.store import hold_meter_store
from .options import CONF_FIELDS
from .readings import layout_of
from .transmitter_form import receivers

_SOURCE = "pulsar_fields"


async def async_field_id(
    hass: HomeAssistant, field: Mapping[str, Any], number: str | None
) -> str:
    """The id of a field. A new one gets an old id only if it is the old field again."""
    meaning = [field["transmitter"], field["kind"], *astuple(layout_of(field))]
    in_use = {
        n for entry in receivers(hass) for n in entry.options.get(CONF_FIELDS, ())
    }
    async with hold_meter_store(hass) as store:
        known = await store.journal.async_document(_SOURCE) or {}
        same = (n for n in known if known[n] == meaning and n not in in_use)
        unused = str(1 + max(map(int, {*known, *in_use}), default=0))
        number = number or next(same, unused)
        await store.journal.async_write(
            Entry(_SOURCE, document=known | {number: meaning})
        )
    return number
