"""What an alarm is, and its entities, which are alike in every family."""

from collections.abc import Collection, Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.sensor import SensorDeviceClass

from .common import event
from .descriptions import BinarySensorDescription, Key, SensorDescription

RAISED, CLEARED, NOTICE = "raised", "cleared", "notice"
KINDS = (
    *("leak", "door_forced", "tamper", "mains", "power", "temperature", "fan"),
    *("door_held_open", "continuous_flow", "signal", "threshold", "current", "analog"),
    *("reverse_flow", "magnet", "line_fault", "probe_fault", "meter_fault"),
    *("gas_meter", "pulse_rate", "no_flow", "battery"),
)
"""The alarms that can be raised, in any family. The gravest is first."""
NO_ALARM = "none"
# The value of the feature by which `triggers.yaml` finds the Active alarm sensors.
_MARK = 1
ALARM = event("alarm", RAISED, CLEARED, NOTICE)
ALARM_STATE = BinarySensorDescription(
    key=Key("alarm_state"),
    translation_key="alarm_state",
    device_class=BinarySensorDeviceClass.PROBLEM,
)
ACTIVE_ALARM = Key[str]("active_alarm")
TRACKER = "alarm_tracker"
"""The name under which a tracker is stored."""


class Alarm(NamedTuple):
    """What is wrong, and at which of a device's inputs or parts."""

    kind: str
    source: str


class AlarmSource(NamedTuple):
    """How the input or part behind an alarm is known to the user."""

    keys: Sequence[str] = ()
    """The entities that show it. The first that the user has named gives its name."""
    label: str | None = None
    """Its name otherwise. None if the alarm is the whole device's."""


def active_alarm(kinds: Collection[str]) -> SensorDescription[str]:
    """The sensor of the gravest alarm.

    Its options are also the kinds that the automation editor offers for the device.
    """
    return SensorDescription(
        key=ACTIVE_ALARM,
        translation_key=ACTIVE_ALARM,
        device_class=SensorDeviceClass.ENUM,
        options=[NO_ALARM, *(kind for kind in KINDS if kind in kinds)],
        is_in_activity=False,
        supported_features=_MARK,
    )


def alarm_attributes(
    alarm: str,
    source: str,
    at: float | None,
    detail: str | None = None,
    **figures: float,
) -> dict[str, Any]:
    """An alarm event's attributes: what is wrong, where, and since when."""
    occurred_at = None if at is None else datetime.fromtimestamp(at, UTC).isoformat()
    return {
        "alarm": alarm,
        "source": source,
        "detail": detail,
        "occurred_at": occurred_at,
        **figures,
    }
