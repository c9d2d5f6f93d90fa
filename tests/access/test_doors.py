from asyncio import sleep
from datetime import timedelta
from unittest.mock import patch

from homeassistant.auth.permissions import PolicyPermissions
from homeassistant.config_entries import ConfigEntryDisabler, ConfigSubentry
from homeassistant.core import Context, CoreState, callback
from homeassistant.exceptions import HomeAssistantError, Unauthorized
from homeassistant.helpers import translation
from homeassistant.helpers.device_registry import DeviceEntryDisabler
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.json import json_dumps
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.fieldlink.access.model.doors import DoorCommand, DoorStatus
from custom_components.fieldlink.access.news import SIGNAL_NEWS
from custom_components.fieldlink.access.service import AccessService
from custom_components.fieldlink.base.entities.switchboard import Switchboard
from custom_components.fieldlink.base.runtime.caller import Caller
from custom_components.fieldlink.diagnostics import async_get_config_entry_diagnostics
from custom_components.fieldlink.links.errors import FieldlinkError
from custom_components.fieldlink.logbook import async_describe_events
from simulators.terminal import Controller
from simulators.umka200 import Reader
from tests.common import (
    add_entry,
    call,
    device_id,
    fails_with,
    full_disk,
    our_log,
    pulse,
    record_events,
    repair_facts,
    repairs,
    state,
    until,
)

from .conftest import (
    ALICE,
    BOB,
    BOB_ID,
    BUTTON,
    CARD,
    CONTACT,
    FRONT,
    INPUT,
    LOCK,
    MODE,
    OUTPUT,
    SUSPENDED,
    call_as,
)


def alarms(site):
    found = [(event["event_type"], event["alarm"]) for event in site.alarms]
    site.alarms.clear()
    return found


async def test_a_card_opens_the_door_for_its_open_time(hass, site):
    assert await site.show(wait=1) == (True, "card")
    assert (state(hass, LOCK), site.events[0]["person"]) == ("unlocked", "Alice")
    assert site.events[0]["event_type"] == "access_granted"
    await sleep(3)
    (on_at, _), (off_at, _) = site.reader.output_history
    assert (state(hass, LOCK), off_at - on_at) == ("locked", pytest.approx(3, abs=0.1))
    last = state(hass, "sensor.alice_last_access")
    await site.restart()
    assert state(hass, "sensor.alice_last_access") == last != "unknown"
    assert len(site.events) == 1


async def test_each_refusal_has_its_reason(hass, site):
    assert await site.show(BOB) == (False, "unknown_card")
    assert (site.events[0]["event_type"], site.events[0]["person"]) == (
        "access_denied",
        None,
    )
    today, day = dt_util.now().date(), timedelta(days=1)
    hass.states.async_set("schedule.night", "off")
    hass.states.async_set("schedule.day", "on")
    hass.states.async_set("schedule.broken", "unavailable")
    usual = {"doors": [LOCK], "valid_from": None, "valid_until": None, "schedule": None}
    for changes, reason in (
        ({"doors": []}, "another_door"),
        ({"valid_until": str(today - day)}, "expired"),
        ({"valid_from": str(today + day)}, "not_yet_valid"),
        ({"schedule": "schedule.night"}, "outside_schedule"),
        ({"schedule": "schedule.broken"}, "schedule_unavailable"),
        ({"schedule": "schedule.never_there"}, "schedule_unavailable"),
        (
            {
                "schedule": "schedule.day",
                "valid_from": str(today),
                "valid_until": str(today),
            },
            "card",
        ),
    ):
        await site.change("person", "Alice", **usual | changes)
        assert await site.show() == (reason == "card", reason)


async def test_the_last_day_ends_at_local_midnight(hass, site, clock):
    await hass.config.async_set_time_zone("Asia/Vladivostok")
    await site.change("person", "Alice", valid_until=str(dt_util.now().date()))
    clock.jump_wall_clock(2 * 3600)
    assert await site.show() == (False, "expired")


async def test_a_suspension_outlasts_an_edit_and_a_restart(hass, site):
    await call(hass, "turn_on", SUSPENDED)
    await site.change("person", "Alice")
    await site.restart()
    assert await site.show() == (False, "suspended")
    with full_disk(), fails_with("storage_failed"):
        await call(hass, "turn_off", SUSPENDED)
    assert state(hass, SUSPENDED) == "on"
    await call(hass, "turn_off", SUSPENDED)
    assert await site.show() == (True, "card")
    with fails_with("cannot_pulse"):
        await pulse(hass, SUSPENDED)


async def test_only_the_doors_own_readers_open_it(hass, site):
    site.bus.devices.append(other := Reader(2, serial="22222222"))
    await add_entry(hass, "umka200", device=site.reader_entry.data["device"], address=2)
    await sleep(1)
    other.present("rfid_125", ALICE)
    scan = {"tag_id": "56-5A-57-7C-1F", "device_id": device_id(hass, site.reader_entry)}
    hass.bus.async_fire("tag_scanned", scan)
    hass.states.async_set(
        CARD, dt_util.utcnow().isoformat(), scan | {"event_type": "scanned"}
    )
    await sleep(2)
    assert (site.reader.output_history, site.events) == ([], [])


