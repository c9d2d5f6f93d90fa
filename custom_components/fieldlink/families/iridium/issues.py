"""The repair issues of a bus."""

from collections.abc import Mapping

from ...base.issues import Issues
from .directory import Directory

_UNSUPPORTED = ("revision_a", "xor")


def update_issues(
    issues: Issues, bus: str, directory: Directory, dropped: Mapping[str, int]
) -> None:
    """Make the raised issues equal to what is wrong now."""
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
    for what in _UNSUPPORTED:
        issues.replace(
            f"iridium_{what}", {"": {"bus": bus}} if dropped.get(what) else {}
        )
