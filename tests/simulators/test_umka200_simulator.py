"""The UMKa200 model, against frames from the specification."""

import asyncio
from collections.abc import Callable
from typing import Literal

import pytest

from simulators.umka200 import LlsSlot, RadioTag, Reader, frame
from simulators.wire import Bus

type Skip = Callable[[float], None]

CARD = bytes.fromhex("7500853737")
OTHER_CARD = bytes.fromhex("565A577C1F")
TAG = bytes.fromhex("0000000012020061")
PING, PONG = bytes.fromhex("01 04 50494E47 15"), bytes.fromhex("01 02 4F4B 07")


def send(reader: Reader, request: bytes) -> bytes:
    """Return all that the reader says to some bytes."""
    return b"".join(reply.data for reply in reader.receive(request))


def native(reader: Reader, command: str) -> bytes:
    """Return the status and payload of the reply to a native command."""
    return send(reader, frame(reader.address, bytes.fromhex("C8" + command)))[5:-1]


def card(reader: Reader) -> bytes:
    """Take a 125 kHz card from the table."""
    return native(reader, "0900")[1:]


@pytest.fixture
async def skip(monkeypatch: pytest.MonkeyPatch) -> Skip:
    """Provide a way to move the loop's clock forward."""
    loop = asyncio.get_running_loop()

    def forward(seconds: float) -> None:
        clock = loop.time
        monkeypatch.setattr(loop, "time", lambda: clock() + seconds)

    return forward


@pytest.fixture
async def sample() -> Reader:
    """Provide a reader in the state that the specification's examples show."""
    reader = Reader(firmware=(0, 4, 0), input_set=True, supply_code=0x0B0457)
    reader.present("rfid_125", CARD)
    reader.present("rfid_1356", bytes.fromhex("04BD1742CE2084"))
    reader.present("ibutton", bytes.fromhex("01D7A36A"))
    reader.radio_tags[TAG] = RadioTag(TAG)
    return reader


@pytest.mark.parametrize(
    ("asked", "answer"),
    [
        ("01 02 5443 14", "01 03 41434B 4B"),
        ("01 05 4F55543145 3E", "01 03 41434B 4B"),
        (
            "01 08 5246494431333536 11",
            "01 11 52464944 4400 00 04BD1742CE2084000000 CB",
        ),
        ("01 03 C80200 C8", "01 04 C88200 00 4F"),
        ("01 07 C80300 00004B00 86", "01 04 C88300 00 4E"),
        ("01 03 C80301 C8", "01 09 C88301 00 00004B00 01 08"),
        ("01 03 C80304 CD", "01 06 C88304 00 0000 48"),
        ("01 04 C8030E 00 C0", "01 04 C8830E 00 40"),
        ("01 03 C80500 CF", "01 06 C88500 00 FFFF 4A"),
        ("01 03 C80502 CD", "01 04 C88502 00 4A"),
        ("01 03 C80602 CE", "01 05 C88602 00 00 48"),
        ("01 03 C80802 C0", "01 08 C88802 00 000B0457 13"),
        ("01 03 C80900 C3", "01 09 C88900 00 7500853737 B9"),
    ],
)
async def test_example_exchange(sample: Reader, asked: str, answer: str) -> None:
    """The model answers as printed."""
    assert send(sample, bytes.fromhex(asked)) == bytes.fromhex(answer)


@pytest.mark.parametrize(
    ("shape", "command", "answer"),
    [
        ("regular", "0700", "01 08 C88700 00 01D7A36A 59"),
        ("printed", "0700", "01 07 C88700 00 01D7A36A 56"),
        ("alternate", "0700", "01 07 C88700 01D7A36A 56"),
        ("printed", "0100", "01 12 C88100 00 00C8000400 0000000000 0000040300 91"),
        ("alternate", "0100", "01 12 C88100 00C8000400 0000000000 0000040300 91"),
        ("printed", "0403", f"01 16 C88403 00 {TAG.hex()} FFAD 07008C120200618800 09"),
        ("alternate", "0403", f"01 16 C88403 00 {TAG.hex()} FFAD 07008C1202006188 09"),
    ],
)
async def test_doubtful_reply(
    sample: Reader,
    shape: Literal["regular", "printed", "alternate"],
    command: str,
    answer: str,
) -> None:
    """Each reading of the three misprinted replies is available."""
    sample.reply_shape = shape
    request = frame(1, bytes.fromhex("C8" + command))
    assert send(sample, request) == bytes.fromhex(answer)


async def test_finds_its_frames_among_others() -> None:
    """Noise, bad checksums and other addresses are passed over, byte by byte."""
    reader = Reader()
    line = b"\x01\xff" + PING[:-1] + b"\x00" + frame(2, b"PING") + PING
    assert b"".join(send(reader, bytes([byte])) for byte in line) == PONG
    assert send(reader, PING + PING) == PONG + PONG


async def test_table_is_a_bounded_queue() -> None:
    """A read removes the oldest entry that still fits."""
    reader = Reader(table_size=2)
    for uid in (bytes(range(5)), CARD, OTHER_CARD):
        reader.present("rfid_125", uid)
    assert [card(reader), card(reader)] == [CARD, OTHER_CARD]
    assert native(reader, "0900") == b"\x09"
    assert len(reader.presentations) == 3


