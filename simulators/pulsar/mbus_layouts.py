"""Seeded layouts of wireless M-Bus style message bodies.

How often each form occurs is a guess.
"""

from dataclasses import dataclass
from functools import partial
import random

from .mbus_records import (
    CHANNEL,
    EXTRAS,
    Encoding,
    Record,
    Sample,
    encode_number,
    litres_per_unit,
    month_start,
    stored_date,
    stored_volume,
    total_record,
    whole_units,
)

_LINK = "{length} 44 {maker} {serial} {version} {medium}"
_SHORT = "7a {access} 00 0000"
_LONG = "72 {serial} {maker} {version} {medium} {access} 00 0000"
# A receiver may or may not strip the link layer.
_HEADERS = {
    "link_short": f"{_LINK} {_SHORT}",
    "link_long": f"{_LINK} {_LONG}",
    "link_extended": f"{_LINK} 8c 20 {{access}} {_SHORT}",
    "link_decrypted": f"{_LINK} {_SHORT} 2f2f",
    "link_only": f"{_LINK} 78",
    "short": _SHORT,
    "long": _LONG,
    "none": "",
}
_MAKERS = ("ac42", "2d2c", "a511", "9726", "ee4d")
# The weight of each DIF and VIF for the total. Each holds 8,000 m³ or more.
_TOTALS = {
    (0x04, 0x13): 40,
    (0x0C, 0x13): 35,
    (0x04, 0x14): 4,
    (0x0C, 0x14): 4,
    (0x04, 0x12): 3,
    (0x0C, 0x12): 3,
    (0x03, 0x13): 3,
    (0x0B, 0x14): 2,
    (0x06, 0x13): 2,
    (0x0E, 0x13): 2,
    (0x04, 0x15): 2,
}


@dataclass(frozen=True)
class TotalField:
    """Where a body holds the true total, low byte first."""

    offset: int
    size: int
    encoding: Encoding
    litres_per_unit: float

    def read(self, body: bytes) -> float:
        """Give the litres in a body."""
        digits = body[self.offset : self.offset + self.size][::-1].hex()
        units = int(digits, 10 if self.encoding == "bcd" else 16)
        return round(units * self.litres_per_unit, 3)

    def write(self, body: bytes, litres: float) -> bytes:
        """Give the body with these litres in the place of the total."""
        units = whole_units(litres, self.litres_per_unit)
        raw = encode_number(units, self.size, self.encoding)
        return body[: self.offset] + raw + body[self.offset + self.size :]


class Layout:
    """The header and the order of records that one type of meter sends."""

    def __init__(self, seed: int, *, channel_record: bool = False) -> None:
        """Draw a layout; `channel_record` puts the channel's number first."""
        chance = random.Random(f"layout {seed}")
        self.header_name = chance.choice(list(_HEADERS))
        self._identity = {
            "maker": chance.choice(_MAKERS),
            "version": chance.randbytes(1).hex(),
            "medium": chance.choice(("06", "07", "16")),
        }
        dif, vif = chance.choices(list(_TOTALS), list(_TOTALS.values()))[0]
        total = total_record(dif, vif)
        extras = chance.sample(list(EXTRAS.values()), chance.randint(0, 5))
        groups = [[chance.choice(forms)] for forms in extras]
        groups += _stored_groups(chance, dif, vif)
        chance.shuffle(groups)
        place = 0 if chance.random() < 0.5 else chance.randint(0, len(groups))
        groups.insert(place, [total])
        self._records = [CHANNEL] * channel_record + [r for g in groups for r in g]
        self._tail = chance.choice(
            (b"", b"", b"\x2f\x2f", b"\x0f" + chance.randbytes(5))
        )
        self.header_size = len(self.header(0, 0, 0))
        before = self._records[: self._records.index(total)]
        offset = self.header_size + sum(len(r.head) + r.size for r in before)
        self.total = TotalField(
            offset + len(total.head), total.size, total.encoding, litres_per_unit(vif)
        )
        self.data_size = sum(len(r.head) + r.size for r in self._records)
        self.data_size += len(self._tail)

    def header(self, serial: int, access_number: int, length: int) -> bytes:
        """Give the header; `length` counts the body without its first byte."""
        text = _HEADERS[self.header_name].format(
            length=f"{length:02x}",
            serial=encode_number(serial, 4, "bcd").hex(),
            access=f"{access_number % 256:02x}",
            **self._identity,
        )
        return bytes.fromhex(text)

    def wrap(self, serial: int, access_number: int, data: bytes) -> bytes:
        """Put the header before the data."""
        length = self.header_size + len(data) - 1
        return self.header(serial, access_number, length) + data

    def encode(self, sample: Sample) -> bytes:
        """Give the body of a message with a reading."""
        data = b"".join(record.encode(sample) for record in self._records)
        return self.wrap(sample.serial, sample.access_number, data + self._tail)


def _stored_groups(chance: random.Random, dif: int, vif: int) -> list[list[Record]]:
    """Draw the volumes of earlier periods, which look much like the total."""
    groups = []
    if chance.random() < 0.5:
        groups.append(
            [
                stored_volume(dif, vif, 1, lambda at: month_start(at, at.month - 1)),
                stored_date(1, lambda at: month_start(at, at.month - 1)),
            ][:: chance.choice((1, -1))]
        )
    if months := chance.choice((0, 0, 1, 1, 3, 12)):
        volumes = [
            stored_volume(dif, vif, 8 + back, partial(month_start, back=back))
            for back in range(months)
        ]
        groups.append([stored_date(8, month_start), *volumes])
    return groups
