"""Describes who opened which door, for Activity."""

from collections.abc import Callable
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import Event, HomeAssistant, callback

from .access.model import EVENT_ACCESS, Reason
from .base.runtime.text import translated
from .const import DOMAIN

type Describe = Callable[[Event], dict[str, Any]]


@callback
def async_describe_events(
    hass: HomeAssistant, async_describe_event: Callable[[str, str, Describe], None]
) -> None:
    """Register the description of our one event."""

    @callback
    def describe(event: Event) -> dict[str, Any]:
        data = event.data
        person, reason = data["person"], data["reason"]
        nobody = "someone" if reason == Reason.UNKNOWN_CARD else "exit_button"
        if reason in (Reason.CARD, Reason.EXIT_BUTTON):
            message = translated(hass, "common.opened", door=data["door"])
        else:
            why = translated(
                hass, f"entity.event.access.state_attributes.reason.state.{reason}"
            )
            message = translated(
                hass, "common.did_not_open", door=data["door"], why=why.lower()
            )
        who = person or translated(hass, f"common.{nobody}")
        # The frontend shows the entity's name in place of ours.
        return {
            "name": data["door"],
            "message": f"{who} {message}",
            ATTR_ENTITY_ID: data[ATTR_ENTITY_ID],
        }

    async_describe_event(DOMAIN, EVENT_ACCESS, describe)
