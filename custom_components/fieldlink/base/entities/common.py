"""The entities that several families have, so that they look alike in all."""

from dataclasses import replace
from datetime import datetime
import time
from typing import Any

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.button import ButtonDeviceClass
from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.const import (
    SIGNAL_STRENGTH_DECIBELS_MILLIWATT,
    EntityCategory,
    UnitOfElectricPotential,
)

from ...const import DOMAIN
from ..runtime.supervisor import Work
from .descriptions import (
    BinarySensorDescription,
    ButtonDescription,
    Description,
    EventDescription,
    EventKey,
    Key,
    SensorDescription,
)

# The automation editor can tell event entities apart by nothing but a device class.
_TRIGGER_TARGETS = ("card", "access", "alarm")


def diagnostic[T: float | str | datetime](
    key: Key[T], **fields: Any
) -> SensorDescription[T]:
    """A diagnostic sensor whose name is translated by its key."""
    return SensorDescription(
        key=key,
        translation_key=str(key),
        entity_category=EntityCategory.DIAGNOSTIC,
        **fields,
    )


def disabled[D: Description](description: D) -> D:
    """The same entity, which a new device has only if the user enables it."""
    return replace(description, entity_registry_enabled_default=False)


def voltage(key: str, decimals: int) -> SensorDescription[float]:
    """The voltage of a device's own supply."""
    return diagnostic(
        Key[float](key),
        device_class=SensorDeviceClass.VOLTAGE,
        native_unit_of_measurement=UnitOfElectricPotential.VOLT,
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=decimals,
    )


def event(key: str, *types: str, **fields: Any) -> EventDescription:
    """An event entity whose name is translated by its key."""
    if key in _TRIGGER_TARGETS:
        fields["device_class"] = f"{DOMAIN}__{key}"
    return EventDescription(
        key=EventKey(key), translation_key=key, event_types=list(types), **fields
    )


def restart_button(restart: Work) -> ButtonDescription:
    """The button that restarts a device."""
    return ButtonDescription(
        key="restart",
        device_class=ButtonDeviceClass.RESTART,
        entity_category=EntityCategory.CONFIG,
        press_fn=restart,
    )


LAST_CONTACTS = ("last_heard", "last_contact")
"""The keys of the sensors that show when a device was last heard."""
FIRMWARE = diagnostic(Key[str]("firmware"))
OVERDUE = BinarySensorDescription(
    key=Key("overdue"),
    translation_key="overdue",
    device_class=BinarySensorDeviceClass.PROBLEM,
    always_available=True,
)
SIGNAL = SensorDescription(
    key=Key[float]("signal"),
    device_class=SensorDeviceClass.SIGNAL_STRENGTH,
    native_unit_of_measurement=SIGNAL_STRENGTH_DECIBELS_MILLIWATT,
    state_class=SensorStateClass.MEASUREMENT,
    entity_category=EntityCategory.DIAGNOSTIC,
)
REPLIES, MISSED_REPLIES, RECONNECTS = (
    diagnostic(
        Key[int](key),
        state_class=SensorStateClass.TOTAL_INCREASING,
        entity_registry_enabled_default=False,
        always_available=True,
    )
    for key in ("replies", "missed_replies", "reconnects")
)
LINK_COUNTERS = (REPLIES, MISSED_REPLIES, RECONNECTS)


def is_overdue(heard_at: float | None, patience: float) -> bool | None:
    """Whether a device has been silent for too many seconds. None if never heard."""
    return None if heard_at is None else time.time() - heard_at > patience
