"""Universal values and ranges."""

from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum
import struct
from typing import NamedTuple, Self

from .cursor import Cursor, MalformedError, from_utf8, text, to_utf8, u16, u32


class ValueType(IntEnum):
    """The type of a value, by its number on the wire."""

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


NUMBER_FORMATS = dict(zip(map(ValueType, range(2, 12)), "bBhHiIfqQd", strict=True))
_PAYLOAD = 0x80
_PART_OVERHEAD = 6


@dataclass(frozen=True)
class Time:
    """A date, a time of day, or both. Nothing checks that they exist.

    `date` is year, month and day; `clock` is hour, minute, second and millisecond.
    Sunday is weekday 0.
    """

    date: tuple[int, int, int] | None = None
    clock: tuple[int, int, int, int] | None = None
    weekday: int = 0

    @classmethod
    def of(cls, at: datetime) -> Self:
        """Take the wall-clock reading; the wire has no time zone."""
        clock = (at.hour, at.minute, at.second, at.microsecond // 1000)
        return cls((at.year, at.month, at.day), clock, at.isoweekday() % 7)

    @classmethod
    def read(cls, cursor: Cursor) -> Self:
        word = cursor.u32()
        has_date, has_clock = word & 1, word & 2
        date = (word >> 2 & 0x3FFF, word >> 16 & 15, word >> 20 & 31)
        if not has_clock:
            return cls(date if has_date else None)
        if has_date:
            word = cursor.u32()
        clock = (word >> 2 & 31, word >> 7 & 63, word >> 13 & 63, word >> 19 & 1023)
        return cls(date if has_date else None, clock, word >> 29)

    def encode(self) -> bytes:
        flags = bool(self.date) | bool(self.clock) << 1
        words = b""
        if self.date:
            year, month, day = self.date
            words += u32(flags | year << 2 | month << 16 | day << 20)
        if self.clock:
            hour, minute, second, millisecond = self.clock
            word = hour << 2 | minute << 7 | second << 13 | millisecond << 19
            words += u32(flags | word | self.weekday << 29)
        return words


type Data = bool | int | float | str | bytes | Time | None

_ZEROS: dict[ValueType, Data] = {
    ValueType.NONE: None,
    ValueType.BOOL: False,
    ValueType.F32: 0.0,
    ValueType.F64: 0.0,
    ValueType.STRING: "",
    ValueType.TIME: Time(),
    ValueType.BYTES: b"",
}


def zero(kind: ValueType) -> Data:
    """Return what a value without a payload stands for."""
    return _ZEROS.get(kind, 0)


class Value(NamedTuple):
    """Data with the type that it has on the wire."""

    type: ValueType
    data: Data = None

    @classmethod
    def read(cls, cursor: Cursor) -> Self:
        header = cursor.u8()
        if header & ~_PAYLOAD not in ValueType:
            raise MalformedError
        kind = ValueType(header & ~_PAYLOAD)
        return cls(kind, _read_data(kind, cursor) if header & _PAYLOAD else zero(kind))

    @property
    def is_sequence(self) -> bool:
        return self.type in (ValueType.STRING, ValueType.BYTES)

    def encode(self) -> bytes:
        if self.data is None or self.data == zero(self.type):
            return bytes([self.type])
        if self.is_sequence:
            raw = text(self.data) if isinstance(self.data, str) else self._raw()
            payload = u16(len(raw)) + raw
        else:
            payload = _scalar(self.type, self.data)
        return bytes([_PAYLOAD | self.type]) + payload

    def cut(self, room: int) -> list[Value]:
        """Cut into parts for messages that have `room` bytes left for the value."""
        size = max(room - _PART_OVERHEAD, 1)
        if not self.is_sequence or len(raw := self._raw()) <= size:
            return [self]
        return [self._holding(raw[at : at + size]) for at in range(0, len(raw), size)]

    def join(self, part: Value) -> Value:
        """Append the next part; one that cannot follow takes the place of this one."""
        if part.type != self.type or not self.is_sequence:
            return part
        return self._holding(self._raw() + _as_bytes(part.data))

    def _raw(self) -> bytes:
        return _as_bytes(self.data)

    def _holding(self, raw: bytes) -> Value:
        data = from_utf8(raw) if self.type is ValueType.STRING else raw
        return Value(self.type, data)


@dataclass(frozen=True)
class Range:
    """Limits, step and unit id. For strings and arrays the limits are lengths."""

    minimum: float | Time = 0
    maximum: float | Time = 0
    step: float | Time = 0
    units: int = 0

    def encode(self, kind: ValueType, *, with_units: bool) -> bytes:
        header, payload = int(kind), b""
        stored_as = ValueType.U32 if Value(kind).is_sequence else kind
        for bit, limit in (0x80, self.minimum), (0x40, self.maximum), (0x20, self.step):
            if kind is not ValueType.NONE and limit not in (0, Time()):
                header |= bit
                payload += _scalar(stored_as, limit)
        if self.units and with_units:
            header |= 0x10
            payload += u16(self.units)
        return bytes([header]) + payload

    def clamp(self, value: Value) -> Data:
        """Keep a number within the limits, if there are any."""
        low, high, data = self.minimum, self.maximum, value.data
        if (
            value.type in NUMBER_FORMATS
            and isinstance(data, int | float)
            and isinstance(low, int | float)
            and isinstance(high, int | float)
            and low < high
        ):
            return min(max(data, low), high)
        return data


def _as_bytes(data: Data) -> bytes:
    if isinstance(data, str):
        return to_utf8(data)
    return data if isinstance(data, bytes) else b""


def _scalar(kind: ValueType, data: Data) -> bytes:
    if isinstance(data, Time):
        return data.encode()
    if kind in (ValueType.NONE, ValueType.BOOL):
        return b""
    return struct.pack(f"<{NUMBER_FORMATS[kind]}", data)


def _read_data(kind: ValueType, cursor: Cursor) -> Data:
    match kind:
        case ValueType.NONE:
            return None
        case ValueType.BOOL:
            return True
        case ValueType.TIME:
            return Time.read(cursor)
        case ValueType.BYTES:
            return cursor.take(cursor.u16())
        case ValueType.STRING:
            raw = cursor.take(cursor.u16())
            if not raw.endswith(b"\0"):
                raise MalformedError
            return from_utf8(raw[:-1])
    number: float = cursor.unpack(NUMBER_FORMATS[kind])
    return number