async def test_a_removed_card_opens_nothing(site):
    site.reader.hold("rfid_125", ALICE)
    await sleep(5)
    site.reader.release("rfid_125")
    await sleep(5)
    assert len(site.events) == 1


async def test_an_output_that_does_not_follow_is_reported(hass, site, caplog):
    site.reader.unsupported = {(6, 1)}
    assert await site.show() == (False, "output_failed")
    assert "Front did not open: The door's output did not follow" in caplog.text
    assert (state(hass, LOCK), state(hass, "sensor.alice_last_access")) == (
        "locked",
        "unknown",
    )


async def test_a_door_on_a_controller_says_when_that_is_gone(hass, site, new_bus):
    controller, relay = (
        Controller(serial=bytes(range(1, 11))),
        "switch.terminal_08090a_relay_1",
    )
    await add_entry(
        hass, "terminal", device=await new_bus(controller, baudrate=115200).serve_tcp()
    )
    await site.set_mode("kept_unlocked")
    await site.change("door", "Front", output=relay)
    await until(lambda: not site.reader.output_on, 1)
    await site.set_mode("normal")
    assert (await site.show(wait=1), controller.outputs.relays) == ((False, "card"), 1)
    controller.powered = False
    await until(lambda: state(hass, LOCK) == "unavailable")
    assert await site.show() == (False, "output_failed")


async def test_a_lockdown_ends_a_pulse_and_stops_all_but_the_exit_button(hass, site):
    await site.show(wait=0.5)
    await site.set_mode("locked_down")
    assert not site.reader.output_on
    await sleep(3)
    await site.restart()
    assert (state(hass, MODE), await site.show()) == (
        "locked_down",
        (False, "locked_down"),
    )
    with fails_with("door_locked_down"):
        await call(hass, "unlock", LOCK)
    hass.states.async_set(BUTTON, "on")
    await sleep(1)
    assert (site.reader.output_on, site.events[-1]["reason"]) == (True, "exit_button")


async def lock_down(hass, site):
    await site.set_mode("locked_down")


async def lock(hass, site):
    with fails_with("door_locks_later"):
        await call(hass, "lock", LOCK)


async def choose_normal(hass, site):
    with fails_with("door_locks_later"):
        await site.set_mode("normal")


async def delete(hass, site):
    door = site.subentry("Front").subentry_id
    hass.config_entries.async_remove_subentry(site.entry, door)
    await sleep(1)


@pytest.mark.parametrize("act", [lock_down, lock, choose_normal, delete])
@pytest.mark.parametrize("restarts", [False, True])
async def test_locking_reaches_an_output_that_was_away(hass, site, act, restarts):
    await site.set_mode("kept_unlocked")
    await site.bus.unplug()
    await until(lambda: state(hass, LOCK) == "unknown")
    await act(hass, site)
    if restarts:
        await site.restart()
    await site.bus.plug()
    await until(lambda: not site.reader.output_on, 15)


@pytest.mark.parametrize("is_away", [False, True])
@pytest.mark.parametrize("is_deleted", [False, True])
async def test_the_entry_leaves_no_door_unlocked_without_a_word(
    hass, site, is_away, is_deleted
):
    await site.set_mode("kept_unlocked")
    if is_away:
        await site.bus.unplug()
    entries, entry_id = hass.config_entries, site.entry.entry_id
    if is_deleted:
        await entries.async_remove(entry_id)
    else:
        await entries.async_set_disabled_by(entry_id, ConfigEntryDisabler.USER)
    assert site.reader.output_on == is_away
    assert repairs(hass) == ["door_left_unlocked"] * is_away
    if is_away and not is_deleted:
        await entries.async_set_disabled_by(entry_id, None)
        assert repairs(hass) == ["door_left_unlocked"]
        await site.bus.plug()
        await until(lambda: not repairs(hass), 10)
        assert not site.reader.output_on


async def test_a_relay_that_stays_on_raises_a_repair(hass, site, new_bus, caplog):
    controller = Controller()
    bus = new_bus(controller, baudrate=115200)
    await add_entry(hass, "terminal", device=await bus.serve_tcp())
    await sleep(1)
    (relay,) = (e for e in hass.states.async_entity_ids("switch") if "relay_1" in e)
    await site.set_mode("kept_unlocked")
    await site.change("door", "Front", output=relay)
    await sleep(1)
    assert (site.reader.output_on, controller.outputs.relays) == (False, 1)
    await call(hass, "lock", LOCK)
    await call(hass, "unlock", LOCK)
    controller.stuck = {("relay", 1)}
    await until(lambda: repairs(hass) == ["output_stuck"], 10)
    assert caplog.text.count("stays on after its pulse") == 1
    controller.stuck = set()
    await until(lambda: not repairs(hass) and not controller.outputs.relays, 3)


@pytest.mark.parametrize(
    ("contact", "since_a_card", "is_forced"),
    [
        ("unavailable", None, True),
        ("unavailable", 10, False),
        ("unavailable", 60, True),
        ("unknown", 10, True),
    ],
)
async def test_a_door_that_opened_during_an_outage(
    hass, site, contact, since_a_card, is_forced
):
    hass.states.async_set(CONTACT, contact)
    await (site.show(wait=since_a_card) if since_a_card else sleep(10))
    hass.states.async_set(CONTACT, "on")
    await sleep(1)
    assert [a["alarm"] for a in site.alarms] == ["door_forced"] * is_forced


