"""Runs one bus: who is on it, and whether it is alive."""

import asyncio
from collections import Counter, defaultdict
from contextlib import suppress
from typing import Any, override

from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant

from ...base.coordinator import Coordinator, FieldlinkConfigEntry
from ...base.descriptions import ButtonDescription
from ...base.device import Device
from ...base.state_file import StateFile
from ...links.errors import (
    FieldlinkError,
    LinkError,
    NoReplyError,
    ProtocolError,
    RefusedError,
)
from ...protocols.iridium.bus import MAX_DEVICES, Bus, Listener
from ...protocols.iridium.replies import ASKED_FOR, Found
from ...protocols.iridium.values import Value
from .inventory import Inventory
from .issues import Issues
from .node import Node
from .options import CONF_VARIABLES, DEFAULTS, new_bus
from .poller import Poller
from .variables import Variables
from .watch import RETRY, SILENCE, Watch

_READS_AT_ONCE = 4


class IridiumCoordinator(Coordinator, Listener):
    """A device is online from the search that proves its address until it fails."""

    defaults = DEFAULTS
    bus: Bus
    device: Device
    variables: Variables

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self.state = StateFile(hass, entry.entry_id)
        self.nodes: dict[str, Node] = {}
        self.conflicts: dict[int, list[str]] = {}
        self._announcements: dict[str, int] = {}
        self._moves = 0
        self._doubts: Counter[int] = Counter()
        self.issues = Issues(self)
        self._poller = Poller(self)
        self._by_address: dict[int, Node] = {}
        self._reading: dict[str, asyncio.Task[None]] = {}
        self._current: set[str] = set()
        """The devices whose inventory was read in this run."""
        self._read_slots = asyncio.Semaphore(_READS_AT_ONCE)
        self._watch = Watch(self)

    @override
    async def async_setup(self) -> None:
        await self.state.async_load()
        bus = self.bus = new_bus(self.entry.data)
        self.resources.push_async_callback(bus.link.close)
        await bus.link.connection.ensure_open()
        self.device = self.add_device(
            self.identifier,
            name=self.entry.title,
            manufacturer="iRidium",
            model="Bus77",
        )
        self.variables = Variables(self.device, self.options[CONF_VARIABLES])
        rescan = ButtonDescription(
            key="rescan",
            translation_key="rescan",
            entity_category=EntityCategory.CONFIG,
            always_available=True,
            press_fn=self.async_rescan,
        )
        self.set_entities(self.device, [rescan, *self.variables.entities()])
        for hardware_id, stored in self.state.data.get("devices", {}).items():
            node = self.nodes[hardware_id] = Node(self, hardware_id, stored["address"])
            node.adopt(Inventory.from_store(stored))
            bus.link.avoid(stored["address"])
            await asyncio.sleep(0)
        self._by_address = {node.client.address: node for node in self.nodes.values()}
        self.resources.callback(self._stop_listening)

    @override
    def start(self) -> None:
        self.bus.listener = self
        self.spawn(self._watch.async_run())
        self.spawn(self._poller.async_run())

    @override
    async def async_wait_until_reachable(self, error: FieldlinkError) -> None:
        connection = new_bus(self.entry.data).link.connection
        try:
            while not connection.is_open:
                await asyncio.sleep(RETRY)
                with suppress(LinkError):
                    await connection.ensure_open()
        finally:
            await connection.close()

    @override
    async def async_remove(self) -> None:
        self.issues.withdraw()
        await super().async_remove()

    @override
    async def async_forget_device(self, identifier: str) -> bool:
        node = self.nodes.get(identifier.removeprefix("iridium_"))
        if node is None or node.is_online or node.hardware_id in self._reading:
            return node is None and identifier != self.identifier
        del self.devices[identifier]
        self._drop(node)
        await self._async_store()
        return True

    @property
    def misses_a_device(self) -> bool:
        return any(
            not node.is_online and name not in self._reading
            for name, node in self.nodes.items()
        )

    def node_of(self, device: Device) -> Node | None:
        return self.nodes.get(device.identifier.removeprefix("iridium_"))

    async def async_rescan(self) -> None:
        """Search, and read every inventory anew in the background."""
        self._current.clear()
        await self.async_search()

    async def async_search(self) -> None:
        # Revision A announces itself, but cannot read a search.
        announced, self._announcements = self._announcements, {}
        moves, found = self._moves, announced | await self.bus.search()
        while moves != self._moves:
            moves, found = self._moves, await self.bus.search()
        if not found:
            raise NoReplyError(0)
        self.outage.end()
        self.device.set_available(True)
        sharing = defaultdict(list)
        for hardware_id, address in found.items():
            sharing[address].append(hardware_id)
        # One lost reply must not make a shared address look safe.
        for address, devices in self.conflicts.items():
            if self._still_shared(address, devices, found):
                sharing[address] = devices
        self.conflicts = {
            address: sorted(ids) for address, ids in sharing.items() if len(ids) > 1
        }
        for hardware_id, address in found.items():
            self._place(hardware_id, address)
        await self._async_store()

    def refresh(self, node: Node) -> None:
        """Read its inventory anew, in the background."""
        self._current.discard(node.hardware_id)
        self._read(node)

    async def async_refresh(self, node: Node) -> None:
        await node.async_read_inventory()
        await self._async_store()

    def lose(self, node: Node, error: FieldlinkError) -> None:
        if (
            node.is_online
            and self.device.available
            and self.hass.loop.time() - self.bus.link.heard_at < SILENCE
        ):
            node.outage.report(error)
        node.set_online(False)

    @override
    def diagnostics(self) -> dict[str, Any]:
        link = self.bus.link
        return {
            "link": {
                "connected": link.connection.is_open,
                "own_address": link.address,
                "dropped": dict(link.dropped),
                "frames": link.trace.dump(),
            },
            "conflicts": self.conflicts,
            "online": [name for name, node in self.nodes.items() if node.is_online],
            "devices": self.state.data.get("devices", {}),
        }

    def _still_shared(
        self, address: int, devices: list[str], found: dict[str, int]
    ) -> bool:
        moved = any(found.get(device, address) != address for device in devices)
        missing = not moved and any(device not in found for device in devices)
        self._doubts[address] = self._doubts[address] + 1 if missing else 0
        return missing and self._doubts[address] < 3

    def _place(self, hardware_id: str, address: int) -> None:
        node = self.nodes.get(hardware_id)
        if node is None:
            if len(self.nodes) >= MAX_DEVICES:
                return
            node = self.nodes[hardware_id] = Node(self, hardware_id, address)
        if self._by_address.get(node.client.address) is node:
            del self._by_address[node.client.address]
        if (previous := self._by_address.pop(address, None)) is not None:
            previous.set_online(False)
        node.client.address = address
        if address in self.conflicts:
            node.set_online(False)
            return
        self._by_address[address] = node
        if not node.is_online or hardware_id not in self._current:
            self._read(node)

    def _drop(self, node: Node) -> None:
        del self.nodes[node.hardware_id]
        self._by_address = {a: n for a, n in self._by_address.items() if n is not node}

    def _read(self, node: Node) -> None:
        if node.hardware_id not in self._reading:
            self._reading[node.hardware_id] = self.spawn(
                self._async_read(node), eager=False
            )

    async def _async_read(self, node: Node) -> None:
        """Stored devices get their values first, and their inventories afterwards."""
        try:
            if node.inventory and not node.is_online:
                async with self._read_slots:
                    try:
                        await node.async_read_values()
                    except NoReplyError, ProtocolError, RefusedError:
                        # It may no longer have what its inventory says.
                        self._current.discard(node.hardware_id)
                    else:
                        self._bring_online(node)
            while node.hardware_id not in self._current:
                async with self._read_slots:
                    self._current.add(node.hardware_id)
                    await node.async_read_inventory()
                    self._bring_online(node)
                    if not node.inventory or not node.inventory.lists_channel_values:
                        await node.async_read_channels()
        except LinkError:
            self._current.discard(node.hardware_id)
        except FieldlinkError as err:
            self._current.discard(node.hardware_id)
            node.outage.report(err)
            node.set_online(False)
            if err.key == "iridium_revision_a" and not node.inventory:
                self._drop(node)
        finally:
            del self._reading[node.hardware_id]
        if not self._reading:
            await self._async_store()

    def _bring_online(self, node: Node) -> None:
        if (
            self._by_address.get(node.client.address) is node
            and self.bus.link.connection.is_open
            and not node.has_outdated_entities
        ):
            node.set_online(True)
            node.outage.end()
            self._poller.just_read(node)

    async def _async_store(self) -> None:
        self.issues.update()
        devices = {
            name: {"address": node.client.address, **node.stored}
            for name, node in self.nodes.items()
            if node.inventory
        }
        with suppress(FieldlinkError):
            await self.state.async_update({"devices": devices})
            if any(node.has_outdated_entities for node in self.nodes.values()):
                self.hass.config_entries.async_schedule_reload(self.entry.entry_id)

    @override
    def link_lost(self, error: FieldlinkError) -> None:
        self.outage.report(error)
        self.device.set_available(False)
        self.variables.forget()
        for node in self.nodes.values():
            node.set_online(False)
        self._watch.search_soon()

    @override
    def announced(self, address: int, found: Found) -> None:
        """Searching again shows whether the address is its alone."""
        node = self.nodes.get(found.hardware_id)
        if (
            node
            and node.is_online
            and node.client.address == address
            and found.event == ASKED_FOR
        ):
            # The code is unreliable, so it may have rebooted all the same.
            self._poller.read_soon(node)
            return
        if (holder := self._by_address.get(address)) is not node:
            self._distrust(holder)
            self._distrust(node)
        if not node and len(self._announcements) < MAX_DEVICES:
            self._announcements[found.hardware_id] = address
        self._current.discard(found.hardware_id)
        self._watch.search_soon()

    @override
    def moved(self, hardware_id: str, address: int) -> None:
        self._moves += 1
        self._distrust(self.nodes.get(hardware_id))
        self._distrust(self._by_address.get(address))

    @override
    def relinked(self, address: int) -> None:
        if node := self._by_address.get(address):
            node.forget_links()
            self.refresh(node)

    def _distrust(self, node: Node | None) -> None:
        """Neither writes nor presses go by its address until a search proves it."""
        if node is not None:
            self._by_address = {
                a: n for a, n in self._by_address.items() if n is not node
            }
            node.set_online(False)
        self._watch.search_soon()

    @override
    def variable_heard(
        self, source: int, variable: int, value: Value, *, was_set: bool
    ) -> None:
        if (node := self._by_address.get(source)) and node.inventory:
            node.variable_heard(variable, value, was_set=was_set)
            if not node.is_online and node.hardware_id not in self._reading:
                self._watch.search_soon()
        self.variables.heard(
            variable, value, is_event=was_set and self.automations_listen
        )

    def _stop_listening(self) -> None:
        self.bus.listener = Listener()
        self.variables.calm.stop()
        for node in self.nodes.values():
            node.is_online = False
            if node.inventory:
                node.panel.calm.stop()
