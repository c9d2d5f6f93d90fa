"""Scenes, and timed relays on a bus that their fades fill."""

import asyncio

import pytest

from simulators.iridium import Delay, Lose, LoseRequest, MessageType, samples
from tests.common import call, fails_with, may_be_done, until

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
async def bus(hass, new_iridium, add, relays, dimmers, request):
    bus = new_iridium(relays, *dimmers)
    is_can = getattr(request, "param", "gateway") == "slcan"
    entry = bus.entry = await add(
        bus, device=is_can and f"can://slcan{await bus.serve_slcan()}"
    )
    await assemble(hass, entry, relays, "relay_cover", travel_time="6")
    await until(lambda: len(hass.states.async_entity_ids("light")) == 12, 10, 0.5)
    await call(hass, "close_cover", COVER)
    await asyncio.sleep(10)
    return bus


@pytest.mark.parametrize(
    ("dimmers", "head_start"),
    [(1000, 0), (1000, 0.5), (1000, 3), (0, 0), (0, 0.1)],
    indirect=["dimmers"],
)
async def test_a_scene_prolongs_no_run(hass, relays, dimmers, head_start):
    scene = asyncio.create_task(light_all(hass))
    await asyncio.sleep(head_start)
    await asyncio.gather(
        call(hass, "set_cover_position", COVER, position=30),
        pulse(hass, 1),
        scene,
    )
    await until(lambda: {o.level for o in outputs(dimmers)} == {255}, 3)
    await asyncio.sleep(6)
    runs = (last_run(relays, 1), last_run(relays, 3))
    assert runs == pytest.approx((1.8, 1), abs=0.15)
    assert position(hass) == pytest.approx(30, abs=2)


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


def shown(hass):
    return [s.attributes.get("brightness") or 0 for s in hass.states.async_all("light")]


@pytest.mark.parametrize("bus", ["gateway", "slcan"], indirect=True)
@pytest.mark.parametrize("dimmers", [0, 1000, 3000], indirect=True)
async def test_twelve_lamps_start_and_arrive_together(hass, dimmers):
    lamps = outputs(dimmers)
    for action, level in (("turn_on", 255), ("turn_off", 0), ("turn_on", 255)):
        scene = hass.services.async_call("light", action, {"entity_id": "all"}, True)
        scene = asyncio.create_task(scene)
        await asyncio.sleep(1)
        assert [lamp.target for lamp in lamps] == [level] * 12
        await asyncio.sleep(4)
        assert [lamp.level for lamp in lamps] == [level] * 12
        await scene
        await asyncio.sleep(5)
        assert shown(hass) == [level] * 12
    assert [len(dimmer.channel_writes) for dimmer in dimmers] == [18, 18]


async def dim_all(hass, brightness=1):
    fields = {"entity_id": "all", "brightness": brightness}
    await hass.services.async_call("light", "turn_on", fields, True)
    await asyncio.sleep(3)


async def test_a_write_that_was_lost_among_others_is_an_error(hass, bus, dimmers):
    await dim_all(hass)
    writes = iter(range(12))
    bus.inject(LoseRequest(), lambda record: is_write(record) and next(writes) == 3)
    with may_be_done("nothing answers"):
        await dim_all(hass, 20)
    await asyncio.sleep(3)
    levels = sorted(lamp.level for lamp in outputs(dimmers))
    assert levels == sorted(shown(hass)) == [1] + [20] * 11


async def test_a_scene_tries_a_wrong_pin_once(hass, bus, dimmers):
    dimmers[0].pin = 1234
    with fails_with("iridium_wrong_pin"):
        await light_all(hass)
    tries = bus.requests_of(MessageType.SET_CHANNEL)
    assert [record.destination for record in tries].count(30) == 1
    assert [lamp.target for lamp in outputs(dimmers)] == [0] * 6 + [255] * 6


async def test_a_dead_dimmer_holds_up_no_other(hass, dimmers):
    dimmers[0].powered = False
    scene = asyncio.create_task(light_all(hass))
    await asyncio.sleep(1)
    assert [lamp.target for lamp in dimmers[1].outputs.values()] == [255] * 6
    with fails_with("no_reply"):
        await scene


