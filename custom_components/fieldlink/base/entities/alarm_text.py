"""Puts an alarm into the user's words."""

from datetime import datetime, timedelta

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..runtime.text import as_plain, translated
from .alarms import CLEARED
from .device import Attributes

_FIGURES = {"sim": "d", "loaded_voltage": ".2f"}
_LATE = timedelta(minutes=2)


def alarm_message(
    hass: HomeAssistant, event_type: str, attributes: Attributes, place: str
) -> str:
    """What has happened at a place, and when, if that was not just now."""
    kind = attributes["alarm"]
    what = _word(hass, "alarm", kind) or _word(hass, "alarm", "unknown")
    details = [_word(hass, "detail", attributes["detail"])]
    for name in _FIGURES.keys() & attributes.keys():
        figure = format(attributes[name], _FIGURES[name])
        details.append(translated(hass, f"common.alarm_{name}", figure=figure))
    if detail := ", ".join(filter(None, details)):
        what = f"{what} ({detail})"
    text = ": ".join(filter(None, (what, as_plain(place))))
    if event_type == CLEARED:
        text = translated(hass, "common.alarm_cleared", text=text)
    if attributes["occurred_at"]:
        at = dt_util.as_local(datetime.fromisoformat(attributes["occurred_at"]))
        if (now := dt_util.now()) - at > _LATE:
            day = "today" if at.date() == now.date() else "earlier"
            parts = {"time": "%H:%M", "day": "%d", "month": "%m", "year": "%Y"}
            when = {name: at.strftime(code) for name, code in parts.items()}
            return translated(hass, f"common.alarm_{day}", text=text, **when)
    return text


def _word(hass: HomeAssistant, attribute: str, value: str | None) -> str | None:
    key = f"entity.event.alarm.state_attributes.{attribute}.state.{value}"
    return None if (word := translated(hass, key)) == key else word
