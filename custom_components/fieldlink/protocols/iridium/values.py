"""Universal values and ranges, and a cursor that reads them."""

from dataclasses import dataclass
from enum import IntEnum
import struct
from typing import Any, NamedTuple

from ...links.errors import ProtocolError

_HAS_PAYLOAD = 0x80


class ValueType(IntEnum):
    """The low bits of a value's first byte."""

    NONE = 0
    BOOL = 1
    S8 = 2
    U8 = 3
    S16 = 4
    U16 = 5
    S32 = 6
    U32 = 7
    F32 = 8
    S64 = 9
    U64 = 10
    F64 = 11
    STRING = 12
    TIME = 14
    BYTES = 15


NUMBERS = {
    ValueType(code): struct.Struct(f"<{letter}")
    for code, letter in enumerate("bBhHiIfqQd", 2)
}
FLOATS = (ValueType.F32, ValueType.F64)
SEQUENCES = (ValueType.STRING, ValueType.BYTES)
_TYPES = {kind.value: kind for kind in ValueType}


def limits_of(kind: ValueType) -> tuple[float, float]:
    """The least and the most that a number of this type can be."""
    if kind in FLOATS:
        largest = 3.4e38 if kind is ValueType.F32 else 1.7e308
        return -largest, largest
    span = 256 ** NUMBERS[kind].size
    return (-span // 2, span // 2 - 1) if kind.name.startswith("S") else (0, span - 1)


class Time(NamedTuple):
    """Local time. Either half can be missing."""

    date: tuple[int, ...] | None = None
    """Year, month, day."""
    clock: tuple[int, ...] | None = None
    """Hour, minute, second, millisecond, and weekday from Sunday."""


# Where each field lies in its word: shift and width.
_TIME_FIELDS = (
    ((2, 14), (16, 4), (20, 5)),
    ((2, 5), (7, 6), (13, 6), (19, 10), (29, 3)),
)


class Value(NamedTuple):
    """A string stays bytes: a long one comes in parts that may cut a character."""

    type: ValueType
    data: Any = None

    def encode(self) -> bytes:
        kind, data = self
        if kind is ValueType.TIME and data == Time():
            data = None
        if not data:
            return bytes((kind,))
        header = bytes((kind | _HAS_PAYLOAD,))
        if kind in NUMBERS:
            return header + NUMBERS[kind].pack(data)
        if kind in SEQUENCES:
            data += b"\0" * (kind is ValueType.STRING)
            return header + len(data).to_bytes(2, "little") + bytes(data)
        return header + (_encode_time(data) if kind is ValueType.TIME else b"")


def _encode_time(time: Time) -> bytes:
    flags = sum(1 << index for index, half in enumerate(time) if half)
    return b"".join(
        sum(
            (n << shift for n, (shift, _) in zip(half, fields, strict=True)), flags
        ).to_bytes(4, "little")
        for half, fields in zip(time, _TIME_FIELDS, strict=True)
        if half
    )


@dataclass(frozen=True, slots=True)
class Range:
    """A point's type and limits. For a string or bytes they are lengths."""

    type: ValueType
    lowest: Any = 0
    highest: Any = 0
    step: Any = 0
    units: int = 0


_EMPTY: dict[ValueType, Any] = {
    ValueType.NONE: None,
    ValueType.BOOL: False,
    ValueType.STRING: b"",
    ValueType.BYTES: b"",
    ValueType.TIME: Time(),
}


class Cursor:
    """Reads a message's fields in turn. Running out is a ProtocolError."""

    __slots__ = ("_at", "_data")

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._at = 0

    @property
    def left(self) -> int:
        return len(self._data) - self._at

    def take(self, size: int) -> bytes:
        start, self._at = self._at, self._at + size
        if self._at > len(self._data):
            raise ProtocolError("a message that ends early")
        return self._data[start : self._at]

    def number(self, size: int = 1) -> int:
        return int.from_bytes(self.take(size), "little")

    def text(self) -> str:
        end = self._data.find(0, self._at)
        size = end - self._at if end >= 0 else self.left
        return self.take(size + 1)[:-1].decode(errors="replace")

    def value(self) -> Value:
        header = self.number()
        kind = _value_type(header & ~_HAS_PAYLOAD)
        if not header & _HAS_PAYLOAD or kind is ValueType.NONE:
            return Value(kind, _EMPTY.get(kind, 0))
        if kind not in SEQUENCES:
            return Value(kind, self._payload(kind))
        data = self.take(self.number(2))
        return Value(
            kind, data.removesuffix(b"\0") if kind is ValueType.STRING else data
        )

    def range(self) -> Range:
        header = self.number()
        kind = _value_type(header & 0x0F)
        stored = ValueType.U32 if kind in SEQUENCES else kind
        limits = [
            self._payload(stored) if header & flag else _EMPTY.get(stored, 0)
            for flag in (0x80, 0x40, 0x20)
        ]
        return Range(
            kind,
            limits[0],
            limits[1],
            limits[2],
            self.number(2) if header & 0x10 else 0,
        )

    def variables(self, header: int) -> tuple[int, ...]:
        """Revision B counts plainly, the later ones from zero. Id 0 is padding."""
        count = (header & 0x1F) + (header >> 7)
        return tuple(filter(None, (self.number(2) for _ in range(count))))

    def _payload(self, kind: ValueType) -> Any:
        if layout := NUMBERS.get(kind):
            return layout.unpack(self.take(layout.size))[0]
        if kind is not ValueType.TIME:
            return True if kind is ValueType.BOOL else None
        flags = self._data[self._at] if self.left else 1
        words = [self.number(4) if flags >> index & 1 else None for index in (0, 1)]
        return Time(
            *(
                None
                if word is None
                else tuple(word >> at & (1 << bits) - 1 for at, bits in fields)
                for word, fields in zip(words, _TIME_FIELDS, strict=True)
            )
        )


def _value_type(code: int) -> ValueType:
    if (kind := _TYPES.get(code)) is None:
        raise ProtocolError(f"value type {code:#x}")
    return kind
