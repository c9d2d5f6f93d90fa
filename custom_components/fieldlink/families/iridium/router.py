"""Routes a device's values to its entities."""

from collections.abc import Callable
from typing import Any

from homeassistant.const import Platform

from ...base.descriptions import EventKey, Key
from ...base.device import Device
from ...protocols.iridium.values import Value, ValueType
from .conversion import plain
from .entities import FIRED, converter
from .mapping import BUTTON_STATE, PRESSED, PRESSES, RELEASED, Binding
from .throttle import Throttle

_LEVELS = (Platform.LIGHT, Platform.NUMBER, Platform.SENSOR)

type _Route = tuple[Key[Any], Callable[[Value], Any], bool]


class ValueRouter:
    """Takes each point's value to the entities that show it."""

    def __init__(
        self, device: Device, bindings: list[Binding], linked: set[int]
    ) -> None:
        self.throttle = Throttle(device)
        self.tags: dict[int, list[_Route]] = {}
        self.channels: dict[int, list[_Route]] = {}
        self._device = device
        self._events: dict[int, tuple[EventKey, int | None]] = {}
        self._is_down: dict[int, bool] = {}
        for binding in bindings:
            if binding.platform is Platform.EVENT:
                self._listen(binding, linked)
            elif binding.platform is not Platform.BUTTON:
                routes = self.tags if binding.tag else self.channels
                route = (binding.key, converter(binding), binding.platform in _LEVELS)
                routes.setdefault((binding.tag or binding.main).id, []).append(route)

    def hears(self, binding: Binding) -> bool:
        return any(key == EventKey(binding.key) for key, _ in self._events.values())

    def forget(self) -> None:
        """Make every value unknown."""
        self.throttle.stop()
        self._is_down.clear()
        for routes in (*self.tags.values(), *self.channels.values()):
            for key, _, _ in routes:
                self._device.publish(key, None)

    def is_shown(self, routes: list[_Route]) -> bool:
        """Whether any enabled entity shows the point."""
        return any(self._device.is_shown(key) for key, _, _ in routes)

    def show(self, routes: list[_Route] | None, value: Value) -> None:
        for key, convert, is_level in routes or ():
            (self.throttle if is_level else self._device).publish(key, convert(value))

    def show_tag(self, tag: int, value: Value) -> None:
        """Show a tag's value. This is never an event."""
        if tag in self._events:
            self._is_down[tag] = bool(value.data)
        self.show(self.tags.get(tag), value)

    def fire(self, tag: int, value: Value) -> None:
        """Fire the event of a tag that its own device has just broadcast."""
        if tag not in self._events:
            return
        key, function = self._events[tag]
        if function is None:
            self._device.emit(key, FIRED, {"value": plain(value)})
            return
        if function == BUTTON_STATE:
            if self._is_down.get(tag, False) == bool(value.data):
                return
            function = PRESSED if value.data else RELEASED
        elif value.type is not ValueType.NONE and not value.data:
            return
        self._device.emit(key, *PRESSES[function])

    def _listen(self, binding: Binding, linked: set[int]) -> None:
        heard = {
            function: tag
            for function, tag in binding.presses.items()
            if tag.id in linked
        }
        # With press or release tags of its own, the state would say everything twice.
        if heard.keys() & {PRESSED, RELEASED}:
            heard.pop(BUTTON_STATE, None)
        self._events |= {
            tag.id: (EventKey(binding.key), function) for function, tag in heard.items()
        }
        if binding.tag and binding.tag.id in linked:
            self._events[binding.tag.id] = (EventKey(binding.key), None)
