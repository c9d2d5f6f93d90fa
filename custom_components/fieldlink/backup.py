"""Keeps the reading journal consistent while a backup copies it."""

from contextlib import AsyncExitStack
import sqlite3

from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from .base.runtime.errors import translate
from .const import DOMAIN
from .links.errors import FieldlinkError
from .meters.service import hold_meters

_BACKUP: HassKey[AsyncExitStack] = HassKey(f"{DOMAIN}_backup")


async def async_pre_backup(hass: HomeAssistant) -> None:
    """Hold the journal's main file still. Readings go on being acknowledged."""
    stack = hass.data.setdefault(_BACKUP, AsyncExitStack())
    journal = (await stack.enter_async_context(hold_meters(hass))).journal
    stack.push_async_callback(journal.async_freeze, False)
    try:
        await journal.async_freeze(True)
    except sqlite3.Error as err:
        raise translate(FieldlinkError("storage_failed")) from err


async def async_post_backup(hass: HomeAssistant) -> None:
    """Let the journal's main file change again."""
    if stack := hass.data.pop(_BACKUP, None):
        await stack.aclose()
