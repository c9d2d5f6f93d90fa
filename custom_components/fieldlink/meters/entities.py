"""A meter's entities."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import Platform
from homeassistant.helpers import entity_registry as er

from ..base.entities.alarm_tracker import AlarmTracker
from ..base.entities.alarms import Alarm, AlarmSource
from ..base.entities.descriptions import (
    BinarySensorDescription,
    Description,
    Key,
    SensorDescription,
)
from ..base.entities.device import Device
from ..const import DOMAIN
from .figures.summary import Summary
from .model.configured import ConfiguredMeter
from .model.counting import Count

_MONTHS = ("this_month", "last_month")
_SPARE = "spare_input"
METER_ALARMS = ("continuous_flow", "no_flow")
"""The alarms that follow from a meter's readings."""


def meter_entities(configured: ConfiguredMeter) -> Iterator[Description]:
    """The reading, and for a meter with a unit its months and its alarms.

    None has a state class, so the Energy dashboard offers only the statistic.
    """
    meter = configured.meter
    device_class = configured.quantity.device_class
    shared: dict[str, Any] = {
        "device_class": device_class and SensorDeviceClass(device_class),
        "native_unit_of_measurement": configured.quantity.unit,
        "suggested_display_precision": 3 if configured.is_utility else None,
    }
    name: dict[str, Any] = (
        {"name": configured.label, "translation_key": "meter_reading"}
        if configured.era.detail("name") or meter.label
        else {
            "translation_key": _SPARE
            if configured.is_spare
            else f"input_{configured.kind}",
            "translation_placeholders": {"number": meter.input_name},
        }
    )
    yield SensorDescription(
        key=Key[float](meter.sensor_key),
        # A count of pulses has no unit to show that it is a measurement.
        is_in_activity=configured.quantity.unit is not None,
        **name,
        **shared,
    )
    if not configured.is_utility:
        return
    for part in _MONTHS:
        yield SensorDescription(**_part(configured, part), **shared)
    for part in alarm_kinds(configured):
        yield BinarySensorDescription(
            **_part(configured, part), device_class=BinarySensorDeviceClass.PROBLEM
        )


def alarm_kinds(configured: ConfiguredMeter) -> list[str]:
    """The alarms that a meter is set up to raise."""
    wanted = _wanted_alarms(configured) if configured.is_utility else {}
    return [kind for kind, is_wanted in wanted.items() if is_wanted]


def alarm_source(configured: ConfiguredMeter) -> AlarmSource:
    """A meter as the source of an alarm."""
    return AlarmSource([configured.meter.sensor_key], configured.label)


def is_meter_sensor(registry: er.EntityRegistry, sensor: er.RegistryEntry) -> bool:
    """Whether a sensor is the reading of a meter with a unit, running or not."""
    unique_id = f"{sensor.unique_id}_{_MONTHS[0]}"
    months = registry.async_get_entity_id(sensor.domain, sensor.platform, unique_id)
    return bool(months) and sensor.translation_key != _SPARE


def entity_ids_of(registry: er.EntityRegistry, sensor_id: str) -> list[str]:
    """All entities of the meter whose sensor has this unique id."""
    wanted = [(Platform.SENSOR, sensor_id)]
    wanted += [(Platform.SENSOR, f"{sensor_id}_{part}") for part in _MONTHS]
    wanted += [(Platform.BINARY_SENSOR, f"{sensor_id}_{part}") for part in METER_ALARMS]
    found = (
        registry.async_get_entity_id(domain, DOMAIN, each) for domain, each in wanted
    )
    return list(filter(None, found))


@contextmanager
def ids_following_names(registry: er.EntityRegistry, sensor_id: str) -> Iterator[None]:
    """Have a meter's entity ids follow the names that it gets within this block.

    An id that the user has chosen stays.
    """
    known = filter(None, map(registry.async_get, entity_ids_of(registry, sensor_id)))
    automatic = [
        e for e in known if registry.async_regenerate_entity_id(e) == e.entity_id
    ]
    yield
    for old in automatic:
        new = registry.async_get(old.entity_id)
        if new and new.original_name != old.original_name:
            new = registry.async_get_or_create(
                new.domain, DOMAIN, new.unique_id, object_id_base=new.original_name
            )
            entity_id = registry.async_regenerate_entity_id(new)
            registry.async_update_entity(new.entity_id, new_entity_id=entity_id)


def publish_summary(
    device: Device, alarms: AlarmTracker, configured: ConfiguredMeter, summary: Summary
) -> None:
    """Show all but the reading. Missing data neither raises nor clears an alarm."""
    for part in (*_MONTHS, *METER_ALARMS) if configured.is_utility else ():
        device.publish(_key(configured, part), getattr(summary, part))
    for part, is_wanted in _wanted_alarms(configured).items():
        alarm = Alarm(part, configured.meter.sensor_key)
        is_on = is_wanted and getattr(summary, part)
        alarms.observe(alarm, is_on, summary.last_reading_at, configured.label)


def reading(
    configured: ConfiguredMeter, summary: Summary, live: Count | None
) -> float | None:
    """What the sensor shows for the latest count, which is often ahead of the rows."""
    meter, weight = configured.meter, summary.weight
    if summary.dial is not None and summary.read_at > (live.at if live else 0):
        return round(summary.dial, 6)
    if live is None:
        return None
    if meter.counter is None or configured.quantity.unit is None:
        return live.value
    if meter.shows_dial or summary.dial is None:
        return round(live.value * weight, 6)
    count, step = summary.count, None
    if count and live.at > count.at:
        step = meter.counter.step(count, live)
    return round(summary.dial + (step or 0) * weight, 6)


def _key(configured: ConfiguredMeter, part: str) -> Key[Any]:
    return Key(f"{configured.meter.sensor_key}_{part}")


def _part(configured: ConfiguredMeter, part: str) -> dict[str, Any]:
    return {
        "key": _key(configured, part),
        "translation_key": f"meter_{part}",
        "translation_placeholders": {"name": configured.label},
    }


def _wanted_alarms(configured: ConfiguredMeter) -> dict[str, bool]:
    wanted = (configured.has_flow_alarm, bool(configured.no_flow_days))
    return dict(zip(METER_ALARMS, wanted, strict=True))
