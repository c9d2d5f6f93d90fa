"""Switches."""

from typing import Any, override

from homeassistant.components.switch import SwitchEntity

from .base.entities.descriptions import SwitchDescription
from .base.runtime.errors import translated_errors
from .entity import FieldlinkEntity, platform_setup
from .links.errors import InputError

PARALLEL_UPDATES = 0


class FieldlinkSwitch(FieldlinkEntity, SwitchEntity):
    """A switch of any family."""

    entity_description: SwitchDescription

    @property
    @override
    def is_on(self) -> bool | None:
        return self._device.value(self.entity_description.key)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.async_send(self.entity_description.set_fn, True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.async_send(self.entity_description.set_fn, False)

    async def async_pulse(self, duration: float) -> None:
        """Switch on for so many seconds."""
        if (pulse := self.entity_description.pulse_fn) is None:
            with translated_errors():
                raise InputError("cannot_pulse", name=self.entity_id)
        await self.async_send(pulse, duration)


async_setup_entry = platform_setup(SwitchDescription, FieldlinkSwitch)
