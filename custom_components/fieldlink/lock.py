"""Locks."""

from typing import Any, override

from homeassistant.components.lock import LockEntity

from .base.entities.descriptions import LockDescription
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
        await self.async_send(self.entity_description.lock_fn)

    @override
    async def async_unlock(self, **kwargs: Any) -> None:
        await self.async_send(self.entity_description.unlock_fn)


async_setup_entry = platform_setup(LockDescription, FieldlinkLock)
