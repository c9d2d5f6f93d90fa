"""A logger's entities, by the types of its inputs."""

from collections.abc import Awaitable, Callable, Iterator
from datetime import datetime
from functools import partial
from typing import Any

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.button import ButtonDeviceClass
from homeassistant.components.number import NumberDeviceClass, NumberMode
from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.const import (
    EntityCategory,
    UnitOfElectricPotential,
    UnitOfTemperature,
    UnitOfTime,
)

from ...base.entities.alarms import ALARM
from ...base.entities.common import FIRMWARE, OVERDUE, SIGNAL
from ...base.entities.descriptions import (
    BinarySensorDescription,
    ButtonDescription,
    Description,
    EventDescription,
    EventKey,
    Key,
    NumberDescription,
    SensorDescription,
    SwitchDescription,
    numbered,
)
from ...protocols.rtu.inputs import ALL_INPUTS, CONDITIONS, input_label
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
SERIAL = EventDescription(
    key=EventKey("serial"), translation_key="serial", event_types=["received"]
)
COMMAND = EventDescription(
    key=EventKey("command"),
    translation_key="command",
    event_types=["done", "failed", "unconfirmed", "expired", "cancelled"],
    entity_category=_DIAGNOSTIC,
)
BATTERY_LOW = BinarySensorDescription(
    key=Key("battery_low"),
    device_class=BinarySensorDeviceClass.BATTERY,
    entity_category=_DIAGNOSTIC,
)
BATTERY_VOLTAGE = SensorDescription(
    key=Key[float]("battery_voltage"),
    translation_key="battery_voltage",
    device_class=SensorDeviceClass.VOLTAGE,
    native_unit_of_measurement=UnitOfElectricPotential.VOLT,
    state_class=SensorStateClass.MEASUREMENT,
    suggested_display_precision=2,
    entity_category=_DIAGNOSTIC,
)
POWER_SOURCE = SensorDescription(
    key=Key[str]("power_source"),
    translation_key="power_source",
    device_class=SensorDeviceClass.ENUM,
    options=["battery", "external"],
    entity_category=_DIAGNOSTIC,
)
PROCESSOR_TEMPERATURE = SensorDescription(
    key=Key[float]("processor_temperature"),
    translation_key="processor_temperature",
    device_class=SensorDeviceClass.TEMPERATURE,
    native_unit_of_measurement=UnitOfTemperature.CELSIUS,
    state_class=SensorStateClass.MEASUREMENT,
    entity_category=_DIAGNOSTIC,
)
LAST_CONTACT = SensorDescription(
    key=Key[datetime]("last_contact"),
    translation_key="last_contact",
    device_class=SensorDeviceClass.TIMESTAMP,
    entity_category=_DIAGNOSTIC,
)
PENDING_COMMANDS = SensorDescription(
    key=Key[int]("pending_commands"),
    translation_key="pending_commands",
    entity_category=_DIAGNOSTIC,
)
FIRST_CALL = SensorDescription(
    key=Key[str]("first_call"),
    translation_key="first_call",
    device_class=SensorDeviceClass.ENUM,
    options=["nothing", "unreadable", "other_imei", "wrong_key"],
)
_FIXED = (
    *(ALARM, COMMAND, OVERDUE, BATTERY_LOW, BATTERY_VOLTAGE, SIGNAL, POWER_SOURCE),
    *(PROCESSOR_TEMPERATURE, FIRMWARE, LAST_CONTACT, PENDING_COMMANDS),
)


def output_key(number: int) -> Key[bool]:
    """The key of an output, which is also its parameter's name."""
    return Key(f"output_{number}")


def condition_key(number: int, condition: str) -> Key[bool]:
    """The key of something that can be wrong with an input."""
    return Key(f"input_{number}_{condition}")


def _labelled(kind: str, number: int) -> dict[str, Any]:
    """The name of an input's entity."""
    label = {"number": input_label(number)}
    return {"translation_key": kind, "translation_placeholders": label}


def logger_entities(
    state: LoggerState,
    set_parameter: Callable[[str, float], Awaitable[None]],
    pulse: Callable[[int, float], Awaitable[None]],
) -> Iterator[Description]:
    """All but the measuring sensors. Inputs appear with the logger's first call."""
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
    yield ButtonDescription(
        key="restart",
        device_class=ButtonDeviceClass.RESTART,
        entity_category=EntityCategory.CONFIG,
        press_fn=partial(set_parameter, "restart", _RESTART_DELAY),
    )
    if state.has_serial_port:
        yield SERIAL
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
            yield BinarySensorDescription(
                key=condition_key(number, condition),
                **_labelled(f"input_{condition}", number),
                device_class=_CONDITION_CLASSES.get(condition),
                entity_category=_DIAGNOSTIC if condition.endswith("fault") else None,
            )
