"""CAN frames, and how packets are cut into them."""

from dataclasses import dataclass

from .crc import crc16
from .cursor import text

FRAGMENT_LIFETIME = 0.5
_PACKET_LIMIT = 263


@dataclass(frozen=True)
class Frame:
    """A classic CAN data frame."""

    id: int
    data: bytes
    extended: bool = True

    @property
    def sender(self) -> int:
        return self.id >> 13

    @property
    def bits(self) -> int:
        """Count the bits on the wire, with the gap after them but no stuffing."""
        return (67 if self.extended else 47) + 8 * len(self.data)

    @property
    def target(self) -> int | None:
        """The address that the frame is for, or None for a broadcast."""
        return None if self.id & 0x200 else self.id >> 1 & 0xFF

    def is_for(self, address: int) -> bool:
        """Apply a device's hardware filter."""
        return self.target in (None, address)


def sender_of(hwid: str) -> int:
    """Derive the number that a device puts in its frames."""
    return crc16(text(hwid), 1)


def frame_count(size: int) -> int:
    """Count the frames of a packet of `size` bytes."""
    return (size + 7) // 8


def fragment(
    packet: bytes, sender: int, counter: int, destination: int | None, asker: int = 0
) -> list[Frame]:
    """Cut up a packet. A broadcast that answers somebody still names the `asker`."""
    target = 0x100 | asker if destination is None else destination
    base = sender << 13 | (counter & 7) << 10 | target << 1
    return [
        Frame(base | (at + 8 >= len(packet)), packet[at : at + 8])
        for at in range(0, len(packet), 8)
    ]


class Reassembler:
    """Joins the frames of any number of senders."""

    def __init__(self) -> None:
        self._started: dict[int, tuple[float, bytes]] = {}

    def feed(self, frame: Frame, now: float) -> bytes | None:
        """Return the packet that this frame completes."""
        if not frame.extended:
            return None
        last_heard, data = self._started.pop(frame.id >> 1, (now, b""))
        if now - last_heard > FRAGMENT_LIFETIME or len(data) > _PACKET_LIMIT:
            data = b""
        if frame.id & 1:
            return data + frame.data
        self._started[frame.id >> 1] = (now, data + frame.data)
        return None
