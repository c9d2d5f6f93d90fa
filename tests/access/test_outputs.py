"""A door owns its output."""

import asyncio
from asyncio import sleep
from datetime import datetime
from functools import partial
import time
from unittest.mock import patch

from homeassistant.components.homeassistant import exposed_entities
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Context, CoreState
from homeassistant.exceptions import Unauthorized
from homeassistant.setup import async_setup_component
import pytest

from custom_components.fieldlink.base.runtime.state_file import StateFile
from custom_components.fieldlink.const import DOMAIN
from custom_components.fieldlink.storage.database import Database
from simulators.faults import Lose
from simulators.iridium import IridiumBus, samples
from simulators.terminal import Controller
from tests.common import (
    act,
    add_entry,
    call,
    device_id,
    fails_with,
    full_disk,
    options_flow,
    pulse,
    reconfigure,
    repair_facts,
    repairs,
    state,
    submit,
    until,
)
from tests.families.iridium.conftest import RELAY, assemble, suggested

from .conftest import BUTTON, CONTACT, LOCK, MODE, OUTPUT, SUSPENDED, call_as

HOURS = "schedule.hours"


@pytest.fixture(params=["umka200", "terminal", "iridium"])
async def wired(request, hass, site, new_bus, cleanup):
    """The door, with an output of each family and that family's action to set it."""
    if request.param == "umka200":
        site.device, site.switch, site.output_entry = (
            site.reader,
            OUTPUT,
            site.reader_entry,
        )
        site.is_on = lambda: site.reader.output_on
        site.action = ("umka200_pulse_output", site.reader_entry, {})
        return site
    if request.param == "terminal":
        site.device = Controller(serial=bytes(range(1, 11)))
        device = await new_bus(site.device, baudrate=115200).serve_tcp()
        site.switch = "switch.terminal_08090a_relay_1"
        site.is_on = lambda: bool(site.device.outputs.relays & 1)
        entry = await add_entry(hass, "terminal", device=device)
        site.action = ("terminal_set_outputs", entry, {"outputs": {"relay_1": True}})
    else:
        site.device = samples.relay_module(outputs=2)
        bus = site.iridium = IridiumBus(site.device)
        cleanup.push_async_callback(bus.close)
        site.switch, site.is_on = RELAY, lambda: site.device.tags[101].value
        entry = await add_entry(hass, "iridium", device=await bus.serve_gateway_tcp())
        await sleep(5)
        module = device_id(hass, entry, "Relay module 10")
        site.action = ("iridium_set_channel", module, {"channel": 104, "value": True})
    site.output_entry = entry
    await site.change("door", "Front", output=site.switch)
    await sleep(2)
    return site


def ways_in(hass, site, context):
    action, target, fields = site.action

    def service(domain, name, entity_id, **data):
        data["entity_id"] = entity_id
        return lambda: hass.services.async_call(domain, name, data, True, context)

    return [
        service("lock", "unlock", LOCK),
        service("switch", "turn_on", site.switch),
        service("switch", "toggle", site.switch),
        service(DOMAIN, "pulse", site.switch),
        service(DOMAIN, "door_unlock", LOCK, duration=5),
        lambda: act(hass, action, target, context=context, **fields),
    ]


async def test_a_lockdown_refuses_every_way_to_the_output(hass, wired, hass_admin_user):
    await wired.set_mode("locked_down")
    ways = ways_in(hass, wired, Context(hass_admin_user.id))
    for way in ways:
        with fails_with("door_locked_down"):
            await way()
        assert not wired.is_on()
    await call(hass, "turn_off", wired.switch)
    refusal = ("locked_down", False, hass_admin_user.name)
    found = await wired.log("reason", "granted", "user", reasons="locked_down")
    assert (found, state(hass, MODE)) == ([refusal] * len(ways), "locked_down")


async def test_every_way_to_the_output_is_logged_with_its_user(
    hass, wired, hass_admin_user
):
    ways = ways_in(hass, wired, Context(hass_admin_user.id))
    for way in ways:
        await way()
        assert wired.is_on()
        await sleep(7)
        assert wired.is_on() == (state(hass, MODE) == "kept_unlocked")
        await call(hass, "turn_off", wired.switch)
        await sleep(1)
        assert (wired.is_on(), state(hass, MODE)) == (False, "normal")
    grant = ("Front", True, hass_admin_user.name)
    assert await wired.log("door", "granted", "user", reasons="remote") == [
        grant
    ] * len(ways)
    assert {(e["event_type"], e["reason"]) for e in wired.events} == {
        ("access_granted", "remote")
    }


