"""Registers every family's actions."""

from itertools import chain
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.const import (
    ATTR_CONFIG_ENTRY_ID,
    ATTR_DEVICE_ID,
    ATTR_ENTITY_ID,
    ENTITY_MATCH_ALL,
    Platform,
)
from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, callback
from homeassistant.helpers import (
    config_validation as cv,
    entity_platform,
    entity_registry as er,
    service,
    target,
)
import probatio

from .access.actions import async_setup_access_actions
from .base.entities.device import Device
from .base.entry.coordinator import Coordinator
from .base.family import (
    Action,
    ActionCall,
    Family,
    async_require_permission,
    entity_ids_of,
)
from .base.forms.fields import DURATION
from .base.runtime.caller import command_of, watch_calls_for_all
from .base.runtime.errors import translated_errors
from .blueprint_files import async_install_blueprints
from .checks.actions import async_setup_check_actions
from .const import DOMAIN
from .families import FAMILIES, family_of
from .imports.actions import async_setup_import_actions
from .links.errors import InputError, LinkError
from .meters.actions import async_setup_meter_actions

# A list, as that is what `target:` gives.
_DEVICE_IDS = probatio.All(probatio.EnsureList(), [cv.string])
_DEVICE: dict[Any, Any] = {probatio.Required(ATTR_DEVICE_ID): _DEVICE_IDS}
_DEVICE_OR_ENTRY: dict[Any, Any] = {
    probatio.Optional(ATTR_DEVICE_ID): _DEVICE_IDS,
    probatio.Optional(ATTR_CONFIG_ENTRY_ID): cv.string,
}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions, whether or not any entry is loaded."""
    watch_calls_for_all(hass)
    service.async_register_admin_service(
        hass, DOMAIN, "install_blueprints", _install_blueprints, probatio.Schema({})
    )
    hass.services.async_register(
        DOMAIN, "pulse", _pulse, cv.make_entity_service_schema(DURATION)
    )
    async_setup_access_actions(hass)
    async_setup_meter_actions(hass)
    async_setup_import_actions(hass)
    async_setup_check_actions(hass)
    for family in FAMILIES.values():
        for action in family.actions:
            _register(hass, family, action)


async def _install_blueprints(call: ServiceCall) -> None:
    with translated_errors():
        await async_install_blueprints(call.hass, restore=True)


async def _pulse(call: ServiceCall) -> None:
    """Pulse switches. Home Assistant would skip a named one that is unavailable."""
    hass, registry = call.hass, er.async_get(call.hass)
    switches = {
        entity_id: entity
        for platform in entity_platform.async_get_platforms(hass, DOMAIN)
        if platform.domain == Platform.SWITCH
        for entity_id, entity in platform.entities.items()
    }
    is_for_all = call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL
    named = () if is_for_all else target.TargetSelection(call.data).entity_ids
    skipped = [
        entity_id
        for entity_id in sorted(named)
        if (known := registry.async_get(entity_id))
        and (known.platform, known.domain) == (DOMAIN, Platform.SWITCH)
        and not (entity_id in switches and switches[entity_id].available)
    ]
    await service.entity_service_call(hass, switches, "async_pulse", call)
    if skipped:
        with translated_errors():
            raise LinkError("device_unavailable", name=", ".join(skipped))


def _register(hass: HomeAssistant, family: Family, action: Action[Any]) -> None:
    concerns = action.controls or action.reads

    async def handle(call: ServiceCall) -> ServiceResponse:
        with command_of(call.context):
            aimed = ActionCall(*_target(call, family), call.data)
            if concerns and call.context.user_id:
                ids = (entity_ids_of(hass, *each) for each in concerns(aimed).items())
                policy = POLICY_CONTROL if action.controls else POLICY_READ
                await async_require_permission(hass, call.context, chain(*ids), policy)
            return await action.run(aimed)

    name = family.key + action.run.__name__
    target = _DEVICE_OR_ENTRY if action.for_entry else _DEVICE
    schema = probatio.Schema({**target, **action.fields})
    if concerns is None:
        service.async_register_admin_service(
            hass, DOMAIN, name, handle, schema, action.response
        )
    else:
        guarded = service.verify_domain_control(DOMAIN)(handle)
        hass.services.async_register(DOMAIN, name, guarded, schema, action.response)


def _target(call: ServiceCall, family: Family) -> tuple[Coordinator[Any], Device]:
    devices = call.data.get(ATTR_DEVICE_ID, [])
    if len(devices) + (ATTR_CONFIG_ENTRY_ID in call.data) != 1:
        raise InputError("one_device_only")
    if devices:
        registered, entry = service.async_get_device_and_config_entry(
            call.hass, DOMAIN, devices[0]
        )
        ((_, identifier),) = registered.identifiers
        name = registered.name_by_user or registered.name
    else:
        entry = service.async_get_config_entry(
            call.hass, DOMAIN, call.data[ATTR_CONFIG_ENTRY_ID]
        )
        identifier, name = entry.runtime_data.identifier, entry.title
    coordinator: Coordinator[Any] = entry.runtime_data
    if family_of(entry) is not family or identifier not in coordinator.devices:
        raise InputError("wrong_target", name=name)
    return coordinator, coordinator.devices[identifier]
