"""Text fields."""

from typing import override

from homeassistant.components.text import TextEntity

from .base.entities.descriptions import TextDescription
from .entity import FieldlinkEntity, platform_setup

PARALLEL_UPDATES = 0


class FieldlinkText(FieldlinkEntity, TextEntity):
    """A text of any family."""

    entity_description: TextDescription

    @property
    @override
    def native_value(self) -> str | None:
        return self._device.value(self.entity_description.key)

    @override
    async def async_set_value(self, value: str) -> None:
        await self.async_send(self.entity_description.set_fn, value)


async_setup_entry = platform_setup(TextDescription, FieldlinkText)
