"""A logger's entities, by the types of its inputs, and what they show."""

from collections.abc import Awaitable, Callable, Iterator
from datetime import UTC, datetime
from functools import cache, partial
import struct
from typing import Any

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.number import NumberDeviceClass, NumberMode
from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.const import EntityCategory, UnitOfTemperature, UnitOfTime

from ...base.entities.common import (
    FIRMWARE,
    OVERDUE,
    SIGNAL,
    diagnostic,
    disabled,
    event,
    restart_button,
    voltage,
)
from ...base.entities.descriptions import (
    BinarySensorDescription,
    Description,
    Key,
    NumberDescription,
    SensorDescription,
    SwitchDescription,
    numbered,
)
from ...base.entities.device import Device
from ...protocols.gsm import signal_dbm
from ...protocols.rtu.inputs import (
    ALL_INPUTS,
    CONDITIONS,
    GAUGES,
    INPUTS,
    OUTPUTS,
    InputType,
    input_label,
)
from .state.levels import is_battery_low
from .state.logger import LoggerState

_DIAGNOSTIC = EntityCategory.DIAGNOSTIC
# Seconds: time to finish the call first.
_RESTART_DELAY = 30
_CONDITION_CLASSES = {
    "line_fault": BinarySensorDeviceClass.PROBLEM,
    "probe_fault": BinarySensorDeviceClass.PROBLEM,
    "leak": BinarySensorDeviceClass.MOISTURE,
    "magnet": BinarySensorDeviceClass.TAMPER,
    "tamper": BinarySensorDeviceClass.TAMPER,
}

LOG_INTERVAL = Key[float]("log_interval")
SERIAL = event("serial", "received")
_ENDINGS = ("done", "failed", "unconfirmed", "expired", "cancelled")
COMMAND = event("command", *_ENDINGS, entity_category=_DIAGNOSTIC)
BATTERY_LOW = BinarySensorDescription(
    key=Key("battery_low"),
    device_class=BinarySensorDeviceClass.BATTERY,
    entity_category=_DIAGNOSTIC,
)
BATTERY_VOLTAGE = voltage("battery_voltage", decimals=2)
POWER_SOURCE = diagnostic(
    Key[str]("power_source"),
    device_class=SensorDeviceClass.ENUM,
    options=["battery", "external"],
)
PROCESSOR_TEMPERATURE = diagnostic(
    Key[float]("processor_temperature"),
    device_class=SensorDeviceClass.TEMPERATURE,
    native_unit_of_measurement=UnitOfTemperature.CELSIUS,
    state_class=SensorStateClass.MEASUREMENT,
)
LAST_CONTACT = diagnostic(
    Key[datetime]("last_contact"), device_class=SensorDeviceClass.TIMESTAMP
)
PENDING_COMMANDS = diagnostic(Key[int]("pending_commands"))
FIRST_CALL = SensorDescription(
    key=Key[str]("first_call"),
    translation_key="first_call",
    device_class=SensorDeviceClass.ENUM,
    options=["nothing", "unreadable", "other_imei", "wrong_key"],
)
OPERATOR = diagnostic(Key[str]("operator"))
_NETWORKS = ("no_network", "nb_iot", "lte_m", "gsm")
NETWORK_TYPE = disabled(
    diagnostic(
        Key[str]("network_type"),
        device_class=SensorDeviceClass.ENUM,
        options=list(_NETWORKS),
    )
)
_RESISTANCES = struct.Struct("<6H")
_OHMS_IN_A_STEP = 10
_FIXED = (
    *(COMMAND, OVERDUE, BATTERY_LOW, LAST_CONTACT, PENDING_COMMANDS),
    *(disabled(BATTERY_VOLTAGE), disabled(SIGNAL), disabled(POWER_SOURCE)),
    *(disabled(PROCESSOR_TEMPERATURE), disabled(FIRMWARE), disabled(OPERATOR)),
)


@cache
def output_key(number: int) -> Key[bool]:
    """The key of an output, which is also its parameter's name."""
    return Key(f"output_{number}")


@cache
def condition_key(number: int, condition: str) -> Key[bool]:
    """The key of something that can be wrong with an input."""
    return Key(f"input_{number}_{condition}")


@cache
def _resistance(number: int) -> SensorDescription[float]:
    return SensorDescription(
        key=Key[float](f"input_{number}_resistance"),
        **_labelled("input_resistance", number),
        native_unit_of_measurement="Ω",
        state_class=SensorStateClass.MEASUREMENT,
        entity_category=_DIAGNOSTIC,
        entity_registry_enabled_default=False,
    )


