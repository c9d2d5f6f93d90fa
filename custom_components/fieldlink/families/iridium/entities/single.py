"""Turns bindings into entities, with classes that follow from their points' units."""

from collections.abc import Callable
from functools import partial
from typing import Any

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.event import EventDeviceClass
from homeassistant.components.number import NumberMode
from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.components.sensor.const import DEVICE_CLASS_UNITS
from homeassistant.const import Platform

from ....base.entities.descriptions import (
    BinarySensorDescription,
    ButtonDescription,
    DateTimeDescription,
    Description,
    EventDescription,
    LightDescription,
    NumberDescription,
    SensorDescription,
    SwitchDescription,
    TextDescription,
)
from ....protocols.iridium import units
from ....protocols.iridium.units import UNITS
from ....protocols.iridium.values import FLOATS, NUMBERS
from ..module.controls import Controls
from ..module.router import FIRED
from ..points.binding import BUTTON_STATE, PRESSED, PRESSES, RELEASED, Binding
from ..points.conversion import bounds
from ..points.inventory import PointSpec

_PACED = (Platform.SENSOR, Platform.LIGHT, Platform.NUMBER)
_READ_ONLY = (Platform.EVENT, Platform.SENSOR, Platform.BINARY_SENSOR)
_HUMIDITY, _CO2, _VOC = 12, 13, 14
BINARY_CLASSES = {
    5: BinarySensorDeviceClass.OPENING,
    6: BinarySensorDeviceClass.MOISTURE,
    9: BinarySensorDeviceClass.LIGHT,
    10: BinarySensorDeviceClass.MOTION,
    11: BinarySensorDeviceClass.SOUND,
}
_TOLD_BY_UNIT = (
    SensorDeviceClass.TEMPERATURE,
    SensorDeviceClass.ILLUMINANCE,
    SensorDeviceClass.IRRADIANCE,
    SensorDeviceClass.POWER,
    SensorDeviceClass.APPARENT_POWER,
    SensorDeviceClass.REACTIVE_POWER,
    SensorDeviceClass.ENERGY,
    SensorDeviceClass.CURRENT,
    SensorDeviceClass.VOLTAGE,
    SensorDeviceClass.FREQUENCY,
    SensorDeviceClass.PRESSURE,
    SensorDeviceClass.DISTANCE,
    SensorDeviceClass.AREA,
    SensorDeviceClass.VOLUME,
    SensorDeviceClass.VOLUME_FLOW_RATE,
    SensorDeviceClass.SPEED,
    SensorDeviceClass.WEIGHT,
    SensorDeviceClass.DURATION,
    SensorDeviceClass.DATA_SIZE,
    SensorDeviceClass.DATA_RATE,
)
_BY_UNIT = {
    unit: device_class
    for device_class in _TOLD_BY_UNIT
    for unit in DEVICE_CLASS_UNITS[device_class]
    if unit
}
_BY_KIND = {
    (_HUMIDITY, "%"): SensorDeviceClass.HUMIDITY,
    (_CO2, "ppm"): SensorDeviceClass.CO2,
    (_VOC, "ppm"): SensorDeviceClass.VOLATILE_ORGANIC_COMPOUNDS_PARTS,
    (_VOC, "ppb"): SensorDeviceClass.VOLATILE_ORGANIC_COMPOUNDS_PARTS,
}
_BY_ID = {
    units.RELATIVE_HUMIDITY: SensorDeviceClass.HUMIDITY,
    units.POWER_FACTOR: SensorDeviceClass.POWER_FACTOR,
}
_COUNTED = (SensorDeviceClass.ENERGY, SensorDeviceClass.VOLUME)


