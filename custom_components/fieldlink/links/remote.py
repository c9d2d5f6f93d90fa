"""Serial ports that are reached through a logger, and only while that is connected."""

import asyncio
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Protocol

from .endpoint import Endpoint
from .errors import FieldlinkError, LinkError, OnLost
from .port import OnData, Port

AWAY = "logger_away"
"""The key of the error that the logger is not connected, which is no fault."""
ROUND_TRIP = 25.0
"""How long a reply may take over a mobile network, with the logger's own wait."""


def is_away(error: FieldlinkError) -> bool:
    """Whether all that is wrong is that a logger is between two calls."""
    return error.key == AWAY


class ChannelError(LinkError):
    """A logger's port is set up for something else. `async_set_up` would mend that."""


class RemotePort(Protocol):
    """What a logger offers.

    Its port delivers no bytes at all to say that no more of a reply will come.
    """

    @property
    def name(self) -> str:
        """What the user calls the logger."""

    @property
    def exists(self) -> bool:
        """Whether the logger is known to have a port."""

    @property
    def is_there(self) -> bool:
        """Whether it is connected, and has no change to its port still to get."""

    def require_fit(self, baudrate: int) -> None:
        """Raise unless it may have a port, which is or will be open at this speed."""

    async def async_set_up(self, baudrate: int) -> None:
        """Queue the settings that open it at this speed."""

    def open(self, baudrate: int, on_data: OnData, on_lost: OnLost) -> Port:
        """Use the port until the present call ends, or it fits no more."""


class RemotePorts:
    """The ports that loggers offer, by IMEI."""

    def __init__(self) -> None:
        self.offered: dict[str, RemotePort] = {}
        self._changes = defaultdict[str, asyncio.Event](asyncio.Event)

    def offer(self, port: RemotePort, imei: str) -> Callable[[], object]:
        """Offer a port until the returned function is called."""
        self.offered[imei] = port
        self.changed(imei)
        return partial(self.offered.pop, imei)

    def find(self, endpoint: Endpoint) -> RemotePort | None:
        return self.offered.get(endpoint.host)

    def is_there(self, endpoint: Endpoint) -> bool:
        return (port := self.find(endpoint)) is not None and port.is_there

    def changed(self, imei: str) -> None:
        """Wake whoever waits for this logger."""
        if change := self._changes.pop(imei, None):
            change.set()

    async def wait_for_change(self, endpoint: Endpoint, at_most: float) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(at_most):
                await self._changes[endpoint.host].wait()

    async def open(
        self, endpoint: Endpoint, baudrate: int, on_data: OnData, on_lost: OnLost
    ) -> Port:
        """Open a logger's port. One whose entry is not running is away too."""
        if port := self.find(endpoint):
            port.require_fit(baudrate)
        if port is None or not port.is_there:
            raise LinkError(AWAY, device=port.name if port else endpoint)
        return port.open(baudrate, on_data, on_lost)
