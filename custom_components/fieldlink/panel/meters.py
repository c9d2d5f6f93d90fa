"""The commands for meters and their statements."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import datetime
from itertools import chain
from typing import Any, NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.util import dt as dt_util
from probatio import Coerce, In, Optional, Required

from ..base.forms.fields import day_start, typed_moment
from ..base.runtime.parsing import parse_day, reading_field
from ..base.runtime.text import translations
from ..links.errors import InputError
from ..meters.editing import Asking, Editor
from ..meters.model.changes import MeterChange, period_of
from ..meters.model.entries import Exchange, EyeReading
from ..meters.model.meter import Meter
from ..meters.model.prices import ZONE_FIELDS
from ..meters.model.typed import (
    TEXT_DETAILS,
    parse_amount,
    parse_dial,
    parse_exchange,
    parse_price_for_all,
    weight_field_of,
)
from ..meters.roster import Running
from ..meters.service import MeterService, hold_meters
from ..meters.statement_links import async_links
from ..meters.views.browser import MeterLine
from ..meters.views.history import history_of
from ..meters.views.periods import Step
from .commands import Commands, Fields, Request, texts

COMMANDS = Commands("meters")
_METER = {Required("meter"): str}
_EDIT: Fields = {
    **_METER,
    Required("revision"): int,
    Optional("confirm", default=False): bool,
}
_EXCHANGE = {
    **_EDIT,
    **texts("at", "first_reading", "final_reading", "weight", "serial", "transmitter"),
}


class _Aimed(NamedTuple):
    """The service, the one meter of a request, and who edits it."""

    service: MeterService
    running: Running
    by: Editor

    @property
    def target(self) -> tuple[ConfigEntry, Meter]:
        return self.running.display.entry, self.running.meter


@asynccontextmanager
async def _aimed(request: Request) -> AsyncIterator[_Aimed]:
    data = request.data
    by = Editor(
        request.caller.user or "",
        Asking.NOTHING if data.get("confirm") else Asking.TOO_MUCH,
        {data["meter"]: data["revision"]} if "revision" in data else {},
        data.get("last_correction"),
    )
    async with hold_meters(request.hass) as service:
        yield _Aimed(service, service.roster.with_ids([data["meter"]]).only(), by)


@COMMANDS.answer("list")
async def _list(request: Request) -> object:
    async with hold_meters(request.hass) as service:
        await service.async_load()
        return {
            "meters": list(map(_described, service.browser.lines())),
            **_words(request),
        }


@COMMANDS.answer("months")
async def _months(request: Request) -> object:
    async with hold_meters(request.hass) as service:
        months = await service.browser.async_months()
    return {key: [each._asdict() for each in months[key]] for key in months}


@COMMANDS.answer("get", _METER)
async def _get(request: Request) -> object:
    async with _aimed(request) as (service, running, _):
        configured, meter = running.configured, running.meter
        line = service.browser.line(meter.sensor_id)
        corrections = await service.editing.async_corrections(meter)
        succession = await service.browser.async_succession(running)
        with request.in_words():
            history = history_of(request.hass, service.roster, configured, corrections)
    assert line is not None
    return {
        **_described(line),
        **_words(request),
        "entry_id": running.display.entry.entry_id,
        "weight_field": (field := weight_field_of(configured)) and field.name,
        "has_transmitter": bool(meter.other_series),
        "last_correction": max((each.id for each in corrections), default=0),
        "succession": [each._asdict() for each in succession],
        "history": [item._asdict() for item in history],
    }


@COMMANDS.answer("chart", {**_METER, Required("step"): Coerce(Step), **texts("day")})
async def _chart(request: Request) -> object:
    with reading_field("day"):
        day = parse_day(request.data["day"]) or dt_util.now().date()
    async with _aimed(request) as (service, running, _):
        chart = await service.browser.async_chart(running, request.data["step"], day)
    (edges, earlier, later), bars, has_earlier = chart
    return {
        "step": request.data["step"],
        "starts": edges[:-1],
        "bars": [bar._asdict() for bar in bars],
        "earlier": earlier if has_earlier else None,
        "later": later if later <= dt_util.now().date() else None,
    }


@COMMANDS.answer("preview_exchange", _EXCHANGE)
async def _preview_exchange(request: Request) -> object:
    async with _aimed(request) as (service, running, by):
        told = _told(request, running)
        preview = await service.editing.async_preview_replace(running.meter, told, by)
    meters = {"old": preview.old._asdict(), "new": preview.new._asdict()}
    return preview._asdict() | meters


@COMMANDS.answer("exchange", _EXCHANGE)
async def _exchange(request: Request) -> None:
    async with _aimed(request) as aimed:
        told = _told(request, aimed.running)
        await aimed.service.editing.async_replace(*aimed.target, told, aimed.by)


@COMMANDS.answer("add_reading", {**_EDIT, **texts("reading", "at")})
async def _add_reading(request: Request) -> None:
    async with _aimed(request) as aimed:
        unit = aimed.running.configured.quantity.unit
        with reading_field("reading"):
            dial = parse_dial(request.data["reading"], unit)
        at = int(typed_moment(request.data, "at").timestamp())
        reading = EyeReading(since=at, reading=dial)
        await aimed.service.editing.async_add_reading(*aimed.target, reading, aimed.by)


@COMMANDS.answer(
    "correct",
    {**_EDIT, Required("last_correction"): int, **texts("start", "end", "amount")},
)
async def _correct(request: Request) -> None:
    data = request.data
    period = period_of(typed_moment(data, "start"), typed_moment(data, "end"))
    async with _aimed(request) as aimed:
        with reading_field("amount"):
            use = parse_amount(data["amount"], aimed.running.configured.quantity.unit)
        await aimed.service.editing.async_correct(*aimed.target, period, use, aimed.by)


@COMMANDS.answer("edit_details", {**_EDIT, **texts(*TEXT_DETAILS)})
async def _edit_details(request: Request) -> None:
    details = {}
    for name, parse in TEXT_DETAILS.items():
        with reading_field(name):
            details[name] = parse(request.data[name])
    async with _aimed(request) as aimed:
        change = MeterChange(details=details)
        await aimed.service.editing.async_change(*aimed.target, change, aimed.by)


@COMMANDS.answer(
    "review",
    {
        **_EDIT,
        Required("sort"): In(("entry", "correction")),
        Required("item"): int,
        Required("holds"): bool,
    },
)
async def _review(request: Request) -> None:
    """Undo an entry or a correction, or bring it back."""
    item, holds = request.data["item"], request.data["holds"]
    async with _aimed(request) as aimed:
        editing, target, by = aimed.service.editing, aimed.target, aimed.by
        if request.data["sort"] == "entry":
            await editing.async_review_entry(*target, item, by, holds=holds)
        else:
            await editing.async_review_correction(*target, item, by, holds=holds)


@COMMANDS.answer(
    "set_price",
    {
        Required("revisions"): {str: int},
        **texts("price", "price_from", *chain(*ZONE_FIELDS)),
    },
)
async def _set_price(request: Request) -> None:
    data = request.data
    by = Editor(request.caller.user or "", revisions=data["revisions"])
    with reading_field("price_from"):
        day = parse_day(data["price_from"])
    async with hold_meters(request.hass) as service:
        meters = service.roster.with_ids(data["revisions"]).all_running()
        change = parse_price_for_all(data, [each.configured for each in meters])
        await service.editing.async_set_price(meters, replace(change, day=day), by)


@COMMANDS.answer(
    "statement",
    {
        Optional("close", default=False): bool,
        Optional("dry_run", default=False): bool,
        Optional("closed", default=False): bool,
        **texts("start", "end", "area"),
    },
)
async def _statement(request: Request) -> object:
    """The statement from the first day to the last. One that is open ends by now.

    With `closed`, it is the one that was closed at its end, if there is one. A
    `dry_run` of `close` gives what would be kept.
    """
    hass, data, closes = request.hass, request.data, request.data["close"]
    until = _day(data, "end", 1)
    start, end = period_of(
        _day(data, "start", 0), until if closes else min(until, dt_util.utcnow())
    )
    async with hold_meters(hass) as service:
        await service.async_load()
        meters, reporter = service.roster.in_area(data["area"]), service.reporter
        has_closed = await reporter.async_is_closed(meters, end)
        if is_closed := closes or (has_closed and data["closed"]):
            by = Editor(request.caller.user or "").sign()
            statement, _ = await reporter.async_close(
                meters, start, end, by, dry_run=data["dry_run"]
            )
            if data["dry_run"]:
                return statement
        else:
            statement = await reporter.async_report(meters, start, end)
        links = await async_links(hass, statement, is_closed=is_closed)
    stages = {
        "closed": is_closed,
        "closed_before": has_closed,
        "running": until > dt_util.utcnow(),
        "ended": True,
    }
    stage = next(filter(stages.get, stages))
    return {**statement, **links, **_words(request), "stage": stage}


def _day(data: Mapping[str, Any], name: str, days_later: int) -> datetime:
    with reading_field(name):
        if (start := day_start(data[name], days_later)) is None:
            raise InputError("day_missing")
    return start


def _told(request: Request, running: Running) -> Exchange:
    typed = {name: text for name, text in request.data.items() if text != ""}
    at = int(typed_moment(request.data, "at").timestamp())
    return parse_exchange(typed, running.configured, at)


def _described(line: MeterLine) -> dict[str, Any]:
    described = line._asdict() | line.heading._asdict()
    del described["heading"]
    return described


def _words(request: Request) -> dict[str, dict[str, str]]:
    """The names of the kinds of meter, and the texts of a statement's remarks."""
    with request.in_words():
        return {
            "kinds": translations(request.hass, "common.kind_name_"),
            "remarks": translations(request.hass, "common.report_remark_"),
        }
