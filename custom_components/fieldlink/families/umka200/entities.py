"""The entities of a reader and of a radio tag."""

from collections.abc import Awaitable, Callable, Iterator
from datetime import datetime
from typing import Literal

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.button import ButtonDeviceClass
from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.const import EntityCategory, UnitOfElectricPotential

from ...base.entities.cards import REMOVED, SCANNED
from ...base.entities.common import FIRMWARE, LINK_COUNTERS, SIGNAL
from ...base.entities.descriptions import (
    BinarySensorDescription,
    ButtonDescription,
    Description,
    EventDescription,
    EventKey,
    Key,
    SelectDescription,
    SensorDescription,
    Setter,
    SwitchDescription,
)
from ...base.entities.pacing import PRESENT
from ...base.runtime.outputs import OutputDriver

type Pull = Literal["up", "down"]

OUTPUT = Key[bool]("output")
INPUT_PULL = Key[Pull]("input_pull")
CARD = EventDescription(
    key=EventKey("card"), translation_key="card", event_types=[SCANNED, REMOVED]
)
CARD_PRESENT = BinarySensorDescription(
    key=Key("card_present"), translation_key="card_present"
)
INPUT = BinarySensorDescription(key=Key("input"), translation_key="input")
SUPPLY = SensorDescription(
    key=Key[float]("supply_voltage"),
    translation_key="supply_voltage",
    device_class=SensorDeviceClass.VOLTAGE,
    native_unit_of_measurement=UnitOfElectricPotential.VOLT,
    state_class=SensorStateClass.MEASUREMENT,
    suggested_display_precision=1,
    entity_category=EntityCategory.DIAGNOSTIC,
)

PRESENCE = BinarySensorDescription(
    key=PRESENT, device_class=BinarySensorDeviceClass.PRESENCE
)
LAST_HEARD = SensorDescription(
    key=Key[datetime]("last_heard"),
    translation_key="last_heard",
    device_class=SensorDeviceClass.TIMESTAMP,
    entity_category=EntityCategory.DIAGNOSTIC,
)
RADIO_TAG_ENTITIES = (PRESENCE, SIGNAL, LAST_HEARD)


def reader_entities(
    output: OutputDriver,
    set_pull: Setter[Pull],
    restart: Callable[[], Awaitable[None]],
) -> Iterator[Description]:
    """The entities that every reader has."""
    yield from (CARD, INPUT)
    yield SwitchDescription(
        key=OUTPUT,
        translation_key="output",
        set_fn=output.async_set,
        pulse_fn=output.async_pulse,
    )
    yield SelectDescription(
        key=INPUT_PULL,
        translation_key="input_pull",
        options=["up", "down"],
        entity_category=EntityCategory.CONFIG,
        set_fn=set_pull,
    )
    yield ButtonDescription(
        key="restart",
        device_class=ButtonDeviceClass.RESTART,
        entity_category=EntityCategory.CONFIG,
        press_fn=restart,
    )
    yield from (SUPPLY, FIRMWARE, *LINK_COUNTERS)
