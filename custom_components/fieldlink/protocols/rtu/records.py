"""The records inside a frame. Those from the logger are parsed; ours are built."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from functools import partial
import struct
from typing import NamedTuple

from .events import Event, parse_events
from .framing import MAX_RECORDS
from .parameters import FIRST_EXTENDED, by_number


class DataId(IntEnum):
    """A record's first byte. In the extended ones, a parameter's number has two."""

    WRITE = 1
    WRITE_RESULT = 2
    ARCHIVE = 3
    ARCHIVE_ACK = 4
    SERIAL = 5
    READ = 6
    READ_RESULT = 7
    HELLO = 8
    TELEMETRY = 9
    EXTENDED_WRITE = 10
    EXTENDED_WRITE_RESULT = 11
    EXTENDED_READ = 12
    EXTENDED_READ_RESULT = 13
    EXTENDED_TELEMETRY = 14


# Each request's plain id, and the bytes in its parameter's number.
_REQUESTS: dict[int, tuple[DataId, int]] = {
    DataId.WRITE: (DataId.WRITE, 1),
    DataId.READ: (DataId.READ, 1),
    DataId.EXTENDED_WRITE: (DataId.WRITE, 2),
    DataId.EXTENDED_READ: (DataId.READ, 2),
}


class SerialKind(IntEnum):
    """The packets of the transparent channel."""

    SET_MODE = 0
    MODE_RESULT = 1
    TO_PORT = 2
    FROM_PORT = 3
    REQUEST = 4
    REPLY = 5


RESULTS = ("done", "unsupported", "bad_format", "error", "locked")
DONE, UNSUPPORTED, LOCKED = 0, 1, 4
_ERROR = 3
PARITIES = ("none", "even", "odd")
STOP_BITS = ("1", "0.5", "2", "1.5")
_SERIAL_HEADER = struct.Struct("<BBH")
_REQUEST_HEADER = struct.Struct("<HIH")
_PORT_PARAMETERS = range(118, 125)
MAX_SERIAL_DATA = MAX_RECORDS - _SERIAL_HEADER.size - _REQUEST_HEADER.size

type Topic = tuple[int, int]
"""What an answer and its request have in common."""


@dataclass(frozen=True, slots=True)
class Telemetry:
    """The logger's settings and state, by parameter number."""

    parameters: dict[int, bytes] = field(repr=False)
    is_extended: bool = False


@dataclass(frozen=True, slots=True)
class Ping:
    """Empty telemetry, with which a logger that stays online checks its connection."""

    is_extended: bool = False


@dataclass(frozen=True, slots=True)
class Archive:
    """A numbered packet of events."""

    number: int
    events: list[Event]
    unparsed: bytes


@dataclass(frozen=True, slots=True)
class Answer:
    """The result of a write, a read or a transparent-channel request."""

    topic: Topic
    result: int
    value: bytes = field(default=b"", repr=False)


@dataclass(frozen=True, slots=True)
class SerialData:
    """Bytes that the logger's serial port received unasked."""

    data: bytes


@dataclass(frozen=True, slots=True)
class Hello:
    """Sent in place of telemetry when unsolicited messages are off."""


@dataclass(frozen=True, slots=True)
class Unknown:
    """A record that cannot be read, and so everything after it."""

    raw: bytes = field(repr=False)


type Record = Telemetry | Ping | Archive | Answer | SerialData | Hello | Unknown


class Request(NamedTuple):
    """One of our reads or writes, taken apart."""

    number: int
    value: bytes | None
    """None for a read."""


def _slice(data: bytes, start: int, size: int) -> bytes:
    if start + size > len(data):
        raise IndexError
    return data[start : start + size]


def _number(data: bytes, start: int, width: int) -> int:
    return int.from_bytes(_slice(data, start, width), "little")


def _telemetry(width: int, data: bytes) -> tuple[Record, int]:
    if not data[1]:
        return Ping(width == 2), 2
    parameters, at = dict[int, bytes](), 2
    for _ in range(data[1]):
        start = at + width + 1
        if start > len(data) or (end := start + data[start - 1]) > len(data):
            at = len(data)
            break
        # The first wins: padding would read as an empty parameter 0.
        parameters.setdefault(_number(data, at, width), data[start:end])
        at = end
    return Telemetry(parameters, width == 2), at


def _write_result(width: int, data: bytes) -> tuple[Record, int]:
    return Answer((DataId.WRITE, _number(data, 1, width)), data[width + 1]), width + 2


def _read_result(width: int, data: bytes) -> tuple[Record, int]:
    topic = DataId.READ, _number(data, 1, width)
    value = _slice(data, width + 3, data[width + 2])
    return Answer(topic, data[width + 1], value), width + 3 + len(value)


def _serial(data: bytes) -> tuple[Record, int]:
    _, kind, size = _SERIAL_HEADER.unpack_from(data)
    body, end = _slice(data, _SERIAL_HEADER.size, size), _SERIAL_HEADER.size + size
    if kind == SerialKind.MODE_RESULT:
        return Answer((DataId.SERIAL, -1), _ERROR if body[0] else DONE), end
    if kind == SerialKind.REPLY:
        number, length = struct.unpack_from("<HH", body)
        return Answer((DataId.SERIAL, number), DONE, _slice(body, 4, length)), end
    return SerialData(body) if kind == SerialKind.FROM_PORT else Unknown(
        data[:end]
    ), end


