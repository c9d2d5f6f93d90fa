"""The limits of the simulated gateway and wire, lost broadcasts and adapter stalls."""

import asyncio
from itertools import groupby
import os

import pytest

from simulators.iridium import Device, IridiumBus, Message, MessageType as M, samples
from simulators.iridium.frames import sender_of
from simulators.iridium.gateway import encode_record, split_records

from .test_iridium_simulator import HOST, PING_FRAMES, connect, opened, read_until

pytestmark = pytest.mark.usefixtures("clock", "socket_enabled")

PING_RECORDS = b"".join(map(encode_record, PING_FRAMES))
PING_LINES = b"T1FFFC40A87D0806FE05110234\rT1FFFC40B3123215\r"
PONG_END = b"3121BD5\r"


def list_channels(bus, address):
    bus.send_message(Message(M.LIST_CHANNELS, b"\xb4", 7), HOST, address)


async def test_one_channel_list_fits_the_gateway():
    loop = asyncio.get_running_loop()
    async with (
        IridiumBus(samples.example_dimmer(5), real_limits=True) as bus,
        connect(await bus.serve_gateway_tcp()) as (reader, _),
    ):
        await asyncio.sleep(0.01)
        start, frames, rest = loop.time(), [], b""
        list_channels(bus, 5)
        while len(frames) < 996:
            more, rest = split_records(rest + await reader.read(4096))
            frames += more
        assert loop.time() - start == pytest.approx(1.6, abs=0.05)
    assert bus.wire_time == pytest.approx(1.1, abs=0.03)
    assert bus.gateway.line_time == pytest.approx(1.6, abs=0.05)
    assert bus.gateway.peak == pytest.approx(300, abs=25)
    assert bus.lost_frames == 0


@pytest.mark.parametrize(
    ("real_limits", "paced", "lost"),
    [(True, True, pytest.approx(110, abs=30)), (True, False, 0), (False, True, 0)],
)
async def test_two_channel_lists_overfill_the_gateway(real_limits, paced, lost):
    dimmers = samples.example_dimmer(5), samples.example_dimmer(6)
    async with IridiumBus(*dimmers, real_limits=real_limits, paced=paced) as bus:
        await bus.serve_gateway_tcp()
        list_channels(bus, 5)
        list_channels(bus, 6)
        await bus.idle()
    assert bus.lost_frames == bus.gateway.lost_to_host == lost


async def test_host_waits_for_a_busy_bus_and_overfills_its_queue():
    dimmer = samples.example_dimmer(6)
    async with (
        IridiumBus(dimmer, real_limits=True) as bus,
        connect(await bus.serve_gateway_tcp()) as (_, writer),
    ):
        for output in dimmer.outputs.values():
            output.set_level(255)
        await asyncio.sleep(0.01)
        writer.write(PING_RECORDS * 300)
        await bus.idle()
    assert (bus.gateway.lost_to_bus, len(bus.requests)) == (600 - 512, 256)
    assert bus.requests[0].time > bus.sent[-1].time


async def test_lowest_sender_keeps_the_wire():
    devices = [samples.wide_device(5, address) for address in (5, 6, 7)]
    async with IridiumBus(*devices, real_limits=True) as bus:
        for device in devices:
            for tag in device.tags:
                device.set_tag(tag, 1)
        await bus.idle()
    devices.sort(key=lambda device: sender_of(device.hwid))
    turns = [source for source, _ in groupby(record.source for record in bus.sent)]
    assert turns == [device.address for device in devices]


async def test_lost_broadcasts_still_reach_other_devices():
    dimmer, leds = samples.example_dimmer(5), samples.rgbw_module(6, linked=False)
    leds.channels[1].variables = [1281]
    async with (
        IridiumBus(dimmer, leds, paced=False) as bus,
        connect(await bus.serve_packets_tcp()) as (reader, _),
    ):
        await asyncio.sleep(0.01)
        first = bus.lose_broadcasts(count=1)
        last = bus.lose_broadcasts(lambda broadcast: broadcast.value > 2)
        dimmer.outputs[1].set_level(4)
        await bus.idle()
        assert leds.tags[1].value == 4
        last.stop()
        dimmer.outputs[1].set_level(5)
        assert await reader.readexactly(24) == bus.sent[1].data + bus.sent[4].data
    assert first.lost + last.lost == [(5, 1281, 1), (5, 1281, 3), (5, 1281, 4)]


async def test_stalled_adapter_delivers_what_it_held():
    device = Device(5)
    async with IridiumBus(device, paced=False) as bus:
        with opened(await bus.serve_slcan()) as port:
            os.write(port, b"O\r")
            await read_until(port, b"\r")
            bus.stall_adapter()
            os.write(port, PING_LINES)
            device.announce()
            await asyncio.sleep(8)
            assert not bus.requests
            with pytest.raises(BlockingIOError):
                os.read(port, 1)
            bus.resume_adapter()
            lines = (await read_until(port, PONG_END)).split()
    assert [line[:1] for line in lines] == [b"T"] * 7 + [b"Z"] * 2 + [b"T"] * 2


async def test_stalled_adapter_can_block_writes():
    async with IridiumBus(Device(5), paced=False) as bus:
        with opened(await bus.serve_slcan()) as port:
            bus.stall_adapter(block_writes=True)
            with pytest.raises(BlockingIOError):
                os.write(port, b"O\r")
            bus.resume_adapter()
            os.write(port, b"O\r" + PING_LINES)
            await read_until(port, PONG_END)
    assert len(bus.requests) == 1
