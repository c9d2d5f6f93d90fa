"""A bus's repair issues, and the swap of a module that one of them offers."""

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
from .directory import Directory

MODULE_REPLACED = "iridium_module_replaced"
"""The key of the repair that offers a swap."""
_UNSUPPORTED = ("revision_a", "xor")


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


def update_issues(
    issues: Issues, entry: ConfigEntry, directory: Directory, dropped: Mapping[str, int]
) -> None:
    """Make the raised issues equal to what is wrong now."""
    bus = entry.title
    conflicts = {
        str(address): {"bus": bus, "address": address, "devices": ", ".join(devices)}
        for address, devices in directory.conflicts.items()
    }
    issues.replace("iridium_address_conflict", conflicts)
    unlinked = {
        name: {"bus": bus, "name": node.availability.name, "buttons": buttons}
        for name, node in directory.nodes.items()
        if (buttons := ", ".join(node.unlinked_buttons))
    }
    issues.replace("iridium_unlinked_buttons", unlinked)
    stuck = {
        name: {"bus": bus, "name": node.availability.name}
        for name, node in directory.nodes.items()
        if node.in_bootloader and name in directory.found
    }
    issues.replace("iridium_bootloader", stuck)
    incomplete = {
        f"{name}_{key}": {"bus": bus, "name": node.availability.name, "entity": entity}
        for name, node in directory.nodes.items()
        for key, entity in node.incomplete.items()
    }
    issues.replace("iridium_point_gone", incomplete)
    if directory.found:
        _offer_swaps(issues, entry, directory)
    for what in _UNSUPPORTED:
        current = {"": {"bus": bus}} if dropped.get(what) else {}
        issues.replace(f"iridium_{what}", current)


def _offer_swaps(issues: Issues, entry: ConfigEntry, directory: Directory) -> None:
    """Raise a repair for each newer module that has a missing one's address."""
    nodes, found = directory.nodes, directory.found
    swaps = {
        old: new
        for old, newer in successors(directory.arrivals, found).items()
        for new in newer
        if nodes[old].inventory
        and (holder := directory.at(nodes[old].client.address))
        and holder.hardware_id == new
    }
    for old, node in nodes.items():
        if (new := swaps.get(old)) is None:
            issues.delete(MODULE_REPLACED, old)
            continue
        facts = {"name": node.availability.name, "old": old, "new": new}
        fix = {"entry_id": entry.entry_id, "old": old, "new": new}
        issues.create(
            MODULE_REPLACED, old, facts | {"address": str(found[new])}, fix=fix
        )
