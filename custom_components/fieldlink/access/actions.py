"""The actions on people, groups, doors and the log. All need an administrator."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import replace
from datetime import timedelta
from functools import partial
import math
from typing import Any, cast

from homeassistant.const import ATTR_ENTITY_ID, CONF_NAME, ENTITY_MATCH_ALL
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers import config_validation as cv, target
from homeassistant.helpers.service import async_register_admin_service
from probatio import All, Any as OneOf, Invalid, Optional, Required, Schema

from ..base.entities.cards import CardNumber
from ..base.forms.fields import day_start, moment, number_between, one_of
from ..base.runtime.caller import Caller, async_caller, command_of
from ..base.runtime.errors import translated_errors
from ..base.runtime.parsing import parse_day, parse_number
from ..const import DOMAIN
from ..links.errors import InputError
from .log_text import as_response, offer_log
from .model.decision import Reason
from .model.log import Happening, LogFilter
from .model.people import Change, ListChange, Values
from .service import AccessService

type Handler = Callable[
    [ServiceCall, AccessService, Caller], Awaitable[ServiceResponse]
]
_USUAL_ENTRIES, _MOST_ENTRIES = 1000, 10_000


def _text(value: object) -> str:
    return "" if value is None else cv.string(value).strip()


def _items(value: object) -> list[Any]:
    """A list. A comma separates nothing, as a card's number may have one."""
    items = value if isinstance(value, list) else [value]
    return [item for item in items if item not in (None, "")]


def _seconds(value: object) -> float:
    """A number of seconds, or a duration as the editor and YAML write one."""
    with translated_errors():
        if isinstance(value, Mapping | timedelta) or ":" in str(value):
            try:
                return cast("timedelta", cv.time_period(value)).total_seconds()
            except Invalid, OverflowError:
                raise InputError("invalid_number") from None
        return parse_number(value)


def _time(value: object, days_later: int) -> float | None:
    """A time. A day alone stands for its start, or for that of a later day."""
    if ":" in (text := _text(value)):
        return moment(text).timestamp()
    with translated_errors():
        start = day_start(text, days_later)
    return start.timestamp() if start else None


_LOCKS = All(_items, [cv.entity_id])
_RIGHTS: dict[Any, Any] = {
    Required(CONF_NAME): _text,
    Optional("doors"): _LOCKS,
    Optional("schedule"): _text,
}
_FLAG = OneOf(None, "", cv.boolean)
_PERSON: dict[Any, Any] = {
    **_RIGHTS,
    Optional("person_id"): _text,
    Optional("cards"): _items,
    Optional("groups"): All(_items, [_text]),
    Optional("valid_from"): object,
    Optional("valid_until"): object,
    Optional("suspended"): _FLAG,
    Optional("note"): _text,
    Optional("shown"): _FLAG,
}
_LOG: dict[Any, Any] = {
    Optional("start"): partial(_time, days_later=0),
    Optional("end"): partial(_time, days_later=1),
    Optional("doors"): _LOCKS,
    Optional("person"): _text,
    Optional("card"): object,
    Optional("reasons"): All(_items, [one_of({r: r for r in (*Reason, *Happening)})]),
    Optional("limit"): number_between(1, _MOST_ENTRIES),
}


@callback
def async_setup_access_actions(hass: HomeAssistant) -> None:
    """Register the actions."""
    either = {Optional("person_id"): _text, Optional(CONF_NAME): _text}
    unlock = {**cv.TARGET_SERVICE_FIELDS, Required("duration"): _seconds}
    table: list[tuple[Handler, dict[Any, Any], SupportsResponse]] = [
        (_person_set, _PERSON, SupportsResponse.OPTIONAL),
        (_person_remove, either, SupportsResponse.NONE),
        (_group_set, _RIGHTS, SupportsResponse.NONE),
        (_group_remove, {Required(CONF_NAME): _text}, SupportsResponse.NONE),
        (_door_unlock, unlock, SupportsResponse.NONE),
        (_access_log, _LOG, SupportsResponse.ONLY),
    ]
    for handler, fields, response in table:
        name, run = handler.__name__.removeprefix("_"), partial(_async_run, handler)
        async_register_admin_service(hass, DOMAIN, name, run, Schema(fields), response)


async def _async_run(handler: Handler, call: ServiceCall) -> ServiceResponse:
    with command_of(call.context):
        service = AccessService.of(call.hass)
        return await handler(call, service, await async_caller(call.hass))


def _change(data: Mapping[str, Any], service: AccessService) -> Change:
    """A field that is left out stays, and an empty one is cleared."""
    readers: dict[str, Callable[[Any], object]] = {
        CONF_NAME: str,
        "schedule": service.schedule_reference,
        "valid_from": parse_day,
        "valid_until": parse_day,
        "suspended": bool,
        "note": str,
    }

    def whole(key: str, read: Callable[[Any], list[str]]) -> ListChange[str]:
        return (
            ListChange(read(data[key]), is_whole=True) if key in data else ListChange()
        )

    values = {key: read(data[key]) for key, read in readers.items() if key in data}
    return Change(
        values=cast("Values", values),
        cards=whole("cards", list),
        doors=whole("doors", service.door_ids),
        groups=whole("groups", service.group_ids),
    )


async def _person_set(
    call: ServiceCall, service: AccessService, caller: Caller
) -> ServiceResponse:
    data, change = call.data, _change(call.data, service)
    shown = bool(data["shown"]) if "shown" in data else None
    person_id = await service.async_set_person(
        data.get("person_id"), change, shown, caller
    )
    return {"person_id": person_id}


async def _person_remove(
    call: ServiceCall, service: AccessService, caller: Caller
) -> None:
    person_id, name = call.data.get("person_id"), call.data.get(CONF_NAME)
    if not (person_id or name):
        raise InputError("which_person")
    await service.async_remove_person(person_id, name, caller)


async def _group_set(call: ServiceCall, service: AccessService, caller: Caller) -> None:
    await service.async_set_group(_change(call.data, service), caller)


async def _group_remove(
    call: ServiceCall, service: AccessService, caller: Caller
) -> None:
    await service.async_remove_group(
        service.group_named(call.data[CONF_NAME]).id, caller
    )


async def _door_unlock(
    call: ServiceCall, service: AccessService, caller: Caller
) -> None:
    locks = set(service.doors_by_lock())
    if call.data.get(ATTR_ENTITY_ID) != ENTITY_MATCH_ALL:
        chosen = target.async_extract_referenced_entity_ids(
            call.hass, target.TargetSelection(call.data)
        )
        locks = chosen.referenced | locks & chosen.indirectly_referenced
    await service.async_unlock_for(
        service.door_ids(locks), call.data["duration"], caller
    )


async def _access_log(
    call: ServiceCall, service: AccessService, caller: Caller
) -> ServiceResponse:
    data, limit = call.data, call.data.get("limit")
    card = data.get("card")
    wanted = LogFilter(
        start=data.get("start") or 0,
        end=data.get("end"),
        doors=service.door_ids(data.get("doors", ())),
        person=data.get("person"),
        card=None if card in (None, "") else CardNumber.parse(card),
        reasons=data.get("reasons", ()),
    )
    most = limit or _USUAL_ENTRIES
    found = [e async for part in service.log.async_read(wanted, most + 1) for e in part]
    # The file is made later, and is to have nothing that is newer than the response.
    as_of_now = replace(
        wanted, end=math.nextafter(found[0].at if found else 0, math.inf)
    )

    return {
        "entries": [as_response(entry) for entry in found[:most]],
        "truncated": len(found) > most,
        "csv_url": offer_log(call.hass, service.log, as_of_now, limit),
    }
