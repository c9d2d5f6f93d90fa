"""How doors and people refer to entities."""

from homeassistant.const import STATE_OFF, STATE_ON
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..base.entities.device import Device
from ..const import DOMAIN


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


def is_lost(hass: HomeAssistant, reference: str | None) -> bool:
    """Whether an entity is stored, and has been deleted or disabled since."""
    return bool(reference) and resolve(hass, reference) is None


def has_event(known: er.RegistryEntry, event_type: str | None) -> bool:
    """Whether it is one of our event entities, with that type of event."""
    types = (known.capabilities or {}).get("event_types", ())
    return known.platform == DOMAIN and event_type in types


def state_of(hass: HomeAssistant, reference: str | None) -> str | None:
    """A stored entity's state, if it has one."""
    state = hass.states.get(resolve(hass, reference) or "")
    return state.state if state else None


def is_on(hass: HomeAssistant, reference: str | None) -> bool | None:
    """A stored entity's state. None while it is missing, unavailable or unknown."""
    return {STATE_ON: True, STATE_OFF: False}.get(state_of(hass, reference) or "")


def name_of(hass: HomeAssistant, reference: str) -> str | None:
    """The name that a stored entity is shown with."""
    state = hass.states.get(resolve(hass, reference) or "")
    return state.name if state else None


def own_entity(
    hass: HomeAssistant, domain: str, device: Device, key: str
) -> str | None:
    """The id of one of our devices' entities."""
    return er.async_get(hass).async_get_entity_id(domain, DOMAIN, device.unique_id(key))


def device_of(hass: HomeAssistant, reference: str) -> dr.AnyDeviceEntry | None:
    """The device that an entity belongs to."""
    known = er.async_get(hass).async_get(reference)
    return dr.async_get(hass).async_get(known.device_id or "") if known else None


def device_name(hass: HomeAssistant, reference: str | None) -> str | None:
    """The name of the device that an entity belongs to."""
    device = device_of(hass, reference) if reference else None
    return (device.name_by_user or device.name) if device else None


def readers_of_door(hass: HomeAssistant, device_id: str) -> list[str | None]:
    """The card entities of the door that has this device."""
    device = dr.async_get(hass).async_get(device_id)
    entry = device and hass.config_entries.async_get_entry(device.config_entry_id)
    door = (
        entry.subentries.get(device.config_subentry_id or "")
        if device and entry
        else None
    )
    return [resolve(hass, r) for r in door.data.get("readers", ())] if door else []


def is_disabled(hass: HomeAssistant, device: Device) -> bool:
    """Whether the user has disabled one of our devices."""
    known = dr.async_get(hass).async_get(device.registry_id)
    return known is not None and known.disabled
