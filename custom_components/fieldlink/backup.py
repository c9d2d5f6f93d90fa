"""Keeps the SQLite files consistent while a backup copies them."""

from contextlib import AsyncExitStack

from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from .access.store.store import hold_access_file
from .base.runtime.errors import translated_errors
from .const import DOMAIN
from .meters.service import hold_meters

_BACKUP: HassKey[AsyncExitStack] = HassKey(f"{DOMAIN}_backup")


async def async_pre_backup(hass: HomeAssistant) -> None:
    """Hold the main files still. Readings and passages go on being written."""
    stack = hass.data.setdefault(_BACKUP, AsyncExitStack())
    meters = await stack.enter_async_context(hold_meters(hass))
    access = await stack.enter_async_context(hold_access_file(hass))
    for file in (meters.journal.file, access):
        stack.push_async_callback(file.async_freeze, False)
        with translated_errors():
            await file.async_freeze(True)


async def async_post_backup(hass: HomeAssistant) -> None:
    """Let the main files change again."""
    if stack := hass.data.pop(_BACKUP, None):
        await stack.aclose()
