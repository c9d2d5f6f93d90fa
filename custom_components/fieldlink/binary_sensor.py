"""Binary sensors."""

from typing import override

from homeassistant.components.binary_sensor import BinarySensorEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .base.entities.descriptions import BinarySensorDescription
from .base.entry.coordinator import FieldlinkConfigEntry
from .entity import FieldlinkEntity, async_setup_entities

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: FieldlinkConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entry's binary sensors."""
    async_setup_entities(
        entry, Platform.BINARY_SENSOR, FieldlinkBinarySensor, async_add_entities
    )


class FieldlinkBinarySensor(FieldlinkEntity, BinarySensorEntity):
    """A binary sensor of any family."""

    entity_description: BinarySensorDescription

    @property
    @override
    def is_on(self) -> bool | None:
        return self._device.value(self.entity_description.key)
