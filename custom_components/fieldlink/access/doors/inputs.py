"""Follows the entities that tell a door something: its contact, button, schedule."""

from collections.abc import Callable
from datetime import timedelta

from homeassistant.const import STATE_OFF, STATE_ON, STATE_UNAVAILABLE, Platform
from homeassistant.core import (
    CALLBACK_TYPE,
    Event,
    EventStateChangedData,
    HomeAssistant,
    State,
    callback,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.util import dt as dt_util

from ...base.entities.device import automations_listen
from ...base.runtime.supervisor import part
from ...const import DOMAIN
from ..model.doors import DoorSettings
from ..references import resolve

# A button sends several events for one press. The first that it has of these counts.
_PRESSES = ("press_start", "single_press", "press", "pressed", "initial_press")
_FRESH = timedelta(seconds=5)


@part
class DoorInputs:
    """Finds one door's entities by their references, and passes on their changes."""

    _hass: HomeAssistant
    _on_press: Callable[[], object]
    _on_shut: Callable[[], None]
    _on_change: Callable[[], None]

    def __post_init__(self) -> None:
        self.readers: set[str] = set()
        """The ids that its readers' card entities have now."""
        self.are_whole = True
        """None of the door's entities is deleted or disabled."""
        self._button: str | None = None
        self._contact: str | None = None
        self._untrack: CALLBACK_TYPE | None = None

    def connect(self, door: DoorSettings) -> None:
        """Find the entities, anew after a rename or a change of settings."""
        hass = self._hass
        watched = (door.contact, door.exit_button, door.unlock_schedule)
        found = {r: resolve(hass, r) for r in (*door.readers, door.output, *watched)}
        if door.exit_button and not can_be_pressed(hass, door.exit_button):
            found[door.exit_button] = None
        self.are_whole = all(found[reference] for reference in found if reference)
        self.readers = set(filter(None, (found[reader] for reader in door.readers)))
        self._contact, self._button = found[door.contact], found[door.exit_button]
        # In this order, so that a change that has yet to be told is not dropped.
        tracked = list(filter(None, (found[reference] for reference in watched)))
        untrack = async_track_state_change_event(hass, tracked, self._changed)
        self.disconnect()
        self._untrack = untrack

    def disconnect(self) -> None:
        if self._untrack:
            self._untrack()
            self._untrack = None

    @callback
    def _changed(self, event: Event[EventStateChangedData]) -> None:
        data = event.data
        entity_id, old, new = data["entity_id"], data["old_state"], data["new_state"]
        states = [each and each.state for each in (old, new)]
        if entity_id == self._button:
            if _is_press(old, new) and automations_listen(self._hass):
                self._on_press()
        elif entity_id == self._contact and states == [STATE_ON, STATE_OFF]:
            self._on_shut()
        self._on_change()


def _is_press(old: State | None, new: State | None) -> bool:
    """Whether this change of state is someone pressing the button."""
    if old is None or new is None or old.state in (STATE_UNAVAILABLE, new.state):
        return False
    if new.domain == Platform.BINARY_SENSOR:
        return (old.state, new.state) == (STATE_OFF, STATE_ON)
    # The others show the time of their last press, which a restart may restore.
    pressed_at = dt_util.parse_datetime(new.state)
    if pressed_at is None or abs(dt_util.utcnow() - pressed_at) > _FRESH:
        return False
    offered = new.attributes.get("event_types", ())
    press = next((name for name in _PRESSES if name in offered), None)
    return press in (None, new.attributes.get("event_type"))


def can_be_pressed(hass: HomeAssistant, reference: str) -> bool:
    """Whether it can be an exit button. What a card or a denial sets off cannot."""
    known = er.async_get(hass).async_get(reference)
    if known is None or known.platform != DOMAIN:
        return True
    if known.domain == Platform.EVENT:
        return known.translation_key in ("button", "signal")
    return known.translation_key != "card_present"
