"""What a series measures, in a person's terms."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple, Self

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import UnitOfEnergy, UnitOfVolume
from homeassistant.util import dt as dt_util

from ..const import DOMAIN
from .counting import Counter
from .series import HOUR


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
    "pulses": Quantity(None),
}


@dataclass(frozen=True, slots=True)
class Scale:
    """From counts to units and money. Changing any of it rewrites every row."""

    weight: float = 1.0
    """Units in one count."""
    dial: tuple[int, float] | None = None
    """When the dial was read, and what it showed."""
    prices: tuple[tuple[int, float], ...] = ()
    """The hour from which each price of a unit holds."""

    @classmethod
    def from_options(cls, options: Mapping[str, Any]) -> Self:
        dial = options.get("dial")
        return cls(
            options.get("weight", 1.0),
            (dial["at"], dial["reading"]) if dial else None,
            tuple(
                (_first_hour(day), price)
                for day, price in sorted(options.get("prices", {}).items())
            ),
        )


def _first_hour(day: str) -> int:
    midnight = dt_util.start_of_local_day(date.fromisoformat(day))
    return int(midnight.timestamp()) // HOUR * HOUR


@dataclass(frozen=True, slots=True, kw_only=True)
class Meter:
    """A series, and the statistic that it feeds."""

    key: str
    name: str
    series: str
    quantity: Quantity
    counter: Counter | None = None
    """None for a gauge, which gets mean, minimum and maximum in place of a sum."""
    scale: Scale = Scale()

    @property
    def statistic_id(self) -> str:
        return f"{DOMAIN}:{self.key}"

    @property
    def cost_id(self) -> str:
        return f"{self.statistic_id}_cost"
