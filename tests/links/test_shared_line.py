"""The shared line, seen through readers."""

import asyncio
import os
from pathlib import Path
from unittest.mock import patch

from homeassistant.config_entries import ConfigEntryState
import pytest

from custom_components.fieldlink.links.errors import NoReplyError
from custom_components.fieldlink.links.station import Station
from custom_components.fieldlink.protocols.pulsar.device import PulsarDevice
from custom_components.fieldlink.protocols.umka200 import native
from custom_components.fieldlink.protocols.umka200.client import Umka200Client
from simulators.pulsar import Receiver
from simulators.umka200 import Reader
from simulators.wire import Delay, Lose
from tests.common import add_entry, call, enable_entities, our_log, pulse, state, until


def output(number):
    return f"switch.umka200_{number:08}_output"


@pytest.fixture
def bus(new_bus):
    return new_bus(*(Reader(n, serial=f"{n:08}") for n in range(1, 9)))


async def add_readers(hass, device, count):
    return [
        await add_entry(hass, "umka200", device=device, address=n + 1)
        for n in range(count)
    ]


async def test_spellings_of_a_gateway_share_one_connection(hass, bus):
    bus.single_client = True
    port = (await bus.serve_tcp()).rpartition(":")[2]
    spellings = [
        f"socket://127.0.0.1:{port}",
        f"TCP://127.0.0.1:{port}",
        f"LocalHost:{port}",
    ]
    entries = [
        await add_entry(hass, "umka200", device=device, address=address)
        for address, device in enumerate(spellings, 1)
    ]
    made = bus.connections_made
    await hass.config_entries.async_reload(entries[0].entry_id)
    await asyncio.sleep(1)
    assert [state(hass, output(n)) for n in (1, 2, 3)] == ["off"] * 3
    assert (bus.connections, bus.connections_made) == (1, made)


async def test_a_link_and_its_target_are_one_port(hass, bus, tmp_path):
    link = await bus.serve_pty(tmp_path / "by-id")
    await add_entry(hass, "umka200", device=link)
    await add_entry(hass, "umka200", device=str(Path(link).resolve()), address=2)
    assert state(hass, output(1)) == state(hass, output(2)) == "off"


@pytest.mark.parametrize("serve", ["serve_tcp", "serve_pty"])
async def test_unloading_leaves_no_task_or_descriptor(hass, bus, serve):
    device = await getattr(bus, serve)()
    (first,) = await add_readers(hass, device, 1)
    await hass.config_entries.async_remove(first.entry_id)
    await asyncio.sleep(0.5)
    before = len(asyncio.all_tasks()), len(list(Path("/proc/self/fd").iterdir()))
    entries = await add_readers(hass, device, 2)
    await asyncio.sleep(0.333)
    for entry in entries:
        await hass.config_entries.async_unload(entry.entry_id)
    await asyncio.sleep(0.001)
    assert (
        len(asyncio.all_tasks()),
        len(list(Path("/proc/self/fd").iterdir())),
    ) == before


async def test_a_dead_reader_is_not_a_dead_line(hass, bus):
    await add_readers(hass, await bus.serve_tcp(), 8)
    bus.devices[2].powered = False
    await until(lambda: state(hass, output(3)) == "unavailable", 5)
    bus.log.clear()
    await asyncio.sleep(30)
    assert 0 < sum(entry.request[0] == 3 for entry in bus.log) * 0.205 <= 30 * 0.05
    assert [state(hass, output(n)) for n in (1, 2, 4, 8)] == ["off"] * 4
    bus.devices[2].powered = True
    await until(lambda: state(hass, output(3)) == "off", 10)


async def test_a_command_waits_only_for_the_exchange_in_flight(hass, bus):
    await add_readers(hass, await bus.serve_tcp(), 8)
    for action in ("turn_on", "turn_off") * 5:
        await asyncio.sleep(0.137)
        bus.log.clear()
        await call(hass, action, output(5))
        assert [entry.request[:4] for entry in bus.log].index(b"\5\3\xc8\6") <= 1


@pytest.mark.parametrize("fault", ["unplugged", "frozen"])
async def test_an_hour_of_outage_is_three_lines_and_then_recovers(
    hass, bus, caplog, fault
):
    (entry,) = await add_readers(hass, await bus.serve_tcp(), 1)
    await enable_entities(hass, entry)
    await asyncio.sleep(2)
    await (bus.unplug() if fault == "unplugged" else asyncio.sleep(0, bus.freeze()))
    await asyncio.sleep(3600)
    await (bus.plug() if fault == "unplugged" else asyncio.sleep(0, bus.thaw()))
    await until(lambda: state(hass, output(1)) == "off", 30)
    assert 2 <= len(our_log(caplog)) <= 3
    assert our_log(caplog)[-1] == "UMKa200 00000001 is working again"
    await asyncio.sleep(60)
    assert int(state(hass, "sensor.umka200_00000001_reconnects")) >= 1


async def test_a_port_is_stored_by_id_and_is_no_part_of_an_identity(
    hass, bus, tmp_path
):
    link = await bus.serve_pty(tmp_path / "by-id")
    node = os.path.realpath(link)
    with patch("homeassistant.components.usb.get_serial_by_id", {node: link}.get):
        (entry,) = await add_readers(hass, node, 1)
    assert (entry.data["device"], entry.unique_id) == (link, "umka200_00000001")


