"""The vendor's USB gateway, which sends one record for each CAN frame."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
import re
import struct

from .clock import Clock
from .frames import Frame
from .links import USB_BAUDRATE, Hub, StreamLink

QUEUE_SIZE = 512
_BYTE_TIME = 10 / USB_BAUDRATE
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


@dataclass
class GatewayCounts:
    """What gateways with limits have lost and carried.

    `peak` is the most frames that waited for the host at once, and `line_time` the
    seconds for which the serial line to the host was busy.
    """

    lost_to_host: int = 0
    lost_to_bus: int = 0
    peak: int = 0
    line_time: float = 0.0


class _SerialLine:
    """One direction of the serial line."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._free_at = 0.0

    def send(self, size: int, arrived: Callable[[], None]) -> None:
        now = self._clock.now
        self._free_at = max(now, self._free_at) + size * _BYTE_TIME
        self._clock.later(self._free_at - now, arrived)


class LimitedGatewayLink(GatewayLink):
    """A gateway with the real one's speed, at most 640 frames a second each way.

    A frame that meets a full queue is dropped, and nobody is told.
    """

    def __init__(self, bus: Hub, counts: GatewayCounts) -> None:
        super().__init__(bus)
        self._counts = counts
        self._to_host = _SerialLine(bus.clock)
        self._from_host = _SerialLine(bus.clock)
        self._waiting_for_host = 0
        self._waiting_for_bus = 0

    def consume(self, stream: bytes) -> bytes:
        frames, rest = split_records(stream)
        for frame in frames:
            size = len(encode_record(frame))
            self._from_host.send(size, partial(self._queue_for_bus, frame))
        return rest

    def show_frame(self, frame: Frame) -> None:
        if self._waiting_for_host >= QUEUE_SIZE:
            self._counts.lost_to_host += 1
        else:
            self._queue_for_host(encode_record(frame))

    def show_noise(self, data: bytes) -> None:
        # Queued, so that it keeps its place among the records.
        self._queue_for_host(data)

    def _queue_for_host(self, data: bytes) -> None:
        self._waiting_for_host += 1
        self._counts.peak = max(self._counts.peak, self._waiting_for_host)
        self._counts.line_time += len(data) * _BYTE_TIME
        self._to_host.send(len(data), partial(self._reached_host, data))

    def _reached_host(self, data: bytes) -> None:
        self._waiting_for_host -= 1
        self.write(data)

    def _queue_for_bus(self, frame: Frame) -> None:
        if self._waiting_for_bus >= QUEUE_SIZE:
            self._counts.lost_to_bus += 1
        else:
            self._waiting_for_bus += 1
            self.bus.frame_from_host(self, frame, self._reached_bus)

    def _reached_bus(self) -> None:
        self._waiting_for_bus -= 1
