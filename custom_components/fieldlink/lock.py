"""Locks."""

from typing import Any, override

from homeassistant.components.lock import LockEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .access.doors.entities import LockDescription
from .base.entry.coordinator import FieldlinkConfigEntry
from .base.runtime.errors import translated_errors
from .entity import FieldlinkEntity, async_setup_entities

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: FieldlinkConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entry's locks."""
    async_setup_entities(entry, Platform.LOCK, FieldlinkLock, async_add_entities)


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
