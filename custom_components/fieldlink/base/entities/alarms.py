"""The alarm event, alike in every family, so that one automation serves them all."""

from datetime import UTC, datetime
from typing import Any

from .descriptions import EventDescription, EventKey

RAISED, CLEARED, NOTICE = "raised", "cleared", "notice"
KINDS = (
    *("leak", "tamper", "magnet", "signal", "line_fault", "pulse_rate", "gas_meter"),
    *("threshold", "current", "temperature", "probe_fault", "fan", "analog", "mains"),
    *("battery", "power", "continuous_flow", "no_flow", "reverse_flow", "meter_fault"),
    *("door_forced", "door_held_open"),
)
"""The alarms that can be raised, in any family."""
ALARM = EventDescription(
    key=EventKey("alarm"),
    translation_key="alarm",
    event_types=[RAISED, CLEARED, NOTICE],
)


def alarm_attributes(
    alarm: str, source: str, at: float | None, detail: str | None = None
) -> dict[str, Any]:
    """An alarm event's attributes: what is wrong, where, and since when."""
    occurred_at = None if at is None else datetime.fromtimestamp(at, UTC).isoformat()
    return {
        "alarm": alarm,
        "source": source,
        "detail": detail,
        "occurred_at": occurred_at,
    }