def describe(controls: Controls, binding: Binding, *, is_owned: bool) -> Description:
    """The binding's entity. Its name is the device's own word for it."""
    description, fields = _BUILDERS[binding.platform]
    is_deaf = binding.platform is Platform.EVENT and not controls.router.heard(binding)
    return description(
        key=binding.key,
        enables_itself=binding.platform in _READ_ONLY,
        is_pushed=binding.platform in _PACED,
        is_owned=is_owned,
        name=binding.main.name,
        entity_category=binding.category,
        entity_registry_enabled_default=not (binding.is_extra or is_deaf),
        **fields(controls, binding),
    )


def _light(controls: Controls, binding: Binding) -> dict[str, Any]:
    lamp = controls.lamp(binding)
    return {
        "set_fn": lamp.async_set,
        "dimmable": binding.main.type in NUMBERS,
        "memory_key": lamp.memory_key,
    }


def _switch(controls: Controls, binding: Binding) -> dict[str, Any]:
    return {
        "set_fn": partial(controls.relays.async_set, binding.key),
        "pulse_fn": partial(controls.relays.async_pulse, binding.key),
        "driver": controls.relays.driver(binding.key),
    }


def _writer(controls: Controls, binding: Binding) -> dict[str, Any]:
    return {"set_fn": partial(controls.async_write, binding.main)}


def _number_fields(controls: Controls, binding: Binding) -> dict[str, Any]:
    limits = binding.main.range
    lowest, highest = bounds(limits)
    return _writer(controls, binding) | {
        "native_min_value": lowest,
        "native_max_value": highest,
        "native_step": float(f"{abs(limits.step):.7g}")
        or (0.01 if limits.type in FLOATS else 1),
        "native_unit_of_measurement": UNITS.get(limits.units),
        "mode": NumberMode.BOX,
    }


def _event_fields(controls: Controls, binding: Binding) -> dict[str, Any]:
    if not binding.presses:
        return {"event_types": [FIRED], "translation_key": "signal"}
    # "Button pressed" waits for the first kind of press that the entity offers.
    functions = controls.router.heard(binding) or set(binding.presses)
    if BUTTON_STATE in functions:
        functions |= {PRESSED, RELEASED}
    names = [name for function, (name, _) in PRESSES.items() if function in functions]
    return {
        "event_types": list(dict.fromkeys(names)),
        "device_class": EventDeviceClass.BUTTON,
        "translation_key": "button",
    }


def _button(controls: Controls, binding: Binding) -> dict[str, Any]:
    return {"press_fn": partial(controls.async_write, binding.main, True)}


def _binary_sensor(controls: Controls, binding: Binding) -> dict[str, Any]:
    return {"device_class": BINARY_CLASSES.get(binding.main.api.subdevice)}


_BUILDERS: dict[Platform, tuple[type[Description], Callable[..., dict[str, Any]]]] = {
    Platform.LIGHT: (LightDescription, _light),
    Platform.SWITCH: (SwitchDescription, _switch),
    Platform.NUMBER: (NumberDescription, _number_fields),
    Platform.TEXT: (TextDescription, _writer),
    Platform.DATETIME: (DateTimeDescription, _writer),
    Platform.BUTTON: (ButtonDescription, _button),
    Platform.SENSOR: (SensorDescription, lambda _, bound: sensor_fields(bound.main)),
    Platform.BINARY_SENSOR: (BinarySensorDescription, _binary_sensor),
    Platform.EVENT: (EventDescription, _event_fields),
}


def sensor_fields(tag: PointSpec) -> dict[str, Any]:
    """What a sensor's description says of a number."""
    if tag.type not in NUMBERS:
        return {}
    unit = units.UNITS.get(tag.range.units)
    device_class = (
        _BY_ID.get(tag.range.units)
        or _BY_KIND.get((tag.api.subdevice, unit or ""))
        or _BY_UNIT.get(unit or "")
    )
    return {
        "native_unit_of_measurement": unit,
        "device_class": device_class,
        # A total that may also fall: the unit alone cannot tell a meter from a tank.
        "state_class": SensorStateClass.TOTAL
        if device_class in _COUNTED
        else SensorStateClass.MEASUREMENT,
    }
