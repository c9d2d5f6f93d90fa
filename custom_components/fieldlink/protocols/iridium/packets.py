"""The two packet headers, and finding packets in a stream."""

import re
import struct
from typing import NamedTuple

from ...links.errors import ProtocolError
from ..crc import crc16

MAX_MESSAGE = 253
MAX_PACKET = 263
_BUS, _CENTRAL = 0x75, 0x77
_ADDRESSED, _PRIORITY = 0x08, 0x80
_ROUTE, _SOURCE_SEGMENT, _DESTINATION_SEGMENT = 0x80, 0x40, 0x20
_VERSION_1, _VERSION_2, _CIPHER = 0x08, 0x10, 0x07
_HAS_CRC, _LONG_SIZE = 0x80, 0x20
_CRC_SIZE = 2
_FIRST_BYTE = re.compile(b"[\x75\x7d\xf5\xfd]")


class RevisionAError(ProtocolError):
    """A sound packet in the header of 2019, which nothing later can talk to."""


class Packet(NamedTuple):
    """A message, maybe encrypted. With no destination it is a broadcast."""

    body: bytes
    source: int
    destination: int | None = None
    cipher: int = 0
    source_segment: int | None = None
    destination_segment: int | None = None
    route: int | None = None
    priority: bool = False

    def encode(self, *, revision_b: bool = False) -> bytes:
        """Revision B has one flag for both segments."""
        first = (
            _BUS
            | _ADDRESSED * (self.destination is not None)
            | _PRIORITY * self.priority
        )
        second = _VERSION_1 | self.cipher | _ROUTE * (self.route is not None)
        second |= _SOURCE_SEGMENT * (self.source_segment is not None)
        second |= _DESTINATION_SEGMENT * (
            self.destination_segment is not None and not revision_b
        )
        fields = (
            self.route,
            self.source_segment,
            self.source,
            self.destination_segment,
            self.destination,
        )
        header = (
            first,
            second,
            len(self.body) + _CRC_SIZE,
            *(f for f in fields if f is not None),
        )
        return bytes(header) + self.body + crc16(self.body)

    def encode_central(self) -> bytes:
        first, addresses = _CENTRAL, b""
        if self.destination is not None:
            first, addresses = (
                first | _ADDRESSED,
                struct.pack("<II", self.source, self.destination),
            )
        header = bytes(
            (first, _HAS_CRC | _VERSION_1 | self.cipher, len(self.body) + _CRC_SIZE)
        )
        return header + addresses + self.body + crc16(self.body)


def _layouts(data: bytes) -> list[tuple[int, ...]]:
    """Which of route, segment, source, segment and destination follow."""
    addressed, flags = data[0] & _ADDRESSED, data[1]
    current = (
        flags & _ROUTE,
        flags & _SOURCE_SEGMENT,
        1,
        flags & _DESTINATION_SEGMENT,
        addressed,
    )
    if addressed and flags & 0xE0 == _SOURCE_SEGMENT:
        return [current, (0, 1, 1, 1, 1)]
    return [current]


def _header_size(layout: tuple[int, ...]) -> int:
    return 3 + len(layout) - layout.count(0)


def _is_sound(data: bytes) -> bool:
    return len(data) > _CRC_SIZE and crc16(data[:-_CRC_SIZE]) == data[-_CRC_SIZE:]


def decode(data: bytes) -> Packet:
    """One whole bus packet."""
    if len(data) < 3 or data[0] & 0x77 != _BUS or data[1] & _VERSION_2:
        raise ProtocolError("no packet header")
    start = len(data) - data[2]
    if start < 3 or not _is_sound(data[start:]):
        raise ProtocolError("a damaged packet")
    for layout in _layouts(data):
        if _header_size(layout) == start:
            fields = iter(data[3:start])
            route, source_segment, source, segment, destination = (
                next(fields) if present else None for present in layout
            )
            return Packet(
                data[start:-_CRC_SIZE],
                source or 0,
                destination,
                data[1] & _CIPHER,
                source_segment,
                segment,
                route and route & 0x7F,
                bool(data[0] & _PRIORITY),
            )
    # Revision A has a parity bit where the route flag is, and no broadcast source.
    if data[1] >> 7 == data[2].bit_count() % 2 and start in (3, 5, 7):
        raise RevisionAError("revision A")
    raise ProtocolError("a header of the wrong size")


class BusSplitter:
    """Finds bus packets in a stream, by their size and CRC."""

    def __init__(self) -> None:
        self.unfinished = b""

    def feed(self, data: bytes, *, settled: bool = False) -> list[bytes]:
        """Find whole packets. On a `settled` line, what is unfinished was noise."""
        data, found, at = self.unfinished + data, [], 0
        self.unfinished = b""
        while start := _FIRST_BYTE.search(data, at):
            rest = data[start.start() : start.start() + MAX_PACKET]
            sizes = [MAX_PACKET]
            if len(rest) >= 3:
                # The short headers are revision A's, so that it can be recognised.
                sizes = [
                    n + rest[2] for n in (*map(_header_size, _layouts(rest)), 3, 5)
                ]
            whole = (
                rest[:n]
                for n in sizes
                if n <= len(rest) and _is_sound(rest[n - rest[2] : n])
            )
            if packet := next(whole, None):
                found.append(packet)
            elif max(sizes) > len(rest) and not settled:
                self.unfinished = rest
                break
            at = start.start() + len(packet or b"\0")
        return found


class CentralSplitter:
    """Packets follow one another, so anything else means a damaged connection."""

    def __init__(self) -> None:
        self._data = b""

    def feed(self, data: bytes) -> None:
        self._data += data

    def next_packet(self) -> Packet | None:
        data = self._data
        if data and data[0] & 0x77 != _CENTRAL:
            raise ProtocolError("no packet header")
        if len(data) < 4:
            return None
        addresses_at = 4 if data[1] & _LONG_SIZE else 3
        start = addresses_at + (8 if data[0] & _ADDRESSED else 0)
        end = start + int.from_bytes(data[2:addresses_at], "little")
        if len(data) < end:
            return None
        body, self._data = data[start:end], data[end:]
        if data[1] & _HAS_CRC:
            if not _is_sound(body):
                raise ProtocolError("a damaged packet")
            body = body[:-_CRC_SIZE]
        source, destination = struct.unpack(
            "<II", data[addresses_at:start].ljust(8, b"\0")
        )
        is_broadcast = destination in (0, 0xFFFFFFFF)
        return Packet(
            body, source, None if is_broadcast else destination, data[1] & _CIPHER
        )
