"""The data records of wireless M-Bus: a DIF, a VIF and a value.

The codes are those of EN 13757-3, written from memory. That a Pulsar transmitter
sends such records is a guess.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

type Encoding = Literal["bcd", "binary"]

# By the low four bits of a DIF.
_FORMATS: dict[int, tuple[int, Encoding]] = {
    0x1: (1, "binary"),
    0x2: (2, "binary"),
    0x3: (3, "binary"),
    0x4: (4, "binary"),
    0x6: (6, "binary"),
    0xA: (2, "bcd"),
    0xB: (3, "bcd"),
    0xC: (4, "bcd"),
    0xE: (6, "bcd"),
}
_LITRE_VIF = 0x13


@dataclass(frozen=True)
class Sample:
    """What a meter has to say in one message. Volumes are in litres."""

    at: datetime
    serial: int
    access_number: int
    channel: int
    litres: float
    litres_at: Callable[[datetime], float]
    flow: float  # Litres an hour.
    temperature: float
    hours: int  # Since installation.


@dataclass(frozen=True)
class Record:
    """A record's DIF and VIF with their extensions, and how to find its value."""

    head: bytes
    value: Callable[[Sample], int]

    @property
    def size(self) -> int:
        return _FORMATS[self.head[0] & 0x0F][0]

    @property
    def encoding(self) -> Encoding:
        return _FORMATS[self.head[0] & 0x0F][1]

    def encode(self, sample: Sample) -> bytes:
        return self.head + encode_number(self.value(sample), self.size, self.encoding)


def encode_number(number: int, size: int, encoding: Encoding) -> bytes:
    """Give a number low byte first. One that is too large rolls over."""
    if encoding == "bcd":
        return bytes.fromhex(f"{number % 100**size:0{size * 2}}")[::-1]
    return (number % (1 << 8 * size)).to_bytes(size, "little")


def litres_per_unit(vif: int) -> float:
    """Give the resolution of a volume."""
    return 10.0 ** (vif - _LITRE_VIF)


def whole_units(litres: float, unit: float) -> int:
    """Count the units that have passed in full, allowing for float error."""
    return int(litres / unit + 1e-6)


def total_record(dif: int, vif: int) -> Record:
    """Make the record of the current volume."""
    unit = litres_per_unit(vif)
    return Record(bytes([dif, vif]), lambda s: whole_units(s.litres, unit))


def stored_volume(
    dif: int, vif: int, storage: int, date: Callable[[datetime], datetime]
) -> Record:
    """Make the record of the volume on an earlier date."""
    unit = litres_per_unit(vif)
    return Record(
        _stored(dif, storage) + bytes([vif]),
        lambda s: whole_units(s.litres_at(date(s.at)), unit),
    )


def stored_date(storage: int, date: Callable[[datetime], datetime]) -> Record:
    """Make the record of the date that a stored volume belongs to."""
    return Record(_stored(0x02, storage) + b"\x6c", lambda s: _type_g(date(s.at)))


def month_start(at: datetime, back: int = 0) -> datetime:
    """Give the start of the month, or of one that is `back` months earlier."""
    year, month = divmod(at.year * 12 + at.month - 1 - back, 12)
    return at.replace(year, month + 1, 1, 0, 0, 0, 0)


def _stored(dif: int, storage: int) -> bytes:
    dif |= (storage & 1) << 6
    return bytes([dif | 0x80, storage >> 1] if storage > 1 else [dif])


def _type_g(at: datetime) -> int:
    year = at.year % 100
    return at.day | (year & 7) << 5 | at.month << 8 | year >> 3 << 12


def _type_f(at: datetime) -> int:
    return at.minute | at.hour << 8 | _type_g(at) << 16


def _forms(value: Callable[[Sample], int], *heads: str) -> tuple[Record, ...]:
    return tuple(Record(bytes.fromhex(head), value) for head in heads)


CHANNEL = Record(bytes.fromhex("01ff01"), lambda s: s.channel + 1)

# What else a meter may send, each in its usual forms.
EXTRAS = {
    "time": _forms(lambda s: _type_f(s.at), "046d"),
    "flow": _forms(lambda s: round(s.flow), "023b", "033b", "043b", "0b3b"),
    "water_temperature": _forms(lambda s: round(s.temperature * 10), "025a", "0a5a"),
    "air_temperature": _forms(lambda s: round(15 + s.temperature / 5), "0167"),
    "error_flags": _forms(lambda _: 0, "01fd17", "02fd17", "04fd17"),
    "reverse_volume": _forms(lambda s: s.serial % 20, "04933c", "0c933c"),
    "serial": _forms(lambda s: s.serial, "0c78", "0478"),
    "hours": _forms(lambda s: s.hours, "0322", "0422", "0b26"),
    "seconds": _forms(lambda s: s.hours * 3600 + s.at.minute * 60, "0420"),
    "battery_days": _forms(lambda s: max(5500 - s.hours // 24, 0), "02fd74"),
}
