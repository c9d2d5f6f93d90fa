"""A meter, as its family describes it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from .counting import Counter

PULSES = "pulses"


class Quantity(NamedTuple):
    """A unit, as the recorder and a sensor want it described."""

    unit: str | None
    unit_class: str | None = None
    device_class: str | None = None


KINDS = {
    "water": Quantity("m³", "volume", "water"),
    "gas": Quantity("m³", "volume", "gas"),
    "electricity": Quantity("kWh", "energy", "energy"),
    "heat": Quantity("kWh", "energy", "energy"),
    "heat_gcal": Quantity("Gcal", "energy", "energy"),
    PULSES: Quantity(None),
}


class Source(NamedTuple):
    """A series of counts, and the units in one of them."""

    series: str
    weight: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Meter:
    """What a family knows of a meter. The user's part is its `MeterSettings`."""

    key: str
    """Its first statistic is `fieldlink:<key>`."""
    series: str
    device_id: str
    """The identifier of the device that its entities belong to."""
    sensor_key: str
    device_name: str
    """Follows the label in the name of a statistic that the user has not named."""
    number: int | None = None
    number_shown: str | None = None
    """What the device's case calls that input, if not its number."""
    label: str | None = None
    """The sensor's name. Without one, that is its kind and number."""
    counter: Counter | None = None
    """None for a gauge, which gets mean, minimum and maximum in place of a sum."""
    kind: str | None = None
    """None if the user says what the pulses stand for."""
    quantity: Quantity | None = None
    """For a kind that is not one of `KINDS`."""
    weight: float = 1.0
    """Units in one count, until the user says otherwise."""
    shows_dial: bool = False
    """The count is the number on the dial, so a new meter brings a new count."""
    is_weighted: bool = False
    """The device has multiplied its pulses by their weight, so 1 is the usual one."""
    measures: str = "count"
    """Each thing that an input has measured has its own settings and statistic."""
    device_serial: str | None = None
    """Of the device that holds the count. Another one's count books no use."""
    shared_prices: str | None = None
    """The journal id of the prices that it shares with other meters."""
    may_be_unused: bool = False
    """An input of a fixed kind, which counts as a meter once it is set up or used."""
    other_series: str | None = None
    """If a new meter can bring another source: its series, with {} for the source."""
    known_sources: Mapping[str, Source] = field(default_factory=dict, compare=False)
    """The sources whose counts are read in a way of their own."""

    @property
    def sensor_id(self) -> str:
        """The unique id of the sensor that shows its reading."""
        return f"{self.device_id}_{self.sensor_key}"

    def source(self, name: str) -> Source:
        """Where the counts are of a new meter that has brought another source."""
        alike = Source(
            self.other_series.format(name) if self.other_series else "", self.weight
        )
        return self.known_sources.get(name, alike)

    @property
    def input_name(self) -> str:
        return self.number_shown or str(self.number or 1)

    @property
    def journal_id(self) -> str:
        """The meter's name in the journal's tables."""
        return f"{self.key}:{self.measures}"
