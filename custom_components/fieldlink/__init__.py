"""Fieldlink: picks an entry's family and hands over."""

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryError, ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.typing import ConfigType

from .base.coordinator import Coordinator, FieldlinkConfigEntry
from .base.errors import UnusableError, translate
from .const import CONF_FAMILY, DOMAIN
from .families import FAMILIES, family_of
from .links.errors import FieldlinkError
from .services import async_setup_services

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the actions."""
    async_setup_services(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: FieldlinkConfigEntry) -> bool:
    """Start an entry's coordinator and entities."""
    if entry.data[CONF_FAMILY] not in FAMILIES:
        raise translate(
            UnusableError("newer_format", name=entry.title), ConfigEntryError
        )
    family = family_of(entry)
    coordinator = entry.runtime_data = family.coordinator(hass, entry)
    entry.async_on_unload(coordinator.async_shutdown)
    try:
        await coordinator.async_setup()
    except UnusableError as err:
        raise translate(err, ConfigEntryError) from err
    except FieldlinkError as err:
        _reload_when_reachable(coordinator, err)
        raise translate(err, ConfigEntryNotReady) from err

    async def stop(_: Event) -> None:
        await coordinator.async_shutdown()

    entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, stop))
    await hass.config_entries.async_forward_entry_setups(entry, family.platforms)
    coordinator.start()
    return True


async def async_unload_entry(hass: HomeAssistant, entry: FieldlinkConfigEntry) -> bool:
    """Stop the work first, so that nothing happens while no entity listens."""
    await entry.runtime_data.async_shutdown()
    platforms = family_of(entry).platforms
    return await hass.config_entries.async_unload_platforms(entry, platforms)


async def async_remove_entry(hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
    """Remove the entry's stored state."""
    if family := FAMILIES.get(entry.data.get(CONF_FAMILY, "")):
        await family.coordinator(hass, entry).async_remove()


async def async_remove_config_entry_device(
    hass: HomeAssistant, entry: FieldlinkConfigEntry, device: dr.DeviceEntry
) -> bool:
    """Let the user delete a device that is gone."""
    if entry.state is not ConfigEntryState.LOADED:
        return False
    ((_, identifier),) = device.identifiers
    return await entry.runtime_data.async_forget_device(identifier)


@callback
def _reload_when_reachable(coordinator: Coordinator, error: FieldlinkError) -> None:
    """Watch for the device for as long as its entry waits to be retried."""
    hass, entry = coordinator.hass, coordinator.entry

    async def watch() -> None:
        await coordinator.async_wait_until_reachable(error)
        hass.config_entries.async_schedule_reload(entry.entry_id)

    @callback
    def state_changed() -> None:
        if entry.state is not ConfigEntryState.SETUP_RETRY:
            task.cancel()

    task = hass.async_create_background_task(watch(), f"{DOMAIN} retry {entry.title}")
    unsubscribe = entry.async_on_state_change(state_changed)
    task.add_done_callback(lambda _: unsubscribe())
