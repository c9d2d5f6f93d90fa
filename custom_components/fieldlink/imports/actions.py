"""The actions that import and export people and meters. All need an administrator."""

from functools import partial
from pathlib import Path
from typing import Any, cast

from homeassistant.const import CONF_PATH
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.service import async_register_admin_service
from probatio import Optional, Required, Schema

from ..base.runtime.caller import async_caller, command_of
from ..const import DOMAIN
from ..links.errors import InputError
from ..sheets.columns import Layout
from ..sheets.reading import read_allowed
from .layouts import METERS, PEOPLE
from .service import (
    Request,
    async_export_meters,
    async_import,
    async_read,
    export_people,
    table_of,
)

_IMPORT: dict[Any, Any] = {
    Required(CONF_PATH): cv.string,
    Optional("dry_run", default=False): cv.boolean,
}
_GROUPS: dict[Any, Any] = {Optional("add_groups", default=False): cv.boolean}


@callback
def async_setup_import_actions(hass: HomeAssistant) -> None:
    """Register the actions."""
    register = partial(async_register_admin_service, hass, DOMAIN)
    for name, layout, more in (("people", PEOPLE, _GROUPS), ("meters", METERS, {})):
        run, schema = partial(_async_import, layout), Schema(_IMPORT | more)
        register(f"import_{name}", run, schema, SupportsResponse.OPTIONAL)
        run = partial(_async_export, layout)
        register(f"export_{name}", run, Schema({}), SupportsResponse.ONLY)


async def _async_import(layout: Layout, call: ServiceCall) -> ServiceResponse:
    hass, data = call.hass, call.data
    path = Path(hass.config.path(data[CONF_PATH].strip()))
    with command_of(call.context):
        book = await async_read(
            hass, partial(read_allowed, path, hass.config.is_allowed_path)
        )
        caller = await async_caller(hass)
        request = Request(caller, data["dry_run"], data.get("add_groups", False))
        outcome = await async_import(hass, table_of(book, layout), request)
        # Whoever asks for no response would take silence for success.
        if outcome.errors and not call.return_response:
            first = outcome.errors[0]._asdict()
            raise InputError("sheet_has_errors", count=len(outcome.errors), **first)
    remarks = {
        name: [remark._asdict() for remark in getattr(outcome, name)]
        for name in ("errors", "notes")
    }
    response = vars(outcome) | remarks | {"ignored_sheets": book.ignored}
    del response["digest"]
    return cast("ServiceResponse", response)


async def _async_export(layout: Layout, call: ServiceCall) -> ServiceResponse:
    hass = call.hass
    with command_of(call.context):
        is_people = layout is PEOPLE
        links = export_people(hass) if is_people else await async_export_meters(hass)
    return links._asdict()
