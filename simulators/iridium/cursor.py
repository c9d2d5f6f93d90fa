"""Reading and writing the plain fields that every layer is made of."""

import struct
from typing import Any


class MalformedError(Exception):
    """The bytes are not what their layer requires."""


class TruncatedError(MalformedError):
    """The bytes end too early; on a stream, more may follow."""


class Cursor:
    """Takes little-endian fields off the front of some bytes."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self.position = 0

    @property
    def left(self) -> int:
        return len(self._data) - self.position

    def take(self, size: int) -> bytes:
        if size > self.left:
            raise TruncatedError
        self.position += size
        return self._data[self.position - size : self.position]

    def unpack(self, code: str) -> Any:
        return struct.unpack(f"<{code}", self.take(struct.calcsize(f"<{code}")))[0]

    def u8(self) -> int:
        return self.take(1)[0]

    def u16(self) -> int:
        return int.from_bytes(self.take(2), "little")

    def u32(self) -> int:
        return int.from_bytes(self.take(4), "little")

    def text(self) -> str:
        end = self._data.find(0, self.position)
        if end < 0:
            raise TruncatedError
        return from_utf8(self.take(end + 1 - self.position)[:-1])


def from_utf8(data: bytes) -> str:
    """Decode without loss, since a part may end inside a character."""
    return data.decode(errors="surrogateescape")


def to_utf8(string: str) -> bytes:
    """Undo `from_utf8`."""
    return string.encode(errors="surrogateescape")


def text(string: str) -> bytes:
    """Encode a plain string."""
    return to_utf8(string) + b"\0"


def u16(number: int) -> bytes:
    """Encode two bytes."""
    return number.to_bytes(2, "little")


def u32(number: int) -> bytes:
    """Encode four bytes."""
    return number.to_bytes(4, "little")
