"""A controller's entities: only those that its description enables."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.sensor import SensorDeviceClass, SensorStateClass
from homeassistant.const import (
    LIGHT_LUX,
    REVOLUTIONS_PER_MINUTE,
    EntityCategory,
    UnitOfElectricCurrent,
    UnitOfElectricPotential,
    UnitOfTemperature,
)

from ...base.alarms import ALARM
from ...base.descriptions import (
    BinarySensorDescription,
    Description,
    FanDescription,
    SensorDescription,
    SwitchDescription,
    numbered,
)
from ...base.entities import LINK_COUNTERS
from ...protocols.terminal.models import MAINS, SWITCHED, Flag
from .alarms import flag_number, flags_of

if TYPE_CHECKING:
    from .coordinator import TerminalCoordinator

MEASURES: dict[str, tuple[SensorDeviceClass | None, str | None]] = {
    "voltage": (SensorDeviceClass.VOLTAGE, UnitOfElectricPotential.VOLT),
    "current": (SensorDeviceClass.CURRENT, UnitOfElectricCurrent.AMPERE),
    "humidity": (SensorDeviceClass.HUMIDITY, "%"),
    "illuminance": (SensorDeviceClass.ILLUMINANCE, LIGHT_LUX),
    "temperature": (SensorDeviceClass.TEMPERATURE, UnitOfTemperature.CELSIUS),
    "percentage": (None, "%"),
    "plain": (None, None),
}
_FLAG_CLASSES = {
    "battery": BinarySensorDeviceClass.BATTERY,
    "usb": BinarySensorDeviceClass.PLUG,
    "usb_power": BinarySensorDeviceClass.POWER,
}


def flag_key(flag: Flag) -> str:
    """The key of a flag's binary sensor."""
    number = flag_number(flag)
    return f"flag_{flag.name}_{number}" if number else f"flag_{flag.name}"


def controller_entities(controller: TerminalCoordinator) -> Iterator[Description]:
    """All of them."""
    board = controller.client.description
    yield ALARM
    for kind in SWITCHED:
        for n in board.numbers(kind):
            yield SwitchDescription(
                **numbered(kind, n), set_fn=partial(controller.async_set, kind, n)
            )
    for n in board.numbers("fan"):
        yield FanDescription(
            **numbered("fan", n), set_fn=partial(controller.async_set, "fan", n)
        )
        yield _sensor(numbered("fan_speed", n), None, REVOLUTIONS_PER_MINUTE, 0)
    for n in board.numbers("temperature"):
        yield _sensor(numbered("temperature", n), *MEASURES["temperature"], 1)
    for n in board.numbers("analog"):
        if n == MAINS:
            names = {"key": f"analog_{n}", "translation_key": "mains_voltage"}
            yield _sensor(names, *MEASURES["voltage"], 0)
        else:
            yield _sensor(
                numbered("analog", n), *MEASURES[controller.options[f"analog_{n}"]], 1
            )
    for kind in ("contact", "ttl_input"):
        yield from (
            BinarySensorDescription(**numbered(kind, n)) for n in board.numbers(kind)
        )
    for flag in flags_of(board):
        yield BinarySensorDescription(
            key=flag_key(flag),
            translation_key=f"flag_{flag.name}",
            translation_placeholders={"number": str(flag_number(flag))},
            device_class=_FLAG_CLASSES.get(flag.name, BinarySensorDeviceClass.PROBLEM),
            entity_category=EntityCategory.DIAGNOSTIC,
        )
    yield from controller.clock.entities()
    yield from controller.modem.entities()
    yield from LINK_COUNTERS


def _sensor(
    names: dict[str, Any],
    device_class: SensorDeviceClass | None,
    unit: str | None,
    decimals: int,
) -> SensorDescription:
    return SensorDescription(
        **names,
        device_class=device_class,
        native_unit_of_measurement=unit,
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=decimals,
    )
