"""Loads an entry as soon as its device answers again.

Home Assistant's own retries grow to minutes, which is too long for a door.
"""

import asyncio
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN

_WAITING: HassKey[dict[str, asyncio.Task[None]]] = HassKey(f"{DOMAIN}_setup_retries")


@callback
def async_start_retry(
    hass: HomeAssistant,
    entry: ConfigEntry,
    reached: Callable[[], AbstractAsyncContextManager[None]],
) -> None:
    """Wait for the device, for as long as its entry waits to be retried."""
    waiting = hass.data.setdefault(_WAITING, {})

    async def retry() -> None:
        async with reached():
            del waiting[entry.entry_id]
            await hass.config_entries.async_reload(entry.entry_id)

    @callback
    def state_changed() -> None:
        is_waiting = waiting.get(entry.entry_id) is task and not task.cancelling()
        if is_waiting and entry.state is not ConfigEntryState.SETUP_RETRY:
            task.cancel()

    def ended(_: object) -> None:
        unsubscribe()
        if waiting.get(entry.entry_id) is task:
            del waiting[entry.entry_id]

    name = f"{DOMAIN} {entry.title} retry"
    task = hass.async_create_background_task(retry(), name, eager_start=False)
    waiting[entry.entry_id] = task
    unsubscribe = entry.async_on_state_change(state_changed)
    task.add_done_callback(ended)


async def async_end_retry(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Return once an entry that no longer waits has let go of its link."""
    if task := hass.data.get(_WAITING, {}).get(entry.entry_id):
        if not task.cancelling():
            task.cancel()
        await asyncio.wait([task])