async def test_an_inverted_output_is_held_on_through_a_power_cut(hass, wired):
    await wired.change("door", "Front", inverted=True)
    await until(wired.is_on, 3)
    await sleep(1)
    assert state(hass, LOCK) == "locked"
    await wired.show(wait=1)
    assert (wired.is_on(), state(hass, LOCK)) == (False, "unlocked")
    await until(wired.is_on, 3)
    await sleep(1)
    wired.device.powered = False
    if wired.switch == RELAY:
        # This module comes back with its relay off, and says nothing.
        wired.device.tags[101].value = False
    await sleep(8)
    wired.device.powered = True
    await until(lambda: not wired.is_on(), 5)
    await until(wired.is_on, 20)
    await sleep(1)
    await wired.set_mode("locked_down")
    with fails_with("door_locked_down"):
        await call(hass, "turn_off", wired.switch)
    await wired.restart()
    assert wired.is_on()


@pytest.mark.parametrize("inverted", [False, True])
async def test_an_entry_that_stops_leaves_no_opening_behind(hass, wired, inverted):
    await wired.change("door", "Front", inverted=inverted, open_time=60)
    await sleep(2)
    await call(hass, "unlock", LOCK)
    await hass.config_entries.async_unload(wired.output_entry.entry_id)
    assert (wired.is_on(), state(hass, LOCK)) == (inverted, "unavailable")
    await hass.config_entries.async_setup(wired.output_entry.entry_id)
    await sleep(8)
    assert (wired.is_on(), state(hass, LOCK)) == (inverted, "locked")


async def test_a_full_disk_shuts_nobody_in_or_out(hass, wired):
    with full_disk():
        await wired.show(wait=1)
        assert wired.is_on()
        await until(lambda: not wired.is_on(), 3)
        hass.states.async_set(BUTTON, "on")
        await until(wired.is_on, 1)
        await sleep(5)
        assert (wired.is_on(), repairs(hass)) == (False, ["access_store_unwritable"])
    await sleep(3)
    assert repairs(hass) == []
    assert await wired.log("reason", limit=2) == ["card", "exit_button"]


async def test_nothing_is_written_between_a_card_and_the_output(site):
    await sleep(15)
    was_on = []

    def noting(original):
        def write(*args):
            was_on.append(bool(site.reader.output_history))
            return original(*args)

        return write

    with (
        patch.object(Database, "run", noting(Database.run)),
        patch.object(StateFile, "_write", noting(StateFile._write)),  # noqa: SLF001
    ):
        await site.show()
    assert set(was_on) == {True}


async def test_an_output_that_something_else_has_moved_is_driven_back(site):
    site.reader.output_on = True
    await until(lambda: not site.reader.output_on, 1.5)
    async with site.stopped():
        site.reader.output_on = True
    assert not site.reader.output_on


async def test_an_output_that_cannot_tell_its_state_is_locked_at_the_start(site):
    site.reader.unsupported = {(6, 2)}
    site.reader.output_on = True
    await site.restart()
    await until(lambda: not site.reader.output_on, 5)
    assert await site.show() == (True, "card")


@pytest.mark.parametrize("reloads", [False, True])
async def test_kept_unlocked_that_is_not_confirmed_is_undone(hass, site, reloads):
    is_cut = True
    for _ in range(200):
        site.bus.inject(Lose(), lambda *_: is_cut and site.reader.output_on)
    keeping = asyncio.create_task(site.set_mode("kept_unlocked"))
    await until(lambda: site.reader.output_on)
    if reloads:
        await hass.config_entries.async_reload(site.entry.entry_id)
    with fails_with("interrupted" if reloads else "door_output_failed"):
        await keeping
    is_cut = False
    await until(lambda: not site.reader.output_on, 5)
    assert state(hass, MODE) == "normal"


async def test_a_lockdown_wins_over_a_command_that_is_under_way(hass, site):
    site.bus.latency = 0.1
    keeping = asyncio.create_task(site.set_mode("kept_unlocked"))
    await sleep(0.01)
    await site.set_mode("locked_down")
    with fails_with("door_locked_down"):
        await keeping
    assert (state(hass, MODE), site.reader.output_on) == ("locked_down", False)


async def test_a_lockdown_stays_if_kept_unlocked_fails(hass, site):
    await site.set_mode("locked_down")
    site.reader.powered = False
    await sleep(5)
    with fails_with("door_output_unavailable"):
        await site.set_mode("kept_unlocked")
    assert state(hass, MODE) == "locked_down"


