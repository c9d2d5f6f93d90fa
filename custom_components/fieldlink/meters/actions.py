"""The actions that are aimed at any family's meter sensors."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import datetime
from functools import partial
from itertools import chain
import time
from typing import Any, NamedTuple, cast

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers import config_validation as cv, service, target
from homeassistant.util import dt as dt_util
import probatio

from ..base.family import async_require_permission
from ..base.forms.fields import CONFIRM, moment
from ..base.runtime.caller import async_caller, command_of
from ..base.runtime.errors import AdminOnlyError
from ..base.runtime.parsing import parse_day
from ..const import DOMAIN
from ..sheets.download import Downloads
from .editing import Asking, Editor
from .model.changes import period_of
from .model.entries import EyeReading
from .model.prices import ZONE_FIELDS
from .model.typed import (
    parse_amount,
    parse_dial,
    parse_exchange,
    parse_field,
    parse_price_for_all,
)
from .roster import Selection
from .service import MeterService, hold_meters
from .statement_links import StatementView, async_links

_TYPED = probatio.Any(None, str, int, float)
_REPLACE: dict[Any, Any] = {
    probatio.Required("at"): moment,
    probatio.Required("first_reading"): _TYPED,
    **{
        probatio.Optional(name): _TYPED
        for name in ("final_reading", "weight", "serial", "transmitter")
    },
    **CONFIRM,
}
_CORRECT: dict[Any, Any] = {
    probatio.Required("start"): moment,
    probatio.Required("end"): moment,
    probatio.Optional("amount"): _TYPED,
}
_ADD_READING: dict[Any, Any] = {
    probatio.Required("reading"): _TYPED,
    probatio.Optional("at"): moment,
    **CONFIRM,
}
_SET_PRICE: dict[Any, Any] = {
    probatio.Required("price"): _TYPED,
    probatio.Optional("since"): object,
    **{probatio.Optional(name): _TYPED for name in chain(*ZONE_FIELDS)},
}
_REPORT: dict[Any, Any] = {
    probatio.Required("start"): moment,
    probatio.Optional("end"): moment,
    probatio.Optional("close", default=False): cv.boolean,
}


class _Aimed(NamedTuple):
    """The service, the meters of a call, and its caller."""

    service: MeterService
    meters: Selection
    by: Editor
    is_trusted: bool


@callback
def async_setup_meter_actions(hass: HomeAssistant) -> None:
    """Register the actions, and the views that serve reports."""
    for handler, fields, response in (
        (_replace, _REPLACE, SupportsResponse.OPTIONAL),
        (_correct, _CORRECT, SupportsResponse.NONE),
        (_add_reading, _ADD_READING, SupportsResponse.NONE),
        (_set_price, _SET_PRICE, SupportsResponse.NONE),
    ):
        schema = probatio.Schema({**cv.TARGET_SERVICE_FIELDS, **fields})
        name = f"meter{handler.__name__}"
        service.async_register_admin_service(
            hass, DOMAIN, name, handler, schema, response
        )
    schema = probatio.Schema({**cv.TARGET_SERVICE_FIELDS, **_REPORT})
    hass.services.async_register(
        DOMAIN, "meter_report", _report, schema, SupportsResponse.ONLY
    )
    Downloads.of(hass)
    hass.http.register_view(StatementView(hass))


@asynccontextmanager
async def _aimed(call: ServiceCall) -> AsyncIterator[_Aimed]:
    is_for_all = call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL
    asking = Asking.NOTHING if call.data.get("confirm") else Asking.TOO_MUCH
    with command_of(call.context):
        caller = await async_caller(call.hass)
        by = Editor(caller.user or caller.automation or "", asking)
        async with hold_meters(call.hass) as meters:
            aimed = None if is_for_all else target.TargetSelection(call.data)
            yield _Aimed(
                meters, await meters.async_select(aimed), by, caller.is_trusted
            )


async def _replace(call: ServiceCall) -> ServiceResponse:
    async with _aimed(call) as (meters, chosen, by, _):
        display, meter = running = chosen.only()
        told = parse_exchange(call.data, running.configured, _seconds(call.data["at"]))
        at = await meters.editing.async_replace(display.entry, meter, told, by)
    return {"at": dt_util.as_local(dt_util.utc_from_timestamp(at)).isoformat()}


async def _correct(call: ServiceCall) -> None:
    data = call.data
    async with _aimed(call) as (meters, chosen, by, _):
        display, meter = running = chosen.only()
        unit, editing = running.configured.quantity.unit, meters.editing
        amount = parse_field(data, "amount", partial(parse_amount, unit=unit))
        period = period_of(data["start"], data["end"])
        if amount is None:
            await editing.async_undo_correction(
                display.entry, meter, period, by, is_exact=False
            )
        else:
            # The amount is itself the effect, so there is nothing to ask.
            sure = replace(by, asking=Asking.NOTHING)
            await editing.async_correct(display.entry, meter, period, amount, sure)


async def _add_reading(call: ServiceCall) -> None:
    async with _aimed(call) as (meters, chosen, by, _):
        display, meter = running = chosen.only()
        dial = parse_dial(call.data["reading"], running.configured.quantity.unit)
        reading = EyeReading(since=_seconds(call.data.get("at")), reading=dial)
        await meters.editing.async_add_reading(display.entry, meter, reading, by)


async def _set_price(call: ServiceCall) -> None:
    async with _aimed(call) as (meters, chosen, by, _):
        running = chosen.all_running()
        change = parse_price_for_all(call.data, [each.configured for each in running])
        change = replace(change, day=parse_day(call.data.get("since")))
        await meters.editing.async_set_price(running, change, by)


async def _report(call: ServiceCall) -> ServiceResponse:
    hass, closes = call.hass, call.data["close"]
    async with _aimed(call) as (meters, chosen, by, is_trusted):
        start, end = period_of(
            call.data["start"], call.data.get("end") or dt_util.utcnow()
        )
        await async_require_permission(hass, call.context, chain(*chosen), POLICY_READ)
        if closes and not is_trusted:
            raise AdminOnlyError("meter_close_admin_only")
        if closes:
            statement, is_new = await meters.reporter.async_close(
                chosen, start, end, by.sign()
            )
        else:
            statement, is_new = (
                await meters.reporter.async_report(chosen, start, end),
                False,
            )
        links = await async_links(hass, statement, is_closed=closes)
    return cast("ServiceResponse", {**statement, **links, "is_newly_closed": is_new})


def _seconds(at: datetime | None) -> int:
    return int(at.timestamp() if at else time.time())
