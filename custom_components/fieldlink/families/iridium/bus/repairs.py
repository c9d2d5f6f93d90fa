"""A bus's repair issues."""

from collections.abc import Mapping

from homeassistant.config_entries import ConfigEntry

from ....base.runtime.issues import Issues
from ..points.matching import can_replace
from .directory import Directory
from .replacement import MODULE_REPLACED, label, successors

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
    unseen = {
        f"{name}_{key}": {"bus": bus, "name": node.availability.name, "entity": entity}
        for name, node in directory.nodes.items()
        for key, entity in node.unlinked_covers.items()
    }
    issues.replace("iridium_unlinked_relays", unseen)
    if directory.found:
        _offer_swaps(issues, entry, directory)
    for what in _UNSUPPORTED:
        current = {"": {"bus": bus}} if dropped.get(what) else {}
        issues.replace(f"iridium_{what}", current)


def _offer_swaps(issues: Issues, entry: ConfigEntry, directory: Directory) -> None:
    """Raise a repair for each missing module whose address another one has taken."""
    unfit = {}
    for old, node in directory.nodes.items():
        holder = directory.at(address := node.client.address)
        before, after = node.inventory, holder and holder.inventory
        if not (holder and before and after and after.info.has_points) or (
            old in directory.found
            or holder.hardware_id not in directory.found
            or not successors(before, {holder.hardware_id: after}, directory.arrivals)
        ):
            issues.delete(MODULE_REPLACED, old)
            continue
        facts = {
            "name": node.availability.name,
            "old": label(node.availability.name, before.info),
            "new": label(holder.availability.name, after.info),
            "address": str(address),
        }
        if can_replace(after, before):
            fix = {"entry_id": entry.entry_id, "old": old, "new": holder.hardware_id}
            issues.create(MODULE_REPLACED, old, facts, fix=fix)
        else:
            issues.delete(MODULE_REPLACED, old)
            unfit[old] = facts
    issues.replace("iridium_other_module", unfit)
