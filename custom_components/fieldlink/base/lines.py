"""The lines of this Home Assistant, and which entries are on them."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..const import CONF_BAUDRATE, DOMAIN
from ..links.endpoint import Endpoint
from ..links.pool import LinePool, LineUse

_POOL: HassKey[LinePool] = HassKey(f"{DOMAIN}_lines")


@callback
def line_pool(hass: HomeAssistant) -> LinePool:
    """The pool that entries and flows share."""
    return hass.data.setdefault(_POOL, LinePool())


def line_use(data: Mapping[str, Any], shareable: bool) -> LineUse:
    """What an entry with this data needs of its line."""
    return LineUse(Endpoint.parse(data[CONF_DEVICE]), data[CONF_BAUDRATE], shareable)


async def async_entries_on_line(
    hass: HomeAssistant, endpoint: Endpoint, besides: ConfigEntry | None
) -> list[ConfigEntry]:
    """The enabled entries on a line, whether or not they are loaded just now."""
    return [
        entry
        for entry in hass.config_entries.async_entries(DOMAIN, include_disabled=False)
        if entry is not besides
        and CONF_DEVICE in entry.data
        and await endpoint.leads_to(Endpoint.parse(entry.data[CONF_DEVICE]))
    ]
