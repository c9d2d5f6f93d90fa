"""Loads an entry as soon as its device answers again.

Home Assistant's own retries grow to minutes, which is too long for a door.
"""

import asyncio
from collections import Counter
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager, AsyncExitStack

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ..runtime.errors import ExceptionLog

_WAITING: HassKey[dict[str, asyncio.Task[None]]] = HassKey(f"{DOMAIN}_setup_retries")
_IN_VAIN: HassKey[Counter[str]] = HassKey(f"{DOMAIN}_setups_in_vain")
"""How often each entry has failed to set up, although its device had answered."""
_LONGEST_PAUSE = 60


@callback
def async_start_retry(
    hass: HomeAssistant,
    entry: ConfigEntry,
    reached: Callable[[], AbstractAsyncContextManager[None]],
    log: ExceptionLog,
    owes_off: bool,
) -> None:
    """Wait for the device while its entry waits. Back off, unless it owes an "off"."""
    waiting = hass.data.setdefault(_WAITING, {})
    in_vain = hass.data.setdefault(_IN_VAIN, Counter())

    async def retry() -> None:
        if (failures := in_vain[entry.entry_id]) and not owes_off:
            # Each reload makes Home Assistant's own pauses begin anew.
            entry.async_cancel_retry_setup()
            await asyncio.sleep(min(2**failures, _LONGEST_PAUSE))
        async with AsyncExitStack() as link:
            with log.contained("waiting for the device"):
                await link.enter_async_context(reached())
            del waiting[entry.entry_id]
            in_vain[entry.entry_id] += 1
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


@callback
def async_reset_retry(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Forget the failures of an entry that has been set up or removed."""
    hass.data.get(_IN_VAIN, Counter()).pop(entry.entry_id, None)