async def test_a_gateway_that_hangs_up_is_not_hammered(hass, bus):
    await add_readers(hass, await bus.serve_tcp(), 2)
    made = bus.connections_made
    bus.devices.clear()
    for _ in range(1200):
        bus.drop_connections()
        await asyncio.sleep(0.1)
    assert 10 <= bus.connections_made - made <= 18


async def test_a_port_that_returns_behind_its_link_is_found_again(hass, bus, tmp_path):
    await add_readers(hass, await bus.serve_pty(tmp_path / "by-id"), 1)
    await bus.unplug()
    await until(lambda: state(hass, output(1)) == "unavailable", 1)
    await asyncio.sleep(20)
    await bus.plug()
    await until(lambda: state(hass, output(1)) == "off", 15)


async def test_set_up_is_retried_promptly_until_unloaded(hass, bus):
    (entry,) = await add_readers(hass, await bus.serve_tcp(), 1)
    await bus.unplug()
    await hass.config_entries.async_reload(entry.entry_id)
    assert entry.state is ConfigEntryState.SETUP_RETRY
    assert entry.error_reason_translation_key == "connection_refused"
    await asyncio.sleep(700)
    await bus.plug()
    await until(lambda: entry.state is ConfigEntryState.LOADED, 5)
    bus.devices.clear()
    await hass.config_entries.async_reload(entry.entry_id)
    await hass.config_entries.async_unload(entry.entry_id)
    bus.log.clear()
    await asyncio.sleep(30)
    assert (list(bus.log), bus.connections) == ([], 0)


@pytest.mark.parametrize("delay", [0.5, 1.005, 3, None])
async def test_a_command_passes_a_long_wait_which_then_goes_on(hass, new_bus, delay):
    bus = new_bus(reader := Reader(baudrate=9600), Receiver(), baudrate=9600)
    device = await bus.serve_tcp()
    entry = await add_entry(hass, "umka200", device=device, baudrate=9600)
    slow = PulsarDevice(Station(entry.runtime_data.station.line, 0.5), "12345678")
    bus.paced = False
    bus.inject(Delay(delay) if delay else Lose(), lambda sent, _: sent[0] == 0x12)
    asking = asyncio.create_task(slow.get_clock())
    await until(lambda: bus.log[-1].request[0] == 0x12, 1)
    bus.latency, began = 0.01, hass.loop.time()
    await call(hass, "turn_on", "switch.umka200_11111111_output")
    assert reader.output_history[0][0] - began < 1.05
    assert await asking
    assert slow.station.misses == (delay is None)
    # No card is asked for while the reply may still come, and destroy it.
    polls = [e.time - began for e in bus.log if e.request[2:4] == b"\xc8\x09"]
    assert not any(0 < at < (delay or 5) - 0.05 for at in polls)


async def test_one_silent_device_does_not_cut_off_a_neighbours_command(hass, new_bus):
    bus = new_bus(reader := Reader())
    entry = await add_entry(hass, "umka200", device=await bus.serve_tcp())
    absent = Station(entry.runtime_data.station.line, 0.5)
    absent.mute_limit, made = 0.4, bus.connections_made
    with absent.one_turn():
        asking = asyncio.create_task(Umka200Client(absent, 9).poll(native.GET_INPUT, 3))
        await asyncio.sleep(0.7)
        await call(hass, "turn_on", "switch.umka200_11111111_output")
        with pytest.raises(NoReplyError):
            await asking
    assert (reader.output_on, bus.connections_made) == (True, made)


async def test_a_late_reply_does_not_lengthen_the_pause_before_a_try(hass, new_bus):
    bus = new_bus(Reader(), Reader(2, serial="22222222"), paced=False)
    device, output = await bus.serve_tcp(), "switch.umka200_11111111_output"
    for address in (1, 2):
        await add_entry(hass, "umka200", device=device, address=address)
    # The outage ends with a late reply, and the first try after it is lost.
    for fault in (Lose(), Lose(), Delay(0.91)):
        bus.inject(fault, lambda sent, _: sent[:4] == b"\1\3\xc8\5")
    bus.inject(Lose(), lambda sent, _: sent[:4] == b"\1\3\xc8\1")
    await until(lambda: state(hass, output) == "unavailable")
    await until(lambda: state(hass, output) == "off", 4)


async def test_a_reader_that_owes_an_off_is_identified_past_a_long_wait(hass, new_bus):
    bus = new_bus(reader := Reader())
    entry = await add_entry(hass, "umka200", device=await bus.serve_tcp())
    await pulse(hass, "switch.umka200_11111111_output", 1)
    bus.devices.clear()
    await asyncio.sleep(3)
    absent = PulsarDevice(Station(entry.runtime_data.station.line, 0.5), "12345678")
    asking = asyncio.create_task(absent.ping())
    await until(lambda: bus.log[-1].request[0] == 0x12, 1)
    bus.devices.append(reader)
    await until(lambda: not reader.output_on, 2)
    with pytest.raises(NoReplyError):
        await asking


async def test_lost_tries_do_not_put_off_an_off_for_long(hass, new_bus):
    bus = new_bus(reader := Reader(), Reader(2, serial="22222222"))
    device = await bus.serve_tcp()
    for address in (1, 2):
        await add_entry(hass, "umka200", device=device, address=address)
    await pulse(hass, "switch.umka200_11111111_output", 2)
    for _ in range(9):
        bus.inject(Lose(), lambda sent, _: sent[0] == 1)
    await until(lambda: not reader.output_on, 4.5)
