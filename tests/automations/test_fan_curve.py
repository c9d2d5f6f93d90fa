import asyncio

import pytest

from tests.common import call

from .conftest import TERMINAL

INPUTS = {
    "temperature": f"sensor.{TERMINAL}_temperature_2",
    "fan": f"fan.{TERMINAL}_fan_1",
}


@pytest.fixture
async def cabinet(building, owner):
    """A controller at a steady 45 °C, whose fan is off."""
    await building.keep_only("terminal")
    building.controller.temperatures[1] = 45.0
    await asyncio.sleep(3)
    return building.controller


async def test_it_follows_the_curve(owner, cabinet):
    cabinet.temperatures[1] = 20
    await asyncio.sleep(2)
    await owner.save("fan_curve", **INPUTS)
    speeds = []
    for degrees in (29.5, 30, 40, 70, 29.5, 28):
        cabinet.temperatures[1] = degrees
        await asyncio.sleep(2)
        speeds.append(cabinet.outputs.fans[0])
    assert speeds == [0, 20, 60, 100, 20, 0]


async def test_when_it_is_saved_and_run_by_hand(owner, cabinet):
    await owner.save("fan_curve", **INPUTS)
    assert cabinet.outputs.fans[0] == 80
    for speed in (80, 30):
        cabinet.set_output("fan", 1, speed)
        await asyncio.sleep(2)
        await owner.run_by_hand("fan_curve")
        assert cabinet.outputs.fans[0] == 80


async def test_at_start(owner, cabinet):
    await owner.save("fan_curve", **INPUTS)
    await owner.stop()
    cabinet.set_output("fan", 1, 20)
    await owner.start(wait=2)
    assert cabinet.outputs.fans[0] == 80


@pytest.mark.parametrize("outage", [0, 20])
async def test_when_the_controller_returns_with_its_fan_off(
    owner, building, cabinet, outage
):
    await owner.save("fan_curve", **INPUTS)
    if outage:
        await building.cable.unplug()
        await asyncio.sleep(outage)
        await building.cable.plug()
    cabinet.set_output("fan", 1, 0)
    await asyncio.sleep(outage + 3)
    assert cabinet.outputs.fans[0] == 80


@pytest.mark.parametrize(("inputs", "safe"), [({}, 100), ({"safe_speed": 50}, 50)])
async def test_a_probe_that_is_unplugged_gives_a_safe_speed(
    owner, cabinet, inputs, safe
):
    await owner.save("fan_curve", **INPUTS, **inputs)
    cabinet.flags |= 1 << 23
    await asyncio.sleep(7)
    assert cabinet.outputs.fans[0] == safe
    cabinet.flags = 0
    await asyncio.sleep(3)
    assert cabinet.outputs.fans[0] == 80


async def test_a_moment_without_a_temperature_changes_nothing(owner, cabinet):
    await owner.save("fan_curve", **INPUTS)
    cabinet.flags |= 1 << 23
    await asyncio.sleep(2)
    cabinet.flags = 0
    await asyncio.sleep(10)
    assert cabinet.outputs.fans[0] == 80


async def test_when_it_is_turned_on_again(hass, owner, cabinet):
    await owner.save("fan_curve", **INPUTS)
    await owner.turn_off()
    await call(hass, "turn_off", INPUTS["fan"])
    await asyncio.sleep(3)
    assert cabinet.outputs.fans[0] == 0
    await call(hass, "turn_on", "automation.fan_curve")
    await asyncio.sleep(2)
    assert cabinet.outputs.fans[0] == 80
