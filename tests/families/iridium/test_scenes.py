"""Timed relays on a bus that fading lamps fill."""

import asyncio

import pytest

from simulators.iridium import Lose, LoseRequest, MessageType, samples
from tests.common import call, until

from .conftest import assemble

COVER, PUMP = "cover.relay_module_10_blinds", "switch.relay_module_10_relay_3"


def position(hass):
    return hass.states.get(COVER).attributes.get("current_position")


def last_run(relays, output):
    began, ended = relays.on_periods(output)[-1]
    return ended - began


def is_write(record):
    return record.type == MessageType.SET_CHANNEL


def outputs(dimmers):
    return [output for dimmer in dimmers for output in dimmer.outputs.values()]


async def pulse(hass, seconds):
    fields = {"entity_id": PUMP, "duration": seconds}
    await hass.services.async_call("fieldlink", "pulse", fields, True)


async def light_all(hass):
    await hass.services.async_call("light", "turn_on", {"entity_id": "all"}, True)


@pytest.fixture
def relays(clock):
    return samples.relay_module()


@pytest.fixture
def dimmers(clock, request):
    fade_time = getattr(request, "param", 1000)
    return [samples.example_dimmer(n, fade_time=fade_time) for n in (30, 31)]


@pytest.fixture(autouse=True)
async def bus(hass, new_iridium, add, relays, dimmers):
    entry = await add(bus := new_iridium(relays, *dimmers))
    await assemble(hass, entry, relays, "relay_cover", travel_time="6")
    await until(lambda: len(hass.states.async_entity_ids("light")) == 12, 10, 0.5)
    await call(hass, "close_cover", COVER)
    await asyncio.sleep(7)
    return bus


@pytest.mark.parametrize(
    ("dimmers", "head_start"), [(1000, 0), (1000, 0.5), (0, 0)], indirect=["dimmers"]
)
async def test_a_scene_prolongs_no_run(hass, bus, relays, dimmers, head_start):
    scene = asyncio.create_task(light_all(hass))
    await asyncio.sleep(head_start)
    await asyncio.gather(
        call(hass, "set_cover_position", COVER, position=30),
        pulse(hass, 1),
        scene,
    )
    await until(lambda: {o.level for o in outputs(dimmers)} == {255}, 3)
    await asyncio.sleep(3)
    runs = (last_run(relays, 1), last_run(relays, 3))
    assert runs == pytest.approx((1.8, 1), abs=0.15)
    assert (position(hass), bus.lost_frames) == (pytest.approx(30, abs=2), 0)


@pytest.mark.parametrize("is_lost", [False, True])
async def test_an_off_gets_through_a_wall_scene(hass, bus, relays, dimmers, is_lost):
    await call(hass, "set_cover_position", COVER, position=30)
    for output in outputs(dimmers):
        output.set_level(255)
    if is_lost:
        bus.inject(LoseRequest(), is_write)
    await asyncio.sleep(12)
    assert last_run(relays, 1) == pytest.approx(1.8 + 0.5 * is_lost, abs=0.15)
    assert is_lost or position(hass) == pytest.approx(30, abs=2)


async def test_a_run_counts_without_its_reports(hass, bus):
    bus.lose_broadcasts()
    await call(hass, "set_cover_position", COVER, position=30)
    bus.inject(Lose(), is_write)
    await asyncio.sleep(6)
    assert position(hass) == 30


async def test_a_stop_that_was_lost_is_sent_again(hass, bus, relays):
    await call(hass, "open_cover", COVER)
    bus.inject(LoseRequest(), is_write)
    await call(hass, "stop_cover", COVER)
    assert last_run(relays, 1) < 0.7


async def test_off_follows_an_on_that_waits_its_turn(hass, dimmers):
    scene = asyncio.create_task(light_all(hass))
    await asyncio.sleep(0.5)
    await hass.services.async_call("light", "turn_off", {"entity_id": "all"}, True)
    await scene
    assert {output.target for output in outputs(dimmers)} == {0}
