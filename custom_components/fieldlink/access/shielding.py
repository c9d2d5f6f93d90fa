"""Keeps a switch that can open a door out of area-wide actions and away from Assist."""

from homeassistant.components.homeassistant import exposed_entities
from homeassistant.core import DOMAIN as CORE_DOMAIN, HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN

_ASSIST, _EXPOSED = "conversation", "should_expose"
_WAS_EXPOSED = "was_exposed_to"
_WAS_HIDDEN = "was_hidden_by"
# The helper "Show as" takes any hiding by an integration for its own, and undoes it.
_HIDER = er.RegistryEntryHider.USER


def shield(hass: HomeAssistant, reference: str | None) -> None:
    """Hide and unexpose an entity, once. What the owner chooses afterwards stays."""
    registry = er.async_get(hass)
    known = registry.async_get(reference or "")
    if known is None or DOMAIN in known.options:
        return
    exposed = [name for name, own in known.options.items() if own.get(_EXPOSED)]
    for assistant in {_ASSIST, *exposed}:
        _expose(hass, known, assistant, False)
    registry.async_update_entity(known.entity_id, hidden_by=_HIDER)
    registry.async_update_entity_options(
        known.entity_id, DOMAIN, {_WAS_EXPOSED: exposed, _WAS_HIDDEN: known.hidden_by}
    )


def unshield(hass: HomeAssistant, reference: str) -> None:
    """Make an output that has no door any more what it was before."""
    registry = er.async_get(hass)
    known = registry.async_get(reference)
    if known is None or DOMAIN not in known.options:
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
