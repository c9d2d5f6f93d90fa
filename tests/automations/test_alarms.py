import asyncio
from pathlib import Path
import re
import time

from homeassistant.components.logbook.helpers import async_determine_event_types
from homeassistant.components.logbook.processor import EventProcessor
from homeassistant.helpers import entity_registry as er, selector, translation
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_mock_service
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)
import yaml

from custom_components import fieldlink
from custom_components.fieldlink.base.entities.activity import Activity
from custom_components.fieldlink.base.entities.alarms import KINDS
from custom_components.fieldlink.checks.alarms import AlarmCheck
from tests.common import add_entry, device_id, enable_entities, record_events, state
from tests.families.rtu.conftest import HOUR, describe, entity

from .conftest import MAINS_FLAG, TERMINAL

FOLDER = Path(fieldlink.__file__).parent
MAINS = "Mains failure: Terminal 08090A"
HOT = "Temperature out of range: Terminal 08090A, Temperature 1"
LOGGER = "RTU 863703030668235"


@pytest.fixture
async def site(building, owner):
    await building.keep_only("terminal", "rtu")
    await building.upload_three_hours()
    return building


async def fail_mains(site, wait=3):
    site.controller.flags |= MAINS_FLAG
    await asyncio.sleep(wait)


async def test_with_its_defaults_it_tells_of_each_alarm_as_it_comes(owner, site):
    await owner.save("alarm")
    site.controller.temperatures[0] = 95.0
    await fail_mains(site)
    site.logger.log_line_fault(1, "short")
    await site.call_in()
    await asyncio.sleep(120)
    line = f"Wiring fault (short circuit): {LOGGER}, Water 1"
    assert owner.read() == [MAINS, HOT, line]


async def test_when_it_is_saved_and_run_by_hand(owner, site):
    await fail_mains(site)
    await owner.save("alarm")
    assert owner.read() == [MAINS]
    await owner.save("logger_warning")
    assert owner.read() == []
    await owner.run_by_hand("alarm")
    assert owner.read() == [MAINS]
    site.controller.flags = 0
    await asyncio.sleep(3)
    await owner.run_by_hand("alarm")
    assert owner.read() == []


@pytest.mark.parametrize(
    ("before", "after", "told"),
    [(0, MAINS_FLAG, 1), (MAINS_FLAG, MAINS_FLAG, 1), (MAINS_FLAG, 0, 0)],
)
async def test_at_start_it_tells_once_of_what_stands(owner, site, before, after, told):
    await owner.save("alarm")
    site.controller.flags = before
    await asyncio.sleep(3)
    await owner.stop()
    owner.read()
    site.controller.flags = after
    await owner.start(wait=90)
    assert owner.read() == [MAINS] * told


async def test_a_device_that_returns_brings_only_what_was_not_told(hass, owner, site):
    await fail_mains(site)
    await owner.stop()
    await site.cable.unplug()
    await owner.start()
    await owner.save("alarm")
    assert owner.read() == []
    await site.cable.plug()
    await asyncio.sleep(30)
    assert owner.read() == [MAINS]

    await site.cable.unplug()
    await asyncio.sleep(20)
    site.controller.temperatures[0] = 95.0
    await site.cable.plug()
    await asyncio.sleep(30)
    await hass.config_entries.async_reload(site.entries["terminal"].entry_id)
    await asyncio.sleep(90)
    assert owner.read() == [HOT]


@pytest.mark.parametrize("has_ended", [False, True])
async def test_a_wired_meters_old_alarm_waits_for_its_answer(
    owner, building, has_ended
):
    await building.keep_only("pulsar_meter")
    building.meter.set_errors("reed")
    await owner.save("alarm")
    await asyncio.sleep(10)
    assert owner.read() == ["Magnet detected: Pulsar 00000777"]
    await owner.stop()
    building.line.devices.remove(building.meter)
    await owner.start(wait=30)
    assert owner.read() == []
    building.meter.set_errors(*["reed"] * (not has_ended))
    building.line.devices.append(building.meter)
    await asyncio.sleep(40)
    assert len(owner.read()) == (not has_ended)


async def test_an_alarm_that_was_over_before_it_came_is_told_with_its_time(owner, site):
    await owner.save("alarm")
    now = int(time.time())
    for ago in (26 * HOUR, HOUR):
        site.logger.log_leak(wet=True, at=now - ago)
        site.logger.log_leak(wet=False, at=now - ago + 60)
    await site.call_in()
    await asyncio.sleep(90)
    first, second = (
        dt_util.as_local(dt_util.utc_from_timestamp(now - ago))
        for ago in (26 * HOUR, HOUR)
    )
    assert owner.read() == [
        f"Leak: {LOGGER}, Input 5. Time: {first:%Y-%m-%d %H:%M}",
        f"Leak: {LOGGER}, Input 5. Time: {second:%H:%M}",
    ]


