"""What an input's four bytes and its state mean, which depends on its type."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
import struct

INPUTS = range(1, 7)
MEASURING_INPUTS = range(1, 5)
FURTHER_INPUTS = range(7, 13)
"""The RTU800's IN1 to IN6."""
INPUT_S = 13
"""The count of the RTU800's input S."""
LEAK_INPUT = 5
"""Guess: it holds the type and the state of input S, a leak sensor by default."""
ALL_INPUTS = (*INPUTS, *FURTHER_INPUTS)
"""Those that have a type and a state."""
ALL_MEASURING_INPUTS = (*MEASURING_INPUTS, *FURTHER_INPUTS, INPUT_S)
"""Those that have a count or a measured value."""
OUTPUTS = range(1, 5)
_NO_PROBE = 97


def input_label(number: int) -> str:
    """What the vendor calls an input."""
    if number in FURTHER_INPUTS:
        return f"IN{FURTHER_INPUTS.index(number) + 1}"
    return "S" if number == INPUT_S else str(number)


class InputType(IntEnum):
    """Parameters 93 to 98. Guess: 256 to 261 number their types alike."""

    COUNTER = 0
    SIGNAL = 1
    LEAK = 2
    TEMPERATURE = 3
    TAMPER = 4
    OFF = 5
    DS18B20 = 6
    HOUR_METER = 7
    FAST_COUNTER = 8
    CURRENT_LOOP = 9
    GAS_METER = 10
    CO2 = 11

    def fits(self, number: int) -> bool:
        """Whether that input can have this type."""
        if number in FURTHER_INPUTS:
            return self <= InputType.FAST_COUNTER
        if number == INPUT_S:
            return self is InputType.COUNTER or self.fits(LEAK_INPUT)
        return number <= _LAST_INPUT.get(self, MEASURING_INPUTS[-1])


_LAST_INPUT = {
    **dict.fromkeys(
        (InputType.SIGNAL, InputType.LEAK, InputType.TAMPER, InputType.OFF), 6
    ),
    InputType.CO2: 1,
}


@dataclass(frozen=True, slots=True)
class Measurement:
    """The value now, and over the log interval."""

    now: float
    mean: float
    lowest: float
    highest: float


def _temperature(value: int) -> Measurement | None:
    degrees = struct.unpack("4b", value.to_bytes(4, "little"))
    return None if _NO_PROBE in degrees[:2] else Measurement(*degrees)


def _ds18b20(value: int) -> Measurement | None:
    now, mean = (n / 10 for n in struct.unpack("<2h", value.to_bytes(4, "little")))
    if not (-55 <= now <= 125 and -55 <= mean <= 125):
        return None
    return Measurement(now, mean, min(now, mean), max(now, mean))


def _single(value: float) -> Measurement:
    return Measurement(value, value, value, value)


GAUGES: dict[InputType, Callable[[int], Measurement | None]] = {
    InputType.TEMPERATURE: _temperature,
    InputType.DS18B20: _ds18b20,
    InputType.CURRENT_LOOP: lambda microamperes: _single(microamperes / 1000),
    # The format is unpublished; parts per million is a guess.
    InputType.CO2: _single,
}
# The most that each can count in a second. A plain input is sampled at up to 100 Hz.
COUNTERS = {
    InputType.COUNTER: 100,
    InputType.HOUR_METER: 2,
    InputType.FAST_COUNTER: 10_000,
    InputType.GAS_METER: 10_000,
}

_LINE = {0: None, 1: "short", 2: "open", 3: None}
# For each type: its conditions, and for each state, what is wrong (None if nothing).
# A state that is not listed says nothing about the condition.
CONDITIONS: dict[InputType, dict[str, dict[int, str | None]]] = {
    **{counter: {"line_fault": _LINE} for counter in COUNTERS},
    InputType.SIGNAL: {"signal": {0: None, 3: "high"}, "line_fault": _LINE},
    InputType.LEAK: {"leak": {0: None, 3: "wet"}, "line_fault": _LINE},
    InputType.TEMPERATURE: {"magnet": {0: None, 1: "present"}},
    InputType.TAMPER: {"tamper": {0: None, 2: "case_opened", 3: "off_the_wall"}},
    InputType.DS18B20: {"probe_fault": {0: "no_answer", 3: None}},
}
