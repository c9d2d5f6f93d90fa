"""The description of a model: its channels, parameters and archive limits."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
import math
import struct

from .periods import Period


class Quantity(Enum):
    """What a channel or a parameter holds."""

    TOTAL = auto()
    RATE = auto()  # How fast the total of the source channel rises, per hour.
    SUPPLY_TEMPERATURE = auto()
    RETURN_TEMPERATURE = auto()
    TEMPERATURE_DIFFERENCE = auto()
    DEVICE_TEMPERATURE = auto()
    PRESSURE = auto()
    HOURS = auto()
    BATTERY = auto()
    ERRORS = auto()
    TAMPER = auto()
    FIRMWARE = auto()
    PULSE_WEIGHT = auto()  # Of the source channel.


@dataclass(frozen=True)
class Value:
    """A channel or a parameter, and its form on the wire."""

    quantity: Quantity
    code: str = "f"  # As in `struct`.
    scale: int = 1  # 1000 for litres and millivolts.
    archived: bool = False
    source: int = 0

    @property
    def size(self) -> int:
        return struct.calcsize(f"<{self.code}")

    def encode(self, value: float, *, record: bool = False) -> bytes:
        """Give the bytes of a current value, or of an archive record."""
        if self.code in "fd":
            return struct.pack("<f" if record else f"<{self.code}", value * self.scale)
        # The margin keeps 1.001 m³, which is 1000.99… L as a float, at 1001 L.
        whole = math.floor(value * self.scale + 1e-6)
        return (whole % (1 << 8 * self.size)).to_bytes(self.size, "little")

    def decode(self, raw: bytes) -> float:
        """Give the value that a write request holds."""
        return float(struct.unpack_from(f"<{self.code}", raw)[0]) / self.scale


@dataclass(frozen=True)
class Model:
    """A kind of meter. Make variants with `dataclasses.replace`."""

    name: str
    type_id: int | None  # None refuses to tell its type.
    channels: Mapping[int, Value]
    parameters: Mapping[int, Value] = field(default_factory=dict)
    error_bits: Mapping[str, int] = field(default_factory=dict)
    depths: Mapping[Period, int] = field(
        default_factory=lambda: {Period.HOUR: 1488, Period.DAY: 184, Period.MONTH: 60}
    )
    max_span: int = 58  # Periods from the start of a request to its end.
    max_channels: int = 32  # In one request.
    gives_weights: bool = False

    @property
    def totals(self) -> list[int]:
        """The channels that count consumption."""
        return [n for n, v in self.channels.items() if v.quantity is Quantity.TOTAL]
