"""Polls what is not pushed, within a share of the bus, and notices who has gone."""

import asyncio
from collections.abc import Awaitable, Callable
import math
from typing import TYPE_CHECKING

from ...const import CONF_POLL_INTERVAL
from ...links.errors import FieldlinkError, LinkError, NoReplyError
from .node import Node

if TYPE_CHECKING:
    from .coordinator import IridiumCoordinator

BUS_SHARE = 0.1
_PING_INTERVAL = 20.0
# A broadcast can be lost, so even pushed values are read again now and then.
_FULL_READ_INTERVAL = 300.0
_AFTER_A_WRITE = 1.0
_TICK = 0.5


class Poller:
    """One request at a time, and after each a pause nine times its wire time."""

    def __init__(self, owner: IridiumCoordinator) -> None:
        self._owner = owner
        self._now = owner.hass.loop.time
        self._checked_at: dict[str, float] = {}
        self._read_at: dict[str, float] = {}

    def just_read(self, node: Node) -> None:
        self._checked_at[node.hardware_id] = self._read_at[node.hardware_id] = (
            self._now()
        )

    def read_soon(self, node: Node) -> None:
        self._read_at[node.hardware_id] = -math.inf

    async def async_run(self) -> None:
        while True:
            await asyncio.sleep(_TICK)
            for node in list(self._owner.nodes.values()):
                if node.is_online and (job := self._job(node)):
                    await self._async_do(node, job)

    def _job(self, node: Node) -> Callable[[], Awaitable[None]] | None:
        now, name = self._now(), node.hardware_id
        waited = now - self._checked_at.get(name, 0.0)
        if now - self._read_at.get(name, 0.0) >= _FULL_READ_INTERVAL:
            self._read_at[name] = now
            return node.async_read_values
        if node.poll_soon and waited >= _AFTER_A_WRITE:
            node.poll_soon = False
            return node.async_read_tags
        if waited >= self._owner.options[CONF_POLL_INTERVAL] and (
            node.has_polled_tags or node.polled_channels
        ):
            return node.async_poll
        return (
            node.client.ping
            if now - node.heard_at >= _PING_INTERVAL and waited >= _PING_INTERVAL
            else None
        )

    async def _async_do(self, node: Node, job: Callable[[], Awaitable[None]]) -> None:
        bus = self._owner.bus
        before = bus.wire_time
        try:
            await job()
        except LinkError:
            pass
        except NoReplyError as err:
            self._owner.lose(node, err)
        except FieldlinkError:
            # It answers, but not as its inventory says.
            self._owner.refresh(node)
        self._checked_at[node.hardware_id] = self._now()
        await asyncio.sleep((bus.wire_time - before) * (1 / BUS_SHARE - 1))
