"""A message's header, and the requests that can be made."""

from enum import IntEnum, IntFlag
import struct
from typing import NamedTuple, Self

from ...links.errors import ProtocolError
from .values import SEQUENCES, Value

_REPLY, _ERROR, _NO_TID, _END = 0x80, 0x40, 0x20, 0x10
HEADER_SIZE = 4
_HAS_VARIABLES, _HAS_PIN = 0x80, 0x40
# Type, length and NUL around a part's data, and the room that the vendor's code leaves.
_PART_OVERHEAD = 6
STREAM_READ, STREAM_WRITE = 0, 1


class Kind(IntEnum):
    """Message types."""

    PING = 0x02
    SEARCH = 0x03
    INFO = 0x04
    SET_ADDRESS = 0x05
    SMART_API = 0x0A
    BLINK = 0x0B
    SET_VARIABLE = 0x10
    GET_VARIABLE = 0x11
    LIST_TAGS = 0x20
    LINK_TAG = 0x24
    DESCRIBE_TAG = 0x25
    SET_TAG = 0x26
    GET_TAG = 0x27
    LIST_CHANNELS = 0x30
    SET_CHANNEL = 0x33
    LINK_CHANNEL = 0x34
    DESCRIBE_CHANNEL = 0x35
    GET_CHANNEL = 0x36
    OPEN_STREAM = 0x50
    STREAM_BLOCK = 0x51
    CLOSE_STREAM = 0x52


WRITES = frozenset(
    (
        *(Kind.SET_ADDRESS, Kind.BLINK, Kind.SET_VARIABLE),
        *(Kind.LINK_TAG, Kind.SET_TAG, Kind.LINK_CHANNEL, Kind.SET_CHANNEL),
        *(Kind.OPEN_STREAM, Kind.STREAM_BLOCK, Kind.CLOSE_STREAM),
    )
)
"""The kinds that change a device, which a lost reply does not undo."""


class Listing(IntFlag):
    """What a list holds. Older devices ignore what they do not know."""

    DEVICE_API = 0x80
    NO_NAMES = 0x40
    VARIABLES = 0x20
    CHANNEL_VALUES = 0x10
    WINDOW = 0x08
    RANGES = 0x04


ERRORS = {
    1: "iridium_unknown_error",
    2: "iridium_login",
    3: "iridium_no_space",
    4: "iridium_unknown_message",
    5: "iridium_message_version",
    6: "iridium_bad_format",
    7: "iridium_no_such_tag",
    8: "iridium_no_such_channel",
    9: "iridium_bad_history_request",
    10: "iridium_wrong_pin",
    11: "iridium_pin_locked",
}


class Message(NamedTuple):
    """A request or a reply, or one part of either."""

    kind: int
    body: bytes = b""
    tid: int | None = None
    is_reply: bool = False
    is_error: bool = False
    is_last: bool = True
    version: int = 1

    @classmethod
    def decode(cls, data: bytes) -> Self:
        flags = data[0] if data else 0
        size = 2 if flags & _NO_TID else HEADER_SIZE
        if len(data) < size:
            raise ProtocolError("no message header")
        tid = None if flags & _NO_TID else data[2] | data[3] << 8
        is_reply = bool(flags & _REPLY)
        is_error = is_reply and bool(flags & _ERROR)
        return cls(
            data[1],
            data[size:],
            tid,
            is_reply,
            is_error,
            bool(flags & _END),
            flags & 0x0F,
        )

    def encode(self) -> bytes:
        flags = (
            _REPLY * self.is_reply
            | _ERROR * self.is_error
            | _END * self.is_last
            | self.version
        )
        if self.tid is None:
            return bytes((flags | _NO_TID, self.kind)) + self.body
        return struct.pack("<BBH", flags, self.kind, self.tid) + self.body


def _u32(number: int) -> bytes:
    return number.to_bytes(4, "little")


def _pin(pin: int) -> bytes:
    return _u32(pin) if pin else b""


