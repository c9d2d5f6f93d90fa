"""The entities of a door and of a person."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from homeassistant.components.sensor import SensorDeviceClass

from ...base.entities.alarms import ALARM
from ...base.entities.common import event
from ...base.entities.descriptions import (
    Description,
    Key,
    LockDescription,
    SelectDescription,
    SensorDescription,
    Setter,
    SwitchDescription,
)
from ...base.runtime.supervisor import Work
from ..model import DENIED, GRANTED, Mode

LOCK = Key[bool]("lock")
MODE = Key[str]("mode")
SUSPENDED = Key[bool]("suspended")
ACCESS_EVENT = event("access", GRANTED, DENIED, always_available=True)
LAST_ACCESS = SensorDescription(
    key=Key[datetime]("last_access"),
    translation_key="last_access",
    device_class=SensorDeviceClass.TIMESTAMP,
)
_DOOR_ALARM = replace(ALARM, always_available=True)


def door_entities(
    lock: Work, unlock: Work, set_mode: Setter[str], *, has_contact: bool
) -> Iterator[Description]:
    """A door's entities. Only the lock depends on the output being there."""
    yield LockDescription(key=LOCK, name=None, lock_fn=lock, unlock_fn=unlock)
    yield ACCESS_EVENT
    yield SelectDescription(
        key=MODE,
        translation_key="door_mode",
        options=[mode.value for mode in Mode],
        always_available=True,
        set_fn=set_mode,
    )
    if has_contact:
        yield _DOOR_ALARM


def person_entities(suspend: Setter[bool]) -> Iterator[Description]:
    """A person's entities."""
    yield SwitchDescription(key=SUSPENDED, translation_key="suspended", set_fn=suspend)
    yield LAST_ACCESS
