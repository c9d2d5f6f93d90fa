"""How a device's link fares, alike for every family."""

from collections.abc import Mapping
from datetime import datetime
from enum import StrEnum, auto
from typing import NamedTuple

from homeassistant.components.binary_sensor import BinarySensorDeviceClass

from ...links.errors import FieldlinkError
from ..entities.common import LAST_CONTACTS, OVERDUE
from ..entities.descriptions import Key
from ..entities.device import Device


class LineKind(StrEnum):
    """What devices are reached over."""

    LINE = auto()
    BUS = auto()
    LISTENER = auto()


class Condition(StrEnum):
    """How a device fares. The worst is first."""

    SILENT = auto()
    POOR = auto()
    WAITING = auto()
    """It has never been heard, or what it is reached through is away."""
    GOOD = auto()


class DeviceHealth(NamedTuple):
    """One device's condition, and what is known beside it."""

    device_id: str | None
    """None if its entry has never been set up."""
    condition: Condition
    cause: FieldlinkError | None = None
    address: str = ""
    """What its frames are logged under."""
    heard_at: float | None = None
    replies: Mapping[str, int] | None = None
    """Those of the last five minutes, by how they came."""
    is_battery_low: bool = False


def reports_lateness(device: Device) -> bool:
    """Whether a device speaks by its own schedule, and so can be overdue."""
    return (OVERDUE.platform, OVERDUE.key) in device.descriptions


def health_of(
    device: Device, outage: FieldlinkError | None, address: object = ""
) -> DeviceHealth:
    """What a device's own values say. `outage` is why it is unavailable, if known."""
    is_overdue, cause = device.value(OVERDUE.key), None
    if not device.available:
        condition, cause = Condition.SILENT, outage or FieldlinkError("no_reply")
    elif is_overdue:
        condition, cause = Condition.SILENT, FieldlinkError("device_overdue")
    elif is_overdue is None and reports_lateness(device):
        condition = Condition.WAITING
    else:
        condition = Condition.GOOD
    contacts = (device.value(Key[datetime](key)) for key in LAST_CONTACTS)
    return DeviceHealth(
        device.registry_id,
        condition,
        cause,
        str(address),
        next((at.timestamp() for at in contacts if at), None),
        is_battery_low=any(
            each.device_class is BinarySensorDeviceClass.BATTERY
            and device.value(Key[bool](key))
            for (_, key), each in device.descriptions.items()
        ),
    )
