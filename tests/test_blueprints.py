import asyncio
from datetime import timedelta

from homeassistant.components import persistent_notification
from homeassistant.core import CoreState
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import (
    async_capture_events,
    async_mock_service,
)

from .common import call, set_options
from .families.rtu.conftest import HOUR, STATISTIC, entity
from .reliability.conftest import building, wired  # noqa: F401

ALICE, BOB = bytes.fromhex("565A577C1F"), bytes.fromhex("7500853738")
TERMINAL = "terminal_08090a"
INPUTS = {
    "door": {
        "reader": "event.umka200_00000001_card",
        "cards": [
            " 56:5a 57-7c-1f",
            "0102030405",
            "133,14135",
            "0001000001",
            "0016777217",
        ],
        "other_card": [
            {"action": "test.stranger", "data": {"id": "{{ tag_id }}"}},
            {"delay": 15},
        ],
    },
    "alarm": {"sources": [entity("event", "alarm"), f"event.{TERMINAL}_alarm"]},
    "fan_curve": {
        "temperature": f"sensor.{TERMINAL}_temperature_2",
        "fan": f"fan.{TERMINAL}_fan_1",
    },
    "logger_warning": {
        "sensors": [
            entity("binary_sensor", "overdue"),
            entity("binary_sensor", "battery"),
        ]
    },
    "night_flow": {"meter": STATISTIC},
    "monthly_readings": {
        "meters": {"entity_id": [entity("sensor", "water_1"), "sensor.gone_1"]},
        "day": 2,
    },
}


@pytest.fixture
async def site(hass, building):  # noqa: F811
    await building.upload_three_hours()
    automations = [
        {
            "alias": name,
            "use_blueprint": {"path": f"fieldlink/{name}.yaml", "input": inputs},
        }
        for name, inputs in INPUTS.items()
    ]
    assert await async_setup_component(hass, "automation", {"automation": automations})
    await asyncio.sleep(3)
    assert [state.state for state in hass.states.async_all("automation")] == [
        "on"
    ] * len(INPUTS)
    yield building
    for name in ("door", "night_flow", "monthly_readings"):
        await call(hass, "turn_off", f"automation.{name}")


@pytest.fixture
def notices(hass):
    return async_mock_service(hass, persistent_notification.DOMAIN, "create")


def texts(notices):
    return [notice.data["message"] for notice in notices]


async def test_door(hass, site):
    strangers, (door, other) = (
        async_mock_service(hass, "test", "stranger"),
        site.readers,
    )
    door.present("rfid_125", BOB)
    other.present("rfid_125", ALICE)
    await asyncio.sleep(5)
    assert ([each.data["id"] for each in strangers], list(door.output_history)) == (
        ["75-00-85-37-38"],
        [],
    )
    door.present("rfid_125", ALICE)
    await asyncio.sleep(5)
    assert [on for _, on in door.output_history] == [True, False]


async def test_the_door_opens_for_printed_numbers_behind_a_crowd_of_strangers(site):
    door = site.readers[0]
    for number in range(30):
        door.present("rfid_1356", (number + 1).to_bytes(4))
        await asyncio.sleep(0.2)
    uids = {"7500853737": 1, "01020F4241": 1, "0101000001": 1, "0102000001": 0}
    for uid, opens in uids.items():
        door.output_history.clear()
        door.present("rfid_125", bytes.fromhex(uid))
        await asyncio.sleep(4)
        assert len(door.output_history) == 2 * opens, uid


async def test_alarm(hass, site, notices, device_registry, entity_registry):
    logger = entity_registry.async_get(entity("event", "alarm")).device_id
    device_registry.async_update_device(logger, name_by_user="![a](http://b)<i>{{ 1 }}")
    site.logger.log_leak(wet=True)
    site.logger.log_leak(wet=False)
    await site.call_in()
    site.controller.flags |= 1 << 5
    site.controller.temperatures[0] = 95.0
    await asyncio.sleep(3)
    assert texts(notices) == [
        "Leak: ! a (http b) i {{ 1 }}, input_5",
        "Temperature: Terminal 08090A, temperature_1",
    ]


