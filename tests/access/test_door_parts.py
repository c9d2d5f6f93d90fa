"""A door's output, rules, contact and button, each alone and to the second."""

from asyncio import sleep
from datetime import timedelta
import time
from types import SimpleNamespace

from homeassistant.core import CoreState
from homeassistant.util import dt as dt_util
import pytest

from custom_components.fieldlink.access.doors import contact, output, output_list
from custom_components.fieldlink.access.doors.contact import ContactWatch, Permission
from custom_components.fieldlink.access.doors.inputs import DoorInputs, can_be_pressed
from custom_components.fieldlink.access.doors.output import DoorOutput
from custom_components.fieldlink.access.doors.passages import Visit
from custom_components.fieldlink.access.doors.rules import ReleaseRules
from custom_components.fieldlink.access.model.doors import DoorSettings, DoorState, Mode
from custom_components.fieldlink.access.model.log import LogEntry
from custom_components.fieldlink.access.model.roster import Roster
from custom_components.fieldlink.base.entities.alarms import TRACKER
from custom_components.fieldlink.base.entities.switchboard import Output
from custom_components.fieldlink.base.runtime.caller import Caller
from custom_components.fieldlink.base.runtime.state_file import StateFile
from custom_components.fieldlink.base.runtime.supervisor import loop_time
from custom_components.fieldlink.links.errors import FieldlinkError, RefusedError
from tests.base.relay import Relay
from tests.common import repair_facts

ANN = Caller("Ann")


class Switch:
    """The device of an output. It shows what the test says."""

    def __init__(self):
        self.available, self.shown, self.listeners = True, False, []

    def value(self, key):
        return {"relay": self.shown}[key]

    def subscribe(self, key, listener):
        self.listeners.append((key, listener))
        return lambda: self.listeners.remove((key, listener))


@pytest.fixture
async def strike(hass, monkeypatch):
    """A door's output, attached to a relay."""
    relay, switch = Relay(hass), Switch()
    found = {"switch.a": Output(device=switch, key="relay", driver=relay.driver)}
    monkeypatch.setattr(output, "find_output", lambda _, name: found.get(name))
    own = DoorOutput(hass, "switch.a", False, "door", lambda: None, relay.tasks)
    assert (own.is_unfit, own.is_seen_locked, own.is_kept, own.needs_release) == (
        False,
        False,
        True,
        False,
    )
    assert (own.attach(), own.attach(), relay.driver.owner) == (True, False, "door")
    return SimpleNamespace(own=own, relay=relay, switch=switch, found=found)


async def test_an_output_is_locked_only_as_far_as_its_device_has_confirmed(strike):
    own, switch = strike.own, strike.switch

    def seen(shown, *, available=True):
        switch.shown, switch.available = shown, available
        return own.is_released, own.is_seen_locked, own.is_kept, own.needs_release

    assert seen(False) == (False, True, False, True)
    assert seen(True, available=False) == (None, True, True, False)
    assert seen(None) == (None, False, True, True)
    assert seen(False, available=False) == (None, False, True, False)
    assert seen(True) == (True, False, True, False)
    await own.async_release(60)
    await sleep(1.49)
    assert seen(False) == (False, False, False, False)
    await sleep(0.02)
    assert seen(False) == (False, True, False, True)
    assert seen(None) == (None, False, False, False)
    own.is_inverted = True
    assert seen(False) == (True, False, False, False)


@pytest.mark.parametrize("is_inverted", [False, True])
async def test_each_command_moves_the_output_the_right_way(strike, is_inverted):
    own, released = strike.own, not is_inverted
    own.is_inverted = is_inverted
    for command in (own.async_release(1), own.async_keep_released(), own.async_lock()):
        await command
        await sleep(2)
    await own.async_release(1)
    await own.async_cancel_lock()
    await sleep(2)
    assert strike.relay.writes == [
        (0, released),
        (1, not released),
        (2, released),
        (4, not released),
        (6, released),
    ]