@cache
def _condition(number: int, condition: str) -> BinarySensorDescription:
    # A fault is an alarm too, which the panel and the alarm entities show.
    is_fault = condition.endswith("fault")
    return BinarySensorDescription(
        key=condition_key(number, condition),
        **_labelled(f"input_{condition}", number),
        device_class=_CONDITION_CLASSES.get(condition),
        entity_category=_DIAGNOSTIC if is_fault else None,
        entity_registry_enabled_default=not is_fault,
    )


def _labelled(kind: str, number: int) -> dict[str, Any]:
    """The name of an input's entity."""
    label = {"number": input_label(number)}
    return {"translation_key": kind, "translation_placeholders": label}


def logger_entities(
    state: LoggerState,
    set_parameter: Callable[[str, float], Awaitable[None]],
    pulse: Callable[[int, float], Awaitable[None]],
) -> Iterator[Description]:
    """All but those of meters and alarms. Inputs appear with the first call."""
    yield from _FIXED
    if state.last_contact is None:
        yield FIRST_CALL
    yield NumberDescription(
        key=LOG_INTERVAL,
        translation_key="log_interval",
        device_class=NumberDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.SECONDS,
        native_min_value=60,
        native_max_value=31 * 86400,
        mode=NumberMode.BOX,
        entity_category=EntityCategory.CONFIG,
        set_fn=partial(set_parameter, LOG_INTERVAL),
    )
    yield restart_button(partial(set_parameter, "restart", _RESTART_DELAY))
    if state.has_serial_port:
        yield SERIAL
    if state.raw("network_type"):
        yield NETWORK_TYPE
    if state.raw("resistances"):
        yield from map(_resistance, INPUTS)
    for number in state.outputs:
        yield SwitchDescription(
            key=output_key(number),
            **numbered("numbered_output", number),
            set_fn=partial(set_parameter, output_key(number)),
            pulse_fn=partial(pulse, number),
        )
    for number in ALL_INPUTS:
        kind = state.input_type(number)
        for condition in () if kind is None else CONDITIONS.get(kind, ()):
            yield _condition(number, condition)


def publish_state(device: Device, state: LoggerState) -> None:
    """Show all but the measuring inputs and the overdue sensor."""
    publish = device.publish
    idle = state.number("battery_millivolts")
    publish(BATTERY_VOLTAGE.key, idle / 1000 if idle else None)
    publish(BATTERY_LOW.key, is_battery_low(state))
    publish(SIGNAL.key, _signal(state))
    power = state.number("external_power")
    publish(
        POWER_SOURCE.key, None if power is None else "external" if power else "battery"
    )
    heat = state.number("processor_decidegrees")
    publish(PROCESSOR_TEMPERATURE.key, None if heat is None else heat / 10)
    publish(FIRMWARE.key, (state.text("firmware") or "")[:64] or None)
    if state.last_contact:
        publish(LAST_CONTACT.key, datetime.fromtimestamp(state.last_contact, UTC))
    _publish_details(device, state)
    _publish_settings(device, state)
    for number in ALL_INPUTS:
        kind, level = state.input_type(number), state.number(f"state_{number}")
        conditions = {} if kind is None else CONDITIONS.get(kind, {})
        for name, levels in conditions.items():
            key = condition_key(number, name)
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


def _publish_details(device: Device, state: LoggerState) -> None:
    device.publish(OPERATOR.key, state.text("operator"))
    networks = dict[int | None, str](enumerate(_NETWORKS))
    device.publish(NETWORK_TYPE.key, networks.get(state.number("network_type")))
    if len(raw := state.raw("resistances") or b"") == _RESISTANCES.size:
        for number, steps in zip(INPUTS, _RESISTANCES.unpack(raw), strict=True):
            device.publish(_resistance(number).key, steps * _OHMS_IN_A_STEP)


def _publish_settings(device: Device, state: LoggerState) -> None:
    """Show what the logger has confirmed, with what is queued beside it."""
    pending = [command.describe() for command in state.commands]
    device.publish(PENDING_COMMANDS.key, len(pending), {"commands": pending})
    queued = {each["parameter"]: each["value"] for each in pending if "value" in each}
    interval = LOG_INTERVAL
    device.publish(interval, state.number(interval), {"pending": queued.get(interval)})
    for key in map(output_key, OUTPUTS):
        level, wanted = state.number(key), queued.get(key)
        waiting = None if wanted is None else "on" if wanted else "off"
        device.publish(
            key, None if level is None else bool(level), {"pending": waiting}
        )
