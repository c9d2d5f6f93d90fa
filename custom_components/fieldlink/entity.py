"""The base of every entity: unique id, device, availability and value."""

from typing import Any, override

from homeassistant.const import Platform
from homeassistant.core import callback
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .base.coordinator import FieldlinkConfigEntry
from .base.descriptions import Description
from .base.device import Attributes, Device
from .const import DOMAIN


class FieldlinkEntity(Entity):
    """Shows the value that its device holds under its key. It does no I/O."""

    _attr_has_entity_name = True
    _attr_should_poll = False
    entity_description: Description

    def __init__(self, device: Device, description: Description) -> None:
        self.entity_description = description
        self._device = device
        self._key = description.key
        self._attr_unique_id = device.unique_id(description.key)
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, device.identifier)})

    @override
    async def async_added_to_hass(self) -> None:
        self.async_on_remove(self._device.listen(self._key, self.async_write_ha_state))

    @property
    @override
    def available(self) -> bool:
        return self._device.available or self.entity_description.always_available

    @property
    @override
    def extra_state_attributes(self) -> Attributes | None:
        return self._device.attributes.get(self._key)

    @property
    def _value(self) -> Any:
        return self._device.values.get(self._key)


@callback
def async_setup_entities(
    entry: FieldlinkConfigEntry,
    platform: Platform,
    entity_class: type[FieldlinkEntity],
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Make an entity of each description, now and as more appear."""
    entry.runtime_data.attach_platform(
        platform,
        lambda device, descriptions: async_add_entities(
            entity_class(device, description) for description in descriptions
        ),
    )
