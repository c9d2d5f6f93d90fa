"""Polls what is not pushed, notices who has gone, and rereads what may be lost."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
import math

from ....base.runtime.supervisor import loop_time, part
from ....links.can_watchdog import BUSY_RATE
from ....links.errors import FieldlinkError, LinkError, NoReplyError
from ....protocols.iridium.bus import Bus
from ....protocols.iridium.link import Link
from .directory import Directory
from .node import Node
from .scanner import BUS_SHARE, SILENCE

_PING_INTERVAL = 20.0
# A broadcast can be lost, so even pushed values are read again now and then.
_FULL_READ_INTERVAL = 300.0
_AFTER_A_WRITE = 1.0
_LONGEST_PUT_OFF = 30.0
_TICK = 0.5


@part
class Poller:
    """Asks one device at a time, and after each pauses nine times the wire time."""

    _bus: Bus
    _directory: Directory
    _interval: float
    _on_mismatch: Callable[[Node], None]
    """Told of a device that belies its inventory."""

    def __post_init__(self) -> None:
        self._checked_at: dict[str, float] = {}
        self._read_at: dict[str, float] = {}

    def just_read(self, node: Node) -> None:
        name = node.hardware_id
        self._checked_at[name] = self._read_at[name] = loop_time()

    def read_soon(self, node: Node) -> None:
        self._read_at[node.hardware_id] = -math.inf

    def withdraw_values(self) -> None:
        """Make what is polled unknown, as polling has failed."""
        for node in self._directory.nodes.values():
            if node.is_online:
                node.values.withdraw_polled()

    async def async_run(self) -> None:
        while True:
            await asyncio.sleep(_TICK)
            for node in list(self._directory.nodes.values()):
                if await self._async_is_in_the_way(node):
                    continue
                if node.is_online and (job := self._job(node)):
                    await self._async_do(node, job)

    async def _async_is_in_the_way(self, node: Node) -> bool:
        """Whether a relay might have to wait for the answer to a poll."""
        relays, waited = node.relays, self._waited(node)
        if relays.is_off_near and waited < _LONGEST_PUT_OFF:
            return True
        is_timed = relays.pulsing or relays.serves_a_door
        return bool(is_timed) and await self._bus.pacer.is_full()

    def _waited(self, node: Node) -> float:
        return loop_time() - self._checked_at.get(node.hardware_id, 0.0)

    def _job(self, node: Node) -> Callable[[], Awaitable[None]] | None:
        now, name, values = loop_time(), node.hardware_id, node.values
        waited = self._waited(node)
        if now - self._read_at.get(name, 0.0) >= _FULL_READ_INTERVAL:
            self._read_at[name] = now
            return node.async_check_and_read_all
        if values.is_stale and waited >= _AFTER_A_WRITE:
            values.is_stale = False
            return values.async_read_tags
        # A door must learn of its relay's state even if a broadcast is lost.
        reads_tags = values.has_polled_tags or node.relays.serves_a_door
        if waited >= self._interval and (reads_tags or values.polled_channels):
            return partial(values.async_poll, tags=reads_tags)
        is_silent = min(waited, now - node.heard_at) >= _PING_INTERVAL
        return node.client.ping if is_silent else None

    async def _async_do(self, node: Node, job: Callable[[], Awaitable[None]]) -> None:
        bus = self._bus
        before = bus.wire_time
        try:
            await job()
        except LinkError:
            pass
        except NoReplyError as err:
            # If the whole bus is silent, the scanner says so once for all.
            if node.is_online and loop_time() - bus.link.heard_at < SILENCE:
                node.outage.report(err)
            self._directory.set_offline(node)
        except FieldlinkError:
            self._on_mismatch(node)
        self._checked_at[node.hardware_id] = loop_time()
        await asyncio.sleep((bus.wire_time - before) * (1 / BUS_SHARE - 1))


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
                relays = node.relays
                is_put_off = relays.is_off_near or (was_full and relays.pulsing)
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
