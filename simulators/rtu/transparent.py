"""The RTU602's channel to its serial port."""

from collections.abc import Callable
import struct

from .frames import MAX_PLAINTEXT
from .parameters import TABLE, Param
from .records import DataId
from .state import State

type SerialDevice = Callable[[bytes], bytes | None]

CONFIGURE, CONFIGURED, TO_PORT, FROM_PORT, REQUEST, REPLY = range(6)

# What a frame holds after the checksum and the longest header.
_ROOM = MAX_PLAINTEXT - 2 - 8
_PORT_SETTINGS = range(118, 125)
_PORT_LAYOUT = struct.Struct("<BHHIBBB")
_REQUEST_HEADER = struct.Struct("<HIH")


def answer(
    logger: State, device: SerialDevice | None, kind: int, data: bytes
) -> list[tuple[float, bytes]]:
    """Return the records that answer one packet, each with its delay in seconds."""
    if logger.model != "rtu602":
        return []

    def exchange(request: bytes) -> bytes:
        if device and logger.number(Param.TRANSPARENT):
            return device(request) or b""
        return b""

    if kind == CONFIGURE:
        return [(0, _record(CONFIGURED, bytes([not _configure(logger, data)])))]
    if kind == TO_PORT:
        reply = exchange(data)
        size = min(logger.number(Param.SERIAL_PACKET_SIZE) or _ROOM, _ROOM)
        starts = range(0, len(reply), size)
        return [(0, _record(FROM_PORT, reply[at : at + size])) for at in starts]
    if kind == REQUEST and len(data) > _REQUEST_HEADER.size:
        packet_id, timeout_ms, size = _REQUEST_HEADER.unpack_from(data)
        if len(request := data[_REQUEST_HEADER.size :]) == size:
            reply = exchange(request)[:_ROOM]
            body = struct.pack("<HH", packet_id, len(reply)) + reply
            return [(0 if reply else timeout_ms / 1000, _record(REPLY, body))]
    return []


def _record(kind: int, data: bytes) -> bytes:
    return struct.pack("<BBH", DataId.TRANSPARENT, kind, len(data)) + data


def _configure(logger: State, data: bytes) -> bool:
    if len(data) != _PORT_LAYOUT.size:
        return False
    values = {
        param: value.to_bytes(TABLE[param].size, "little")
        for param, value in zip(_PORT_SETTINGS, _PORT_LAYOUT.unpack(data), strict=True)
    }
    # This packet allows a time-out from 1 ms, where parameter 119 starts at 10.
    if not all(any(v) if p == 119 else TABLE[p].accepts(v) for p, v in values.items()):
        return False
    logger.params.update(values)
    return True
