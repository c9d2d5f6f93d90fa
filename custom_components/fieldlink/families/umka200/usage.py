"""Learns which kinds of card people bring to a reader. No I/O."""

from collections import deque
from weakref import WeakKeyDictionary

from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ...links.line import Line
from ...protocols.umka200.models import Technology

_SCANS_KEPT = 12
# With fewer scans of its own, a reader also goes by its neighbours'.
_ENOUGH_SCANS = 4
# A kind that makes up less of the recent scans is a visitor's.
_LEAST_SHARE = 0.25

type Scans = deque[Technology]
_ON_LINES: HassKey[WeakKeyDictionary[Line, Scans]] = HassKey(f"{DOMAIN}_card_usage")


def scans_on_line(hass: HomeAssistant, line: Line) -> Scans:
    """The kinds of the recent scans at all readers of a line."""
    lines = hass.data.setdefault(_ON_LINES, WeakKeyDictionary())
    return lines.setdefault(line, deque(maxlen=_SCANS_KEPT))


class CardUsage:
    """The kinds of card that are in use at one reader. At first, all are."""

    def __init__(self, technologies: list[Technology], on_line: Scans) -> None:
        self._technologies = technologies
        self._on_line = on_line
        self._own: Scans = deque(maxlen=_SCANS_KEPT)

    def note_scan(self, technology: Technology) -> None:
        self._own.append(technology)
        self._on_line.append(technology)

    def in_use(self) -> list[Technology]:
        scans = self._own if len(self._own) >= _ENOUGH_SCANS else self._on_line
        least = _LEAST_SHARE * len(scans)
        usual = [kind for kind in self._technologies if scans.count(kind) >= least]
        return usual or self._technologies
