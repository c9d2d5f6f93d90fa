"""The sidebar panel: its script, and the WebSocket commands that it calls.

`panel.js` is built from `frontend/`. A command parses what was typed, asks a service,
and gives the answer in the user's language. It has no rule of its own.

    commands  what all commands share: the guard, errors, and feeds of events
    overview  which pages there are, what has changed, and what needs attention
    doors     doors and their log
    people    people, cards and groups
    meters    meters and statements
    sheets    imports and exports
    lines     lines and their frames
"""

from hashlib import sha256
from pathlib import Path

from homeassistant.components import frontend, panel_custom
from homeassistant.components.http import StaticPathConfig
from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..const import DOMAIN
from . import doors, lines, meters, overview, people, sheets

_SCRIPT = Path(__file__).with_name("panel.js")
_PAGES = (overview, doors, people, meters, sheets, lines)


async def async_setup_panel(hass: HomeAssistant) -> None:
    """Register the commands, and show the panel whenever there is an entry."""
    for page in _PAGES:
        page.COMMANDS.register(hass)
    content = await hass.async_add_executor_job(_SCRIPT.read_bytes)
    # Browsers keep it for a month, so each build has a name of its own.
    url = f"/{DOMAIN}_static/panel-{sha256(content).hexdigest()[:12]}.js"
    await hass.http.async_register_static_paths([StaticPathConfig(url, str(_SCRIPT))])

    async def follow_entries() -> None:
        if not hass.config_entries.async_entries(DOMAIN, include_ignore=False):
            frontend.async_remove_panel(hass, DOMAIN, warn_if_unknown=False)
        elif not frontend.async_panel_exists(hass, DOMAIN):
            await panel_custom.async_register_panel(
                hass,
                DOMAIN,
                f"{DOMAIN}-panel",
                "Fieldlink",
                "mdi:office-building-cog",
                module_url=url,
                require_admin=True,
            )

    @callback
    def on_change(change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.domain == DOMAIN and change is not ConfigEntryChange.UPDATED:
            hass.async_create_task(follow_entries())

    async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, on_change)
    await follow_entries()
