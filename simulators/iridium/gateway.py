"""The vendor's USB gateway, which sends one record for each CAN frame."""

import re
import struct

from .frames import Frame
from .links import StreamLink

_BODY = struct.Struct("<IB8s")
_EXTENDED = 1 << 31
_LONGEST_RECORD = 32
_SPECIAL = re.compile(rb"[\xaa\x55\xa5]")
_ESCAPED = re.compile(rb"\xa5(.)", re.DOTALL)
_RECORD = re.compile(rb"\xaa\xaa((?:\xa5[\xaa\x55\xa5]|[^\xaa\x55\xa5]){14})\x55\x55")


def encode_record(frame: Frame) -> bytes:
    """Wrap a frame for the serial line."""
    number = frame.id | _EXTENDED * frame.extended
    body = _BODY.pack(number, len(frame.data), frame.data)
    body += bytes([sum(body) & 0xFF])
    return b"\xaa\xaa" + _SPECIAL.sub(b"\xa5\\g<0>", body) + b"\x55\x55"


def split_records(stream: bytes) -> tuple[list[Frame], bytes]:
    """Return the frames of the sound records, and what may begin another."""
    frames, end = [], 0
    for record in _RECORD.finditer(stream):
        end = record.end()
        body = _ESCAPED.sub(rb"\1", record[1])
        number, size, data = _BODY.unpack_from(body)
        if size <= 8 and sum(body[:-1]) & 0xFF == body[-1]:
            frames.append(Frame(number & 0x1FFFFFFF, data[:size], number >= _EXTENDED))
    return frames, stream[end:][-_LONGEST_RECORD:]


class GatewayLink(StreamLink):
    """Leaves fragmentation to the host. Its serial line takes no time."""

    def consume(self, stream: bytes) -> bytes:
        frames, rest = split_records(stream)
        for frame in frames:
            self.bus.frame_from_host(self, frame)
        return rest

    def show_frame(self, frame: Frame) -> None:
        self.write(encode_record(frame))
