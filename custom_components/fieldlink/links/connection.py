"""A port that is opened on demand and reopened, with back-off, when it is lost."""

import asyncio
from collections.abc import Awaitable, Callable
import math

from .endpoint import Endpoint
from .errors import LinkError, ReaderError
from .port import OnData, Opener, Port, open_port
from .remote import AWAY
from .rfc2217 import is_telnet_greeting

_FIRST_RETRY = 0.5
_LAST_RETRY = 10.0
# A gateway that takes a single client hangs up on the second one at once.
_TURNED_AWAY_WITHIN = 1.0
# After its last client has left, a gateway may need a moment for the next.
_NOT_READY = ("connection_refused", "gateway_busy", "connection_lost")
_READY_WITHIN = 1.5
_READY_POLL = 0.25


class Connection:
    """Owns the port. Its user calls `ensure_open` for as long as it has work."""

    def __init__(
        self,
        endpoint: Endpoint,
        baudrate: int,
        on_data: OnData,
        on_lost: Callable[[LinkError], None],
        opener: Opener | None = None,
    ) -> None:
        self.endpoint = endpoint
        self.baudrate = baudrate
        self.number = 0
        """Counts openings: another device may be behind the port after each."""
        self._opener = opener or open_port
        self._on_data = on_data
        self._on_lost = on_lost
        self._loop = asyncio.get_running_loop()
        self._port: Port | None = None
        self._opening: asyncio.Task[None] | None = None
        self._closing: asyncio.Task[None] | None = None
        self._error = self.lost_error()
        self._retry_at = 0.0
        self._retry_delay = _FIRST_RETRY
        self._opened_at = 0.0
        self._heard = False
        self._reader_failure: Exception | None = None

    @property
    def is_open(self) -> bool:
        return self._port is not None

    def lost_error(self) -> LinkError:
        """What a request fails with if its opening of the port is over."""
        key = AWAY if self.endpoint.is_remote else "connection_lost"
        return LinkError(key, device=self.endpoint)

    async def ensure_open(self) -> None:
        """Open the port if need be. While backing off, fail with the last error."""
        if (failure := self._reader_failure) is not None:
            self._reader_failure = None
            raise ReaderError from failure
        if self._port is None and self._loop.time() >= self._retry_at:
            if self._opening is None:
                self._opening = self._loop.create_task(self._open())
            # Unlike a plain await, this leaves the task to the other waiters.
            await asyncio.wait([self._opening])
        if self._port is None:
            raise type(self._error)(self._error.key, **self._error.placeholders)

    async def first_contact[T](self, greet: Callable[[], Awaitable[T]]) -> T:
        """Run the first exchanges, and repeat them while a gateway is not ready."""
        deadline = self._loop.time() + _READY_WITHIN
        while True:
            try:
                return await greet()
            except LinkError as err:
                if err.key not in _NOT_READY or self._loop.time() >= deadline:
                    raise
            await asyncio.sleep(_READY_POLL)
            self.retry_now()

    def write(self, data: bytes) -> None:
        if self._port is None:
            raise self.lost_error()
        self._port.write(data)

    def retry_now(self) -> None:
        """Skip the back-off, for something that cannot wait."""
        if self._retry_at != math.inf:
            self._retry_at = 0.0

    def mark_working(self) -> None:
        """End the back-off. Only a valid frame does: connecting proves little."""
        self._retry_delay = _FIRST_RETRY

    def drop(self) -> None:
        """Give up the port, so that the next use opens a new one."""
        if self._port is not None:
            self._closing = self._loop.create_task(self._port.close())
            self._port = None

    async def close(self) -> None:
        self._retry_at = math.inf
        if self._opening is not None:
            self._opening.cancel()
            await asyncio.wait([self._opening])
        self.drop()
        if self._closing is not None:
            await asyncio.wait([self._closing])

    async def _open(self) -> None:
        try:
            if self._closing is not None:
                await asyncio.wait([self._closing])
            self._heard = False
            self._port = await self._opener(
                self.endpoint, self.baudrate, self._received, self._lost
            )
        except LinkError as err:
            self._back_off(err)
        else:
            self.number += 1
            self._opened_at = self._loop.time()
        finally:
            self._opening = None

    def _received(self, data: bytes) -> None:
        if self._port is None:
            return
        is_first, self._heard = not self._heard, True
        if is_first and self.endpoint.scheme == "socket" and is_telnet_greeting(data):
            self._fail("gateway_speaks_telnet")
            return
        try:
            self._on_data(data)
        except Exception as err:  # noqa: BLE001  # the next `ensure_open` raises it
            self._reader_failure = err
            self._fail("connection_lost")

    def _lost(self, key: str = "connection_lost") -> None:
        if self._port is None:
            return
        turned_away = (
            self.endpoint.port
            and not self._heard
            and self._loop.time() - self._opened_at < _TURNED_AWAY_WITHIN
        )
        self._fail("gateway_busy" if turned_away else key)

    def _fail(self, key: str) -> None:
        self.drop()
        self._back_off(LinkError(key, device=self.endpoint))
        self._on_lost(self._error)

    def _back_off(self, error: LinkError) -> None:
        self._error = error
        self._retry_at = max(self._retry_at, self._loop.time() + self._retry_delay)
        self._retry_delay = min(self._retry_delay * 2, _LAST_RETRY)
