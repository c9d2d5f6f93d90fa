"""Date and time fields."""

from datetime import datetime
from typing import override

from homeassistant.components.datetime import DateTimeEntity

from .base.entities.descriptions import DateTimeDescription
from .entity import FieldlinkEntity, platform_setup

PARALLEL_UPDATES = 0


class FieldlinkDateTime(FieldlinkEntity, DateTimeEntity):
    """A datetime of any family."""

    entity_description: DateTimeDescription

    @property
    @override
    def native_value(self) -> datetime | None:
        return self._device.value(self.entity_description.key)

    @override
    async def async_set_value(self, value: datetime) -> None:
        await self.async_send(self.entity_description.set_fn, value)


async_setup_entry = platform_setup(DateTimeDescription, FieldlinkDateTime)
