"""Gives a new device the place of an old one, in the same steps for every family."""

from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant

from ...const import CONF_FAMILY, CONF_IDENTIFIER, DOMAIN
from ...links.errors import InputError
from ..runtime.issues import Issues
from .settings import entry_of, identifier_of, logger_port
from .setup_retry import async_end_retry

REPLACED = "device_replaced"
"""The key of the repair that offers to swap an entry's own device."""
_SHORTEST_SERIAL_IN_A_NAME = 6


@dataclass(slots=True)
class Swap:
    """Two serial numbers, and what the entry will hold once they have been swapped."""

    old: str
    new: str
    data: dict[str, Any]
    options: dict[str, Any]
    unique_id: str | None


type HandOver = Callable[[HomeAssistant, ConfigEntry, Swap], Awaitable[None]]
"""Passes on what a family stores, and changes the swap. The entry is not running."""


async def async_hand_over_entry(
    hass: HomeAssistant, entry: ConfigEntry, swap: Swap
) -> None:
    """Make the new device the entry's own, under the ids of the old one."""
    swap.unique_id = f"{entry.data[CONF_FAMILY]}_{swap.new}" if swap.new else None
    if entry_of(hass, swap.unique_id) not in (None, entry):
        raise InputError("already_configured")
    swap.data[CONF_IDENTIFIER] = identifier_of(entry)
    Issues.of(hass, entry).delete(REPLACED)
    # What hung on the port of a logger hangs on that of its replacement.
    entries = hass.config_entries
    for other in entries.async_entries(DOMAIN):
        if other.data.get(CONF_DEVICE) == logger_port(swap.old):
            data = other.data | {CONF_DEVICE: logger_port(swap.new)}
            entries.async_update_entry(other, data=data)
            if not other.disabled_by:
                entries.async_schedule_reload(other.entry_id)


async def async_replace_device(
    hass: HomeAssistant,
    entry: ConfigEntry,
    old: str,
    new: str,
    hand_over: HandOver = async_hand_over_entry,
    *,
    data: Mapping[str, Any] | None = None,
    options: Mapping[str, Any] | None = None,
) -> None:
    """Stop the entry, hand over, store the result with these changes, and start it."""
    async with entry_stopped(hass, entry):
        swap = Swap(old, new, dict(entry.data), dict(entry.options), entry.unique_id)
        swap.data |= data or {}
        swap.options |= options or {}
        await hand_over(hass, entry, swap)
        hass.config_entries.async_update_entry(
            entry,
            title=_renamed(entry.title, old, new),
            unique_id=swap.unique_id,
            data=swap.data,
            options=swap.options,
        )


def _renamed(title: str, old: str, new: str) -> str:
    """A default name ends in the serial number, or in the end of it, and follows it."""
    start, _, last = title.rpartition(" ")
    is_serial = len(last) >= _SHORTEST_SERIAL_IN_A_NAME and old.endswith(last)
    if start and new and is_serial:
        return f"{start} {new if last == old else new[-len(last) :]}"
    return title


@asynccontextmanager
async def entry_stopped(hass: HomeAssistant, entry: ConfigEntry) -> AsyncIterator[None]:
    """Keep an entry from running and holding its link, and reload it afterwards."""
    if entry.disabled_by:
        yield
        return
    try:
        # The lock waits for a set-up that is under way, and holds off the next.
        async with entry.setup_lock:
            await entry.async_unload(hass)
            await async_end_retry(hass, entry)
            yield
    finally:
        if hass.config_entries.async_get_entry(entry.entry_id):
            hass.config_entries.async_schedule_reload(entry.entry_id)
