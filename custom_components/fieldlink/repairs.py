"""The repairs that have a flow: one that is only read, and the swap of a device."""

from collections.abc import Mapping
from typing import Any, override

from homeassistant.components.repairs import (
    ConfirmRepairFlow,
    RepairsFlow,
    RepairsFlowResult,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from .base.entry.replacement import async_replace_device
from .base.runtime.text import message_of
from .const import DOMAIN
from .families import family_of
from .links.errors import FieldlinkError


class ReplaceDeviceFlow(ConfirmRepairFlow):
    """Gives a new device the place of an old one, on confirmation."""

    def __init__(self, swap: Mapping[str, Any]) -> None:
        self._swap = swap

    @override
    async def async_step_confirm(
        self, user_input: dict[str, str] | None = None
    ) -> RepairsFlowResult:
        if user_input is not None:
            entry = self.hass.config_entries.async_get_entry(self._swap["entry_id"])
            issue = ir.async_get(self.hass).async_get_issue(DOMAIN, self.issue_id)
            # Yet another device may have come while the dialog was open.
            if entry is None or issue is None or issue.data != self._swap:
                return self.async_abort(reason="outdated")
            try:
                old, new = self._swap["old"], self._swap["new"]
                hand_over = family_of(entry).hand_over
                await async_replace_device(self.hass, entry, old, new, hand_over)
            except FieldlinkError as err:
                cause = {"cause": message_of(self.hass, err)}
                return self.async_abort(
                    reason="refused", description_placeholders=cause
                )
        return await super().async_step_confirm(user_input)


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, str | int | float | None] | None
) -> RepairsFlow:
    """Pick the flow by the issue's data."""
    return ReplaceDeviceFlow(data) if data and "new" in data else ConfirmRepairFlow()
