"""People and groups: their actions, and their devices."""

from asyncio import gather, sleep
from contextlib import nullcontext

from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import device_registry as dr
from homeassistant.setup import async_setup_component
import pytest

from custom_components.fieldlink import async_remove_config_entry_device
from simulators.umka200 import Reader
from tests.common import (
    add_entry,
    call,
    device_id,
    fails_with,
    full_disk,
    pulse,
    repairs,
    state,
    until,
)

from .conftest import (
    ALICE_ID,
    BOB,
    BOB_ID,
    BUTTON,
    FRONT,
    LOCK,
    MODE,
    OUTPUT,
    SUSPENDED,
    Site,
)

DISABLED = dr.DeviceEntryDisabler.USER


async def test_a_person_is_added_changed_and_removed(hass, site):
    before = hass.states.async_entity_ids(), len(site.entry.subentries)
    added = await site.act("person_set", name="Bob", cards="133,14135", doors=LOCK)
    assert await site.show(BOB) == (True, "card")
    assert (hass.states.async_entity_ids(), len(site.entry.subentries)) == before
    for fields, reason in (
        ({"suspended": True}, "suspended"),
        ({"note": "Flat 7"}, "suspended"),
        ({"suspended": "off", "valid_until": "30.11.2026"}, "expired"),
        ({"valid_until": "", "doors": []}, "another_door"),
        ({"doors": [LOCK], "cards": None}, "withdrawn_card"),
        ({"cards": [BOB_ID, 8730423]}, "card"),
    ):
        assert await site.act("person_set", name=" bob ", **fields) == added
        assert await site.show(BOB) == (reason == "card", reason)
    await site.act("person_set", name="Robert", cards=["0008730423"], **added)
    await site.restart()
    assert (site.cards("Robert"), site.person("Robert").note) == ([BOB_ID], "Flat 7")
    await site.act("person_remove", **added)
    await site.restart()
    assert (await site.show(BOB), site.events[0]["person"]) == (
        (False, "withdrawn_card"),
        "Robert",
    )
    await site.act("person_set", name="Carol", cards="133,14135")
    assert (await site.show(BOB), site.events[0]["person"]) == (
        (False, "another_door"),
        "Carol",
    )


async def test_namesakes_are_told_apart_by_id(site):
    await site.act("person_set", name="B", person_id="E-17", cards=BOB_ID)
    await site.act("person_set", name="Alice", person_id="E-17")
    for action in ("person_set", "person_remove"):
        with fails_with("name_ambiguous"):
            await site.act(action, name="Alice")
    await site.act("person_remove", person_id="E-17")
    for person_id in ("E-18", "E-19"):
        added = await site.act("person_set", name="Twin", person_id=person_id)
        assert added == {"person_id": person_id}
    found = await site.act("person_set", name="Alice", person_id="E-20")
    assert found == {"person_id": site.person("Alice").id}
    assert site.cards("Alice") == [ALICE_ID]


async def test_two_calls_at_once_add_one_person(site):
    first, second = await gather(*(site.act("person_set", name="Bob") for _ in "ab"))
    assert first == second


async def test_the_later_of_two_calls_at_once_wins(hass, site):
    await call(hass, "turn_on", SUSPENDED)
    await gather(
        *(site.act("person_set", name="Alice", suspended=s) for s in (False, True))
    )
    await site.restart()
    assert await site.show() == (False, "suspended")


@pytest.mark.parametrize(
    ("action", "fields", "error"),
    [
        ("person_set", {"name": ""}, "invalid_name"),
        ("person_set", {"name": "B", "cards": ["087,31775"]}, "card_taken"),
        ("person_set", {"name": "B", "cards": [87.3177]}, "invalid_card"),
        ("person_set", {"name": "B", "doors": OUTPUT}, "not_a_door"),
        ("person_set", {"name": "B", "groups": "Staff"}, "no_such_group"),
        ("person_set", {"name": "B", "schedule": "schedule.x"}, "not_a_schedule"),
        ("person_set", {"name": "B", "valid_from": "03/04/2027"}, "invalid_day"),
        ("person_set", {"name": "B", "person_id": "a b"}, "invalid_person_id"),
        ("person_remove", {"name": "B"}, "no_such_person"),
        ("person_remove", {"name": "Alice", "person_id": "x"}, "no_such_person"),
        ("person_remove", {}, "which_person"),
        ("group_set", {"name": "G", "doors": "lock.x"}, "not_a_door"),
        ("group_remove", {"name": "G"}, "no_such_group"),
        ("access_log", {"card": "x"}, "invalid_card"),
        ("access_log", {"start": "2026-02-02", "end": "2026-02-01"}, "range_backwards"),
    ],
)
async def test_a_call_that_cannot_be_right_changes_nothing(site, action, fields, error):
    before = await site.log("at")
    with fails_with(error):
        await site.act(action, **fields)
    assert await site.log("at") == before


async def test_every_action_needs_an_administrator_and_the_entry(hass, resident):
    assert await async_setup_component(hass, "fieldlink", {})
    site = Site(hass, None, None)
    calls = dict.fromkeys(
        ("person_set", "person_remove", "group_set", "group_remove"), ("name", "A")
    )
    calls |= {"door_unlock": ("duration", 1), "access_log": ("limit", 1)}
    for error in ("access_not_added", "access_not_running"):
        for action, field in calls.items():
            with pytest.raises(Unauthorized):
                await site.act(action, resident, **dict([field]))
            with fails_with(error):
                await site.act(action, **dict([field]))
        if error == "access_not_added":
            await hass.config_entries.async_unload(
                (await add_entry(hass, "access")).entry_id
            )


