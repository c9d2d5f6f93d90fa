"""Binary sensors."""

from typing import override

from homeassistant.components.binary_sensor import BinarySensorEntity

from .base.entities.descriptions import BinarySensorDescription
from .entity import FieldlinkEntity, platform_setup

PARALLEL_UPDATES = 0


class FieldlinkBinarySensor(FieldlinkEntity, BinarySensorEntity):
    """A binary sensor of any family."""

    entity_description: BinarySensorDescription

    @property
    @override
    def is_on(self) -> bool | None:
        return self._device.value(self.entity_description.key)


async_setup_entry = platform_setup(BinarySensorDescription, FieldlinkBinarySensor)
