"""How a family describes its entities. Values arrive under the description's key."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, ClassVar, NamedTuple, NewType

from homeassistant.components.binary_sensor import BinarySensorEntityDescription
from homeassistant.components.button import ButtonEntityDescription
from homeassistant.components.climate import ClimateEntityDescription
from homeassistant.components.cover import CoverEntityDescription
from homeassistant.components.datetime import DateTimeEntityDescription
from homeassistant.components.event import EventEntityDescription
from homeassistant.components.fan import FanEntityDescription
from homeassistant.components.light import ColorMode, LightEntityDescription
from homeassistant.components.lock import LockEntityDescription
from homeassistant.components.number import NumberEntityDescription
from homeassistant.components.select import SelectEntityDescription
from homeassistant.components.sensor import SensorEntityDescription
from homeassistant.components.switch import SwitchEntityDescription
from homeassistant.components.text import TextEntityDescription
from homeassistant.const import Platform
from homeassistant.helpers.entity import EntityDescription

from ..runtime.outputs import OutputDriver

type Setter[T] = Callable[[T], Awaitable[object]]


class Key[T](str):
    """Names an entity's value, and tells mypy its type."""

    __slots__ = ()
    # Makes T invariant, so that a value of another type is an error.
    _type: list[T]


EventKey = NewType("EventKey", str)


def numbered(kind: str, number: int) -> dict[str, Any]:
    """The name of one of several entities of a kind."""
    return {
        "translation_key": kind,
        "translation_placeholders": {"number": str(number)},
    }


@dataclass(frozen=True, kw_only=True)
class Description(EntityDescription):
    """What all of our descriptions have. Their functions take no part in equality."""

    platform: ClassVar[Platform]
    always_available: bool = False
    is_pushed: bool = False
    """No poll limits how fast its values come, as in a fade."""
    enables_itself: bool = False
    """It is enabled if an earlier description had it disabled by default."""
    is_owned: bool = False
    """It writes a point of an assembled entity, and so stays out of sight."""


@dataclass(frozen=True, kw_only=True)
class BinarySensorDescription(Description, BinarySensorEntityDescription):
    """A binary sensor."""

    platform = Platform.BINARY_SENSOR
    key: Key[bool]


@dataclass(frozen=True, kw_only=True)
class ButtonDescription(Description, ButtonEntityDescription):
    """A button, which has no value."""

    platform = Platform.BUTTON
    press_fn: Callable[[], Awaitable[object]] = field(compare=False)


@dataclass(frozen=True, kw_only=True)
class AssembledDescription(Description):
    """An entity that may be made of several of a device's points."""

    is_complete: bool = True
    """False while a point is gone, which makes the entity unavailable."""
    memory_key: Key[Any] | None = None
    """A value that the device cannot tell, which is kept across restarts as JSON."""


class ClimateState(NamedTuple):
    """What a thermostat shows. None is unknown."""

    setpoint: float | None = None
    temperature: float | None = None
    is_on: bool | None = None
    is_heating: bool | None = None


@dataclass(frozen=True, kw_only=True)
class ClimateDescription(AssembledDescription, ClimateEntityDescription):
    """A heating thermostat. Without `power_fn` it is always on."""

    platform = Platform.CLIMATE
    key: Key[ClimateState]
    temperature_unit: str
    lowest: float
    highest: float
    step: float
    set_fn: Setter[float] = field(compare=False)
    power_fn: Setter[bool] | None = field(compare=False)


class CoverState(NamedTuple):
    """What a cover shows."""

    position: int | None = None
    """From 0, which is closed, to 100. None is unknown."""
    direction: int = 0
    """1 while it opens, and -1 while it closes."""


@dataclass(frozen=True, kw_only=True)
class CoverDescription(AssembledDescription, CoverEntityDescription):
    """A cover."""

    platform = Platform.COVER
    key: Key[CoverState]
    reports_position: bool
    move_fn: Setter[bool] = field(compare=False)
    """True opens it."""
    stop_fn: Callable[[], Awaitable[object]] | None = field(compare=False)
    position_fn: Setter[int] | None = field(compare=False)


