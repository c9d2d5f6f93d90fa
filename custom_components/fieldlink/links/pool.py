"""Lines shared between devices and counted by reference."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass

from .endpoint import Endpoint
from .errors import LinkError
from .line import Line
from .remote import RemotePorts


@dataclass(frozen=True, slots=True)
class LineUse:
    """What a device wants from a line."""

    endpoint: Endpoint
    baudrate: int
    shareable: bool
    """Whether its frames carry an address and a checksum, so that it can share."""

    def check_fits(self, other: LineUse) -> None:
        """Raise unless both can be on one line."""
        if not (self.shareable and other.shareable):
            raise LinkError("line_not_shareable", device=self.endpoint)
        if self.baudrate != other.baudrate:
            raise LinkError(
                "line_speed_conflict", device=self.endpoint, baudrate=other.baudrate
            )


@dataclass(slots=True)
class _Holding:
    line: Line
    shareable: bool
    users: int = 0
    keeper: object = None
    """Whoever keeps it open for its next user."""

    @property
    def use(self) -> LineUse:
        connection = self.line.connection
        return LineUse(connection.endpoint, connection.baudrate, self.shareable)


class LinePool:
    """Gives everyone who names one endpoint the same line."""

    def __init__(self) -> None:
        self.remote = RemotePorts()
        self._holdings: list[_Holding] = []
        self._lock = asyncio.Lock()

    def users(self, line: Line) -> int:
        return sum(held.users for held in self._holdings if held.line is line)

    async def is_held(self, endpoint: Endpoint) -> bool:
        """Whether anybody uses this line just now."""
        holding = await self._find(endpoint)
        return bool(holding and holding.users)

    @asynccontextmanager
    async def hold(self, use: LineUse) -> AsyncIterator[Line]:
        """Hold the line. The last to let go closes it."""
        async with self._lock:
            holding = await self._find(use.endpoint)
            if holding and not holding.users and holding.use != use:
                await self._close(holding)
                holding = None
            if holding is None:
                opener = self.remote.open if use.endpoint.is_remote else None
                line = Line(use.endpoint, use.baudrate, opener)
                holding = _Holding(line, use.shareable)
                self._holdings.append(holding)
            elif holding.users:
                use.check_fits(holding.use)
            holding.users += 1
            holding.keeper = None
        try:
            yield holding.line
        finally:
            holding.users -= 1
            # A cancelled holder must still leave the port closed.
            await asyncio.shield(self._close_if_unused(holding))

    @asynccontextmanager
    async def keep_open(self, line: Line) -> AsyncIterator[None]:
        """Keep a held line open until its next user holds it, or this block ends.

        A gateway may refuse a connection that follows another one closely.
        """
        (holding,) = (held for held in self._holdings if held.line is line)
        keeper = holding.keeper = object()
        try:
            yield
        finally:
            if holding.keeper is keeper:
                holding.keeper = None
                await asyncio.shield(self._close_if_unused(holding))

    async def _find(self, endpoint: Endpoint) -> _Holding | None:
        for holding in list(self._holdings):
            if await endpoint.leads_to(holding.use.endpoint):
                return holding
        return None

    async def _close_if_unused(self, holding: _Holding) -> None:
        async with self._lock:
            if not (holding.users or holding.keeper) and holding in self._holdings:
                await self._close(holding)

    async def _close(self, holding: _Holding) -> None:
        self._holdings.remove(holding)
        await holding.line.close()