async def test_the_output_stays_guarded_while_the_entry_is_not_loaded(hass, site):
    await site.set_mode("kept_unlocked")
    await hass.config_entries.async_unload(site.entry.entry_id)
    await call(hass, "turn_off", OUTPUT)
    with fails_with("access_not_running"):
        await pulse(hass, OUTPUT)
    assert not site.reader.output_on


@pytest.mark.parametrize("is_deleted", [False, True])
async def test_an_output_without_a_door_is_an_ordinary_switch(
    hass, site, entity_registry, is_deleted
):
    await site.set_mode("locked_down")
    if is_deleted:
        door = site.subentry("Front").subentry_id
        async with site.stopped():
            hass.config_entries.async_remove_subentry(site.entry, door)
    else:
        await hass.config_entries.async_set_disabled_by(
            site.entry.entry_id, ConfigEntryDisabler.USER
        )
    await call(hass, "turn_on", OUTPUT)
    await sleep(10)
    assert site.reader.output_on
    assert entity_registry.async_get(OUTPUT).hidden != is_deleted


async def test_the_lock_closes_as_soon_as_the_door_has_opened_and_shut(hass, site):
    await site.change("door", "Front", open_time=20, lock_on_close=True)
    await site.show(wait=3)
    hass.states.async_set(CONTACT, "on")
    await site.show(wait=3)
    assert site.reader.output_on
    hass.states.async_set(CONTACT, "off")
    await sleep(0.3)
    assert (site.reader.output_on, site.alarms) == (False, [])


@pytest.mark.parametrize("duration", [600, "00:10:00", {"minutes": 10}, "600,0"])
async def test_an_unlock_takes_its_time_in_any_form(hass, site, duration):
    await site.act("door_unlock", entity_id=LOCK, duration=duration)
    ends = datetime.fromisoformat(hass.states.get(LOCK).attributes["unlocked_until"])
    assert ends.timestamp() - time.time() == pytest.approx(600, abs=1)


async def test_an_unlock_for_a_time_survives_a_restart(hass, site):
    await site.act("door_unlock", entity_id=LOCK, duration=600)
    began = hass.loop.time()
    await site.restart()
    await until(lambda: site.reader.output_on, 3)
    await site.show()
    await until(lambda: not site.reader.output_on, 600, 0.5)
    assert hass.loop.time() - began == pytest.approx(600, abs=1)
    await site.restart()
    assert (
        site.reader.output_on,
        hass.states.get(LOCK).attributes.get("unlocked_until"),
    ) == (False, None)


@pytest.mark.parametrize("ending", ["lock", "lockdown", "shorter", "late", "early"])
async def test_what_ends_an_unlock_ends_it_for_good(hass, site, clock, ending):
    await site.act("door_unlock", entity_id=LOCK, duration=600)
    if ending == "lock":
        await call(hass, "lock", LOCK)
    elif ending == "lockdown":
        await site.set_mode("locked_down")
        await site.set_mode("normal")
    elif ending == "shorter":
        await site.act("door_unlock", entity_id="all", duration=1)
    async with site.stopped():
        clock.jump_wall_clock({"late": 700, "early": -86400}.get(ending, 0))
    assert not site.reader.output_on


async def test_home_assistant_locks_an_unlocked_door_when_it_stops(hass, site):
    await site.act("door_unlock", entity_id=LOCK, duration=600)
    hass.set_state(CoreState.stopping)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await sleep(3)
    assert not site.reader.output_on
    hass.set_state(CoreState.running)


async def test_an_unlock_that_fails_is_not_carried_out_later(hass, site):
    site.reader.powered = False
    await sleep(5)
    with fails_with("door_output_unavailable"):
        await site.act("door_unlock", entity_id=LOCK, duration=600)
    site.reader.powered = True
    await sleep(20)
    assert (state(hass, LOCK), site.reader.output_on) == ("locked", False)


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"duration": 86401}, "number_out_of_range"),
        ({"duration": 0}, "number_out_of_range"),
        ({"duration": "a:b"}, "invalid_number"),
        ({"entity_id": OUTPUT}, "not_a_door"),
        ({"entity_id": []}, "not_a_door"),
    ],
)
async def test_an_unlock_that_cannot_be_right(site, fields, error):
    with fails_with(error):
        await site.act("door_unlock", **{"entity_id": LOCK, "duration": 5} | fields)


