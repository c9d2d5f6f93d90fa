"""The terminal controller model, on a serial line and behind the hidraw stand-in."""

import asyncio
from collections.abc import Callable, Iterator
from datetime import datetime
import hashlib
import hmac
import os
from pathlib import Path
import struct
import time
from typing import Any
from zoneinfo import ZoneInfo

import pytest

from simulators.hid import Bootloader, HidTree
from simulators.terminal import Controller, Gsm, Keys, Outputs, packet
from simulators.wire import Bus

type Skip = Callable[[float], None]

START = datetime.fromisoformat("2026-10-24T12:30:45Z")
NEW_YEAR = datetime.fromisoformat("2026-01-01T00:00")
RELAY_1 = bytes([0, 0, 1, 0, 0, 0, 0])
TRANSISTORS_1_2 = bytes([0, 3, 0, 0, 0, 0, 0])


def send(controller: Controller, request: bytes) -> list[bytes]:
    return [reply.data for reply in controller.receive(request)]


def ask(controller: Controller, command: int, at: int = 0, data: bytes = b"") -> bytes:
    """Return the data of the reply, with the two parts of a log record joined."""
    replies = send(controller, packet(command, at, data))
    assert replies
    return b"".join(reply[6:] for reply in replies)


def report(command: int) -> bytes:
    return b"\0" + packet(command).ljust(64, b"\0")


async def read(fd: int) -> bytes:
    loop, ready = asyncio.get_running_loop(), asyncio.Event()
    loop.add_reader(fd, ready.set)
    try:
        await asyncio.wait_for(ready.wait(), 5)
    finally:
        loop.remove_reader(fd)
    return os.read(fd, 4096)


@pytest.fixture
async def skip(monkeypatch: pytest.MonkeyPatch) -> Skip:
    """Stop both clocks, and provide a way to move them."""
    passed = 0.0

    def forward(seconds: float) -> None:
        nonlocal passed
        passed += seconds

    monkeypatch.setattr(asyncio.get_running_loop(), "time", lambda: passed)
    monkeypatch.setattr(time, "time", lambda: START.timestamp() + passed)
    return forward


@pytest.fixture
def tree(tmp_path: Path) -> Iterator[HidTree]:
    tree = HidTree(tmp_path)
    yield tree
    tree.close()


@pytest.mark.parametrize(
    ("options", "command", "header", "size"),
    [
        ({}, 0x01, "01 01000000 0c", 18),
        ({"description_length": 16, "description_address": 0}, 1, "01 00000000 10", 22),
        ({"description_length": 16, "printed_lengths": True}, 1, "01 01000000 0c", 22),
        ({"pads_replies": True}, 0x04, "04 00000000 06", 64),
        ({}, 0x02, "02 00000000 3a", 64),
        ({"status_length": 57}, 0x02, "02 00000000 39", 63),
        ({"status_length": 57, "printed_lengths": True}, 0x02, "02 00000000 3a", 63),
        ({}, 0x0E, "0e 00000000 22", 40),
        ({"gsm": Gsm(status_length=22)}, 0x0E, "0e 00000000 16", 28),
    ],
)
async def test_reply_shapes(
    options: dict[str, Any], command: int, header: str, size: int
) -> None:
    (reply,) = send(Controller(**options), packet(command))
    assert (reply[:6], len(reply)) == (bytes.fromhex(header), size)


async def test_right_aligned_data() -> None:
    controller = Controller(right_aligned=True)
    send(controller, bytes.fromhex("03 00000000 07") + RELAY_1.rjust(58, b"\0"))
    assert controller.outputs.relays == 1
    (reply,) = send(controller, packet(0x01).ljust(64, b"\0"))
    assert reply[52:] == bytes.fromhex("6c020100 ffff3f3f ffff3f0f")


async def test_requests_padded_bare_split_and_abandoned(skip: Skip) -> None:
    controller = Controller()
    send(controller, b"\x05\x00")
    skip(1)
    stream = packet(3, 0, RELAY_1).ljust(64, b"\0") + packet(2) + packet(0x22, 0x21)
    replies = [reply for byte in stream for reply in send(controller, bytes([byte]))]
    assert [reply[0] for reply in replies] == [3, 2, 0x22]
    assert controller.commands == [(3, 0), (2, 0), (0x22, 0x21)]