async def test_a_resident_goes_in_while_a_form_waits_at_every_reader(hass, site):
    site.bus.devices.append(Reader(2, serial="22222222"))
    await add_entry(hass, "umka200", device=site.reader_entry.data["device"], address=2)
    form = await site.open_form("person")
    await site.flows.async_configure(form["flow_id"], {"name": "Bob"})
    assert await site.show() == (True, "card")
    assert await site.show(BOB) == (False,)
    site.flows.async_abort(form["flow_id"])


async def test_a_door_is_kept_unlocked_until_it_is_locked(hass, site):
    await site.set_mode("kept_unlocked")
    await site.restart()
    assert await site.show() == (False, "card")
    assert (site.reader.output_on, state(hass, MODE)) == (True, "kept_unlocked")
    await call(hass, "lock", LOCK)
    assert (site.reader.output_on, state(hass, MODE), repairs(hass)) == (
        False,
        "normal",
        [],
    )
    await call(hass, "unlock", LOCK)
    assert site.reader.output_on
    await until(lambda: state(hass, LOCK) == "locked", 3.5)


async def test_a_reboot_leaves_a_kept_door_locked_and_says_so(hass, site):
    await site.set_mode("kept_unlocked")
    site.reader.powered = False
    site.reader.powered = True
    await sleep(5)
    assert (state(hass, LOCK), repairs(hass)) == ("locked", ["door_not_unlocked"])
    await site.show()
    assert (state(hass, LOCK), repairs(hass)) == ("unlocked", [])


async def test_a_deleted_door_is_locked_and_opens_for_nobody(hass, site):
    await site.set_mode("kept_unlocked")
    hass.config_entries.async_remove_subentry(
        site.entry, site.subentry("Front").subentry_id
    )
    await sleep(2)
    assert (site.reader.output_on, await site.show()) == (False, (False,))
    await site.add("door", **FRONT)
    assert (await site.show(), state(hass, MODE)) == ((False, "another_door"), "normal")


async def test_a_deleted_person_or_card_opens_nothing(hass, site):
    await site.change("person", "Alice", cards=["133,14135"])
    assert (await site.show(), await site.show(BOB)) == (
        (False, "withdrawn_card"),
        (True, "card"),
    )
    hass.config_entries.async_remove_subentry(
        site.entry, site.subentry("Alice").subentry_id
    )
    assert await site.show(BOB) == (False, "withdrawn_card")


async def test_the_exit_button_never_fires_from_a_restart_or_reconnect(hass, site):
    await site.change("door", "Front", exit_button=INPUT)
    await site.bus.unplug()
    await sleep(2)
    site.reader.input_set = True
    await site.bus.plug()
    await until(lambda: state(hass, INPUT) == "on")
    await site.restart()
    assert site.reader.output_history == []
    for level in (False, True):
        site.reader.input_set = level
        await sleep(0.5)
    assert site.reader.output_on


async def test_an_event_entity_is_an_exit_button_once_for_each_press(hass, site):
    await site.change("door", "Front", exit_button="event.bell")
    types = {"event_types": ["press_start", "press_end", "single_press"]}
    for age, event_type in (
        (None, None),
        (60, "press_start"),
        (0, "press_start"),
        (0, "press_end"),
        (0, "single_press"),
    ):
        at = (
            "unknown"
            if age is None
            else (dt_util.utcnow() - timedelta(seconds=age)).isoformat()
        )
        hass.states.async_set("event.bell", at, types | {"event_type": event_type})
        await sleep(0.5)
    assert [event["reason"] for event in site.events] == ["exit_button"]


async def test_a_forced_door_and_one_held_open(hass, site):
    await site.show(wait=1)
    hass.states.async_set(CONTACT, "on")
    await sleep(31)
    assert alarms(site) == []
    await sleep(2)
    assert alarms(site) == [("raised", "door_held_open")]
    for level in ("off", "on"):
        hass.states.async_set(CONTACT, level)
        await sleep(1)
    assert alarms(site) == [("cleared", "door_held_open"), ("raised", "door_forced")]
    await site.restart()
    for level in ("unavailable", "on", "off", "unavailable", "off"):
        hass.states.async_set(CONTACT, level)
        await sleep(1)
    assert alarms(site) == [("cleared", "door_forced")]
    await site.set_mode("kept_unlocked")
    hass.states.async_set(CONTACT, "on")
    await sleep(40)
    assert alarms(site) == []


async def test_a_door_that_closed_while_home_assistant_was_down_clears_after_the_start(
    hass, site
):
    hass.states.async_set(CONTACT, "on")
    await sleep(1)
    await hass.config_entries.async_unload(site.entry.entry_id)
    hass.states.async_set(CONTACT, "off")
    hass.set_state(CoreState.starting)
    await hass.config_entries.async_setup(site.entry.entry_id)
    await sleep(2)
    assert alarms(site) == [("raised", "door_forced")]
    hass.set_state(CoreState.running)
    hass.bus.async_fire("homeassistant_started")
    await sleep(1)
    assert alarms(site) == [("cleared", "door_forced")]


