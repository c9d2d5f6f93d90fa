"""What counts as a press of an exit button."""

from datetime import timedelta

from homeassistant.const import STATE_OFF, STATE_ON, STATE_UNAVAILABLE, Platform
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from ...const import DOMAIN

# A button sends several events for one press. The first that it has of these counts.
_PRESSES = ("press_start", "single_press", "press", "pressed", "initial_press")
_FRESH = timedelta(seconds=5)


def is_press(old: State | None, new: State | None) -> bool:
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
    """Whether it can be an exit button. Our events of a card or a denial cannot."""
    known = er.async_get(hass).async_get(reference)
    if known is None or (known.platform, known.domain) != (DOMAIN, Platform.EVENT):
        return True
    return known.translation_key in ("button", "signal")
