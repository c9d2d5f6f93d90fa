"""Reads the tags whose last broadcast may have been lost."""

import asyncio
from collections.abc import Callable

from ....links.can_watchdog import BUSY_RATE
from ....links.errors import FieldlinkError, LinkError
from ....protocols.iridium.link import Link
from .directory import Directory
from .node import Node

_TICK = 0.5


class Rechecker:
    """Reads a device's tags after a fade or a write, and everyone's after an overflow.

    The gateway does not say that it has dropped frames. Damaged packets on a full bus
    do.
    """

    def __init__(
        self, link: Link, directory: Directory, on_failure: Callable[[Node], None]
    ) -> None:
        self._link = link
        self._directory = directory
        self._on_failure = on_failure

    async def async_run(self) -> None:
        link, was_full = self._link, False
        while True:
            damaged, frames = link.dropped["damaged"], link.frames_heard
            for node in self._online():
                # On a full bus a list takes seconds, and an "off" would wait for it.
                is_put_off = was_full and node.relays.pulsing
                if node.is_online and node.values.needs_recheck and not is_put_off:
                    await self._async_read(node)
            await asyncio.sleep(_TICK)
            was_full = link.frames_heard - frames >= BUSY_RATE * _TICK / 2
            if was_full and link.dropped["damaged"] > damaged:
                for node in self._online():
                    node.values.doubt_all()

    def _online(self) -> list[Node]:
        return [node for node in self._directory.nodes.values() if node.is_online]

    async def _async_read(self, node: Node) -> None:
        try:
            await node.values.async_read_tags()
        except LinkError:
            pass
        except FieldlinkError:
            # The poller finds out whether it has gone or has changed.
            node.values.drop_doubts()
            self._on_failure(node)
