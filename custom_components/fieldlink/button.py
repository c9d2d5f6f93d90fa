"""Buttons."""

from typing import override

from homeassistant.components.button import ButtonEntity
from homeassistant.const import Platform

from .base.entities.descriptions import ButtonDescription
from .base.runtime.errors import translated_errors
from .entity import FieldlinkEntity, platform_setup

PARALLEL_UPDATES = 0


class FieldlinkButton(FieldlinkEntity, ButtonEntity):
    """A button of any family."""

    entity_description: ButtonDescription

    @override
    async def async_press(self) -> None:
        with translated_errors():
            await self.entity_description.press_fn()


async_setup_entry = platform_setup(Platform.BUTTON, FieldlinkButton)
