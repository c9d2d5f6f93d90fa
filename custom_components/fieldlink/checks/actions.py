"""The actions that run a check once."""

from functools import partial

from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers import config_validation as cv, service
import probatio

from ..const import DOMAIN
from . import CHECKS
from .check import Check


@callback
def async_setup_check_actions(hass: HomeAssistant) -> None:
    """Register an action for each check."""
    for check in CHECKS:
        schema = probatio.Schema({**cv.TARGET_SERVICE_FIELDS, **check.options})
        service.async_register_admin_service(
            hass,
            DOMAIN,
            check.action,
            partial(_run, check),
            schema,
            SupportsResponse.ONLY,
        )


async def _run(check: type[Check], call: ServiceCall) -> ServiceResponse:
    findings = await check(call.hass, call.data, call.data).async_find()
    return {"findings": [finding.variables for finding in findings]}
