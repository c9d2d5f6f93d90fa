"""The models of water meters, heat meters and pulse registrars."""

from dataclasses import replace

from .model import Model, Quantity, Value
from .periods import Period

_TOTAL = Value(Quantity.TOTAL, archived=True)
_DOUBLE_TOTAL = replace(_TOTAL, code="d")
_LITRES = replace(_TOTAL, code="i", scale=1000)
_UNARCHIVED_TOTAL = Value(Quantity.TOTAL)
_SUPPLY = Value(Quantity.SUPPLY_TEMPERATURE, archived=True)
_RETURN = Value(Quantity.RETURN_TEMPERATURE, archived=True)
_DEVICE_TEMPERATURE = Value(Quantity.DEVICE_TEMPERATURE)
_HOURS = Value(Quantity.HOURS, "I", archived=True)
_FIRMWARE = Value(Quantity.FIRMWARE, "H")
_VOLTS = Value(Quantity.BATTERY)
_MILLIVOLTS = Value(Quantity.BATTERY, "H", scale=1000)
_ERRORS_8 = Value(Quantity.ERRORS, "B")
_ERRORS_16 = Value(Quantity.ERRORS, "H")
_ERRORS_32 = Value(Quantity.ERRORS, "I")


def _rate(channel: int) -> Value:
    return Value(Quantity.RATE, source=channel)


def _same(first: int, last: int, value: Value) -> dict[int, Value]:
    return dict.fromkeys(range(first, last + 1), value)


# Water meters.

_COMMON_BITS = {"battery": 0, "memory": 1, "reset": 2}
_MODULE_BITS = {
    "reset": 0,
    "battery": 1,
    "memory": 2,
    "reverse_flow": 3,
    "reed": 4,
    "crystal": 6,
}
_HEALTH = {0x05: _FIRMWARE, 0x06: _ERRORS_8, 0x0A: _VOLTS, 0x0B: _DEVICE_TEMPERATURE}

WATER_FLOAT = Model(
    "Water meter RS485",
    98,
    {1: _TOTAL},
    {0x05: _FIRMWARE, 0x1C: Value(Quantity.TAMPER, "B")},
)
WATER_LITRES = Model(
    "Multi-jet water meter M",
    260,
    {1: _LITRES},
    _HEALTH,
    _COMMON_BITS | {"crystal": 3, "reverse_flow": 6, "reed": 7},
)
WATER_MODULE = Model(
    "Water module v6",
    297,
    {1: _LITRES},
    {
        0x07: _ERRORS_16,
        0x40: Value(Quantity.DEVICE_TEMPERATURE, "b"),
        0x41: _MILLIVOLTS,
    },
    _MODULE_BITS,
)
WATER_MODULE_1_1 = replace(WATER_MODULE, name="Water module v1.1", type_id=319)
WATER_MODULE_1_9 = replace(WATER_MODULE, name="Water module v1.9", type_id=338)
WATER_MODULE_MINI = replace(WATER_MODULE, name="Water module Mini v1", type_id=385)
WATER_MODULE_1_20 = replace(WATER_MODULE, name="Water module v1.20", type_id=408)

# Guesses: these three archive their totals, and use the modules' error bits.
WATER_ELECTRONIC = Model(
    "Electronic water meter",
    None,
    {1: _TOTAL, 2: _rate(1)},
    {0x10: _ERRORS_16, 0x40: _MILLIVOLTS},
    _MODULE_BITS,
)
WATER_ULTRASONIC = Model(
    "Ultrasonic water meter",
    None,
    {1: _TOTAL, 2: _TOTAL, 8: _ERRORS_32},
    error_bits=_MODULE_BITS,
)
WATER_TWO_TARIFF = Model(
    "Two-tariff water meter",
    None,
    {3: Value(Quantity.SUPPLY_TEMPERATURE), **_same(6, 8, _TOTAL), 9: _rate(6)},
)

# Heat meters. Only V3's error bits are documented; the others' are a guess.

_HEAT = {
    3: _SUPPLY,
    4: _RETURN,
    5: Value(Quantity.TEMPERATURE_DIFFERENCE),
    6: _rate(7),
    7: _TOTAL,
    8: _TOTAL,
    9: _rate(8),
}

