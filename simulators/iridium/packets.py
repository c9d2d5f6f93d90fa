"""The bus packet, whose header each revision lays out in its own way."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, Self

from .cipher import Cipher
from .crc import crc16
from .cursor import Cursor, MalformedError, TruncatedError, u16
from .messages import Fields, Message

type Revision = Literal["A", "B", "C", "D"]

_MARK = 0x75
_ADDRESSED = 0x08
_VERSION_1 = 0x08
_ROUTE = 0x80
_SOURCE_SEGMENT = 0x40
_DESTINATION_SEGMENT = 0x20


@dataclass(frozen=True)
class Header:
    """A packet's addresses; a broadcast has no destination."""

    source: int
    destination: int | None = None
    source_segment: int | None = None
    destination_segment: int | None = None
    route: int | None = None
    priority: bool = False
    cipher: int = 0

    def wrap(self, payload: bytes, revision: Revision = "D") -> bytes:
        """Put this header before a message and its checksum."""
        addressed = self.destination is not None
        flags, size = _VERSION_1 | self.cipher, len(payload)
        near, far = self.source_segment, self.destination_segment
        if revision in "AB" and (near, far) != (None, None):
            flags |= _SOURCE_SEGMENT
            near, far = near or 0, (far or 0) if addressed else None
        if revision == "A":
            flags |= _parity(size)
            fields = [near, far, self.source if addressed else None, self.destination]
        elif revision == "B":
            fields = [near, self.source, far, self.destination]
        else:
            flags |= _ROUTE * (self.route is not None)
            flags |= _SOURCE_SEGMENT * (near is not None)
            flags |= _DESTINATION_SEGMENT * (far is not None)
            fields = [self.route, near, self.source, far, self.destination]
        mark = _MARK | _ADDRESSED * addressed | self.priority << 7
        present = (field for field in fields if field is not None)
        return bytes([mark, flags, size, *present]) + payload

    @classmethod
    def unwrap(cls, cursor: Cursor, revision: Revision = "D") -> tuple[Self, bytes]:
        """Read one packet, leaving its checksum unchecked at the payload's end."""
        mark = cursor.u8()
        if mark & 0x77 != _MARK:
            raise MalformedError
        flags, size = cursor.take(2)
        if flags & 0x10 or (revision == "A" and flags & 0x80 != _parity(size)):
            raise MalformedError

        def optional(present: int) -> int | None:
            return cursor.u8() if present else None

        addressed = mark & _ADDRESSED
        route = optional(revision in "CD" and flags & _ROUTE)
        near = optional(flags & _SOURCE_SEGMENT)
        has_far = addressed and near is not None
        if revision == "A":
            far, source = optional(has_far), optional(addressed) or 0
        else:
            source = cursor.u8()
            far = optional(has_far if revision == "B" else flags & _DESTINATION_SEGMENT)
        header = cls(
            source,
            optional(addressed),
            near,
            far,
            route and route & 0x7F,
            priority=bool(mark & 0x80),
            cipher=flags & 7,
        )
        return header, cursor.take(size)

    def reply_from(self, address: int) -> Header:
        """Address the reply to a request that had this header."""
        return Header(address, self.source, None, self.source_segment, self.route)


@dataclass(frozen=True)
class Packet:
    """A message with its addresses. `fields` is None if its body is malformed."""

    header: Header
    message: Message
    fields: Fields | None = None

    @classmethod
    def decode(
        cls, data: bytes, revision: Revision = "D", cipher: Cipher | None = None
    ) -> Self:
        """Read a packet as a device would, which takes only its own cipher."""
        header, payload = Header.unwrap(Cursor(data), revision)
        body = without_crc(payload)
        if header.cipher != (cipher.marker if cipher else 0):
            raise MalformedError
        message = Message.decode(cipher.open(body) if cipher else body)
        try:
            fields = message.fields(broadcast=header.destination is None)
        except MalformedError:
            fields = None
        return cls(header, message, fields)

    def encode(
        self, revision: Revision = "D", cipher: Cipher | None = None, counter: int = 0
    ) -> bytes:
        header, body = self.header, self.message.encode()
        if cipher:
            header = replace(header, cipher=cipher.marker)
            body = cipher.seal(body, counter)
        return header.wrap(with_crc(body), revision)


def with_crc(body: bytes) -> bytes:
    """Append the checksum."""
    return body + u16(crc16(body))


def without_crc(payload: bytes) -> bytes:
    """Check the checksum and take it off."""
    if with_crc(payload[:-2]) != payload:
        raise MalformedError
    return payload[:-2]


def destination_of(data: bytes) -> int | None:
    """Tell whom a packet of any revision is for; a damaged one is for everybody."""
    for revision in "D", "B", "A":
        with suppress(MalformedError):
            header, payload = Header.unwrap(Cursor(data), revision)
            without_crc(payload)
            return header.destination
    return None


def split_packets(stream: bytes) -> tuple[list[bytes], bytes]:
    """Return the sound packets in a stream, and the start of an unfinished one."""
    packets = []
    while stream:
        cursor = Cursor(stream)
        try:
            without_crc(Header.unwrap(cursor)[1])
        except TruncatedError:
            break
        except MalformedError:
            stream = stream[1:]
        else:
            packets.append(stream[: cursor.position])
            stream = stream[cursor.position :]
    return packets, stream


def _parity(size: int) -> int:
    return (size.bit_count() & 1) << 7
