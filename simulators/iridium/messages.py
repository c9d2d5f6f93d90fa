"""The message header, and the fields of the bodies that devices take in."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Self

from .cursor import Cursor, u16
from .values import Value

MESSAGE_LIMIT = 253
LIST_WINDOW = 0x08

type Fields = dict[str, Any]


class MessageType(IntEnum):
    """The messages that the vendor's sample firmware handles."""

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


class ErrorCode(IntEnum):
    """The body of an error reply."""

    UNKNOWN = 1
    LOGIN = 2
    SERVER_FULL = 3
    UNSUPPORTED = 4
    VERSION = 5
    MALFORMED = 6
    NO_TAG = 7
    NO_CHANNEL = 8
    ARCHIVE = 9
    WRONG_PIN = 10
    PIN_LOCKED = 11


class RefusedError(Exception):
    """A request draws an error reply."""

    def __init__(self, code: int) -> None:
        super().__init__(code)
        self.code = code


@dataclass(frozen=True)
class Message:
    """A request or a reply, or one part of it."""

    type: int
    body: bytes = b""
    tid: int | None = None
    reply: bool = False
    error: bool = False
    end: bool = True
    version: int = 1

    @classmethod
    def decode(cls, data: bytes) -> Self:
        cursor = Cursor(data)
        flags, kind = cursor.take(2)
        tid = None if flags & 0x20 else cursor.u16()
        return cls(
            MessageType(kind) if kind in MessageType else kind,
            cursor.take(cursor.left),
            tid,
            reply=bool(flags & 0x80),
            error=bool(flags & 0x40),
            end=bool(flags & 0x10),
            version=flags & 0x0F,
        )

    def encode(self) -> bytes:
        flags = self.reply << 7 | self.error << 6 | self.end << 4 | self.version
        if self.tid is None:
            return bytes([flags | 0x20, self.type]) + self.body
        return bytes([flags, self.type]) + u16(self.tid) + self.body

    def fields(self, *, broadcast: bool) -> Fields:
        """Decode a request or a variable's reply; spare bytes are ignored."""
        cursor = Cursor(self.body)
        if self.reply:
            if self.type == MessageType.GET_VARIABLE and not self.error:
                return {"variable": cursor.u16(), "value": Value.read(cursor)}
            return {}
        fields: Fields = {}
        if broadcast and self.type in (MessageType.INFO, MessageType.BLINK):
            fields["hwid"] = cursor.text()
        if decode := _DECODERS.get(self.type):
            fields |= decode(cursor)
        return fields


def _pin(cursor: Cursor) -> int | None:
    return cursor.u32() if cursor.left >= 4 else None


def _list(cursor: Cursor) -> Fields:
    # What may be missing depends on the revision, so the device judges that.
    if not cursor.left:
        return {}
    flags = cursor.u8()
    if flags & LIST_WINDOW and cursor.left >= 4:
        return {"flags": flags, "first": cursor.u16(), "count": cursor.u16()}
    return {"flags": flags}


def _link_tag(cursor: Cursor) -> Fields:
    tag, flags = cursor.u32(), cursor.u8()
    return {
        "id": tag,
        "owner": bool(flags & 0x01),
        "pin": cursor.u32() if flags & 0x40 else None,
        "variable": cursor.u16() if flags & 0x80 else 0,
    }


def _link_channel(cursor: Cursor) -> Fields:
    channel, flags = cursor.u32(), cursor.u8()
    count = (flags & 0x1F) + 1 if flags & 0x80 else 0
    return {
        "id": channel,
        "pin": cursor.u32() if flags & 0x40 else None,
        "variables": [cursor.u16() for _ in range(count)],
    }


_DECODERS: dict[int, Callable[[Cursor], Fields]] = {
    MessageType.SEARCH: lambda c: {"mask": c.u8()},
    MessageType.SET_ADDRESS: lambda c: {
        "hwid": c.text(),
        "address": c.u8(),
        "pin": _pin(c),
    },
    MessageType.BLINK: lambda c: {"milliseconds": c.u32()},
    MessageType.SET_VARIABLE: lambda c: {"value": Value.read(c), "variable": c.u16()},
    MessageType.GET_VARIABLE: lambda c: {"variable": c.u16()},
    MessageType.LIST_TAGS: _list,
    MessageType.LINK_TAG: _link_tag,
    MessageType.DESCRIBE_TAG: lambda c: {"id": c.u32()},
    MessageType.SET_TAG: lambda c: {"id": c.u32(), "value": Value.read(c)},
    MessageType.GET_TAG: lambda c: {"id": c.u32()},
    MessageType.LIST_CHANNELS: _list,
    MessageType.SET_CHANNEL: lambda c: {
        "id": c.u32(),
        "value": Value.read(c),
        "pin": _pin(c),
    },
    MessageType.LINK_CHANNEL: _link_channel,
    MessageType.DESCRIBE_CHANNEL: lambda c: {"id": c.u32()},
    MessageType.GET_CHANNEL: lambda c: {"id": c.u32(), "pin": _pin(c)},
    MessageType.OPEN_STREAM: lambda c: {
        "name": c.text(),
        "mode": c.u8(),
        "pin": _pin(c),
    },
    MessageType.STREAM_BLOCK: lambda c: {
        "stream": c.u8(),
        "block": c.u8(),
        "data": c.take(c.u16()),
    },
    MessageType.CLOSE_STREAM: lambda c: {"stream": c.u8()},
}
