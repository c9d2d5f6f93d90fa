"""Routes a device's values to its entities."""

from collections.abc import Callable
from typing import Any

from homeassistant.const import Platform

from ...base.device import Device
from ...protocols.iridium.values import Value, ValueType
from .calm import Calm
from .conversion import plain
from .entities import FIRED, converter
from .mapping import BUTTON_STATE, PRESSED, PRESSES, RELEASED, Binding

_LEVELS = (Platform.LIGHT, Platform.NUMBER, Platform.SENSOR)

type _Route = tuple[str, Callable[[Value], Any], bool]


class Panel:
    """One device's entities, by the points that feed them."""

    def __init__(
        self, device: Device, bindings: list[Binding], audible: set[int]
    ) -> None:
        self.calm = Calm(device)
        self.tags: dict[int, list[_Route]] = {}
        self.channels: dict[int, list[_Route]] = {}
        self._device = device
        self._events: dict[int, tuple[str, int | None]] = {}
        self._is_down: dict[int, bool] = {}
        for binding in bindings:
            if binding.platform is Platform.EVENT:
                self._listen(binding, audible)
            elif binding.platform is not Platform.BUTTON:
                routes = self.tags if binding.tag else self.channels
                route = (binding.key, converter(binding), binding.platform in _LEVELS)
                routes.setdefault((binding.tag or binding.main).id, []).append(route)

    def hears(self, binding: Binding) -> bool:
        return any(key == binding.key for key, _ in self._events.values())

    def is_shown(self, routes: list[_Route]) -> bool:
        """Whether any enabled entity shows the point."""
        return any(self._device.has_listener(key) for key, _, _ in routes)

    def show(self, routes: list[_Route] | None, value: Value) -> None:
        for key, convert, is_level in routes or ():
            (self.calm if is_level else self._device).publish(key, convert(value))

    def told(self, tag: int, value: Value) -> None:
        """A value that was asked for. It is never an event."""
        if tag in self._events:
            self._is_down[tag] = bool(value.data)
        self.show(self.tags.get(tag), value)

    def happened(self, tag: int, value: Value) -> None:
        """The tag's own device has broadcast it."""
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

    def _listen(self, binding: Binding, audible: set[int]) -> None:
        heard = {
            function: tag
            for function, tag in binding.presses.items()
            if tag.id in audible
        }
        # With press or release tags of its own, the state would say everything twice.
        if heard.keys() & {PRESSED, RELEASED}:
            heard.pop(BUTTON_STATE, None)
        self._events |= {
            tag.id: (binding.key, function) for function, tag in heard.items()
        }
        if binding.tag and binding.tag.id in audible:
            self._events[binding.tag.id] = (binding.key, None)
