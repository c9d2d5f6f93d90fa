"""The repair issues of a bus."""

from collections.abc import Mapping

from homeassistant.config_entries import ConfigEntry

from ....base.runtime.issues import Issues
from .directory import Directory
from .replacement import MODULE_REPLACED, successors

_UNSUPPORTED = ("revision_a", "xor")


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
        name: {
            "bus": bus,
            "name": node.availability.name,
            "buttons": ", ".join(node.unlinked_buttons),
        }
        for name, node in directory.nodes.items()
        if node.unlinked_buttons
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
        issues.replace(
            f"iridium_{what}", {"": {"bus": bus}} if dropped.get(what) else {}
        )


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
