"""The repair issues of a bus."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from homeassistant.helpers import issue_registry as ir

from ...base.typed import as_text
from ...const import DOMAIN

if TYPE_CHECKING:
    from .coordinator import IridiumCoordinator

_UNSUPPORTED = ("revision_a", "xor")


def _issues(owner: IridiumCoordinator) -> Iterator[tuple[str, str, dict[str, str]]]:
    for address, devices in owner.conflicts.items():
        yield (
            "iridium_address_conflict",
            str(address),
            {"address": str(address), "devices": ", ".join(devices)},
        )
    for node in owner.nodes.values():
        if node.deaf_buttons and node.inventory:
            names = {
                "name": node.inventory.info.name,
                "buttons": ", ".join(node.deaf_buttons),
            }
            yield "iridium_unlinked_buttons", node.hardware_id, names
    for what in _UNSUPPORTED:
        if owner.bus.link.dropped[what]:
            yield f"iridium_{what}", "", {}


class Issues:
    """Keeps the raised issues equal to what is wrong now."""

    def __init__(self, owner: IridiumCoordinator) -> None:
        self._owner = owner
        # What an earlier run raised stands until this one has seen whether it holds.
        self._raised: dict[str, dict[str, str] | None] = {
            issue_id: None
            for domain, issue_id in ir.async_get(owner.hass).issues
            if domain == DOMAIN and owner.entry.entry_id in issue_id
        }

    def update(self) -> None:
        owner = self._owner
        current: dict[str, dict[str, str] | None] = {}
        for key, subject, facts in _issues(owner):
            issue_id = f"{key}_{owner.entry.entry_id}_{subject}"
            current[issue_id] = facts
            if self._raised.get(issue_id) != facts:
                ir.async_create_issue(
                    owner.hass,
                    DOMAIN,
                    issue_id,
                    is_fixable=False,
                    severity=ir.IssueSeverity.WARNING,
                    translation_key=key,
                    translation_placeholders={
                        name: as_text(text)
                        for name, text in (facts | {"bus": owner.entry.title}).items()
                    },
                )
        self._delete(self._raised.keys() - current.keys())
        self._raised = current

    def withdraw(self) -> None:
        """For a deleted entry. A reload keeps them, and so what was ignored."""
        self._delete(set(self._raised))

    def _delete(self, issue_ids: set[str]) -> None:
        for issue_id in issue_ids:
            ir.async_delete_issue(self._owner.hass, DOMAIN, issue_id)