@pytest.mark.parametrize(
    "asked",
    [
        packet(0x07),
        packet(0x02, 0, b"\1"),
        packet(0x03, 0, b"\1"),
        packet(0x0B, 0x4000 << 8),
        packet(0x0E),
        packet(0x22, 0x21),
        bytes.fromhex("03 03c80900 c1"),
    ],
)
async def test_silence(asked: bytes) -> None:
    controller = Controller(gsm=None, serial=None)
    assert send(controller, asked) == []
    assert ask(controller, 0x01)
    assert len(controller.commands) == 2


async def test_status() -> None:
    controller = Controller(contacts=0x81, ttl_inputs=2, flags=0x40, fan_faults=2)
    controller.temperatures = [25, None, 80, -0.5, 0, 0]
    ask(controller, 0x03, 0, bytes([1, 2, 4, 50, 100, 200, 0]))
    assert struct.unpack("<2B6f6h4H7BI", ask(controller, 0x02)[:57]) == (
        *(0x81, 2, 24, 12, 5, 45, 60, 230),
        *(400, 1360, 1280, -8, 0, 0),
        *(1500, 0, 3000, 0),
        *(1, 2, 4, 50, 100, 100, 0),
        1 << 6 | 1 << 18 | 1 << 23 | 1 << 29,
    )


async def test_rival_encodings() -> None:
    status = ask(
        Controller(float_order="big", temperature_order="big", temperature_scale=10), 2
    )
    assert status[2:6] + status[26:28] == bytes.fromhex("41c00000 00d7")


async def test_serial_number() -> None:
    assert ask(Controller(serial=b"0123456789"), 0x22, 0x21)[:40:4] == b"0123456789"


async def test_stuck_and_self_driven_outputs(skip: Skip) -> None:
    controller = Controller(stuck={("relay", 2)})
    controller.set_output("relay", 2, 1)
    skip(5)
    ask(controller, 0x03, 0, RELAY_1)
    ask(controller, 0x03, 0, RELAY_1)
    assert controller.output_writes == [Outputs(relays=1)] * 2
    assert controller.output_history == [(0, Outputs(relays=2)), (5, Outputs(relays=3))]


@pytest.mark.parametrize(
    ("period", "pins"), [(None, [3, 2, 3, 2]), (4.0, [3, 3, 2, 2])]
)
async def test_pulsing(skip: Skip, period: float | None, pins: list[int]) -> None:
    controller = Controller(pulsing=1, pulse_period=period)
    ask(controller, 0x03, 0, TRANSISTORS_1_2)
    for expected in pins:
        assert ask(controller, 0x02)[47] == expected
        skip(1)
    assert controller.outputs.transistors == 3


async def test_pulses_stopped_by_a_second_one() -> None:
    controller = Controller(pulsing=1, pulse_stops_on=1)
    ask(controller, 0x03, 0, TRANSISTORS_1_2)
    ask(controller, 0x03, 0, TRANSISTORS_1_2)
    assert [outputs.transistors for _, outputs in controller.output_history] == [3, 2]


async def test_clock_misses_daylight_saving(skip: Skip) -> None:
    controller = Controller(zone=ZoneInfo("Europe/Berlin"), clock_offset=5)
    skip(86400)
    assert ask(controller, 0x04) == bytes([26, 10, 25, 14, 30, 50])
    ask(controller, 0x05, 0, bytes([26, 10, 25, 13, 30, 45]))
    assert controller.clock_offset == 0


async def test_bcd_clock_misreads_binary(skip: Skip) -> None:
    controller = Controller(clock_encoding="bcd")
    assert ask(controller, 0x04).hex() == "261024123045"
    ask(controller, 0x05, 0, no_date := bytes([26, 10, 24, 12, 30, 45]))
    skip(1)
    assert ask(controller, 0x04) == no_date
    ask(controller, 0x05, 0, bytes([25, 1, 20, 16, 32, 9]))
    skip(1)
    assert ask(controller, 0x04).hex() == "190114102010"
    assert len(controller.clock_writes) == 2


