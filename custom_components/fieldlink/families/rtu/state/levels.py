"""Which alarms a logger can have, and which of them its levels show. No I/O."""

from collections.abc import Iterator

from ....base.entities.alarms import Alarm
from ....protocols.rtu.inputs import (
    ALL_INPUTS,
    CONDITIONS,
    COUNTERS,
    GAUGES,
    MEASURING_INPUTS,
    InputType,
)
from .logger import LoggerState

# The logger tells when these happen, and never that they are over.
_MOMENTARY = ("pulse_rate", "gas_meter")
_OF_THE_LOGGER = ("power", "battery")
_LOW_BATTERY_MILLIVOLTS = 3000
_BY_EVENT_ONLY: dict[str, tuple[InputType, ...]] = {
    "threshold": (*COUNTERS, *GAUGES),
    "pulse_rate": (*COUNTERS,),
    "gas_meter": (InputType.GAS_METER,),
    "current": (InputType.CURRENT_LOOP,),
}
INPUT_OF = {f"input_{number}": number for number in ALL_INPUTS}
"""By an alarm's source."""


def kinds_of(state: LoggerState) -> set[str]:
    """The alarms that its inputs can raise. Until their types are known, all."""
    types = {state.input_type(number) for number in ALL_INPUTS} - {None}
    inputs = (_kinds_of_type(kind) for kind in InputType if kind in types or not types)
    return set(_OF_THE_LOGGER).union(*inputs)


def is_battery_low(state: LoggerState) -> bool | None:
    """Zero means not measured. A lithium cell shows its age only under load."""
    loaded = state.number("loaded_millivolts_before")
    weakest = loaded or state.number("battery_millivolts")
    return weakest <= _LOW_BATTERY_MILLIVOLTS if weakest else None


def input_faults(state: LoggerState) -> Iterator[tuple[Alarm, str, int]]:
    """What the inputs' levels show to be wrong, with its detail and its time."""
    for source, number in INPUT_OF.items():
        kind, name = state.input_type(number), f"state_{number}"
        if kind is not None and (level := state.number(name)) is not None:
            for alarm, levels in CONDITIONS.get(kind, {}).items():
                if detail := levels.get(level):
                    yield Alarm(alarm, source), detail, state.held_at(name)


def has_ended(state: LoggerState, alarm: Alarm) -> bool:
    """Whether the logger shows that an alarm's cause is gone."""
    if alarm.kind == "power":
        return bool(state.number("external_power"))
    if alarm.kind == "battery":
        return is_battery_low(state) is False
    if alarm.kind in _MOMENTARY:
        return True
    number = INPUT_OF.get(alarm.source)
    if number is None or (kind := state.input_type(number)) is None:
        return alarm.kind not in kinds_of(state)
    if alarm.kind == "threshold" and number in MEASURING_INPUTS:
        is_off = state.number(f"threshold_watch_{number}") == 0
        return is_off or alarm.kind not in _kinds_of_type(kind)
    if (levels := CONDITIONS.get(kind, {}).get(alarm.kind)) is None:
        return alarm.kind not in _kinds_of_type(kind)
    level = state.number(f"state_{number}")
    return level is not None and level in levels and not levels[level]


def _kinds_of_type(kind: InputType) -> set[str]:
    by_event = (alarm for alarm, types in _BY_EVENT_ONLY.items() if kind in types)
    return {*CONDITIONS.get(kind, ()), *by_event}
