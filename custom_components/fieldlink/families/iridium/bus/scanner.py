"""Searches the bus for devices, and notices a dead link."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable

from ....base.runtime.availability import Availability
from ....base.runtime.errors import OutageLog
from ....base.runtime.supervisor import is_set_within, loop_time, part
from ....links.errors import FieldlinkError, NoReplyError
from ....protocols.iridium.bus import MAX_DEVICES, Bus
from .directory import Directory
from .loader import InventoryLoader
from .variables import Variables

BUS_SHARE = 0.1
"""How much of the bus's time searches may take, and so may polls."""
RETRY = 2.0
SILENCE = 10.0
_SEARCH_INTERVAL, _SEARCH_FOR_MISSING = 600.0, 15.0
# A gateway may be deaf for a moment after a connect, so one silence is not enough.
_SILENCES_OF_A_DEAD_LINK = 2
# A search or its reply can be lost, so one alone does not show that anyone has gone.
_SEARCH_TRIES = 3


@part
class BusScanner:
    """Searches the bus for devices, and pings it when it falls silent.

    It owns the availability of the bus.
    """

    _bus: Bus
    _directory: Directory
    _loader: InventoryLoader
    _variables: Variables
    _availability: Availability
    _outage: OutageLog
    _on_change: Callable[[], Awaitable[None]]

    def __post_init__(self) -> None:
        self._search_now = asyncio.Event()
        self._announced: dict[str, int] = {}
        self._moves = 0
        self._silences = 0
        self._quick_searches = Counter[str]()
        """By hardware id: how often a missing device has been sought at once."""

    @property
    def is_searching(self) -> bool:
        return self._bus.is_searching

    def search_soon(self) -> None:
        self._search_now.set()

    def note_newcomer(self, hardware_id: str, address: int) -> None:
        """Count an unknown device as found: revision A cannot read a search."""
        if len(self._announced) < MAX_DEVICES:
            self._announced[hardware_id] = address

    def note_move(self) -> None:
        """Have a search that is under way repeated, as an address has changed."""
        self._moves += 1

    def link_lost(self, error: FieldlinkError) -> None:
        self._outage.report(error)
        self._availability.set(False)
        self._variables.forget()
        self._quick_searches.clear()
        for node in self._directory.nodes.values():
            self._directory.set_offline(node)
        self.search_soon()

    async def async_search(self) -> None:
        announced, self._announced = self._announced, {}
        moves, found = self._moves, announced | await self._bus.search()
        tries = _SEARCH_TRIES if self._availability.is_up else 1
        while moves != self._moves or (not found and (tries := tries - 1)):
            moves, found = self._moves, await self._bus.search()
        if not found:
            raise NoReplyError(0)
        self._silences = 0
        self._outage.end()
        self._availability.set(True)
        for node in self._directory.apply_search(found):
            self._loader.load(node)
        await self._on_change()

    async def async_run(self) -> None:
        while True:
            used = self._bus.wire_time
            self._search_now.clear()
            await self.async_search()
            await asyncio.sleep(max(RETRY, (self._bus.wire_time - used) / BUS_SHARE))
            await self._async_wait()

    async def async_recover(self, error: FieldlinkError) -> None:
        """Deal with a failed search, and wait for the next."""
        self.link_lost(error)
        await self._on_change()
        # A dead connection can look open, so a silent one is replaced.
        connection = self._bus.link.connection
        if isinstance(error, NoReplyError) and connection.endpoint.scheme != "can":
            self._silences += 1
            if self._silences % _SILENCES_OF_A_DEAD_LINK:
                return
            connection.drop()
        await asyncio.sleep(RETRY)

    def _is_worth_a_quick_search(self) -> bool:
        """Whether a device has only just gone missing, and may have lost a packet."""
        is_worth_it = False
        for name, node in self._directory.nodes.items():
            if node.is_online:
                del self._quick_searches[name]
            elif not (node.in_bootloader or self._loader.is_reading(node)):
                self._quick_searches[name] += 1
                is_worth_it |= self._quick_searches[name] <= _SEARCH_TRIES
        return is_worth_it

    async def _async_wait(self) -> None:
        """Return when it is time to search again. Ping when the bus falls silent."""
        began, dropped = loop_time(), set[str]()
        while not self._search_now.is_set():
            nodes = self._directory.nodes.values()
            is_missing = any(
                not (n.is_online or self._loader.is_reading(n)) for n in nodes
            )
            if self._is_worth_a_quick_search():
                return
            if loop_time() - began >= (
                _SEARCH_FOR_MISSING if is_missing else _SEARCH_INTERVAL
            ):
                return
            online = next((node for node in nodes if node.is_online), None)
            if online and loop_time() - self._bus.link.heard_at >= SILENCE:
                try:
                    await online.client.ping(attempts=2)
                except NoReplyError:
                    return
            if dropped != (dropped := set(self._bus.link.dropped)):
                await self._on_change()
            await is_set_within(self._search_now, RETRY)
