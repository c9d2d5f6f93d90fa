"""Opening any kind of port, with every failure as a LinkError."""

import asyncio
from collections.abc import Awaitable, Callable
import errno
import socket
from typing import Protocol, override

import serialx
from serialx.common import UnknownUriScheme

from .can import open_can
from .endpoint import Endpoint
from .errors import LinkError, OnLost
from .hid import open_hid
from .rfc2217 import open_rfc2217
from .udp import open_udp

CONNECT_TIMEOUT = 5.0
_ERROR_KEYS = {
    errno.ENOENT: "port_missing",
    errno.ENODEV: "port_missing",
    errno.ENXIO: "port_missing",
    errno.EBUSY: "port_busy",
    errno.EACCES: "port_denied",
    errno.EPERM: "port_denied",
    errno.ECONNREFUSED: "connection_refused",
    errno.EHOSTUNREACH: "host_unreachable",
    errno.ENETUNREACH: "host_unreachable",
}

type OnData = Callable[[bytes], None]
type Opener = Callable[[Endpoint, int, OnData, OnLost], Awaitable[Port]]


class Port(Protocol):
    """An open connection."""

    def write(self, data: bytes) -> None:
        """Send without waiting. A failure is reported as a lost connection."""

    async def close(self) -> None:
        """Return once the port is free for others. This is not reported as a loss."""


class _SerialPort(asyncio.Protocol):
    transport: serialx.BaseSerialTransport

    def __init__(self, on_data: OnData, on_lost: OnLost) -> None:
        self._on_data = on_data
        self._on_lost = on_lost
        self.is_open = False

    @override
    def data_received(self, data: bytes) -> None:
        if self.is_open:
            self._on_data(data)

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        if self.is_open:
            self.is_open = False
            self._on_lost()

    def write(self, data: bytes) -> None:
        try:
            self.transport.write(data)
        except Exception as err:  # noqa: BLE001  # serialx's errors share no base
            asyncio.get_running_loop().call_soon(self.connection_lost, err)

    async def close(self) -> None:
        self.is_open = False
        self.transport.abort()
        await self.transport.wait_closed()


async def open_port(
    endpoint: Endpoint, baudrate: int, on_data: OnData, on_lost: OnLost
) -> Port:
    """Open the endpoint at 8N1."""
    try:
        async with asyncio.timeout(CONNECT_TIMEOUT):
            if endpoint.scheme == "hid":
                return await open_hid(endpoint, on_data, on_lost)
            if endpoint.scheme == "udp":
                return await open_udp(endpoint, on_data)
            if endpoint.scheme == "can":
                return await open_can(endpoint, baudrate, on_data, on_lost)
            if endpoint.scheme == "rfc2217":
                return await open_rfc2217(endpoint, baudrate, on_data, on_lost)
            return await _open_serial(endpoint, baudrate, on_data, on_lost)
    except LinkError:
        raise
    except Exception as err:  # noqa: BLE001  # serialx's errors share no base
        # The cause may quote the URL with its credentials, so it is left behind.
        raise LinkError(_error_key(err), device=endpoint) from None


async def _open_serial(
    endpoint: Endpoint, baudrate: int, on_data: OnData, on_lost: OnLost
) -> Port:
    port = _SerialPort(on_data, on_lost)
    port.transport, _ = await serialx.create_serial_connection(
        asyncio.get_running_loop(), lambda: port, endpoint.url, baudrate
    )
    if port.transport.is_closing():
        raise LinkError("gateway_busy", device=endpoint)
    port.is_open = True
    return port


def _error_key(err: Exception) -> str:
    if isinstance(err, UnknownUriScheme):
        return "invalid_device"
    if isinstance(err, TimeoutError | socket.gaierror):
        return "host_unreachable"
    if isinstance(err, OSError) and err.errno is None:
        # asyncio folds the failures of a host with several addresses into one text.
        refused = f"[Errno {errno.ECONNREFUSED}]" in str(err)
        return "connection_refused" if refused else "cannot_open"
    return _ERROR_KEYS.get(getattr(err, "errno", 0), "cannot_open")
