"""Archive events: their codes, and the items that they carry."""

from dataclasses import dataclass
from enum import IntEnum
import struct

from .inputs import FURTHER_INPUTS, INPUT_S


class EventCode(IntEnum):
    """What happened. Revision 1.12 added the codes from 20 on."""

    INTERVAL = 1
    INPUT_CHANGED = 2
    RESTART = 3
    DRY_CONTACT = 4
    BUTTON = 8
    LEARNING = 10
    CONTACT_LEARNT = 11
    CALL_FAILED = 12
    POWER_LOST = 13
    POWER_RESTORED = 14
    PULSE_RATE = 15
    END_OF_ARCHIVE = 16
    SIM_INACTIVE = 17
    GAS_METER_ERROR = 18
    THRESHOLD = 19
    VALUE_CHANGED = 20
    BATTERY_DEPASSIVATED = 22
    BATTERY_FLAT = 23
    CURRENT_TOO_HIGH = 24
    CURRENT_TOO_LOW = 25
    CURRENT_NORMAL = 26


_HEADER = struct.Struct("<BIB")
_CONTACTS = {1: 12, 2: 14, 3: 16, 4: 18, 5: 27, 6: 29}
# Name and size by data type. Items carry no length of their own.
ITEMS: dict[int, tuple[str, int]] = {
    **{n - 1: (f"counter_{n}", 4) for n in range(1, 5)},
    6: ("restarts", 4),
    **{kind: (f"state_{n}", 1) for n, kind in enumerate((7, 8, 9, 10, 25, 26), 1)},
    11: ("learning", 1),
    **{kind: (f"closed_resistance_{n}", 4) for n, kind in _CONTACTS.items()},
    **{kind + 1: (f"open_resistance_{n}", 4) for n, kind in _CONTACTS.items()},
    20: ("call_error", 1),
    21: ("processor_millivolts", 4),
    22: ("pulse_rate_input", 1),
    23: ("failed_sim", 1),
    24: ("inactive_sim", 1),
    31: ("threshold_input", 1),
    32: ("threshold_zone", 1),
    33: ("changed_input", 1),
    **{kind: (f"counter_{n}", 4) for kind, n in enumerate(FURTHER_INPUTS, 37)},
    43: (f"counter_{INPUT_S}", 4),
    **{kind: (f"state_{n}", 1) for kind, n in enumerate(FURTHER_INPUTS, 44)},
    50: ("loaded_millivolts", 4),
    51: ("current_input", 1),
}
CALL_ERRORS = ("none", "wrong_pin", "no_sim", "no_network", "no_data_link", "no_server")
THRESHOLD_ZONES = ("below", "within", "above")


@dataclass(frozen=True, slots=True)
class Event:
    """One archive entry."""

    code: int
    stamp: int
    items: dict[str, int]
    raw: bytes
    """The whole entry, so also the items behind one of an unknown type."""
    has_unknown_items: bool


def parse_events(data: bytes) -> tuple[list[Event], bytes]:
    """The events of a packet, and whatever follows them that is not padding."""
    events, start = [], 0
    while len(data) - start >= _HEADER.size and data[start]:
        code, stamp, length = _HEADER.unpack_from(data, start)
        at, end = start + _HEADER.size, start + _HEADER.size + length
        if end > len(data):
            break
        items = {}
        while at < end and (item := ITEMS.get(data[at])) and at + item[1] < end:
            name, size = item
            items[name] = int.from_bytes(data[at + 1 : at + 1 + size], "little")
            at += 1 + size
        events.append(Event(code, stamp, items, data[start:end], at < end))
        start = end
    return events, data[start:].rstrip(b"\0")