@pytest.mark.parametrize(
    ("options", "imei"),
    [
        ({}, "0490154203237518"),
        ({"bcd_padding": "trailing_f"}, "490154203237518f"),
        ({"id_encoding": "u64"}, struct.pack("<Q", 490154203237518).hex()),
    ],
)
async def test_imei(options: dict[str, Any], imei: str) -> None:
    assert ask(Controller(gsm=Gsm(**options)), 0x0E)[:8].hex() == imei


async def test_gsm_control(skip: Skip) -> None:
    controller = Controller(gsm=Gsm(control_bits="ascending"))
    for address, data, flags, mode in (
        (0x0A, b"\x01", 0, 19),
        (0x09, b"\x0a", 0x0B, 25),
        (0x08, b"", 0, 21),
    ):
        assert ask(controller, 0x0E, address, data) == data
        assert ask(controller, 0x0E)[23:26] == bytes([flags, 0, mode])
    skip(10)
    assert ask(controller, 0x0E)[25] == 25


@pytest.mark.parametrize("construction", ["public_secret", "secret_public", "hmac"])
async def test_only_the_right_hash_unlocks(construction: Any) -> None:
    controller = Controller(outputs_locked=True, keys=Keys(construction=construction))
    secret, public = ask(controller, 0x0F, 1), ask(controller, 0x0F, 3)
    digests = {
        "public_secret": hashlib.sha1(public + secret).digest(),
        "secret_public": hashlib.sha1(secret + public).digest(),
        "hmac": hmac.digest(secret, public, "sha1"),
    }
    right = digests.pop(construction)
    for digest in (*digests.values(), right):
        assert ask(controller, 0x0F, 0, digest) == digest
        ask(controller, 0x03, 0, RELAY_1)
        assert controller.outputs.relays == (digest == right)
    ask(controller, 0x0F, 2)
    assert not controller.authenticated


async def test_early_challenges_double_the_wait(skip: Skip) -> None:
    controller = Controller()
    for pause, answered in ((0, 1), (0.5, 0), (1.5, 0), (4, 1), (1, 1)):
        skip(pause)
        assert len(send(controller, packet(0x0F, 3))) == answered
    assert controller.keys.violations == [0.5, 2]


@pytest.mark.parametrize(("pause", "stored"), [(59, "00010002"), (61, "01234567")])
async def test_timeouts_need_a_fresh_key(skip: Skip, pause: int, stored: str) -> None:
    controller = Controller()
    digest = hashlib.sha1(ask(controller, 0x0F, 3) + controller.keys.secret).digest()
    skip(pause)
    request = packet(0x0F, 4, bytes.fromhex("00010002") + digest)
    assert send(controller, request) == [request] * (pause < 60)
    assert ask(controller, 0x0F, 5).hex() == stored


async def test_rs232() -> None:
    controller = Controller()
    assert ask(controller, 0x0C, 0, b"AT") == b"AT"
    assert controller.rs232_sent == [b"AT"]
    controller.rs232_receive(b"hello")
    assert ask(controller, 0x0C, 1, bytes(3)) == b"hel"
    assert send(controller, bytes.fromhex("0c 01000000 3a")) == [packet(12, 1, b"lo")]
    controller.rs232_unsolicited = True
    controller.rs232_receive(bytes(60))
    replies = send(controller, packet(0x04))
    assert [(reply[0], reply[5]) for reply in replies] == [(12, 58), (12, 2), (4, 6)]


async def test_wrapped_log() -> None:
    controller = Controller(control_loops=0x10001)
    controller.fill_log(16384 + 787, NEW_YEAR, 60)
    first, second = send(controller, bytes.fromhex("0b 00120300 00"))
    assert first[:6] + second[:6] == bytes.fromhex("0b0012030032 0b0112030032")
    record = first[6:] + second[6:]
    assert record[:10] == struct.pack("<I6B", 17171, 26, 1, 12, 22, 10, 0)
    assert record[10:71] == ask(controller, 0x02)[:57] + b"\1\0\1\0"
    assert ask(controller, 0x0B, 787 << 8)[:4] == struct.pack("<I", 788)
    controller.contacts = 9
    controller.append_log(NEW_YEAR)
    record = ask(controller, 0x0B, 787 << 8)
    assert record[:11] == struct.pack("<I7B", 17172, 26, 1, 1, 0, 0, 0, 9)
    assert controller.log_reads == [786, 787, 787]


