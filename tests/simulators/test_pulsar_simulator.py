"""The Pulsar receiver model, against frames from the specification."""

import asyncio
from collections.abc import Callable
from datetime import datetime, timedelta
import struct
import time
from typing import Any
from zoneinfo import ZoneInfo

import pytest

from simulators import umka200
from simulators.pulsar import Receiver, Transmitter, frame
from simulators.wire import Bus

type SetTime = Callable[[str], None]

NOON, NOON_BYTES = datetime.fromisoformat("2026-03-01T12:00"), b"\x1a\3\1\x0c\0\0"
READ_CLOCK = bytes.fromhex("12345678040a788a9bb4")
WRITE_CLOCK = bytes.fromhex("1234567805100c0717081332108d9f43")
BODY = bytes(range(250))


def send(receiver: Receiver, request: bytes) -> bytes:
    return b"".join(reply.data for reply in receiver.receive(request))


def ask(receiver: Receiver, function: int, payload: bytes = b"") -> Any:
    """Return the reply's payload, or its error code."""
    reply = send(receiver, frame(receiver.address, function, payload))
    assert reply[5] == len(reply)
    return reply[6:-4] if reply[4] else reply[6]


def fragment(receiver: Receiver, offset: int, length: int) -> Any:
    return ask(receiver, 0x11, struct.pack("<IH6sH", 7, offset, NOON_BYTES, length))


def header(length: int) -> bytes:
    return NOON_BYTES * 2 + struct.pack("<HH", 120, length)


@pytest.fixture
def set_time(monkeypatch: pytest.MonkeyPatch) -> SetTime:
    def set_to(text: str) -> None:
        monkeypatch.setattr(time, "time", datetime.fromisoformat(text).timestamp)

    return set_to


def test_example_exchanges(set_time: SetTime) -> None:
    set_time("2012-07-23T09:31:26Z")
    receiver = Receiver()
    assert send(receiver, READ_CLOCK).hex() == "1234567804100c0717091f1a788a1e1c"
    assert send(receiver, WRITE_CLOCK).hex() == "12345678050e01000000108db4dd"
    set_time("2012-07-23T09:31:36Z")
    assert ask(receiver, 0x04) == bytes([12, 7, 23, 8, 20, 0])
    assert receiver.clock_writes == [datetime.fromisoformat("2012-07-23T08:19:50")]


def test_clock_misses_daylight_saving(set_time: SetTime) -> None:
    set_time("2026-03-28T12:00Z")
    receiver = Receiver(zone=ZoneInfo("Europe/Berlin"), clock_offset=7)
    set_time("2026-03-29T12:00Z")
    assert ask(receiver, 0x04) == bytes([26, 3, 29, 13, 0, 7])
    ask(receiver, 0x05, bytes([26, 3, 29, 14, 0, 0]))
    assert receiver.clock_offset == 0
    assert receiver.hear(7, b"").at.isoformat() == "2026-03-29T14:00:00"


@pytest.mark.parametrize(
    ("mode", "date", "answer"),
    [
        ("refuse", NOON_BYTES, bytes(4)),
        ("error", NOON_BYTES, 5),
        ("accept", bytes(6), bytes(4)),
    ],
)
def test_refused_clock_write(mode: Any, date: bytes, answer: bytes | int) -> None:
    receiver = Receiver(clock_write=mode)
    assert ask(receiver, 0x05, date) == answer
    assert receiver.clock_offset == 0


def test_broadcast_and_search() -> None:
    broadcast = bytes.fromhex("000000000a0c0100010060c0")
    reply = send(Receiver(1234), broadcast)
    assert reply[:10] == bytes.fromhex("00001234 0a 12 d2040000")
    assert all(reply[10:14])
    assert send(Receiver(answers_broadcast=False), broadcast) == b""
    found = send(Receiver(), bytes.fromhex("f00f0ff00000000000a544"))
    assert found[:-2].hex() == "f00f0ff012345678"


def test_errors() -> None:
    receiver = Receiver()
    assert ask(receiver, 0x01) == 1
    assert ask(receiver, 0x04, b"\0") == 3
    assert ask(receiver, 0x0A, b"\3\0") == 4
    assert ask(receiver, 0x10, bytes(4)) == fragment(receiver, 0, 1) == 6
    receiver.old_errors = True
    assert send(receiver, frame(12345678, 0x01))[4:9].hex() == "000b000000"


def test_finds_its_own_frames() -> None:
    receiver = Receiver()
    foreign = frame(11, 0x04) + umka200.frame(1, b"PING") + bytes(20)
    stream = foreign + READ_CLOCK[:-1] + b"\0" + WRITE_CLOCK[:7] + READ_CLOCK
    assert len(b"".join(send(receiver, bytes([byte])) for byte in stream)) == 16
    receiver.powered = False
    assert send(receiver, READ_CLOCK) == b""
    assert receiver.requests == [(0x04, b"")]