async def test_a_scene_is_not_slowed_by_a_long_run(hass, relays, dimmers):
    await asyncio.gather(
        pulse(hass, 20), asyncio.wait([asyncio.create_task(light_all(hass))], timeout=1)
    )
    assert [lamp.target for lamp in outputs(dimmers)] == [255] * 12
    await asyncio.sleep(20)
    assert last_run(relays, 3) == pytest.approx(20, abs=0.1)


async def test_an_answer_to_one_off_does_not_stand_for_another(hass, bus, relays):
    """The second "off" goes out of turn, and no answer says which it belongs to."""
    fields = {"entity_id": PUMP[:-1] + "4", "duration": 1.2}
    await pulse(hass, 1)
    await hass.services.async_call("fieldlink", "pulse", fields, True)
    bus.inject(LoseRequest(), is_write)
    await asyncio.sleep(2)
    assert (relays.is_on(3), last_run(relays, 4)) == (
        False,
        pytest.approx(1.2, abs=0.1),
    )


async def test_an_off_calls_off_an_on_that_waits_for_room(hass, relays):
    await pulse(hass, 30)
    relays.switchings.clear()
    scene = asyncio.create_task(light_all(hass))
    await asyncio.sleep(0.5)
    waiting = asyncio.gather(pulse(hass, 30), call(hass, "open_cover", COVER))
    await asyncio.sleep(0.5)
    asked_at = asyncio.get_running_loop().time()
    await asyncio.gather(call(hass, "turn_off", PUMP), call(hass, "stop_cover", COVER))
    await asyncio.gather(scene, waiting, asyncio.sleep(3))
    assert relays.switchings == [(pytest.approx(asked_at, abs=0.1), 3, False)]


async def test_a_lost_answer_stretches_no_short_pulse(hass, bus, relays):
    bus.inject(Lose(), is_write)
    await pulse(hass, 0.2)
    await asyncio.sleep(3)
    assert last_run(relays, 3) == pytest.approx(0.2, abs=0.05)


async def test_a_run_that_a_power_cut_ended_has_no_known_length(hass, bus, relays):
    await call(hass, "set_cover_position", COVER, position=90)
    await asyncio.sleep(1)
    loss = bus.lose_broadcasts()
    relays.set_channel(104, False)
    loss.stop()
    relays.announce()
    await asyncio.sleep(8)
    assert position(hass) is None


@pytest.mark.parametrize("delay", [0, 0.3, 0.55, 0.62, 0.68, 0.9])
async def test_the_first_scene_with_a_blind_that_is_slow_to_begin(
    hass, bus, relays, dimmers, delay
):
    await assemble(hass, bus.entry, relays, "relay_cover", travel_time=25)
    await asyncio.sleep(5)
    bus.inject(Delay(delay), lambda record: is_write(record) and record.source == 10)
    both = asyncio.gather(call(hass, "close_cover", f"{COVER}_2"), light_all(hass))
    await asyncio.sleep(1.2 if delay else 0.5)
    assert [lamp.target for lamp in outputs(dimmers)] == [255] * 12
    await both


async def test_a_stop_for_all_blinds_in_a_scene(hass, bus, relays):
    await assemble(hass, bus.entry, relays, "relay_cover", travel_time=25)
    await call(hass, "open_cover", f"{COVER}_2")
    scene = asyncio.create_task(light_all(hass))
    await asyncio.sleep(1)
    await hass.services.async_call("cover", "stop_cover", {"entity_id": "all"}, True)
    await scene
    assert last_run(relays, 3) == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("channel", [104, 204])
async def test_a_stop_ends_a_run_from_the_wall_in_a_scene(hass, relays, channel):
    relays.vendor_firmware = True
    await call(hass, "open_cover", COVER)
    await asyncio.sleep(9)
    scene = asyncio.create_task(light_all(hass))
    await asyncio.sleep(0.5)
    relays.set_channel(channel, True)
    await asyncio.sleep(1)
    await asyncio.gather(call(hass, "stop_cover", COVER), scene)
    assert last_run(relays, channel // 100) == pytest.approx(1, abs=0.15)