async def test_renaming_breaks_nothing_and_deleting_raises_a_repair(
    hass, site, entity_registry
):
    config = {
        "schedule": {
            "work": {
                "name": "Work",
                **{
                    day: [{"from": "00:00", "to": "24:00"}]
                    for day in ("monday", "tuesday")
                },
            }
        }
    }
    assert await async_setup_component(hass, "schedule", config)
    await site.change("person", "Alice", schedule="schedule.work")
    for entity_id in (CARD, OUTPUT, LOCK, "schedule.work"):
        entity_registry.async_update_entity(entity_id, new_entity_id=f"{entity_id}_2")
    await sleep(2)
    assert (await site.change("door", "Front"))["reason"] == "reconfigure_successful"
    assert (await site.show(), repairs(hass)) == ((True, "card"), [])
    entity_registry.async_remove("schedule.work_2")
    assert (await site.show(), repairs(hass)) == (
        (False, "schedule_unavailable"),
        ["schedule_missing"],
    )
    form = await site.change("person", "Alice")
    assert form["errors"] == {"schedule": "schedule_was_deleted"}
    await site.submit(form, name="Alice", cards=[ALICE.hex()], doors=[f"{LOCK}_2"])
    entity_registry.async_remove(f"{OUTPUT}_2")
    assert (await site.show(), repairs(hass)) == (
        (False, "output_failed"),
        ["door_entity_missing"],
    )
    await hass.config_entries.async_remove(site.entry.entry_id)
    assert repairs(hass) == []


async def test_the_lock_the_mode_and_a_pulse_obey_permissions(
    hass, site, hass_read_only_user
):
    user = hass_read_only_user
    user.permissions = PolicyPermissions(
        {"entities": {"entity_ids": {LOCK: True}}}, None
    )
    for domain, action, data in (
        ("fieldlink", "pulse", {"entity_id": OUTPUT}),
        ("select", "select_option", {"entity_id": MODE, "option": "kept_unlocked"}),
    ):
        with pytest.raises(Unauthorized):
            await hass.services.async_call(domain, action, data, True, Context(user.id))
    assert site.reader.output_history == []
    await hass.services.async_call(
        "lock", "unlock", {"entity_id": LOCK}, True, Context(user.id)
    )
    assert site.reader.output_on


@pytest.mark.parametrize(
    ("language", "lines"),
    [
        ("en", ["{a} <b> opened Front", "Someone could not open Front: unknown card"]),
        (
            "ru",
            [
                "{a} <b> открывает дверь «Front»",
                "Кто-то не может открыть дверь «Front»: неизвестная карта",
            ],
        ),
    ],
)
async def test_activity_says_who_opened_which_door(hass, site, language, lines):
    await hass.config.async_update(language=language)
    await translation.async_load_integrations(hass, {"fieldlink"})
    await site.change("person", "Alice", name="{a} <b>")
    events, described = async_capture_events(hass, "fieldlink_access"), {}
    async_describe_events(
        hass, lambda _, name, describe: described.update({name: describe})
    )
    for uid in (ALICE, BOB):
        await site.show(uid)
    entries = [described[event.event_type](event) for event in events]
    assert [entry["message"] for entry in entries] == lines
    assert {entry["entity_id"] for entry in entries} == {LOCK}


async def test_diagnostics_hold_no_name_or_card(hass, site):
    await site.show()
    report = json_dumps(await async_get_config_entry_diagnostics(hass, site.entry))
    assert '"people":1' in report
    assert [word for word in ("Alice", "Front", "7C", "7c") if word in report] == []


async def test_people_are_added_without_a_reload(hass, site):
    coordinator, door = site.entry.runtime_data, site.subentry("Front").subentry_id
    changes = async_capture_events(hass, "state_changed")
    for n in range(1, 101):
        data = {"cards": [n.to_bytes(5).hex("-")], "doors": [door]}
        person = ConfigSubentry(
            data=data, subentry_type="person", title=f"P{n}", unique_id=None
        )
        hass.config_entries.async_add_subentry(site.entry, person)
    await hass.async_block_till_done()
    assert (len(changes), site.entry.runtime_data) == (200, coordinator)
    assert (await site.show((77).to_bytes(5)), site.events[0]["person"]) == (
        (True, "card"),
        "P77",
    )


async def test_a_card_that_fits_two_people_is_nobodys(hass, site):
    """The forms refuse this, but a stored entry may have been edited."""
    data = {"cards": ["087,31775"], "doors": [site.subentry("Front").subentry_id]}
    twin = ConfigSubentry(data=data, subentry_type="person", title="B", unique_id=None)
    hass.config_entries.async_add_subentry(site.entry, twin)
    await hass.async_block_till_done()
    assert await site.show() == (False, "unknown_card")


async def test_an_exit_button_that_is_first_seen_as_on_opens_nothing(hass, site):
    for level in ("unavailable", "unknown", "on"):
        hass.states.async_set(BUTTON, level)
        await sleep(1)
    assert (site.events, site.reader.output_history) == ([], [])


