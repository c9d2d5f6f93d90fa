"""A device's values, and the entities that listen to each of them."""

from collections.abc import Callable, Mapping
from typing import Any

from homeassistant.core import CALLBACK_TYPE, callback

from .descriptions import Description

type Attributes = Mapping[str, Any]
type EventListener = Callable[[str, Attributes], None]


class Device:
    """What entities read. A change wakes only the entity with that key."""

    def __init__(self, identifier: str, registry_id: str) -> None:
        self.identifier = identifier
        self.registry_id = registry_id
        self.available = True
        self.descriptions: dict[tuple[str, str], Description] = {}
        self.values: dict[str, Any] = {}
        self.attributes: dict[str, Attributes | None] = {}
        self._listeners: dict[str, list[CALLBACK_TYPE]] = {}
        self._event_listeners: dict[str, EventListener] = {}

    def unique_id(self, key: str) -> str:
        return f"{self.identifier}_{key}"

    @callback
    def publish(
        self, key: str, value: Any, attributes: Attributes | None = None
    ) -> None:
        """Set a value. None is unknown."""
        if self.values.get(key) == value and self.attributes.get(key) == attributes:
            return
        self.values[key] = value
        self.attributes[key] = attributes
        for listener in self._listeners.get(key, ()):
            listener()

    @callback
    def emit(self, key: str, event_type: str, attributes: Attributes) -> None:
        # Triggers ignore a change that starts from "unavailable".
        self.set_available(True)
        if listener := self._event_listeners.get(key):
            listener(event_type, attributes)

    @callback
    def set_available(self, available: bool) -> None:
        if available != self.available:
            self.available = available
            for listeners in list(self._listeners.values()):
                for listener in listeners:
                    listener()

    def has_listener(self, key: str) -> bool:
        return bool(self._listeners.get(key))

    @callback
    def listen(self, key: str, listener: CALLBACK_TYPE) -> CALLBACK_TYPE:
        listeners = self._listeners.setdefault(key, [])
        listeners.append(listener)
        return lambda: listeners.remove(listener)

    @callback
    def listen_for_events(self, key: str, listener: EventListener) -> CALLBACK_TYPE:
        self._event_listeners[key] = listener

        def stop() -> None:
            if self._event_listeners.get(key) == listener:
                del self._event_listeners[key]

        return stop
