"""A UDP peer. Each write is one datagram, and so is each delivery."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import errno
from ipaddress import ip_address
import socket
from typing import Any, override

from .endpoint import Endpoint
from .errors import LinkError


class UdpPort(asyncio.DatagramProtocol):
    """Hears only its peer, unless that is a broadcast address."""

    transport: asyncio.DatagramTransport

    def __init__(self, peer: Any, on_data: Callable[[bytes], None]) -> None:
        self._peer = peer
        self._on_data = on_data
        self._is_broadcast = peer[0].endswith(".255")

    @override
    def datagram_received(self, data: bytes, addr: Any) -> None:
        if self._is_broadcast or addr[0] == self._peer[0]:
            self._on_data(data)

    def write(self, data: bytes) -> None:
        self.transport.sendto(data, self._peer)

    async def close(self) -> None:
        self.transport.abort()
        # A transport frees its port on the loop's next turn.
        await asyncio.sleep(0)


async def open_udp(endpoint: Endpoint, on_data: Callable[[bytes], None]) -> UdpPort:
    """Open a socket. Like the vendor's, it prefers the peer's port number."""
    loop = asyncio.get_running_loop()
    found = await loop.getaddrinfo(endpoint.host, endpoint.port, type=socket.SOCK_DGRAM)
    family, *_, peer = min(found)
    is_local = ip_address(peer[0]).is_loopback
    anywhere = "0.0.0.0" if family == socket.AF_INET else "::"
    port = UdpPort(peer, on_data)

    async def bind(number: int) -> UdpPort:
        port.transport, _ = await loop.create_datagram_endpoint(
            lambda: port,
            (str(peer[0]) if is_local else anywhere, number),
            allow_broadcast=family == socket.AF_INET,
        )
        return port

    if not endpoint.local_port and not is_local:
        with suppress(OSError):
            return await bind(endpoint.port)
    try:
        return await bind(endpoint.local_port)
    except OSError as err:
        if err.errno == errno.EADDRINUSE:
            raise LinkError("port_taken", port=endpoint.local_port) from err
        raise
