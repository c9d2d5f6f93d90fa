"""Archive events, and how they fill a packet."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
import struct

from .records import DataId

# The stricter of the specification's two limits, less id, number and checksum.
PACKET_ROOM = 1000 - 4


class EventCode(IntEnum):
    """Why an event was logged."""

    INTERVAL = 1
    INPUT = 2
    RESTART = 3
    DRY_CONTACT = 4
    BUTTON = 8
    LEARNING = 10
    CONTACT_LEARNED = 11
    CALL_FAILED = 12
    POWER_LOST = 13
    POWER_RESTORED = 14
    PULSE_RATE = 15
    END_OF_ARCHIVE = 16
    SIM_IDLE = 17
    GAS_METER_ERROR = 18
    THRESHOLD = 19
    VALUE_CHANGED = 20
    BATTERY_DEPASSIVATED = 22
    BATTERY_FLAT = 23
    CURRENT_HIGH = 24
    CURRENT_LOW = 25
    CURRENT_NORMAL = 26


# Data type -> bytes. An item carries no length, so a reader needs this table.
ITEM_SIZE = {
    **dict.fromkeys((*range(4), 6, *range(12, 20), 21, *range(27, 31)), 4),
    **dict.fromkeys((*range(7, 12), 20, *range(22, 27), 31, 32, 33), 1),
    **dict.fromkeys((*range(37, 44), 50), 4),
    **dict.fromkeys((*range(44, 50), 51), 1),
}
# The counts of inputs 1 to 4, and then of an RTU800's IN1 to IN6 and S.
COUNTER_ITEMS = (*range(4), *range(37, 44))


@dataclass(frozen=True)
class Event:
    """One entry of the archive, stamped in the logger's own time."""

    code: int
    at: int
    items: tuple[tuple[int, bytes], ...] = ()

    @property
    def counters(self) -> list[int]:
        return [int.from_bytes(value, "little") for t, value in self.items if t < 4]

    @property
    def all_counters(self) -> list[int]:
        """The counts, with those of an RTU800's further inputs."""
        return [
            int.from_bytes(v, "little") for t, v in self.items if t in COUNTER_ITEMS
        ]

    def encode(self) -> bytes:
        body = b"".join(bytes([data_type]) + value for data_type, value in self.items)
        return struct.pack("<BIB", self.code, self.at, len(body)) + body


def fill_packet(events: Iterable[Event], limit: int | None) -> list[Event]:
    """Return as many of the leading events as one packet holds."""
    taken: list[Event] = []
    room = PACKET_ROOM
    for event in events:
        room -= len(event.encode())
        if room < 0 or len(taken) == limit:
            break
        taken.append(event)
    return taken


def packet_record(number: int, events: Iterable[Event]) -> bytes:
    """Return the record that carries `events`."""
    return bytes([DataId.PACKET, number]) + b"".join(e.encode() for e in events)
