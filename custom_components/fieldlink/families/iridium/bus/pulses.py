"""Helps a pulse's "off" to reach its module."""

import asyncio
from collections import defaultdict
from contextlib import suppress

from ....base.runtime.outputs import async_end_pulses
from ....base.runtime.supervisor import Work, loop_time
from ....links.errors import FieldlinkError, LinkError, NoReplyError
from ....protocols.iridium.bus import REPLY_TIMEOUT
from ....protocols.iridium.link import Link
from .directory import Directory
from .node import Node
from .scanner import RETRY, BusScanner

_LAST_TRY_TIME = 1.5
# For so long, one fade that begins now can keep the gateway full.
_CLEAR_BEFORE = 1.5


class PulseSupport:
    """Clears the bus for an "off", finds its module, and replaces a dead link."""

    def __init__(self, link: Link, directory: Directory, scanner: BusScanner) -> None:
        self._link = link
        self._connection = link.connection
        self._directory = directory
        self._scanner = scanner
        self._has_started = asyncio.Event()
        self._off_is_due = asyncio.Event()
        self._finding: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._found_at: dict[str, float] = {}

    def is_off_due(self, within: float = _CLEAR_BEFORE) -> bool:
        """Whether a pulse is about to begin or end on a device that answers."""
        return any(node.is_online for node in self._due(within))

    async def async_reach(self, hardware_id: str, send: Work) -> None:
        """Make one try at an "off", with none of the usual pauses."""
        await self._has_started.wait()
        self._off_is_due.set()
        node, began = self._directory.nodes[hardware_id], loop_time()
        try:
            # One search serves all of a module's outputs.
            async with self._finding[hardware_id]:
                if not node.is_online and self._found_at.get(hardware_id, 0) <= began:
                    await self._async_find(node)
                    self._found_at[hardware_id] = loop_time()
            await send()
        except NoReplyError:
            if node.is_online:
                self._directory.set_offline(node)
                self._scanner.search_soon()
            raise
        except LinkError:
            if self._connection.is_open:
                # Its address is in doubt, which no haste will mend.
                await asyncio.sleep(RETRY)
            raise
        except FieldlinkError as err:
            node.outage.report(err)
            raise

    async def async_run(self) -> None:
        self._has_started.set()
        while await self._off_is_due.wait():
            self._off_is_due.clear()
            await self._async_check_link()

    async def async_end_all(self) -> None:
        """End every pulse early. An "off" that fails stays stored."""
        nodes = self._directory.nodes.values() if self._has_started.is_set() else ()
        with suppress(TimeoutError):
            async with asyncio.timeout(_LAST_TRY_TIME):
                await asyncio.gather(
                    *(async_end_pulses(n.relays.pulsing) for n in nodes)
                )

    async def _async_find(self, node: Node) -> None:
        """Prove the address. The device alone is asked first, as a search is long."""
        self._connection.retry_now()
        await self._connection.ensure_open()
        info = await node.client.info(attempts=1)
        if info.hardware_id != node.hardware_id:
            raise FieldlinkError("wrong_device", found=info.hardware_id)
        if not info.has_points:
            raise FieldlinkError("iridium_bootloader")
        await self._scanner.async_search()

    async def _async_check_link(self) -> None:
        """Replace a connection that is silent, since a dead one can look open."""
        while self._connection.endpoint.scheme != "can" and (due := self._due()):
            began = loop_time()
            await asyncio.sleep(REPLY_TIMEOUT)
            if self._link.heard_at >= began:
                continue
            nodes = self._directory.nodes.values()
            if other := next((n for n in nodes if n.is_online and n not in due), None):
                with suppress(FieldlinkError):
                    await other.client.ping(attempts=1)
            else:
                await asyncio.sleep(REPLY_TIMEOUT)
            if self._link.heard_at < began and self._connection.is_open and self._due():
                self._link.reopen()

    def _due(self, within: float = 0) -> list[Node]:
        nodes = self._directory.nodes.values()
        return [n for n in nodes if any(o.is_due(within) for o in n.relays.pulsing)]
