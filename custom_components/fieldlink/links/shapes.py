"""Recognises sound frames of the protocols that turn up on a serial line. No I/O."""

from collections.abc import Callable
from enum import StrEnum
from functools import reduce
from operator import xor
import re

from .crc import crc16

SLACK = 2
"""A driver that switches on or off leaves up to so many stray bytes."""
_IRIDIUM_RECORD = re.compile(
    rb"\xaa\xaa(?:\xa5.|[^\xaa\x55\xa5]){14}\x55\x55", re.DOTALL
)
_TERMINAL_HEADER = re.compile(rb"[\x01-\x22].\0\0\0[\0-\x3a]", re.DOTALL)
_TERMINAL_REPORT = 64


class Shape(StrEnum):
    """A protocol, as far as the outside of its frames tells."""

    PULSAR = "pulsar"
    MODBUS = "modbus"
    IRIDIUM = "iridium"
    TERMINAL = "terminal"
    UMKA200 = "umka200"


def _with_crc(data: bytes, *sizes: int) -> int:
    sound = (
        n for n in sizes if n <= len(data) and crc16(data[: n - 2]) == data[n - 2 : n]
    )
    return next(sound, 0)


def _pulsar(data: bytes) -> int:
    return _with_crc(data, data[5]) if len(data) >= 10 and data[5] >= 10 else 0


def _modbus(data: bytes) -> int:
    """A read or a write of registers or coils, its reply, or an exception."""
    if len(data) < 5 or data[1] & 0x7F not in (1, 2, 3, 4, 5, 6, 15, 16):
        return 0
    return _with_crc(data, 8, 5 + data[2], 5, 9 + sum(data[6:7]))


def _iridium(data: bytes) -> int:
    return record.end() if (record := _IRIDIUM_RECORD.match(data)) else 0


def _terminal(data: bytes) -> int:
    if not (header := _TERMINAL_HEADER.match(data)):
        return 0
    is_padded = len(data) % _TERMINAL_REPORT == 0
    size = _TERMINAL_REPORT if is_padded else header.end() + header[0][-1]
    return size if size <= len(data) else 0


def _umka200(data: bytes) -> int:
    size = 3 + data[1] if len(data) > 3 and data[1] else 0
    frame = data[:size]
    is_sound = len(frame) == size and len(set(frame)) > 1 and not reduce(xor, frame)
    return size if is_sound else 0


type _SizeOf = Callable[[bytes], int]
# For each, the size of the sound frame that some bytes begin with, or 0.
_SURE: dict[Shape, _SizeOf] = {
    Shape.PULSAR: _pulsar,
    Shape.MODBUS: _modbus,
    Shape.IRIDIUM: _iridium,
}
_WEAK: dict[Shape, _SizeOf] = {Shape.TERMINAL: _terminal, Shape.UMKA200: _umka200}
"""Noise could hold one of these by chance, so they have to fill all that was heard."""


def sound_frames(data: bytes) -> tuple[Shape, list[bytes]] | None:
    """The protocol that these bytes are in, and its frames among them."""
    for shape, size_of in (_SURE | _WEAK).items():
        frames, stray = _cut(data, size_of)
        if frames and (shape in _SURE or stray <= SLACK * len(frames)):
            return shape, frames
    return None


def _cut(data: bytes, size_of: _SizeOf) -> tuple[list[bytes], int]:
    frames, at = [], 0
    while at < len(data):
        if size := size_of(data[at:]):
            frames.append(data[at : at + size])
        at += size or 1
    return frames, len(data) - sum(map(len, frames))
