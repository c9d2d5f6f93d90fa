"""What a logger's entities show."""

from datetime import UTC, datetime

from ...base.entities.common import FIRMWARE, SIGNAL
from ...base.entities.device import Device
from ...protocols.gsm import signal_dbm
from ...protocols.rtu.inputs import ALL_INPUTS, CONDITIONS, GAUGES, OUTPUTS, InputType
from . import entities
from .state.logger import LoggerState

_LOW_BATTERY_MILLIVOLTS = 3000


def publish_state(device: Device, state: LoggerState) -> None:
    """Show all but the measuring inputs and the overdue sensor."""
    publish = device.publish
    idle = state.number("battery_millivolts")
    loaded = state.number("loaded_millivolts_before")
    # Zero means not measured. A lithium cell shows its age only under load.
    weakest = loaded or idle
    publish(entities.BATTERY_VOLTAGE.key, idle / 1000 if idle else None)
    publish(
        entities.BATTERY_LOW.key,
        weakest <= _LOW_BATTERY_MILLIVOLTS if weakest else None,
    )
    publish(SIGNAL.key, _signal(state))
    power = state.number("external_power")
    publish(
        entities.POWER_SOURCE.key,
        None if power is None else "external" if power else "battery",
    )
    heat = state.number("processor_decidegrees")
    publish(entities.PROCESSOR_TEMPERATURE.key, None if heat is None else heat / 10)
    publish(FIRMWARE.key, (state.text("firmware") or "")[:64] or None)
    if state.last_contact:
        publish(
            entities.LAST_CONTACT.key, datetime.fromtimestamp(state.last_contact, UTC)
        )
    _publish_settings(device, state)
    for number in ALL_INPUTS:
        kind, level = state.input_type(number), state.number(f"state_{number}")
        conditions = {} if kind is None else CONDITIONS.get(kind, {})
        for name, levels in conditions.items():
            key = entities.condition_key(number, name)
            if level is None or level not in levels:
                publish(key, None)
            else:
                publish(key, bool(levels[level]), {"detail": levels[level]})


def input_value(state: LoggerState, number: int) -> float | None:
    """A measuring input's latest count, or its gauge's value."""
    kind = state.input_type(number) or InputType.COUNTER
    raw = state.number(f"counter_{number}")
    if raw is None or kind not in GAUGES:
        return raw
    no_probe = kind is InputType.DS18B20 and state.number(f"state_{number}") == 0
    measurement = None if no_probe else GAUGES[kind](raw)
    return measurement.now if measurement else None


def _signal(state: LoggerState) -> float | None:
    power = (state.text("network_status") or "").partition(",")[0].strip()
    if power.startswith("-") and power[1:].isdecimal() and int(power) > -2000:
        return int(power) / 10
    return signal_dbm(state.number("signal"))


def _publish_settings(device: Device, state: LoggerState) -> None:
    """Show what the logger has confirmed, with what is queued beside it."""
    pending = [command.describe() for command in state.commands]
    device.publish(entities.PENDING_COMMANDS.key, len(pending), {"commands": pending})
    queued = {
        facts["parameter"]: facts["value"] for facts in pending if "value" in facts
    }
    interval = entities.LOG_INTERVAL
    device.publish(interval, state.number(interval), {"pending": queued.get(interval)})
    for key in map(entities.output_key, OUTPUTS):
        level, wanted = state.number(key), queued.get(key)
        waiting = None if wanted is None else "on" if wanted else "off"
        device.publish(
            key, None if level is None else bool(level), {"pending": waiting}
        )
