"""The actions that are aimed at any family's meter sensors."""

from functools import partial
from itertools import batched
from typing import Any

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL, Platform
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.exceptions import Unauthorized, UnknownUser
from homeassistant.helpers import (
    config_validation as cv,
    entity_registry as er,
    service,
    target,
)
from homeassistant.util import dt as dt_util
import probatio

from ..base.forms.fields import moment
from ..base.runtime.errors import translated_errors
from ..const import DOMAIN
from ..links.errors import InputError
from ..sheets.download import ReportFiles
from .editor import MeterEditor
from .entities import has_months
from .figures.report import empty_line, report_lines
from .model.configured import ConfiguredMeter
from .store import MeterOwner, MeterStore, hold_meter_store

# Readings that arrive meanwhile wait for no more than one such part of a report.
_METERS_IN_A_JOB = 100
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
    files = ReportFiles(hass)
    hass.http.register_view(files)
    hass.services.async_register(
        DOMAIN,
        "meter_report",
        partial(_report, files),
        probatio.Schema({**cv.TARGET_SERVICE_FIELDS, **_REPORT}),
        SupportsResponse.ONLY,
    )


async def _replace(call: ServiceCall) -> None:
    data = call.data
    with translated_errors():
        async with hold_meter_store(call.hass) as store:
            await _one_editor(call, store).async_replace(
                data["at"],
                data["first_reading"],
                data.get("final_reading"),
                data.get("weight"),
            )


async def _correct(call: ServiceCall) -> None:
    data = call.data
    with translated_errors():
        async with hold_meter_store(call.hass) as store:
            editor = _one_editor(call, store)
            await editor.async_correct(data["start"], data["end"], data.get("amount"))


async def _report(files: ReportFiles, call: ServiceCall) -> ServiceResponse:
    start, end = call.data["start"], call.data.get("end") or dt_util.utcnow()
    period = int(start.timestamp()), int(end.timestamp())
    with translated_errors():
        if start >= end:
            raise InputError("range_backwards")
        async with hold_meter_store(call.hass) as store:
            meters, stopped = _meters(call, store)
            await _async_require_reading(call, [*meters, *stopped])
            lines: list[Any] = [
                empty_line(entity_id, known.name or known.original_name or "", None)
                for entity_id, known in stopped.items()
            ]
            for part in batched(meters.items(), _METERS_IN_A_JOB, strict=False):
                histories = {entity_id: history for entity_id, (_, history) in part}
                lines += await store.journal.async_run(report_lines, histories, *period)
    lines.sort(key=lambda line: (line["name"], line["entity_id"]))
    days = "_".join(f"{dt_util.as_local(at):%Y-%m-%d}" for at in (start, end))
    return {
        "meters": lines,
        "csv_url": await files.async_add(f"meters_{days}.csv", lines),
    }


def _one_editor(call: ServiceCall, store: MeterStore) -> MeterEditor:
    meters, stopped = _meters(call, store)
    if len(meters) + len(stopped) > 1:
        raise InputError("meter_one_only")
    if stopped:
        raise InputError("meter_not_a_meter", name=min(stopped))
    ((owner, history),) = meters.values()
    return MeterEditor(call.hass, store, owner.entry, history.meter)


def _meters(
    call: ServiceCall, store: MeterStore
) -> tuple[dict[str, tuple[MeterOwner, ConfiguredMeter]], dict[str, er.RegistryEntry]]:
    """The meters that a call is aimed at, by entity id: those running, and the rest."""
    registry = er.async_get(call.hass)
    named: set[str] = set()
    if call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        others = set(registry.entities)
    else:
        selected = target.async_extract_referenced_entity_ids(
            call.hass, target.TargetSelection(call.data)
        )
        named, others = selected.referenced, selected.indirectly_referenced
    meters, stopped = {}, {}
    for entity_id in named | others:
        known = registry.async_get(entity_id)
        if not known or (known.platform, known.domain) != (DOMAIN, Platform.SENSOR):
            continue
        if known.unique_id in store.running:
            owner, key = store.running[known.unique_id]
            history = owner.history(key)
            # A device or an area stands for its meters, not for its spare inputs.
            if history.is_utility or (entity_id in named and history.meter.counter):
                meters[entity_id] = (owner, history)
        elif has_months(registry, known):
            stopped[entity_id] = known
    if strangers := named.difference(meters, stopped):
        raise InputError("meter_not_a_meter", name=min(strangers))
    if not (meters or stopped):
        raise InputError("meter_none_found")
    return meters, stopped


async def _async_require_reading(call: ServiceCall, entity_ids: list[str]) -> None:
    """Raise unless the caller may read all these sensors."""
    if user_id := call.context.user_id:
        if (user := await call.hass.auth.async_get_user(user_id)) is None:
            raise UnknownUser(context=call.context)
        for entity_id in entity_ids:
            if not user.permissions.check_entity(entity_id, POLICY_READ):
                raise Unauthorized(call.context, entity_id=entity_id)
