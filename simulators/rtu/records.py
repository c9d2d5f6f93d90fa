"""The records that a server may send, and the layout of the logger's answers."""

from dataclasses import dataclass
from enum import IntEnum
import io

from .frames import FrameError


class DataId(IntEnum):
    """The first byte of a record."""

    WRITE = 1
    WRITE_REPLY = 2
    PACKET = 3
    PACKET_ACK = 4
    TRANSPARENT = 5
    READ = 6
    READ_REPLY = 7
    HELLO = 8
    TELEMETRY = 9
    EXTENDED_WRITE = 10
    EXTENDED_WRITE_REPLY = 11
    EXTENDED_READ = 12
    EXTENDED_READ_REPLY = 13
    EXTENDED_TELEMETRY = 14


# A command -> the id of its reply, and the bytes in a parameter's number.
_REPLIES = {
    DataId.WRITE: (DataId.WRITE_REPLY, 1),
    DataId.READ: (DataId.READ_REPLY, 1),
    DataId.EXTENDED_WRITE: (DataId.EXTENDED_WRITE_REPLY, 2),
    DataId.EXTENDED_READ: (DataId.EXTENDED_READ_REPLY, 2),
}


@dataclass(frozen=True)
class Record:
    """A server's record; `number` is a parameter, a packet or a transparent type."""

    data_id: DataId
    number: int = 0
    data: bytes = b""


def reply_record(command: Record, body: bytes) -> bytes:
    """Return the answer to a read or a write, in the form that it came in."""
    data_id, width = _REPLIES[command.data_id]
    return bytes([data_id]) + command.number.to_bytes(width, "little") + body


def telemetry_record(values: dict[int, bytes], *, extended: bool) -> bytes:
    """Return the telemetry that carries `values`."""
    data_id, width = (
        (DataId.EXTENDED_TELEMETRY, 2) if extended else (DataId.TELEMETRY, 1)
    )
    return bytes([data_id, len(values)]) + b"".join(
        param.to_bytes(width, "little") + bytes([len(value)]) + value
        for param, value in values.items()
    )


def parse(plain: bytes, *, extended: bool = False) -> list[Record]:
    """Return every record, or reject the whole frame if one is malformed.

    Data ids from 10 up count as malformed unless `extended` is set.
    """
    stream = io.BytesIO(plain)

    def take(size: int) -> bytes:
        if len(data := stream.read(size)) < size:
            raise FrameError("truncated record")
        return data

    records = []
    while any(plain[stream.tell() :]):
        match data_id := take(1)[0]:
            case DataId.WRITE | DataId.READ:
                number, size = take(2)
                records.append(Record(DataId(data_id), number, take(size)))
            case DataId.EXTENDED_WRITE | DataId.EXTENDED_READ if extended:
                number, size = int.from_bytes(take(2), "little"), take(1)[0]
                records.append(Record(DataId(data_id), number, take(size)))
            case DataId.EXTENDED_TELEMETRY if extended and not any(stream.read(1)):
                records.append(Record(DataId.EXTENDED_TELEMETRY))
            case DataId.TRANSPARENT:
                number, size = take(1)[0], int.from_bytes(take(2), "little")
                records.append(Record(DataId.TRANSPARENT, number, take(size)))
            case DataId.PACKET_ACK:
                records.append(Record(DataId.PACKET_ACK, take(1)[0]))
            case DataId.TELEMETRY | DataId.HELLO if not any(stream.read(1)):
                records.append(Record(DataId(data_id)))
            case _:
                raise FrameError(f"unexpected record {data_id}")
    return records
