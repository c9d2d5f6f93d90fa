"""Decides how long to leave a polled device alone after it has failed."""

import asyncio
from contextlib import suppress

from ...links.errors import FieldlinkError, NoReplyError
from ...links.line import MUTE_LIMIT
from ...links.station import Station

# A pause is so many times the wait for a reply. At most, that is 3 % of the line.
_FIRST_FACTOR, _GROWTH, _LAST_FACTOR = 2, 3, 32
_LONGEST = 16.0
_ON_AN_IDLE_LINE = 1.0
# While an "off" is due, it has to follow the device's return within three seconds.
_URGENT_BESIDE_OTHERS = 1.8
_URGENT = 0.4


class Backoff:
    """Begins short, and grows only while neighbours are using the line."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._factor = _FIRST_FACTOR
        self._replies_of_others = 0

    def reset(self) -> None:
        self._factor = _FIRST_FACTOR
        self._station.mute_limit = MUTE_LIMIT

    async def async_pause(self, error: FieldlinkError, *, is_urgent: bool) -> None:
        """Wait until the next try. A late reply shows that the device is there."""
        station = self._station
        before = self._replies_of_others
        self._replies_of_others = station.line.replies - station.replies
        line_is_busy = self._replies_of_others != before
        pause = _ON_AN_IDLE_LINE
        if isinstance(error, NoReplyError):
            # The miss that began the outage may have been a patient last attempt.
            is_first = self._factor == _FIRST_FACTOR
            pause = self._factor * (station.timeout if is_first else error.waited)
            pause = min(pause, _LONGEST if line_is_busy else _ON_AN_IDLE_LINE)
            if line_is_busy:
                self._factor = min(self._factor * _GROWTH, _LAST_FACTOR)
            station.forget_delay()
        if is_urgent:
            pause = min(pause, _URGENT_BESIDE_OTHERS if line_is_busy else _URGENT)
            station.mute_limit = _URGENT
        station.heard_late.clear()
        with suppress(TimeoutError):
            await asyncio.wait_for(station.heard_late.wait(), pause)
        if is_urgent:
            station.line.connection.retry_now()
