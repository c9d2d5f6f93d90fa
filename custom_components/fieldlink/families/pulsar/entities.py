"""The entities that every receiver and every transmitter has."""

from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.const import EntityCategory

from ...base.descriptions import EventDescription, SensorDescription
from ...base.entities import FIRMWARE, LINK_COUNTERS, OVERDUE

_DIAGNOSTIC = EntityCategory.DIAGNOSTIC

RECEIVER_ENTITIES = (
    SensorDescription(
        key="transmitters",
        translation_key="transmitters",
        state_class=SensorStateClass.MEASUREMENT,
    ),
    FIRMWARE,
    *LINK_COUNTERS,
)
TRANSMITTER_ENTITIES = (
    EventDescription(
        key="message", translation_key="message", event_types=["received"]
    ),
    OVERDUE,
    SensorDescription(
        key="last_heard",
        translation_key="last_heard",
        device_class=SensorDeviceClass.TIMESTAMP,
    ),
    SensorDescription(
        key="raw_signal",
        translation_key="raw_signal",
        state_class=SensorStateClass.MEASUREMENT,
        entity_category=_DIAGNOSTIC,
    ),
    SensorDescription(
        key="descriptor", translation_key="descriptor", entity_category=_DIAGNOSTIC
    ),
)
