"""The access log, its file, and Activity."""

from asyncio import sleep
from contextlib import closing
import csv
from datetime import timedelta
import io
import sqlite3
import time

from homeassistant.components.logbook.helpers import async_determine_event_types
from homeassistant.components.logbook.processor import EventProcessor
from homeassistant.helpers import translation
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from custom_components.fieldlink.access.log_text import LogText
from custom_components.fieldlink.access.model.decision import Reason
from custom_components.fieldlink.access.model.log import (
    MOST_UNKNOWN_CARDS,
    Happening,
    LogEntry,
)
from custom_components.fieldlink.access.service import AccessService
from custom_components.fieldlink.base.entities.activity import Activity
from custom_components.fieldlink.const import DAY
from tests.common import call, full_disk, set_options
from tests.test_packaging import ENGLISH, RUSSIAN, load

from .conftest import ALICE_ID, BOB, BOB_ID, BUTTON, CARD, LOCK, SUSPENDED, call_as


def stored(hass, what):
    with closing(sqlite3.connect(hass.config.path("fieldlink_access.db"))) as db:
        return db.execute(f"SELECT count(*) FROM {what}").fetchone()[0]


async def test_an_entry_has_the_door_the_reader_the_person_and_the_card(site):
    await site.show()
    (entry,) = (await site.act("access_log", limit=1))["entries"]
    assert entry.pop("at").startswith("2026-12-01T04:00:3")
    assert entry == {
        "door": "Front",
        "reader": "UMKa200 11111111",
        "person": "Alice",
        "person_id": site.person("Alice").id,
        "tag_id": ALICE_ID,
        "card": f"{ALICE_ID} (1515682847; 087,31775)",
        "granted": True,
        "reason": "card",
        "user": None,
        "detail": {},
    }


async def test_changes_of_rights_and_modes_are_logged_with_their_user(
    hass, site, hass_admin_user
):
    start, admin = dt_util.utcnow() + timedelta(seconds=1), hass_admin_user
    await sleep(2)
    await site.act("group_set", admin, name="Staff", doors=LOCK)
    await site.act(
        "person_set", admin, name="Alice", cards=BOB_ID, doors=[], groups="Staff"
    )
    await call_as(hass, admin, "turn_on", SUSPENDED)
    await call_as(
        hass, admin, "select_option", "select.front_mode", option="locked_down"
    )
    await site.act("group_remove", admin, name="Staff")
    await site.act("person_remove", admin, name="Alice")
    assert await site.log("reason", "tag_id", "detail", start=start) == [
        ("group_changed", None, {"group": "Staff", "doors_added": ["Front"]}),
        ("person_changed", None, {"doors_removed": ["Front"]}),
        ("card_withdrawn", ALICE_ID, {}),
        ("person_changed", None, {"groups_added": ["Staff"]}),
        ("card_given", BOB_ID, {}),
        ("person_suspended", None, {}),
        ("mode_locked_down", None, {}),
        ("group_removed", None, {"group": "Staff"}),
        ("person_removed", None, {}),
        ("card_withdrawn", BOB_ID, {}),
    ]
    assert set(await site.log("user", "granted", start=start)) == {(admin.name, None)}


async def test_an_automation_is_named(hass, site):
    automation = {
        "alias": "Doorbell",
        "triggers": {"trigger": "event", "event_type": "ring"},
        "actions": {"action": "lock.unlock", "target": {"entity_id": LOCK}},
    }
    await async_setup_component(hass, "automation", {"automation": automation})
    hass.bus.async_fire("ring")
    await sleep(1)
    assert await site.log("reason", "user", "detail", limit=1) == [
        ("remote", None, {"automation": "Doorbell"})
    ]


async def test_the_filters_and_a_person_who_is_gone(site, clock):
    await site.act("person_set", name="Alice Ёлкина", cards="133,14135", doors=LOCK)
    await site.show()
    clock.jump_wall_clock(DAY)
    await site.show(BOB)
    await site.act("person_set", name="Alison", person_id=site.person("Alice").id)
    await site.act("person_remove", name="Alison")
    await site.restart()
    first, second = ["Alice"], ["Alice Ёлкина"]
    for filters, people in (
        ({}, first + second),
        ({"person": "alice"}, first),
        ({"person": "Alison"}, first),
        ({"person": "елкина"}, second),
        ({"person": "%' OR 1"}, []),
        *(({"card": text}, first) for text in ("087,31775", 1515682847, "08731775")),
        ({"card": "01-02-57-7C-1F"}, []),
        ({"start": "", "end": "01.12.2026"}, first),
        ({"start": "2026-12-02", "doors": LOCK}, second),
        ({"limit": 1}, second),
    ):
        assert await site.log("person", reasons="card", **filters) == people, filters
    assert await site.log("reason", card=BOB_ID) == ["card_given", "card"]


@pytest.mark.parametrize(
    ("language", "delimiter", "words"),
    [
        ("en", ",", ["Time", "yes", "Opened by card", "Doors given: Front"]),
        ("ru", ";", ["Время", "да", "Открыта по карте", "Добавлены двери: Front"]),
    ],
)
async def test_the_file_has_all_entries_in_the_users_words(
    hass, site, hass_client_no_auth, clock, language, delimiter, words
):
    await hass.config.async_update(language=language)
    await translation.async_load_integrations(hass, {"fieldlink"})
    await site.change("door", "Front", open_time=2)
    await site.change("person", "Alice", name="=1+1")
    old = [LogEntry(reason=Reason.EXIT_BUTTON, at=time.time() - 100)] * 4500
    AccessService.of(hass).store.put_soon({}, old)
    await site.show()
    response = await site.act("access_log")
    assert (len(response["entries"]), response["truncated"]) == (1000, True)
    total = stored(hass, "log")
    await site.show(BOB)
    clock.busy.add("download")
    client = await hass_client_no_auth()
    text = (await (await client.get(response["csv_url"])).read()).decode("utf-8-sig")
    with full_disk():
        assert (await client.get(response["csv_url"])).status == 503
    clock.busy.clear()
    header, newest, *rows = csv.reader(io.StringIO(text), delimiter=delimiter)
    assert (len(rows) + 1, newest[0][:10], newest[3]) == (total, "2026-12-01", "'=1+1")
    assert [header[0], newest[5], newest[6]] == words[:3]
    assert words[3] in text
    assert "common." not in text


