"""The logger's end of a TCP connection or a UDP exchange."""

import asyncio
from collections import deque
from collections.abc import Callable
import contextlib
import ipaddress
from typing import Literal

from .faults import Faults
from .frames import split

type Transport = Literal["tcp", "udp"]


class _AbandonedPort(asyncio.DatagramProtocol):
    """A port whose NAT mapping is gone: what is sent there vanishes, with no error."""

    def __init__(self, lost: list[bytes]) -> None:
        self._lost = lost

    def datagram_received(self, data: bytes, addr: object) -> None:
        self._lost.append(data)


class Link(asyncio.Protocol, asyncio.DatagramProtocol):
    """Collects whole frames, and calls `wake` whenever something happens."""

    def __init__(self, wake: Callable[[], None]) -> None:
        self.inbox: deque[bytes] = deque()
        self.failure: Literal["disconnect", "refused"] | None = None
        self.source_ports: list[int] = []
        self.lost: list[bytes] = []
        self._wake = wake
        self._unfinished = b""
        self._heard = False
        self._stream: asyncio.Transport | None = None
        self._datagrams: asyncio.DatagramTransport | None = None
        self._abandoned: list[asyncio.DatagramTransport] = []

    async def open(self, host: str, port: int, transport: Transport) -> None:
        """Connect to an IP address or localhost; resolving a name takes a thread."""
        host = str(ipaddress.ip_address("127.0.0.1" if host == "localhost" else host))
        loop = asyncio.get_running_loop()
        if transport == "tcp":
            self._stream, _ = await loop.create_connection(lambda: self, host, port)
            self._note_source_port(self._stream)
        elif transport == "udp":
            self._datagrams, _ = await loop.create_datagram_endpoint(
                lambda: self, remote_addr=(host, port)
            )
            self._note_source_port(self._datagrams)
        else:
            raise ValueError(f"unknown transport {transport!r}")

    async def send(self, frames: list[bytes], faults: Faults) -> None:
        pieces = [faults.noise + frame for frame in frames]
        if self._datagrams:
            for piece in pieces:
                await self._change_port_if_due(self._datagrams, faults)
                self._datagrams.sendto(piece)
            return
        for piece in [b"".join(pieces)] if faults.join and pieces else pieces:
            size = faults.chunk_size or len(piece)
            for start in range(0, len(piece), size):
                if not self._stream or self._stream.is_closing():
                    return
                self._stream.write(piece[start : start + size])
                # A server on this loop needs two turns to read a chunk by itself.
                await asyncio.sleep(0)
                await asyncio.sleep(0)

    def _note_source_port(self, transport: asyncio.BaseTransport) -> None:
        self.source_ports.append(transport.get_extra_info("sockname")[1])

    async def _change_port_if_due(
        self, old: asyncio.DatagramTransport, faults: Faults
    ) -> None:
        if faults.change_port_after is None:
            return
        if faults.change_port_after:
            faults.change_port_after -= 1
            return
        faults.change_port_after = None
        host, port, *_ = old.get_extra_info("peername")
        # The old socket stays bound, so that no later one can get its port.
        self._abandoned.append(old)
        await self.open(host, port, "udp")
        # What reached it before the change got through, though it is not read yet.
        with old.get_extra_info("socket").dup() as sock, contextlib.suppress(OSError):
            while True:
                self.datagram_received(sock.recv(0xFFFF), None)
        old.set_protocol(_AbandonedPort(self.lost))

    async def close(self) -> None:
        for abandoned in self._abandoned:
            abandoned.close()
        if transport := self._stream or self._datagrams:
            transport.close()
            await asyncio.sleep(0)  # The socket itself closes on the next turn.

    def data_received(self, data: bytes) -> None:
        frames, self._unfinished = split(self._unfinished + data)
        self.inbox.extend(frames)
        self._wake()

    def datagram_received(self, data: bytes, addr: object) -> None:
        self._heard = True
        self._unfinished = b""
        self.data_received(data)

    def error_received(self, exc: Exception) -> None:
        self.failure = "disconnect" if self._heard else "refused"
        self._wake()

    def connection_lost(self, exc: Exception | None) -> None:
        self.failure = self.failure or "disconnect"
        self._wake()
