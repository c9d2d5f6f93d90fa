"""Gives a new module the place of one that is gone."""

from collections.abc import Collection, Mapping
import math

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr

from ....base.entry.replacement import Swap
from ....base.runtime.issues import Issues
from ....base.runtime.outputs import OFF_PENDING
from ....base.runtime.state_file import StateFile
from ....const import DOMAIN
from ....links.errors import InputError
from ..settings import (
    CONF_ASSEMBLED,
    CONF_IDENTITIES,
    CONF_OVERRIDES,
    CONF_PINS,
    IridiumSettings,
)

MODULE_REPLACED = "iridium_module_replaced"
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


async def async_hand_over_module(
    hass: HomeAssistant, entry: ConfigEntry, swap: Swap
) -> None:
    """Give the new module the device, entities and options of the old one."""
    old, new, settings = swap.old, swap.new, IridiumSettings.of(entry)
    await _async_swap_stored(StateFile(hass, entry.entry_id), old, new)
    registry, own = dr.async_get(hass), (DOMAIN, settings.device_identifier(new))
    if device := registry.async_get_device_by_identifier(own, entry.entry_id):
        registry.async_remove_device(device.id)
    # The two trade identities, so the old one is a device of its own if it returns.
    traded = {new: settings.identity_of(old), old: settings.identity_of(new)}
    swap.options[CONF_IDENTITIES] = settings.identities | traded
    for name in (CONF_OVERRIDES, CONF_ASSEMBLED, CONF_PINS):
        chosen = swap.options[name] = dict(getattr(settings, name))
        inherited = chosen.pop(old, None)
        # A PIN that was entered for the new module is the right one for it.
        if inherited and not (name == CONF_PINS and new in chosen):
            chosen[new] = inherited
    Issues.of(hass, entry).delete(MODULE_REPLACED, old)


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
    await state.async_update({"devices": modules, **dict.fromkeys(pulses)})