async def test_it_uses_the_owners_names_as_plain_text(
    hass, owner, site, device_registry, entity_registry, area_registry
):
    logger = device_id(hass, site.entries["rtu"])
    area = area_registry.async_create("Basement").id
    name = "![a](http://b)<i>{{ 1 }}"
    device_registry.async_update_device(logger, name_by_user=name, area_id=area)
    rename = entity_registry.async_update_entity
    rename(entity("binary_sensor", "leak_5"), name="Boiler *floor*")
    rename(f"sensor.{TERMINAL}_temperature_1", name="Top shelf")
    await owner.save("alarm")
    site.logger.log_leak(wet=True)
    await site.call_in()
    site.controller.temperatures[0] = 95.0
    await asyncio.sleep(3)
    assert owner.read() == [
        "Leak: ! a (http b) i {{ 1 }}, Boiler floor (Basement)",
        "Temperature out of range: Terminal 08090A, Top shelf",
    ]


async def test_no_alarm_of_a_controller_shows_a_key_in_russian(hass, owner, site):
    hass.config.language = "ru"
    await translation.async_load_integrations(hass, {"fieldlink"})
    await owner.save("alarm")
    site.controller.flags = 0xFFFF00FF
    await asyncio.sleep(3)
    texts = [text.replace("Terminal 08090A", "") for text in owner.read()]
    assert len(set(texts)) > 12
    assert [text for text in texts if re.search("[a-z_]", text)] == []


async def test_it_keeps_to_its_areas_labels_entities_and_kinds(
    hass, owner, site, entity_registry, area_registry, label_registry
):
    flat = area_registry.async_create("Flat 1").id
    label = label_registry.async_create("Hot").label_id
    entity_registry.async_update_entity(entity("sensor", "water_1"), area_id=flat)
    probe = f"sensor.{TERMINAL}_temperature_1"
    entity_registry.async_update_entity(probe, labels={label})
    site.controller.temperatures[0] = 95.0
    site.logger.log_line_fault(1, "open")
    site.logger.log_leak(wet=True)
    await site.call_in()
    await fail_mains(site)
    line = f"Wiring fault (open circuit): {LOGGER}, Water 1 (Flat 1)"
    for inputs, told in (
        ({"areas": [flat]}, {line}),
        ({"labels": [label]}, {HOT}),
        ({"sources": [f"event.{TERMINAL}_alarm"]}, {HOT, MAINS}),
        ({"sources": ["event.gone"]}, set()),
        ({"alarms": ["mains", "line_fault"]}, {MAINS, line}),
    ):
        await owner.save("alarm", **inputs)
        assert set(owner.read()) == told
        await owner.run_by_hand("alarm")
        assert set(owner.read()) == told


async def test_a_disabled_alarm_entity_is_silent(owner, site, entity_registry):
    entity_registry.async_update_entity(
        f"event.{TERMINAL}_alarm", disabled_by=er.RegistryEntryDisabler.USER
    )
    await owner.save("alarm")
    await fail_mains(site, wait=120)
    assert owner.read() == []


async def test_an_action_made_for_the_earlier_blueprint_finds_its_variables(
    hass, owner, site
):
    calls = async_mock_service(hass, "test", "tell")
    text = (
        "{{ alarm }} {{ trigger.to_state.attributes.source }} {{ trigger.entity_id }}"
    )
    notify = [{"action": "test.tell", "data": {"text": text}}, {"delay": 10}]
    await owner.save("alarm", notify=notify)
    site.controller.temperatures[0] = 95.0
    await fail_mains(site, wait=30)
    assert [each.data["text"] for each in calls] == [
        f"mains controller event.{TERMINAL}_alarm",
        f"temperature temperature_1 event.{TERMINAL}_alarm",
    ]


async def test_a_device_shows_what_is_wrong_now(hass, site):
    problem, gravest = (
        f"binary_sensor.{TERMINAL}_alarm_state",
        f"sensor.{TERMINAL}_active_alarm",
    )

    def shown():
        alarms = hass.states.get(problem).attributes["alarms"]
        listed = [(each["alarm"], each["source_name"]) for each in alarms]
        return state(hass, problem), state(hass, gravest), listed

    assert shown() == ("off", "none", [])
    site.controller.temperatures[0] = 95.0
    await asyncio.sleep(3)
    await fail_mains(site)
    both = [("temperature", "Temperature 1"), ("mains", None)]
    assert shown() == ("on", "mains", both)
    await hass.config_entries.async_reload(site.entries["terminal"].entry_id)
    assert sorted(shown()[2]) == sorted(both)
    site.controller.flags = 0
    await asyncio.sleep(3)
    assert shown() == ("on", "temperature", both[:1])


async def test_an_alarm_that_stands_when_a_controller_is_added_is_raised_once(
    hass, wired
):
    wired.controller.flags = MAINS_FLAG
    events = record_events(hass, f"event.{TERMINAL}_alarm")
    entry = await add_entry(hass, "terminal", device=wired.devices["terminal"])
    await asyncio.sleep(5)
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(5)
    assert [(each["event_type"], each["message"]) for each in events] == [
        ("raised", MAINS)
    ]


