"""Buttons."""

from typing import override

from homeassistant.components.button import ButtonEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .base.entities.descriptions import ButtonDescription
from .base.entry.coordinator import FieldlinkConfigEntry
from .base.runtime.errors import translated_errors
from .entity import FieldlinkEntity, async_setup_entities

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: FieldlinkConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entry's buttons."""
    async_setup_entities(entry, Platform.BUTTON, FieldlinkButton, async_add_entities)


class FieldlinkButton(FieldlinkEntity, ButtonEntity):
    """A button of any family."""

    entity_description: ButtonDescription

    @override
    async def async_press(self) -> None:
        with translated_errors():
            await self.entity_description.press_fn()
