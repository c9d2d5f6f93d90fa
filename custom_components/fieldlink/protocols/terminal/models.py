"""What a terminal controller can say. In every mask, bit 0 is channel 1."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple, Self

# How many channels of each kind a board can have. The sixth analog one is the mains.
CHANNELS = {
    "contact": 8,
    "ttl_input": 8,
    "analog": 6,
    "temperature": 6,
    "ttl_output": 8,
    "transistor": 8,
    "relay": 6,
    "fan": 4,
}
MAINS = 6
SWITCHED = ("ttl_output", "transistor", "relay")

type Channel = tuple[str, int]


def bit(mask: int, number: int) -> bool:
    """Channel `number` of a mask."""
    return bool(mask >> number - 1 & 1)


@dataclass(frozen=True, slots=True)
class Description:
    """What the board is, and which of its channels are in use."""

    firmware: int
    board: int
    configuration: int
    enabled: Mapping[str, int]
    log_settings: bytes

    def numbers(self, kind: str) -> list[int]:
        return [n for n in range(1, CHANNELS[kind] + 1) if bit(self.enabled[kind], n)]


class Outputs(NamedTuple):
    """All outputs, as one command writes them."""

    ttl_output: int
    transistor: int
    relay: int
    fan_1: int
    fan_2: int
    fan_3: int
    fan_4: int

    def level(self, kind: str, number: int) -> int:
        if kind == "fan":
            return self[len(SWITCHED) + number - 1]
        return bit(self[SWITCHED.index(kind)], number)

    def changed(self, changes: Mapping[Channel, int]) -> Self:
        fields = list(self)
        for (kind, number), level in changes.items():
            if kind == "fan":
                fields[len(SWITCHED) + number - 1] = level
            else:
                index, mask = SWITCHED.index(kind), 1 << number - 1
                fields[index] = fields[index] | mask if level else fields[index] & ~mask
        return type(self)(*fields)


class Flag(NamedTuple):
    """One system flag. It exists if its channel, where it has one, is enabled."""

    bit: int
    name: str
    channel: Channel | None = None


FLAGS = (
    *(Flag(n - 1, "analog", ("analog", n)) for n in range(1, MAINS)),
    Flag(5, "mains", ("analog", MAINS)),
    Flag(6, "battery"),
    Flag(7, "power"),
    Flag(8, "usb"),
    Flag(9, "usb_power"),
    *(Flag(15 + n, "temperature", ("temperature", n)) for n in range(1, 7)),
    *(Flag(21 + n, "probe_fault", ("temperature", n)) for n in range(1, 7)),
    *(Flag(27 + n, "fan", ("fan", n)) for n in range(1, 5)),
)


@dataclass(frozen=True, slots=True)
class Status:
    """A value that is missing or impossible is None."""

    contacts: int
    ttl_inputs: int
    analog: tuple[float | None, ...]
    temperatures: tuple[float | None, ...]
    fan_speeds: tuple[int, ...]
    outputs: Outputs
    flags: int


@dataclass(frozen=True, slots=True)
class LogRecord:
    """One slot of the ring."""

    number: int
    time: datetime | None
    status: Status
    control_loops: int


GSM_MODES = {
    0: "waiting_for_power",
    1: "powering_on",
    2: "initialising",
    3: "attaching",
    5: "sending",
    19: "soft_off",
    20: "powering_off",
    21: "restarting",
    22: "checking_registration",
    23: "checking_signal",
    24: "checking_balance",
    25: "waiting",
    26: "checking_data_link",
    98: "error",
    99: "asleep",
}


@dataclass(frozen=True, slots=True)
class Gsm:
    """The modem's state, less IMEI and IMSI. A short reply ends after the balance."""

    area: int
    cell: int
    balance: int
    signal: int | None = None
    flags: int | None = None
    mode: int | None = None
    submode: int | None = None
