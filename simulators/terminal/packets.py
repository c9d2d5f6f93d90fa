"""Packets: a command, four address bytes, a length, and data."""

from collections.abc import Iterator
import math
import struct
from typing import NamedTuple

PACKET_SIZE = 64
MAX_DATA = 58
RS232_RECEIVE = (0x0C, 1)

_HEADER = struct.Struct("<BIB")
_IDLE_GAP = 0.1


class Packet(NamedTuple):
    """A packet, whose stated length need not be that of its data."""

    command: int
    address: int
    length: int
    data: bytes

    @property
    def header(self) -> bytes:
        """The first six bytes."""
        return _HEADER.pack(self.command, self.address, self.length)


def packet(command: int, address: int = 0, data: bytes = b"") -> bytes:
    """Build an unpadded packet."""
    return Packet(command, address, len(data), data).header + data


def parse(raw: bytes, *, right_aligned: bool = False) -> Packet:
    """Read one request, ignoring its padding."""
    command, address, length = _HEADER.unpack_from(raw)
    # The length of a receive request is a maximum, so no data has to follow it.
    if length > MAX_DATA or (command, address) == RS232_RECEIVE:
        return Packet(command, address, length, b"")
    start = PACKET_SIZE - length if right_aligned else _HEADER.size
    return Packet(command, address, length, raw[start : start + length])


class Deframer:
    """Cuts a serial stream into requests, padded with zeros or not.

    With no start marker or checksum, only a pause gets it back in step.
    """

    def __init__(self) -> None:
        """Start with nothing heard."""
        self._heard = b""
        self._heard_at = -math.inf

    def feed(self, data: bytes, now: float, *, right_aligned: bool) -> Iterator[Packet]:
        """Yield each request that is now complete."""
        if now - self._heard_at > _IDLE_GAP:
            self._heard = b""
        self._heard_at = now
        # No command is 00, so zeros between requests can only be padding.
        self._heard = (self._heard + data).lstrip(b"\0")
        while len(self._heard) >= (PACKET_SIZE if right_aligned else _HEADER.size):
            request = parse(self._heard, right_aligned=right_aligned)
            size = _HEADER.size + request.length
            if right_aligned:
                size = PACKET_SIZE
            elif request.length > MAX_DATA:
                size = len(self._heard)
            elif request[:2] == RS232_RECEIVE:
                size = _HEADER.size
            if len(self._heard) < size:
                return
            self._heard = self._heard[size:].lstrip(b"\0")
            yield request
