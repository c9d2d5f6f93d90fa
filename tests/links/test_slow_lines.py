"""Lines that turn slow, fall silent for a moment, or are too full."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from simulators.terminal import Controller
from simulators.umka200 import Reader
from simulators.wire import Delay, Join
from tests.common import add_entry, call, repairs, start_flow, state, until
from tests.families.umka200.conftest import ALICE, gives

from .test_shared_line import add_readers, output


@pytest.fixture
def scans(hass):
    return async_capture_events(hass, "tag_scanned")


@pytest.fixture
def line_of(hass, new_bus):
    async def make(count):
        bus = new_bus(*(Reader(n, serial=f"{n:08}") for n in range(1, count + 1)))
        entries = await add_readers(hass, await bus.serve_tcp(), count)
        await asyncio.sleep(3)
        return bus, entries

    return make


async def tap_each(readers, pause):
    for number, reader in enumerate(readers, 1):
        reader.present("rfid_125", number.to_bytes(5))
        await asyncio.sleep(pause)


@pytest.mark.parametrize(
    ("count", "latency"), [(1, 0.3), (1, 0.7), (2, 0.5), (4, 0.3), (8, 0.1), (32, 0.02)]
)
async def test_cards_scan_on_a_line_that_has_turned_slow(
    hass, line_of, scans, count, latency
):
    bus, _ = await line_of(count)
    bus.latency = latency
    await tap_each(bus.devices[:1] * 2 + bus.devices, 1)
    await asyncio.sleep(12)
    await call(hass, "turn_on", output(1))
    assert (len(scans), repairs(hass)) == (2 + count, [])


@pytest.mark.parametrize(
    ("count", "latency"), [(4, 0.7), (8, 0.3), (32, 0.1), (32, 0.7)]
)
async def test_a_line_that_is_too_full_has_one_repair(
    hass, line_of, scans, count, latency
):
    bus, _ = await line_of(count)
    bus.latency = latency
    await until(lambda: repairs(hass), 20, 0.5)
    await asyncio.sleep(100)
    assert repairs(hass) == ["line_too_full"]
    bus.latency = 0
    await until(lambda: not repairs(hass), 90, 0.5)
    await tap_each(bus.devices, 0)
    await until(lambda: len(scans) == count, 5)


async def test_replies_that_no_time_out_catches_have_a_repair(hass, line_of):
    bus, (entry,) = await line_of(1)
    bus.latency = 3.5
    await until(lambda: "line_too_slow" in repairs(hass), 60, 0.5)
    await hass.config_entries.async_unload(entry.entry_id)
    assert repairs(hass) == []


async def test_one_slow_reader_among_fast_ones_is_followed(line_of, scans):
    bus, _ = await line_of(8)
    bus.devices[3].turnaround = 0.4
    await asyncio.sleep(10)
    await tap_each(bus.devices, 0)
    await until(lambda: len(scans) == 8, 8)


@pytest.mark.parametrize("latency", [0.3, 0.7, 1.5])
async def test_a_reader_loads_on_a_line_that_has_turned_slow(hass, line_of, latency):
    bus, (entry,) = await line_of(1)
    bus.latency = latency
    await hass.config_entries.async_reload(entry.entry_id)
    await until(lambda: state(hass, output(1)) == "off", 40)


@pytest.mark.parametrize("fault", [Delay(0.25), Delay(0.8), Join()])
async def test_a_card_in_a_late_reply_scans(line_of, scans, fault):
    bus, _ = await line_of(1)
    bus.inject(fault, gives(ALICE))
    bus.devices[0].present("rfid_125", ALICE)
    await asyncio.sleep(3)
    assert len(scans) == 1


async def test_a_card_that_a_stalled_line_held_does_not_scan(line_of, scans):
    bus, _ = await line_of(1)
    bus.latency = 30
    bus.devices[0].present("rfid_125", ALICE)
    await asyncio.sleep(1)
    bus.latency = 0
    await asyncio.sleep(60)
    assert any(ALICE in data for _, data in bus.delivered)
    assert scans == []


@pytest.mark.parametrize(("neighbours", "latency"), [(0, 0.15), (0, 0.7), (2, 0.3)])
async def test_the_search_finds_readers_on_a_slow_line(
    hass, new_bus, neighbours, latency
):
    bus = new_bus(*(Reader(n, serial=f"{n:08}") for n in (1, 2, 17, 255)))
    device = await bus.serve_tcp()
    await add_readers(hass, device, neighbours)
    bus.latency, began = latency, hass.loop.time()
    result = await start_flow(hass, "umka200", device=device, scan=True)
    options = result["data_schema"].schema["address"].config["options"]
    assert [o["value"] for o in options] == ["1", "2", "17", "255"][neighbours:]
    assert hass.loop.time() - began < 150


@pytest.mark.parametrize("latency", [0.3, 0.55, 0.7])
@pytest.mark.parametrize("slow_from", ["the start", "later"])
async def test_a_controller_works_on_a_slow_line(hass, new_bus, latency, slow_from):
    controller = Controller(serial=bytes(range(1, 11)))
    bus, relay = new_bus(controller, baudrate=115200), "switch.terminal_08090a_relay_1"
    bus.latency = latency * (slow_from == "the start")
    await add_entry(hass, "terminal", device=await bus.serve_tcp())
    bus.latency = latency
    changes = async_capture_events(hass, "state_changed")
    for action in ("turn_on", "turn_off", "turn_on"):
        await call(hass, action, relay)
        await asyncio.sleep(10)
    shown = [e.data["new_state"].state for e in changes if e.data["entity_id"] == relay]
    assert shown == ["on", "off", "on"]
    assert [write.relays for write in controller.output_writes] == [1, 0, 1]


@pytest.mark.parametrize("count", [1, 2, 8])
@pytest.mark.parametrize("silent", ["one", "all"])
@pytest.mark.parametrize("seconds", [1, 1.6])
async def test_a_short_silence_is_over_within_two_seconds(
    line_of, scans, count, silent, seconds
):
    bus, _ = await line_of(count)
    readers = list(bus.devices)
    del bus.devices[: 1 if silent == "one" else count]
    await asyncio.sleep(seconds)
    bus.devices = readers
    await asyncio.sleep(2)
    readers[0].present("rfid_125", ALICE)
    await until(lambda: scans, 1)


@pytest.mark.parametrize("latency", [0.2, 0.3, 0.5])
async def test_a_held_card_on_a_slow_line_blocks_nobody_after_a_cut(
    hass, line_of, scans, latency
):
    bus, _ = await line_of(2)
    first, second = bus.devices
    bus.latency = latency
    first.hold("rfid_125", ALICE)
    await asyncio.sleep(10)
    await bus.unplug()
    await asyncio.sleep(1)
    await bus.plug()
    await asyncio.sleep(25)
    assert [state(hass, output(n)) for n in (1, 2)] == ["off", "off"]
    for _ in range(4):
        first.present("ibutton", b"\1\2\3\4")
        second.present("rfid_1356", b"\5\6\7\x08")
        await asyncio.sleep(20)
    assert len(scans) == 1 + 2 * 4
    first.release("rfid_125")
    await asyncio.sleep(20)
    first.present("rfid_125", ALICE)
    await until(lambda: len(scans) == 10, 10)


@pytest.mark.parametrize("repeat_interval", [0.2, 1.9])
async def test_on_a_slow_line_taps_count_and_a_held_card_does_not(
    line_of, scans, repeat_interval
):
    bus, _ = await line_of(2)
    reader = bus.devices[0]
    bus.latency, reader.repeat_interval = 0.3, repeat_interval
    reader.hold("rfid_125", ALICE)
    await asyncio.sleep(60)
    reader.release("rfid_125")
    for _ in range(8):
        await asyncio.sleep(8)
        reader.present("rfid_125", ALICE)
    await asyncio.sleep(8)
    assert len(scans) == 1 + 8
