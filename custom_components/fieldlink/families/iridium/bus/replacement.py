"""Gives a new module the place of one that is missing."""

from collections.abc import Mapping
import math
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ....base.entities.shielding import owner_of
from ....base.entry.replacement import Swap
from ....base.runtime.issues import Issues
from ....base.runtime.outputs import OFF_PENDING
from ....base.runtime.state_file import StateFile
from ....const import DOMAIN
from ....links.errors import InputError
from ....protocols.iridium.replies import Info
from ..module.relays import POSITION
from ..points.inventory import Inventory
from ..points.matching import can_replace
from ..settings import (
    CONF_ASSEMBLED,
    CONF_IDENTITIES,
    CONF_NAMES,
    CONF_OVERRIDES,
    CONF_PINS,
    IridiumSettings,
)

MODULE_REPLACED = "iridium_module_replaced"
"""The key of the repair that offers a swap."""


def label(name: str, info: Info) -> str:
    """A module's name, with its model."""
    return f"{name} ({info.model})" if info.model else name


def successors(
    old: Inventory,
    present: Mapping[str, Inventory],
    arrivals: Mapping[str, int],
) -> list[str]:
    """The modules that fit a missing one's place, or came after it as if they did."""
    since = arrivals.get(old.info.hardware_id, 0)
    return [
        name
        for name, inventory in present.items()
        if arrivals.get(name, math.inf) > since or can_replace(inventory, old)
    ]


async def async_hand_over_module(
    hass: HomeAssistant, entry: ConfigEntry, swap: Swap, read: Inventory | None = None
) -> None:
    """Give the new module the device, name, entities and options of the old one.

    `read` is the new one's inventory, if the entry has not stored it yet.
    """
    old, new, settings = swap.old, swap.new, IridiumSettings.of(entry)
    registry, own = dr.async_get(hass), (DOMAIN, settings.device_identifier(new))
    device = registry.async_get_device_by_identifier(own, entry.entry_id)
    entities = device and er.async_entries_for_device(
        er.async_get(hass), device.id, True
    )
    if settings.assembled.get(new) or any(map(owner_of, entities or ())):
        raise InputError("iridium_module_in_use")
    gone = await _async_swap_stored(StateFile(hass, entry.entry_id), old, new, read)
    if device:
        registry.async_remove_device(device.id)
    # The two trade identities, so the old one is a device of its own if it returns.
    traded = {new: settings.identity_of(old), old: settings.identity_of(new)}
    swap.options[CONF_IDENTITIES] = settings.identities | traded
    names = swap.options[CONF_NAMES] = dict(settings.names)
    names[new] = names.pop(old, gone.name)
    for name in (CONF_OVERRIDES, CONF_ASSEMBLED, CONF_PINS):
        chosen = swap.options[name] = dict(getattr(settings, name))
        inherited = chosen.pop(old, None)
        # A PIN that was entered for the new module is the right one for it.
        if name == CONF_PINS and new in chosen:
            continue
        chosen.pop(new, None)
        if inherited:
            chosen[new] = inherited
    Issues.of(hass, entry).delete(MODULE_REPLACED, old)


async def _async_swap_stored(
    state: StateFile, old: str, new: str, read: Inventory | None
) -> Info:
    await state.async_load()
    modules = dict(state.data.get("devices", {}))
    gone = modules.pop(old, None)
    own = modules.get(new) or (gone and read and gone | read.to_store())
    if not (gone and own):
        raise InputError("iridium_not_a_replacement")
    before, after = map(Inventory.from_store, (gone, own))
    if not can_replace(after, before):
        raise InputError("iridium_other_points")
    modules[new] = own | {"arrival": gone.get("arrival", 0)}
    changes: dict[str, Any] = {"devices": modules}
    for name, value in state.data.items():
        if name.startswith((f"{OFF_PENDING}_{old}_", f"{POSITION}_{old}_")):
            changes[name] = None
        if name.startswith(f"{POSITION}_{old}_"):
            changes[name.replace(f"_{old}_", f"_{new}_", 1)] = value
    await state.async_update(changes)
    return before.info