HEAT_V3 = Model(
    "Compact heat meter V3",
    271,
    _HEAT,
    _HEALTH | {0x0C: _HOURS},
    _COMMON_BITS | {"supply_sensor": 5, "return_sensor": 6, "negative_difference": 7},
    max_span=5,
)
HEAT_V3_INPUTS = replace(
    HEAT_V3,
    name="Compact heat meter V3 with pulse inputs",
    channels=_HEAT | _same(10, 13, _UNARCHIVED_TOTAL) | {14: _rate(8)},
)
HEAT_V4 = replace(
    HEAT_V3,
    name="Compact heat meter V4",
    type_id=289,
    channels=_HEAT | _same(10, 13, _TOTAL) | {14: _rate(8), 20: _HOURS},
    parameters={0x05: _FIRMWARE, 0x06: _ERRORS_8, 0x0C: _HOURS},
)
HEAT_FIRST = replace(
    HEAT_V3,
    name="First compact heat meter",
    type_id=None,
    channels=_HEAT
    | _same(10, 11, _UNARCHIVED_TOTAL)
    | {12: _DEVICE_TEMPERATURE, 13: _ERRORS_32},
    parameters={0x05: _FIRMWARE, 0x18: _HOURS},
)
HEAT_LATER = replace(
    HEAT_V4,
    name="Compact heat meter with cooling and pressure",
    type_id=None,
    channels={
        **HEAT_V4.channels,
        21: _TOTAL,
        **_same(22, 23, Value(Quantity.PRESSURE)),
        29: _ERRORS_32,
    },
)
HEAT_APARTMENT = replace(
    HEAT_V3,
    name="Apartment heat meter",
    type_id=None,
    channels={
        **_same(1, 2, _TOTAL),
        3: _SUPPLY,
        4: _RETURN,
        **_same(5, 6, _TOTAL),
        7: _HOURS,
        8: _ERRORS_32,
        **_same(9, 12, _TOTAL),
    },
    parameters={0x0A: _MILLIVOLTS},
    # Some model has half-hourly records. That it is this one is a guess.
    depths={**HEAT_V3.depths, Period.HALF_HOUR: 1488},
)

# Pulse registrars.


def _registrar(name: str, type_id: int | None, count: int, total: Value) -> Model:
    return Model(
        f"Registrar {name}",
        type_id,
        _same(1, count, total),
        {0x05: _FIRMWARE, 0x06: _ERRORS_8},
        {"memory": 2, "negative_value": 3},
        # A guess. They differ from the meters' so that a host cannot assume those.
        {Period.HOUR: 1080, Period.DAY: 180, Period.MONTH: 24},
        gives_weights=total is _DOUBLE_TOTAL,
    )


REGISTRAR_2 = _registrar("2M", 154, 2, _DOUBLE_TOTAL)
REGISTRAR_4 = _registrar("4M", 153, 4, _DOUBLE_TOTAL)
REGISTRAR_6 = _registrar("6M", 172, 6, _DOUBLE_TOTAL)
REGISTRAR_10 = _registrar("10M", 12, 10, _DOUBLE_TOTAL)
REGISTRAR_16 = _registrar("16M", 101, 16, _DOUBLE_TOTAL)
# A guess: this is the model with the error bits of the protocol of 2021.
REGISTRAR_10K = replace(
    _registrar("10K v1", 424, 10, _TOTAL), error_bits={"negative_value": 0, "memory": 2}
)
REGISTRAR_16K = replace(
    REGISTRAR_10K, name="Registrar 16K v1", channels=_same(1, 16, _TOTAL)
)
REGISTRAR_3 = replace(
    _registrar("with three channels", None, 3, _TOTAL),
    parameters={n + 2: Value(Quantity.PULSE_WEIGHT, source=n) for n in (1, 2, 3)},
)
REGISTRAR_RADIO = replace(_registrar("16RM-M", None, 16, _TOTAL), max_span=9)

ALL = tuple(value for value in tuple(globals().values()) if isinstance(value, Model))
