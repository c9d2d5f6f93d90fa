"""The entities of a reader and of a radio tag."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.button import ButtonDeviceClass
from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.const import EntityCategory, UnitOfElectricPotential

from ...base.descriptions import (
    BinarySensorDescription,
    ButtonDescription,
    Description,
    EventDescription,
    SelectDescription,
    SensorDescription,
    SwitchDescription,
)
from ...base.entities import FIRMWARE, LINK_COUNTERS, SIGNAL

if TYPE_CHECKING:
    from .coordinator import Umka200Coordinator

RADIO_TAG_ENTITIES = (
    BinarySensorDescription(
        key="presence", device_class=BinarySensorDeviceClass.PRESENCE
    ),
    SIGNAL,
    SensorDescription(
        key="last_heard",
        translation_key="last_heard",
        device_class=SensorDeviceClass.TIMESTAMP,
        entity_category=EntityCategory.DIAGNOSTIC,
    ),
)


def reader_entities(reader: Umka200Coordinator) -> Iterator[Description]:
    """What this reader has been seen to offer."""
    yield EventDescription(
        key="card", translation_key="card", event_types=["scanned", "removed"]
    )
    if reader.cards.presentations.repeating:
        yield BinarySensorDescription(
            key="card_present", translation_key="card_present"
        )
    yield BinarySensorDescription(key="input", translation_key="input")
    yield SwitchDescription(
        key="output", translation_key="output", set_fn=reader.output.async_set
    )
    yield SelectDescription(
        key="input_pull",
        translation_key="input_pull",
        options=["up", "down"],
        entity_category=EntityCategory.CONFIG,
        set_fn=reader.async_set_pull,
    )
    yield ButtonDescription(
        key="restart",
        device_class=ButtonDeviceClass.RESTART,
        entity_category=EntityCategory.CONFIG,
        press_fn=reader.async_restart,
    )
    yield SensorDescription(
        key="supply_voltage",
        translation_key="supply_voltage",
        device_class=SensorDeviceClass.VOLTAGE,
        native_unit_of_measurement=UnitOfElectricPotential.VOLT,
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=1,
        entity_category=EntityCategory.DIAGNOSTIC,
    )
    yield FIRMWARE
    yield from LINK_COUNTERS
