"""Ends the pulses whose "off" could not be sent in time."""

import asyncio
from contextlib import suppress

from ....links.errors import FieldlinkError, LinkError, NoReplyError
from ....protocols.iridium.bus import REPLY_TIMEOUT
from ....protocols.iridium.link import Link
from .directory import Directory
from .node import Node
from .scanner import RETRY, BusScanner

URGENT_RETRY = 0.25
"""The pause between two tries while an "off" is due."""
_LAST_TRY_TIME = 1.5
# For so long, fades that begin now can keep the gateway full.
_CLEAR_BEFORE = 1.5


class PulseFinisher:
    """Keeps asking for a device that owes an "off", with none of the usual pauses."""

    def __init__(
        self,
        link: Link,
        directory: Directory,
        scanner: BusScanner,
        pulse_began: asyncio.Event,
    ) -> None:
        self._link = link
        self._connection = link.connection
        self._directory = directory
        self._scanner = scanner
        self._pulse_began = pulse_began
        self._now = asyncio.get_running_loop().time

    def needs_the_bus(self) -> bool:
        """Whether a pulse is about to begin or end on a device that answers."""
        return any(
            output.is_due_within(_CLEAR_BEFORE)
            for node in self._directory.nodes.values()
            if node.is_online
            for output in node.relays.pulsing
        )

    async def async_run(self) -> None:
        while True:
            await self._pulse_began.wait()
            self._pulse_began.clear()
            async with asyncio.TaskGroup() as group:
                checking = group.create_task(self._async_check_link())
                await self._async_see_to_pulses()
                checking.cancel()

    async def async_end_all(self) -> None:
        """End every pulse early. An "off" that fails stays stored."""
        with suppress(TimeoutError):
            async with asyncio.timeout(_LAST_TRY_TIME):
                await self._async_see_to_pulses(cut_short=True)

    async def _async_see_to_pulses(self, *, cut_short: bool = False) -> None:
        while nodes := [n for n in self._directory.nodes.values() if n.relays.pulsing]:
            for node in nodes if cut_short else ():
                for output in node.relays.pulsing:
                    output.cut_short()
            await asyncio.gather(*map(self._async_try, self._due()))
            if any(node.relays.pulsing for node in nodes):
                await asyncio.sleep(URGENT_RETRY)

    async def _async_try(self, node: Node) -> None:
        try:
            if not node.is_online:
                await self._async_find(node)
            for output in node.relays.pulsing:
                await output.async_end_if_due()
        except NoReplyError:
            if node.is_online:
                self._directory.set_offline(node)
                self._scanner.search_soon()
        except LinkError:
            if self._connection.is_open:
                # Its address is in doubt, which no haste will mend.
                await asyncio.sleep(RETRY)
        except FieldlinkError as err:
            node.outage.report(err)
            await asyncio.sleep(RETRY)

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
        while self._connection.endpoint.scheme != "can":
            began, due = self._now(), self._due()
            await asyncio.sleep(REPLY_TIMEOUT if due else URGENT_RETRY)
            if not due or self._link.heard_at >= began:
                continue
            nodes = self._directory.nodes.values()
            if other := next((n for n in nodes if n.is_online and n not in due), None):
                with suppress(FieldlinkError):
                    await other.client.ping(attempts=1)
            else:
                await asyncio.sleep(REPLY_TIMEOUT)
            if self._link.heard_at < began and self._connection.is_open:
                self._link.reopen()

    def _due(self) -> list[Node]:
        nodes = self._directory.nodes.values()
        return [n for n in nodes if any(output.is_due for output in n.relays.pulsing)]
