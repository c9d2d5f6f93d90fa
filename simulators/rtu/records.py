"""The records that a server may send."""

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


@dataclass(frozen=True)
class Record:
    """A server's record; `number` is a parameter, a packet or a transparent type."""

    data_id: DataId
    number: int = 0
    data: bytes = b""


def parse(plain: bytes) -> list[Record]:
    """Return every record, or reject the whole frame if one is malformed."""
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
