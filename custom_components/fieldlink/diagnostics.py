"""Diagnostics: an entry's settings and last frames, with no secret in them."""

from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from .base.entry.coordinator import FieldlinkConfigEntry
from .families import family_of
from .links.endpoint import Endpoint
from .meters import CONF_METERS

# In a meter's entries: who made them, and details such as a tenant's account.
_OF_PEOPLE = {"entered", "withdrawn", "value"}


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: FieldlinkConfigEntry
) -> dict[str, Any]:
    """Describe the entry."""
    data = dict(entry.data)
    if CONF_DEVICE in data:
        data[CONF_DEVICE] = str(Endpoint.parse(data[CONF_DEVICE]))
    options = dict(entry.options)
    if CONF_METERS in options:
        options[CONF_METERS] = async_redact_data(options[CONF_METERS], _OF_PEOPLE)
    report = {"data": data, "options": options}
    if entry.state is ConfigEntryState.LOADED:
        report |= entry.runtime_data.diagnostics()
    return async_redact_data(report, family_of(entry).secrets)
