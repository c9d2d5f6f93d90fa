"""Keeps an entity out of area-wide actions and away from Assist, while it has an owner.

The owner is a door, or an entity that is assembled from this one and others.
"""

from enum import StrEnum

from homeassistant.components.homeassistant import exposed_entities
from homeassistant.core import DOMAIN as CORE_DOMAIN, HomeAssistant
from homeassistant.helpers import entity_registry as er

from ...const import DOMAIN

_ASSIST, _EXPOSED = "conversation", "should_expose"
_OWNER = "owner"
_WAS_EXPOSED = "was_exposed_to"
_WAS_HIDDEN = "was_hidden_by"
# The helper "Show as" takes any hiding by an integration for its own, and undoes it.
_HIDER = er.RegistryEntryHider.USER


class Owner(StrEnum):
    """What an entity is shielded for. Only that takes the shield away."""

    DOOR = "door"
    ASSEMBLY = "assembly"


def owner_of(known: er.RegistryEntry | None) -> Owner | None:
    """Whether a door or an assembled entity has it."""
    options = known.options.get(DOMAIN) if known else None
    return Owner(options[_OWNER]) if options else None


def is_shielded(known: er.RegistryEntry | None) -> bool:
    """Whether an entity has an owner, and the user has not made it visible again."""
    return known is not None and known.hidden and owner_of(known) is not None


def shield(
    hass: HomeAssistant, reference: str | None, owner: Owner = Owner.DOOR
) -> None:
    """Hide and unexpose an entity, once. What the user chooses afterwards stays."""
    registry = er.async_get(hass)
    if (known := registry.async_get(reference or "")) is None:
        return
    if not (before := dict(known.options.get(DOMAIN, ()))):
        exposed = [name for name, own in known.options.items() if own.get(_EXPOSED)]
        before = {_WAS_EXPOSED: exposed, _WAS_HIDDEN: known.hidden_by}
        for assistant in {_ASSIST, *exposed}:
            _expose(hass, known, assistant, False)
        registry.async_update_entity(known.entity_id, hidden_by=_HIDER)
    elif owner is Owner.DOOR:
        # An assembly's hold is the stronger: a motor's relay opens no door.
        return
    options = {**before, _OWNER: owner.value}
    registry.async_update_entity_options(known.entity_id, DOMAIN, options)


def unshield(hass: HomeAssistant, reference: str, owner: Owner = Owner.DOOR) -> None:
    """Make an entity that has lost this owner what it was before."""
    registry = er.async_get(hass)
    known = registry.async_get(reference)
    if known is None or owner_of(known) is not owner:
        return
    for assistant in known.options[DOMAIN].get(_WAS_EXPOSED, ()):
        _expose(hass, known, assistant, True)
    if known.hidden_by is _HIDER:
        before = known.options[DOMAIN].get(_WAS_HIDDEN)
        hidden_by = er.RegistryEntryHider(before) if before else None
        registry.async_update_entity(known.entity_id, hidden_by=hidden_by)
    registry.async_update_entity_options(known.entity_id, DOMAIN, None)


def _expose(
    hass: HomeAssistant, known: er.RegistryEntry, assistant: str, exposed: bool
) -> None:
    if CORE_DOMAIN in hass.config.components:
        exposed_entities.async_expose_entity(hass, assistant, known.entity_id, exposed)
