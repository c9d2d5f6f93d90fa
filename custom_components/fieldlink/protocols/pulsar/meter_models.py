"""The models of wired meters: their channels, parameters and error flags."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple


class Measure(StrEnum):
    """What a channel or parameter holds."""

    WATER = "water"
    REVERSE_WATER = "reverse_water"
    COLD_WATER = "cold_water"
    HOT_WATER = "hot_water"
    HEAT = "heat"
    COOLING = "cooling"
    COOLANT = "coolant"
    WATER_INPUT = "water_input"
    COUNT = "count"
    """A registrar's channel, which does not say what it measures."""
    SUPPLY_TEMPERATURE = "supply_temperature"
    RETURN_TEMPERATURE = "return_temperature"
    TEMPERATURE_DIFFERENCE = "temperature_difference"
    WATER_TEMPERATURE = "water_temperature"
    DEVICE_TEMPERATURE = "device_temperature"
    POWER = "heat_power"
    FLOW = "flow"
    HOURS = "working_hours"
    BATTERY = "battery_voltage"
    FIRMWARE = "firmware"
    ERRORS = "errors"


WATER_TOTALS = (
    Measure.WATER,
    Measure.REVERSE_WATER,
    Measure.COLD_WATER,
    Measure.HOT_WATER,
)
"""These are floats of cubic metres on some meters, and whole litres on others."""


class Parameter(NamedTuple):
    """A parameter's number, its format for `struct`, and the worth of one count."""

    number: int
    code: str
    scale: float = 1


@dataclass(frozen=True, kw_only=True)
class MeterModel:
    """One model, or several that are read alike."""

    channels: Mapping[int, Measure]
    """Those that every one of them has."""
    optional_channels: Mapping[int, Measure] = field(default_factory=dict)
    parameters: Mapping[Measure, Parameter] = field(default_factory=dict)
    flags: Mapping[str, int] = field(default_factory=dict)
    """The mask of each error flag."""
    records_in_a_request: int = 58
    channels_in_a_request: int = 13

    @property
    def all_channels(self) -> dict[int, Measure]:
        return {**self.channels, **self.optional_channels}


def _each(first: int, last: int, measure: Measure) -> dict[int, Measure]:
    return dict.fromkeys(range(first, last + 1), measure)


def _with_other(**flags: int) -> dict[str, int]:
    return flags | {"other": ~sum(flags.values())}


_WATER = {1: Measure.WATER}
_HEAT = {
    3: Measure.SUPPLY_TEMPERATURE,
    4: Measure.RETURN_TEMPERATURE,
    5: Measure.TEMPERATURE_DIFFERENCE,
    6: Measure.POWER,
    7: Measure.HEAT,
    8: Measure.COOLANT,
    9: Measure.FLOW,
}
_FIRMWARE = {Measure.FIRMWARE: Parameter(0x05, "H")}
_ERRORS = _FIRMWARE | {Measure.ERRORS: Parameter(0x06, "B")}
_HEALTH = _ERRORS | {
    Measure.BATTERY: Parameter(0x0A, "f"),
    Measure.DEVICE_TEMPERATURE: Parameter(0x0B, "f"),
}
_HOURS = {Measure.HOURS: Parameter(0x0C, "I")}
_NEW_FIRMWARE = {Measure.FIRMWARE: Parameter(0x02, "H")}
_HEAT_METER = MeterModel(
    channels=_HEAT,
    optional_channels=_each(10, 13, Measure.WATER_INPUT),
    parameters=_HEALTH | _HOURS,
    flags=_with_other(
        battery=0x01,
        memory=0x02,
        reset=0x04,
        supply_sensor=0x20,
        return_sensor=0x40,
        negative_difference=0x80,
    ),
    records_in_a_request=5,
)
_REGISTRAR = MeterModel(
    channels={1: Measure.COUNT},
    optional_channels=_each(2, 16, Measure.COUNT),
    parameters=_ERRORS,
    # Two documents put the negative value on different bits.
    flags=_with_other(memory=0x04, negative_value=0x09),
    channels_in_a_request=8,
)