def _text(text: str | None) -> bytes:
    return b"" if text is None else text.encode() + b"\0"


def search(mask: int = 0xFF) -> Message:
    """Ask every device whose flags meet the mask to answer."""
    return Message(Kind.SEARCH, bytes((mask,)))


def info(hardware_id: str | None = None) -> Message:
    """Ask for the info. With an id it is a broadcast, which all others refuse."""
    return Message(Kind.INFO, _text(hardware_id))


def set_address(hardware_id: str, address: int, pin: int) -> Message:
    """A broadcast. It is answered from the new address."""
    return Message(Kind.SET_ADDRESS, _text(hardware_id) + bytes((address,)) + _pin(pin))


def blink(milliseconds: int, hardware_id: str | None = None) -> Message:
    """Have a device show itself."""
    return Message(Kind.BLINK, _text(hardware_id) + _u32(milliseconds))


def set_variable(variable: int, value: Value) -> Message:
    """A broadcast that nobody answers."""
    return Message(Kind.SET_VARIABLE, value.encode() + variable.to_bytes(2, "little"))


def get_variable(variable: int) -> Message:
    """A broadcast. The owner's answer is one too, and linked channels follow it."""
    return Message(Kind.GET_VARIABLE, variable.to_bytes(2, "little"))


def list_points(
    kind: Kind, flags: int | None, window: tuple[int, int] | None = None
) -> Message:
    """List tags or channels. Revision B's own request has no flags."""
    body = b"" if flags is None else bytes((flags,))
    return Message(kind, body + (struct.pack("<HH", *window) if window else b""))


def about(kind: Kind, point: int, pin: int = 0) -> Message:
    """Describe or get a tag or a channel."""
    return Message(kind, _u32(point) + _pin(pin))


def set_point(
    kind: Kind, point: int, value: Value, pin: int, room: int
) -> list[Message]:
    """Set a tag or a channel, in parts if the value is too long for one message."""
    size = room - HEADER_SIZE - 4 - _PART_OVERHEAD
    parts = [value]
    if value.type in SEQUENCES and value.data:
        parts = [
            Value(value.type, value.data[at : at + size])
            for at in range(0, len(value.data), size)
        ]
    return [
        Message(
            kind, _u32(point) + part.encode() + _pin(pin), is_last=index == len(parts)
        )
        for index, part in enumerate(parts, 1)
    ]


def link_tag(tag: int, variable: int, pin: int, *, owner: bool) -> Message:
    """The specification's own layout would be acknowledged, and erase the link."""
    flags = _HAS_VARIABLES * bool(variable) | _HAS_PIN * bool(pin) | owner
    linked = variable.to_bytes(2, "little") if variable else b""
    return Message(Kind.LINK_TAG, _u32(tag) + bytes((flags,)) + _pin(pin) + linked)


def link_channel(channel: int, variables: list[int], pin: int) -> Message:
    """Replace the variables that a channel follows."""
    flags = (_HAS_VARIABLES | len(variables) - 1 if variables else 0) | _HAS_PIN * bool(
        pin
    )
    linked = struct.pack(f"<{len(variables)}H", *variables)
    return Message(
        Kind.LINK_CHANNEL, _u32(channel) + bytes((flags,)) + _pin(pin) + linked
    )


def open_stream(name: str, mode: int, pin: int) -> Message:
    """Opening `Firmware.bin` for writing enters the bootloader."""
    return Message(Kind.OPEN_STREAM, _text(name) + bytes((mode,)) + _pin(pin))


def stream_block(stream: int, block: int, data: bytes) -> Message:
    """One block of an open stream."""
    return Message(
        Kind.STREAM_BLOCK, struct.pack("<BBH", stream, block % 256, len(data)) + data
    )


def close_stream(stream: int, version: int = 0) -> Message:
    """Revision B takes only version 0, and the later ones take both."""
    return Message(Kind.CLOSE_STREAM, bytes((stream,)), version=version)
