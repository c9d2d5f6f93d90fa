"""Which statistic each input feeds."""

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import UnitOfElectricCurrent, UnitOfTemperature, UnitOfTime

from ....base.entities.descriptions import Key
from ....base.entry.identity import identifier_of
from ....meters import Counter, Meter, Quantity
from ....protocols.rtu.inputs import (
    ALL_MEASURING_INPUTS,
    COUNTERS,
    InputType,
    input_label,
)
from ..settings import CONF_INPUTS

_TEMPERATURE = Quantity(
    UnitOfTemperature.CELSIUS, "temperature", SensorDeviceClass.TEMPERATURE
)
# The types whose unit the logger fixes. The other counters count pulses.
FIXED_KINDS: dict[InputType | None, tuple[str, Quantity]] = {
    InputType.TEMPERATURE: ("temperature", _TEMPERATURE),
    InputType.DS18B20: ("temperature", _TEMPERATURE),
    InputType.CURRENT_LOOP: (
        "current",
        Quantity(
            UnitOfElectricCurrent.MILLIAMPERE,
            "electric_current",
            SensorDeviceClass.CURRENT,
        ),
    ),
    InputType.CO2: ("co2", Quantity("ppm", "unitless", SensorDeviceClass.CO2)),
    InputType.HOUR_METER: (
        "hours",
        Quantity(UnitOfTime.HOURS, "duration", SensorDeviceClass.DURATION),
    ),
}


def measures(kind: InputType | None) -> str:
    """What an input's values are. A type of newer firmware is kept, and kept apart."""
    if kind in FIXED_KINDS:
        return FIXED_KINDS[kind][0]
    return "count" if kind in COUNTERS else "unknown"


def series_name(source: str, number: int, kind: InputType | None) -> str:
    """An input has a series for each thing that it has measured."""
    return f"{source}_{number}_{measures(kind)}"


def counted_series(source: str) -> set[str]:
    """Every series in which a logger's counts can be."""
    return {series_name(source, n, k) for n in ALL_MEASURING_INPUTS for k in COUNTERS}


def input_meter(entry: ConfigEntry, number: int, kind: InputType) -> Meter:
    """The meter of a measuring input. The user describes it if it counts pulses."""
    source = identifier_of(entry)
    fixed, quantity = FIXED_KINDS.get(kind, (None, None))
    described = {} if fixed else entry.options.get(CONF_INPUTS, {})
    return Meter(
        key=f"{source}_{number}",
        series=series_name(source, number, kind),
        sensor_key=Key(f"input_{number}_{measures(kind)}"),
        owner=entry.title,
        number=number,
        number_shown=input_label(number),
        counter=Counter(COUNTERS[kind], 2**32) if kind in COUNTERS else None,
        kind=fixed,
        quantity=quantity,
        weight=1 / 3600 if kind is InputType.HOUR_METER else 1.0,
        measures=measures(kind),
        first_options=described.get(str(number), {}),
    )
