"""What a logger's entities show."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

from ...base.device import Attributes
from ...meters.counting import Count
from ...meters.meter import Meter
from ...meters.rows import Dial
from ...protocols.gsm import signal_dbm
from ...protocols.rtu.inputs import (
    CONDITIONS,
    GAUGES,
    INPUTS,
    MEASURING_INPUTS,
    InputType,
)
from .meters import measures
from .state import LoggerState

_LOW_BATTERY_MILLIVOLTS = 3000

type Value = tuple[str, Any] | tuple[str, Any, Attributes | None]


def logger_values(state: LoggerState) -> Iterator[Value]:
    """All but the measuring inputs and the overdue sensor."""
    idle = state.number("battery_millivolts")
    loaded = state.number("loaded_millivolts_before")
    # Zero means not measured. A lithium cell shows its age only under load.
    weakest = loaded or idle
    yield "battery_voltage", idle / 1000 if idle else None
    yield "battery_low", weakest <= _LOW_BATTERY_MILLIVOLTS if weakest else None
    yield "signal", _signal(state)
    power = state.number("external_power")
    yield "power_source", None if power is None else "external" if power else "battery"
    heat = state.number("processor_decidegrees")
    yield "processor_temperature", None if heat is None else heat / 10
    yield "firmware", (state.text("firmware") or "")[:64] or None
    contact = state.last_contact
    yield "last_contact", contact and datetime.fromtimestamp(contact, UTC)
    yield from _settings(state)
    for number in INPUTS:
        kind, level = state.input_type(number), state.number(f"state_{number}")
        conditions = {} if kind is None else CONDITIONS.get(kind, {})
        for name, levels in conditions.items():
            if level is None or level not in levels:
                yield f"input_{number}_{name}", None
            else:
                detail = levels[level]
                yield f"input_{number}_{name}", bool(detail), {"detail": detail}


def input_value(
    state: LoggerState, number: int, meter: Meter, dial: Dial | None
) -> Value:
    """The sensor of a measuring input."""
    kind = state.input_type(number) or InputType.COUNTER
    key, raw = f"input_{number}_{measures(kind)}", state.number(f"counter_{number}")
    attributes = {"statistic_id": meter.statistic_id}
    if raw is None:
        return key, None, attributes
    if kind in GAUGES:
        no_probe = kind is InputType.DS18B20 and state.number(f"state_{number}") == 0
        measurement = None if no_probe else GAUGES[kind](raw)
        return key, measurement and measurement.now, attributes
    if meter.quantity.unit is None:
        return key, raw, attributes
    latest = Count(state.held_at(f"counter_{number}"), raw)
    return key, round(_dial_now(meter, dial, latest), 6), attributes


def _dial_now(meter: Meter, dial: Dial | None, latest: Count) -> float:
    """Telemetry is often ahead of the archive, and so of the statistics."""
    assert meter.counter is not None
    weight, typed = meter.scale.weight, meter.scale.dial
    if dial is None:
        return typed[1] if typed else latest.value * weight
    # What was counted before the dial was read is in that reading already.
    if latest.at <= dial.count.at or (typed and typed[0] > dial.count.at):
        return dial.reading
    return dial.reading + (meter.counter.step(dial.count, latest) or 0) * weight


def _signal(state: LoggerState) -> float | None:
    power = (state.text("network_status") or "").partition(",")[0].strip()
    if power.startswith("-") and power[1:].isdecimal() and int(power) > -2000:
        return int(power) / 10
    return signal_dbm(state.number("signal"))


def _settings(state: LoggerState) -> Iterator[Value]:
    """They show what the logger has confirmed, with what is queued beside it."""
    pending = [command.describe() for command in state.commands]
    yield "pending_commands", len(pending), {"commands": pending}
    queued = {
        facts["parameter"]: facts["value"] for facts in pending if "value" in facts
    }
    yield (
        "log_interval",
        state.number("log_interval"),
        {"pending": queued.get("log_interval")},
    )
    for name in (f"output_{number}" for number in MEASURING_INPUTS):
        level, wanted = state.number(name), queued.get(name)
        waiting = None if wanted is None else "on" if wanted else "off"
        yield name, None if level is None else bool(level), {"pending": waiting}
