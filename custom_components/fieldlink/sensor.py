"""Sensors."""

import asyncio
from datetime import datetime
from typing import override

from homeassistant.components.sensor import (
    ATTR_STATE_CLASS,
    SensorDeviceClass,
    SensorEntity,
)
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import EntityPlatform

from .base.entities.descriptions import SensorDescription
from .base.entities.device import Attributes
from .base.entities.throttling import is_last_contact
from .const import DOMAIN
from .entity import FieldlinkEntity, platform_setup

PARALLEL_UPDATES = 0
_PINNED_UNIT = "sensor.private"


class FieldlinkSensor(FieldlinkEntity, SensorEntity):
    """A sensor of any family."""

    entity_description: SensorDescription[float | str | datetime]

    @property
    @override
    def native_value(self) -> float | str | datetime | None:
        return self._device.value(self.entity_description.key)

    @property
    @override
    def supported_features(self) -> int | None:
        return self.entity_description.supported_features

    @property
    @override
    def extra_state_attributes(self) -> Attributes | None:
        attributes, described = super().extra_state_attributes, self.entity_description
        if described.is_in_activity and not is_last_contact(described):
            return attributes
        # Activity passes over a sensor that has this attribute, whatever its value.
        return {**(attributes or {}), ATTR_STATE_CLASS: None}

    @override
    def add_to_platform_start(
        self,
        hass: HomeAssistant,
        platform: EntityPlatform,
        parallel_updates: asyncio.Semaphore | None,
    ) -> None:
        self._release_unit(er.async_get(hass))
        super().add_to_platform_start(hass, platform, parallel_updates)

    @override
    def _description_followed(self) -> None:
        self.registry_entry = self._release_unit(er.async_get(self.hass))
        self.async_registry_entry_updated()

    def _release_unit(self, registry: er.EntityRegistry) -> er.RegistryEntry | None:
        """Let the shown unit follow the native one, unless the user has chosen one.

        Home Assistant would go on converting to the unit that the sensor first had.
        """
        unique_id, unit = str(self.unique_id), self.native_unit_of_measurement
        entity_id = registry.async_get_entity_id(Platform.SENSOR, DOMAIN, unique_id)
        known = registry.async_get(entity_id) if entity_id else None
        if known is None or self.device_class == SensorDeviceClass.TEMPERATURE:
            return known
        if _PINNED_UNIT in known.options:
            # Other units are pinned by the unit system, which has none for energy.
            if self.device_class != SensorDeviceClass.ENERGY:
                return known
            known = registry.async_update_entity_options(
                known.entity_id, _PINNED_UNIT, None
            )
        is_chosen = "unit_of_measurement" in known.options.get(Platform.SENSOR, {})
        if is_chosen or known.unit_of_measurement == unit:
            return known
        return registry.async_update_entity(known.entity_id, unit_of_measurement=unit)


async_setup_entry = platform_setup(SensorDescription, FieldlinkSensor)
