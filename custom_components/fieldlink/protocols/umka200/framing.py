"""Frames: address, length, data, XOR. There is no start marker and no request id."""

from collections.abc import Callable, Container
from dataclasses import dataclass
from functools import reduce
from operator import xor
from typing import override

from ...links.request import INCOMPLETE, NOT_A_REPLY, Request
from ...links.shapes import Shape

MAX_DATA = 255
_OVERHEAD = 3

type Overrun = Callable[[bytes, bool], bool | None]
"""Given the data and whether the checksum holds: is the frame one byte too long?

None means that only a quiet line can tell.
"""


def checksum(data: bytes) -> int:
    """The XOR of all bytes, which is zero over a whole good frame."""
    return reduce(xor, data, 0)


@dataclass(frozen=True, slots=True)
class Command[T]:
    """A request's data field, and how its reply's data field looks."""

    name: str
    data: bytes
    reply_starts: tuple[bytes, ...]
    reply_lengths: Container[int]
    parse: Callable[[bytes], T]
    overrun: Overrun | None = None
    shown: int | None = None
    is_write: bool = False


class Addressed[T](Request[T]):
    """A command for one reader."""

    shape = Shape.UMKA200

    def __init__(self, address: int, command: Command[T]) -> None:
        body = bytes((address, len(command.data))) + command.data
        self.frame = body + bytes((checksum(body),))
        self.name = command.name
        self.shown = command.shown
        self.is_write = command.is_write
        self._command = command

    @override
    def reply_size(self, data: bytes, settled: bool) -> int:
        command = self._command
        if data[0] != self.frame[0]:
            return NOT_A_REPLY
        if len(data) < 2:
            return INCOMPLETE
        length = data[1]
        if length not in command.reply_lengths:
            return NOT_A_REPLY
        field = data[2 : 2 + length]
        if not any(
            field.startswith(start[: len(field)]) for start in command.reply_starts
        ):
            return NOT_A_REPLY
        size = length + _OVERHEAD
        if len(data) < size:
            return INCOMPLETE
        header = data[: 2 + len(command.reply_starts[0])]
        if command.reply_starts[0] and 0 < data.find(header, 1) < size:
            # A cut-off frame and the next one's start: equal bytes XOR to nothing.
            return NOT_A_REPLY
        intact = not checksum(data[:size])
        overrun = command.overrun(field, intact) if command.overrun else False
        if overrun is False:
            return size if intact else NOT_A_REPLY
        if len(data) == size:
            return size if intact and settled and not overrun else INCOMPLETE
        if not checksum(data[: size + 1]):
            return size + 1
        return size if intact and not overrun else NOT_A_REPLY

    @override
    def other_sender(self, frame: bytes) -> str | None:
        body = self.frame[:1] + frame[1:-1]
        fits = self.reply_size(body + bytes((checksum(body),)), True) != NOT_A_REPLY
        return str(frame[0]) if fits and frame[0] != self.frame[0] else None

    @override
    def may_be_from_its_device(self, frame: bytes) -> bool:
        return frame[0] == self.frame[0]

    @override
    def is_damaged_reply(self, data: bytes) -> bool:
        """Whether its length is right, or else its address and one more sign."""
        lengths, size = self._command.reply_lengths, len(data) - _OVERHEAD
        if size < 0:
            return False
        is_whole = data[1] == size and size in lengths
        is_plausible = data[1] in lengths or size in lengths
        return is_whole or (data[0] == self.frame[0] and is_plausible)

    @override
    def decode(self, reply: bytes) -> T:
        return self._command.parse(reply[2:-1])
