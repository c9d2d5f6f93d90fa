"""The entities that every receiver and every transmitter has."""

from datetime import datetime

from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass

from ...base.entities.common import (
    FIRMWARE,
    LINK_COUNTERS,
    OVERDUE,
    diagnostic,
    disabled,
    event,
)
from ...base.entities.descriptions import Key, SensorDescription

TRANSMITTERS = SensorDescription(
    key=Key[int]("transmitters"),
    translation_key="transmitters",
    state_class=SensorStateClass.MEASUREMENT,
)
RECEIVER_ENTITIES = (TRANSMITTERS, FIRMWARE, *LINK_COUNTERS)

MESSAGE = event("message", "received")
LAST_HEARD = SensorDescription(
    key=Key[datetime]("last_heard"),
    translation_key="last_heard",
    device_class=SensorDeviceClass.TIMESTAMP,
)
RAW_SIGNAL = diagnostic(
    Key[int]("raw_signal"), state_class=SensorStateClass.MEASUREMENT
)
DESCRIPTOR = diagnostic(Key[str]("descriptor"))
TRANSMITTER_ENTITIES = (
    MESSAGE,
    OVERDUE,
    LAST_HEARD,
    disabled(RAW_SIGNAL),
    disabled(DESCRIPTOR),
)
