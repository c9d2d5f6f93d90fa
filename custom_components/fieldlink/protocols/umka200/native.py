"""The reader's own commands: C8, command, subcommand, big-endian arguments."""

from collections.abc import Callable, Container
from dataclasses import replace
import struct

from ...links.errors import InputError, ProtocolError, RefusedError
from .framing import MAX_DATA, Command
from .models import (
    Beacon,
    BusSettings,
    Card,
    Identity,
    Image,
    InputState,
    LlsFormat,
    LlsSlot,
    LlsSource,
    LoraKeys,
    Status,
    Supply,
    TagAnswer,
    Technology,
    Versions,
)

_PREFIX = 0xC8
_REPLY = 0x80
_HEADER = 3
_BARE = _HEADER + 1
_ANY_LENGTH = range(_BARE, MAX_DATA + 1)
_USABLE = (Status.OK, Status.DEFAULTS)
_REFUSALS: dict[int, str] = {
    Status.WRONG_SPEED: "umka200_wrong_speed",
    Status.WRITE_ERROR: "umka200_write_error",
}
# Address, length, header and status: nothing of a key or a card.
_SHOWN_OF_SECRET = 6
_TAG_HEADER = struct.Struct(">8sH8x")
MAX_TAG_TEXT = MAX_DATA - _HEADER - _TAG_HEADER.size
EVERY_TAG = bytes(8)


def _command[T](
    name: str,
    code: tuple[int, int],
    lengths: Container[int],
    parse: Callable[[bytes], T],
    arguments: bytes = b"",
) -> Command[T]:
    """A native command. `parse` gets the reply from its status on."""
    command, subcommand = code
    return Command(
        name,
        bytes((_PREFIX, command, subcommand)) + arguments,
        (bytes((_PREFIX, command | _REPLY, subcommand)),),
        lengths,
        lambda data: parse(data[_HEADER:]),
    )


def _payload(reply: bytes, size: int) -> bytes:
    """At least `size` bytes behind a status that lets them be used."""
    status = reply[0]
    if status not in _USABLE:
        key = _REFUSALS.get(status, "device_refused")
        raise RefusedError(key, code=status)
    if len(reply) <= size:
        raise ProtocolError(f"{len(reply) - 1} bytes where {size} belong")
    return reply[1:]


def _read[T](
    name: str, code: tuple[int, int], size: int, parse: Callable[[bytes], T]
) -> Command[T]:
    lengths = (_BARE, _BARE + size)
    return _command(name, code, lengths, lambda reply: parse(_payload(reply, size)))


def _confirm(reply: bytes) -> None:
    _payload(reply, 0)


def _write(name: str, code: tuple[int, int], arguments: bytes = b"") -> Command[None]:
    return replace(_command(name, code, (_BARE,), _confirm, arguments), is_write=True)


def _level(value: int) -> bool:
    if value not in (0x00, 0xFF):
        raise ProtocolError(f"level {value:#04x}")
    return bool(value)


def _lls_slot(source: int, form: int, address: int | None = None) -> LlsSlot:
    try:
        return LlsSlot(LlsSource(source), LlsFormat(form), address)
    except ValueError as err:
        raise ProtocolError(str(err)) from err


def _versions(reply: bytes) -> Versions:
    images = reply if len(reply) == 15 else _payload(reply, 15)
    return Versions(
        *(
            Image(image_id, ".".join(map(str, version)))
            for image_id, version in struct.iter_unpack(">H3s", images)
        )
    )


def _identity(reply: bytes) -> Identity:
    payload = _payload(reply, 16)
    serial = payload[8:].decode("ascii", "replace").strip("\0 ")
    return Identity(payload[:8], serial, reply[0] == Status.DEFAULTS)


def _card_125(reply: bytes) -> Card | None:
    if reply[0] == Status.NO_DATA:
        return None
    uid = _payload(reply, 5)
    return Card(Technology.RFID_125, uid) if any(uid[1:]) else None


def _ibutton(reply: bytes) -> Card | None:
    if not reply or (len(reply) != 4 and reply[0] == Status.NO_DATA):
        return None
    uid = reply if len(reply) == 4 else _payload(reply, 4)
    return Card(Technology.IBUTTON, uid) if any(uid[1:]) else None


def _beacon(reply: bytes) -> Beacon | None:
    if reply[0] == Status.NO_DATA:
        return None
    payload = _payload(reply, 10)
    return Beacon(payload[:8], int.from_bytes(payload[8:10], signed=True), payload[10:])


def _tag_answer(reply: bytes) -> TagAnswer:
    if reply[0] in (Status.RUNNING, Status.TIMEOUT):
        return TagAnswer(Status(reply[0]), "")
    payload = _payload(reply, 0)
    text = payload[2 : 2 + int.from_bytes(payload[:2])]
    return TagAnswer(Status.OK, text.decode("ascii", "replace").rstrip("\0\r\n"))


