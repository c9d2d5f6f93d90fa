"""Event entities."""

from typing import override

from homeassistant.components.event import EventEntity
from homeassistant.core import callback
from homeassistant.helpers.dispatcher import async_dispatcher_send

from .base.entities.descriptions import EventDescription
from .base.entities.device import SIGNAL_EVENT, Attributes
from .entity import FieldlinkEntity, platform_setup

PARALLEL_UPDATES = 0


class FieldlinkEvent(FieldlinkEntity, EventEntity):
    """An event of any family."""

    entity_description: EventDescription
    _is_delivering = False

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        key = self.entity_description.key
        self.async_on_remove(self._device.listen(key, self._deliver))

    @property
    @override
    def available(self) -> bool:
        return self._is_delivering or super().available

    @callback
    def _deliver(self, event_type: str, attributes: Attributes) -> None:
        """Write an event, also one that a device sends while it is unavailable."""
        async_dispatcher_send(
            self.hass, SIGNAL_EVENT, self.entity_id, event_type, attributes
        )
        self._is_delivering = not self.available
        try:
            if self._is_delivering:
                # Triggers ignore a change that starts from "unavailable".
                self.value_changed()
            self._trigger_event(event_type, dict(attributes))
            self.value_changed()
        finally:
            if self._is_delivering:
                self._is_delivering = False
                self.value_changed()


async_setup_entry = platform_setup(EventDescription, FieldlinkEvent)
