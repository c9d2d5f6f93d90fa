"""The fields of doors and people, and how they refer to entities."""

from typing import Final

from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

ACCESS: Final = "access"
DOOR: Final = "door"
PERSON: Final = "person"

CONF_READERS: Final = "readers"
CONF_OUTPUT: Final = "output"
CONF_OPEN_TIME: Final = "open_time"
CONF_CONTACT: Final = "contact"
CONF_HELD_OPEN_TIME: Final = "held_open_time"
CONF_EXIT_BUTTON: Final = "exit_button"

CONF_CARDS: Final = "cards"
CONF_DOORS: Final = "doors"
"""Stored as the doors' subentry ids."""
CONF_SCHEDULE: Final = "schedule"
CONF_VALID_FROM: Final = "valid_from"
CONF_VALID_UNTIL: Final = "valid_until"


def reference_to(hass: HomeAssistant, entity_id: str) -> str:
    """How an entity is stored: by its registry id, which outlasts a rename."""
    known = er.async_get(hass).async_get(entity_id)
    return known.id if known else entity_id


def resolve(hass: HomeAssistant, reference: str | None) -> str | None:
    """The present id of a stored entity. None if it is deleted or disabled."""
    if not reference:
        return None
    if known := er.async_get(hass).async_get(reference):
        return None if known.disabled else known.entity_id
    # An entity without a unique id is in no registry.
    return reference if "." in reference else None
