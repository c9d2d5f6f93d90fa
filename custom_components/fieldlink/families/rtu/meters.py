"""Which statistic each input feeds."""

from collections.abc import Mapping
from typing import Any

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import UnitOfElectricCurrent, UnitOfTemperature, UnitOfTime
from homeassistant.core import HomeAssistant

from ...base.text import translated
from ...meters.counting import Counter
from ...meters.meter import KINDS, Meter, Quantity, Scale
from ...protocols.rtu.inputs import COUNTERS, InputType, input_label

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


def input_meter(
    hass: HomeAssistant,
    title: str,
    source: str,
    number: int,
    kind: InputType,
    options: Mapping[str, Any],
) -> Meter:
    """The meter of a measuring input. `options` describe it if it counts pulses."""
    if kind in FIXED_KINDS:
        label, quantity = FIXED_KINDS[kind]
        options = {"weight": 1 / 3600} if kind is InputType.HOUR_METER else {}
    else:
        label = options.get("kind", "pulses")
        quantity = KINDS[label]
    name = translated(
        hass, f"entity.sensor.input_{label}.name", number=input_label(number)
    )
    return Meter(
        key=f"{source}_{number}",
        name=options.get("name") or f"{name} ({title})",
        series=series_name(source, number, kind),
        quantity=quantity,
        counter=Counter(COUNTERS[kind], 2**32) if kind in COUNTERS else None,
        scale=Scale.from_options(options),
    )
