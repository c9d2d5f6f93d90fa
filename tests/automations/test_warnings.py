import asyncio

import pytest

from simulators.rtu.parameters import Param
from tests.common import set_options, state
from tests.families.rtu.conftest import HOUR, describe, entity

SILENT_LOGGER = "No contact: RTU 863703030668235. Its meters: Water 1"
SILENT_METER = "No contact: Pulsar 00000777. Its meters: Water"
WIRED = "binary_sensor.pulsar_00000777_overdue"


@pytest.fixture
async def site(hass, building, owner):
    """A logger that has just called, and is overdue after an hour."""
    await building.keep_only("rtu")
    entry = building.entries["rtu"]
    await set_options(hass, entry, "rtu_behaviour", {"overdue_after": 1})
    await asyncio.sleep(1)
    await building.upload_three_hours()
    return building


async def test_it_tells_of_each_silence_once(hass, owner, site):
    await owner.save("logger_warning")
    await asyncio.sleep(HOUR + 60)
    await hass.config_entries.async_reload(site.entries["rtu"].entry_id)
    await asyncio.sleep(120)
    assert owner.read() == [SILENT_LOGGER]
    await site.call_in()
    await asyncio.sleep(HOUR + 120)
    assert owner.read() == [SILENT_LOGGER]


async def test_when_it_is_saved_and_run_by_hand(owner, site):
    await asyncio.sleep(HOUR + 60)
    await owner.save("logger_warning")
    await owner.run_by_hand("logger_warning")
    assert owner.read() == [SILENT_LOGGER] * 2


async def test_at_start_it_tells_of_what_began_meanwhile(owner, site):
    await owner.save("logger_warning")
    await owner.stop()
    await asyncio.sleep(2 * HOUR)
    await owner.start()
    assert owner.read() == [SILENT_LOGGER]


async def test_a_logger_that_returns_with_a_low_battery(owner, site):
    await owner.save("logger_warning")
    site.logger.set_number(Param.BATTERY_BEFORE, 2900)
    await site.call_in()
    await asyncio.sleep(3)
    assert owner.read() == [SILENT_LOGGER.replace("No contact", "Battery low")]


async def test_a_flat_stands_for_the_logger_that_reads_its_meter(
    hass, owner, site, entity_registry, area_registry
):
    await describe(hass, site.entries["rtu"], number="2")
    flats = [area_registry.async_create(f"Flat {n}").id for n in (1, 2, 3)]
    for number, flat in zip((1, 2), flats, strict=False):
        sensor = entity_registry.async_get_entity_id(
            "sensor", "fieldlink", f"rtu_863703030668235_input_{number}_count"
        )
        entity_registry.async_update_entity(sensor, area_id=flat)
    await asyncio.sleep(HOUR + 60)
    for inputs, told in (
        ({"areas": flats[:1]}, [f"{SILENT_LOGGER} (Flat 1)"]),
        ({"areas": flats}, [f"{SILENT_LOGGER} (Flat 1), Water 2 (Flat 2)"]),
        ({"areas": flats[2:]}, []),
        ({"sensors": [entity("binary_sensor", "battery")]}, []),
        (
            {"sensors": [entity("binary_sensor", "overdue")]},
            [f"{SILENT_LOGGER} (Flat 1), Water 2 (Flat 2)"],
        ),
    ):
        await owner.save("logger_warning", **inputs)
        assert owner.read() == told


@pytest.fixture
async def wired_site(hass, building, owner):
    await building.keep_only("pulsar_meter")
    entry = building.entries["pulsar_meter"]
    await set_options(hass, entry, "pulsar_meter_behaviour", {"poll_interval": 600})
    await owner.save("logger_warning", sensors=[WIRED])
    await asyncio.sleep(30)
    return building


async def test_a_wired_meter_that_falls_silent_is_overdue(hass, owner, wired_site):
    wired_site.line.devices.remove(wired_site.meter)
    await asyncio.sleep(HOUR - 120)
    assert (state(hass, WIRED), owner.read()) == ("off", [])
    await asyncio.sleep(180)
    assert (state(hass, WIRED), owner.read()) == ("on", [SILENT_METER])
    wired_site.line.devices.append(wired_site.meter)
    await asyncio.sleep(60)
    assert state(hass, WIRED) == "off"


@pytest.mark.parametrize(("gone", "wait"), [(None, 400), ("meter", 70), ("line", 400)])
async def test_a_wired_meter_after_a_long_stop(owner, wired_site, gone, wait):
    await owner.stop()
    if gone == "meter":
        wired_site.line.devices.remove(wired_site.meter)
    elif gone == "line":
        await wired_site.line.unplug()
    await asyncio.sleep(3 * HOUR)
    await owner.start(wait)
    assert owner.read() == [SILENT_METER] * bool(gone)


async def test_the_meters_of_a_silent_receiver_are_overdue(hass, owner, building):
    await building.keep_only("pulsar")
    entry = building.entries["pulsar"]
    await set_options(hass, entry, "pulsar_behaviour", {"overdue_after": 1})
    await asyncio.sleep(10)
    for transmitter in building.litres:
        building.transmit(transmitter, 1)
    await asyncio.sleep(10)
    await owner.save("logger_warning")
    owner.read()
    building.line.devices.remove(building.receiver)
    await asyncio.sleep(HOUR + 120)
    assert sum("Transmitter 500" in text for text in owner.read()) == 2
