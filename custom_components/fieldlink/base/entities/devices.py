"""Keeps an entry's devices and entities in Home Assistant's registries."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ...const import DOMAIN
from ..runtime.availability import Availability
from ..runtime.errors import ExceptionLog
from .descriptions import Description
from .device import Device
from .switchboard import Switchboard

type AddEntities = Callable[[Device, list[Any]], None]


class Devices(Mapping[str, Device]):
    """One entry's devices, by identifier."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, log: ExceptionLog
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._log = log
        self._devices: dict[str, Device] = {}
        self._platforms: dict[Platform, AddEntities] = {}

    def __getitem__(self, identifier: str) -> Device:
        return self._devices[identifier]

    def __iter__(self) -> Iterator[str]:
        return iter(self._devices)

    def __len__(self) -> int:
        return len(self._devices)

    def add(self, identifier: str, availability: Availability, **info: Any) -> Device:
        """Register a device, or update what the registry says about it."""
        if device := self._devices.get(identifier):
            with self._log.contained("updating a device"):
                self._register(identifier, info)
            return device
        registry_id = self._register(identifier, info)
        subentry_id = info.get("config_subentry_id")
        device = Device(identifier, registry_id, availability, self._log, subentry_id)
        self._devices[identifier] = device
        return device

    def forget(self, identifier: str) -> None:
        """Let go of a device that is being deleted from the registry."""
        device = self._devices.pop(identifier)
        device.release()
        Switchboard.of(self._hass).remove(device)

    def withdraw_outputs(self) -> None:
        """Tell the doors that this entry has stopped."""
        for device in self._devices.values():
            Switchboard.of(self._hass).remove(device)

    def remove_others(self) -> None:
        """Remove the devices that an earlier configuration of this entry had."""
        registry = dr.async_get(self._hass)
        kept = {device.registry_id for device in self._devices.values()}
        for known in dr.async_entries_for_config_entry(registry, self._entry.entry_id):
            if known.id not in kept:
                with self._log.contained("removing a device"):
                    registry.async_remove_device(known.id)

    def describe(
        self,
        device: Device,
        descriptions: Iterable[Description],
        *,
        is_all: bool = True,
    ) -> None:
        """Add or change a device's entities. If these are all, remove the rest."""
        wanted = {(str(item.platform), item.key): item for item in descriptions}
        new = []
        for platform_and_key, description in wanted.items():
            if platform_and_key in device.descriptions:
                device.redescribe(description)
            else:
                new.append(description)
            if description.enables_itself:
                with self._log.contained("enabling an entity"):
                    self._enable(device, description)
        device.descriptions = wanted if is_all else device.descriptions | wanted
        if is_all:
            with self._log.contained("removing an entity"):
                self._remove_other_entities(device)
        for platform in self._platforms:
            self._add_entities(platform, device, new)
        Switchboard.of(self._hass).update(device)

    def attach_platform(self, platform: Platform, add_entities: AddEntities) -> None:
        """Give a platform its entities, now and as they appear."""
        self._platforms[platform] = add_entities
        for device in self._devices.values():
            self._add_entities(platform, device, device.descriptions.values())

    def _register(self, identifier: str, info: Mapping[str, Any]) -> str:
        registered = dr.async_get(self._hass).async_get_or_create(
            config_entry_id=self._entry.entry_id,
            identifiers={(DOMAIN, identifier)},
            **info,
        )
        return registered.id

    def _enable(self, device: Device, description: Description) -> None:
        registry = er.async_get(self._hass)
        entity_id = registry.async_get_entity_id(
            description.platform, DOMAIN, device.unique_id(description.key)
        )
        known = registry.async_get(entity_id) if entity_id else None
        if (
            known
            and known.disabled_by is er.RegistryEntryDisabler.INTEGRATION
            and description.entity_registry_enabled_default
            and not self._entry.pref_disable_new_entities
        ):
            registry.async_update_entity(known.entity_id, disabled_by=None)

    def _remove_other_entities(self, device: Device) -> None:
        registry = er.async_get(self._hass)
        kept = {(domain, device.unique_id(key)) for domain, key in device.descriptions}
        for known in er.async_entries_for_device(registry, device.registry_id, True):
            if known.platform == DOMAIN and (known.domain, known.unique_id) not in kept:
                registry.async_remove(known.entity_id)

    def _add_entities(
        self, platform: Platform, device: Device, descriptions: Iterable[Description]
    ) -> None:
        if matching := [item for item in descriptions if item.platform is platform]:
            with self._log.contained("adding entities"):
                self._platforms[platform](device, matching)
