"""Date and time fields."""

from datetime import datetime
from typing import override

from homeassistant.components.datetime import DateTimeEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .base.entities.descriptions import DateTimeDescription
from .base.entry.coordinator import FieldlinkConfigEntry
from .base.runtime.errors import translated_errors
from .entity import FieldlinkEntity, async_setup_entities

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: FieldlinkConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entry's date and time fields."""
    async_setup_entities(
        entry, Platform.DATETIME, FieldlinkDateTime, async_add_entities
    )


class FieldlinkDateTime(FieldlinkEntity, DateTimeEntity):
    """A datetime of any family."""

    entity_description: DateTimeDescription

    @property
    @override
    def native_value(self) -> datetime | None:
        return self._device.value(self.entity_description.key)

    @override
    async def async_set_value(self, value: datetime) -> None:
        with translated_errors():
            await self.entity_description.set_fn(value)
