"""Inputs and outputs, and the status block that shows them."""

import asyncio
from dataclasses import dataclass, field
import struct
from typing import Literal, NamedTuple

type Kind = Literal["ttl", "transistor", "relay", "fan"]
type Output = tuple[Kind, int]
type ByteOrder = Literal["little", "big"]

# Command 03 carries eight relay bits, though only six relays exist.
_CHANNELS: dict[Kind, int] = {"ttl": 8, "transistor": 8, "relay": 8, "fan": 4}
ALL_OUTPUTS: frozenset[Output] = frozenset(
    (kind, channel + 1) for kind, count in _CHANNELS.items() for channel in range(count)
)

_OUT_OF_RANGE, _PROBE_OPEN, _FAN_FAULT = 16, 22, 28


class Outputs(NamedTuple):
    """Three bit masks, and four fan settings in per cent."""

    ttl: int = 0
    transistors: int = 0
    relays: int = 0
    fans: tuple[int, ...] = (0, 0, 0, 0)

    def level(self, kind: Kind, channel: int) -> int:
        """Give one output's bit, or a fan's setting."""
        if kind == "fan":
            return self.fans[channel - 1]
        masks = {"ttl": self.ttl, "transistor": self.transistors, "relay": self.relays}
        return masks[kind] >> (channel - 1) & 1


@dataclass(eq=False, kw_only=True)
class Board:
    """What is wired to the controller. Channel 1 is bit 0, or index 0 of a list."""

    # What the specification leaves open.
    float_order: ByteOrder = "little"
    temperature_order: ByteOrder = "little"
    temperature_scale: int = 16
    open_probe_value: int = 1360  # Passes for a reading, unless the flag is heeded.
    pulse_period: float | None = None  # None flips the bit at every status read.
    pulse_stops_on: Literal[0, 1] = 0

    # Configuration.
    contacts_enabled: int = 0xFF
    ttl_inputs_enabled: int = 0xFF
    analog_enabled: int = 0x3F
    temperatures_enabled: int = 0x3F
    ttl_outputs_enabled: int = 0xFF
    transistors_enabled: int = 0xFF
    relays_enabled: int = 0x3F
    fans_enabled: int = 0x0F
    pulsing: int = 0
    fan_full_speed: int = 3000
    temperature_limits: list[tuple[float, float]] = field(
        default_factory=lambda: [(-40.0, 70.0)] * 6
    )

    # Plain state.
    contacts: int = 0
    ttl_inputs: int = 0
    analog: list[float] = field(default_factory=lambda: [24.0, 12.0, 5.0, 45.0, 60.0])
    mains: float = 230.0
    temperatures: list[float | None] = field(
        default_factory=lambda: [21.5, 22.0, 23.5, 24.0, 30.5, -5.5]
    )
    fan_faults: int = 0
    flags: int = 0
    stuck: set[Output] = field(default_factory=set)

    def __post_init__(self) -> None:
        """Start with everything off."""
        self.output_writes: list[Outputs] = []
        self.output_history: list[tuple[float, Outputs]] = []
        self._levels = dict.fromkeys(ALL_OUTPUTS, 0)
        self._status_reads = 0
        self._switched_on: dict[int, tuple[float, int]] = {}

    @property
    def outputs(self) -> Outputs:
        """The outputs as they are; a pulse train counts as on while it runs."""

        def mask(kind: Kind) -> int:
            return sum(self._levels[kind, bit + 1] << bit for bit in range(8))

        fans = tuple(self._levels["fan", channel] for channel in range(1, 5))
        return Outputs(mask("ttl"), mask("transistor"), mask("relay"), fans)

    @property
    def fan_speeds(self) -> list[int]:
        """Revolutions per minute; a faulty fan stands still."""
        return [
            0 if self.fan_faults >> bit & 1 else self.fan_full_speed * setting // 100
            for bit, setting in enumerate(self.outputs.fans)
        ]

    def set_output(self, kind: Kind, channel: int, level: int) -> None:
        """Move an output, even a stuck one, as the board's own control loops do."""
        highest = 100 if kind == "fan" else 1
        if (kind, channel) not in ALL_OUTPUTS or not 0 <= level <= highest:
            raise ValueError(f"Cannot set {kind} {channel} to {level}")
        self._move({(kind, channel): int(level)})

    def _obey(self, wanted: Outputs) -> None:
        levels = {
            output: min(wanted.level(*output), 100)
            for output in ALL_OUTPUTS - self.stuck
        }
        if self.pulse_stops_on == 1:
            for kind, channel in levels:
                if kind == "transistor" and self.pulsing >> (channel - 1) & 1:
                    levels[kind, channel] ^= self._levels[kind, channel]
        self._move(levels)

    def _move(self, levels: dict[Output, int]) -> None:
        changed = [
            output for output in levels if levels[output] != self._levels[output]
        ]
        self._levels |= levels
        for kind, channel in changed:
            if kind == "transistor":
                self._switched_on[channel] = now(), self._status_reads
        if changed:
            self.output_history.append((now(), self.outputs))

    def _transistor_pins(self) -> int:
        pins = self.outputs.transistors
        for channel, (since, reads) in self._switched_on.items():
            if self.pulse_period is None:
                half_periods = self._status_reads - reads
            else:
                half_periods = int((now() - since) * 2 / self.pulse_period)
            if half_periods % 2:
                pins &= ~(self.pulsing & 1 << (channel - 1))
        return pins

    def _all_flags(self) -> int:
        flags = self.flags | self.fan_faults << _FAN_FAULT
        for probe, degrees in enumerate(self.temperatures):
            low, high = self.temperature_limits[probe]
            if degrees is None:
                flags |= 1 << (_PROBE_OPEN + probe)
            elif not low <= degrees <= high:
                flags |= 1 << (_OUT_OF_RANGE + probe)
        return flags

    def _read_status(self) -> bytes:
        status = self._status(self.analog, fan_scale=100)
        self._status_reads += 1
        return status

    def _status(self, analog: list[float], fan_scale: int) -> bytes:
        prefix = {"little": "<", "big": ">"}
        outputs = self.outputs
        counts = [
            self.open_probe_value
            if degrees is None
            else round(degrees * self.temperature_scale)
            for degrees in self.temperatures
        ]
        return (
            bytes([self.contacts, self.ttl_inputs])
            + struct.pack(f"{prefix[self.float_order]}6f", *analog, self.mains)
            + struct.pack(f"{prefix[self.temperature_order]}6h", *counts)
            + struct.pack("<4H", *self.fan_speeds)
            + bytes([outputs.ttl, self._transistor_pins(), outputs.relays])
            + bytes(setting * fan_scale // 100 for setting in outputs.fans)
            + self._all_flags().to_bytes(4, "little")
        )


def now() -> float:
    """Read the loop's clock."""
    return asyncio.get_running_loop().time()
