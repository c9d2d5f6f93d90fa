"""Decides when the bus is searched, and notices a dead link by ping."""

import asyncio
from contextlib import suppress
from typing import TYPE_CHECKING

from ...links.errors import FieldlinkError, NoReplyError
from .poller import BUS_SHARE

if TYPE_CHECKING:
    from .coordinator import IridiumCoordinator

RETRY = 2.0
SILENCE = 10.0
_SEARCH_INTERVAL, _SEARCH_FOR_MISSING = 600.0, 15.0


class Watch:
    """Searches take no more of the bus than polls do."""

    def __init__(self, owner: IridiumCoordinator) -> None:
        self._owner = owner
        self._search_now = asyncio.Event()

    def search_soon(self) -> None:
        self._search_now.set()

    async def async_run(self) -> None:
        owner, bus = self._owner, self._owner.bus
        while True:
            used = bus.wire_time
            self._search_now.clear()
            try:
                await owner.async_search()
                await asyncio.sleep(max(RETRY, (bus.wire_time - used) / BUS_SHARE))
                await self._async_wait()
            except FieldlinkError as err:
                owner.link_lost(err)
                owner.issues.update()
                # A dead connection can look open, so a silent one is replaced.
                connection = bus.link.connection
                if (
                    isinstance(err, NoReplyError)
                    and connection.endpoint.scheme != "can"
                ):
                    connection.drop()
                await asyncio.sleep(RETRY)

    async def _async_wait(self) -> None:
        """Return when it is time to search again. Ping when the bus falls silent."""
        owner, now = self._owner, self._owner.hass.loop.time
        began = now()
        while not self._search_now.is_set():
            interval = (
                _SEARCH_FOR_MISSING if owner.misses_a_device else _SEARCH_INTERVAL
            )
            if now() - began >= interval:
                return
            online = next((n for n in owner.nodes.values() if n.is_online), None)
            if online and now() - owner.bus.link.heard_at >= SILENCE:
                try:
                    await online.client.ping(attempts=2)
                except NoReplyError:
                    return
            owner.issues.update()
            with suppress(TimeoutError):
                await asyncio.wait_for(self._search_now.wait(), RETRY)
