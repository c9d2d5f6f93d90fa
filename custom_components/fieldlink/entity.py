"""The bases of all entities: unique id, device, availability and value."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine
from functools import cache, partial
import math
from typing import Any, cast, override

from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.restore_state import RestoredExtraData, RestoreEntity
from propcache.api import cached_property

from .base.entities.descriptions import AssembledDescription, Description, Key
from .base.entities.device import Attributes, Device
from .base.entities.shielding import Owner, is_shielded, shield, unshield
from .base.entities.throttling import PRESENT, Throttle, is_last_contact, throttle_for
from .base.entry.coordinator import FieldlinkConfigEntry
from .base.runtime.caller import command_of, is_call_for_all
from .base.runtime.supervisor import loop_time

_REWRITE_AFTER = 2.0


class FieldlinkEntity(Entity):
    """Shows the value that its device holds under its key. It does no I/O."""

    _attr_has_entity_name = True
    _attr_should_poll = False
    entity_description: Description
    _timer: asyncio.TimerHandle | None = None
    _throttle: Throttle | None = None
    _shown_with: tuple[bool, Attributes | None] | None = None
    """The availability and attributes that were last written."""

    def __init__(self, device: Device, description: Description) -> None:
        self.entity_description = description
        self._device = device
        self._attr_unique_id = device.unique_id(description.key)
        self._update_attributes()

    @override
    async def async_added_to_hass(self) -> None:
        device, described = self._device, self.entity_description
        self.async_on_remove(device.subscribe(described.key, self))
        # It may have been described again while it was being added.
        self._follow(
            device.descriptions.get((described.platform, described.key), described)
        )
        if is_last_contact(described):
            self.async_on_remove(device.subscribe(PRESENT, self))
        self._update_attributes()
        self._start_throttling()

    @override
    async def async_will_remove_from_hass(self) -> None:
        self._cancel_timer()

    def value_changed(self) -> None:
        """Write the state, now or when the throttle says."""
        self._cancel_timer()
        if self._throttle and self._shown_with == self._beside_value():
            loop, value = self.hass.loop, self._device.value(self._key)
            now = loop.time()
            if (due := self._throttle.due(value, now)) > now:
                if due < math.inf:
                    self._timer = loop.call_at(due, self._stop_holding)
                return
        self._write()

    def expect_change(self) -> None:
        if self._timer:
            self._stop_holding()
        if self._throttle:
            self._throttle.note_shown(None, -math.inf)

    def description_changed(self, description: Description) -> None:
        if self._follow(description):
            self._start_throttling()
            self._stop_holding()

    async def async_send[*Args](
        self, command: Callable[[*Args], Awaitable[object]], *args: *Args
    ) -> None:
        """Give the device a command, and translate its error."""
        # Home Assistant keeps a hidden entity out of an area, but not out of "all".
        if is_shielded(self.registry_entry) and is_call_for_all(
            self.hass, self._context, self.entity_id
        ):
            return
        with command_of(self._context):
            await command(*args)

    @property
    @override
    def available(self) -> bool:
        return self._device.available or self.entity_description.always_available

    @property
    @override
    def extra_state_attributes(self) -> Attributes | None:
        return self._device.attributes(self.entity_description.key)

    @property
    def _key(self) -> Key[object]:
        return cast("Key[object]", self.entity_description.key)

    def _beside_value(self) -> tuple[bool, Attributes | None]:
        return self.available, self._device.attributes(self._key)

    def _start_throttling(self) -> None:
        is_present = partial(self._device.value, PRESENT)
        self._throttle = throttle_for(self.entity_description, is_present)
        self._note_shown()

    def _note_shown(self) -> None:
        if self._throttle:
            self._throttle.note_shown(self._device.value(self._key), loop_time())
            self._shown_with = self._beside_value()

    def _stop_holding(self) -> None:
        self._shown_with = None
        self._device.wake(self._key)

    def _write(self) -> None:
        """Write the state. If that fails, the old one must not stay for good."""
        try:
            self._update_attributes()
            self.async_write_ha_state()
        except Exception:
            self._timer = self.hass.loop.call_later(_REWRITE_AFTER, self._stop_holding)
            raise
        self._note_shown()

    def _cancel_timer(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None

    def _follow(self, description: Description) -> bool:
        """Apply a description, and tell the registry. True if anything has changed."""
        old = self.entity_description
        if description.platform is not old.platform:
            return False
        self.entity_description = description
        follow_owner = shield if description.is_owned else unshield
        follow_owner(self.hass, self.entity_id, Owner.ASSEMBLY)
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

    def _update_attributes(self) -> None:
        """Set the `_attr_` fields of a platform that shows several, before a write."""


@cache
def _cached_properties(entity_class: type) -> frozenset[str]:
    """The names under which Home Assistant caches what it reads from a description."""
    return frozenset(
        name
        for base in entity_class.__mro__
        for name, member in vars(base).items()
        if isinstance(member, cached_property)
    )


def platform_setup(
    described: type[Description], make: Callable[[Device, Any], FieldlinkEntity]
) -> Callable[..., Coroutine[Any, Any, None]]:
    """A platform's set-up: it makes an entity of each description, now and later."""

    async def async_setup_entry(
        hass: HomeAssistant,
        entry: FieldlinkConfigEntry,
        async_add_entities: AddConfigEntryEntitiesCallback,
    ) -> None:
        def add(device: Device, descriptions: list[Description]) -> None:
            entities = [make(device, description) for description in descriptions]
            # With `device_info`, each entity would register its device again.
            registered = dr.async_get(hass).async_get(device.registry_id)
            for entity in entities:
                entity.device_entry = registered
            async_add_entities(entities, config_subentry_id=device.subentry_id)

        entry.runtime_data.devices.attach_platform(described.platform, add)

    return async_setup_entry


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
