"""What the user calls a device's entities, and where they are."""

from collections.abc import Iterable

from homeassistant.core import HomeAssistant
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)

from ...const import DOMAIN
from .device import Device


def registered(
    hass: HomeAssistant, device: Device, keys: Iterable[str]
) -> list[er.RegistryEntry]:
    """The entities that a device has with these keys, in that order."""
    entities = er.async_entries_for_device(er.async_get(hass), device.registry_id, True)
    ours = {known.unique_id: known for known in entities if known.platform == DOMAIN}
    return [ours[key] for key in map(device.unique_id, keys) if key in ours]


def device_name(hass: HomeAssistant, device_id: str | None) -> str:
    """A device's name, or nothing if it is gone."""
    known = dr.async_get(hass).async_get(device_id or "")
    return (known and (known.name_by_user or known.name)) or ""


def area_name(hass: HomeAssistant, entity: er.RegistryEntry) -> str | None:
    """The area of an entity, or else of its device."""
    device = dr.async_get(hass).async_get(entity.device_id or "")
    area_id = entity.area_id or (device.area_id if device else None)
    area = ar.async_get(hass).async_get_area(area_id or "")
    return area.name if area else None


def with_area(name: str, area: str | None) -> str:
    """A name with its area, unless it has that in it already."""
    words = f" {' '.join(name.casefold().replace(',', ' ').split())} "
    return f"{name} ({area})" if area and f" {area.casefold()} " not in words else name
