"""Covers."""

from typing import Any, override

from homeassistant.components.cover import (
    ATTR_POSITION,
    CoverEntity,
    CoverEntityFeature,
)
from homeassistant.const import Platform

from .base.entities.descriptions import CoverDescription, CoverState
from .base.runtime.errors import translated_errors
from .entity import AssembledEntity, platform_setup

PARALLEL_UPDATES = 0


class FieldlinkCover(AssembledEntity, CoverEntity):
    """A cover of any family."""

    entity_description: CoverDescription

    @property
    def _shown(self) -> CoverState:
        return self._device.value(self.entity_description.key) or CoverState()

    @property
    @override
    def supported_features(self) -> CoverEntityFeature:
        features = CoverEntityFeature.OPEN | CoverEntityFeature.CLOSE
        if self.entity_description.stop_fn:
            features |= CoverEntityFeature.STOP
        if self.entity_description.position_fn:
            features |= CoverEntityFeature.SET_POSITION
        return features

    @property
    @override
    def assumed_state(self) -> bool:
        return not self.entity_description.reports_position

    @property
    @override
    def current_cover_position(self) -> int | None:
        return self._shown.position

    @property
    @override
    def is_closed(self) -> bool | None:
        return None if self._shown.position is None else self._shown.position == 0

    @property
    @override
    def is_opening(self) -> bool:
        return self._shown.direction > 0

    @property
    @override
    def is_closing(self) -> bool:
        return self._shown.direction < 0

    @override
    async def async_open_cover(self, **kwargs: Any) -> None:
        with translated_errors():
            await self.entity_description.move_fn(True)

    @override
    async def async_close_cover(self, **kwargs: Any) -> None:
        with translated_errors():
            await self.entity_description.move_fn(False)

    @override
    async def async_stop_cover(self, **kwargs: Any) -> None:
        assert self.entity_description.stop_fn is not None
        with translated_errors():
            await self.entity_description.stop_fn()

    @override
    async def async_set_cover_position(self, **kwargs: Any) -> None:
        assert self.entity_description.position_fn is not None
        with translated_errors():
            await self.entity_description.position_fn(kwargs[ATTR_POSITION])


async_setup_entry = platform_setup(Platform.COVER, FieldlinkCover)
