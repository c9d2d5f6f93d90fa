"""Packets: command, four address bytes, length, data. There is no checksum."""

from collections.abc import Callable, Container
from dataclasses import dataclass
from operator import eq
import struct
from typing import override

from ...links import shapes
from ...links.request import INCOMPLETE, NOT_A_REPLY, Request

_HEADER = struct.Struct("<BIB")
HEADER_SIZE = _HEADER.size
REPORT_SIZE = 64
_MOST_OF_A_START = 3
MAX_DATA = REPORT_SIZE - HEADER_SIZE


@dataclass(frozen=True, slots=True)
class Shape:
    """How this board lays its packets out. The reply to command 01 shows it."""

    padded: bool = False
    right_aligned: bool = False


@dataclass(frozen=True, slots=True)
class Command:
    """A request, and how its reply looks."""

    name: str
    code: int
    address: int
    reply_lengths: Container[int]
    data: bytes = b""
    asks_for: int | None = None
    """A length to announce without sending data."""
    least: int | None = None
    """The data that is enough, where the specification announces more than it lists."""
    known_short: bool = False
    """This board stops at `least`, so the rest need not be waited for."""
    reply_addresses: tuple[int, ...] = ()
    """One for each packet of the reply, if that is not the request's."""
    mirrored: bool = False
    secret: bool = False
    patience: float = 0.0
    is_write: bool = False


class _TerminalRequest[T](Request[T]):
    """What tells a controller's stray packets from other bytes."""

    shape = shapes.Shape.TERMINAL

    @override
    def may_be_from_its_device(self, frame: bytes) -> bool:
        """A bare header is a request."""
        return len(frame) > HEADER_SIZE

    @override
    def is_damaged_reply(self, data: bytes) -> bool:
        """Whether most of the command and the address are right."""
        right = sum(map(eq, data, self.frame[: HEADER_SIZE - 1], strict=False))
        # A line whose wires are swapped can bring nothing but zeros.
        return len(data) > HEADER_SIZE and right >= _MOST_OF_A_START and any(data)


class Packet(_TerminalRequest[bytes]):
    """A command for a board of known shape. It decodes to the reply's data."""

    def __init__(
        self,
        command: Command,
        shape: Shape,
        check: Callable[[bytes], bool] | None = None,
    ) -> None:
        data = command.data
        header = _HEADER.pack(
            command.code, command.address, command.asks_for or len(data)
        )
        self.frame = header + (
            data.rjust(MAX_DATA, b"\0") if shape.right_aligned else data
        )
        self.name = command.name
        self.mirrored = command.mirrored
        self.patience = command.patience
        self.is_write = command.is_write
        self.shown = HEADER_SIZE if command.secret else None
        self._command = command
        self._shape = shape
        self._check = check
        self._starts = [
            struct.pack("<BI", command.code, address)
            for address in command.reply_addresses or (command.address,)
        ]

    @override
    def reply_size(self, data: bytes, settled: bool) -> int:
        total = 0
        for start in self._starts:
            size = self._packet_size(data[total:], start, settled)
            if size <= 0:
                return size
            total += size
        # Noise can look like a header. The true reply may be right behind it.
        if self._check and not self._check(self.decode(data[:total])):
            return NOT_A_REPLY
        return total

    @override
    def decode(self, reply: bytes) -> bytes:
        data = b""
        for _ in self._starts:
            length = reply[HEADER_SIZE - 1]
            size = REPORT_SIZE if self._shape.padded else HEADER_SIZE + length
            start = size - length if self._shape.right_aligned else HEADER_SIZE
            data, reply = data + reply[start : start + length], reply[size:]
        return data

    def _packet_size(self, data: bytes, start: bytes, settled: bool) -> int:
        if not data.startswith(start[: len(data)]):
            return NOT_A_REPLY
        if len(data) < HEADER_SIZE:
            return INCOMPLETE
        length, least = data[HEADER_SIZE - 1], self._command.least
        if length not in self._command.reply_lengths:
            return NOT_A_REPLY
        size = REPORT_SIZE if self._shape.padded else HEADER_SIZE + length
        if len(data) >= size:
            return size
        if self._shape.padded or least is None or len(data) < HEADER_SIZE + least:
            return INCOMPLETE
        return len(data) if settled or self._command.known_short else INCOMPLETE


class Describe(_TerminalRequest[tuple[Shape, bytes]]):
    """Command 01. Its reply is taken up to the silence, which shows the shape."""

    name = "describe"
    frame = _HEADER.pack(0x01, 0, 0)
    _LEAST = 12

    @override
    def reply_size(self, data: bytes, settled: bool) -> int:
        # The specification prints the reply with address 1.
        if not any(
            data.startswith(bytes((1, a, 0, 0, 0))[: len(data)]) for a in (0, 1)
        ):
            return NOT_A_REPLY
        if len(data) < HEADER_SIZE:
            return INCOMPLETE
        if not self._LEAST <= data[HEADER_SIZE - 1] <= MAX_DATA:
            return NOT_A_REPLY
        if len(data) >= REPORT_SIZE:
            return REPORT_SIZE
        return (
            len(data)
            if settled and len(data) >= HEADER_SIZE + self._LEAST
            else INCOMPLETE
        )

    @override
    def decode(self, reply: bytes) -> tuple[Shape, bytes]:
        length, padded = reply[HEADER_SIZE - 1], len(reply) == REPORT_SIZE
        data = reply[HEADER_SIZE:][:length]
        if padded and not any(data):
            return Shape(padded=True, right_aligned=True), reply[-length:]
        return Shape(padded), data
