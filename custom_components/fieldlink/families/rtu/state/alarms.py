"""What each archive event tells the user."""

from collections.abc import Iterator
from typing import Any

from ....base.entities.alarms import CLEARED, NOTICE, RAISED
from ....protocols.rtu.events import CALL_ERRORS, THRESHOLD_ZONES, Event, EventCode
from ....protocols.rtu.inputs import ALL_INPUTS, CONDITIONS, InputType
from .logger import LoggerState

ROUTINE = (EventCode.INTERVAL, EventCode.END_OF_ARCHIVE)
_ALARMS: dict[int, tuple[str, str]] = {
    EventCode.POWER_LOST: (RAISED, "power"),
    EventCode.POWER_RESTORED: (CLEARED, "power"),
    EventCode.PULSE_RATE: (RAISED, "pulse_rate"),
    EventCode.GAS_METER_ERROR: (RAISED, "gas_meter"),
    EventCode.THRESHOLD: (RAISED, "threshold"),
    EventCode.BATTERY_FLAT: (RAISED, "battery"),
}
_CURRENT: dict[int, str | None] = {
    EventCode.CURRENT_TOO_HIGH: "high",
    EventCode.CURRENT_TOO_LOW: "low",
    EventCode.CURRENT_NORMAL: None,
}
_SOURCE_ITEMS = ("pulse_rate_input", "threshold_input", "changed_input")
_DETAILS = {"call_error": CALL_ERRORS, "threshold_zone": THRESHOLD_ZONES}

type AlarmEvent = tuple[str, dict[str, Any]]


def alarms_of(event: Event, state: LoggerState, at: int) -> list[AlarmEvent]:
    """Event type and attributes. `state` is from before the event."""
    if event.code in (EventCode.INPUT_CHANGED, EventCode.DRY_CONTACT):
        changes = [
            alarm
            for number in ALL_INPUTS
            if (level := event.items.get(f"state_{number}")) is not None
            for alarm in _input_alarms(number, level, state, at)
        ]
        if changes:
            return changes
    if event.code in _CURRENT:
        fault = _CURRENT[event.code]
        source = _current_source(event, state, at, ends=fault is None)
        facts = {"alarm": "current", "source": source, "detail": fault}
        return [(RAISED if fault else CLEARED, facts)]
    name = EventCode(event.code).name.lower() if event.code in EventCode else "unknown"
    kind, alarm = _ALARMS.get(event.code, (NOTICE, name))
    number = next((event.items[i] for i in _SOURCE_ITEMS if i in event.items), None)
    detail = event.raw.hex(" ") if name in ("unknown", "input_changed") else None
    for item, words in _DETAILS.items():
        if event.items.get(item, len(words)) < len(words):
            detail = words[event.items[item]]
    kind = CLEARED if detail == "within" else kind
    source = "logger" if number is None else f"input_{number}"
    return [
        (kind, {"alarm": alarm, "source": source, "detail": detail, **_figures(event)})
    ]


def _figures(event: Event) -> dict[str, float]:
    """The SIM card that an event is about, from 1, and the battery's loaded voltage."""
    items, figures = event.items, dict[str, float]()
    if (sim := items.get("failed_sim", items.get("inactive_sim"))) is not None:
        figures["sim"] = sim + 1
    if "loaded_millivolts" in items:
        figures["loaded_voltage"] = items["loaded_millivolts"] / 1000
    return figures


def note_alarm(state: LoggerState, kind: str, alarm: str, source: str) -> None:
    """Remember what a later event, which says less, will refer to."""
    if kind == RAISED:
        state.last_raised = state.last_raised | {source: alarm}
    if alarm == "current":
        others = tuple(s for s in state.current_alarms if s != source)
        state.current_alarms = (*others, source) if kind == RAISED else others


def _current_source(event: Event, state: LoggerState, at: int, *, ends: bool) -> str:
    """The input of a current-loop event. Only "too high" is sure to name it."""
    raised = state.current_alarms
    if (number := event.items.get("current_input")) is not None:
        source = f"input_{number}"
        was_unnamed = ends and source not in raised and "logger" in raised
        return "logger" if was_unnamed else source
    if ends and raised:
        return raised[-1]
    loops = [
        f"input_{n}"
        for n in ALL_INPUTS
        if state.input_type(n, at) is InputType.CURRENT_LOOP
    ] or [source for source, alarm in state.last_raised.items() if alarm == "current"]
    return loops[0] if len(loops) == 1 else "logger"


def _input_alarms(
    number: int, level: int, state: LoggerState, at: int
) -> Iterator[AlarmEvent]:
    kind = state.input_type(number, at) or state.input_type(number)
    conditions = CONDITIONS.get(kind or InputType.COUNTER, {})
    source = f"input_{number}"
    faults = {name: each[level] for name, each in conditions.items() if level in each}
    raised = [name for name, fault in faults.items() if fault]
    for name in raised:
        yield RAISED, {"alarm": name, "source": source, "detail": faults[name]}
    if faults and not raised:
        # The logger says only that all is well. What ended is what it last raised.
        ended = state.last_raised.get(source)
        name = ended if ended in faults else next(iter(faults))
        yield CLEARED, {"alarm": name, "source": source, "detail": None}
