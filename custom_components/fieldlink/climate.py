"""Thermostats."""

from typing import Any, override

from homeassistant.components.climate import (
    ATTR_HVAC_MODE,
    ClimateEntity,
    ClimateEntityFeature,
    HVACAction,
    HVACMode,
)
from homeassistant.const import ATTR_TEMPERATURE, Platform

from .base.entities.descriptions import ClimateDescription, ClimateState
from .base.runtime.errors import translated_errors
from .entity import AssembledEntity, platform_setup

PARALLEL_UPDATES = 0
_MODES = {True: HVACMode.HEAT, False: HVACMode.OFF, None: None}
_ACTIONS = {True: HVACAction.HEATING, False: HVACAction.IDLE, None: None}


class FieldlinkClimate(AssembledEntity, ClimateEntity):
    """A heating thermostat of any family."""

    entity_description: ClimateDescription

    @property
    def _shown(self) -> ClimateState:
        return self._device.value(self.entity_description.key) or ClimateState()

    @property
    @override
    def supported_features(self) -> ClimateEntityFeature:
        features = ClimateEntityFeature.TARGET_TEMPERATURE
        if self.entity_description.power_fn:
            features |= ClimateEntityFeature.TURN_ON | ClimateEntityFeature.TURN_OFF
        return features

    @property
    def native_temperature_unit(self) -> str:
        return self.entity_description.temperature_unit

    @property
    @override
    def min_temp(self) -> float:
        return self.entity_description.lowest

    @property
    @override
    def max_temp(self) -> float:
        return self.entity_description.highest

    @property
    @override
    def target_temperature_step(self) -> float:
        return self.entity_description.step

    @property
    def native_target_temperature(self) -> float | None:
        return self._shown.setpoint

    @property
    def native_current_temperature(self) -> float | None:
        return self._shown.temperature

    @property
    @override
    def hvac_modes(self) -> list[HVACMode]:
        can_be_off = self.entity_description.power_fn is not None
        return [HVACMode.OFF, HVACMode.HEAT] if can_be_off else [HVACMode.HEAT]

    @property
    @override
    def hvac_mode(self) -> HVACMode | None:
        return _MODES[self._shown.is_on if self.entity_description.power_fn else True]

    @property
    @override
    def hvac_action(self) -> HVACAction | None:
        if self.hvac_mode is HVACMode.OFF and not self._shown.is_heating:
            return HVACAction.OFF
        return _ACTIONS[self._shown.is_heating]

    @override
    async def async_set_temperature(self, **kwargs: Any) -> None:
        if ATTR_HVAC_MODE in kwargs:
            await self.async_handle_set_hvac_mode_service(kwargs[ATTR_HVAC_MODE])
        with translated_errors():
            await self.entity_description.set_fn(kwargs[ATTR_TEMPERATURE])

    @override
    async def async_set_hvac_mode(self, hvac_mode: HVACMode) -> None:
        if power := self.entity_description.power_fn:
            with translated_errors():
                await power(hvac_mode != HVACMode.OFF)


# Home Assistant 2026.10 knows these only by the names that 2026.12 warns about.
for _name in ("temperature_unit", "target_temperature", "current_temperature"):
    if not hasattr(ClimateEntity, f"native_{_name}"):
        setattr(FieldlinkClimate, _name, getattr(FieldlinkClimate, f"native_{_name}"))


async_setup_entry = platform_setup(Platform.CLIMATE, FieldlinkClimate)
