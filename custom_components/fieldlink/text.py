"""Text fields."""

from typing import override

from homeassistant.components.text import TextEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .base.entities.descriptions import TextDescription
from .base.entry.coordinator import FieldlinkConfigEntry
from .base.runtime.errors import translated_errors
from .entity import FieldlinkEntity, async_setup_entities

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: FieldlinkConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entry's text fields."""
    async_setup_entities(entry, Platform.TEXT, FieldlinkText, async_add_entities)


class FieldlinkText(FieldlinkEntity, TextEntity):
    """A text of any family."""

    entity_description: TextDescription

    @property
    @override
    def native_value(self) -> str | None:
        return self._device.value(self.entity_description.key)

    @override
    async def async_set_value(self, value: str) -> None:
        with translated_errors():
            await self.entity_description.set_fn(value)
