"""A baseline: an integration that does nothing but add sensors."""

import asyncio
from datetime import timedelta
import gc
import logging
from types import MappingProxyType

from homeassistant.components.recorder import get_instance
from homeassistant.components.sensor import SensorEntity
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.entity_platform import EntityPlatform

from .harness import full_collection, home_assistant, memory_mb

_DOMAIN = "bare"


class _Sensor(SensorEntity):
    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(self, device: str, number: int, is_enabled: bool) -> None:
        self._attr_entity_registry_enabled_default = is_enabled
        self._attr_unique_id = f"{device}_{number}"
        self._attr_name = f"Value {number}"
        self._attr_native_value = number
        self._attr_device_info = dr.DeviceInfo(
            identifiers={(_DOMAIN, device)}, name=f"Device {device}"
        )


def _new_entry(hass: HomeAssistant) -> EntityPlatform:
    entry = ConfigEntry(
        data={},
        discovery_keys=MappingProxyType({}),
        domain=_DOMAIN,
        minor_version=1,
        options=None,
        source="user",
        subentries_data=None,
        title=_DOMAIN,
        unique_id=None,
        version=1,
    )
    hass.config_entries._entries[entry.entry_id] = entry  # noqa: SLF001
    platform = EntityPlatform(
        hass=hass,
        logger=logging.getLogger(__name__),
        domain="sensor",
        platform_name=_DOMAIN,
        platform=None,
        scan_interval=timedelta(minutes=1),
        entity_namespace=None,
    )
    platform.config_entry = entry
    return platform


class BareIntegration:
    """For a process of its own, whose heap nothing has used before."""

    async def grow(
        self, devices: int, before: list[bool], added: list[bool], removed: int
    ) -> tuple[float, float]:
        """Megabytes for adding and removing entities, and a collection's seconds then.

        The lists say of each entity whether it is enabled.
        """
        async with home_assistant() as hass:
            platforms = [_new_entry(hass) for _ in range(devices)]

            async def add(entities: list[tuple[int, bool]]) -> None:
                for device, platform in enumerate(platforms):
                    await platform.async_add_entities(
                        _Sensor(str(device), *each)
                        for each in entities[device::devices]
                    )
                # The registries are saved a while after they have changed.
                await asyncio.sleep(15)
                await get_instance(hass).async_block_till_done()

            await add(list(enumerate(before)))
            gc.collect()
            memory = memory_mb()
            for entity_id in hass.states.async_entity_ids("sensor")[:removed]:
                er.async_get(hass).async_remove(entity_id)
            await add(list(enumerate(added, len(before))))
            assert hass.states.async_entity_ids_count() == sum(before + added) - removed
            return memory_mb() - memory, full_collection()
