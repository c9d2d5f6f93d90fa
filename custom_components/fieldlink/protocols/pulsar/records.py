"""What replies carry. Dates are by the receiver's clock, and have no zone."""

from dataclasses import dataclass
from datetime import datetime
import struct
from typing import Self

from ...links.errors import ProtocolError

DATE_SIZE = 6
MESSAGE_HEADER = struct.Struct("<6s6sHH")
_RECORD = struct.Struct("<IHH6s")
_EPOCH = 2000


def encode_date(moment: datetime) -> bytes:
    """Six plain bytes, from the year to the second."""
    return bytes((moment.year - _EPOCH, *moment.timetuple()[1:DATE_SIZE]))


def decode_date(data: bytes) -> datetime | None:
    """The date in six bytes. None for all FF, and for whatever else is no date."""
    try:
        year, month, day, hour, minute, second = data
        return datetime(_EPOCH + year, month, day, hour, minute, second)  # noqa: DTZ001
    except ValueError:
        return None


def decode_dates(payload: bytes) -> list[datetime]:
    """The dates of a transmitter's messages, in the order given."""
    if len(payload) % DATE_SIZE:
        raise ProtocolError("a list of broken dates")
    starts = range(0, len(payload), DATE_SIZE)
    return [date for at in starts if (date := decode_date(payload[at:][:DATE_SIZE]))]


@dataclass(frozen=True, slots=True)
class Listed:
    """A transmitter in the receiver's list. Signal and descriptor are raw."""

    address: int
    signal: int
    descriptor: int
    heard_at: datetime | None


def decode_block(payload: bytes) -> list[Listed]:
    """One block of the list, without its padding."""
    if len(payload) % _RECORD.size:
        raise ProtocolError("a list of broken records")
    return [
        Listed(address, signal, descriptor, decode_date(date))
        for address, signal, descriptor, date in _RECORD.iter_unpack(payload)
        if address not in (0, 0xFFFFFFFF)
    ]


@dataclass(frozen=True, slots=True)
class Message:
    """One radio packet. The layout of its body is unpublished."""

    received_at: datetime | None
    sent_at: datetime | None
    signal: int
    body: bytes

    @classmethod
    def decode(cls, header: bytes, body: bytes) -> Self:
        received, sent, signal, _ = MESSAGE_HEADER.unpack_from(header)
        return cls(decode_date(received), decode_date(sent), signal, body)
