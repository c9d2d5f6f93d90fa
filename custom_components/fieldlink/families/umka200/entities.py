"""The entities of a reader and of a radio tag."""

from collections.abc import Iterator
from datetime import datetime
from typing import Literal

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import EntityCategory

from ...base.entities.cards import REMOVED, SCANNED
from ...base.entities.common import (
    FIRMWARE,
    LINK_COUNTERS,
    SIGNAL,
    diagnostic,
    event,
    restart_button,
    voltage,
)
from ...base.entities.descriptions import (
    BinarySensorDescription,
    Description,
    Key,
    SelectDescription,
    Setter,
    SwitchDescription,
)
from ...base.entities.throttling import PRESENT
from ...base.runtime.outputs import OutputDriver
from ...base.runtime.supervisor import Work

type Pull = Literal["up", "down"]

OUTPUT = Key[bool]("output")
INPUT_PULL = Key[Pull]("input_pull")
CARD = event("card", SCANNED, REMOVED)
CARD_PRESENT = BinarySensorDescription(
    key=Key("card_present"), translation_key="card_present"
)
INPUT = BinarySensorDescription(key=Key("input"), translation_key="input")
SUPPLY = voltage("supply_voltage", decimals=1)

PRESENCE = BinarySensorDescription(
    key=PRESENT, device_class=BinarySensorDeviceClass.PRESENCE
)
LAST_HEARD = diagnostic(
    Key[datetime]("last_heard"), device_class=SensorDeviceClass.TIMESTAMP
)
RADIO_TAG_ENTITIES = (PRESENCE, SIGNAL, LAST_HEARD)


def reader_entities(
    output: OutputDriver, set_pull: Setter[Pull], restart: Work
) -> Iterator[Description]:
    """The entities that every reader has."""
    yield from (CARD, INPUT)
    yield SwitchDescription(
        key=OUTPUT,
        translation_key="output",
        set_fn=output.async_set,
        pulse_fn=output.async_pulse,
        driver=output,
    )
    yield SelectDescription(
        key=INPUT_PULL,
        translation_key="input_pull",
        options=["up", "down"],
        entity_category=EntityCategory.CONFIG,
        set_fn=set_pull,
    )
    yield restart_button(restart)
    yield from (SUPPLY, FIRMWARE, *LINK_COUNTERS)
