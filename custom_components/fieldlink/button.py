"""Buttons."""

from typing import override

from homeassistant.components.button import ButtonEntity

from .base.entities.descriptions import ButtonDescription
from .entity import FieldlinkEntity, platform_setup

PARALLEL_UPDATES = 0


class FieldlinkButton(FieldlinkEntity, ButtonEntity):
    """A button of any family."""

    entity_description: ButtonDescription

    @override
    async def async_press(self) -> None:
        await self.async_send(self.entity_description.press_fn)


async_setup_entry = platform_setup(ButtonDescription, FieldlinkButton)
