"""Registers every family's actions."""

from typing import Any

from homeassistant.const import ATTR_DEVICE_ID
from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, callback
from homeassistant.helpers import config_validation as cv, service
import probatio

from .base.coordinator import Coordinator
from .base.device import Device
from .base.errors import translated_errors
from .base.family import Action, Family
from .const import DOMAIN
from .families import FAMILIES, family_of
from .links.errors import InputError

# A list, as that is what `target:` gives.
_TARGET = {
    probatio.Required(ATTR_DEVICE_ID): probatio.All(probatio.EnsureList(), [cv.string])
}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions, whether or not any entry is loaded."""
    for family in FAMILIES.values():
        for action in family.actions:
            _register(hass, family, action)


def _register(hass: HomeAssistant, family: Family, action: Action[Any]) -> None:
    async def handle(call: ServiceCall) -> ServiceResponse:
        with translated_errors():
            coordinator, device = _target(call, family)
            return await action.run(coordinator, device, call.data)

    name = f"{family.key}_{action.verb}"
    schema = probatio.Schema({**_TARGET, **action.fields})
    if action.admin_only:
        service.async_register_admin_service(
            hass, DOMAIN, name, handle, schema, action.response
        )
    else:
        guarded = service.verify_domain_control(DOMAIN)(handle)
        hass.services.async_register(DOMAIN, name, guarded, schema, action.response)


def _target(call: ServiceCall, family: Family) -> tuple[Coordinator, Device]:
    if len(call.data[ATTR_DEVICE_ID]) != 1:
        raise InputError("one_device_only")
    registered, entry = service.async_get_device_and_config_entry(
        call.hass, DOMAIN, call.data[ATTR_DEVICE_ID][0]
    )
    coordinator: Coordinator = entry.runtime_data
    ((_, identifier),) = registered.identifiers
    if family_of(entry) is not family or identifier not in coordinator.devices:
        raise InputError(
            "wrong_target", name=registered.name_by_user or registered.name
        )
    return coordinator, coordinator.devices[identifier]
