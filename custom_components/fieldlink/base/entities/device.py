"""A device's values and events, and the entities that subscribe to them."""

from collections.abc import Callable, Mapping
from typing import Any, Protocol

from homeassistant.core import CALLBACK_TYPE, CoreState, HomeAssistant
from homeassistant.util.signal_type import SignalType

from ...const import DOMAIN
from ..runtime.availability import Availability
from ..runtime.errors import ExceptionLog
from ..runtime.supervisor import part
from .descriptions import Description, EventKey, Key

type Attributes = Mapping[str, Any]
type EventListener = Callable[[str, Attributes], None]

SIGNAL_EVENT: SignalType[str, str, Attributes] = SignalType(f"{DOMAIN}_event")
"""An event entity's id, type and attributes. Nobody outside can send or forge it."""
# When one of these changes, the old value means something else.
_MEANING = ("native_unit_of_measurement", "device_class", "state_class")


class Subscriber(Protocol):
    """What shows one of a device's values."""

    def value_changed(self) -> None:
        """The value or the availability is another now."""

    def expect_change(self) -> None:
        """Show what is held back, and the next value too, at once."""

    def description_changed(self, description: Description) -> None:
        """The entity with this key was described again, maybe as before."""


def automations_listen(hass: HomeAssistant) -> bool:
    """Whether an event would reach automations, which attach once all has started."""
    return hass.state is CoreState.running


@part
class Device:
    """Holds what a device's entities show. A change wakes only those with its key."""

    identifier: str
    registry_id: str
    _availability: Availability
    _log: ExceptionLog
    subentry_id: str | None = None

    def __post_init__(self) -> None:
        self.descriptions: dict[tuple[str, str], Description] = {}
        self._values: dict[str, Any] = {}
        self._attributes: dict[str, Attributes | None] = {}
        self._subscribers: dict[str, list[Subscriber]] = {}
        self._event_listeners: dict[str, list[EventListener]] = {}
        self.release = self._availability.listen(self._wake_all)

    @property
    def available(self) -> bool:
        return self._availability.available

    def unique_id(self, key: str) -> str:
        return f"{self.identifier}_{key}"

    def value[T](self, key: Key[T]) -> T | None:
        return self._values.get(key)

    def attributes(self, key: str) -> Attributes | None:
        return self._attributes.get(key)

    def publish[T](
        self, key: Key[T], value: T | None, attributes: Attributes | None = None
    ) -> None:
        """Set a value. None is unknown."""
        if self._values.get(key) != value or self._attributes.get(key) != attributes:
            self._values[key] = value
            self._attributes[key] = attributes
            self.wake(key)

    def expect_change(self, key: str) -> None:
        """Hold no value with this key back, as the user has just acted."""
        for subscriber in self._subscribers.get(key, ()):
            subscriber.expect_change()

    def emit(self, key: EventKey, event_type: str, attributes: Attributes) -> None:
        """Send an event to its listeners. This says nothing about availability."""
        for listener in list(self._event_listeners.get(key, ())):
            with self._log.contained("an event's listener", private=True):
                listener(event_type, attributes)

    def redescribe(self, description: Description) -> None:
        """Have an existing entity follow a new description."""
        key = description.key
        old = self.descriptions[description.platform, key]
        self.descriptions[description.platform, key] = description
        if any(vars(old).get(n) != vars(description).get(n) for n in _MEANING):
            self._values.pop(key, None)
        for subscriber in list(self._subscribers.get(key, ())):
            with self._log.contained("changing an entity"):
                subscriber.description_changed(description)

    def is_shown(self, key: str) -> bool:
        """Whether an enabled entity shows this value."""
        return bool(self._subscribers.get(key))

    def subscribe(self, key: str, subscriber: Subscriber) -> CALLBACK_TYPE:
        subscribers = self._subscribers.setdefault(key, [])
        subscribers.append(subscriber)
        return lambda: subscribers.remove(subscriber)

    def listen(self, key: EventKey, listener: EventListener) -> CALLBACK_TYPE:
        listeners = self._event_listeners.setdefault(key, [])
        listeners.append(listener)
        return lambda: listeners.remove(listener)

    def wake(self, key: str) -> None:
        """Have the entities with this key write their state."""
        for subscriber in self._subscribers.get(key, ()):
            try:
                subscriber.value_changed()
            except Exception as err:  # noqa: BLE001  # it stays with that entity
                self._log.report("writing an entity's state", err)

    def _wake_all(self) -> None:
        for key in list(self._subscribers):
            self.wake(key)
