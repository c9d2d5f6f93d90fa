"""Selects."""

from typing import override

from homeassistant.components.select import SelectEntity

from .base.entities.descriptions import SelectDescription
from .entity import FieldlinkEntity, platform_setup

PARALLEL_UPDATES = 0


class FieldlinkSelect(FieldlinkEntity, SelectEntity):
    """A select of any family."""

    entity_description: SelectDescription[str]

    @property
    @override
    def current_option(self) -> str | None:
        return self._device.value(self.entity_description.key)

    @override
    async def async_select_option(self, option: str) -> None:
        await self.async_send(self.entity_description.set_fn, option)


async_setup_entry = platform_setup(SelectDescription, FieldlinkSelect)
