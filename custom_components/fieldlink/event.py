"""Event entities."""

from typing import override

from homeassistant.components.event import EventEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .base.coordinator import FieldlinkConfigEntry
from .base.descriptions import EventDescription
from .base.device import Attributes
from .entity import FieldlinkEntity, async_setup_entities

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant,
    entry: FieldlinkConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entry's event entities."""
    async_setup_entities(entry, Platform.EVENT, FieldlinkEvent, async_add_entities)


class FieldlinkEvent(FieldlinkEntity, EventEntity):
    """An event of any family."""

    entity_description: EventDescription

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self._device.listen_for_events(self._key, self._happened))

    @callback
    def _happened(self, event_type: str, attributes: Attributes) -> None:
        self._trigger_event(event_type, dict(attributes))
        self.async_write_ha_state()