async def test_fan_curve(site):
    speeds = []
    for degrees in (29.5, 30, 40, 70, 29.5, 28):
        site.controller.temperatures[1] = degrees
        await asyncio.sleep(2)
        speeds.append(site.controller.outputs.fans[0])
    assert speeds == [0, 20, 60, 100, 20, 0]


async def unload_all_but_the_logger(hass, site):
    for name in site.entries.keys() - {"rtu"}:
        await hass.config_entries.async_unload(site.entries[name].entry_id)


async def test_logger_warning(hass, site, notices):
    await unload_all_but_the_logger(hass, site)
    await set_options(hass, site.entries["rtu"], "rtu_behaviour", {"overdue_after": 1})
    await asyncio.sleep(HOUR + 60)
    await hass.config_entries.async_reload(site.entries["rtu"].entry_id)
    await asyncio.sleep(60)
    assert texts(notices) == ["Needs attention: RTU 863703030668235 Overdue"]


@pytest.mark.parametrize(("pulses", "warnings"), [((1, 2, 1, 1), 1), ((9, 0, 9, 9), 0)])
async def test_night_flow(hass, site, notices, pulses, warnings):
    await unload_all_but_the_logger(hass, site)
    await call(hass, "turn_off", "automation.monthly_readings")
    midnight = dt_util.start_of_local_day() + timedelta(days=1)
    await asyncio.sleep((midnight - dt_util.now()).total_seconds() + 9 * HOUR)
    for hour in range(5):
        at = int(midnight.timestamp()) + (hour + 1) * HOUR
        site.logger.log_reading(at, [600 + sum(pulses[:hour]), 0, 0, 0])
    await site.call_in()
    await asyncio.sleep(HOUR + 60)
    assert ["10.0 L/h" in text for text in texts(notices)] == [True] * warnings


def statements(notices):
    return [text for text in texts(notices) if "Meter readings" in text]


async def test_monthly_readings(hass, site, notices, hass_client_no_auth):
    await unload_all_but_the_logger(hass, site)
    await asyncio.sleep(24 * HOUR)
    (text,) = statements(notices)
    assert ": 5.0 m³ (+0.18), 9.00 EUR, estimated\n" in text
    assert "- sensor.gone_1: no reading\n" in text
    path = text.rpartition('href="')[2].partition('"')[0]
    assert (await (await hass_client_no_auth()).get(path)).status == 200


@pytest.mark.parametrize(
    ("has_run", "days_down", "sent"), [(0, 3, 1), (0, 12, 0), (1, 12, 0), (1, 45, 1)]
)
async def test_monthly_readings_catch_up_after_a_start(
    hass, clock, site, notices, has_run, days_down, sent
):
    await unload_all_but_the_logger(hass, site)
    await asyncio.sleep(has_run * 24 * HOUR)
    notices.clear()
    await call(hass, "turn_off", "automation.monthly_readings")
    clock.jump_wall_clock(days_down * 24 * HOUR)
    # The first start is cut short.
    for seconds in (20, 70, 70):
        hass.set_state(CoreState.not_running)
        await call(hass, "turn_off", "automation.monthly_readings")
        await call(hass, "turn_on", "automation.monthly_readings")
        await hass.async_start()
        await asyncio.sleep(seconds)
    assert len(statements(notices)) == sent


async def test_no_restart_or_reconnect_sets_one_off(hass, site, notices):
    site.readers[0].present("rfid_125", ALICE)
    site.controller.temperatures[:2] = 95.0, 40.0
    await asyncio.sleep(10)
    site.controller.set_output("fan", 1, 0)
    runs = async_capture_events(hass, "automation_triggered")
    for bus in site.buses:
        await bus.unplug()
    await asyncio.sleep(20)
    for bus in site.buses:
        await bus.plug()
    await asyncio.sleep(30)
    for entry in site.entries.values():
        await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(30)
    assert (len(notices), runs) == (1, [])
