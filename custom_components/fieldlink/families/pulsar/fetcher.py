"""Decides which of a transmitter's messages to read, and reads them."""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
import time

from ...base.runtime.supervisor import part
from ...links.errors import ProtocolError
from ...protocols.pulsar.client import PulsarClient
from ...protocols.pulsar.records import Listed, Message
from .transmitter import CLOCK_SLACK, Transmitter


@part
class Fetcher:
    """Fetches the messages of one transmitter that the journal lacks.

    The list's date says that there is news. This stores `up_to`, the last listed date
    that was dealt with; `placed`, when that was; and `is_complete`, which is false
    while a message is missing.
    """

    _client: PulsarClient
    transmitter: Transmitter
    _may_fetch: Callable[[], bool]

    def __post_init__(self) -> None:
        self._newest: datetime | None = None
        self._misses: dict[datetime, int] = {}
        self._not_yet_listed: dict[datetime, Message] = {}
        self._failures = self._polls_to_skip = 0

    def has_news(self, listed: Listed | None) -> bool:
        """Whether the receiver's list shows something to fetch."""
        if listed is None:
            return False
        if listed.heard_at != self._newest:
            self._failures = self._polls_to_skip = 0
        self._newest, self.transmitter.listed = listed.heard_at, listed
        stored = self.transmitter.stored
        is_read = stored.get("up_to") == str(self._newest) and stored["is_complete"]
        if is_read and self.transmitter.knows_the_past and not self._has_come_round():
            return False
        self._polls_to_skip -= 1
        return self._polls_to_skip < 0

    async def async_fetch(self) -> None:
        newest, transmitter = self._newest, self.transmitter
        placed = newest and transmitter.place(newest)
        is_complete = newest is None or await self._async_read_missing(newest)
        # What will not come is asked for ever more rarely.
        self._polls_to_skip = 2**self._failures - 1
        self._failures += not is_complete
        done = {"up_to": str(newest), "placed": placed} if is_complete else {}
        await transmitter.async_end_round(is_complete=is_complete, **done)

    async def _async_read_missing(self, newest: datetime) -> bool:
        transmitter, dates = self.transmitter, None
        with suppress(ProtocolError):
            dates = await self._client.get_dates(transmitter.address)
        # A long history may be listed without its newest message.
        missing = await transmitter.async_unread({*(dates or ()), newest})
        has_moved = transmitter.stored.get("up_to") not in (None, str(newest))
        if has_moved or self._has_come_round():
            # After the clock was set back, a new message may bear an old one's date.
            missing.add(newest)
        early, self._not_yet_listed = self._not_yet_listed, {}
        misses = self._misses = {date: self._misses.get(date, 0) for date in missing}
        # What has failed goes last, so that it holds up nothing else.
        for date in sorted(
            missing, key=lambda d: (misses[d], transmitter.place(d) or 0, d)
        ):
            if message := early.get(date) or await self._async_read(date):
                await transmitter.async_keep(date, message, is_newest=date == newest)
                missing.remove(date)
                if date > newest:
                    self._not_yet_listed[date] = message
        return dates is not None and not missing

    async def _async_read(self, date: datetime) -> Message | None:
        if self._may_fetch():
            self._misses[date] += 1
            with suppress(ProtocolError):
                return await self._client.get_message(self.transmitter.address, date)
        return None

    def _has_come_round(self) -> bool:
        """Whether the clock has shown the newest message's date a second time."""
        before = self.transmitter.stored.get("placed")
        if not before or not self._newest:
            return False
        placed = self.transmitter.place(self._newest) or before
        return bool(before + CLOCK_SLACK < placed < time.time() - CLOCK_SLACK)