IDENTIFIED = {
    "water_rs485": MeterModel(
        channels=_WATER,
        parameters=_FIRMWARE | {Measure.ERRORS: Parameter(0x1C, "B")},
        flags={"reed": 0x01},
    ),
    "water_multi_jet": MeterModel(
        channels=_WATER,
        parameters=_HEALTH,
        flags=_with_other(
            battery=0x01,
            memory=0x02,
            reset=0x04,
            crystal=0x08,
            reverse_flow=0x40,
            reed=0x80,
        ),
    ),
    "water_module": MeterModel(
        channels=_WATER,
        parameters=_NEW_FIRMWARE
        | {
            Measure.ERRORS: Parameter(0x07, "H"),
            Measure.BATTERY: Parameter(0x41, "H", 0.001),
            Measure.DEVICE_TEMPERATURE: Parameter(0x40, "b"),
        },
        flags=_with_other(
            reset=0x01,
            battery=0x02,
            memory=0x04,
            reverse_flow=0x08,
            reed=0x10,
            crystal=0x40,
        ),
    ),
    "heat_v3": _HEAT_METER,
    "heat_v4": replace(_HEAT_METER, parameters=_ERRORS | _HOURS),
    "registrar": _REGISTRAR,
}
"""The models that have a type id."""
TYPE_IDS = {
    98: "water_rs485",
    260: "water_multi_jet",
    **dict.fromkeys((297, 319, 338, 385, 408), "water_module"),
    271: "heat_v3",
    289: "heat_v4",
    **dict.fromkeys((154, 153, 172, 12, 101, 424), "registrar"),
}

_ANY_ERROR = _with_other()
NAMED = {
    "water_other": MeterModel(channels=_WATER),
    "water_electronic": MeterModel(
        channels=_WATER | {2: Measure.FLOW},
        parameters={
            Measure.BATTERY: Parameter(0x40, "H", 0.001),
            Measure.ERRORS: Parameter(0x10, "H"),
        },
        flags=_ANY_ERROR,
    ),
    "water_ultrasonic": MeterModel(
        channels=_WATER | {2: Measure.REVERSE_WATER, 8: Measure.ERRORS},
        flags=_ANY_ERROR,
    ),
    "water_two_tariff": MeterModel(
        channels={
            3: Measure.WATER_TEMPERATURE,
            6: Measure.WATER,
            7: Measure.COLD_WATER,
            8: Measure.HOT_WATER,
            9: Measure.FLOW,
        }
    ),
    "heat_first": replace(
        _HEAT_METER,
        optional_channels=_each(10, 11, Measure.WATER_INPUT)
        | {12: Measure.DEVICE_TEMPERATURE, 13: Measure.ERRORS},
        parameters={},
        flags=_ANY_ERROR,
    ),
    "heat_other": replace(
        _HEAT_METER,
        optional_channels=_each(10, 13, Measure.WATER_INPUT)
        | {20: Measure.HOURS, 21: Measure.COOLING, 29: Measure.ERRORS},
        parameters={},
        flags=_ANY_ERROR,
    ),
    "heat_apartment": replace(
        _HEAT_METER,
        channels={
            1: Measure.COOLANT,
            2: Measure.COOLANT,
            3: Measure.SUPPLY_TEMPERATURE,
            4: Measure.RETURN_TEMPERATURE,
            5: Measure.HEAT,
            6: Measure.COOLING,
            7: Measure.HOURS,
            8: Measure.ERRORS,
            **_each(9, 12, Measure.WATER_INPUT),
        },
        optional_channels={},
        parameters={},
        flags=_ANY_ERROR,
    ),
    "registrar_other": replace(_REGISTRAR, parameters={}, flags={}),
    "registrar_radio": replace(
        _REGISTRAR, parameters={}, flags={}, records_in_a_request=9
    ),
}
"""The models that the user has to name, as no type id is known for them."""
MODELS = IDENTIFIED | NAMED
