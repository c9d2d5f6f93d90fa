"""Numbers."""

from typing import override

from homeassistant.components.number import NumberEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .base.entities.descriptions import NumberDescription
from .base.entry.coordinator import FieldlinkConfigEntry
from .base.runtime.errors import translated_errors
from .entity import FieldlinkEntity, async_setup_entities

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: FieldlinkConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entry's numbers."""
    async_setup_entities(entry, Platform.NUMBER, FieldlinkNumber, async_add_entities)


class FieldlinkNumber(FieldlinkEntity, NumberEntity):
    """A number of any family."""

    entity_description: NumberDescription

    @property
    @override
    def native_value(self) -> float | None:
        return self._device.value(self.entity_description.key)

    @override
    async def async_set_native_value(self, value: float) -> None:
        with translated_errors():
            await self.entity_description.set_fn(value)
