"""A meter, as its family describes it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import UnitOfEnergy, UnitOfVolume

from ...base.entities.descriptions import Key
from .counting import Counter

PULSES = "pulses"


class Quantity(NamedTuple):
    """A unit, as the recorder and a sensor want it described."""

    unit: str | None
    unit_class: str | None = None
    device_class: SensorDeviceClass | None = None


KINDS = {
    "water": Quantity(UnitOfVolume.CUBIC_METERS, "volume", SensorDeviceClass.WATER),
    "gas": Quantity(UnitOfVolume.CUBIC_METERS, "volume", SensorDeviceClass.GAS),
    "electricity": Quantity(
        UnitOfEnergy.KILO_WATT_HOUR, "energy", SensorDeviceClass.ENERGY
    ),
    "heat": Quantity(UnitOfEnergy.KILO_WATT_HOUR, "energy", SensorDeviceClass.ENERGY),
    "heat_gcal": Quantity(
        UnitOfEnergy.GIGA_CALORIE, "energy", SensorDeviceClass.ENERGY
    ),
    PULSES: Quantity(None),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Meter:
    """What a family knows of a meter. The user's part is its `MeterSettings`."""

    key: str
    """Its first statistic is `fieldlink:<key>`."""
    series: str
    sensor_key: Key[float]
    owner: str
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
    prices: Mapping[str, Any] = field(default_factory=dict)
    """Stored prices that it shares with other meters."""
    first_options: Mapping[str, Any] = field(default_factory=dict)
    """Its description in the options of release 0.1.0."""

    @property
    def input_name(self) -> str:
        return self.number_shown or str(self.number or 1)

    @property
    def slot(self) -> str:
        """Its name in the journal's tables."""
        return f"{self.key}:{self.measures}"
