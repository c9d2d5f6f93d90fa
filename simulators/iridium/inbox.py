"""The requests that a device has received and not yet dealt with."""

from collections import deque

from .device import Device
from .frames import frame_count
from .packets import Packet

RECEIVE_QUEUE_SIZE = 256


class Inbox:
    """Holds packets in order, and counts the device's overlaps and overflows.

    The vendor's firmware holds 256 frames and drops them all when that fills up.
    Any other holds `Device.receive_buffer` bytes and drops what does not fit.
    """

    def __init__(self, device: Device) -> None:
        self._device = device
        self._waiting: deque[tuple[Packet, int]] = deque()
        self._unanswered = 0

    def __len__(self) -> int:
        return len(self._waiting)

    def put(self, packet: Packet, size: int) -> None:
        device = self._device
        if packet.header.destination is not None:
            device.overlaps += self._unanswered > 0 or any(
                earlier.header.destination is not None for earlier, _ in self._waiting
            )
        sizes = [size, *(used for _, used in self._waiting)]
        if device.runs_vendor_code:
            if sum(map(frame_count, sizes)) > RECEIVE_QUEUE_SIZE:
                device.overflows += 1
                self._waiting.clear()
                return
        elif sum(sizes) > device.receive_buffer:
            device.overflows += 1
            return
        self._waiting.append((packet, size))

    def first(self) -> Packet:
        return self._waiting[0][0]

    def drop_first(self) -> None:
        self._waiting.popleft()

    def reply_queued(self) -> None:
        """Note that a request has left the inbox while its reply is still to go."""
        self._unanswered += 1

    def reply_sent(self) -> None:
        self._unanswered -= 1
