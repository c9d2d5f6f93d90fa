"""The simulated modules that follow the vendor's firmware, and the guessed ones."""

import asyncio

import pytest

from simulators.iridium import (
    IridiumBus,
    Message,
    MessageType as M,
    Tag,
    Value,
    ValueType as T,
    firmware_image,
    samples,
)
from simulators.iridium.cursor import u16, u32

from .test_iridium_simulator import HOST, ask, write

pytestmark = pytest.mark.usefixtures("clock")

REBOOT = 0xC0000001
OPEN_FIRMWARE = b"Firmware.bin\0\1"


def now():
    return asyncio.get_running_loop().time()


def send(bus, kind, body=b""):
    bus.send_message(Message(kind, body, 7), HOST, 5)


async def exchange(bus, kind, body=b""):
    """Return the reply and how long it took, without waiting for the bus to idle."""
    reply, start = asyncio.get_running_loop().create_future(), now()
    bus.on_sent = lambda record: record.type == kind and reply.set_result(record)
    send(bus, kind, body)
    record = await asyncio.wait_for(reply, 10)
    bus.on_sent = None
    return record.message, record.time - start


def block(number, data):
    return bytes([2, number]) + u16(len(data)) + data


def published(bus):
    records = (record for record in bus.sent if record.type == M.SET_VARIABLE)
    fields = (record.message.fields(broadcast=True) for record in records)
    return [(field["variable"], field["value"].data) for field in fields]


