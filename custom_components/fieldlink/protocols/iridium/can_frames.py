"""Packets cut into CAN frames, and the vendor's serial gateway that carries those."""

import re
import struct

from ..crc import crc16
from .packets import MAX_PACKET

type Frame = tuple[int, bytes]

_FRAME_SIZE = 8
_STALE_AFTER = 1.0
_MAX_SENDERS = 512
_EXTENDED = 1 << 31
_RECORD_BODY = struct.Struct("<IB8s")
_RECORD = re.compile(b"\xaa\xaa((?:\xa5.|[^\xaa\x55\xa5]){14})\x55\x55", re.DOTALL)
_ESCAPED = re.compile(b"\xa5(.)", re.DOTALL)
_SPECIAL = re.compile(b"[\xaa\x55\xa5]")
_LONGEST_RECORD = 32


def sender_of(hardware_id: str) -> int:
    """The number that a module puts in its frames. The lowest wins the wire."""
    return int.from_bytes(crc16(hardware_id.encode() + b"\0", 1), "little")


def fragment(
    packet: bytes, sender: int, counter: int, address: int, *, broadcast: bool
) -> list[Frame]:
    """The frames of one packet."""
    base = sender << 13 | counter % 8 << 10 | broadcast << 9 | (address & 0xFF) << 1
    return [
        (
            base | (start + _FRAME_SIZE >= len(packet)),
            packet[start : start + _FRAME_SIZE],
        )
        for start in range(0, len(packet), _FRAME_SIZE)
    ]


class Reassembler:
    """Packets interleave. A sender numbers its own from 0 to 7, over and over."""

    def __init__(self) -> None:
        self._unfinished: dict[int, tuple[int, float, bytes]] = {}

    def feed(self, can_id: int, data: bytes, now: float) -> bytes | None:
        slot, packet = can_id >> 10, can_id >> 1
        # A packet that lost its end must be gone before its number comes round.
        self._unfinished.pop(slot ^ 4, None)
        earlier = self._unfinished.pop(slot, None)
        if earlier and earlier[0] == packet and now - earlier[1] < _STALE_AFTER:
            data = earlier[2] + data
        if can_id & 1:
            return data
        if len(data) < MAX_PACKET:
            self._unfinished[slot] = (packet, now, data)
            if len(self._unfinished) > _MAX_SENDERS:
                del self._unfinished[next(iter(self._unfinished))]
        return None


def gateway_record(can_id: int, data: bytes) -> bytes:
    """One frame, as the gateway takes it."""
    body = _RECORD_BODY.pack(can_id | _EXTENDED, len(data), data)
    body += bytes((sum(body) & 0xFF,))
    return b"\xaa\xaa" + _SPECIAL.sub(b"\xa5\\g<0>", body) + b"\x55\x55"


class GatewaySplitter:
    """Finds the extended frames in what the gateway sends."""

    def __init__(self) -> None:
        self._rest = b""

    def feed(self, data: bytes) -> list[Frame]:
        data, frames, end = self._rest + data, [], 0
        for record in _RECORD.finditer(data):
            body, end = record[1], record.end()
            if len(body) > _RECORD_BODY.size + 1:
                body = _ESCAPED.sub(b"\\1", body)
            can_id, size, payload = _RECORD_BODY.unpack_from(body)
            if (
                sum(body[:-1]) & 0xFF == body[-1]
                and can_id & _EXTENDED
                and size <= _FRAME_SIZE
            ):
                frames.append((can_id & 0x1FFFFFFF, payload[:size]))
        self._rest = data[end:][-_LONGEST_RECORD:]
        return frames
