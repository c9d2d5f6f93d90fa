"""TCP and UDP on one port that faces the internet, with limits on strangers."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import errno
import logging
import socket
from typing import Any, Protocol, cast, override

from .errors import LinkError

MAX_STRANGERS = 600
STRANGER_TIME = 30.0
STRANGER_BYTES = 8192
_READ_SIZE = 4096
_ACCEPTED_AT_ONCE = 8
_MAX_UNSENT = 16384
_DATAGRAM_BUFFER = 1 << 21


class Peer(Protocol):
    """The other end of a connection or of a run of datagrams."""

    def send(self, data: bytes) -> None:
        """Send without waiting."""

    def set_paused(self, paused: bool) -> None:
        """Hold back further data, where the transport can."""

    def close(self) -> None:
        """Hang up."""


class Stream(asyncio.BufferedProtocol):
    """A TCP connection. Until it is admitted, it is short of time and bytes."""

    on_data: Callable[[bytes], None]
    on_closed: Callable[[], None] | None = None
    host = ""
    _transport: asyncio.Transport
    _deadline: asyncio.TimerHandle

    def __init__(self, listener: Listener) -> None:
        self._listener = listener
        self._allowance: float = STRANGER_BYTES

    @override
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._transport.set_write_buffer_limits(_MAX_UNSENT)
        self.host = (transport.get_extra_info("peername") or ("",))[0]
        loop = asyncio.get_running_loop()
        self._deadline = loop.call_later(STRANGER_TIME, self.close)
        self._listener.opened(self)

    @override
    def get_buffer(self, sizehint: int) -> bytearray:
        return self._listener.buffer

    @override
    def buffer_updated(self, nbytes: int) -> None:
        try:
            self.on_data(bytes(self._listener.buffer[:nbytes]))
        except Exception as err:  # noqa: BLE001  # it ends this connection alone
            self._listener.on_error(err)
            self.close()
        self._allowance -= nbytes
        if self._allowance < 0:
            self.close()

    @override
    def pause_writing(self) -> None:
        self.close()

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        self._deadline.cancel()
        self._listener.forget(self)
        if self.on_closed:
            self.on_closed()

    @property
    def is_closing(self) -> bool:
        return self._transport.is_closing()

    def admit(self) -> None:
        """Lift the limits, as it sent a valid frame. Its owner now keeps the time."""
        self._deadline.cancel()
        self._allowance = float("inf")
        self._listener.no_stranger(self)

    def send(self, data: bytes) -> None:
        if not self.is_closing:
            self._transport.write(data)

    def set_paused(self, paused: bool) -> None:
        (self._transport.pause_reading if paused else self._transport.resume_reading)()

    def close(self) -> None:
        self._listener.no_stranger(self)
        self._transport.abort()


class Sender:
    """Where a datagram came from."""

    def __init__(self, transport: asyncio.DatagramTransport, address: Any) -> None:
        self.address = address
        self._transport = transport

    def send(self, data: bytes) -> None:
        if (
            cast(asyncio.Transport, self._transport).get_write_buffer_size()
            < _MAX_UNSENT
        ):
            self._transport.sendto(data, self.address)

    def set_paused(self, paused: bool) -> None:
        """Datagrams cannot be held back."""

    def close(self) -> None:
        """Do nothing, as there is nothing to hang up."""


def _log(error: Exception) -> None:
    logging.getLogger(__name__).error("Reading a call failed", exc_info=error)


class Listener(asyncio.DatagramProtocol):
    """Accepts connections and datagrams, and hands them on."""

    _server: asyncio.Server | None = None
    _datagrams: asyncio.DatagramTransport | None = None

    def __init__(
        self,
        on_stream: Callable[[Stream], None],
        on_datagram: Callable[[bytes, Sender], None],
    ) -> None:
        self.buffer = bytearray(_READ_SIZE)
        self.strangers = 0
        self.on_error: Callable[[Exception], None] = _log
        """Gets what the code that reads a connection or a datagram has raised."""
        self._on_stream = on_stream
        self._on_datagram = on_datagram
        self._streams: set[Stream] = set()
        self._strangers_by_host: dict[str, dict[Stream, None]] = {}

    async def open(self, address: str, port: int) -> None:
        loop = asyncio.get_running_loop()
        try:
            self._server = await loop.create_server(
                lambda: Stream(self), address, port, backlog=_ACCEPTED_AT_ONCE
            )
            # A long queue in the kernel, but short bursts of accepting.
            with self._server.sockets[0].dup() as listening:
                listening.listen(2 * MAX_STRANGERS)
            self._datagrams, _ = await loop.create_datagram_endpoint(
                lambda: self, (address, port)
            )
        except OSError as err:
            await self.close()
            key = "port_taken" if err.errno == errno.EADDRINUSE else "cannot_listen"
            raise LinkError(key, address=address, port=port) from err
        with suppress(OSError):
            self._datagrams.get_extra_info("socket").setsockopt(
                socket.SOL_SOCKET, socket.SO_RCVBUF, _DATAGRAM_BUFFER
            )

    async def close(self) -> None:
        server, self._server = self._server, None
        if self._datagrams is not None:
            self._datagrams.abort()
        if server is not None:
            server.close()
            for stream in list(self._streams):
                stream.close()
            await server.wait_closed()
        # A transport frees its port on the loop's next turn.
        await asyncio.sleep(0)

    @override
    def datagram_received(self, data: bytes, addr: Any) -> None:
        if self._datagrams is not None:
            try:
                self._on_datagram(data, Sender(self._datagrams, addr))
            except Exception as err:  # noqa: BLE001  # it loses this datagram alone
                self.on_error(err)

    def opened(self, stream: Stream) -> None:
        self._streams.add(stream)
        self._strangers_by_host.setdefault(stream.host, {})[stream] = None
        self.strangers += 1
        self._on_stream(stream)
        if self._server is None:
            stream.close()
        elif self.strangers > MAX_STRANGERS:
            # Room is made at the cost of the greediest host, never of the newcomer.
            greediest = max(self._strangers_by_host.values(), key=len)
            next(iter(greediest)).close()

    def no_stranger(self, stream: Stream) -> None:
        if stream in (streams := self._strangers_by_host.get(stream.host, {})):
            del streams[stream]
            self.strangers -= 1
            if not streams:
                del self._strangers_by_host[stream.host]

    def forget(self, stream: Stream) -> None:
        self.no_stranger(stream)
        self._streams.discard(stream)