@pytest.mark.parametrize("empty", [0x00, 0xFF])
async def test_young_log(empty: Any) -> None:
    controller = Controller(empty_slot=empty, log_swaps_rails=True)
    controller.fill_log(1, NEW_YEAR, 60)
    assert struct.unpack_from("<4f", ask(controller, 0x0B), 12) == (5, 12, 24, 45)
    assert ask(controller, 0x0B, 1 << 8) == bytes([empty]) * 100


async def test_reboot(skip: Skip) -> None:
    controller = Controller()
    ask(controller, 0x03, 0, RELAY_1)
    controller.reboot()
    assert send(controller, packet(0x02)) == []
    skip(1)
    assert ask(controller, 0x02)[48] == 0


@pytest.mark.usefixtures("socket_enabled")
async def test_on_a_bus() -> None:
    controller = Controller(rs232_unsolicited=True)
    async with Bus(controller, baudrate=115200) as bus:
        controller.push = bus.send_raw
        port = int((await bus.serve_tcp()).rpartition(":")[2])
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        writer.write(packet(0x0B))
        parts = packet(0x0B, 0, b"\xff" * 50) + packet(0x0B, 1, b"\xff" * 50)
        assert await reader.readexactly(112) == parts
        controller.rs232_receive(b"hi")
        assert await reader.readexactly(8) == packet(0x0C, 1, b"hi")
        writer.close()
        await writer.wait_closed()


async def test_hid_reports(tree: HidTree) -> None:
    controller = Controller(rs232_unsolicited=True)
    fd = tree.open(tree.plug(controller, 0x1234, 0xABCD))
    bad = [report(2)[1:], b"\1" + report(2)[1:], b"", report(2) + b"\0"]
    for data in (*bad, report(0x0B)[:7] + b"\2" * 58):
        os.write(fd, data)
    for part in (0, 1):
        assert await read(fd) == packet(0x0B, part, b"\xff" * 50) + bytes(8)
    controller.rs232_receive(b"hi")
    assert await read(fd) == packet(0x0C, 1, b"hi") + bytes(56)
    assert (tree.bad_reports, controller.commands) == (bad, [(0x0B, 0)])
    assert (os.get_blocking(fd), tree.connections) == (False, 1)
    os.close(fd)
    assert tree.connections == 0


async def test_hid_replug(tree: HidTree, tmp_path: Path) -> None:
    controller = Controller()
    fd = tree.open(old := tree.plug(controller, 0x1234, 0xABCD))
    tree.unplug(controller)
    assert await read(fd) == b""
    os.close(fd)
    new = tree.plug(controller, 0x1234, 0xABCD, "A1", "Cabinet")
    assert list((tmp_path / "dev").iterdir()) == [new] == [tmp_path / "dev/hidraw1"]
    (uevent,) = tmp_path.glob("sys/class/hidraw/*/device/uevent")
    lines = {"HID_ID=0003:00001234:0000ABCD", "HID_NAME=Cabinet", "HID_UNIQ=A1"}
    assert lines <= set(uevent.read_text().splitlines())
    with pytest.raises(FileNotFoundError):
        tree.open(old)
    tree.denied = True
    with pytest.raises(PermissionError):
        tree.open(new)


async def test_bootloader_is_erased_by_a_clock_read(tree: HidTree) -> None:
    bootloader = Bootloader()
    fd = tree.open(tree.plug(bootloader, Bootloader.VID, Bootloader.PID))
    for command in (0x01, 0x04):
        assert not bootloader.erased
        os.write(fd, report(command))
        await asyncio.sleep(0.001)
    os.close(fd)
    assert bootloader.erased
    assert bootloader.received == [report(0x01)[1:], report(0x04)[1:]]
