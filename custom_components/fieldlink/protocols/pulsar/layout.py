"""Numbers in a message's body."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
import math
import struct
from typing import NamedTuple

BYTE_ORDERS = ("little", "big")


def _bcd(data: bytes) -> float | None:
    return int(digits) if (digits := data.hex()).isdecimal() else None


def _float(code: str, digits: int, data: bytes) -> float | None:
    (value,) = struct.unpack(code, data)
    return float(f"{value:.{digits}g}") if math.isfinite(value) else None


class FieldType(NamedTuple):
    """A kind of number. `read` takes the most significant byte first."""

    size: int
    read: Callable[[bytes], float | None]
    modulus: int | None = None


# The likeliest come first.
TYPES = {
    "u32": FieldType(4, int.from_bytes, 2**32),
    "f32": FieldType(4, partial(_float, ">f", 7)),
    "bcd8": FieldType(4, _bcd, 10**8),
    "u24": FieldType(3, int.from_bytes, 2**24),
    "bcd6": FieldType(3, _bcd, 10**6),
    "u48": FieldType(6, int.from_bytes),
    "bcd12": FieldType(6, _bcd),
    "u64": FieldType(8, int.from_bytes),
    "f64": FieldType(8, partial(_float, ">d", 15)),
    "u16": FieldType(2, int.from_bytes, 2**16),
    "u8": FieldType(1, int.from_bytes, 2**8),
    "s32": FieldType(4, partial(int.from_bytes, signed=True)),
    "s16": FieldType(2, partial(int.from_bytes, signed=True)),
    "s8": FieldType(1, partial(int.from_bytes, signed=True)),
}


@dataclass(frozen=True, slots=True)
class Layout:
    """Where a number is, and what one count of it is worth."""

    offset: int
    type: str
    byte_order: str
    scale: float

    @property
    def positions(self) -> range:
        return range(self.offset, self.offset + TYPES[self.type].size)

    @property
    def place(self) -> tuple[str, int, float]:
        """What layouts share that read one number, although in different widths."""
        lowest_byte = self.positions[0 if self.byte_order == "little" else -1]
        return self.byte_order, lowest_byte, self.scale

    def count(self, body: bytes) -> float | None:
        """The raw number. None if the body is too short, or holds none there."""
        size, read, _ = TYPES[self.type]
        if len(data := body[self.offset : self.offset + size]) < size:
            return None
        return read(data[::-1] if self.byte_order == "little" else data)

    def value(self, body: bytes) -> float | None:
        count = self.count(body)
        return None if count is None else float(f"{count * self.scale:.14g}")