async def test_an_output_out_of_reach_is_still_locked_and_never_released(strike):
    own, relay = strike.own, strike.relay
    relay.errors = [RefusedError("sheet_empty")]
    with pytest.raises(FieldlinkError) as failed:
        await own.async_keep_released()
    assert failed.value.key == "door_output_failed"
    assert "empty" in failed.value.placeholders["cause"]
    strike.switch.available = False
    with pytest.raises(FieldlinkError, match=r"^door_output_unavailable$"):
        await own.async_release(1)
    await own.async_lock()
    assert relay.writes == [(0, True), (0, False)]
    assert strike.switch.listeners == [("relay", own)]
    relay.driver.is_interlocked = True
    assert (own.attach(), own.is_unfit, strike.switch.listeners) == (True, True, [])
    strike.found.clear()
    assert (own.attach(), own.is_unfit) == (False, False)
    own.stop_listening()
    with pytest.raises(FieldlinkError, match=r"^door_output_unavailable$"):
        await own.async_lock()


async def test_an_output_that_cannot_tell_its_state_is_locked_once_it_is_there(strike):
    own, switch = strike.own, strike.switch
    switch.shown = None
    for switch.available in (False, True, True, False, True):
        own.lock_at(0, "Front")
        await sleep(2)
    assert strike.relay.writes == [(2, False)]


@pytest.mark.parametrize(("shown", "at"), [(False, 0), (None, 1)])
async def test_an_output_that_is_locked_or_may_be_released_is_left_alone(
    strike, shown, at
):
    strike.switch.shown = shown
    strike.own.lock_at(at and loop_time() + at, "Front")
    await sleep(2)
    assert strike.relay.writes == []


async def test_an_output_that_stays_released_is_locked_again_and_then_reported(
    hass, strike
):
    own, relay = strike.own, strike.relay

    async def follow(seconds):
        for _ in range(seconds):
            own.lock_at(0, "Front")
            await sleep(1)
        return repair_facts(hass)

    for start in (0, 6):
        relay.writes.clear()
        strike.switch.shown = True
        assert await follow(4) == []
        assert await follow(1) == [("output_stuck", "error", "Front")]
        assert relay.writes == [(start + n, False) for n in (0, 2, 4)]
        strike.switch.shown = False
        assert await follow(1) == []


async def test_the_end_of_a_release_follows_the_doors_rules(hass, strike):
    own = strike.own
    own.is_inverted = True
    for _ in range(3):
        own.lock_at(loop_time() + 9, "Front")
        own.lock_at(loop_time() + 0.5, "Front")
        await sleep(1)
    own.lock_at(loop_time() + 0.5, "Front")
    await sleep(1)
    assert strike.relay.writes == [(n + 0.5, True) for n in range(4)]
    assert repair_facts(hass) == []


class Records:
    """Stands in for the store and for a door's passages, and notes what is logged."""

    door, is_readable = "Front", True

    def __init__(self):
        self.roster, self.log, self.writes = Roster(), [], 0

    def put_soon(self, records):
        self.writes += 1
        self.roster.apply(records)

    async def async_put(self, records, entries):
        self.log += [(entry.reason, entry.user) for entry in entries]
        self.put_soon(records)

    def note(self, reason, visit=Visit(), detail=None, records=None):  # noqa: B008
        self.log.append((reason, visit.caller.user))
        self.roster.apply(records or {})

    def entry(self, reason, visit):
        return LogEntry(reason=reason)


def left(rules):
    until = rules.released_until()
    return round(until - loop_time(), 3) if until else until


async def test_a_door_is_released_until_the_last_of_its_times(clock):
    records = Records()
    rules = ReleaseRules("d", records, records)
    assert (left(rules), rules.open_until, rules.schedule_applies) == (0, 0, False)
    rules.open_until = loop_time()
    assert rules.released_until() == 0
    rules.open_until += 5
    assert left(rules) == 5
    now = time.time()
    rules.unlock_for(8)
    assert (left(rules), rules.state) == (
        8,
        DoorState(unlocked_from=now, unlocked_until=now + 8),
    )
    await sleep(2)
    rules.follow(None)
    assert left(rules) == left(ReleaseRules("d", records, records)) == 6
    rules.follow(True)
    assert left(rules) == 30
    rules.follow(None)
    rules.enter(Mode.NORMAL, ANN)
    assert (left(rules), rules.open_until, records.writes) == (0, 0, 2)
    assert records.log == [("schedule_began", None), ("schedule_ended", None)]


