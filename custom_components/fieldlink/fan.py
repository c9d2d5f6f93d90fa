"""Fans."""

from typing import Any, override

from homeassistant.components.fan import FanEntity, FanEntityFeature

from .base.entities.descriptions import FanDescription
from .entity import FieldlinkEntity, platform_setup

PARALLEL_UPDATES = 0


class FieldlinkFan(FieldlinkEntity, FanEntity):
    """A fan of any family."""

    entity_description: FanDescription
    _attr_supported_features = (
        FanEntityFeature.SET_SPEED
        | FanEntityFeature.TURN_ON
        | FanEntityFeature.TURN_OFF
    )

    @override
    def _update_attributes(self) -> None:
        self._attr_percentage = self._device.value(self.entity_description.key)

    @property
    @override
    def is_on(self) -> bool | None:
        return None if self.percentage is None else self.percentage > 0

    @override
    async def async_set_percentage(self, percentage: int) -> None:
        await self.async_send(self.entity_description.set_fn, percentage)

    @override
    async def async_turn_on(
        self,
        percentage: int | None = None,
        preset_mode: str | None = None,
        **kwargs: Any,
    ) -> None:
        await self.async_send(self.entity_description.set_fn, percentage)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.async_set_percentage(0)


async_setup_entry = platform_setup(FanDescription, FieldlinkFan)
