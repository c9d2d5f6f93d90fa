"""Fieldlink: picks an entry's family and hands over."""

from functools import partial

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant
from homeassistant.exceptions import ConfigEntryError, ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv, device_registry as dr
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.hass_dict import HassKey

from .base.entities.activity import Activity
from .base.entry.coordinator import FieldlinkConfigEntry
from .base.entry.setup_retry import (
    async_end_retry,
    async_reset_retry,
    async_start_retry,
)
from .base.runtime.errors import UnusableError, translate
from .base.runtime.outputs import has_pending_off
from .blueprint_files import async_install_blueprints
from .const import CONF_FAMILY, DOMAIN, ENTRY_MINOR_VERSION, LOGGER
from .families import FAMILIES, family_of
from .links.errors import FieldlinkError
from .panel import async_setup_panel
from .services import async_setup_services

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
_HAS_BLUEPRINTS: HassKey[bool] = HassKey(f"{DOMAIN}_has_blueprints")


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the actions and the panel."""
    Activity.start(hass, config)
    async_setup_services(hass)
    await async_setup_panel(hass)
    return True


async def async_migrate_entry(hass: HomeAssistant, entry: FieldlinkConfigEntry) -> bool:
    """Bring an entry to the present format. A newer one is left as it is."""
    family = FAMILIES.get(entry.data.get(CONF_FAMILY, ""))
    if family and entry.minor_version < ENTRY_MINOR_VERSION:
        hass.config_entries.async_update_entry(
            entry,
            options=family.upgrade_options(entry),
            minor_version=ENTRY_MINOR_VERSION,
        )
    return True


async def async_setup_entry(hass: HomeAssistant, entry: FieldlinkConfigEntry) -> bool:
    """Start an entry's coordinator and entities."""
    if entry.data[CONF_FAMILY] not in FAMILIES:
        error = UnusableError("newer_format", name=entry.title)
        raise translate(error, ConfigEntryError)
    family = family_of(entry)
    if not hass.data.get(_HAS_BLUEPRINTS):
        hass.data[_HAS_BLUEPRINTS] = True
        hass.async_create_task(_async_offer_blueprints(hass))
    await async_end_retry(hass, entry)
    coordinator = entry.runtime_data = family.coordinator(hass, entry)
    entry.async_on_unload(coordinator.async_shutdown)
    try:
        await coordinator.async_setup()
    except UnusableError as err:
        raise translate(err, ConfigEntryError) from err
    except FieldlinkError as err:
        reached = partial(coordinator.reached_again, err)
        owes_off = has_pending_off(coordinator.state)
        async_start_retry(hass, entry, reached, coordinator.log, owes_off)
        raise translate(err, ConfigEntryNotReady) from err
    except Exception as err:
        coordinator.log.report("set-up", err)
        raise translate(FieldlinkError("internal_error"), ConfigEntryNotReady) from err
    async_reset_retry(hass, entry)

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
    async_reset_retry(hass, entry)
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


async def _async_offer_blueprints(hass: HomeAssistant) -> None:
    try:
        await async_install_blueprints(hass, restore=False)
    except FieldlinkError as err:
        LOGGER.warning("The blueprints were not installed: %s", translate(err))
