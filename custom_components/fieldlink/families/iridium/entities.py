"""Turns bindings into entities, and a point's value into what its entity shows."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

from homeassistant.components.event import EventDeviceClass
from homeassistant.components.number import NumberMode
from homeassistant.const import MAX_LENGTH_STATE_STATE, Platform

from ...base import descriptions
from ...base.descriptions import Description
from ...protocols.iridium.units import UNITS
from ...protocols.iridium.values import FLOATS, NUMBERS, Value
from .classes import BINARY_CLASSES, sensor_fields
from .conversion import as_datetime, bounds, plain
from .inventory import PointSpec
from .mapping import BUTTON_STATE, PRESSED, PRESSES, RELEASED, Binding

FIRED = "fired"
_FULL = 255

type Write = Callable[[PointSpec, Any, Binding], Awaitable[None]]
"""Sets a channel to a value, on behalf of an entity."""


def _top(point: PointSpec) -> float:
    """The value that stands for fully on."""
    if point.type not in NUMBERS:
        return 1
    highest = bounds(point.range)[1]
    if point.range.highest > point.range.lowest:
        return highest
    return 100 if point.type in FLOATS else min(_FULL, highest)


def _bottom(point: PointSpec) -> float:
    return max(0, bounds(point.range)[0]) if point.type in NUMBERS else 0


def _level(point: PointSpec, brightness: int) -> float:
    bottom, top = _bottom(point), _top(point)
    level = min(top, bottom + (top - bottom) * brightness / _FULL)
    # The dimmest setting must not round to off.
    return (
        level if point.type in FLOATS else max(round(level), bottom + bool(brightness))
    )


def _number(value: Value) -> float | None:
    number = plain(value)
    return number if isinstance(number, int | float) else None


def _brightness(point: PointSpec, value: Value) -> int | None:
    if (level := _number(value)) is None:
        return None
    share = (level - _bottom(point)) / (_top(point) - _bottom(point) or 1)
    return min(_FULL, max(1, round(_FULL * share))) if share > 0 else 0


def _is_on(point: PointSpec, value: Value) -> bool | None:
    return None if (level := _number(value)) is None else level > _bottom(point)


def shown_plainly(value: Value) -> Any:
    """A value as a state, which is at most 255 characters."""
    shown = plain(value)
    return shown[:MAX_LENGTH_STATE_STATE] if isinstance(shown, str) else shown


def converter(binding: Binding) -> Callable[[Value], Any]:
    """From the value of the binding's tag, or else its channel, to the entity's."""
    point = binding.tag or binding.main
    converters: dict[Platform, Callable[[Value], Any]] = {
        Platform.LIGHT: partial(_brightness, point),
        Platform.SWITCH: partial(_is_on, point),
        Platform.BINARY_SENSOR: partial(_is_on, point),
        Platform.DATETIME: as_datetime,
        Platform.NUMBER: _number,
        Platform.TEXT: lambda value: str(shown_plainly(value) or ""),
    }
    return converters.get(
        binding.platform, _number if point.type in NUMBERS else shown_plainly
    )


def describe(write: Write, binding: Binding, *, can_be_heard: bool) -> Description:
    """The binding's entity. Its name is the device's own word for it."""
    description, fields = _BUILDERS[binding.platform]
    is_deaf = binding.platform is Platform.EVENT and not can_be_heard
    return description(
        key=binding.key,
        enables_itself=binding.platform is Platform.EVENT,
        name=binding.main.name,
        entity_category=binding.category,
        entity_registry_enabled_default=not (binding.is_extra or is_deaf),
        **fields(write, binding),
    )


def _dim(write: Write, binding: Binding) -> dict[str, Any]:
    channel = binding.main

    async def dim(brightness: int | None) -> None:
        if binding.commands and not brightness:
            await write(binding.commands[brightness == 0], True, binding)
        else:
            await write(
                channel,
                _level(channel, _FULL if brightness is None else brightness),
                binding,
            )

    return {
        "set_fn": dim,
        "dimmable": channel.type in NUMBERS,
        "recalls_level": bool(binding.commands),
    }


def _switch(write: Write, binding: Binding) -> dict[str, Any]:
    dim = _dim(write, binding)["set_fn"]
    return {"set_fn": lambda on: dim(None if on else 0)}


def _writer(write: Write, binding: Binding) -> dict[str, Any]:
    return {"set_fn": lambda value: write(binding.main, value, binding)}


def _number_fields(write: Write, binding: Binding) -> dict[str, Any]:
    limits = binding.main.range
    lowest, highest = bounds(limits)
    return _writer(write, binding) | {
        "native_min_value": lowest,
        "native_max_value": highest,
        "native_step": float(f"{abs(limits.step):.7g}")
        or (0.01 if limits.type in FLOATS else 1),
        "native_unit_of_measurement": UNITS.get(limits.units),
        "mode": NumberMode.BOX,
    }


def _event_fields(write: Write, binding: Binding) -> dict[str, Any]:
    if not binding.presses:
        return {"event_types": [FIRED], "translation_key": "signal"}
    functions = set(binding.presses)
    if BUTTON_STATE in functions:
        functions |= {PRESSED, RELEASED}
    names = [name for function, (name, _) in PRESSES.items() if function in functions]
    return {
        "event_types": list(dict.fromkeys(names)),
        "device_class": EventDeviceClass.BUTTON,
        "translation_key": "button",
    }


_BUILDERS: dict[
    Platform, tuple[type[Description], Callable[[Write, Binding], dict[str, Any]]]
] = {
    Platform.LIGHT: (descriptions.LightDescription, _dim),
    Platform.SWITCH: (descriptions.SwitchDescription, _switch),
    Platform.NUMBER: (descriptions.NumberDescription, _number_fields),
    Platform.TEXT: (descriptions.TextDescription, _writer),
    Platform.DATETIME: (descriptions.DateTimeDescription, _writer),
    Platform.BUTTON: (
        descriptions.ButtonDescription,
        lambda write, binding: {
            "press_fn": partial(write, binding.main, True, binding)
        },
    ),
    Platform.SENSOR: (
        descriptions.SensorDescription,
        lambda _, binding: sensor_fields(binding.main),
    ),
    Platform.BINARY_SENSOR: (
        descriptions.BinarySensorDescription,
        lambda _, binding: {
            "device_class": BINARY_CLASSES.get(binding.main.api.subdevice)
        },
    ),
    Platform.EVENT: (descriptions.EventDescription, _event_fields),
}
