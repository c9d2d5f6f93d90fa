"""The actions that are aimed at any family's meter sensors."""

from functools import partial
from itertools import chain
from typing import Any

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers import (
    config_validation as cv,
    entity_registry as er,
    service,
    target,
)
from homeassistant.util import dt as dt_util
import probatio

from ..base.family import async_require_permission
from ..base.forms.fields import moment
from ..base.runtime.errors import translated_errors
from ..base.runtime.text import translated
from ..const import DOMAIN
from ..sheets.download import Downloads
from .model.typed import parse_amount, parse_exchange, parse_field
from .service import MeterService, Selection, hold_meters

_COLUMNS = ("name", "entity_id", "unit", "start_reading", "end_reading", "use", "cost")
_TYPED = probatio.Any(None, str, int, float)
_REPLACE: dict[Any, Any] = {
    probatio.Required("at"): moment,
    probatio.Required("first_reading"): _TYPED,
    probatio.Optional("final_reading"): _TYPED,
    probatio.Optional("weight"): _TYPED,
}
_CORRECT: dict[Any, Any] = {
    probatio.Required("start"): moment,
    probatio.Required("end"): moment,
    probatio.Optional("amount"): _TYPED,
}
_REPORT: dict[Any, Any] = {
    probatio.Required("start"): moment,
    probatio.Optional("end"): moment,
}


@callback
def async_setup_meter_actions(hass: HomeAssistant) -> None:
    """Register the actions, and the view that serves reports."""
    for name, handler, fields in (
        ("meter_replace", _replace, _REPLACE),
        ("meter_correct", _correct, _CORRECT),
    ):
        schema = probatio.Schema({**cv.TARGET_SERVICE_FIELDS, **fields})
        service.async_register_admin_service(hass, DOMAIN, name, handler, schema)
    files = Downloads.of(hass)
    schema = probatio.Schema({**cv.TARGET_SERVICE_FIELDS, **_REPORT})
    hass.services.async_register(
        DOMAIN, "meter_report", partial(_report, files), schema, SupportsResponse.ONLY
    )


async def _replace(call: ServiceCall) -> None:
    with translated_errors():
        async with hold_meters(call.hass) as meters:
            entry, configured = _selection(call, meters).only()
            exchange = parse_exchange(call.data, configured)
            at = call.data["at"]
            await meters.async_replace(entry, configured.meter, at, exchange)


async def _correct(call: ServiceCall) -> None:
    data = call.data
    with translated_errors():
        async with hold_meters(call.hass) as meters:
            _, configured = _selection(call, meters).only()
            meter, unit = configured.meter, configured.quantity.unit
            amount = parse_field(data, "amount", partial(parse_amount, unit=unit))
            await meters.async_correct(meter, data["start"], data["end"], amount)


async def _report(files: Downloads, call: ServiceCall) -> ServiceResponse:
    hass = call.hass
    start, end = call.data["start"], call.data.get("end") or dt_util.utcnow()
    with translated_errors():
        async with hold_meters(hass) as meters:
            chosen = _selection(call, meters)
            await async_require_permission(
                hass, call.context, chain(*chosen), POLICY_READ
            )
            lines: list[Any] = await meters.async_report(chosen, start, end)
    *header, yes, no = (
        translated(hass, f"common.report_{key}")
        for key in (*_COLUMNS, "estimated", "yes", "no")
    )
    rows = ([*map(n.get, _COLUMNS), yes if n["estimated"] else no] for n in lines)
    days = "_".join(f"{dt_util.as_local(at):%Y-%m-%d}" for at in (start, end))
    url = await files.async_add(f"meters_{days}.csv", chain([header], rows))
    return {"meters": lines, "csv_url": url}


def _selection(call: ServiceCall, meters: MeterService) -> Selection:
    if call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        return meters.select(set(), set(er.async_get(call.hass).entities))
    selected = target.async_extract_referenced_entity_ids(
        call.hass, target.TargetSelection(call.data)
    )
    return meters.select(selected.referenced, selected.indirectly_referenced)
