"""The numbers in a wired meter's replies. No I/O."""

from datetime import datetime, timedelta
from enum import IntEnum
import math
import struct

from ...links.errors import ProtocolError
from .meter_models import WATER_TOTALS, Measure, Parameter
from .records import DATE_SIZE, decode_date

_WORD = 4
_NO_DATA = {bytes((low, 0xFF, 0xFF, 0xFF)) for low in (0xF0, 0xF1, 0xFF)}
# As a float, this many litres are 1e-19, and as litres, 0.001 is 980 million.
_MOST_LITRES = 0x2000_0000
# Up to here, a negative integer is no number as a float.
_FEWEST_LITRES = -0x7F_FFFF
_NO_MEASUREMENT = 999.0
_WHOLE_NUMBERS = (Measure.HOURS, Measure.ERRORS)
_TOTALS = (Measure.HEAT, Measure.COOLING, Measure.COOLANT, Measure.WATER_INPUT)
_BATTERY_VOLTS = (0.5, 6.0)


class Archive(IntEnum):
    """The period of an archive's records."""

    HOURLY = 1
    DAILY = 2
    MONTHLY = 3

    def floor(self, moment: datetime) -> datetime:
        """The stamp of the last record up to a time."""
        stamp = moment.replace(minute=0, second=0, microsecond=0)
        stamp = stamp if self is Archive.HOURLY else stamp.replace(hour=0)
        return stamp.replace(day=1) if self is Archive.MONTHLY else stamp

    def shift(self, stamp: datetime, records: int) -> datetime:
        """The stamp that is so many records later."""
        if self is Archive.MONTHLY:
            year, month = divmod(stamp.year * 12 + stamp.month - 1 + records, 12)
            return stamp.replace(year=year, month=month + 1)
        return stamp + timedelta(hours=records * (24 if self is Archive.DAILY else 1))


def decode_value(data: bytes, measure: Measure) -> float | None:
    """A channel's value in its unit, or None if the meter has none.

    Water says by its value whether it is litres or a float. Zero is zero either way.
    """
    if len(data) != _WORD:
        (value,) = struct.unpack("<d", data)
        return round(value, 9) if math.isfinite(value) else None
    if data in _NO_DATA:
        return None
    if measure in _WHOLE_NUMBERS:
        return int.from_bytes(data, "little")
    litres = int.from_bytes(data, "little", signed=True)
    if measure in WATER_TOTALS and _FEWEST_LITRES <= litres < _MOST_LITRES:
        return litres / 1000
    value = _single(data)
    is_total = measure in (*WATER_TOTALS, *_TOTALS, Measure.COUNT)
    return None if value and not is_total and abs(value) == _NO_MEASUREMENT else value


def decode_channels(payload: bytes, measures: list[Measure]) -> list[float | None]:
    """The values of the channels that were asked for, which are all of one width."""
    width, rest = divmod(len(payload), len(measures))
    if rest or width not in (_WORD, 2 * _WORD):
        raise ProtocolError("channels of an unknown width")
    return [
        decode_value(payload[place * width :][:width], measure)
        for place, measure in enumerate(measures)
    ]


def decode_records(
    payload: bytes, archive: Archive, measure: Measure
) -> dict[datetime, float | None]:
    """An archive's records by their stamps, which count from the reply's own start."""
    start = decode_date(payload[_WORD:][:DATE_SIZE])
    records = payload[_WORD + DATE_SIZE :]
    if start is None or len(records) % _WORD:
        raise ProtocolError("broken archive records")
    return {
        archive.shift(archive.floor(start), place): decode_value(record, measure)
        for place, (record,) in enumerate(struct.iter_unpack("4s", records))
    }


def decode_parameter(
    payload: bytes, measure: Measure, parameter: Parameter
) -> float | None:
    """A parameter's value. The bytes after it are junk."""
    if len(payload) < struct.calcsize(parameter.code):
        return None
    if parameter.code != "f":
        (count,) = struct.unpack_from(f"<{parameter.code}", payload)
        return float(round(count * parameter.scale, 3))
    value, (lowest, highest) = _single(payload[:_WORD]), _BATTERY_VOLTS
    if measure is Measure.BATTERY and not lowest <= (value or 0) <= highest:
        # One source reads a heat meter's battery as whole millivolts.
        value = int.from_bytes(payload[:2], "little") / 1000
        return value if value <= highest else None
    return value


def _single(data: bytes) -> float | None:
    """A float with the fewest digits that give these bytes, so 2.13 stays 2.13."""
    (value,) = struct.unpack("<f", data)
    if not abs(value) < 1e30:
        return None
    shorter = (float(f"{value:.{digits}g}") for digits in (6, 7, 8))
    return next((n for n in shorter if struct.pack("<f", n) == data), float(value))
