"""Raises a repair for a line that is too slow or too full for its devices."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
import math

from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..links.station import Station
from .errors import ExceptionLog
from .issues import Issues

CHECK_INTERVAL = 3.0
_CLEAR_AFTER = 60.0
_AFFECTED: HassKey[dict[tuple[str, str], set[object]]] = HassKey(f"{DOMAIN}_slow_lines")


class SlowLineCheck:
    """Times one device's rounds. A line has one repair, however many it affects."""

    def __init__(
        self, hass: HomeAssistant, station: Station, log: ExceptionLog
    ) -> None:
        self._station = station
        self._line = str(station.line.connection.endpoint)
        self._issues = Issues(hass, self._line, log)
        self._affected = hass.data.setdefault(_AFFECTED, {})
        self._now = asyncio.get_running_loop().time
        self._round_is_due = math.inf
        self._too_full_at = -math.inf

    @contextmanager
    def round_within(self, seconds: float) -> Iterator[None]:
        """Time a round of polls that is useless if it takes longer than this."""
        self._round_is_due = self._now() + seconds
        try:
            yield
            self._note_overrun()
        finally:
            self._round_is_due = math.inf

    def note_too_full(self) -> None:
        self._too_full_at = self._now()

    async def async_check(self) -> None:
        self._note_overrun()
        since = self._now() - _CLEAR_AFTER
        self._set("line_too_full", self._too_full_at > since)
        self._set("line_too_slow", self._station.too_late_at > since)

    def close(self) -> None:
        for key in ("line_too_full", "line_too_slow"):
            self._set(key, False)

    def _note_overrun(self) -> None:
        if self._now() > self._round_is_due:
            self.note_too_full()

    def _set(self, key: str, is_affected: bool) -> None:
        others = self._affected.get((key, self._line), set())
        if is_affected and not others:
            facts = {
                "device": self._line,
                "seconds": f"{self._station.longest_delay:g}",
            }
            self._issues.create(key, facts=facts)
        elif not is_affected and others == {self}:
            self._issues.delete(key)
        if affected := others | {self} if is_affected else others - {self}:
            self._affected[key, self._line] = affected
        else:
            self._affected.pop((key, self._line), None)
