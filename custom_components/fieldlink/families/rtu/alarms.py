"""What each archive event tells the user."""

from collections.abc import Iterator
from typing import Any

from ...base.alarms import CLEARED, NOTICE, RAISED
from ...protocols.rtu.events import CALL_ERRORS, THRESHOLD_ZONES, Event, EventCode
from ...protocols.rtu.inputs import CONDITIONS, INPUTS, InputType
from .state import LoggerState

ROUTINE = (EventCode.INTERVAL, EventCode.END_OF_ARCHIVE)
_ALARMS: dict[int, tuple[str, str]] = {
    EventCode.POWER_LOST: (RAISED, "power"),
    EventCode.POWER_RESTORED: (CLEARED, "power"),
    EventCode.PULSE_RATE: (RAISED, "pulse_rate"),
    EventCode.GAS_METER_ERROR: (RAISED, "gas_meter"),
    EventCode.THRESHOLD: (RAISED, "threshold"),
    EventCode.BATTERY_FLAT: (RAISED, "battery"),
    EventCode.CURRENT_TOO_HIGH: (RAISED, "current"),
}
_DETAILS = {"call_error": CALL_ERRORS, "threshold_zone": THRESHOLD_ZONES}

type Alarm = tuple[str, dict[str, Any]]


def alarms_of(event: Event, state: LoggerState, at: int) -> list[Alarm]:
    """Event type and attributes. `state` is from before the event."""
    if event.code in (EventCode.INPUT_CHANGED, EventCode.DRY_CONTACT):
        changes = [
            alarm
            for number in INPUTS
            if (level := event.items.get(f"state_{number}")) is not None
            for alarm in _input_alarms(number, level, state, at)
        ]
        if changes:
            return changes
    name = EventCode(event.code).name.lower() if event.code in EventCode else "unknown"
    kind, alarm = _ALARMS.get(event.code, (NOTICE, name))
    number = event.items.get("pulse_rate_input", event.items.get("threshold_input"))
    detail = event.raw.hex(" ") if name in ("unknown", "input_changed") else None
    for item, words in _DETAILS.items():
        if event.items.get(item, len(words)) < len(words):
            detail = words[event.items[item]]
    kind = CLEARED if detail == "within" else kind
    source = "logger" if number is None else f"input_{number}"
    return [(kind, {"alarm": alarm, "source": source, "detail": detail})]


def _input_alarms(
    number: int, level: int, state: LoggerState, at: int
) -> Iterator[Alarm]:
    kind = state.input_type(number, at) or state.input_type(number)
    conditions = CONDITIONS.get(kind or InputType.COUNTER, {})
    source = f"input_{number}"
    faults = {
        name: levels[level] for name, levels in conditions.items() if level in levels
    }
    raised = [name for name, fault in faults.items() if fault]
    for name in raised:
        yield RAISED, {"alarm": name, "source": source, "detail": faults[name]}
    if faults and not raised:
        # The logger says only that all is well. What ended is what it last raised.
        ended = state.last_raised.get(source)
        name = ended if ended in faults else next(iter(faults))
        yield CLEARED, {"alarm": name, "source": source, "detail": None}