@pytest.mark.parametrize("at_the_start", ["unknown", "on"])
async def test_a_door_that_nobody_saw_open_is_forced(hass, site, at_the_start):
    async with site.stopped():
        hass.states.async_set(CONTACT, at_the_start)
    hass.states.async_set(CONTACT, "on")
    await sleep(1)
    assert alarms(site) == [("raised", "door_forced")]


async def test_a_door_that_was_rightly_open_before_a_restart_is_only_held_open(
    hass, site
):
    await site.show(wait=1)
    hass.states.async_set(CONTACT, "on")
    await sleep(5)
    await site.restart()
    await sleep(40)
    assert alarms(site) == [("raised", "door_held_open")]


async def test_a_door_that_is_added_while_it_stands_open_is_not_forced(hass, empty):
    hass.states.async_set(CONTACT, "on")
    await empty.add("door", **FRONT, contact=CONTACT)
    await sleep(5)
    assert alarms(empty) == []


async def test_a_kept_door_that_a_power_cut_has_locked_can_be_forced(hass, site):
    await site.set_mode("kept_unlocked")
    site.reader.powered = False
    site.reader.powered = True
    await sleep(10)
    hass.states.async_set(CONTACT, "on")
    await sleep(1)
    assert alarms(site) == [("raised", "door_forced")]
    assert await site.log("reason", "door", limit=1) == [("door_forced", "Front")]


async def test_of_two_doors_at_one_reader_only_the_right_one_answers(hass, site):
    site.bus.devices.append(second := Reader(2, serial="22222222"))
    await add_entry(hass, "umka200", device=site.reader_entry.data["device"], address=2)
    output = "switch.umka200_22222222_output"
    await site.add("door", name="Back", readers=[CARD], output=output)
    back = record_events(hass, "event.back_access")
    assert (await site.show(), back, second.output_history) == ((True, "card"), [], [])
    await call(hass, "turn_on", SUSPENDED)
    assert (await site.show(), back) == ((False, "suspended"), [])
    assert await site.show(BOB) == (False, "unknown_card")
    assert [event["reason"] for event in back] == ["unknown_card"]


async def test_a_doors_reader_adds_no_tags(hass, site):
    scans = async_capture_events(hass, "tag_scanned")
    await site.show(BOB)
    assert (len(scans), hass.states.async_entity_ids("tag")) == (1, [])


@pytest.mark.parametrize("outage", ["power", "power, twice", "line"])
@pytest.mark.parametrize("contact", [CONTACT, INPUT])
async def test_a_kept_door_that_opens_while_its_device_is_silent(
    hass, site, outage, contact
):
    await site.change("door", "Front", contact=contact)
    await site.set_mode("kept_unlocked")
    if outage == "power, twice":
        site.reader.powered = False
        site.reader.powered = True
    await sleep(10)
    if outage == "line":
        await site.bus.unplug()
    else:
        site.reader.powered = False
    await sleep(5)
    hass.states.async_set(CONTACT, "on")
    site.reader.input_set = True
    await sleep(5)
    assert bool(site.alarms) == ((outage, contact) == ("power, twice", CONTACT))
    if outage == "power":
        hass.states.async_set(BUTTON, "on")
    site.reader.powered = True
    if outage == "line":
        await site.bus.plug()
    await sleep(15)
    assert alarms(site) == [("raised", "door_forced")] * (outage != "line")


async def test_a_flapping_contact_does_not_hide_a_door_that_is_held_open(hass, site):
    await site.show(wait=1)
    for level in ("on", "unavailable") * 5:
        hass.states.async_set(CONTACT, level)
        await sleep(5)
    assert alarms(site) == [("raised", "door_held_open")]


async def test_the_exit_button_leaves_a_door_that_waits_for_a_person_locked(hass, site):
    async def is_released_after_leaving():
        for level in ("on", "off") * 2:
            hass.states.async_set(BUTTON, level)
            await sleep(0.5)
        assert site.reader.output_on
        await sleep(10)
        return site.reader.output_on

    await site.set_mode("kept_unlocked")
    assert await is_released_after_leaving()
    site.reader.powered = False
    site.reader.powered = True
    await sleep(10)
    assert not await is_released_after_leaving()
    assert repairs(hass) == ["door_not_unlocked"]


async def test_another_pull_is_no_press_of_the_exit_button(hass, site):
    await site.change("door", "Front", exit_button=INPUT)
    site.reader.pull_up, site.reader.input_set = False, True
    await sleep(1)
    assert (state(hass, INPUT), site.reader.output_history) == ("on", [])


async def test_a_card_at_the_reader_is_no_exit_button(hass, site):
    site.reader.hold("rfid_125", BOB)
    await sleep(5)
    form = await site.change(
        "door", "Front", exit_button="binary_sensor.umka200_11111111_card_present"
    )
    assert form["errors"] == {"exit_button": "not_an_exit_button"}


def status(hass):
    (found,) = AccessService.of(hass).door_statuses()
    return found


async def command(hass, what):
    await AccessService.of(hass).async_command([status(hass).id], what, Caller())


