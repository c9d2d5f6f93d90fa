"""Locks."""

from typing import Any, override

from homeassistant.components.lock import LockEntity
from homeassistant.const import Platform

from .base.entities.descriptions import LockDescription
from .base.runtime.errors import translated_errors
from .entity import FieldlinkEntity, platform_setup

PARALLEL_UPDATES = 0


class FieldlinkLock(FieldlinkEntity, LockEntity):
    """A door's lock."""

    entity_description: LockDescription

    @property
    @override
    def is_locked(self) -> bool | None:
        return self._device.value(self.entity_description.key)

    @override
    async def async_lock(self, **kwargs: Any) -> None:
        with translated_errors():
            await self.entity_description.lock_fn()

    @override
    async def async_unlock(self, **kwargs: Any) -> None:
        with translated_errors():
            await self.entity_description.unlock_fn()


async_setup_entry = platform_setup(Platform.LOCK, FieldlinkLock)