@pytest.mark.parametrize("repeats", [True, False])
async def test_held_card(skip: Skip, repeats: bool) -> None:
    """Repeats never pile up, and end when the card is taken away."""
    reader = Reader(repeats_held_card=repeats, repeat_interval=10)
    reader.hold("rfid_125", CARD)
    assert [card(reader), card(reader)] == [CARD, b""]
    skip(35)
    assert [card(reader), card(reader)] == [CARD if repeats else b"", b""]
    reader.release("rfid_125")
    skip(35)
    assert card(reader) == b""


async def test_sticky_table() -> None:
    """A sticky table names the card for as long as it is held."""
    reader = Reader(sticky_tables=True, repeats_held_card=False)
    reader.hold("rfid_125", CARD)
    assert [card(reader), card(reader)] == [CARD, CARD]
    reader.release("rfid_125")
    assert card(reader) == b""


async def test_empty_replies() -> None:
    """The three guesses at an empty table differ; RFID's own is documented."""
    zeros, request = frame(1, b"RFID" + bytes(5)), frame(1, b"RFID125")
    assert send(Reader(), request) == zeros
    assert send(Reader(empty_reply="short"), request) == frame(1, b"RFID")
    assert send(Reader(empty_reply="silence"), request) == b""
    assert send(Reader(empty_reply="silence"), frame(1, b"RFID")) == zeros


async def test_reboot(skip: Skip) -> None:
    """A reboot is silent for a while, clears the state and applies a new address."""
    reader = Reader()
    reader.present("rfid_125", CARD)
    for command in ("0601", "030205", "0200"):
        assert native(reader, command) == b"\x00"
    assert send(reader, frame(5, b"PING")) == b""
    skip(reader.boot_time)
    assert (reader.address, reader.reboots) == (5, 1)
    assert native(reader, "0900") == b"\x09"
    assert [on for _, on in reader.output_history] == [True, False]
    assert reader.writes == [b"\xc8\x06\x01", b"\xc8\x03\x02\x05", b"\xc8\x02\x00"]


async def test_power_cut(skip: Skip) -> None:
    """A tap in the dark is missed, and a card still held is seen after the boot."""
    reader = Reader(repeats_held_card=False)
    reader.powered = False
    reader.present("rfid_125", OTHER_CARD)
    reader.hold("rfid_125", CARD)
    assert send(reader, PING) == b""
    reader.powered = True
    skip(reader.boot_time)
    assert [card(reader), card(reader)] == [CARD, b""]


async def test_settings_and_ailments() -> None:
    """Settings are stored unless the write fails."""
    reader = Reader(default_data=True, unsupported={"PING"})
    for command in ("030709", "030A02", "030D01"):
        native(reader, command)
    assert reader.lls_slots[1] == LlsSlot(9, 2, 1)
    assert native(reader, "030F") == bytes.fromhex("07 000000 090201 000000")
    assert native(reader, "0300 00000960") == b"\x01"
    reader.write_error = True
    assert (native(reader, "030301"), reader.lls_source) == (b"\x04", 0)
    assert send(reader, PING) == b""


async def test_radio_tag_beacons(skip: Skip) -> None:
    """A tag is listed once a period while it is in range."""
    reader, tag = Reader(), RadioTag((17).to_bytes(8))
    reader.radio_tags[tag.dev_eui] = tag
    assert send(reader, bytes.fromhex("01 02 4C47 08")) == bytes.fromhex(
        "01 0D 11000000 11000000 02 0100 D9 40 96"
    )
    assert native(reader, "0403") == b"\x09"
    skip(1)
    assert native(reader, "0403")[1:9] == tag.dev_eui
    tag.in_range = False
    skip(5)
    assert native(reader, "0403") == b"\x09"


@pytest.mark.parametrize(
    ("sub", "timeout", "soon", "later"),
    [
        ("00", 100, b"\x05\0\0", b"\0\0\x07PASS=OK"),
        ("00", 10, b"\x05\0\0", b"\x06\0\0"),
        ("02", 10, b"\0\0\x07PASS=OK", b"\0\0\x07PASS=OK"),
    ],
)
async def test_message_to_a_tag(
    skip: Skip, sub: str, timeout: int, soon: bytes, later: bytes
) -> None:
    """A message waits for the tag's next contact, unless it is urgent."""
    reader = Reader()
    reader.radio_tags[TAG] = RadioTag(TAG, period=30)
    arguments = TAG + timeout.to_bytes(2) + bytes(8) + b"PASS 0,100"
    assert native(reader, f"04{sub}{arguments.hex()}") == b"\x00"
    skip(1)
    assert native(reader, "0401") == soon
    skip(200)
    assert native(reader, "0401") == later


@pytest.mark.usefixtures("socket_enabled")
async def test_speed_changes_after_the_reply() -> None:
    """On a shared bus, only the reader addressed moves, and it confirms first."""
    first, second = Reader(settings_apply="at_once"), Reader(address=2)
    async with Bus(first, second) as bus:
        port = int((await bus.serve_tcp()).rpartition(":")[2])
        incoming, outgoing = await asyncio.open_connection("127.0.0.1", port)
        outgoing.write(frame(1, bytes.fromhex("C80300 0001C200")))
        assert await incoming.readexactly(7) == bytes.fromhex("01 04 C88300 00 4E")
        outgoing.write(PING + frame(2, b"PING"))
        assert await incoming.readexactly(5) == frame(2, b"OK")
        outgoing.close()
        await outgoing.wait_closed()
    assert (first.baudrate, second.baudrate) == (115200, 19200)
