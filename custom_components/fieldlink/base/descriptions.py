"""How a family describes its entities. Values arrive under the description's key."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, ClassVar

from homeassistant.components.binary_sensor import BinarySensorEntityDescription
from homeassistant.components.button import ButtonEntityDescription
from homeassistant.components.datetime import DateTimeEntityDescription
from homeassistant.components.event import EventEntityDescription
from homeassistant.components.fan import FanEntityDescription
from homeassistant.components.light import LightEntityDescription
from homeassistant.components.number import NumberEntityDescription
from homeassistant.components.select import SelectEntityDescription
from homeassistant.components.sensor import SensorEntityDescription
from homeassistant.components.switch import SwitchEntityDescription
from homeassistant.components.text import TextEntityDescription
from homeassistant.const import Platform
from homeassistant.helpers.entity import EntityDescription

type Setter[T] = Callable[[T], Awaitable[object]]


def numbered(kind: str, number: int) -> dict[str, Any]:
    """The key and name of one of several entities of a kind."""
    return {
        "key": f"{kind}_{number}",
        "translation_key": kind,
        "translation_placeholders": {"number": str(number)},
    }


@dataclass(frozen=True, kw_only=True)
class Description(EntityDescription):
    """What all of our descriptions have."""

    platform: ClassVar[Platform]
    always_available: bool = False


@dataclass(frozen=True, kw_only=True)
class BinarySensorDescription(Description, BinarySensorEntityDescription):
    """Its value is a bool."""

    platform = Platform.BINARY_SENSOR


@dataclass(frozen=True, kw_only=True)
class ButtonDescription(Description, ButtonEntityDescription):
    """It has no value."""

    platform = Platform.BUTTON
    press_fn: Callable[[], Awaitable[object]]


@dataclass(frozen=True, kw_only=True)
class DateTimeDescription(Description, DateTimeEntityDescription):
    """Its value is an aware datetime."""

    platform = Platform.DATETIME
    set_fn: Setter[datetime]


@dataclass(frozen=True, kw_only=True)
class EventDescription(Description, EventEntityDescription):
    """It gets events in place of values."""

    platform = Platform.EVENT


@dataclass(frozen=True, kw_only=True)
class FanDescription(Description, FanEntityDescription):
    """Its value is a percentage. Setting None means on, at the last speed."""

    platform = Platform.FAN
    set_fn: Setter[int | None]


@dataclass(frozen=True, kw_only=True)
class LightDescription(Description, LightEntityDescription):
    """Its value is a brightness from 0, which is off, to 255."""

    platform = Platform.LIGHT
    set_fn: Setter[int | None]
    dimmable: bool
    recalls_level: bool
    """Whether it can be set to None, which means on, at the device's own level."""


@dataclass(frozen=True, kw_only=True)
class NumberDescription(Description, NumberEntityDescription):
    """Its value is the native value."""

    platform = Platform.NUMBER
    set_fn: Setter[float]


@dataclass(frozen=True, kw_only=True)
class SelectDescription(Description, SelectEntityDescription):
    """Its value is one of its options."""

    platform = Platform.SELECT
    set_fn: Setter[str]


@dataclass(frozen=True, kw_only=True)
class SensorDescription(Description, SensorEntityDescription):
    """Its value is the native value."""

    platform = Platform.SENSOR


@dataclass(frozen=True, kw_only=True)
class SwitchDescription(Description, SwitchEntityDescription):
    """Its value is a bool."""

    platform = Platform.SWITCH
    set_fn: Setter[bool]


@dataclass(frozen=True, kw_only=True)
class TextDescription(Description, TextEntityDescription):
    """Its value is a string."""

    platform = Platform.TEXT
    set_fn: Setter[str]
