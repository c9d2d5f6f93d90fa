"""Packets over each kind of link. No I/O."""

from collections.abc import Iterator
from enum import StrEnum

from ...links.slcan import ID_SIZE
from . import can_frames, packets
from .packets import Packet

# Any number that is unique on the bus. The lowest wins the wire, and with a high one
# an "off" would wait in the gateway until every fade had ended.
_SENDER_BASE = 0x0000
_RECORD_SIZE = 18


class Framing(StrEnum):
    """How packets travel. A CAN link has no choice."""

    GATEWAY = "gateway"
    PACKETS = "packets"
    CENTRALISED = "centralised"
    CAN = "can"


class Carrier:
    """One connection's state."""

    def __init__(self, framing: Framing) -> None:
        self.framing = framing
        self._counter = 0
        self._reassembler = can_frames.Reassembler()
        self._gateway = can_frames.GatewaySplitter()
        self._bus = packets.BusSplitter()
        self._central = packets.CentralSplitter()

    @property
    def mid_packet(self) -> bool:
        return bool(self._bus.unfinished)

    def frames_in(self, data: bytes) -> float:
        """About how many CAN frames these received bytes stand for."""
        if self.framing is Framing.CAN:
            return 1
        return len(data) / (_RECORD_SIZE if self.framing is Framing.GATEWAY else 8)

    def writes(self, packet: Packet, *, revision_b: bool = False) -> list[bytes]:
        if self.framing is Framing.CENTRALISED:
            return [packet.encode_central()]
        data = packet.encode(revision_b=revision_b)
        if self.framing is Framing.PACKETS:
            return [data]
        self._counter += 1
        frames = can_frames.fragment(
            data,
            _SENDER_BASE | packet.source,
            self._counter,
            packet.destination or 0,
            broadcast=packet.destination is None,
        )
        if self.framing is Framing.GATEWAY:
            return [b"".join(can_frames.gateway_record(*frame) for frame in frames)]
        return [can_id.to_bytes(ID_SIZE, "little") + part for can_id, part in frames]

    def feed(self, data: bytes, now: float, *, settled: bool = False) -> list[bytes]:
        """The bus packets that these bytes complete, not yet checked."""
        if self.framing is Framing.PACKETS:
            return self._bus.feed(data, settled=settled)
        if self.framing is Framing.GATEWAY:
            frames = self._gateway.feed(data)
        else:
            frames = [(int.from_bytes(data[:ID_SIZE], "little"), data[ID_SIZE:])]
        return [
            p
            for can_id, part in frames
            if (p := self._reassembler.feed(can_id, part, now))
        ]

    def feed_central(self, data: bytes) -> Iterator[Packet]:
        self._central.feed(data)
        return iter(self._central.next_packet, None)
