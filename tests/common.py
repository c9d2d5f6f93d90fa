"""What the tests of all families do with Home Assistant."""

import asyncio
from contextlib import contextmanager
from datetime import UTC, datetime
import sqlite3
from unittest.mock import patch

from homeassistant.auth.permissions import PolicyPermissions
from homeassistant.components.recorder import get_instance, statistics
from homeassistant.config_entries import RELOAD_AFTER_UPDATE_DELAY
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import Context, callback
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import (
    device_registry as dr,
    entity_registry as er,
    issue_registry as ir,
)
from homeassistant.helpers.translation import async_get_cached_translations
import pytest

from custom_components.fieldlink.base.runtime.state_file import StateFile
from custom_components.fieldlink.const import DOMAIN
from custom_components.fieldlink.links.errors import FieldlinkError
from custom_components.fieldlink.meters.service import hold_meters
from custom_components.fieldlink.repairs import async_create_fix_flow
from custom_components.fieldlink.storage.database import Database


async def until(condition, within=30, step=0.02):
    """Move the clock until the condition holds."""
    async with asyncio.timeout(within):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(step)


async def submit(hass, result, fields=None, *, flows=None):
    """Submit a step, and sit through any progress step that follows."""
    flows = flows or hass.config_entries.flow
    result = await flows.async_configure(result["flow_id"], fields)
    while result["type"] is FlowResultType.SHOW_PROGRESS:
        await hass.async_block_till_done()
        result = await flows.async_configure(result["flow_id"])
    await hass.async_block_till_done()
    return result


def as_shown(form, **changes):
    """A form's fields as it opens, but for the changes. None empties a field."""
    shown = {
        str(key): (key.description or {}).get("suggested_value")
        for key in form["data_schema"].schema
    }
    return {k: v for k, v in (shown | changes).items() if v is not None}


async def start_flow(hass, family, **fields):
    menu = await hass.config_entries.flow.async_init(DOMAIN, context={"source": "user"})
    form = await submit(hass, menu, {"next_step_id": family})
    assert form["step_id"] == family
    return await submit(hass, form, fields)


async def add_entry(hass, family, **fields):
    result = await start_flow(hass, family, **fields)
    while result["type"] is FlowResultType.FORM:
        assert not result["errors"]
        assert result["step_id"] != family
        result = await submit(hass, result, {})
    assert result["type"] is FlowResultType.CREATE_ENTRY, result
    return result["result"]


async def reconfigure(hass, entry, **fields):
    context = {"source": "reconfigure", "entry_id": entry.entry_id}
    form = await hass.config_entries.flow.async_init(DOMAIN, context=context)
    return await submit(hass, form, fields)


async def options_flow(hass, entry, *steps):
    """Submit the steps. A string picks from a menu."""
    flows = hass.config_entries.options
    result = await flows.async_init(entry.entry_id)
    for step in steps:
        fields = {"next_step_id": step} if isinstance(step, str) else step
        result = await submit(hass, result, fields, flows=flows)
    return result


async def set_options(hass, entry, *steps):
    result = await options_flow(hass, entry, *steps)
    assert result["type"] is FlowResultType.CREATE_ENTRY, result


def device_id(hass, entry, name=None):
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    (found,) = (device.id for device in devices if device.name == (name or entry.title))
    return found


async def act(hass, action, target, *, context=None, **fields):
    """Call one of our actions on an entry's own device, or on a device id."""
    if not isinstance(target, str):
        target = device_id(hass, target)
    answers = hass.services.supports_response(DOMAIN, action) != "none"
    data = {"device_id": target, **fields}
    return await hass.services.async_call(
        DOMAIN, action, data, True, context, None, answers
    )


async def call(hass, action, entity_id, **fields):
    """Call an entity's action, such as `turn_on`."""
    domain = entity_id.partition(".")[0]
    await hass.services.async_call(
        domain, action, {"entity_id": entity_id, **fields}, True
    )


def state(hass, entity_id):
    return found.state if (found := hass.states.get(entity_id)) else None


@contextmanager
def fails_with(key):
    """Expect a translated error, with its placeholders filled in."""
    with pytest.raises(HomeAssistantError) as caught:
        yield
    assert caught.value.translation_key == key
    assert str(caught.value) != key
    assert "{" not in str(caught.value)


def error(key, /, **placeholders):
    """What `attempt` gives for an error with exactly these placeholders."""
    return "error", key, {name: str(value) for name, value in placeholders.items()}


def attempt(function, /, *args, **kwargs):
    """A call's result, or else its error."""
    try:
        return function(*args, **kwargs)
    except FieldlinkError as err:
        return error(err.key, **err.placeholders)


def field_error(function, /, *args, **kwargs):
    """The field that a call's error is shown at, and that error."""
    with pytest.raises(FieldlinkError) as caught:
        function(*args, **kwargs)
    return caught.value.field, error(caught.value.key, **caught.value.placeholders)


