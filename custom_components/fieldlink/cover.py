"""Covers."""

from typing import Any, override

from homeassistant.components.cover import (
    ATTR_POSITION,
    CoverEntity,
    CoverEntityFeature,
)

from .base.entities.descriptions import CoverDescription, CoverState
from .entity import AssembledEntity, platform_setup

PARALLEL_UPDATES = 0


class FieldlinkCover(AssembledEntity, CoverEntity):
    """A cover of any family."""

    entity_description: CoverDescription

    @override
    def _update_attributes(self) -> None:
        described = self.entity_description
        position, direction = self._device.value(described.key) or CoverState()
        features = CoverEntityFeature.OPEN | CoverEntityFeature.CLOSE
        if described.stop_fn:
            features |= CoverEntityFeature.STOP
        if described.position_fn:
            features |= CoverEntityFeature.SET_POSITION
        self._attr_supported_features = features
        self._attr_assumed_state = not described.reports_position
        self._attr_current_cover_position = position
        self._attr_is_closed = None if position is None else position == 0
        self._attr_is_opening, self._attr_is_closing = direction > 0, direction < 0

    @override
    async def async_open_cover(self, **kwargs: Any) -> None:
        await self.async_send(self.entity_description.move_fn, True)
        self._remember(was_closed=False)

    @override
    async def async_close_cover(self, **kwargs: Any) -> None:
        await self.async_send(self.entity_description.move_fn, False)
        self._remember(was_closed=True)

    @override
    async def async_toggle(self, **kwargs: Any) -> None:
        """Turn round. Home Assistant only ever closes a cover that reports nothing."""
        is_moving = self.is_opening or self.is_closing
        if is_moving or self.current_cover_position is not None:
            await super().async_toggle(**kwargs)
        elif (key := self.entity_description.memory_key) and self._device.value(key):
            await self.async_open_cover()
        else:
            await self.async_close_cover()

    @override
    async def async_stop_cover(self, **kwargs: Any) -> None:
        assert self.entity_description.stop_fn is not None
        await self.async_send(self.entity_description.stop_fn)

    @override
    async def async_set_cover_position(self, **kwargs: Any) -> None:
        if set_position := self.entity_description.position_fn:
            await self.async_send(set_position, kwargs[ATTR_POSITION])

    def _remember(self, *, was_closed: bool) -> None:
        if key := self.entity_description.memory_key:
            self._device.publish(key, was_closed)


async_setup_entry = platform_setup(CoverDescription, FieldlinkCover)
