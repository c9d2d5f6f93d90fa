"""Whether a device works, as its one owner has seen it."""

from collections.abc import Callable

from homeassistant.core import CALLBACK_TYPE

from ...links.errors import LinkError


class Availability:
    """Available while its owner says it is up and its parent is available.

    Only the owner calls `set`. A child device that has no life of its own is given
    its parent's availability.
    """

    def __init__(
        self, name: str, parent: Availability | None = None, *, is_up: bool = False
    ) -> None:
        self.name = name
        self.is_up = is_up
        """The owner's own verdict."""
        self.available: bool = is_up and (parent is None or parent.available)
        self._parent = parent
        self._is_closed = False
        self._listeners: dict[Callable[[], None], None] = {}
        if parent is not None:
            parent.listen(self._update)

    def set(self, is_up: bool) -> None:
        self.is_up = is_up
        self._update()

    def close(self) -> None:
        """Refuse commands from now on. The entities, about to go, are not told."""
        self._is_closed = True

    def require(self) -> None:
        """Raise unless a command may be sent."""
        if not self.available or self._has_closed():
            raise LinkError("device_unavailable", name=self.name)

    def listen(self, listener: Callable[[], None]) -> CALLBACK_TYPE:
        self._listeners[listener] = None
        return lambda: self._listeners.pop(listener, None)

    def _has_closed(self) -> bool:
        return self._is_closed or bool(self._parent and self._parent._has_closed())  # noqa: SLF001

    def _update(self) -> None:
        available = self.is_up and (self._parent is None or self._parent.available)
        if available != self.available:
            self.available = available
            for listener in list(self._listeners):
                listener()
