"""Switches."""

from typing import Any, override

from homeassistant.components.switch import SwitchEntity

from .base.entities.descriptions import Setter, SwitchDescription
from .base.runtime.caller import command_of, is_call_for_all
from .const import DOMAIN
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
        await self._async_command(self.entity_description.set_fn, True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_command(self.entity_description.set_fn, False)

    async def async_pulse(self, duration: float) -> None:
        """Switch on for so many seconds."""
        await self._async_command(self.entity_description.pulse_fn, duration)

    async def _async_command[T](self, command: Setter[T] | None, value: T) -> None:
        # Home Assistant keeps a hidden switch out of an area, but not out of "all".
        known = self.registry_entry
        is_shielded = known is not None and known.hidden and DOMAIN in known.options
        if is_shielded and is_call_for_all(self.hass, self._context, self.entity_id):
            return
        with command_of(self._context):
            if command is None:
                raise InputError("cannot_pulse", name=self.entity_id)
            await command(value)


async_setup_entry = platform_setup(SwitchDescription, FieldlinkSwitch)
