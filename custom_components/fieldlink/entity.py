"""The base of every entity: unique id, device, availability and value."""

import asyncio
from functools import cache
from typing import override

from homeassistant.const import Platform
from homeassistant.core import callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from propcache.api import cached_property

from .base.coordinator import FieldlinkConfigEntry
from .base.descriptions import Description
from .base.device import Attributes, Device
from .const import DOMAIN

_REWRITE_AFTER = 2.0


class FieldlinkEntity(Entity):
    """Shows the value that its device holds under its key. It does no I/O."""

    _attr_has_entity_name = True
    _attr_should_poll = False
    entity_description: Description
    _rewrite: asyncio.TimerHandle | None = None

    def __init__(self, device: Device, description: Description) -> None:
        self.entity_description = description
        self._device = device
        self._attr_unique_id = device.unique_id(description.key)
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, device.identifier)})

    @override
    async def async_added_to_hass(self) -> None:
        device, described = self._device, self.entity_description
        self.async_on_remove(device.subscribe(described.key, self))
        # It may have been described again while it was being added.
        self._follow(
            device.descriptions.get((described.platform, described.key), described)
        )

    @override
    async def async_will_remove_from_hass(self) -> None:
        if self._rewrite is not None:
            self._rewrite.cancel()

    def value_changed(self) -> None:
        """Write the state. If that fails, the old one must not stay for good."""
        if self._rewrite is not None:
            self._rewrite.cancel()
            self._rewrite = None
        try:
            self.async_write_ha_state()
        except Exception:
            self._rewrite = self.hass.loop.call_later(
                _REWRITE_AFTER, self._device.wake, self.entity_description.key
            )
            raise

    def description_changed(self, description: Description) -> None:
        if self._follow(description):
            self.value_changed()

    @property
    @override
    def available(self) -> bool:
        return self._device.available or self.entity_description.always_available

    @property
    @override
    def extra_state_attributes(self) -> Attributes | None:
        return self._device.attributes(self.entity_description.key)

    def _follow(self, description: Description) -> bool:
        """Take a description, and tell the registry. True if anything has changed."""
        old = self.entity_description
        if description.platform is not old.platform:
            return False
        self.entity_description = description
        if description == old:
            return False
        for name in _cached_properties(type(self)):
            self.__dict__.pop(name, None)
        self._description_followed()
        self.registry_entry = er.async_get(self.hass).async_update_entity(
            self.entity_id,
            original_name=self.name if isinstance(self.name, str) else None,
            translation_key=self.translation_key,
            entity_category=self.entity_category,
            unit_of_measurement=self.unit_of_measurement,
        )
        return True

    def _description_followed(self) -> None:
        """Drop what the platform's base class keeps from the old description."""


@cache
def _cached_properties(entity_class: type) -> frozenset[str]:
    """The names under which Home Assistant caches what it reads from a description."""
    return frozenset(
        name
        for base in entity_class.__mro__
        for name, member in vars(base).items()
        if isinstance(member, cached_property)
    )


@callback
def async_setup_entities(
    entry: FieldlinkConfigEntry,
    platform: Platform,
    entity_class: type[FieldlinkEntity],
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Make an entity of each description, now and as more appear."""
    entry.runtime_data.devices.attach_platform(
        platform,
        lambda device, descriptions: async_add_entities(
            (entity_class(device, description) for description in descriptions),
            config_subentry_id=device.subentry_id,
        ),
    )
