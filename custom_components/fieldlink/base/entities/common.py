"""The entities that several families have, so that they look alike in all."""

import time

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.const import SIGNAL_STRENGTH_DECIBELS_MILLIWATT, EntityCategory

from .descriptions import BinarySensorDescription, Key, SensorDescription

FIRMWARE = SensorDescription(
    key=Key[str]("firmware"),
    translation_key="firmware",
    entity_category=EntityCategory.DIAGNOSTIC,
)
OVERDUE = BinarySensorDescription(
    key=Key("overdue"),
    translation_key="overdue",
    device_class=BinarySensorDeviceClass.PROBLEM,
)
SIGNAL = SensorDescription(
    key=Key[float]("signal"),
    device_class=SensorDeviceClass.SIGNAL_STRENGTH,
    native_unit_of_measurement=SIGNAL_STRENGTH_DECIBELS_MILLIWATT,
    state_class=SensorStateClass.MEASUREMENT,
    entity_category=EntityCategory.DIAGNOSTIC,
)
REPLIES, MISSED_REPLIES, RECONNECTS = (
    SensorDescription(
        key=Key[int](key),
        translation_key=key,
        state_class=SensorStateClass.TOTAL_INCREASING,
        entity_category=EntityCategory.DIAGNOSTIC,
        entity_registry_enabled_default=False,
        always_available=True,
    )
    for key in ("replies", "missed_replies", "reconnects")
)
LINK_COUNTERS = (REPLIES, MISSED_REPLIES, RECONNECTS)


def is_overdue(heard_at: float | None, patience: float) -> bool | None:
    """Whether a device has been silent for too many seconds. None if never heard."""
    return None if heard_at is None else time.time() - heard_at > patience