async def test_a_schedule_keeps_the_door_unlocked(hass, site):
    async def released_after(level):
        hass.states.async_set(HOURS, level)
        await sleep(45)
        return site.reader.output_on

    await site.change("door", "Front", unlock_schedule=HOURS)
    levels = ("off", "on", "unavailable", "on")
    assert [await released_after(level) for level in levels] == [
        False,
        True,
        False,
        True,
    ]
    site.reader.output_history.clear()
    await hass.config_entries.async_reload(site.entry.entry_id)
    hass.states.async_set(CONTACT, "on")
    await sleep(45)
    assert (site.reader.output_history, site.alarms) == ([], [])
    await site.set_mode("locked_down")
    assert not await released_after("on")
    await site.set_mode("normal")
    assert await released_after("on")
    await call(hass, "lock", LOCK)
    await site.set_mode("normal")
    await site.restart()
    assert [await released_after(level) for level in ("on", "off", "on")] == [
        False,
        False,
        True,
    ]
    await hass.config_entries.async_unload(site.entry.entry_id)
    assert not await released_after("on")


async def test_only_an_administrator_ends_a_lockdown_or_a_suspension(
    hass, site, resident, hass_admin_user
):
    await call_as(hass, resident, "turn_on", SUSPENDED)
    await call_as(hass, resident, "select_option", MODE, option="locked_down")
    endings = [
        ("turn_off", SUSPENDED, {}),
        ("select_option", MODE, {"option": "kept_unlocked"}),
        ("select_option", MODE, {"option": "normal"}),
    ]
    for action, entity_id, fields in endings:
        with pytest.raises(Unauthorized, match="Only an administrator"):
            await call_as(hass, resident, action, entity_id, **fields)
    await call_as(hass, resident, "lock", LOCK)
    assert (state(hass, SUSPENDED), state(hass, MODE)) == ("on", "locked_down")
    assert site.reader.output_history == []
    assert await site.log("user", reasons="not_allowed") == ["Resident"] * 3
    for action, entity_id, fields in endings:
        await call_as(hass, hass_admin_user, action, entity_id, **fields)
    assert await site.show() == (True, "card")


async def test_an_area_moves_neither_an_output_nor_a_suspension(
    hass, site, area_registry, device_registry
):
    area = area_registry.async_create("Hall").id
    for device in list(device_registry.devices):
        device_registry.async_update_device(getattr(device, "id", device), area_id=area)
    await call(hass, "turn_on", SUSPENDED)
    call_switch = partial(
        hass.services.async_call, "switch", blocking=True, context=Context()
    )
    for target in ({"area_id": area}, {"entity_id": "all"}):
        for action in ("turn_on", "turn_off"):
            other = {"entity_id": "switch.other"}
            await asyncio.gather(
                call_switch(action, target), call_switch(action, other)
            )
    assert (state(hass, SUSPENDED), site.reader.output_history) == ("on", [])
    await call_switch("turn_off", {"entity_id": SUSPENDED})
    assert state(hass, SUSPENDED) == "off"


async def test_assist_loses_them_once_and_the_owners_choice_stays(
    hass, site, entity_registry
):
    assert await async_setup_component(hass, "homeassistant", {})

    def shown():
        return [
            (
                not entity_registry.async_get(e).hidden,
                exposed_entities.async_should_expose(hass, "conversation", e),
            )
            for e in (OUTPUT, SUSPENDED)
        ]

    def show_both():
        for entity_id in (OUTPUT, SUSPENDED):
            entity_registry.async_update_entity(entity_id, hidden_by=None)
            exposed_entities.async_expose_entity(hass, "conversation", entity_id, True)

    async with site.stopped():
        # As release 0.2.0 has left them.
        show_both()
        for entity_id in (OUTPUT, SUSPENDED):
            entity_registry.async_update_entity_options(entity_id, DOMAIN, None)
    assert shown() == [(False, False)] * 2
    show_both()
    await site.restart()
    assert shown() == [(True, True)] * 2


@pytest.mark.parametrize("wired", ["iridium"], indirect=True)
async def test_a_variable_that_moves_a_doors_relay_asks_the_door(hass, wired):
    _, module, _ = wired.action
    await act(hass, "iridium_link_channel", module, channel=104, variables=[900])
    await act(
        hass, "iridium_set_variable", wired.output_entry, variable=900, value=True
    )
    await sleep(2)
    assert (wired.is_on(), wired.events[-1]["reason"]) == (True, "remote")
    await until(lambda: not wired.is_on(), 2)
    await wired.set_mode("locked_down")
    with fails_with("door_locked_down"):
        await act(
            hass, "iridium_set_variable", wired.output_entry, variable=900, value=True
        )