@dataclass(frozen=True, kw_only=True)
class DateTimeDescription(Description, DateTimeEntityDescription):
    """A date and time field. Its value has a time zone."""

    platform = Platform.DATETIME
    key: Key[datetime]
    set_fn: Setter[datetime] = field(compare=False)


@dataclass(frozen=True, kw_only=True)
class EventDescription(Description, EventEntityDescription):
    """An event entity, which gets events in place of values."""

    platform = Platform.EVENT
    key: EventKey


@dataclass(frozen=True, kw_only=True)
class FanDescription(Description, FanEntityDescription):
    """A fan, whose value is a percentage. Setting None means on, at the last speed."""

    platform = Platform.FAN
    key: Key[int]
    set_fn: Setter[int | None] = field(compare=False)


@dataclass(frozen=True, kw_only=True)
class LightDescription(AssembledDescription, LightEntityDescription):
    """A light, whose value is a brightness from 0, which is off, to 255."""

    platform = Platform.LIGHT
    key: Key[int]
    set_fn: Setter[int | None] = field(compare=False)
    """None means on, at the last brightness."""
    dimmable: bool


class ColorState(NamedTuple):
    """What a colour light shows."""

    brightness: int
    color: tuple[int, ...]
    """The levels of its outputs at full brightness. For white: warm, then cold."""


@dataclass(frozen=True, kw_only=True)
class ColorLightDescription(AssembledDescription, LightEntityDescription):
    """A light with a colour. A brightness or colour that is set to None is kept."""

    platform = Platform.LIGHT
    key: Key[ColorState]
    color_mode: ColorMode
    kelvin: tuple[int, int]
    """Of the warm and of the cold output."""
    set_fn: Callable[[int | None, tuple[int, ...] | None], Awaitable[object]] = field(
        compare=False
    )


@dataclass(frozen=True, kw_only=True)
class LockDescription(Description, LockEntityDescription):
    """A door's lock, whose value says whether it is locked."""

    platform = Platform.LOCK
    key: Key[bool]
    lock_fn: Callable[[], Awaitable[object]] = field(compare=False)
    unlock_fn: Callable[[], Awaitable[object]] = field(compare=False)


@dataclass(frozen=True, kw_only=True)
class NumberDescription(Description, NumberEntityDescription):
    """A number field."""

    platform = Platform.NUMBER
    key: Key[float]
    set_fn: Setter[float] = field(compare=False)


@dataclass(frozen=True, kw_only=True)
class SelectDescription[T: str](Description, SelectEntityDescription):
    """A select, whose value is one of its options."""

    platform = Platform.SELECT
    key: Key[T]
    set_fn: Setter[T] = field(compare=False)


@dataclass(frozen=True, kw_only=True)
class SensorDescription[T: float | str | datetime](
    Description, SensorEntityDescription
):
    """A sensor."""

    platform = Platform.SENSOR
    key: Key[T]
    is_in_activity: bool = True
    """Whether its changes are lines in Activity. Those of a measurement never are."""
    supported_features: int | None = None
    """A sensor has none. This only lets a filter in the automation editor find it."""


@dataclass(frozen=True, kw_only=True)
class SwitchDescription(Description, SwitchEntityDescription):
    """A switch."""

    platform = Platform.SWITCH
    key: Key[bool]
    set_fn: Setter[bool] = field(compare=False)
    pulse_fn: Setter[float] | None = field(default=None, compare=False)
    """Switches on for so many seconds."""
    driver: OutputDriver | None = field(default=None, compare=False)
    """What moves an output that can release a door."""


@dataclass(frozen=True, kw_only=True)
class TextDescription(Description, TextEntityDescription):
    """A text field."""

    platform = Platform.TEXT
    key: Key[str]
    set_fn: Setter[str] = field(compare=False)
