"""Thermostats."""

from typing import Any, override

from homeassistant.components.climate import (
    ATTR_HVAC_MODE,
    ClimateEntity,
    ClimateEntityFeature,
    HVACAction,
    HVACMode,
)
from homeassistant.const import ATTR_TEMPERATURE

from .base.entities.descriptions import ClimateDescription, ClimateState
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
    def native_temperature_unit(self) -> str:
        return self.entity_description.temperature_unit

    @property
    def native_target_temperature(self) -> float | None:
        return self._shown.setpoint

    @property
    def native_current_temperature(self) -> float | None:
        return self._shown.temperature

    @override
    def _update_attributes(self) -> None:
        described, shown = self.entity_description, self._shown
        self._attr_min_temp, self._attr_max_temp = described.lowest, described.highest
        self._attr_target_temperature_step = described.step
        features, modes = ClimateEntityFeature.TARGET_TEMPERATURE, [HVACMode.HEAT]
        if described.power_fn:
            features |= ClimateEntityFeature.TURN_ON | ClimateEntityFeature.TURN_OFF
            modes.insert(0, HVACMode.OFF)
        self._attr_supported_features, self._attr_hvac_modes = features, modes
        self._attr_hvac_mode = _MODES[shown.is_on if described.power_fn else True]
        is_off = self._attr_hvac_mode is HVACMode.OFF and not shown.is_heating
        action = _ACTIONS[shown.is_heating]
        self._attr_hvac_action = HVACAction.OFF if is_off else action

    @override
    async def async_set_temperature(self, **kwargs: Any) -> None:
        if ATTR_HVAC_MODE in kwargs:
            await self.async_handle_set_hvac_mode_service(kwargs[ATTR_HVAC_MODE])
        await self.async_send(self.entity_description.set_fn, kwargs[ATTR_TEMPERATURE])

    @override
    async def async_set_hvac_mode(self, hvac_mode: HVACMode) -> None:
        if power := self.entity_description.power_fn:
            await self.async_send(power, hvac_mode != HVACMode.OFF)


# Home Assistant 2026.10 knows these only by the names that 2026.12 warns about.
for _name in ("temperature_unit", "target_temperature", "current_temperature"):
    if not hasattr(ClimateEntity, f"native_{_name}"):
        setattr(FieldlinkClimate, _name, getattr(FieldlinkClimate, f"native_{_name}"))


async_setup_entry = platform_setup(ClimateDescription, FieldlinkClimate)
