"""Lights."""

from typing import Any, override

from homeassistant.components.light import ATTR_BRIGHTNESS, ColorMode, LightEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .base.coordinator import FieldlinkConfigEntry
from .base.descriptions import LightDescription
from .base.errors import translated_errors
from .entity import FieldlinkEntity, async_setup_entities

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: FieldlinkConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entry's lights."""
    async_setup_entities(entry, Platform.LIGHT, FieldlinkLight, async_add_entities)


class FieldlinkLight(FieldlinkEntity, LightEntity):
    """A light of any family."""

    entity_description: LightDescription
    _last_lit = 255

    @property
    @override
    def color_mode(self) -> ColorMode:
        return (
            ColorMode.BRIGHTNESS
            if self.entity_description.dimmable
            else ColorMode.ONOFF
        )

    @property
    @override
    def supported_color_modes(self) -> set[ColorMode]:
        return {self.color_mode}

    @property
    @override
    def brightness(self) -> int | None:
        return self._device.value(self.entity_description.key)

    @property
    @override
    def is_on(self) -> bool | None:
        return None if self.brightness is None else self.brightness > 0

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        brightness = kwargs.get(ATTR_BRIGHTNESS)
        if brightness is None and not self.entity_description.recalls_level:
            brightness = self.brightness or self._last_lit
        with translated_errors():
            await self.entity_description.set_fn(brightness)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        self._last_lit = self.brightness or self._last_lit
        with translated_errors():
            await self.entity_description.set_fn(0)
