"""Describes passages and alarms, for Activity."""

from collections.abc import Callable
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import Event, HomeAssistant, callback

from .access.model.decision import Reason
from .base.entities.activity import ALARM_LINE, PASSAGE_LINE
from .base.runtime.text import translated
from .const import DOMAIN

type Describe = Callable[[Event], dict[str, Any]]


@callback
def async_describe_events(
    hass: HomeAssistant, async_describe_event: Callable[[str, str, Describe], None]
) -> None:
    """Register the descriptions."""

    @callback
    def describe_passage(event: Event) -> dict[str, Any]:
        data = event.data
        door, reason = data["door"], Reason(data["reason"])
        why = translated(hass, f"selector.access_reason.options.{reason}").lower()
        key = "common.opened" if reason.is_grant else "common.did_not_open"
        message = translated(hass, key, door=door, why=why)
        nobody = "exit_button" if reason is Reason.EXIT_BUTTON else "someone"
        who = data["person"] or data.get("user") or translated(hass, f"common.{nobody}")
        if ATTR_ENTITY_ID not in data:
            return {"name": who, "message": message, "icon": "mdi:door"}
        # The frontend shows the entity's name in place of ours.
        return {
            "name": door,
            "message": f"{who} {message}",
            ATTR_ENTITY_ID: data[ATTR_ENTITY_ID],
        }

    for event_type in PASSAGE_LINE:
        async_describe_event(DOMAIN, event_type, describe_passage)
    for event_type in ALARM_LINE:
        async_describe_event(DOMAIN, event_type, _describe_alarm)


@callback
def _describe_alarm(event: Event) -> dict[str, Any]:
    data = event.data
    line = {"name": data["device"], "message": data["message"]}
    if ATTR_ENTITY_ID in data:
        return line | {ATTR_ENTITY_ID: data[ATTR_ENTITY_ID]}
    return line | {"icon": "mdi:alarm-light-outline"}
