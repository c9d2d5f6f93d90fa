"""Which parameters a logger is asked for, since its telemetry may leave them out."""

from collections.abc import Collection, Iterable

from ....protocols.rtu.inputs import FURTHER_INPUTS, INPUT_S, INPUTS
from ....protocols.rtu.models import RTU602, RTU800
from ....protocols.rtu.parameters import BY_NAME
from ..state.logger import LoggerState

_BATTERY_SCHEDULE = (
    "battery_schedule",
    "battery_schedule_type",
    "battery_schedule_days",
)
_HEALTH = ("signal", "battery_millivolts", "processor_decidegrees")


def before_the_archive(state: LoggerState, reported: Collection[int]) -> list[int]:
    """The types of an RTU800's further inputs, which say what their values are."""
    if state.model is not RTU800:
        return []
    return _numbers(state, (f"input_type_{n}" for n in FURTHER_INPUTS), reported)


def in_each_call(state: LoggerState, reported: Collection[int]) -> list[int]:
    """What the model has and the telemetry, with the `reported` numbers, lacked."""
    once = ("firmware", *(f"input_type_{n}" for n in INPUTS))
    names = [name for name in once if state.raw(name) is None]
    if state.has_serial_port:
        names.append("serial_enabled")
    if state.model is RTU602:
        names += _BATTERY_SCHEDULE
    if state.model is RTU800:
        names += [f"state_{n}" for n in FURTHER_INPUTS]
        names += [f"counter_{n}" for n in (*FURTHER_INPUTS, INPUT_S)]
    if BY_NAME["outputs"].number not in reported:
        names += [f"output_{n}" for n in state.outputs]
    return _numbers(state, names, reported)


def while_online(state: LoggerState) -> list[int]:
    """What would go stale in a call that has no end."""
    outputs = (f"output_{n}" for n in state.outputs)
    return _numbers(state, (*_HEALTH, "serial_enabled", *outputs), ())


def _numbers(
    state: LoggerState, names: Iterable[str], reported: Collection[int]
) -> list[int]:
    numbers = (BY_NAME[name].number for name in names if state.supports(name))
    return [number for number in numbers if number not in reported]
