"""Lights."""

from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ColorMode,
    LightEntity,
)

from .base.entities.descriptions import (
    ColorLightDescription,
    Description,
    LightDescription,
)
from .base.entities.device import Device
from .entity import AssembledEntity, FieldlinkEntity, platform_setup

PARALLEL_UPDATES = 0
_FULL = 255


class FieldlinkLight(AssembledEntity, LightEntity):
    """A light with one output."""

    entity_description: LightDescription

    @override
    def _update_attributes(self) -> None:
        described = self.entity_description
        mode = ColorMode.BRIGHTNESS if described.dimmable else ColorMode.ONOFF
        self._attr_color_mode, self._attr_supported_color_modes = mode, {mode}
        level = self._attr_brightness = self._device.value(described.key)
        self._attr_is_on = None if level is None else level > 0

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        brightness = kwargs.get(ATTR_BRIGHTNESS)
        await self.async_send(self.entity_description.set_fn, brightness)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.async_send(self.entity_description.set_fn, 0)


class FieldlinkColorLight(AssembledEntity, LightEntity):
    """A light that mixes red, green, blue and white, or warm and cold white."""

    entity_description: ColorLightDescription

    @override
    def _update_attributes(self) -> None:
        described = self.entity_description
        mode, state = described.color_mode, self._device.value(described.key)
        self._attr_color_mode, self._attr_supported_color_modes = mode, {mode}
        self._attr_brightness = state.brightness if state else None
        self._attr_is_on = state.brightness > 0 if state else None
        color: Any = state and state.color
        self._attr_rgb_color = color if mode is ColorMode.RGB else None
        self._attr_rgbw_color = color if mode is ColorMode.RGBW else None
        self._attr_min_color_temp_kelvin = described.kelvin[0]
        self._attr_max_color_temp_kelvin = described.kelvin[1]
        is_white = color and mode is ColorMode.COLOR_TEMP
        self._attr_color_temp_kelvin = self._kelvin(color) if is_white else None

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        color = kwargs.get(ATTR_RGBW_COLOR) or kwargs.get(ATTR_RGB_COLOR)
        if ATTR_COLOR_TEMP_KELVIN in kwargs:
            color = self._whites(kwargs[ATTR_COLOR_TEMP_KELVIN])
        brightness = kwargs.get(ATTR_BRIGHTNESS)
        await self.async_send(self.entity_description.set_fn, brightness, color)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.async_send(self.entity_description.set_fn, 0, None)

    def _kelvin(self, whites: tuple[int, ...]) -> int:
        # Whites mix evenly in the reciprocals of their temperatures.
        pairs = zip(whites, self.entity_description.kelvin, strict=True)
        return round(sum(whites) / sum(level / kelvin for level, kelvin in pairs))

    def _whites(self, kelvin: int) -> tuple[int, ...]:
        warm, cold = self.entity_description.kelvin
        share = (1 / warm - 1 / min(max(kelvin, warm), cold)) / (1 / warm - 1 / cold)
        shares = (1 - share, share)
        return tuple(round(_FULL * part / max(shares)) for part in shares)


def _light(device: Device, description: Description) -> FieldlinkEntity:
    has_color = isinstance(description, ColorLightDescription)
    return (FieldlinkColorLight if has_color else FieldlinkLight)(device, description)


async_setup_entry = platform_setup(LightDescription, _light)