@contextmanager
def may_be_done(cause=""):
    """Expect the error of a command that went out and was not confirmed."""
    with pytest.raises(HomeAssistantError, match=f"may have been carried out.*{cause}"):
        yield


def record_events(hass, entity_id):
    """The events that the `event.received` trigger would see, as their attributes."""
    events = []

    @callback
    def changed(event):
        old, new = event.data["old_state"], event.data["new_state"]
        if (
            event.data["entity_id"] == entity_id
            and old
            and new
            and "unavailable" not in (old.state, new.state)
            and old.state != new.state
        ):
            hidden = ("event_types", "friendly_name", "device_class")
            events.append({k: v for k, v in new.attributes.items() if k not in hidden})

    hass.bus.async_listen(EVENT_STATE_CHANGED, changed)
    return events


async def enable_entities(hass, entry):
    registry = er.async_get(hass)
    for entity in er.async_entries_for_config_entry(registry, entry.entry_id):
        registry.async_update_entity(entity.entity_id, disabled_by=None)
    await asyncio.sleep(RELOAD_AFTER_UPDATE_DELAY + 1)
    await hass.async_block_till_done()


def entities_overview(hass, entry):
    """Every entity's lasting facts and state, in a form that reads well in a diff."""
    overview = {}
    for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
        shown = hass.states.get(entity.entity_id)
        facts = {
            "unique_id": entity.unique_id.replace(entry.entry_id, "<entry>"),
            "category": entity.entity_category,
            "disabled": bool(entity.disabled_by) or None,
            "state": shown and shown.state,
            **(shown.attributes if shown else {}),
        }
        overview[entity.entity_id] = "; ".join(
            f"{name}={value}" for name, value in facts.items() if value is not None
        )
    return overview


def our_log(caplog):
    return [
        record.getMessage()
        for record in caplog.records
        if record.name.startswith("custom_components.fieldlink")
        and record.levelno >= 20
    ]


async def statistic(hass, statistic_id, column="sum"):
    """A statistic's column by the hour's start, once the import has had its time."""
    await asyncio.sleep(5)
    found = await get_instance(hass).async_add_executor_job(
        statistics.statistics_during_period,
        *(
            hass,
            datetime(1990, 1, 1, tzinfo=UTC),
            None,
            {statistic_id},
            "hour",
            None,
            {column},
        ),
    )
    return {int(row["start"]): row.get(column) for row in found.get(statistic_id, [])}


async def statistic_metadata(hass, statistic_id):
    found = await get_instance(hass).async_add_executor_job(
        statistics.get_metadata, hass
    )
    return found[statistic_id][1]


@contextmanager
def full_disk():
    refusal = sqlite3.OperationalError("database or disk is full")
    with (
        patch.object(Database, "run", side_effect=refusal),
        patch.object(StateFile, "_write", side_effect=OSError(28, "No space left")),
    ):
        yield


def repairs(hass):
    """The keys of our open repair issues."""
    issues = ir.async_get(hass).issues.values()
    return sorted(i.translation_key for i in issues if i.domain == DOMAIN)


def repair_facts(hass):
    """The key, the severity and the name of each of our open repair issues."""
    return sorted(
        (i.translation_key, i.severity, i.translation_placeholders.get("name"))
        for i in ir.async_get(hass).issues.values()
        if i.domain == DOMAIN
    )


def shown_repairs(hass):
    """The title, which is plain text, and the Markdown of each open repair."""
    strings = async_get_cached_translations(hass, "en", "issues", DOMAIN)
    return [
        tuple(
            strings[f"component.{DOMAIN}.issues.{issue.translation_key}.{part}"].format(
                **issue.translation_placeholders
            )
            for part in ("title", "description")
        )
        for issue in ir.async_get(hass).issues.values()
        if issue.domain == DOMAIN
    ]


def tracebacks(caplog):
    return [record for record in caplog.records if record.exc_info]


async def fix_repair(hass, key):
    """Open a fixable repair and confirm it."""
    (issue,) = (
        i for i in ir.async_get(hass).issues.values() if i.translation_key == key
    )
    flow = await async_create_fix_flow(hass, issue.issue_id, issue.data)
    flow.hass, flow.handler, flow.issue_id = hass, DOMAIN, issue.issue_id
    assert (await flow.async_step_init())["step_id"] == "confirm"
    result = await flow.async_step_confirm({})
    await hass.async_block_till_done()
    return result


async def pulse(hass, entity_id, duration=3, context=None):
    data = {"entity_id": entity_id, "duration": duration}
    await hass.services.async_call(DOMAIN, "pulse", data, True, context)


async def in_journal(hass, query):
    async with hold_meters(hass) as meters:
        return await meters.journal.async_run(lambda db: db.execute(query).fetchall())


def allowed_only(user, *entity_ids):
    """The context of a user who may read and control these entities alone."""
    policy = {"entities": {"entity_ids": dict.fromkeys(entity_ids, True)}}
    user.permissions = PolicyPermissions(policy, None)
    return Context(user.id)