# The specification prints three replies one byte longer than their length says.
# Real firmware may send that, the corrected frame, or the frame less one 00.
GET_VERSIONS = replace(
    _command("get_versions", (0x01, 0x00), (_BARE, 18, 19), _versions),
    overrun=lambda data, _: None if len(data) == 18 else False,
)
TAKE_IBUTTON = replace(
    _command("take_ibutton", (0x07, 0x00), (_HEADER, _BARE, 7, 8), _ibutton),
    # No 1-Wire family is 00 or 07, so either of them in that place is a status.
    overrun=lambda data, _: len(data) == 7 and data[_HEADER] in _USABLE,
    shown=_SHOWN_OF_SECRET,
)
TAKE_BEACON = replace(
    _command("take_beacon", (0x04, 0x03), _ANY_LENGTH, _beacon),
    # Passing a byte early costs only the last byte of a packet that we cannot read.
    overrun=lambda data, intact: len(data) > _BARE and not intact,
)
TAKE_CARD_125 = replace(
    _command("take_card_125", (0x09, 0x00), (_BARE, _BARE + 5), _card_125),
    shown=_SHOWN_OF_SECRET,
)
GET_IDENTITY = replace(
    _command("get_identity", (0x08, 0x01), (_BARE, _BARE + 16), _identity),
    # The specification's example answers with the subcommand of its neighbour.
    reply_starts=(b"\xc8\x88\x01", b"\xc8\x88\x00"),
)
GET_LORA_KEYS = replace(
    _read(
        "get_lora_keys",
        (0x08, 0x00),
        56,
        lambda data: LoraKeys(*struct.unpack("8s16s16s16s", data)),
    ),
    shown=_SHOWN_OF_SECRET,
)
GET_SUPPLY = _read("get_supply", (0x08, 0x02), 4, lambda d: Supply(int.from_bytes(d)))
GET_BUS_SETTINGS = _read(
    "get_bus_settings", (0x03, 0x01), 5, lambda d: BusSettings(*struct.unpack(">IB", d))
)
GET_LLS = _read("get_lls", (0x03, 0x04), 2, lambda data: _lls_slot(data[0], data[1]))
GET_EXTRA_LLS = _read(
    "get_extra_lls",
    (0x03, 0x0F),
    9,
    lambda data: tuple(
        _lls_slot(source, form, address)
        for address, source, form in struct.iter_unpack("3B", data)
    ),
)
GET_TAG_ANSWER = replace(
    _command("get_tag_answer", (0x04, 0x01), _ANY_LENGTH, _tag_answer),
    shown=_SHOWN_OF_SECRET + 2,
)
GET_INPUT = _read(
    "get_input", (0x05, 0x00), 2, lambda d: InputState(_level(d[0]), _level(d[1]))
)
GET_OUTPUT = _read("get_output", (0x06, 0x02), 1, lambda data: _level(data[0]))
REBOOT = _write("reboot", (0x02, 0x00))


def set_speed(baudrate: int) -> Command[None]:
    """Store a new RS-485 speed."""
    return _write("set_speed", (0x03, 0x00), baudrate.to_bytes(4))


def set_address(address: int) -> Command[None]:
    """Store a new bus address."""
    return _write("set_address", (0x03, 0x02), bytes((address,)))


def set_lls_address(slot: int, address: int) -> Command[None]:
    """Give extra slot 1, 2 or 3 its address."""
    return _write("set_lls_address", (0x03, 0x05 + slot), bytes((address,)))


def set_lls_source(slot: int, source: LlsSource) -> Command[None]:
    """Choose the id that a slot sends. Slot 0 is the main one."""
    subcommand = 0x08 + slot if slot else 0x03
    return _write("set_lls_source", (0x03, subcommand), bytes((source,)))


def set_lls_format(slot: int, form: LlsFormat) -> Command[None]:
    """Choose how much of the id a slot sends. Slot 0 is the main one."""
    subcommand = 0x0B + slot if slot else 0x05
    return _write("set_lls_format", (0x03, subcommand), bytes((form,)))


def set_pull(up: bool) -> Command[None]:
    """Pull the input up or down."""
    return _write("set_pull", (0x05, 0x01 if up else 0x02))


def set_output(on: bool) -> Command[None]:
    """Switch the output."""
    return _write("set_output", (0x06, 0x01 if on else 0x00))


def send_to_tag(
    dev_eui: bytes, text: str, timeout: int, *, at_once: bool
) -> Command[None]:
    """Send a radio tag a text, at once or when it next makes contact."""
    if not (text.isascii() and text.isprintable() and 0 < len(text) <= MAX_TAG_TEXT):
        raise InputError("umka200_bad_tag_command", limit=MAX_TAG_TEXT)
    arguments = _TAG_HEADER.pack(dev_eui, timeout) + text.encode()
    command = _write("send_to_tag", (0x04, 0x02 if at_once else 0x00), arguments)
    return replace(command, shown=2 + _HEADER + _TAG_HEADER.size)
