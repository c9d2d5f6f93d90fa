"""Routes a device's values to its entities."""

from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

from homeassistant.const import Platform

from ....base.entities.descriptions import EventKey, Key
from ....base.entities.device import Device
from ....protocols.iridium.values import NUMBERS, Value, ValueType
from ..points import conversion
from ..points.binding import BUTTON_STATE, PRESSED, PRESSES, RELEASED, Binding
from ..points.inventory import PointSpec

FIRED = "fired"

type Watcher = Callable[[Value | None, bool], None]
"""Gets a point's value, or None for unknown, and whether a fade has surely ended."""
type _Route = tuple[Key[Any], Watcher]


def _converter(binding: Binding) -> Callable[[Value], Any]:
    """From the value of the binding's tag, or else its channel, to the entity's."""
    limits = binding.shown.range
    converters: dict[Platform, Callable[[Value], Any]] = {
        Platform.LIGHT: partial(conversion.from_level, limits),
        Platform.SWITCH: partial(conversion.is_on, limits),
        Platform.BINARY_SENSOR: partial(conversion.is_on, limits),
        Platform.DATETIME: conversion.as_datetime,
        Platform.NUMBER: conversion.as_number,
        Platform.TEXT: lambda value: str(conversion.shown_plainly(value) or ""),
    }
    return converters.get(
        binding.platform,
        conversion.as_number if limits.type in NUMBERS else conversion.shown_plainly,
    )


class ValueRouter:
    """Passes each point's value to the entities that show it."""

    def __init__(
        self, device: Device, bindings: list[Binding], linked: set[int]
    ) -> None:
        self.device = device
        self.tags: dict[int, list[_Route]] = {}
        self.channels: dict[int, list[_Route]] = {}
        self.fading: set[int] = set()
        """The tags that reach a new value step by step."""
        self._events: dict[int, list[tuple[EventKey, int | None]]] = {}
        self.is_news = False
        """The value being shown was broadcast, so it has only just come about."""
        self._linked = linked
        self._is_down: dict[int, bool] = {}
        for binding in bindings:
            if binding.platform is Platform.EVENT:
                self._listen(binding)
            elif binding.platform is not Platform.BUTTON:
                self.watch(binding, binding.key, self._publisher(binding))

    def watch(
        self, binding: Binding, key: Key[Any], watcher: Watcher, *, fades: bool = False
    ) -> None:
        """Pass a binding's values on, for the entity with this key."""
        routes = self.tags if binding.tag else self.channels
        routes.setdefault(binding.shown.id, []).append((key, watcher))
        if fades and binding.tag:
            self.fading.add(binding.tag.id)

    def heard(self, binding: Binding) -> set[int | None]:
        """The functions of a button's tags that can fire. None is any other tag's."""
        events = chain.from_iterable(self._events.values())
        return {function for key, function in events if key == EventKey(binding.key)}

    def is_pushed(self, binding: Binding) -> bool:
        """Whether each change of a binding's tag is heard at once."""
        return binding.tag is not None and binding.tag.id in self._linked

    def forget(self) -> None:
        """Make every value unknown."""
        self._is_down.clear()
        for routes in (*self.tags.values(), *self.channels.values()):
            self.show(routes, None)

    def is_shown(self, routes: list[_Route]) -> bool:
        """Whether any enabled entity shows the point."""
        return any(self.device.is_shown(key) for key, _ in routes)

    def show(
        self, routes: list[_Route] | None, value: Value | None, settled: bool = False
    ) -> None:
        for _, watcher in routes or ():
            watcher(value, settled)

    def show_tag(self, tag: int, value: Value, *, settled: bool = False) -> None:
        """Show a tag's value. This is never an event."""
        if tag in self._events:
            self._is_down[tag] = bool(value.data)
        self.show(self.tags.get(tag), value, settled)

    def show_broadcast(self, tag: int, value: Value) -> None:
        """Show a tag's value, with `is_news` set for its watchers."""
        self.is_news = True
        try:
            self.show_tag(tag, value)
        finally:
            self.is_news = False

    def fire(self, tag: int, value: Value) -> None:
        """Fire the event of a tag that its own device has just broadcast."""
        for key, function in self._events.get(tag, ()):
            self._fire(key, function, tag, value)

    def _fire(
        self, key: EventKey, function: int | None, tag: int, value: Value
    ) -> None:
        if function is None:
            self.device.emit(key, FIRED, {"value": conversion.plain(value)})
            return
        if function == BUTTON_STATE:
            if self._is_down.get(tag, False) == bool(value.data):
                return
            function = PRESSED if value.data else RELEASED
        elif value.type is not ValueType.NONE and not value.data:
            return
        self.device.emit(key, *PRESSES[function])

    def _publisher(self, binding: Binding) -> Watcher:
        key, convert = binding.key, _converter(binding)
        return lambda value, _: self.device.publish(
            key, None if value is None else convert(value)
        )

    def _listen(self, binding: Binding) -> None:
        heard = {
            function: tag
            for function, tag in binding.presses.items()
            if tag.id in self._linked
        }
        # With press or release tags of its own, the state would say everything twice.
        if heard.keys() & {PRESSED, RELEASED}:
            heard.pop(BUTTON_STATE, None)
        fired: list[tuple[int | None, PointSpec]] = [*heard.items()]
        if binding.tag and self.is_pushed(binding):
            fired.append((None, binding.tag))
        for function, tag in fired:
            self._events.setdefault(tag.id, []).append(
                (EventKey(binding.key), function)
            )