@pytest.mark.parametrize(("waited", "jumped"), [(8, -5), (0, 8)])
async def test_an_unlock_ends_by_whichever_clock_is_first(clock, waited, jumped):
    records = Records()
    rules = ReleaseRules("d", records, records)
    rules.unlock_for(8)
    await sleep(waited)
    clock.jump_wall_clock(jumped)
    rules.follow(None)
    assert (left(rules), rules.state) == (0, DoorState())


async def test_a_door_that_was_locked_by_hand_waits_for_its_schedule_to_be_off(clock):
    records = Records()
    rules = ReleaseRules("d", records, records)
    rules.enter(Mode.NORMAL, ANN, skips_schedule=True)
    rules.follow(True)
    rules.enter(Mode.NORMAL, ANN)
    assert rules.is_scheduled
    rules.lock_down(ANN)
    assert (rules.schedule_applies, rules.is_scheduled) == (True, False)
    rules.enter(Mode.LOCKED_DOWN, ANN, skips_schedule=True)
    rules.lock_down(ANN)
    with pytest.raises(FieldlinkError) as refused:
        await rules.async_end_lockdown(Caller("Bob", is_trusted=False))
    assert (refused.value.key, refused.value.placeholders) == (
        "lockdown_needs_admin",
        {"name": "Front"},
    )
    await rules.async_end_lockdown(ANN)
    skipping = DoorState(skips_schedule=True)
    for level, state in ((None, skipping), (True, skipping), (False, DoorState())):
        rules.follow(level)
        assert (rules.state, rules.is_scheduled) == (state, False)
    assert records.log[1:] == [
        ("mode_locked_down", "Ann"),
        ("not_allowed", "Bob"),
        ("mode_normal", "Ann"),
    ]
    rules.follow(True)
    rules.enter(Mode.NORMAL, ANN, skips_schedule=True)
    rules.enter(Mode.KEPT_UNLOCKED, ANN)
    assert rules.state == DoorState(mode=Mode.KEPT_UNLOCKED)


async def test_a_door_whose_store_cannot_be_read_is_locked_down_and_can_stay_so(clock):
    records = Records()
    records.is_readable = False
    rules = ReleaseRules("d", records, records)
    assert (rules.state.mode, records.roster.doors) == ("locked_down", {})
    rules.lock_down(ANN)
    records.is_readable = True
    assert rules.state == DoorState(mode=Mode.LOCKED_DOWN)


class Alarms:
    """Stands in for the tracker, and notes when each alarm was raised."""

    def __init__(self, hass, device, tasks, stored, save):
        self.start, self.raised = loop_time(), {}
        self.stored, self.tasks = stored, tasks

    def observe(self, alarm, is_on):
        kind = alarm.kind.removeprefix("door_")
        if is_on:
            self.raised.setdefault(kind, round(loop_time() - self.start, 3))
        elif is_on is not None:
            self.raised.pop(kind, None)