def alarm_states(hass):
    found = hass.states.async_all("binary_sensor")
    return [each.state for each in found if each.name.startswith("Front")]


def news_of_doors(hass):
    news = []
    async_dispatcher_connect(
        hass,
        SIGNAL_NEWS,
        callback(lambda topic: topic == "doors" and news.append(topic)),
    )
    return news


async def test_a_doors_status_and_entities_follow_it(hass, site):
    await sleep(2)
    door_id, news = site.subentry("Front").subentry_id, news_of_doors(hass)
    device = device_id(hass, site.entry, "Front")
    shut = DoorStatus(
        door_id, device, "Front", "normal", True, False, None, False, False, []
    )
    await sleep(2)
    assert (status(hass), news, state(hass, LOCK), state(hass, MODE)) == (
        shut,
        [],
        "locked",
        "normal",
    )
    hass.states.async_set(CONTACT, "on")
    await sleep(0.1)
    assert (status(hass), news) == (
        shut._replace(is_open=True, alarms=["door_forced"]),
        ["doors"],
    )
    hass.states.async_set(CONTACT, "off")
    ends = dt_util.utcnow() + timedelta(seconds=60)
    await site.act("door_unlock", entity_id=LOCK, duration=60)
    assert status(hass) == shut._replace(
        is_locked=False, unlocked_until=pytest.approx(ends.timestamp(), abs=1)
    )
    assert (
        hass.states.get(LOCK).attributes["unlocked_until"][:17] == ends.isoformat()[:17]
    )
    assert await site.log("reason", "detail", limit=2) == [
        ("alarm_cleared", {"reason": "door_forced"}),
        ("remote", {"duration": 60}),
    ]
    site.reader.powered = False
    await until(lambda: state(hass, LOCK) == "unknown", 9, 0.5)
    assert status(hass).is_locked is None
    with fails_with("door_locks_later"):
        await call(hass, "lock", LOCK)
    assert (state(hass, LOCK), state(hass, MODE)) == ("unavailable", "normal")
    assert alarm_states(hass) == ["off"]


async def test_a_doors_entities_keep_their_keys_and_its_device_its_model(
    hass, site, entity_registry, device_registry
):
    def entities():
        found = entity_registry.entities.get_entries_for_device_id(device.id, True)
        return {e.entity_id: e.translation_key for e in found}

    device = device_registry.async_get(device_id(hass, site.entry, "Front"))
    assert (device.model, device.config_subentry_id) == (
        "Door",
        site.subentry("Front").subentry_id,
    )
    assert (entities()[LOCK], entities()[MODE], len(entities())) == (
        "door",
        "door_mode",
        6,
    )
    assert hass.states.get(LOCK).name == "Front"
    assert hass.states.get(MODE).attributes["options"] == [
        "normal",
        "kept_unlocked",
        "locked_down",
    ]
    await site.change("door", "Front", contact=None, open_time=5)
    await sleep(1)
    assert "off" not in alarm_states(hass)
    log = await site.log(
        "reason", "door", "detail", reasons=["door_added", "door_changed"]
    )
    assert log == [
        ("door_added", "Front", {}),
        ("door_changed", "Front", {"fields": ["open_time", "contact"]}),
    ]


async def test_a_disabled_door_opens_for_nothing_and_keeps_only_a_lockdown(hass, site):
    hass.states.async_set("schedule.hours", "on")
    await site.change("door", "Front", unlock_schedule="schedule.hours")
    await until(lambda: site.reader.output_on, 3)
    assert status(hass).is_scheduled
    await site.set_mode("kept_unlocked")
    site.update_device("Front", disabled_by=DeviceEntryDisabler.USER)
    await until(lambda: not site.reader.output_on, 3)
    assert (status(hass).mode, status(hass).is_disabled, status(hass).is_scheduled) == (
        "normal",
        True,
        False,
    )
    hass.states.async_set(BUTTON, "on")
    with fails_with("door_disabled"):
        await call(hass, "turn_on", OUTPUT)
    assert await site.show(wait=1) == (False,)
    assert await site.log("reason", limit=3) == ["locked_down"] * 3
    await command(hass, DoorCommand.LOCK_DOWN)
    await sleep(2)
    assert status(hass).mode == "locked_down"


async def test_a_pulse_and_an_unlock_last_as_long_as_they_are_asked_to(hass, site):
    async def released_for(command):
        site.reader.output_history.clear()
        await command
        await until(lambda: not site.reader.output_on, 9, 0.5)
        (on_at, _), *_, (off_at, _) = site.reader.output_history
        return round(off_at - on_at)

    service = AccessService.of(hass)
    assert await released_for(pulse(hass, OUTPUT, 1)) == 1
    assert await released_for(call(hass, "unlock", LOCK)) == 3
    await site.set_mode("kept_unlocked")
    await site.act("door_unlock", entity_id=LOCK, duration=1)
    await site.show(wait=1)
    hass.states.async_set(BUTTON, "on")
    await sleep(4)
    assert (site.reader.output_on, status(hass).mode, status(hass).unlocked_until) == (
        True,
        "kept_unlocked",
        None,
    )
    await service.async_unlock_for([status(hass).id], 1, Caller("Ann"), then_locks=True)
    await until(lambda: not site.reader.output_on, 2, 0.5)
    assert await site.log("user", reasons="mode_normal") == ["Ann"]


