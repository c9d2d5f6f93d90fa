"""The simulated iRidium bus. The frames in hex are output of the vendor's code."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from itertools import pairwise
import os
from pathlib import Path
import socket
from typing import Any

from can import Message as CanMessage
from can.interfaces.virtual import VirtualBus
import pytest

from simulators.iridium import (
    Channel,
    Corrupt,
    Delay,
    Device,
    ErrorCode,
    Header,
    IridiumBus,
    Lose,
    LoseRequest,
    Message,
    MessageType as M,
    Noise,
    Packet,
    Range,
    Revision,
    Tag,
    Time,
    Value,
    ValueType as T,
    samples,
)
from simulators.iridium.cipher import Cipher
from simulators.iridium.cursor import Cursor, text, u16, u32
from simulators.iridium.frames import Frame, Reassembler, fragment, sender_of
from simulators.iridium.gateway import encode_record, split_records
from simulators.iridium.kuznyechik import Kuznyechik

pytestmark = pytest.mark.usefixtures("socket_enabled")

HOST = 254
KEY = bytes(range(32))
PING = bytes.fromhex("7d0806fe05110234123215")
PONG = bytes.fromhex("7d080605fe910234121bd5")
PING_FRAMES = fragment(PING, 0xFFFE, 1, 5)


async def ask(
    bus: IridiumBus, to: int | None, kind: int, body: bytes = b"", **header: Any
) -> list[Message]:
    bus.sent.clear()
    bus.send_message(Message(kind, body, 7, **header), HOST, to)
    await bus.idle()
    return [record.message for record in bus.sent]


def write(channel: int, kind: T, data: Any = None) -> bytes:
    return u32(channel) + Value(kind, data).encode()


def address_of(url: str) -> tuple[str, int]:
    return "127.0.0.1", int(url.rpartition(":")[2])


@asynccontextmanager
async def connect(
    url: str,
) -> AsyncIterator[tuple[asyncio.StreamReader, asyncio.StreamWriter]]:
    reader, writer = await asyncio.open_connection(*address_of(url))
    try:
        async with asyncio.timeout(5):
            yield reader, writer
    finally:
        writer.close()


@contextmanager
def opened(path: str) -> Iterator[int]:
    port = os.open(path, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
    try:
        yield port
    finally:
        os.close(port)


async def read_until(port: int, ending: bytes) -> bytes:
    data = b""
    async with asyncio.timeout(5):
        while not data.endswith(ending):
            try:
                data += os.read(port, 4096)
            except BlockingIOError:
                await asyncio.sleep(0.001)
    return data


@pytest.mark.parametrize(
    ("value", "encoded"),
    [
        (Value(T.BOOL, True), "81"),
        (Value(T.U8, 0), "03"),
        (Value(T.S16, -1234), "842efb"),
        (Value(T.F32, 21.5), "880000ac41"),
        (Value(T.STRING, "Hello"), "8c060048656c6c6f00"),
        (Value(T.TIME, Time(None, (13, 45, 30, 250), 1)), "8eb6d6d327"),
        (
            Value(T.TIME, Time((2021, 7, 19), (13, 45, 30, 250), 1)),
            "8e971f3701b7d6d327",
        ),
    ],
)
def test_values(value: Value, encoded: str) -> None:
    assert value.encode().hex() == encoded
    assert Value.read(Cursor(bytes.fromhex(encoded))) == value


def test_kuznyechik_gives_the_standards_example() -> None:
    key = "8899aabbccddeeff0011223344556677fedcba98765432100123456789abcdef"
    cipher = Kuznyechik(bytes.fromhex(key))
    plain = bytes.fromhex("1122334455667700ffeeddccbbaa9988")
    assert cipher.encrypt(plain).hex() == "7f679d90bebc24305a468d42b9d4edcd"
    assert cipher.decrypt(cipher.encrypt(plain)) == plain


def test_envelope() -> None:
    packet = Packet(Header(HOST, 5), Message(M.PING, tid=0x1234))
    sealed = packet.encode(cipher=Cipher("kuznyechik", KEY))
    assert sealed.hex() == "7d0a12fe05d2c39478e285d8406e5661f32919fee94677"


def test_gateway_record_survives_noise() -> None:
    frame = Frame(0x10, b"\x19")
    record = bytes.fromhex("aaaa10000080011900000000000000a5aa5555")
    assert encode_record(frame) == record
    assert split_records(b"\xaa\xa5" + record + record[:5]) == ([frame], record[:5])
    assert sender_of("0123456789ABCDEF" * 2) == 20700


@pytest.mark.parametrize(
    ("revision", "reply"),
    [
        ("D", "7d081e05fe9125471202000000f8000020c20000aa420000003fb1047400802c016a8d"),
        ("B", "7d081c05fe9125381202000000e8000020c20000aa420000003f7400802c01f532"),
        ("A", "7d881c05fe9125381202000000e8000020c20000aa420000003f7400802c01f532"),
    ],
)
async def test_description(revision: Revision, reply: str) -> None:
    device = Device(5, revision=revision)
    limits = Range(-40, 85, 0.5, 1201)
    device.add(Tag(2, "", T.F32, range=limits, description="t", variable=300))
    tid = Packet.decode(bytes.fromhex(reply), revision).message.tid
    async with IridiumBus(device, paced=False) as bus:
        bus.send_message(Message(M.DESCRIBE_TAG, u32(2), tid), HOST, 5)
        await bus.idle()
    assert bus.sent[0].data.hex() == reply


async def test_search_reaches_all_but_revision_a() -> None:
    devices = [Device(1, revision="A"), Device(2, revision="B"), Device(3)]
    async with IridiumBus(*devices, paced=False) as bus:
        replies = await ask(bus, None, M.SEARCH, b"\xff")
        assert sorted(len(reply.body) for reply in replies) == [34, 42]
        assert await ask(bus, None, M.SEARCH, b"\x01") == []
        assert await ask(bus, 1, M.INFO)


@pytest.mark.parametrize(("revision", "tid"), [("B", 7), ("C", None), ("D", None)])
async def test_publishing_drops_tids_until_a_search(
    revision: Revision, tid: int | None
) -> None:
    relays = samples.relay_module(5, revision=revision)
    async with IridiumBus(relays, paced=False) as bus:
        ack, news = await ask(bus, 5, M.SET_CHANNEL, write(104, T.BOOL, True))
        assert (ack.tid, news.body) == (7, b"\x81" + u16(5 * 256 + 1))
        assert (await ask(bus, 5, M.PING))[0].tid == tid
        await ask(bus, None, M.SEARCH, b"\xff")
        assert (await ask(bus, 5, M.PING))[0].tid == 7


async def test_full_reply_blocks_reads_until_a_ping() -> None:
    device = Device(5)
    device.add(Tag(1, "", T.NONE, description="x" * 242))
    async with IridiumBus(device, paced=False) as bus:
        (reply,) = await ask(bus, 5, M.DESCRIBE_TAG, u32(1))
        assert len(reply.encode()) == 253
        assert await ask(bus, 5, M.GET_TAG, u32(1)) == []
        await ask(bus, 5, M.PING)
        assert await ask(bus, 5, M.GET_TAG, u32(1))


async def test_silences_and_error_storms() -> None:
    async with IridiumBus(Device(5), Device(6), paced=False) as bus:
        assert await ask(bus, 5, M.LIST_TAGS, b"\xb4") == []
        assert await ask(bus, 5, M.PING, version=2) == []
        assert await ask(bus, None, M.GET_VARIABLE, u16(1)) == []
        for kind, body, code in (M.INFO, b"OTHER\0", b"\1"), (0x21, b"", b"\4"):
            replies = await ask(bus, None, kind, body)
            assert [(reply.error, reply.body) for reply in replies] == [
                (True, code)
            ] * 2


async def test_links_built_from_the_document_erase() -> None:
    relays = samples.relay_module(5)
    async with IridiumBus(relays, paced=False) as bus:
        await ask(bus, 5, M.LINK_TAG, u32(101) + b"\x01" + u16(9))
        await ask(bus, 5, M.LINK_CHANNEL, u32(104) + b"\x01" + u16(9))
        await ask(bus, 5, M.LINK_CHANNEL, u32(104) + b"\x80" + u16(9))
    assert [change.variables for change in relays.link_changes] == [(), (), (9,)]


async def test_wall_button_works_a_relay_despite_its_pin() -> None:
    panel, relays = samples.button_panel(), samples.relay_module(pin=1)
    relays.channels[107].variables = [panel.tags[104].variable]
    relays.channels[107].write_pin = True
    async with IridiumBus(panel, relays, paced=False) as bus:
        panel.press(4)
        await bus.idle()
        assert not bus.sent
        panel.press(1)
        await bus.idle()
        (reply,) = await ask(bus, None, M.GET_VARIABLE, u16(relays.tags[101].variable))
    assert (reply.body[2:], bus.sent[0].destination) == (b"\x81", None)


async def test_pin_locks_out() -> None:
    device = Device(5, pin=42)
    request = text(device.hwid) + b"\x09"
    async with IridiumBus(device, paced=False) as bus:
        codes = [
            (await ask(bus, None, M.SET_ADDRESS, request + u32(pin)))[0].body[0]
            for pin in (1, 2, 3, 42)
        ]
        assert codes == [ErrorCode.WRONG_PIN] * 3 + [ErrorCode.PIN_LOCKED]
        device.reboot()
        await ask(bus, None, M.SET_ADDRESS, request + u32(42))
    assert (device.wrong_pins, bus.sent[-1].source) == (3, 9)


async def test_revision_b_takes_the_clock_channel_for_a_reset() -> None:
    relays = samples.relay_module(5, revision="B")
    async with IridiumBus(relays, paced=False) as bus:
        assert await ask(bus, 5, M.BLINK, u32(1)) == []
        _, greeting = await ask(bus, 5, M.SET_CHANNEL, write(0xC0000004, T.TIME))
    assert (relays.factory_resets, greeting.type) == (1, M.SEARCH)


async def test_long_values_go_in_parts() -> None:
    device, story = Device(5), Value(T.STRING, "я" * 200)
    device.add(Channel(1, "", T.STRING))
    first, last = (u32(1) + part.encode() for part in story.cut(245))
    async with IridiumBus(device, paced=False) as bus:
        assert await ask(bus, 5, M.SET_CHANNEL, first, end=False)
        await ask(bus, 5, M.SET_CHANNEL, last)
        parts = await ask(bus, 5, M.GET_CHANNEL, u32(1))
    assert device.channel_writes == [(1, *story)]
    assert [(part.body, part.end) for part in parts] == [(first, False), (last, True)]


@pytest.mark.parametrize(
    ("cipher", "key", "marked"),
    [(None, b"", -1), ("kuznyechik", KEY, 0), ("aes", KEY[:16], 0)],
)
async def test_which_part_of_a_list_is_marked_last(
    cipher: Any, key: bytes, marked: int
) -> None:
    device = samples.vendor_dimmer(5)
    async with IridiumBus(device, paced=False, cipher=cipher, key=key) as bus:
        parts = await ask(bus, 5, M.LIST_CHANNELS, b"\xb4")
    assert sum(part.body[0] for part in parts) == 88
    assert [part for part in parts if part.end] == [parts[marked]]


async def test_keyed_bus_ignores_plaintext() -> None:
    relays = samples.relay_module()
    relays.channels[104].variables = [9]
    async with IridiumBus(relays, paced=False, cipher="aes", key=KEY[:16]) as bus:
        for plaintext in True, False:
            bus.set_variable(9, Value(T.BOOL, True), plaintext=plaintext)
            await bus.idle()
            assert relays.tags[101].value is not plaintext


async def test_streams() -> None:
    device = Device(5, streams={"log": b"old"}, pin=1)
    async with IridiumBus(device, paced=False) as bus:
        assert (await ask(bus, 5, M.OPEN_STREAM, b"other\0\1"))[0].body[-1] == 0
        _, block = await ask(bus, 5, M.OPEN_STREAM, b"log\0\0")
        assert block.body == b"\1\0\3\0old"
        await ask(bus, 5, M.OPEN_STREAM, b"log\0\1")
        await ask(bus, 5, M.STREAM_BLOCK, b"\1\0\3\0new")
        await ask(bus, 5, M.OPEN_STREAM, b"Firmware.bin\0\1")
    assert (device.streams["log"], device.in_bootloader) == (b"new", True)


async def test_vendor_dimmer() -> None:
    device = samples.vendor_dimmer(5, linked=True)
    assert len(device.tags) + len(device.channels) == 125
    async with IridiumBus(device, paced=False) as bus:
        (ack,) = await ask(bus, 5, M.SET_CHANNEL, write(101, T.U16, 9))
        assert (ack.error, device.tags[101].value) == (False, 0)
        device.set_channel(113, 2)
        _, *steps = await ask(bus, 5, M.SET_CHANNEL, write(101, T.U8, 20))
    assert [step.body[1] for step in steps] == list(range(1, 21))


@pytest.mark.parametrize("revision", ["B", "C", "D"])
async def test_every_sample_describes_itself(revision: Revision) -> None:
    devices = [
        samples.relay_module(revision=revision),
        samples.dimmer(revision=revision),
        samples.button_panel(revision=revision),
        samples.climate_sensor(revision=revision),
        samples.vendor_dimmer(revision=revision),
        samples.odd_device(revision=revision),
        samples.wide_device(30, revision=revision),
    ]
    assert len({sender_of(device.hwid) for device in devices}) == len(devices)
    async with IridiumBus(*devices, paced=False) as bus:
        for device in devices:
            lists = (M.LIST_TAGS, device.tags), (M.LIST_CHANNELS, device.channels)
            for kind, points in lists:
                parts = await ask(bus, device.address, kind, b"\xb4")
                assert sum(part.body[0] for part in parts) == len(points)


async def test_requests_wait_or_overflow() -> None:
    device = Device(5, receive_buffer=2 * len(PING), turnaround=0.005)
    async with IridiumBus(device) as bus:
        for _ in range(3):
            bus.send_packet(PING)
        await bus.idle()
    assert (len(bus.sent), device.overlaps, device.overflows) == (2, 2, 1)


async def test_packets_take_their_wire_time() -> None:
    device = samples.wide_device(20)
    async with IridiumBus(device, bitrate=1_000_000, real_limits=False) as bus:
        for tag in device.tags:
            device.set_tag(tag, 1)
        await bus.idle()
    each = (2 * 67 + 13 * 8) / 1_000_000
    assert bus.wire_time == pytest.approx(20 * each)
    assert bus.sent[-1].time - bus.sent[0].time >= 19 * each - 1e-6
    assert asyncio.get_running_loop().time() >= bus.sent[-1].time - 1e-6


async def test_power() -> None:
    device = Device(5)
    async with IridiumBus(device, paced=False) as bus:
        device.powered = False
        assert await ask(bus, 5, M.PING) == []
        device.powered = device.xor_marker = True
        device.announce()
        await bus.idle()
    assert (bus.sent[0].type, bus.sent[0].data[1] & 7) == (M.SEARCH, 1)


async def test_gateway_interleaves_senders() -> None:
    search = bytes.fromhex("750807fe110334120fd52d")
    async with IridiumBus(Device(5), Device(6), paced=False, real_limits=False) as bus:
        bus.split = 5
        async with connect(await bus.serve_gateway_tcp()) as (reader, writer):
            writer.writelines(map(encode_record, fragment(search, 0xFFFE, 1, None)))
            stream = b""
            while len(frames := split_records(stream)[0]) < 14:
                stream += await reader.read(4096)
    assert all(one.sender != other.sender for one, other in pairwise(frames))
    joiner = Reassembler()
    packets = filter(None, (joiner.feed(frame, 0) for frame in frames))
    assert {Packet.decode(packet).header.source for packet in packets} == {5, 6}
    assert (bus.requests[0].fields, bus.host_addresses) == ({"mask": 15}, {HOST})


async def test_ptys_come_back_at_their_links(tmp_path: Path) -> None:
    records = b"".join(map(encode_record, PING_FRAMES))
    async with IridiumBus(Device(5), paced=False) as bus:
        gateway = await bus.serve_gateway_pty(tmp_path / "gateway")
        bare = await bus.serve_packets_pty(tmp_path / "bare")
        await bus.unplug()
        assert not list(tmp_path.iterdir())
        await bus.plug()
        with opened(gateway) as first, opened(bare) as second:
            os.write(first, records)
            assert await read_until(second, PONG) == PING + PONG


async def test_faults() -> None:
    damaged = PONG[:-1] + b"\xd4"
    async with (
        IridiumBus(Device(5), paced=False) as bus,
        connect(await bus.serve_packets_tcp()) as (reader, writer),
    ):
        bus.inject(Lose(), lambda record: record.type == M.INFO)
        for fault in LoseRequest(), Lose(), Corrupt(), Noise(b"<", b">"), Delay(0.002):
            bus.inject(fault)
        writer.write(b"\x00" + PING * 5)
        expected = damaged + b"<" + PONG + b">" + PONG
        assert await reader.readexactly(len(expected)) == expected
        assert len(bus.requests_of(M.PING, 5)) == 5


async def test_udp_echo_and_freeze() -> None:
    loop = asyncio.get_running_loop()
    async with IridiumBus(Device(5), paced=False) as bus, asyncio.timeout(5):
        bus.echo = True
        with socket.socket(type=socket.SOCK_DGRAM) as host:
            host.setblocking(False)
            host.connect(address_of(await bus.serve_packets_udp()))
            bus.freeze()
            host.send(PING)
            await asyncio.sleep(0.002)
            bus.thaw()
            host.send(PING)
            assert [await loop.sock_recv(host, 300) for _ in range(2)] == [PING, PONG]
    assert len(bus.requests) == 1


@pytest.mark.parametrize(
    ("login", "reply"), [(False, "91023412"), (True, "d102341202")]
)
async def test_centralised(login: bool, reply: str) -> None:
    request = b"\x7f\x88\x06" + u32(HOST) + u32(5) + PING[5:]
    async with (
        IridiumBus(Device(5), paced=False) as bus,
        connect(await bus.serve_centralised_tcp(login=login)) as (reader, writer),
    ):
        writer.write(request)
        head = await reader.readexactly(11)
        assert head[3:] == u32(5) + u32(HOST)
        assert (await reader.readexactly(head[2]))[:-2].hex() == reply
        writer.write(request[:-1] + b"\0")
        assert await reader.read() == b""


async def test_slcan() -> None:
    ping = b"T1FFFC40A87D0806FE05110234\rT1FFFC40B3123215\r"
    async with IridiumBus(Device(5), paced=False) as bus:
        with opened(await bus.serve_slcan()) as port:
            os.write(port, b"S6\rO\r" + ping + b"C\rS4\r\rO\r" + ping)
            heard = await read_until(port, b"3121BD5\r")
    assert b"87D080605FE910234\r" in heard
    assert len(bus.requests) == 1


async def test_virtual_can() -> None:
    async with IridiumBus(Device(5), paced=False) as bus:
        bus.attach_can_virtual("iridium-simulator")
        answered = asyncio.Event()
        bus.on_sent = lambda _: answered.set()
        with VirtualBus("iridium-simulator") as host:
            for frame in PING_FRAMES:
                host.send(CanMessage(arbitration_id=frame.id, data=frame.data))
            await asyncio.wait_for(answered.wait(), 5)
            frames = iter(lambda: host.recv(0), None)
            assert b"".join(frame.data for frame in frames) == PONG
