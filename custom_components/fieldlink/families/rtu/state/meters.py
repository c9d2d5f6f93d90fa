"""Which statistic each input feeds."""

from typing import Any

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import UnitOfElectricCurrent, UnitOfTemperature, UnitOfTime

from ....base.entry.settings import EntryValues, identifier_of
from ....meters import Counter, Meter, Quantity, with_upgraded_settings
from ....protocols.rtu.inputs import (
    ALL_MEASURING_INPUTS,
    COUNTERS,
    InputType,
    input_label,
)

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


def series_name(owner: str, number: int, kind: InputType | None) -> str:
    """An input has a series for each thing that it has measured."""
    return f"{owner}_{number}_{measures(kind)}"


def counted_series(owner: str) -> set[str]:
    """Every series in which a logger's counts can be."""
    return {series_name(owner, n, k) for n in ALL_MEASURING_INPUTS for k in COUNTERS}


def input_meter(entry: EntryValues, number: int, kind: InputType) -> Meter:
    """The meter of a measuring input. The user describes it if it counts pulses."""
    owner = identifier_of(entry)
    fixed, quantity = FIXED_KINDS.get(kind, (None, None))
    return Meter(
        key=f"{owner}_{number}",
        series=series_name(owner, number, kind),
        device_id=owner,
        sensor_key=f"input_{number}_{measures(kind)}",
        device_name=entry.title,
        number=number,
        number_shown=input_label(number),
        counter=Counter(COUNTERS[kind], 2**32) if kind in COUNTERS else None,
        kind=fixed,
        quantity=quantity,
        weight=1 / 3600 if kind is InputType.HOUR_METER else 1.0,
        measures=measures(kind),
    )


def upgrade_options(entry: ConfigEntry) -> dict[str, Any]:
    """Move the `inputs` of release 0.1.0 to the meters' settings."""
    options = dict(entry.options)
    described = {
        input_meter(entry, int(number), InputType.COUNTER).journal_id: old
        for number, old in options.pop("inputs", {}).items()
    }
    return with_upgraded_settings(options, described)