async def test_own_doors_or_any_group_let_a_person_in(hass, site):
    for name in ("day", "night"):
        hass.states.async_set(f"schedule.{name}", "off")
    await site.act("group_set", name="Cleaners", doors=LOCK, schedule="schedule.night")
    await site.act(
        "person_set", name="Alice", groups="cleaners", schedule="schedule.day"
    )
    for day, night in (("off", "off"), ("on", "off"), ("off", "on")):
        hass.states.async_set("schedule.day", day)
        hass.states.async_set("schedule.night", night)
        assert (await site.show())[0] == ("on" in (day, night))
    await site.act("group_set", name="CLEANERS", schedule=None)
    await site.restart()
    hass.states.async_set("schedule.night", "off")
    assert await site.show() == (True, "card")
    await site.act("group_remove", name="Cleaners")
    await site.act("group_set", name="Cleaners", doors=LOCK)
    assert await site.show() == (False, "outside_schedule")


async def test_a_person_is_shown_and_hidden_with_the_same_entities(hass, site):
    for shown in (False, True, False):
        await site.act("person_set", name="Alice", shown=shown)
        await sleep(1)
        assert state(hass, SUSPENDED) == ("off" if shown else None)
        await site.restart()
        assert (await site.show(), len(site.entry.subentries)) == (
            (True, "card"),
            1 + shown,
        )
    await site.act("person_set", name="Alice", shown=True)
    await site.act("person_remove", name="Alice")
    await sleep(2)
    assert (len(site.entry.subentries), state(hass, SUSPENDED), repairs(hass)) == (
        1,
        None,
        [],
    )


async def test_a_disabled_person_gets_in_no_more(site):
    site.update_device("Alice", disabled_by=DISABLED)
    assert await site.show() == (False, "suspended")
    await site.restart()
    assert await site.show() == (False, "suspended")
    site.update_device("Alice", disabled_by=None)
    assert await site.show() == (True, "card")
    site.update_device("Alice", disabled_by=DISABLED)
    await site.act("person_set", name="Alice", shown=False)
    assert await site.show() == (False, "suspended")
    changes = await site.log("reason", reasons=["disabled", "enabled"], person="Alice")
    assert changes == ["disabled", "enabled", "disabled"]


async def test_nothing_opens_a_disabled_door(hass, site):
    await site.set_mode("kept_unlocked")
    site.update_device("Front", disabled_by=DISABLED)
    await until(lambda: not site.reader.output_on, 1)
    for level in ("on", "off"):
        hass.states.async_set(BUTTON, level)
        assert await site.show() == (False,)
        with fails_with("door_disabled"):
            await pulse(hass, OUTPUT)
        assert site.reader.output_history == []
        await site.restart()
    site.update_device("Front", disabled_by=None)
    await sleep(35)
    assert (await site.show(), state(hass, MODE)) == ((True, "card"), "normal")


@pytest.mark.parametrize("name", ["Alice", "Front"])
async def test_removing_a_device_deletes_its_person_or_door(
    hass, site, device_registry, name
):
    device = device_registry.async_get(device_id(hass, site.entry, name))
    assert await async_remove_config_entry_device(hass, site.entry, device)
    await site.restart()
    assert ((await site.show())[0], len(site.entry.subentries)) == (False, 1)


async def test_a_subentry_that_was_deleted_while_the_entry_stood_deletes_its_person(
    hass, site
):
    async with site.stopped():
        hass.config_entries.async_remove_subentry(
            site.entry, site.subentry("Alice").subentry_id
        )
    assert await site.show() == (False, "withdrawn_card")


@pytest.mark.parametrize(
    "way", ["device", "row", "action", "form", "while stopped", "full disk"]
)
async def test_a_person_has_one_name_everywhere(hass, site, device_registry, way):
    name, row, person_id = (
        "Alice Smith",
        site.subentry("Alice"),
        site.person("Alice").id,
    )
    if way == "row":
        hass.config_entries.async_update_subentry(
            site.entry, row, title=" Alice  Smith"
        )
    elif way == "action":
        await site.act("person_set", name=name, person_id=person_id)
    elif way == "form":
        await site.change("person", "Alice", name=name)
    elif way == "while stopped":
        async with site.stopped():
            site.update_device("Alice", name_by_user=name)
    else:
        with full_disk() if way == "full disk" else nullcontext():
            site.update_device("Alice", name_by_user=name)
            await sleep(1)
    await site.show()
    assert site.events[0]["person"] == name
    await site.restart()
    assert (row.title, await site.log("person", limit=1)) == (name, [name])
    assert hass.states.get(SUSPENDED).name == f"{name} Suspended"


async def test_a_door_has_one_name_of_its_own_everywhere(hass, site):
    site.bus.devices.append(Reader(2, serial="22222222"))
    await add_entry(hass, "umka200", device=site.reader_entry.data["device"], address=2)
    await site.add(
        "door", **FRONT | {"name": "Gate", "output": "switch.umka200_22222222_output"}
    )
    site.update_device("Front", name_by_user="gate")
    await site.show()
    assert site.subentry("gate (2)")
    assert (await site.log("door", limit=1), hass.states.get(LOCK).name) == (
        ["gate (2)"],
        "gate (2)",
    )