async def test_locking_is_logged_with_its_user_and_a_failure_names_the_door(
    hass, site, hass_admin_user, caplog
):
    await call(hass, "lock", LOCK)
    await call(hass, "unlock", LOCK)
    await call_as(hass, hass_admin_user, "lock", LOCK)
    assert await site.log("user", reasons="locked") == [hass_admin_user.name]
    await site.set_mode("locked_down")
    await call(hass, "lock", LOCK)
    with pytest.raises(HomeAssistantError, match="Front"):
        await call(hass, "unlock", LOCK)
    await site.set_mode("normal")
    site.reader.powered = False
    await sleep(5)
    caplog.clear()
    hass.states.async_set(BUTTON, "on")
    await sleep(0.1)
    with pytest.raises(FieldlinkError) as failed:
        await command(hass, DoorCommand.LOCK)
    assert failed.value.placeholders == {"name": "Front"}
    opening, locking = (line.partition(": ") for line in our_log(caplog))
    assert (opening[0], locking[0]) == (
        "Front did not open",
        "Front could not be locked yet",
    )
    assert "output" in opening[2]
    assert "UMKa200" in locking[2]


async def test_a_kept_door_that_is_found_locked_has_a_repair_until_it_is_deleted(
    hass, site, entity_registry
):
    await site.set_mode("kept_unlocked")
    await sleep(2)
    site.reader.output_on = False
    await sleep(2)
    locked = ("door_not_unlocked", "warning", "Front")
    assert repair_facts(hass) == [locked]
    entity_registry.async_remove(CARD)
    await sleep(3)
    assert repair_facts(hass) == [("door_entity_missing", "warning", "Front"), locked]
    door_id, news = status(hass).id, news_of_doors(hass)
    hass.states.async_set(CONTACT, "on")
    await sleep(1)
    news.clear()
    hass.config_entries.async_remove_subentry(site.entry, door_id)
    await sleep(1)
    roster = AccessService.of(hass).store.roster
    assert (repairs(hass), news) == ([], ["doors"])
    assert (roster.doors[door_id].mode, roster.contacts) == ("locked_down", {})
    assert await site.log("door", reasons="door_removed") == ["Front"]


async def test_another_contact_is_taken_as_it_stands_and_another_setting_hides_nothing(
    hass, site
):
    hass.states.async_set("binary_sensor.other", "on")
    await site.change("door", "Front", contact="binary_sensor.other")
    await sleep(1)
    assert alarms(site) == []
    await site.change("door", "Front", contact="binary_sensor.unheard")
    hass.states.async_set("binary_sensor.unheard", "on")
    await sleep(1)
    assert alarms(site) == [("raised", "door_forced")]


async def test_an_access_event_says_who_came_with_which_card(
    hass, site, hass_admin_user
):
    await site.show(wait=1)
    await site.show(BOB, wait=1)
    await call_as(hass, hass_admin_user, "unlock", LOCK)
    await sleep(0.1)
    denied = {"event_type": "access_denied", "reason": "unknown_card"}
    granted = {"event_type": "access_granted", "reason": "remote"}
    assert site.events == [
        denied | {"person": None, "tag_id": BOB_ID, "reader": CARD, "user": None},
        granted
        | {
            "person": None,
            "tag_id": None,
            "reader": None,
            "user": hass_admin_user.name,
        },
    ]
    assert await site.log("reason", doors=LOCK, limit=3) == [
        "card",
        "unknown_card",
        "remote",
    ]
    assert Switchboard.of(hass).door_readers == {device_id(hass, site.reader_entry)}


async def test_a_door_that_opens_before_its_release_is_confirmed_is_not_forced(
    hass, site
):
    await sleep(3)
    site.bus.latency = 0.05
    opening = hass.async_create_task(call(hass, "unlock", LOCK))
    await sleep(0.01)
    hass.states.async_set(CONTACT, "on")
    await opening
    hass.states.async_set(CONTACT, "off")
    await sleep(7)
    assert alarms(site) == []
    hass.states.async_set(CONTACT, "on")
    await sleep(0.1)
    assert alarms(site) == [("raised", "door_forced")]


async def test_a_door_that_is_kept_unlocked_is_never_held_open_unless_found_locked(
    hass, site
):
    await site.change("door", "Front", held_open_time=1)
    await site.set_mode("kept_unlocked")
    hass.states.async_set(CONTACT, "on")
    await sleep(3)
    assert alarms(site) == []
    site.reader.output_on = False
    await sleep(3)
    assert alarms(site) == [("raised", "door_held_open")]


async def test_a_failed_opening_is_logged_as_such(hass, site):
    site.reader.powered = False
    await sleep(5)
    with fails_with("door_output_unavailable"):
        await site.act("door_unlock", entity_id=LOCK, duration=5)
    assert await site.log("reason", limit=1) == ["output_failed"]


