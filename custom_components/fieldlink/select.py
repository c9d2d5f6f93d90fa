"""Selects."""

from typing import override

from homeassistant.components.select import SelectEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .base.entities.descriptions import SelectDescription
from .base.entry.coordinator import FieldlinkConfigEntry
from .base.runtime.errors import translated_errors
from .entity import FieldlinkEntity, async_setup_entities

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: FieldlinkConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entry's selects."""
    async_setup_entities(entry, Platform.SELECT, FieldlinkSelect, async_add_entities)


class FieldlinkSelect(FieldlinkEntity, SelectEntity):
    """A select of any family."""

    entity_description: SelectDescription[str]

    @property
    @override
    def current_option(self) -> str | None:
        return self._device.value(self.entity_description.key)

    @override
    async def async_select_option(self, option: str) -> None:
        with translated_errors():
            await self.entity_description.set_fn(option)