async def test_the_editor_offers_a_devices_own_kinds_and_nothing_else(hass, building):
    triggers = yaml.safe_load((FOLDER / "triggers.yaml").read_text())
    field = triggers["alarm_raised"]["fields"]["alarms"]
    hidden = set(field["selector"]["state"]["hide_states"])
    target = selector.TargetSelector(triggers["alarm_raised"]["target"])
    (feature,) = target.config["entity"][0]["supported_features"]

    def offered(prefix):
        lists = (
            sensor.attributes["options"]
            for sensor in hass.states.async_all("sensor")
            if prefix in sensor.entity_id
            and sensor.attributes.get("supported_features", 0) & feature
        )
        return set().union(*lists) - hidden

    await enable_entities(hass, building.entries["terminal"])
    await asyncio.sleep(40)
    assert offered("") <= set(KINDS)
    await building.upload_three_hours()
    await describe(hass, building.entries["rtu"], flow_alarm=True)
    await asyncio.sleep(5)
    assert offered("terminal") == {
        *("analog", "mains", "battery", "power", "temperature", "probe_fault", "fan")
    }
    assert offered("pulsar_00000777") == {
        "battery",
        "magnet",
        "reverse_flow",
        "meter_fault",
        "continuous_flow",
    }
    assert {"leak", "continuous_flow", "line_fault"} <= offered("rtu")
    assert not offered("rtu") & {"fan", "door_forced", "current", "no_flow"}


def test_the_blueprint_and_the_action_list_every_kind():
    action = yaml.safe_load((FOLDER / "services.yaml").read_text())["check_alarms"]
    text = (FOLDER / "blueprints" / "alarm.yaml").read_text()
    assert action["fields"]["alarms"]["selector"]["select"]["options"] == list(KINDS)
    assert re.findall(r"value: (\w+)", text) == list(KINDS)


async def test_activity_has_one_line_for_an_alarm_and_none_for_a_contact(
    full_recorder, hass, building, clock
):
    await building.keep_only("terminal", "rtu", "pulsar")
    hass.config.components.add("frontend")
    assert await async_setup_component(hass, "logbook", {})
    Activity.of(hass).update()
    await building.upload_three_hours()
    start = dt_util.utcnow()

    async def lines(entity_ids=None):
        clock.busy.add("recording")
        await async_wait_recording_done(hass)
        clock.busy.discard("recording")
        types = async_determine_event_types(hass, entity_ids, None)
        read = EventProcessor(hass, types, entity_ids).get_events
        found = await full_recorder.async_add_executor_job(
            read, start, dt_util.utcnow()
        )
        return [
            f"{each['name']}: {each.get('message') or each['state']}" for each in found
        ]

    for count in (600, 700):
        await asyncio.sleep(400)
        building.logger.log_reading(int(time.time()), [count, count, 0, 0])
        building.transmit(5001, 5)
        await building.call_in()
    await asyncio.sleep(20)
    assert await lines() == []
    assert await lines([entity("sensor", "last_contact")]) == []

    building.logger.log_pulse_rate(1)
    building.logger.log_restart()
    await building.call_in()
    await asyncio.sleep(20)
    await building.call_in()
    await asyncio.sleep(20)
    told = [
        f"{LOGGER}: Pulses too fast: Water 1",
        f"{LOGGER}: Restarted",
        f"{LOGGER}: Pulses too fast: Water 1 (cleared)",
    ]
    assert await lines() == told
    assert set(told) < set(await lines([entity("event", "alarm")]))


@pytest.mark.parametrize(
    ("placed", "expected"),
    [("input_1_count", ["input_1"]), ("active_alarm", ["input_1", "input_2"])],
)
@pytest.mark.parametrize("trigger", ["alarm_raised", "alarm_active"])
async def test_an_area_reaches_the_same_alarms_for_each_trigger(
    owner, site, entity_registry, area_registry, trigger, placed, expected
):
    flat = area_registry.async_create("Flat 1").id
    unique_id = f"rtu_863703030668235_{placed}"
    sensor = entity_registry.async_get_entity_id("sensor", "fieldlink", unique_id)
    entity_registry.async_update_entity(sensor, area_id=flat)
    tell = {"message": "{{ trigger.source }}"}
    await owner.save_own(
        "own",
        mode="queued",
        triggers={"trigger": f"fieldlink.{trigger}", "target": {"area_id": flat}},
        actions={"action": "persistent_notification.create", "data": tell},
    )
    for number in (1, 2):
        site.logger.log_pulse_rate(number)
    await site.call_in()
    await asyncio.sleep(5)
    assert owner.read() == expected


async def test_a_source_that_is_excluded_is_silent(hass, site, entity_registry):
    for number in (1, 2):
        site.logger.log_pulse_rate(number)
    await site.call_in()
    await asyncio.sleep(3)
    unique_id = "rtu_863703030668235_input_1_count"
    sensor = entity_registry.async_get_entity_id("sensor", "fieldlink", unique_id)
    # The oldest Home Assistant that is supported has no exceptions in its schema.
    target = {"entity_id": entity("event", "alarm"), "exclude": {"entity_id": sensor}}
    found = await AlarmCheck(hass, target, {"alarms": []}).async_find()
    assert [finding.facts["source"] for finding in found] == ["input_2"]
