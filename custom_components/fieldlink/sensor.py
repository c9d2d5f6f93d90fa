"""Sensors."""

from datetime import datetime
from typing import override

from homeassistant.components.sensor import SensorEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .base.coordinator import FieldlinkConfigEntry
from .base.descriptions import SensorDescription
from .entity import FieldlinkEntity, async_setup_entities

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: FieldlinkConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entry's sensors."""
    async_setup_entities(entry, Platform.SENSOR, FieldlinkSensor, async_add_entities)


class FieldlinkSensor(FieldlinkEntity, SensorEntity):
    """A sensor of any family."""

    entity_description: SensorDescription

    @property
    @override
    def native_value(self) -> float | str | datetime | None:
        value: float | str | datetime | None = self._value
        return value
