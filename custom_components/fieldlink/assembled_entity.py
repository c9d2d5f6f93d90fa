"""The base of the entities that can be made of several points of a device."""

from typing import override

from homeassistant.helpers.restore_state import RestoredExtraData, RestoreEntity

from .base.entities.descriptions import AssembledDescription
from .entity import FieldlinkEntity


class AssembledEntity(FieldlinkEntity, RestoreEntity):
    """Unavailable while a point is gone. It keeps its memory across restarts."""

    entity_description: AssembledDescription

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        key = self.entity_description.memory_key
        if key and (stored := await self.async_get_last_extra_data()):
            known = self._device.value(key)
            self._device.publish(key, known or stored.as_dict().get("memory"))

    @property
    @override
    def available(self) -> bool:
        return super().available and self.entity_description.is_complete

    @property
    @override
    def extra_restore_state_data(self) -> RestoredExtraData | None:
        key = self.entity_description.memory_key
        return RestoredExtraData({"memory": self._device.value(key)}) if key else None
