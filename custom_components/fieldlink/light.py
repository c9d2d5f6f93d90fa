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
from homeassistant.const import Platform

from .base.entities.descriptions import (
    ColorLightDescription,
    Description,
    LightDescription,
)
from .base.entities.device import Device
from .base.runtime.errors import translated_errors
from .entity import AssembledEntity, FieldlinkEntity, platform_setup

PARALLEL_UPDATES = 0
_FULL = 255


class FieldlinkLight(AssembledEntity, LightEntity):
    """A light with one output."""

    entity_description: LightDescription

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
        with translated_errors():
            await self.entity_description.set_fn(kwargs.get(ATTR_BRIGHTNESS))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        with translated_errors():
            await self.entity_description.set_fn(0)


class FieldlinkColorLight(AssembledEntity, LightEntity):
    """A light that mixes red, green, blue and white, or warm and cold white."""

    entity_description: ColorLightDescription

    @property
    @override
    def color_mode(self) -> ColorMode:
        return self.entity_description.color_mode

    @property
    @override
    def supported_color_modes(self) -> set[ColorMode]:
        return {self.color_mode}

    @property
    @override
    def brightness(self) -> int | None:
        state = self._device.value(self.entity_description.key)
        return state.brightness if state else None

    @property
    @override
    def is_on(self) -> bool | None:
        return None if self.brightness is None else self.brightness > 0

    @property
    @override
    def rgb_color(self) -> Any:
        return self._color(ColorMode.RGB)

    @property
    @override
    def rgbw_color(self) -> Any:
        return self._color(ColorMode.RGBW)

    @property
    @override
    def min_color_temp_kelvin(self) -> int:
        return self.entity_description.kelvin[0]

    @property
    @override
    def max_color_temp_kelvin(self) -> int:
        return self.entity_description.kelvin[1]

    @property
    @override
    def color_temp_kelvin(self) -> int | None:
        if not (color := self._color(ColorMode.COLOR_TEMP)):
            return None
        # Whites mix evenly in the reciprocals of their temperatures.
        pairs = zip(color, self.entity_description.kelvin, strict=True)
        return round(sum(color) / sum(level / kelvin for level, kelvin in pairs))

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        color = kwargs.get(ATTR_RGBW_COLOR) or kwargs.get(ATTR_RGB_COLOR)
        if ATTR_COLOR_TEMP_KELVIN in kwargs:
            color = self._whites(kwargs[ATTR_COLOR_TEMP_KELVIN])
        with translated_errors():
            await self.entity_description.set_fn(kwargs.get(ATTR_BRIGHTNESS), color)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        with translated_errors():
            await self.entity_description.set_fn(0, None)

    def _color(self, mode: ColorMode) -> tuple[int, ...] | None:
        state = self._device.value(self.entity_description.key)
        return state.color if state and self.color_mode is mode else None

    def _whites(self, kelvin: int) -> tuple[int, ...]:
        warm, cold = self.entity_description.kelvin
        share = (1 / warm - 1 / min(max(kelvin, warm), cold)) / (1 / warm - 1 / cold)
        shares = (1 - share, share)
        return tuple(round(_FULL * part / max(shares)) for part in shares)


def _light(device: Device, description: Description) -> FieldlinkEntity:
    has_color = isinstance(description, ColorLightDescription)
    return (FieldlinkColorLight if has_color else FieldlinkLight)(device, description)


async_setup_entry = platform_setup(Platform.LIGHT, _light)