@pytest.mark.parametrize(
    ("options", "blocks"),
    [
        ({}, [[1, 2], [3], []]),
        ({"first_block": 1}, [[], [1, 2], [3]]),
        ({"first_block": 1, "before_first_block": "error"}, [6, [1, 2], [3]]),
        ({"list_end": "error"}, [[1, 2], [3], 6]),
        ({"list_end": "repeat"}, [[1, 2], [3], [3]]),
        ({"list_end": "wrap"}, [[1, 2], [3], [1, 2]]),
        ({"list_end": "pad_00"}, [[1, 2], [3, 0], [0, 0]]),
        ({"list_end": "pad_ff"}, [[1, 2], [3, 255], [255, 255]]),
    ],
)
def test_list_blocks(options: dict[str, Any], blocks: list[object]) -> None:
    receiver = Receiver(records_per_block=2, **options)
    for address in (1, 2, 3):
        receiver.hear(address, b"")
    replies = [ask(receiver, 0x12, bytes([block, 0])) for block in range(3)]
    assert [r if isinstance(r, int) else list(r[::14]) for r in replies] == blocks


def test_list_record() -> None:
    receiver = Receiver()
    receiver.hear(0x01020304, b"", NOON - timedelta(hours=1), rssi=1, vdi=0x0708)
    receiver.hear(0x01020304, b"", NOON, rssi=0x0506)
    record = bytes.fromhex("04030201 0605 0807") + NOON_BYTES
    assert ask(receiver, 0x12, bytes(2)) == record


@pytest.mark.parametrize(
    ("options", "minutes"),
    [
        ({}, range(10, 50)),
        ({"date_order": "newest_first"}, range(49, 9, -1)),
        ({"dates_given": "oldest", "history_size": 45}, range(5, 45)),
    ],
)
def test_dates(options: dict[str, Any], minutes: range) -> None:
    receiver = Receiver(**options)
    for minute in range(50):
        receiver.hear(7, b"", NOON + timedelta(minutes=minute))
    assert ask(receiver, 0x10, b"\7\0\0\0")[4::6] == bytes(minutes)


@pytest.mark.parametrize(
    ("options", "offset", "length", "answer"),
    [
        ({}, 0, 250, header(250) + BODY[:229]),
        ({}, 229, 229, header(250) + BODY[229:]),
        ({"fragment_limit": 8}, 4, 20, header(250) + BODY[4:12]),
        ({"length_field": "fragment"}, 240, 20, header(10) + BODY[240:]),
        ({"past_end": "error"}, 240, 10, header(250) + BODY[240:]),
        ({"past_end": "error"}, 240, 11, 6),
        ({"over_limit": "error"}, 0, 230, 8),
        ({"fragments": "header_first"}, 4, 2, BODY[4:6]),
        ({"fragments": "structure"}, 12, 6, header(250)[12:] + BODY[:2]),
    ],
    ids=lambda value: "data" if isinstance(value, bytes) else None,
)
def test_fragments(
    options: dict[str, Any], offset: int, length: int, answer: bytes | int
) -> None:
    receiver = Receiver(**options)
    receiver.hear(7, b"replaced", NOON)
    receiver.hear(7, BODY, NOON)
    assert fragment(receiver, offset, length) == answer
    assert receiver.message_reads == [(7, NOON, offset)]


@pytest.mark.parametrize("missing", [b"\xff" * 6, bytes(6)])
def test_missing_transmitter_date(missing: bytes) -> None:
    receiver = Receiver(missing_date=missing)
    receiver.add(Transmitter(7, sends_date=False))
    receiver.hear(7, BODY, NOON)
    assert fragment(receiver, 0, 1)[:12] == NOON_BYTES + missing


@pytest.mark.usefixtures("socket_enabled")
async def test_shares_a_bus() -> None:
    devices = Receiver(), Receiver(11), umka200.Reader(baudrate=9600)
    async with Bus(*devices, baudrate=9600, paced=False) as bus:
        port = int((await bus.serve_tcp()).rpartition(":")[2])
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        writer.write(umka200.frame(1, b"PING"))
        assert await reader.readexactly(5) == umka200.frame(1, b"OK")
        writer.write(frame(11, 0x04))
        assert (await reader.readexactly(16))[:4].hex() == "00000011"
        assert bus.collisions == 0
        writer.write(frame(0, 0x04))
        await reader.readexactly(32)
        assert bus.collisions == 1
        writer.close()
        await writer.wait_closed()
