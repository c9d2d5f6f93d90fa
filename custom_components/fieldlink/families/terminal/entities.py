"""A controller's entities: only those that its description enables."""

from collections.abc import Awaitable, Callable, Iterator, Mapping
from functools import cache, partial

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
from homeassistant.core import HomeAssistant

from ...base.entities.alarms import Alarm, AlarmSource
from ...base.entities.descriptions import (
    BinarySensorDescription,
    Description,
    FanDescription,
    Key,
    SensorDescription,
    SwitchDescription,
    numbered,
)
from ...base.runtime.outputs import OutputDriver
from ...base.runtime.text import translated
from ...protocols.terminal import models
from ...protocols.terminal.models import MAINS, SWITCHED, Channel, Flag
from .alarms import alarm_of, flag_number, flags_of
from .settings import TerminalSettings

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


@cache
def bit_key(kind: str, number: int) -> Key[bool]:
    """The key of a contact, an input or a switched output."""
    return Key(f"{kind}_{number}")


@cache
def measurement_key(kind: str, number: int) -> Key[float]:
    """The key of a temperature, an analog value or a fan's speed."""
    return Key(f"{kind}_{number}")


@cache
def fan_key(number: int) -> Key[int]:
    """The key of a fan's setting."""
    return Key(f"fan_{number}")


def flag_key(flag: Flag) -> Key[bool]:
    """The key of a flag's binary sensor."""
    number = flag_number(flag)
    return Key(f"flag_{flag.name}_{number}" if number else f"flag_{flag.name}")


def alarm_source(hass: HomeAssistant, alarm: Alarm) -> AlarmSource:
    """The probe, fan or input behind an alarm."""
    flags = [flag_key(flag) for flag in models.FLAGS if alarm_of(flag) == alarm]
    kind, _, number = alarm.source.rpartition("_")
    if not kind:
        return AlarmSource(flags)
    platform = "fan" if kind == "fan" else "sensor"
    label = translated(hass, f"entity.{platform}.{kind}.name", number=number)
    return AlarmSource([alarm.source, *flags], label)


def channel_entities(
    board: models.Description,
    settings: TerminalSettings,
    switches: Mapping[Channel, OutputDriver],
    set_fan: Callable[[int, int | None], Awaitable[None]],
) -> Iterator[Description]:
    """The entities of the board's channels and flags."""
    for kind in SWITCHED:
        for n in board.numbers(kind):
            yield SwitchDescription(
                key=bit_key(kind, n),
                **numbered(kind, n),
                set_fn=switches[kind, n].async_set,
                pulse_fn=switches[kind, n].async_pulse,
                driver=switches[kind, n],
            )
    for n in board.numbers("fan"):
        yield FanDescription(
            key=fan_key(n), **numbered("fan", n), set_fn=partial(set_fan, n)
        )
        yield _sensor("fan_speed", n, None, REVOLUTIONS_PER_MINUTE, 0)
    for n in board.numbers("temperature"):
        yield _sensor("temperature", n, *MEASURES["temperature"], 1)
    for n in board.numbers("analog"):
        if n == MAINS:
            yield _sensor("analog", n, *MEASURES["voltage"], 0, "mains_voltage")
        else:
            yield _sensor("analog", n, *MEASURES[settings.measured_by(n)], 1)
    for kind in ("contact", "ttl_input"):
        for n in board.numbers(kind):
            yield BinarySensorDescription(key=bit_key(kind, n), **numbered(kind, n))
    for flag in flags_of(board):
        yield BinarySensorDescription(
            key=flag_key(flag),
            translation_key=f"flag_{flag.name}",
            translation_placeholders={"number": str(flag_number(flag))},
            device_class=_FLAG_CLASSES.get(flag.name, BinarySensorDeviceClass.PROBLEM),
            entity_category=EntityCategory.DIAGNOSTIC,
        )


def _sensor(
    kind: str,
    number: int,
    device_class: SensorDeviceClass | None,
    unit: str | None,
    decimals: int,
    name: str | None = None,
) -> SensorDescription[float]:
    return SensorDescription(
        key=measurement_key(kind, number),
        **numbered(name or kind, number),
        device_class=device_class,
        native_unit_of_measurement=unit,
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=decimals,
    )
