"""How doors and people refer to entities."""

from homeassistant.const import STATE_OFF, STATE_ON
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er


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


def is_on(hass: HomeAssistant, reference: str | None) -> bool | None:
    """A stored entity's state. None while it is missing, unavailable or unknown."""
    entity_id = resolve(hass, reference)
    state = hass.states.get(entity_id) if entity_id else None
    return {STATE_ON: True, STATE_OFF: False}.get(state.state) if state else None
