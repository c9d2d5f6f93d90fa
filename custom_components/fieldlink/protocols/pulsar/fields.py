"""Numbers in a message's body, and finding the one that a dial shows."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, product
import math
import struct
from typing import NamedTuple

BYTE_ORDERS = ("little", "big")
_SCALES = (1.0, 0.1, 0.01, 0.001, 0.0001, 0.00001, 0.000001, 10.0)
# The latest message is older than the look at the dial.
_CATCH_UP = 0.02
_SEARCHED_BYTES = 256


def _bcd(data: bytes) -> float | None:
    return int(digits) if (digits := data.hex()).isdecimal() else None


def _float(code: str, digits: int, data: bytes) -> float | None:
    (value,) = struct.unpack(code, data)
    return float(f"{value:.{digits}g}") if math.isfinite(value) else None


class FieldType(NamedTuple):
    """`read` takes the most significant byte first."""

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

    def count(self, body: bytes) -> float | None:
        """None if the body is too short, or holds no such number there."""
        size, read, _ = TYPES[self.type]
        if len(data := body[self.offset : self.offset + size]) < size:
            return None
        return read(data[::-1] if self.byte_order == "little" else data)

    def value(self, body: bytes) -> float | None:
        count = self.count(body)
        return None if count is None else float(f"{count * self.scale:.14g}")


def propose(bodies: Sequence[bytes], dial: float, last_digit: float) -> list[Layout]:
    """The layouts whose value in the last body matches the dial, best first.

    `last_digit` is the worth of the last digit that was read off.
    """

    def doubts(layout: Layout) -> tuple[bool, int, bool]:
        past = [n for body in bodies if (n := layout.value(body)) is not None]
        falls = any(later < earlier for earlier, later in pairwise(past))
        # Rounded, as 0.3 - 0.2 is a little less than 0.1.
        digits_off = int(round(abs(past[-1] - dial) / last_digit, 6))
        return falls, digits_off, past[0] == past[-1]

    tolerance = max(last_digit, abs(dial) * _CATCH_UP)
    best: dict[tuple[str, int, float], Layout] = {}
    for layout in _layouts(len(bodies[-1])):
        value = layout.value(bodies[-1])
        if value and abs(value - dial) < tolerance:
            # With zeros above it, one number reads the same in several widths.
            lowest_byte = layout.offset
            if layout.byte_order == "big":
                lowest_byte += TYPES[layout.type].size - 1
            best.setdefault((layout.byte_order, lowest_byte, value), layout)
    return sorted(best.values(), key=doubts)


def _layouts(size: int) -> Iterator[Layout]:
    offsets = range(min(size, _SEARCHED_BYTES))
    for name, order, offset, scale in product(TYPES, BYTE_ORDERS, offsets, _SCALES):
        if TYPES[name].size > 1 or order == BYTE_ORDERS[0]:
            yield Layout(offset, name, order, scale)
