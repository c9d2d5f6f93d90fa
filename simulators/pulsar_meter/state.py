"""Everything that a meter knows, and that a test can set or look at."""

from dataclasses import KW_ONLY, dataclass, field
from datetime import datetime
import random
from typing import Literal, NamedTuple

from .clock import MeterClock
from .firmware import NEW, Firmware
from .history import History
from .model import Model
from .models import WATER_LITRES
from .periods import Period


class Write(NamedTuple):
    """A request with a write function, whether or not it was carried out."""

    function: int
    payload: bytes


class ArchiveRead(NamedTuple):
    """A well-formed archive request, whether or not its span was allowed."""

    channel: int
    period: Period
    start: datetime
    end: datetime


@dataclass(eq=False)
class MeterState:
    """A meter's settings and measurements. All but the model may change as it runs."""

    address: int = 12345678
    model: Model = WATER_LITRES
    firmware: Firmware = NEW
    _: KW_ONLY
    baudrate: int = 9600
    clock: MeterClock = field(default_factory=MeterClock)

    # By channel. A total that is left out starts now, at zero.
    histories: dict[int, History] = field(default_factory=dict)
    # Aware times between which it wrote no records.
    outages: list[tuple[datetime, datetime]] = field(default_factory=list)
    # By channel, current values to send as they are, such as 999.0 or NaN.
    fixed_values: dict[int, float] = field(default_factory=dict)
    # By index, bytes to send in place of the model's.
    parameters: dict[int, bytes] = field(default_factory=dict)
    pulse_weights: dict[int, float] = field(default_factory=dict)

    supply_temperature: float = 68.0
    return_temperature: float = 43.0
    device_temperature: float = 22.0
    pressure: float = 0.45  # The unit is not known.
    battery: float = 3.6
    error_flags: int = 0
    reed_closed: bool = False
    tamper_count: int = 0
    locked: bool = False  # Refuses every write.

    # What the documents leave open.
    jitter: float = 1.0  # Scales the noise on measurements; 0 makes them exact.
    junk: bool = True  # In the unused bytes of a parameter.
    max_records: int = 58  # A reply is cut to this many.
    past_newest: Literal["cut", "no_data", "error"] = "cut"
    # With "period_start", the record of 13:00 follows the total until 14:00.
    stamp_meaning: Literal["moment", "period_start"] = "moment"
    wrong_newest: float | None = None  # Sent in place of the newest record.

    def __post_init__(self) -> None:
        """Start with an empty record of what really happened."""
        if strays := self.histories.keys() - self.model.totals:
            raise ValueError(f"{self.model.name} has no total on {sorted(strays)}")
        self.histories = {
            channel: self.histories.get(channel) or History()
            for channel in self.model.totals
        }
        self.pulse_weights = dict.fromkeys(self.histories, 0.01) | self.pulse_weights
        self.requests: list[tuple[int, bytes]] = []
        self.writes: list[Write] = []
        self.archive_reads: list[ArchiveRead] = []
        self.random = random.Random(self.address)

    @property
    def history(self) -> History:
        """The history of the first total: volume, or a compact heat meter's energy."""
        return self.histories[self.model.totals[0]]

    @property
    def installed(self) -> float:
        """The Unix time at which its oldest history starts."""
        return min(history.start for history in self.histories.values())

    def set_errors(self, *names: str) -> None:
        """Raise these of the model's error flags, and clear the others."""
        self.error_flags = sum({1 << self.model.error_bits[name] for name in names})

    def reset(self) -> None:
        """Lose the counters and the time, and raise the flag for it if there is one."""
        for history in self.histories.values():
            history.set(0.0)
        self.clock.set(Period.DAY.stamp(0))  # The date is a guess.
        if "reset" in self.model.error_bits:
            self.error_flags |= 1 << self.model.error_bits["reset"]
