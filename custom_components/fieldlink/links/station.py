"""One device's handle on a line that others may share."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .errors import NoReplyError
from .line import Exchange, Line
from .request import Request
from .trace import Trace


class Station:
    """Asks one device, and keeps count of how that goes.

    A station is tied to the connection on which it first asked. After a reconnect
    every request fails until `start_over`, as the device must be identified anew.
    """

    def __init__(self, line: Line, timeout: float) -> None:
        self.line = line
        self.timeout = timeout
        self.replies = 0
        self.misses = 0
        self.slowest = 0.0
        self.trace = Trace()
        self._connection: int | None = None
        self._turn: int | None = None

    def start_over(self) -> None:
        self._connection = None

    @contextmanager
    def one_turn(self) -> Iterator[None]:
        """Keep a run of polls together. Commands still go first; a miss ends it."""
        self._turn = self.line.take_turn()
        try:
            yield
        finally:
            self._turn = None

    async def ask[T](
        self,
        request: Request[T],
        *,
        urgent: bool = False,
        attempts: int = 1,
        silence_is_normal: bool = False,
    ) -> T:
        """Send the request and decode its reply. Only silence is tried again."""
        if self._connection is None:
            await self.line.connection.ensure_open()
            self._connection = self.line.connection.number
        while True:
            timeout = max(self.timeout, request.patience)
            exchange = Exchange(
                request, timeout, self, self._connection, silence_is_normal
            )
            try:
                return request.decode(await self._run(exchange, urgent))
            except NoReplyError:
                attempts -= 1
                if not attempts or self._connection is None:
                    raise

    async def _run(self, exchange: Exchange, urgent: bool) -> bytes:
        request = exchange.request
        turn = self.line.take_turn() if urgent or self._turn is None else self._turn
        self.line.submit(exchange, urgent=urgent, turn=turn)
        try:
            reply = await exchange.reply
        except NoReplyError:
            self.misses += 1
            self._turn = None
            hide = exchange.heard and self.line.receiver.may_hold_secrets
            shown = 0 if hide else request.shown
            self.trace.add(request.name, shown, sent=request.frame, junk=exchange.heard)
            raise
        self.replies += 1
        waited = asyncio.get_running_loop().time() - exchange.sent_at
        self.slowest = max(self.slowest, waited)
        self.trace.add(request.name, request.shown, sent=request.frame, reply=reply)
        return reply

    def diagnostics(self) -> dict[str, Any]:
        return {
            "connected": self.line.connection.is_open,
            "connections": self.line.connection.number,
            "adapter_echoes": self.line.receiver.echoes,
            "discarded_bytes": self.line.receiver.discarded,
            "replies": self.replies,
            "misses": self.misses,
            "slowest_reply_s": round(self.slowest, 3),
            "frames": self.trace.dump(),
        }
