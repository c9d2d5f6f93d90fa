import asyncio

import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from tests.families.rtu.conftest import HOUR, entity

ALICE, BOB = bytes.fromhex("565A577C1F"), bytes.fromhex("7500853738")
DOOR = {
    "reader": "event.umka200_00000001_card",
    "cards": [" 56:5a 57-7c-1f", "0102030405", "133,14135", "0001000001", "0016777217"],
    "other_card": [
        {"action": "test.stranger", "data": {"id": "{{ tag_id }}"}},
        {"delay": 15},
    ],
}
METERS = {"entity_id": [entity("sensor", "water_1"), "sensor.gone_1"]}


@pytest.fixture
def strangers(hass):
    return async_mock_service(hass, "test", "stranger")


@pytest.fixture
async def site(building, owner, strangers):
    await owner.save("door", **DOOR)
    return building


async def test_door(site, strangers):
    door, other = site.readers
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


async def test_nothing_but_a_card_opens_the_door(hass, owner, site, strangers):
    door = site.readers[0]
    door.present("rfid_125", ALICE)
    await asyncio.sleep(5)
    door.output_history.clear()
    await owner.save("door", **DOOR, duration=2)
    await owner.run_by_hand("door")
    await site.line.unplug()
    await asyncio.sleep(20)
    await site.line.plug()
    await asyncio.sleep(30)
    await owner.stop()
    await owner.start()
    assert ([on for _, on in door.output_history if on], strangers) == ([], [])


@pytest.fixture
async def meters(building, owner):
    await building.keep_only("rtu")
    await building.upload_three_hours()
    return building


async def test_monthly_readings(owner, meters, hass_client_no_auth):
    await owner.save("monthly_readings", meters=METERS, day=2)
    await asyncio.sleep(24 * HOUR)
    (text,) = owner.read()
    assert ": 5.0 m³ (+0.18), 9.00 EUR, estimated\n" in text
    assert "- sensor.gone_1: no reading\n" in text
    path = text.rpartition('href="')[2].partition('"')[0]
    assert (await (await hass_client_no_auth()).get(path)).status == 200


async def test_monthly_readings_that_are_due_when_it_is_saved(hass, owner, meters):
    await asyncio.sleep(2 * 24 * HOUR)
    await owner.save("monthly_readings", meters=METERS, day=2)
    (first,) = owner.read()
    await owner.save("monthly_readings", meters=METERS, day=2, at="10:00:01")
    await owner.save("alarm")
    await hass.config_entries.async_reload(meters.entries["rtu"].entry_id)
    await meters.call_in()
    await asyncio.sleep(24 * HOUR)
    assert owner.read() == []
    await owner.run_by_hand("monthly_readings")
    (again,) = owner.read()
    assert again.partition("href")[0] == first.partition("href")[0]


@pytest.mark.parametrize(
    ("has_run", "days_down", "sent"), [(0, 3, 1), (0, 12, 0), (1, 12, 0), (1, 45, 1)]
)
async def test_monthly_readings_catch_up_after_a_start(
    clock, owner, meters, has_run, days_down, sent
):
    await owner.save("monthly_readings", meters=METERS, day=2)
    await asyncio.sleep(has_run * 24 * HOUR)
    owner.read()
    await owner.stop()
    clock.jump_wall_clock(days_down * 24 * HOUR)
    # The first start is cut short.
    for seconds in (20, 70, 70):
        await owner.start(seconds)
        await owner.stop()
    assert len(owner.read()) == sent


async def test_monthly_readings_are_of_all_meters_by_default(owner, meters):
    await owner.save("monthly_readings", day=2)
    await asyncio.sleep(24 * HOUR)
    (text,) = owner.read()
    assert ": 5.0 m³ (+0.18), 9.00 EUR, estimated\n" in text