@pytest.mark.parametrize(
    ("kind", "flags", "messages", "frames"),
    [
        (M.LIST_CHANNELS, 0xB4, 34, 996),
        (M.LIST_CHANNELS, 0x50, 2, 62),
        (M.LIST_TAGS, 0xB4, 10, 286),
        (M.LIST_TAGS, 0x40, 1, 25),
    ],
)
async def test_dimmer_lists_have_the_firmwares_size(kind, flags, messages, frames):
    dimmer = samples.example_dimmer(5, linked=False, maximum=0)
    assert (len(dimmer.channels), len(dimmer.tags)) == (88, 37)
    async with IridiumBus(dimmer, paced=False) as bus:
        await ask(bus, 5, kind, bytes([flags]))
    sizes = [-(-len(record.data) // 8) for record in bus.sent]
    # The module's name is one of the values, so its length can add a frame.
    assert (len(sizes), sum(sizes)) == (messages, pytest.approx(frames, abs=1))


async def test_only_the_off_channel_goes_below_the_minimum():
    dimmer = samples.example_dimmer(5, minimum=40, maximum=200)
    steps = [
        (write(15, T.U8, 255), 200),
        (write(18, T.NONE), 200),
        (write(19, T.NONE), 199),
        (write(15, T.U8, 0), 40),
        (write(15, T.U16, 90), 40),
        (write(17, T.BOOL, True), 0),
        (write(19, T.NONE), 0),
        (write(18, T.NONE), 41),
        (write(21, T.NONE), 200),
        (write(20, T.NONE), 40),
    ]
    async with IridiumBus(dimmer, paced=False) as bus:
        for body, level in steps:
            ack, *_ = await ask(bus, 5, M.SET_CHANNEL, body)
            assert (ack.error, dimmer.outputs[2].level) == (False, level)


@pytest.mark.parametrize(("pause", "level"), [(None, 200), (0.402, 100), (2, 0)])
async def test_second_off_overwrites_the_last_level(pause, level):
    dimmer = samples.example_dimmer(5, fade_time=1000)
    lamp = dimmer.outputs[1]
    async with IridiumBus(dimmer) as bus:
        lamp.set_level(200)
        await bus.idle()
        lamp.off()
        if pause:
            await asyncio.sleep(pause)
            lamp.off()
        await bus.idle()
        lamp.on()
        await bus.idle()
    assert lamp.level == level


async def test_fade_broadcasts_each_step_and_its_events():
    dimmer = samples.example_dimmer(5, linked=False, maximum=2, fade_time=1000)
    for tag in range(2, 8):
        dimmer.tags[tag].variable = tag
    async with IridiumBus(dimmer, paced=False) as bus:
        start = now()
        await ask(bus, 5, M.SET_CHANNEL, write(1, T.U8, 9))
        assert published(bus) == [(2, 1), (3, None), (2, 2), (6, None)]
        assert bus.sent[-1].time - start == pytest.approx(0.008)
        await ask(bus, 5, M.SET_CHANNEL, write(3, T.NONE))
        assert published(bus) == [(2, 1), (2, 0), (5, None), (4, None)]
        assert (await ask(bus, 5, M.GET_TAG, u32(7)))[0].body == u32(7) + b"\0"


async def test_read_gives_the_present_level():
    async with IridiumBus(samples.example_dimmer(5, fade_time=60_000)) as bus:
        await exchange(bus, M.SET_CHANNEL, write(1, T.U8, 200))
        await asyncio.sleep(0.5)
        reply, _ = await exchange(bus, M.GET_CHANNEL, u32(1))
    assert reply.body == write(1, T.U8, 2)


async def test_limits_push_each_other_and_the_lamp():
    dimmer = samples.example_dimmer(5, maximum=100)
    async with IridiumBus(dimmer, paced=False) as bus:
        await ask(bus, 5, M.SET_CHANNEL, write(1, T.U8, 50))
        for channel, value in (8, 120), (10, 30):
            await ask(bus, 5, M.SET_CHANNEL, write(channel, T.U8, value))
            assert [dimmer.channels[n].value for n in (1, 8, 9, 10)] == [value] * 4


@pytest.mark.parametrize(
    ("kind", "body"),
    [
        (M.SET_CHANNEL, write(27, T.U32, 500)),
        (M.LINK_TAG, u32(3) + b"\x81" + u16(9)),
        (M.LINK_CHANNEL, u32(1) + b"\x80" + u16(9)),
    ],
)
async def test_saving_stalls_answers_and_fades(kind, body):
    dimmer = samples.example_dimmer(5, linked=False, fade_time=1000)
    async with IridiumBus(dimmer, paced=False) as bus:
        dimmer.outputs[1].set_level(255)
        await exchange(bus, kind, body)
        _, wait = await exchange(bus, M.PING)
        assert (wait, dimmer.outputs[1].level) == (pytest.approx(0.52), 1)
        await ask(bus, 5, kind, body)
    assert (dimmer.saves, dimmer.outputs[1].level) == (1, 255)


async def test_full_receive_queue_is_thrown_away_whole():
    dimmer = samples.example_dimmer(5)
    async with IridiumBus(dimmer, paced=False) as bus:
        dimmer.stall(1)
        for _ in range(130):
            send(bus, M.PING)
        await bus.idle()
    assert (dimmer.overflows, len(bus.sent)) == (1, 1)


async def test_full_send_queue_holds_up_fades_and_drops_nothing():
    dimmer = samples.example_dimmer(5)
    async with IridiumBus(dimmer, real_limits=True) as bus:
        for output in dimmer.outputs.values():
            output.set_level(255)
        await asyncio.sleep(0.5)
        assert 2040 < bus.backlog < 2052
        assert dimmer.outputs[1].level < 255
        await bus.idle()
    assert len(bus.sent) == 6 * 255


@pytest.mark.parametrize("value", [Value(T.BOOL, False), Value(T.NONE)])
async def test_reboot_is_announced_and_not_acknowledged(value):
    dimmer = samples.example_dimmer(5, linked=False)
    dimmer.outputs[1].configure("power_on", 30)
    dimmer.outputs[2].set_level(90)
    async with IridiumBus(dimmer) as bus:
        (greeting,) = await ask(bus, 5, M.SET_CHANNEL, write(REBOOT, *value))
    assert (greeting.type, greeting.body[-8], dimmer.reboots) == (M.SEARCH, 2, 1)
    assert (dimmer.outputs[1].level, dimmer.outputs[2].level) == (30, 0)


async def test_reboot_loses_what_was_queued():
    dimmer = samples.example_dimmer(5)
    async with IridiumBus(dimmer) as bus:
        send(bus, M.LIST_CHANNELS, b"\xb4")
        await asyncio.sleep(0.1)
        dimmer.reboot()
        send(bus, M.PING)
        await bus.idle()
    assert [record.type for record in bus.sent] == [M.LIST_CHANNELS] * 3 + [M.SEARCH]
    assert bus.backlog == 0


async def test_bootloader_has_no_flag_and_no_points():
    relays = samples.relay_module(5, pin=1)
    async with IridiumBus(relays, paced=False) as bus:
        relays.restart_into_bootloader()
        await bus.idle()
        assert relays.hwid.encode() in bus.sent[0].message.body
        (info,) = await ask(bus, 5, M.INFO)
        assert b"\0iRidium LTD\0FM-808\0" in info.body
        assert info.body[-19:-6] == b"\x2c\0\0\1\0" + bytes(8)
        for kind, body in (M.LIST_TAGS, b"\xb4"), (M.GET_TAG, u32(101)):
            (reply,) = await ask(bus, 5, kind, body)
            assert (reply.error, reply.body) == (True, b"\4")
        await ask(bus, None, M.SET_ADDRESS, relays.hwid.encode() + b"\0\6")
        relays.reboot()
        await bus.idle()
        (reply,) = await ask(bus, 6, M.GET_TAG, u32(101))
    assert reply.body == write(101, T.BOOL, False)


@pytest.mark.parametrize(("order", "valid"), [((0, 1, 2), True), ((0, 1, 1, 2), False)])
async def test_firmware_update(order, valid):
    dimmer, image = samples.example_dimmer(5), firmware_image(96)
    dimmer.flash.next_points = [Tag(1, "New", T.U8)]
    async with IridiumBus(dimmer, paced=False) as bus:
        reply, wait = await exchange(bus, M.OPEN_STREAM, OPEN_FIRMWARE)
        assert (reply.body, reply.tid) == (OPEN_FIRMWARE + b"\2", 7)
        assert (bus.sent[0].type, wait) == (M.SEARCH, pytest.approx(0.72))
        for number in order:
            body = block(number, image[32 * number :][:32])
            reply, wait = await exchange(bus, M.STREAM_BLOCK, body)
            assert reply.body == body[:4]
            assert wait == pytest.approx(0 if number else 2.4, abs=1e-6)
        closed, greeting = await ask(bus, 5, M.CLOSE_STREAM, b"\2")
    assert (closed.body, greeting.type) == (b"\2", M.SEARCH)
    assert tuple(received.number for received in dimmer.flash.blocks) == order
    assert (dimmer.flash.image == image, dimmer.in_bootloader) == (valid, not valid)
    assert len(dimmer.points) == (1 if valid else 125)


async def test_abandoned_update_leaves_the_module_without_firmware():
    dimmer = samples.example_dimmer(5)
    async with IridiumBus(dimmer, paced=False) as bus:
        await exchange(bus, M.OPEN_STREAM, OPEN_FIRMWARE)
        _, close, _ = await ask(bus, 5, M.STREAM_BLOCK, block(0, firmware_image()[:32]))
        assert (close.type, close.reply) == (M.CLOSE_STREAM, False)
        assert bus.sent[1].time - bus.sent[0].time == pytest.approx(3)
        dimmer.powered = False
        dimmer.powered = True
        assert dimmer.in_bootloader
        _, wait = await exchange(bus, M.OPEN_STREAM, OPEN_FIRMWARE)
    assert wait == pytest.approx(0, abs=1e-6)


async def test_wrong_marker_spares_the_old_firmware():
    dimmer = samples.example_dimmer(5)
    async with IridiumBus(dimmer, paced=False) as bus:
        assert (await ask(bus, 5, M.OPEN_STREAM, b"log\0\1"))[0].body[-1] == 0
        assert (await ask(bus, 5, M.CLOSE_STREAM, b"\2"))[0].body == b"\4"
        await exchange(bus, M.OPEN_STREAM, OPEN_FIRMWARE)
        reply, _ = await ask(bus, 5, M.STREAM_BLOCK, block(0, bytes(32)))
    assert reply.body == b"\2\0\0\0"
    assert (dimmer.flash.erases, dimmer.in_bootloader) == (0, False)


async def test_new_firmware_can_drop_a_tag_that_a_channel_sets():
    leds = samples.rgbw_module(5)
    async with IridiumBus(leds, paced=False) as bus:
        leds.install_firmware(p for p in leds.points if p is not leds.tags[4])
        await bus.idle()
        assert bus.sent[0].type == M.SEARCH
        assert len(await ask(bus, 5, M.SET_CHANNEL, write(4, T.U8, 50))) == 1
    assert list(leds.tags) == [1, 2, 3]


async def test_relays_keep_their_history():
    relays = samples.relay_module(5)
    async with IridiumBus(relays, paced=False):
        start = now()
        for channel in 105, 106, 205, 305:
            relays.set_channel(channel)
            await asyncio.sleep(1)
    assert relays.on_periods(1) == [(start, pytest.approx(start + 1, abs=1e-6))]
    assert relays.on_periods(2) == [(pytest.approx(start + 2, abs=1e-6), None)]
    assert not relays.were_on_together(1, 2)
    assert relays.were_on_together(2, 3)


async def test_blinds_travel_and_stop():
    blinds = samples.blinds(5, travel_time=10)
    async with IridiumBus(blinds, paced=False) as bus:
        blinds.set_channel(1)
        await asyncio.sleep(3.05)
        await ask(bus, 5, M.SET_CHANNEL, write(3, T.NONE))
        assert (blinds.position, blinds.moving) == (30, False)
        await ask(bus, 5, M.SET_CHANNEL, write(4, T.U8, 28))
    assert published(bus) == [(1281, 29), (1281, 28)]


def test_thermostat_heats_while_on_and_cold():
    thermostat = samples.thermostat()
    heating = thermostat.tags[4]
    thermostat.measure(19)
    assert heating.value is True
    thermostat.set_channel(1, 18.5)
    assert (thermostat.tags[1].value, heating.value) == (18.5, False)
    thermostat.set_channel(3, False)
    thermostat.measure(10)
    assert heating.value is False


@pytest.mark.parametrize("build", [samples.rgbw_module, samples.tunable_white])
async def test_led_outputs_report_their_levels(build):
    async with IridiumBus(build(5), paced=False) as bus:
        await ask(bus, 5, M.SET_CHANNEL, write(2, T.U8, 150))
    assert published(bus) == [(1282, 100)]


async def test_plain_reset_channel_reboots():
    module = samples.reset_module(5)
    async with IridiumBus(module, paced=False) as bus:
        (greeting,) = await ask(bus, 5, M.SET_CHANNEL, write(2, T.NONE))
    assert (module.channels[2].name, greeting.type) == ("Reset", M.SEARCH)
