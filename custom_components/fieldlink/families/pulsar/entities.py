"""The entities that every receiver and every transmitter has."""

from datetime import datetime

from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.const import EntityCategory

from ...base.entities.common import FIRMWARE, LINK_COUNTERS, OVERDUE
from ...base.entities.descriptions import (
    EventDescription,
    EventKey,
    Key,
    SensorDescription,
)

_DIAGNOSTIC = EntityCategory.DIAGNOSTIC

TRANSMITTERS = SensorDescription(
    key=Key[int]("transmitters"),
    translation_key="transmitters",
    state_class=SensorStateClass.MEASUREMENT,
)
RECEIVER_ENTITIES = (TRANSMITTERS, FIRMWARE, *LINK_COUNTERS)

MESSAGE = EventDescription(
    key=EventKey("message"), translation_key="message", event_types=["received"]
)
LAST_HEARD = SensorDescription(
    key=Key[datetime]("last_heard"),
    translation_key="last_heard",
    device_class=SensorDeviceClass.TIMESTAMP,
)
RAW_SIGNAL = SensorDescription(
    key=Key[int]("raw_signal"),
    translation_key="raw_signal",
    state_class=SensorStateClass.MEASUREMENT,
    entity_category=_DIAGNOSTIC,
)
DESCRIPTOR = SensorDescription(
    key=Key[str]("descriptor"),
    translation_key="descriptor",
    entity_category=_DIAGNOSTIC,
)
TRANSMITTER_ENTITIES = (MESSAGE, OVERDUE, LAST_HEARD, RAW_SIGNAL, DESCRIPTOR)
