"""A wired meter's entities, other than those of its totals."""

from collections.abc import Iterator, Mapping
from typing import Any

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.const import (
    EntityCategory,
    UnitOfElectricPotential,
    UnitOfTemperature,
    UnitOfTime,
    UnitOfVolumeFlowRate,
)
from homeassistant.core import HomeAssistant

from ...base.entities.alarm_tracker import AlarmTracker
from ...base.entities.alarms import Alarm, AlarmSource
from ...base.entities.descriptions import (
    BinarySensorDescription,
    Description,
    Key,
    SensorDescription,
)
from ...base.entities.device import Device
from ...base.runtime.text import translated
from ...meters import METER_ALARMS
from ...protocols.pulsar.meter_models import Measure

_TEMPERATURE = (SensorDeviceClass.TEMPERATURE, UnitOfTemperature.CELSIUS, 1)
_GAUGES: dict[Measure, tuple[SensorDeviceClass | None, str | None, int]] = {
    Measure.SUPPLY_TEMPERATURE: _TEMPERATURE,
    Measure.RETURN_TEMPERATURE: _TEMPERATURE,
    Measure.WATER_TEMPERATURE: _TEMPERATURE,
    Measure.DEVICE_TEMPERATURE: _TEMPERATURE,
    Measure.TEMPERATURE_DIFFERENCE: (
        SensorDeviceClass.TEMPERATURE_DELTA,
        UnitOfTemperature.CELSIUS,
        1,
    ),
    # Home Assistant has no such unit of power.
    Measure.POWER: (None, "Gcal/h", 5),
    Measure.FLOW: (
        SensorDeviceClass.VOLUME_FLOW_RATE,
        UnitOfVolumeFlowRate.CUBIC_METERS_PER_HOUR,
        3,
    ),
    Measure.HOURS: (SensorDeviceClass.DURATION, UnitOfTime.HOURS, 0),
    Measure.BATTERY: (SensorDeviceClass.VOLTAGE, UnitOfElectricPotential.VOLT, 2),
}
_DIAGNOSTIC = (Measure.DEVICE_TEMPERATURE, Measure.HOURS, Measure.BATTERY)

GAUGES = {
    measure: SensorDescription(
        key=Key[float](measure),
        translation_key=f"wired_{measure}",
        device_class=device_class,
        native_unit_of_measurement=unit,
        suggested_display_precision=precision,
        state_class=SensorStateClass.MEASUREMENT,
        entity_category=EntityCategory.DIAGNOSTIC if measure in _DIAGNOSTIC else None,
    )
    for measure, (device_class, unit, precision) in _GAUGES.items()
}
_ALARMS = {
    "battery": "battery",
    "reed": "magnet",
    "reverse_flow": "reverse_flow",
    "supply_sensor": "probe_fault",
    "return_sensor": "probe_fault",
    "negative_difference": "temperature",
}
_ANY_OTHER = "meter_fault"
_SAID_BY_THE_KIND = ("battery", "reed", "reverse_flow", "other")


def flag_sensor(name: str) -> BinarySensorDescription:
    """The binary sensor of an error flag."""
    kind: dict[str, Any] = {"device_class": BinarySensorDeviceClass.PROBLEM}
    if name == "battery":
        kind["device_class"] = BinarySensorDeviceClass.BATTERY
    else:
        kind["translation_key"] = f"wired_{name}"
    return BinarySensorDescription(
        key=Key(f"flag_{name}"), entity_category=EntityCategory.DIAGNOSTIC, **kind
    )


class ErrorFlags:
    """Shows a meter's error flags, and fires an alarm when one changes."""

    def __init__(
        self,
        hass: HomeAssistant,
        masks: Mapping[str, int],
        device: Device,
        alarms: AlarmTracker,
    ) -> None:
        self._hass = hass
        self._masks = masks
        self._own = {name: Alarm(_ALARMS.get(name, _ANY_OTHER), name) for name in masks}
        self.kinds = {alarm.kind for alarm in self._own.values()}
        self._sensors = {name: flag_sensor(name) for name in masks}
        self._device = device
        self._alarms = alarms
        alarms.sources.append(self._source_of)
        alarms.doubt(alarm for alarm in alarms.raised if alarm.kind not in METER_ALARMS)

    def entities(self) -> Iterator[Description]:
        yield from self._sensors.values()

    def show(self, errors: float | None) -> None:
        """Show a word of error flags. None is unknown, and changes no alarm."""
        self._alarms.clear_others(self._own.values(), besides=METER_ALARMS)
        for name, mask in sorted(self._masks.items()):
            is_set = None if errors is None else bool(int(errors) & mask)
            self._device.publish(self._sensors[name].key, is_set)
            self._alarms.observe(self._own[name], is_set)

    def _source_of(self, alarm: Alarm) -> AlarmSource | None:
        if alarm.kind in METER_ALARMS:
            return None
        name, label = alarm.source, None
        if name not in _SAID_BY_THE_KIND:
            label = translated(self._hass, f"entity.binary_sensor.wired_{name}.name")
        return AlarmSource([flag_sensor(name).key], label)