GIVEN, REFUSED, IN_DOUBT, FOUND_LOCKED = Permission
SHUT, OPEN, LOST = ("off", REFUSED), ("on", REFUSED), ("unavailable", REFUSED)
ALLOWED = ("off", GIVEN)
CONTACTS = [
    ({0: OPEN}, {"forced": 0, "held_open": 10}),
    ({0: OPEN, 11: SHUT}, {}),
    ({0: (None, IN_DOUBT), 1: (None, FOUND_LOCKED)}, {}),
    ({0: OPEN, 9: SHUT, 12: OPEN}, {"forced": 12, "held_open": 22}),
    ({0: ALLOWED, 1: SHUT, 2.9: OPEN}, {"held_open": 12.9}),
    ({0: ALLOWED, 1: SHUT, 3: OPEN, 4: OPEN}, {"forced": 3, "held_open": 13}),
    ({0: SHUT, 1: ("on", GIVEN)}, {}),
    ({0: ("on", GIVEN), 1: OPEN, 5: ("on", GIVEN), 6: OPEN}, {"held_open": 16}),
    ({0: ("on", GIVEN), 1: OPEN, 5: LOST, 8: OPEN}, {"held_open": 11}),
    ({0: ("on", GIVEN), 1: OPEN, 5: LOST}, {}),
    ({0: ALLOWED, 1: LOST, 5: LOST, 12: OPEN}, {"held_open": 22}),
    ({0: ALLOWED, 1: LOST, 13: OPEN}, {"forced": 13, "held_open": 23}),
    ({0: ALLOWED, 1: SHUT, 4: LOST, 5: OPEN}, {"forced": 5, "held_open": 15}),
    ({0: ALLOWED, 1: ("unknown", REFUSED), 5: OPEN}, {"forced": 5, "held_open": 15}),
    ({0: ALLOWED, 1: (None, REFUSED), 5: OPEN}, {"held_open": 15}),
    ({0: ("on", IN_DOUBT), 1: ("off", IN_DOUBT), 2: ("on", IN_DOUBT)}, {}),
    ({0: ("on", IN_DOUBT), 1: ("on", FOUND_LOCKED)}, {"forced": 1, "held_open": 11}),
    ({0: ("off", IN_DOUBT), 1: ("off", FOUND_LOCKED)}, {}),
    ({0: ("off", IN_DOUBT), 1: ("on", FOUND_LOCKED)}, {"forced": 1, "held_open": 11}),
    (
        {0: ("on", GIVEN), 1: ("on", IN_DOUBT), 2: ("on", FOUND_LOCKED)},
        {"held_open": 12},
    ),
    (
        {
            0: ("on", IN_DOUBT),
            1: ("on", GIVEN),
            2: ("on", IN_DOUBT),
            3: ("on", FOUND_LOCKED),
        },
        {"held_open": 13},
    ),
]


async def test_a_contact_raises_each_alarm_at_its_second(hass, monkeypatch):
    monkeypatch.setattr(contact, "AlarmTracker", Alarms)
    device, state = SimpleNamespace(identifier="d"), SimpleNamespace(data={})
    for steps, expected in CONTACTS:
        watch = ContactWatch(hass, device, records := Records(), state, None)
        for at, (level, permission) in steps.items():
            await sleep(watch.alarms.start + at - loop_time())
            watch.update(level, permission, 10)
        await sleep(99)
        assert watch.alarms.raised == expected, steps
        writes = records.writes
        watch.accept(records.roster.contacts.get("d", False))
        assert records.writes == writes
    late = ContactWatch(hass, device, Records(), state, None)
    late.update(None, GIVEN, 10)
    late.update(*LOST, 10)
    await sleep(5)
    late.update(*OPEN, 10)
    late.stop()
    assert late.alarms.raised == {}


async def test_alarms_that_the_first_release_stored_are_taken_over(hass, monkeypatch):
    monkeypatch.setattr(contact, "AlarmTracker", Alarms)
    old, device = {"d.alarms": ["door_forced"]}, SimpleNamespace(identifier="d")
    for data, stored in (
        (old, {"raised": [("door_forced", "door")]}),
        (old | {f"d.{TRACKER}": {"raised": []}}, {"raised": []}),
    ):
        watch = ContactWatch(
            hass, device, Records(), SimpleNamespace(data=data), "tasks"
        )
        assert (watch.alarms.stored, watch.alarms.tasks) == (stored, "tasks")


async def test_an_output_that_has_lost_its_door_is_locked_once_it_is_found(
    hass, entity_registry, monkeypatch
):
    relays = {"inverted": Relay(hass), "old": Relay(hass)}
    inverted, old = (
        entity_registry.async_get_or_create("switch", "fieldlink", name).id
        for name in ("inverted", "old")
    )
    found, state = {}, StateFile(hass, "access")
    monkeypatch.setattr(output_list, "find_output", lambda _, name: found.get(name))
    state.data = {"off_due": [old], "outputs": {inverted: True, "deleted": False}}
    outputs = output_list.OutputList(hass, state)
    outputs.follow({})
    await sleep(1)
    assert state.data == {"outputs": {inverted: True, old: False}}
    for reference, name in ((inverted, "inverted"), (old, "old")):
        found[reference] = Output(None, "", relays[name].driver)
        relays[name].driver.owner = "door"
    outputs.follow({})
    await sleep(1)
    assert [relay.writes for relay in relays.values()] == [[(1, True)], [(1, False)]]
    assert (state.data, relays["old"].driver.owner) == ({"outputs": {}}, None)
    state.data["off_due"] = []
    outputs.follow({})
    await sleep(1)
    assert state.data == {"outputs": {}}


