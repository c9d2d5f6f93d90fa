"""The entities of a person who is shown."""

from datetime import datetime

from homeassistant.components.sensor import SensorDeviceClass

from ...base.entities.descriptions import (
    Description,
    Key,
    SensorDescription,
    Setter,
    SwitchDescription,
)

SUSPENDED = Key[bool]("suspended")
LAST_ACCESS = SensorDescription(
    key=Key[datetime]("last_access"),
    translation_key="last_access",
    device_class=SensorDeviceClass.TIMESTAMP,
)


def person_entities(suspend: Setter[bool]) -> list[Description]:
    """A person's entities."""
    switch = SwitchDescription(
        key=SUSPENDED,
        translation_key="suspended",
        set_fn=suspend,
    )
    return [switch, LAST_ACCESS]