@pytest.mark.parametrize(
    ("seconds", "text"), [(7200, "2 h"), (5400, "90 min"), (90, "90 s"), (2.5, "2.5 s")]
)
async def test_a_duration_is_in_its_largest_whole_unit(hass, site, seconds, text):
    assert LogText(hass).detail({"duration": seconds}) == f"Duration: {text}"


def test_every_kind_of_entry_has_its_words():
    kinds = [*Reason, *Happening]
    assert {f"selector.access_reason.options.{k}" for k in kinds} <= ENGLISH.keys()
    offered = load("services.yaml")["access_log"]["fields"]["reasons"]["selector"]
    assert offered["select"]["options"] == kinds
    assert "аблокирован" not in RUSSIAN["entity.select.door_mode.state.locked_down"]


async def test_a_flood_of_unknown_cards_is_logged_in_part(hass, site, clock):
    scans = site.entry.runtime_data.scans
    for number in range(3000):
        scans.handle(CARD, number.to_bytes(5).hex("-"))
        await sleep(0)
    await call(hass, "turn_on", SUSPENDED)
    await site.show()
    hass.states.async_set(BUTTON, "on")
    await sleep(1)
    reasons = await site.log("reason", doors=LOCK)
    assert reasons == [
        "door_added",
        *["unknown_card"] * 200,
        "flood",
        "suspended",
        "exit_button",
    ]


async def test_unknown_cards_push_out_only_each_other(hass, site):
    service, real = AccessService.of(hass), stored(hass, "log")
    flood = [LogEntry(reason=Reason.UNKNOWN_CARD, at=time.time())] * 19_000
    for _ in range(3):
        await service.store.async_put({}, flood)
    await service.log.async_prune()
    assert stored(hass, "log") == real + MOST_UNKNOWN_CARDS


async def test_the_log_keeps_its_days_and_outlasts_a_leap_of_the_clock(
    hass, site, clock
):
    await hass.config_entries.async_unload(site.reader_entry.entry_id)

    async def names_after(days):
        clock.jump_wall_clock(days * DAY)
        await site.act("person_set", name=f"P{stored(hass, 'log')}")
        await AccessService.of(hass).log.async_prune()
        return stored(hass, "names WHERE name = 'Alice'"), len(
            await site.log("at", person="Alice")
        )

    assert await names_after(3650) == (1, 0)
    assert await names_after(-3650 + 100) == (1, 2)
    assert await names_after(299) == (1, 2)
    await set_options(hass, site.entry, "access_log", {"log_days": 500})
    assert await names_after(2) == (1, 2)
    await set_options(hass, site.entry, "access_log", {"log_days": 400})
    await sleep(3601)
    assert (stored(hass, "names WHERE name = 'Alice'"), stored(hass, "card_keys")) == (
        0,
        0,
    )


async def test_a_passage_is_one_line_in_activity(full_recorder, hass, site, clock):
    hass.config.components.add("frontend")
    config = {"logbook": {"exclude": {"entities": "light.secret"}}}
    Activity.start(hass, config)
    assert await async_setup_component(hass, "logbook", config)
    await site.restart()
    await sleep(5)
    start = dt_util.utcnow()
    for level in ("off", "on"):
        hass.states.async_set("light.secret", level)
    await site.show(wait=5)
    await site.show(BOB, wait=10)

    clock.busy.add("recording")
    await async_wait_recording_done(hass)
    clock.busy.discard("recording")

    async def lines(entity_ids=None):
        types = async_determine_event_types(hass, entity_ids, None)
        read = EventProcessor(hass, types, entity_ids).get_events
        found = await full_recorder.async_add_executor_job(
            read, start, dt_util.utcnow()
        )
        return [
            f"{line['name']} {line.get('message') or line['state']}" for line in found
        ]

    assert await lines() == [
        "Alice opened Front",
        "Someone could not open Front: unknown card",
    ]
    assert "Front Alice opened Front" in await lines([LOCK])
    await hass.config_entries.async_unload(site.entry.entry_id)
    assert "Front unlocked" in await lines()
    assert not hass.data["logbook"].entity_filter("light.secret")


async def test_a_flood_on_a_full_disk_pushes_no_real_entry_out_of_memory(hass, site):
    store, unknown = AccessService.of(hass).store, LogEntry(reason=Reason.UNKNOWN_CARD)
    with full_disk():
        await site.show()
        for _ in range(30):
            store.put_soon({}, [unknown] * 1000)
            await sleep(0.1)
    assert await site.log("person", reasons="card") == ["Alice"]
    assert stored(hass, "log") < 20_000


async def test_a_damaged_entry_costs_only_itself(hass, site):
    before = await site.log("reason")
    with closing(sqlite3.connect(hass.config.path("fieldlink_access.db"))) as db, db:
        db.execute("UPDATE log SET detail = '{' WHERE id = 1")
    assert await site.log("reason") == before[1:]
