"""Which device has which address, and which devices are online."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping

from ....protocols.iridium.bus import MAX_DEVICES
from .node import Node

_SEARCHES_TO_END_A_CONFLICT = 3


class Directory:
    """Owns each device's availability.

    A device is online from when a search has proved its address and its values have
    been read, until it fails or its address comes into doubt.
    """

    def __init__(self, new_node: Callable[[str, int], Node]) -> None:
        self.nodes: dict[str, Node] = {}
        self.conflicts: dict[int, list[str]] = {}
        """The hardware ids of devices that share an address."""
        self.found: Mapping[str, int] = {}
        """The addresses by hardware id, as of the last search."""
        self.arrivals: dict[str, int] = {}
        """By hardware id, a number that is higher for a device found later."""
        self._new_node = new_node
        self._by_address: dict[int, Node] = {}
        self._proved: set[str] = set()
        self._doubts: Counter[int] = Counter()

    def at(self, address: int) -> Node | None:
        """The device that is trusted to have this address."""
        return self._by_address.get(address)

    def is_trusted(self, hardware_id: str) -> bool:
        """Whether a search has shown that the device's address is its alone."""
        node = self.nodes.get(hardware_id)
        is_placed = node is not None and self.at(node.client.address) is node
        return is_placed and hardware_id in self._proved

    def restore(self, hardware_id: str, address: int, arrival: int) -> Node:
        """Add a device from an earlier run. It is offline until it is found."""
        node = self._new_node(hardware_id, address)
        self.arrivals[hardware_id] = arrival
        self.nodes[hardware_id] = self._by_address[address] = node
        return node

    def apply_search(self, found: Mapping[str, int]) -> list[Node]:
        """Apply a search's result. Returns the devices that are alone at an address."""
        self.found, arrival = found, max(self.arrivals.values(), default=0) + 1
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
        placed = (self._place(*item, arrival) for item in found.items())
        return [node for node in placed if node]

    def set_online(self, node: Node) -> bool:
        """Show a device that has been read, if its address is still trusted."""
        is_open = node.client.bus.link.connection.is_open
        if is_trusted := is_open and self.at(node.client.address) is node:
            node.availability.set(True)
            node.outage.end()
        return is_trusted

    def set_offline(self, node: Node) -> None:
        if node.is_online:
            node.availability.set(False)
            node.router.forget()

    def distrust(self, node: Node | None) -> None:
        """Let neither writes nor presses go by its address until a search proves it."""
        if node is not None:
            if self.at(node.client.address) is node:
                del self._by_address[node.client.address]
            self.set_offline(node)

    def drop(self, node: Node) -> None:
        self.distrust(node)
        del self.nodes[node.hardware_id], self.arrivals[node.hardware_id]

    def _still_shared(
        self, address: int, devices: list[str], found: Mapping[str, int]
    ) -> bool:
        moved = any(found.get(device, address) != address for device in devices)
        missing = not moved and any(device not in found for device in devices)
        self._doubts[address] = self._doubts[address] + 1 if missing else 0
        return missing and self._doubts[address] < _SEARCHES_TO_END_A_CONFLICT

    def _place(self, hardware_id: str, address: int, arrival: int) -> Node | None:
        if (node := self.nodes.get(hardware_id)) is None:
            if len(self.nodes) >= MAX_DEVICES:
                return None
            node = self.nodes[hardware_id] = self._new_node(hardware_id, address)
            self.arrivals[hardware_id] = arrival
        if self.at(node.client.address) is node:
            del self._by_address[node.client.address]
        self.distrust(self.at(address))
        node.client.address = address
        if address in self.conflicts:
            self.set_offline(node)
            return None
        self._by_address[address] = node
        self._proved.add(hardware_id)
        return node
