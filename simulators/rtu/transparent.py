"""The channel to the serial port of an RTU602 or RTU800."""

from collections.abc import Callable, Sequence
import math
import struct

from ..wire import Device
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


def wired_to(logger: State, devices: Sequence[Device]) -> SerialDevice:
    """A port with these devices on it. Each hears only at its own speed."""

    def exchange(request: bytes) -> bytes:
        speed = logger.number(Param.SERIAL_BAUDRATE)
        hearing = (device for device in devices if device.baudrate == speed)
        return b"".join(r.data for device in hearing for r in device.receive(request))

    return exchange


class PortBuffer:
    """Gathers the bytes that reach the port unasked into packets for the server."""

    def __init__(self, logger: State) -> None:
        self.due_at = math.inf
        self._logger = logger
        self._data = b""

    def feed(self, data: bytes, now: float) -> list[bytes]:
        """Return the packets that are full. The rest waits for the port to go quiet."""
        if not _is_open(self._logger):
            return []
        self._data += data
        size = _packet_size(self._logger)
        records = []
        while len(self._data) >= size:
            records.append(_record(FROM_PORT, self._data[:size]))
            self._data = self._data[size:]
        pause = self._logger.number(Param.SERIAL_PACKET_TIMEOUT) / 1000
        self.due_at = now + pause if self._data else math.inf
        return records

    def take(self) -> bytes:
        """Return the unfinished packet, once it is due."""
        data, self._data, self.due_at = self._data, b"", math.inf
        return _record(FROM_PORT, data)


def answer(
    logger: State, device: SerialDevice | None, kind: int, data: bytes
) -> list[tuple[float, bytes]]:
    """Return the records that answer one packet, each with its delay in seconds."""
    if not logger.variant.serial_port:
        return []

    def exchange(request: bytes) -> bytes:
        if device and _is_open(logger):
            return device(request) or b""
        return b""

    if kind == CONFIGURE:
        return [(0, _record(CONFIGURED, bytes([not _configure(logger, data)])))]
    if kind == TO_PORT:
        reply = exchange(data)
        size = _packet_size(logger)
        starts = range(0, len(reply), size)
        return [(0, _record(FROM_PORT, reply[at : at + size])) for at in starts]
    if kind == REQUEST and _has_ids(logger) and len(data) > _REQUEST_HEADER.size:
        packet_id, timeout_ms, size = _REQUEST_HEADER.unpack_from(data)
        if len(request := data[_REQUEST_HEADER.size :]) == size:
            reply = exchange(request)[:_ROOM]
            body = struct.pack("<HH", packet_id, len(reply)) + reply
            return [(0 if reply else timeout_ms / 1000, _record(REPLY, body))]
    return []


def _has_ids(logger: State) -> bool:
    """Types 4 and 5 came with RTU600.04.0018. Guess: older firmware ignores them."""
    firmware = logger.value(Param.FIRMWARE).rstrip(b"\0")
    return not firmware.startswith(b"RTU600.") or firmware >= b"RTU600.04.0018"


def _is_open(logger: State) -> bool:
    mode = logger.number(Param.TRANSPARENT)
    # Mode 2 gives the port to a connection of its own, which is not modelled.
    return bool(mode) if logger.revision == "1.6" else mode == 1


def _packet_size(logger: State) -> int:
    return min(logger.number(Param.SERIAL_PACKET_SIZE) or _ROOM, _ROOM)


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
    # It cannot choose mode 2, so the ranges of revision 1.6 hold for it in both.
    if not all(any(v) if p == 119 else TABLE[p].accepts(v) for p, v in values.items()):
        return False
    logger.params.update(values)
    return True