@pytest.mark.parametrize("wired", ["iridium"], indirect=True)
@pytest.mark.parametrize("is_running", [True, False])
async def test_no_form_takes_a_doors_relay_away(hass, wired, is_running):
    entry, module = wired.output_entry, {"device": wired.device.hwid}
    if not is_running:
        await hass.config_entries.async_unload(wired.entry.entry_id)
        await hass.config_entries.async_reload(entry.entry_id)
        await sleep(5)
    fields = module | {"kind": "relay_cover"}
    form = await options_flow(hass, entry, "iridium_assemble", fields)
    assert "104" not in suggested(form).values()
    steps = ("iridium_device", module, {"point": "channel_104"}, {"type": "light"})
    for result in (
        await assemble(hass, entry, wired.device, "relay_cover", up="104", down="204"),
        await options_flow(hass, entry, *steps),
    ):
        assert result["errors"] == {"base": "iridium_relay_of_a_door"}

    wired.iridium.add(other := samples.relay_module(11, outputs=2))
    await sleep(5)
    wired.iridium.remove(other)
    found = await reconfigure(hass, entry, device=entry.data["device"])
    swap = {"old": other.hwid, "new": wired.device.hwid}
    result = await submit(hass, await submit(hass, found, {}), swap)
    assert result["errors"] == {"base": "iridium_module_in_use"}
    await hass.config_entries.async_reload(wired.entry.entry_id)
    await sleep(5)
    await call(hass, "unlock", LOCK)
    assert wired.is_on()


@pytest.mark.parametrize("wired", ["iridium"], indirect=True)
async def test_a_relay_that_drives_blinds_opens_no_door(hass, wired):
    points = {"up": 104, "down": 204}
    cover = {"kind": "relay_cover", "name": "B", "points": points, "travel_time": 30}
    options = {"assembled": {wired.device.hwid: {"relay_cover_1": cover}}}
    hass.config_entries.async_update_entry(wired.output_entry, options=options)
    await hass.config_entries.async_reload(wired.output_entry.entry_id)
    await sleep(5)
    assert (await wired.show(), wired.is_on()) == ((False, "output_failed"), False)
    assert repairs(hass) == ["door_entity_missing"]


@pytest.mark.parametrize("wired", ["iridium"], indirect=True)
@pytest.mark.parametrize("is_vendors", [False, True])
async def test_a_door_opens_at_once_on_a_bus_full_of_fades(hass, wired, is_vendors):
    wired.device.vendor_firmware = is_vendors
    await wired.change("door", "Front", open_time=2)
    for address in (30, 31):
        wired.iridium.add(samples.example_dimmer(address, fade_time=1000))
    await wired.show(wait=12)
    await wired.show()
    scene = hass.services.async_call("light", "turn_on", {"entity_id": "all"}, True)
    scene = asyncio.create_task(scene)
    await sleep(0.5)
    asked_at = asyncio.get_running_loop().time()
    await asyncio.gather(call(hass, "unlock", LOCK), scene)
    await sleep(6)
    ((began, ended),) = wired.device.on_periods(1)[2:]
    assert wired.iridium.lost_frames
    assert began - asked_at < 0.1
    # The other firmware serves no request while its last answer waits for the wire.
    assert ended - began == pytest.approx(2, abs=0.25 if is_vendors else 1)
    assert (state(hass, RELAY), state(hass, LOCK)) == ("off", "locked")


@pytest.mark.parametrize("wired", ["terminal"], indirect=True)
async def test_a_refused_call_moves_none_of_its_outputs(hass, wired):
    await wired.set_mode("locked_down")
    with fails_with("door_locked_down"):
        await act(
            hass,
            "terminal_set_outputs",
            wired.output_entry,
            outputs={"relay_2": 1, "relay_1": 1},
        )
    assert wired.device.outputs.relays == 0
    await act(
        hass,
        "terminal_set_outputs",
        wired.output_entry,
        outputs={"relay_2": 1, "relay_1": 0},
    )
    assert wired.device.outputs.relays == 2


async def test_a_reader_that_holds_a_magnetic_lock_is_not_restarted_in_a_lockdown(
    hass, site
):
    await site.change("door", "Front", inverted=True)
    await site.set_mode("locked_down")
    with fails_with("door_locked_down"):
        await call(hass, "press", "button.umka200_11111111_restart")


@pytest.mark.parametrize("wired", ["iridium"], indirect=True)
async def test_a_relay_that_says_yes_and_stays_on_raises_a_repair(hass, wired):
    await call(hass, "unlock", LOCK)
    with patch.object(wired.device, "apply"):
        await until(lambda: repairs(hass) == ["output_stuck"], 15)
        assert repair_facts(hass) == [("output_stuck", "error", "Front")]
    await until(lambda: not (wired.is_on() or repairs(hass)), 5)
