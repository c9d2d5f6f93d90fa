"""Acts on what is heard on the bus without being asked for."""

from collections.abc import Callable
from typing import override

from ....base.runtime.errors import ExceptionLog
from ....base.runtime.supervisor import loop_time, part
from ....links.errors import FieldlinkError
from ....protocols.iridium.bus import Listener
from ....protocols.iridium.replies import ASKED_FOR, Found
from ....protocols.iridium.values import Value
from .directory import Directory
from .loader import InventoryLoader
from .node import Node
from .poller import Poller
from .scanner import BusScanner
from .variables import Variables

_UNKNOWN_VARIABLES_KEPT = 1000


@part
class BroadcastListener(Listener):
    """Passes values on, and has a device that may have changed read again."""

    _directory: Directory
    _loader: InventoryLoader
    _scanner: BusScanner
    _poller: Poller
    _variables: Variables
    _log: ExceptionLog
    _can_fire: Callable[[], bool]

    def __post_init__(self) -> None:
        self._unknown: set[tuple[int, int]] = set()

    @override
    def link_lost(self, error: FieldlinkError) -> None:
        self._scanner.link_lost(error)

    @override
    def announced(self, address: int, found: Found) -> None:
        node = self._directory.nodes.get(found.hardware_id)
        holder = self._directory.at(address)
        if node and node.in_bootloader and self._scanner.is_searching:
            # Its event code can be anything, also in the answer to our own search.
            return
        if node and node.is_online and holder is node and found.event == ASKED_FOR:
            # The code is unreliable, so it may have rebooted all the same.
            self._poller.read_soon(node)
            return
        if holder is not node:
            self._directory.distrust(holder)
            self._directory.distrust(node)
        if node is None:
            self._scanner.note_newcomer(found.hardware_id, address)
        self._loader.outdate(found.hardware_id)
        # Searching again shows whether the address is its alone.
        self._scanner.search_soon()

    @override
    def moved(self, hardware_id: str, address: int) -> None:
        self._scanner.note_move()
        self._directory.distrust(self._directory.nodes.get(hardware_id))
        self._directory.distrust(self._directory.at(address))
        self._scanner.search_soon()

    @override
    def relinked(self, address: int) -> None:
        if (node := self._directory.at(address)) and node.inventory:
            node.values.forget_links()
            self._loader.refresh(node)

    @override
    def variable_heard(
        self, source: int, variable: int, value: Value, *, was_set: bool
    ) -> None:
        is_event = was_set and self._can_fire()
        try:
            if node := self._directory.at(source):
                self._heard_from(node, variable, value, is_event)
            self._variables.heard(variable, value, is_event=is_event)
        except Exception as err:  # noqa: BLE001  # one value must not drop the bus
            self._log.report("showing a value", err)

    def _heard_from(
        self, node: Node, variable: int, value: Value, is_event: bool
    ) -> None:
        node.heard_at = loop_time()
        if not node.inventory:
            return
        is_linked = node.values.handle_broadcast(variable, value, is_event=is_event)
        unknown = (node.client.address, variable)
        if not node.is_online and not self._loader.is_reading(node):
            self._scanner.search_soon()
        elif not (
            is_linked
            or unknown in self._unknown
            or len(self._unknown) >= _UNKNOWN_VARIABLES_KEPT
        ):
            # It may have gained a tag or a link without our hearing of it.
            self._unknown.add(unknown)
            self._poller.read_soon(node)
