"""Repairs that the user confirms having read."""

from homeassistant.components.repairs import ConfirmRepairFlow, RepairsFlow
from homeassistant.core import HomeAssistant


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, str | int | float | None] | None
) -> RepairsFlow:
    """Show what happened and what to do, and close the issue on confirmation."""
    return ConfirmRepairFlow()