def inputs_of(hass, **entities):
    told = []
    inputs = DoorInputs(
        hass, *(lambda n=n: told.append(n) for n in ("press", "shut", "change"))
    )
    assert (inputs.readers, inputs.are_whole) == (set(), True)
    inputs.connect(
        DoorSettings(name="", readers=["event.r"], output="switch.o", **entities)
    )
    return inputs, told


async def test_a_door_hears_of_its_own_entities_until_it_is_disconnected(hass):
    inputs, told = inputs_of(
        hass,
        contact="binary_sensor.c",
        exit_button="binary_sensor.b",
        unlock_schedule="schedule.s",
    )

    async def heard(entity_id, *levels):
        told.clear()
        for level in levels:
            hass.states.async_set(entity_id, level)
            await sleep(0.1)
        assert told.count("change") == len(levels)
        return [each for each in told if each != "change"]

    levels = "on", "off", "unavailable", "on", "unknown", "off", "on"
    assert await heard("binary_sensor.c", *levels) == ["shut"]
    assert await heard("binary_sensor.b", *levels) == ["press"]
    assert await heard("schedule.s", *levels) == []
    hass.set_state(CoreState.starting)
    assert await heard("binary_sensor.b", "off", "on") == []
    hass.set_state(CoreState.running)
    assert (inputs.readers, inputs.are_whole) == ({"event.r"}, True)
    inputs.connect(
        DoorSettings(
            name="", readers=["deleted"], output="switch.o", contact="binary_sensor.c"
        )
    )
    assert (inputs.readers, inputs.are_whole) == (set(), False)
    assert await heard("binary_sensor.c", "off") == ["shut"]
    inputs.disconnect()
    inputs.disconnect()
    hass.states.async_set("binary_sensor.c", "on")
    await sleep(0.1)
    assert told == ["shut", "change"]


async def test_a_button_that_shows_a_time_is_pressed_only_by_a_fresh_one(hass):
    _, told = inputs_of(hass, exit_button="event.b")
    types = {"event_types": ["press_end", "press", "press_start"]}
    for before, age, attributes, is_press in (
        ("unknown", 5, {}, True),
        ("unknown", 5.1, {}, False),
        ("unknown", -5.1, {}, False),
        ("unavailable", 0, {}, False),
        ("unknown", 0, types | {"event_type": "press_start"}, True),
        ("unknown", 0, types | {"event_type": "press"}, False),
        ("unknown", 0, {"event_types": ["ring"], "event_type": "ring"}, True),
    ):
        told.clear()
        at = (dt_util.utcnow() - timedelta(seconds=age)).isoformat()
        hass.states.async_set("event.b", before)
        hass.states.async_set("event.b", at, attributes)
        hass.states.async_set("event.b", at, attributes | {"other": 1})
        hass.states.async_remove("event.b")
        await hass.async_block_till_done()
        assert told.count("press") == is_press
        assert told.count("change") == 4


async def test_what_a_card_sets_off_is_no_exit_button(hass, entity_registry):
    for domain, platform, key, expected in (
        ("event", "other", "card", True),
        ("event", "fieldlink", "button", True),
        ("event", "fieldlink", "signal", True),
        ("binary_sensor", "fieldlink", "input", True),
        ("binary_sensor", "fieldlink", "card_present", False),
        ("event", "fieldlink", "card", False),
    ):
        known = entity_registry.async_get_or_create(
            domain, platform, key, translation_key=key
        )
        assert can_be_pressed(hass, known.id) is expected
        assert inputs_of(hass, exit_button=known.id)[0].are_whole is expected
