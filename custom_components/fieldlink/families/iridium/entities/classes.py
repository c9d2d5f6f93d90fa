"""Device classes, units and state classes, from a point's unit and kind."""

from typing import Any

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.components.sensor.const import DEVICE_CLASS_UNITS

from ....protocols.iridium import units
from ....protocols.iridium.values import NUMBERS
from ..points.inventory import PointSpec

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