async def test_a_release_that_comes_long_after_its_command_is_locked_at_once(
    hass, site
):
    (owner,) = (each.driver.owner for each in Switchboard.of(hass).outputs.values())
    await owner.async_expect(True)
    await sleep(6)
    site.reader.output_on = True
    await until(lambda: not site.reader.output_on, 1.5)
    assert site.events == []


async def test_a_schedule_whose_release_is_refused_says_so_once(hass, site, caplog):
    await site.change("door", "Front", unlock_schedule="schedule.hours")
    (found,) = Switchboard.of(hass).outputs.values()
    caplog.clear()
    with patch.object(
        found.driver, "async_hold", side_effect=FieldlinkError("sheet_empty")
    ):
        hass.states.async_set("schedule.hours", "on")
        await sleep(5)
    (line,) = our_log(caplog)
    assert ("Front" in line, "empty" in line) == (True, True)
    await until(lambda: site.reader.output_on, 3)


async def test_an_inverted_door_that_cannot_be_locked_is_named_until_it_is(hass, site):
    async def set_disabled(by):
        await hass.config_entries.async_set_disabled_by(site.entry.entry_id, by)

    await site.change("door", "Front", inverted=True)
    await site.act("door_unlock", entity_id=LOCK, duration=600)
    await set_disabled(ConfigEntryDisabler.USER)
    assert (site.reader.output_on, Switchboard.of(hass).door_readers) == (True, set())
    await call(hass, "turn_off", OUTPUT)
    await set_disabled(None)
    await sleep(2)
    assert (site.reader.output_on, status(hass).unlocked_until) == (True, None)
    await site.act("door_unlock", entity_id=LOCK, duration=600)
    site.reader.powered = False
    await sleep(5)
    await set_disabled(ConfigEntryDisabler.USER)
    assert ("door_left_unlocked", "warning", "Front") in repair_facts(hass)
    site.reader.powered = True
    await set_disabled(None)
    await until(lambda: repairs(hass) == [], 20, 0.5)


async def test_a_name_that_is_typed_beside_the_form_is_made_to_fit(hass, site):
    def add(name):
        data = {
            **site.subentry(front).data,
            "name": name,
            "output": f"switch.{len(name)}",
        }
        subentry = ConfigSubentry(
            data=data, subentry_type="door", title=name, unique_id=None
        )
        hass.config_entries.async_add_subentry(site.entry, subentry)

    front = "x" * 100
    await site.change("door", "Front", name=front)
    add(front.upper())
    await sleep(1)
    names = [each.name for each in AccessService.of(hass).door_statuses()]
    assert sorted(names) == ["X" * 90 + " (2)", front]
    assert site.subentry("X" * 90 + " (2)")
    with pytest.raises(FieldlinkError, match="door_output_unavailable"):
        await AccessService.of(hass).async_command(None, DoorCommand.OPEN, Caller())
    assert site.reader.output_on


async def test_locking_and_the_normal_mode_change_nothing_else(hass, site):
    await site.restart()
    await site.act("door_unlock", entity_id=LOCK, duration=60)
    await site.set_mode("normal")
    await sleep(2)
    assert site.reader.output_on
    await call(hass, "lock", LOCK)
    with full_disk():
        await site.set_mode("locked_down")
    await call(hass, "lock", LOCK)
    site.reader.powered = False
    await sleep(5)
    await site.set_mode("normal")
    reasons = ["remote", "locked", "mode_locked_down", "mode_normal"]
    assert await site.log("reason", "door", limit=4) == [(r, "Front") for r in reasons]


async def test_a_door_whose_output_cannot_tell_its_state_can_be_forced(hass, site):
    site.reader.unsupported = {(6, 2)}
    await site.restart()
    await sleep(5)
    hass.states.async_set(CONTACT, "on")
    await sleep(0.1)
    assert alarms(site) == [("raised", "door_forced")]


async def test_an_edit_does_not_take_an_open_door_for_shut(hass, site):
    await site.show(wait=1)
    hass.states.async_set(CONTACT, "on")
    await sleep(6)
    hass.states.async_set(CONTACT, "unavailable")
    await site.change("door", "Front", open_time=5)
    hass.states.async_set(CONTACT, "on")
    await sleep(1)
    assert alarms(site) == []


async def test_a_blank_name_leaves_the_old_one_and_a_damaged_door_has_a_repair(
    hass, site
):
    front, entries = site.subentry("Front"), hass.config_entries
    entries.async_update_subentry(
        site.entry, front, title=" ", data={**front.data, "name": " "}
    )
    await sleep(1)
    assert status(hass).name == "Front"
    damaged = ConfigSubentry(
        data={}, subentry_type="door", title="Back", unique_id=None
    )
    entries.async_add_subentry(site.entry, damaged)
    await sleep(1)
    assert repair_facts(hass) == [("door_damaged", "warning", "Back")]


async def test_a_kept_door_is_not_called_unlocked_while_its_device_is_silent(
    hass, site
):
    await site.set_mode("kept_unlocked")
    await sleep(2)
    site.reader.output_on = False
    await sleep(2)
    site.reader.powered = False
    await sleep(5)
    assert "door_not_unlocked" in repairs(hass)
    with fails_with("door_locks_later"):
        await site.set_mode("normal")
    assert "door_not_unlocked" not in repairs(hass)
