"""Reads the inventories and first values of found devices, in the background."""

import asyncio
from collections.abc import Awaitable, Callable

from ....base.runtime.supervisor import Job, Supervisor, part
from ....links.errors import (
    FieldlinkError,
    LinkError,
    NoReplyError,
    ProtocolError,
    RefusedError,
)
from .directory import Directory
from .node import Node

# Lists go one at a time. The others keep the wire busy between two of them.
_READS_AT_ONCE = 4


@part
class InventoryLoader:
    """Brings devices online. A known one gets its values before its inventory."""

    _directory: Directory
    _tasks: Supervisor
    _on_read: Callable[[Node], None]
    _on_idle: Callable[[], Awaitable[None]]

    def __post_init__(self) -> None:
        self._reading: set[str] = set()
        self._current: set[str] = set()
        """The devices whose inventory was read in this run."""
        self._at_once = asyncio.Semaphore(_READS_AT_ONCE)

    def is_reading(self, node: Node) -> bool:
        return node.hardware_id in self._reading

    def outdate(self, hardware_id: str) -> None:
        """Have an inventory read anew when its device is next found."""
        self._current.discard(hardware_id)

    def refresh(self, node: Node) -> None:
        """Read an inventory anew now."""
        self.outdate(node.hardware_id)
        self.load(node)

    def load(self, node: Node) -> None:
        """Read whatever a device that was just found still needs."""
        is_done = node.is_online and node.hardware_id in self._current
        if not (is_done or self.is_reading(node)):
            self._reading.add(node.hardware_id)
            work = self._async_load(node)
            self._tasks.spawn(Job.ENTITIES, work, subject=node.hardware_id, eager=False)

    async def _async_load(self, node: Node) -> None:
        try:
            await self._async_read(node)
        except LinkError:
            self.outdate(node.hardware_id)
        except Exception as err:
            self.outdate(node.hardware_id)
            self._directory.set_offline(node)
            if not isinstance(err, FieldlinkError):
                raise
            node.outage.report(err)
            if err.key == "iridium_revision_a" and not node.inventory:
                self._directory.drop(node)
        finally:
            self._reading.remove(node.hardware_id)
        if not self._reading:
            await self._on_idle()

    async def _async_read(self, node: Node) -> None:
        if node.inventory and not node.is_online:
            async with self._at_once:
                try:
                    await node.values.async_read_all()
                except NoReplyError, ProtocolError, RefusedError:
                    # It may no longer have what its inventory says.
                    self.outdate(node.hardware_id)
                else:
                    self._bring_online(node)
        while node.hardware_id not in self._current:
            async with self._at_once:
                self._current.add(node.hardware_id)
                await node.async_read_inventory()
                self._bring_online(node)
                if node.inventory and not node.inventory.lists_channel_values:
                    await node.values.async_read_channels()

    def _bring_online(self, node: Node) -> None:
        if self._directory.set_online(node):
            self._on_read(node)