_PARSERS: dict[int, Callable[[bytes], tuple[Record, int]]] = {
    DataId.WRITE_RESULT: partial(_write_result, 1),
    DataId.ARCHIVE: lambda data: (Archive(data[1], *parse_events(data[2:])), len(data)),
    DataId.SERIAL: _serial,
    DataId.READ_RESULT: partial(_read_result, 1),
    DataId.HELLO: lambda data: (Hello(), len(data)),
    DataId.TELEMETRY: partial(_telemetry, 1),
    DataId.EXTENDED_WRITE_RESULT: partial(_write_result, 2),
    DataId.EXTENDED_READ_RESULT: partial(_read_result, 2),
    DataId.EXTENDED_TELEMETRY: partial(_telemetry, 2),
}


def parse(data: bytes) -> list[Record]:
    """The records of a decrypted frame. What cannot be read is kept raw."""
    return [record for record, _ in split(data)]


def split(data: bytes) -> Iterator[tuple[Record, bytes]]:
    """Each record of a decrypted frame, with its bytes."""
    while data and data[0]:
        try:
            record, size = _PARSERS[data[0]](data)
        except LookupError, struct.error:
            record, size = Unknown(data), len(data)
        yield record, data[:size]
        data = data[size:]


def acknowledgement(record: Record) -> bytes | None:
    """What tells the logger that it need not send this again."""
    if isinstance(record, Archive):
        return bytes((DataId.ARCHIVE_ACK, record.number))
    if isinstance(record, Telemetry | Ping):
        return bytes((DataId.TELEMETRY,))
    return bytes((DataId.HELLO,)) if isinstance(record, Hello) else None


def acknowledgements(record: Record) -> list[bytes]:
    """All that a record is answered with, each for a frame of its own.

    Whether id 9 or 14 acknowledges extended telemetry is unpublished, so it gets both.
    """
    found = [plain] if (plain := acknowledgement(record)) else []
    if isinstance(record, Telemetry | Ping) and record.is_extended:
        found.append(bytes((DataId.EXTENDED_TELEMETRY,)))
    return found


def request_of(record: bytes) -> Request | None:
    """What one of our records reads or writes, if it is about a parameter."""
    if record[0] not in _REQUESTS:
        return None
    kind, width = _REQUESTS[record[0]]
    value = record[width + 2 :] if kind is DataId.WRITE else None
    return Request(_number(record, 1, width), value)


def topic_of(request: bytes) -> Topic:
    """The topic of the answer that one of our records will get."""
    if found := request_of(request):
        return _REQUESTS[request[0]][0], found.number
    is_mode = request[1] == SerialKind.SET_MODE
    return DataId.SERIAL, -1 if is_mode else int.from_bytes(request[4:6], "little")


def write(parameter: int, value: bytes) -> bytes:
    """Set a parameter."""
    if parameter >= FIRST_EXTENDED:
        return struct.pack("<BHB", DataId.EXTENDED_WRITE, parameter, len(value)) + value
    return bytes((DataId.WRITE, parameter, len(value))) + value


def read(parameter: int) -> bytes:
    """Ask for a parameter."""
    if parameter >= FIRST_EXTENDED:
        return struct.pack("<BHB", DataId.EXTENDED_READ, parameter, 0)
    return bytes((DataId.READ, parameter, 0))


def serial_mode(
    *,
    enabled: bool,
    gather_ms: int,
    packet_size: int,
    baudrate: int,
    parity: int,
    stop_bits: int,
    data_bits: int,
) -> bytes:
    """Set up the transparent channel."""
    settings = (enabled, gather_ms, packet_size, baudrate, parity, stop_bits)
    body = struct.pack("<?HHIBB?", *settings, data_bits == 9)
    return _serial_packet(SerialKind.SET_MODE, body)


def port_settings(mode: bytes) -> dict[str, bytes]:
    """The parameters that a `serial_mode` record sets, by name."""
    settings, at = {}, _SERIAL_HEADER.size
    for parameter in map(by_number, _PORT_PARAMETERS):
        settings[parameter.name] = mode[at : (at := at + parameter.size)]
    return settings


def serial_request(number: int, timeout_ms: int, data: bytes) -> bytes:
    """Send bytes to the serial port, and have its reply sent back."""
    body = _REQUEST_HEADER.pack(number, timeout_ms, len(data)) + data
    return _serial_packet(SerialKind.REQUEST, body)


def serial_send(data: bytes) -> bytes:
    """The same for firmware before RTU600.04.0018. Nothing confirms it."""
    return _serial_packet(SerialKind.TO_PORT, data)


def _serial_packet(kind: SerialKind, body: bytes) -> bytes:
    return _SERIAL_HEADER.pack(DataId.SERIAL, kind, len(body)) + body
