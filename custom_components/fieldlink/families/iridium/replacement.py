"""Gives a new module the place of one that is gone."""

from collections.abc import Collection, Mapping
import math
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr

from ...base.entry.setup_retry import async_end_retry
from ...base.runtime.errors import ExceptionLog
from ...base.runtime.issues import Issues
from ...base.runtime.outputs import OFF_PENDING
from ...base.runtime.state_file import StateFile
from ...const import DOMAIN
from ...links.errors import InputError
from .settings import (
    CONF_ASSEMBLED,
    CONF_IDENTITIES,
    CONF_OVERRIDES,
    CONF_PINS,
    device_identifier,
    identity_of,
)

REPLACED = "iridium_module_replaced"
"""The key of the repair that offers a swap."""


def successors(
    arrivals: Mapping[str, int], found: Collection[str]
) -> dict[str, list[str]]:
    """For each missing module, the present ones that came to the bus after it."""
    newer = {
        old: [new for new in found if arrivals.get(new, math.inf) > arrival]
        for old, arrival in arrivals.items()
        if old not in found
    }
    return {old: modules for old, modules in newer.items() if modules}


async def async_replace_module(
    hass: HomeAssistant, entry: ConfigEntry, swap: Mapping[str, Any]
) -> None:
    """Give the module `new` the device, entities and options of the module `old`."""
    old, new = swap["old"], swap["new"]
    try:
        async with entry.setup_lock:
            await entry.async_unload(hass)
            await async_end_retry(hass, entry)
            await _async_swap_stored(StateFile(hass, entry.entry_id), old, new)
            registry = dr.async_get(hass)
            own = (DOMAIN, device_identifier(entry.options, new))
            if device := registry.async_get_device_by_identifier(own, entry.entry_id):
                registry.async_remove_device(device.id)
            options = _swapped_options(entry.options, old, new)
            hass.config_entries.async_update_entry(entry, options=options)
            Issues(hass, entry.entry_id, ExceptionLog(entry.title)).delete(
                REPLACED, old
            )
    finally:
        hass.config_entries.async_schedule_reload(entry.entry_id)


async def _async_swap_stored(state: StateFile, old: str, new: str) -> None:
    await state.async_load()
    modules = dict(state.data.get("devices", {}))
    if (gone := modules.pop(old, None)) is None:
        raise InputError("iridium_not_a_replacement")
    # One that has shown no points yet keeps the entities with the old inventory.
    own = modules.get(new, {})
    if not (own.get("tags") or own.get("channels")):
        own = gone | {"info": gone["info"] | {"hardware_id": new}}
    modules[new] = own | {"arrival": gone.get("arrival", 0)}
    pulses = (name for name in state.data if name.startswith(f"{OFF_PENDING}_{old}_"))
    await state.async_update({"devices": modules, **dict.fromkeys(pulses, False)})


def _swapped_options(options: Mapping[str, Any], old: str, new: str) -> dict[str, Any]:
    # The two trade identities, so the old one is a device of its own if it returns.
    traded = {new: identity_of(options, old), old: identity_of(options, new)}
    swapped = {**options, CONF_IDENTITIES: options.get(CONF_IDENTITIES, {}) | traded}
    for name in (CONF_OVERRIDES, CONF_ASSEMBLED, CONF_PINS):
        chosen = swapped[name] = dict(options.get(name, {}))
        inherited = chosen.pop(old, None)
        # A PIN that was entered for the new module is the right one for it.
        if inherited and not (name == CONF_PINS and new in chosen):
            chosen[new] = inherited
    return swapped
