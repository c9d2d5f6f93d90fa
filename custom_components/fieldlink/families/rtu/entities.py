"""A logger's entities, by the types of its inputs."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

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

from ...base.alarms import ALARM
from ...base.descriptions import (
    BinarySensorDescription,
    ButtonDescription,
    Description,
    EventDescription,
    NumberDescription,
    SensorDescription,
    SwitchDescription,
)
from ...base.entities import FIRMWARE, OVERDUE, SIGNAL
from ...meters.meter import Meter
from ...protocols.rtu.inputs import CONDITIONS, INPUTS, MEASURING_INPUTS, InputType
from ...protocols.rtu.parameters import BY_NAME
from .meters import measures
from .options import CONF_INPUTS
from .queue import OUTCOMES

if TYPE_CHECKING:
    from .coordinator import RtuCoordinator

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
_FIXED = (
    ALARM,
    EventDescription(
        key="command",
        translation_key="command",
        event_types=OUTCOMES,
        entity_category=_DIAGNOSTIC,
    ),
    OVERDUE,
    BinarySensorDescription(
        key="battery_low",
        device_class=BinarySensorDeviceClass.BATTERY,
        entity_category=_DIAGNOSTIC,
    ),
    SensorDescription(
        key="battery_voltage",
        translation_key="battery_voltage",
        device_class=SensorDeviceClass.VOLTAGE,
        native_unit_of_measurement=UnitOfElectricPotential.VOLT,
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=2,
        entity_category=_DIAGNOSTIC,
    ),
    SIGNAL,
    SensorDescription(
        key="power_source",
        translation_key="power_source",
        device_class=SensorDeviceClass.ENUM,
        options=["battery", "external"],
        entity_category=_DIAGNOSTIC,
    ),
    SensorDescription(
        key="processor_temperature",
        translation_key="processor_temperature",
        device_class=SensorDeviceClass.TEMPERATURE,
        native_unit_of_measurement=UnitOfTemperature.CELSIUS,
        state_class=SensorStateClass.MEASUREMENT,
        entity_category=_DIAGNOSTIC,
    ),
    FIRMWARE,
    SensorDescription(
        key="last_contact",
        translation_key="last_contact",
        device_class=SensorDeviceClass.TIMESTAMP,
        entity_category=_DIAGNOSTIC,
    ),
    SensorDescription(
        key="pending_commands",
        translation_key="pending_commands",
        entity_category=_DIAGNOSTIC,
    ),
)


def logger_entities(logger: RtuCoordinator) -> Iterator[Description]:
    """Inputs appear with the logger's first call."""
    state = logger.ledger.state
    yield from _FIXED
    yield NumberDescription(
        key="log_interval",
        translation_key="log_interval",
        device_class=NumberDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.SECONDS,
        native_min_value=60,
        native_max_value=31 * 86400,
        mode=NumberMode.BOX,
        entity_category=EntityCategory.CONFIG,
        set_fn=partial(logger.async_set, "log_interval"),
    )
    yield ButtonDescription(
        key="restart",
        device_class=ButtonDeviceClass.RESTART,
        entity_category=EntityCategory.CONFIG,
        press_fn=partial(logger.async_set, "restart", _RESTART_DELAY),
    )
    if logger.has_serial_port:
        yield EventDescription(
            key="serial", translation_key="serial", event_types=["received"]
        )
    for name, number in ((f"output_{n}", n) for n in MEASURING_INPUTS):
        if BY_NAME[name].number not in state.unsupported:
            yield SwitchDescription(
                key=name,
                translation_key="numbered_output",
                translation_placeholders={"number": str(number)},
                set_fn=partial(logger.async_set, name),
            )
    for number in INPUTS:
        if meter := logger.meter_of(number):
            yield _input_sensor(logger, number, meter)
        kind = state.input_type(number)
        for condition in () if kind is None else CONDITIONS.get(kind, ()):
            yield BinarySensorDescription(
                key=f"input_{number}_{condition}",
                translation_key=f"input_{condition}",
                translation_placeholders={"number": str(number)},
                device_class=_CONDITION_CLASSES.get(condition),
                entity_category=_DIAGNOSTIC if condition.endswith("fault") else None,
            )


def _input_sensor(
    logger: RtuCoordinator, number: int, meter: Meter
) -> SensorDescription:
    """It has no state class: the Energy dashboard must offer only the statistic."""
    label = what = measures(logger.ledger.state.input_type(number) or InputType.COUNTER)
    if what == "count":
        label = logger.options[CONF_INPUTS].get(str(number), {}).get("kind", "pulses")
    return SensorDescription(
        key=f"input_{number}_{what}",
        translation_key=f"input_{label}",
        translation_placeholders={"number": str(number)},
        device_class=meter.quantity.device_class,
        native_unit_of_measurement=meter.quantity.unit,
        suggested_display_precision=3
        if what == "count" and meter.quantity.unit
        else None,
    )
