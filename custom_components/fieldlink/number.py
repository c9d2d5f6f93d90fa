"""Numbers."""

from typing import override

from homeassistant.components.number import NumberEntity

from .base.entities.descriptions import NumberDescription
from .entity import FieldlinkEntity, platform_setup

PARALLEL_UPDATES = 0


class FieldlinkNumber(FieldlinkEntity, NumberEntity):
    """A number of any family."""

    entity_description: NumberDescription

    @property
    @override
    def native_value(self) -> float | None:
        return self._device.value(self.entity_description.key)

    @override
    async def async_set_native_value(self, value: float) -> None:
        await self.async_send(self.entity_description.set_fn, value)


async_setup_entry = platform_setup(NumberDescription, FieldlinkNumber)
