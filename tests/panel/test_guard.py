import asyncio

from homeassistant.components.frontend import DATA_PANELS
import pytest

from custom_components.fieldlink.access.service import AccessService
from custom_components.fieldlink.const import DOMAIN
from tests.common import add_entry
from tests.families.rtu.conftest import add_logger

# A valid value for each field that some command requires.
REQUIRED = {
    **dict.fromkeys(("door", "person", "group", "meter", "file", "line"), "x"),
    **dict.fromkeys(("seconds", "revision", "last_correction", "item"), 1),
    **dict.fromkeys(("people", "frames"), ()),
    **dict.fromkeys(("holds", "dry_run"), True),
    "command": "open",
    "step": "day",
    "sort": "entry",
    "kind": "people",
    "revisions": {},
}


def commands(hass):
    """A valid message for each of our commands that Home Assistant knows."""
    return [
        {"type": name}
        | {
            str(key): REQUIRED[str(key)]
            for key in schema.schema
            if type(key).__name__ == "Required" and key not in ("id", "type")
        }
        for name, (_, schema) in hass.data["websocket_api"].items()
        if name.startswith(f"{DOMAIN}/")
    ]


@pytest.mark.parametrize("group", ["system-users", "system-read-only"])
async def test_every_command_refuses_an_ordinary_user(hass, connect, group):
    tenant = await connect("Tenant", group)
    codes = {
        message["type"]: (await tenant.send(message))["error"]["code"]
        for message in commands(hass)
    }
    assert len(codes) > 35
    assert codes == dict.fromkeys(codes, "unauthorized")
    assert tenant.connection.subscriptions == {}


async def test_with_no_entry_every_command_answers_or_says_why_not(hass, panel):
    for message in commands(hass):
        answer = await panel.send(message)
        assert answer["success"] or "facts" in answer["error"], message
    assert await panel.refusal("doors/list") == ("access_not_added",)
    assert (await panel.ask("meters/list"))["meters"] == []


async def test_the_panel_comes_with_the_first_entry_and_goes_with_the_last(
    hass, panel, port, fetch
):
    assert DOMAIN not in hass.data.get(DATA_PANELS, {})
    entries = [await add_entry(hass, "access"), await add_logger(hass, port)]
    shown = hass.data[DATA_PANELS][DOMAIN]
    assert (shown.require_admin, shown.sidebar_title) == (True, "Fieldlink")
    script = await fetch(shown.config["_panel_custom"]["module_url"])
    assert len(script) <= 300_000
    for entry, is_left in zip(entries, (True, False), strict=True):
        await hass.config_entries.async_remove(entry.entry_id)
        await hass.async_block_till_done()
        assert (DOMAIN in hass.data[DATA_PANELS]) is is_left
    await add_entry(hass, "access")
    assert DOMAIN in hass.data[DATA_PANELS]


async def test_commands_answer_over_a_real_socket(hass, site, hass_ws_client):
    client = await hass_ws_client(hass)
    await client.send_json_auto_id({"type": "fieldlink/doors/list"})
    (door,) = (await client.receive_json())["result"]
    assert door["name"] == "Front"
    await client.close()


async def test_a_feed_stops_for_a_user_who_loses_the_right(hass, site, panel):
    (line,) = await panel.ask("lines/list")
    feeds = [
        await panel.subscribe("overview/news"),
        await panel.subscribe("lines/frames", line=line["name"]),
        await panel.subscribe("people/shown_card"),
    ]
    assert [len(feed.take()) for feed in feeds] == [1, 1, 0]
    await hass.auth.async_update_user(panel.user, group_ids=["system-users"])
    assert await site.show() == (True, "card")
    assert [feed.take() for feed in feeds] == [[], [], []]
    assert (await panel.call("doors/list"))["error"]["code"] == "unauthorized"


async def test_a_closed_connection_ends_its_feeds(hass, site, panel):
    await panel.subscribe("people/enrolled_card")
    assert len(AccessService.of(hass).enrolments) == 1
    panel.connection.async_handle_close()
    await asyncio.sleep(0.01)
    assert AccessService.of(hass).enrolments == []


async def test_an_unexpected_error_is_answered_and_logged(
    hass, site, panel, caplog, monkeypatch
):
    monkeypatch.delattr(AccessService, "door_statuses")
    assert (await panel.call("doors/list"))["error"]["code"] == "unknown_error"
    assert "AttributeError" in caplog.text
    caplog.clear()
