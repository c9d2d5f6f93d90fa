"""A meter's entities."""

from collections.abc import Iterator
from typing import Any

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.helpers import entity_registry as er

from ..base.entities.alarms import ALARM
from ..base.entities.descriptions import (
    BinarySensorDescription,
    Description,
    Key,
    SensorDescription,
)
from ..base.entities.device import Device
from .figures.summary import Summary
from .model.configured import ConfiguredMeter
from .model.counting import Count

_MONTHS = ("this_month", "last_month")
_PROBLEMS = ("continuous_flow", "no_flow")


def meter_entities(history: ConfiguredMeter) -> Iterator[Description]:
    """The reading, and for a meter with a unit its months and its alarms.

    None has a state class, so the Energy dashboard offers only the statistic.
    """
    meter, settings = history.meter, history.settings
    shared: dict[str, Any] = {
        "device_class": history.quantity.device_class,
        "native_unit_of_measurement": history.quantity.unit,
        "suggested_display_precision": 3 if history.is_utility else None,
    }
    name: dict[str, Any] = (
        {"name": history.label, "translation_key": "meter_reading"}
        if settings.name or meter.label
        else {
            "translation_key": f"input_{history.kind}",
            "translation_placeholders": {"number": meter.input_name},
        }
    )
    yield SensorDescription(key=meter.sensor_key, **name, **shared)
    if not history.is_utility:
        return
    for part in _MONTHS:
        yield SensorDescription(**_part(history, part), **shared)
    wanted = (history.has_flow_alarm, settings.no_flow_days)
    for part, is_wanted in zip(_PROBLEMS, wanted, strict=True):
        if is_wanted:
            yield BinarySensorDescription(
                **_part(history, part), device_class=BinarySensorDeviceClass.PROBLEM
            )
    if any(wanted):
        yield ALARM


def has_months(registry: er.EntityRegistry, sensor: er.RegistryEntry) -> bool:
    """Whether a sensor is the reading of a meter with a unit, running or not."""
    unique_id = f"{sensor.unique_id}_{_MONTHS[0]}"
    return bool(registry.async_get_entity_id(sensor.domain, sensor.platform, unique_id))


def publish_summary(device: Device, history: ConfiguredMeter, summary: Summary) -> None:
    """Show all but the reading."""
    for part in (*_MONTHS, *_PROBLEMS) if history.is_utility else ():
        device.publish(_key(history, part), getattr(summary, part))


def reading(history: ConfiguredMeter, summary: Summary, live: Count) -> float:
    """What the sensor shows for the latest count, which is often ahead of the rows."""
    meter, weight = history.meter, history.weights[-1]
    if meter.counter is None or history.quantity.unit is None:
        return live.value
    if meter.shows_dial or summary.dial is None:
        return round(live.value * weight, 6)
    count, step = summary.count, None
    if count and live.at > count.at:
        step = meter.counter.step(count, live)
    return round(summary.dial + (step or 0) * weight, 6)


def _key(history: ConfiguredMeter, part: str) -> Key[Any]:
    return Key(f"{history.meter.sensor_key}_{part}")


def _part(history: ConfiguredMeter, part: str) -> dict[str, Any]:
    return {
        "key": _key(history, part),
        "translation_key": f"meter_{part}",
        "translation_placeholders": {"name": history.label},
    }
