"""Bridges that carry bare packets, over a serial line or UDP."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import socket

from .links import Hub, Link, StreamLink
from .packets import split_packets


class SerialBridge(StreamLink):
    """Packets follow one another, with nothing between them."""

    def consume(self, stream: bytes) -> bytes:
        packets, rest = split_packets(stream)
        for packet in packets:
            self.bus.packet_from_host(self, packet)
        return rest

    def show_packet(self, data: bytes) -> None:
        self.write(data)


class UdpPort:
    """A loopback socket that sends to whoever spoke last."""

    def __init__(self, port: int, on_data: Callable[[bytes], None]) -> None:
        self.port = port
        self._on_data = on_data
        self._loop = asyncio.get_running_loop()
        self._socket: socket.socket | None = None
        self._peer: tuple[str, int] | None = None
        self._frozen = False

    def open(self) -> None:
        if self._socket:
            return
        self._socket = socket.socket(type=socket.SOCK_DGRAM)
        self._socket.setblocking(False)
        self._socket.bind(("127.0.0.1", self.port))
        self.port = self._socket.getsockname()[1]
        self._loop.add_reader(self._socket, self._read, self._socket)

    def close(self) -> None:
        if self._socket:
            self._loop.remove_reader(self._socket)
            self._socket.close()
            self._socket = None

    def hang_up(self) -> None:
        """Do nothing, as there is no connection."""

    def freeze(self) -> None:
        self._frozen = True

    def thaw(self) -> None:
        self._frozen = False

    def write(self, data: bytes) -> None:
        if self._socket and self._peer and not self._frozen:
            with suppress(OSError):
                self._socket.sendto(data, self._peer)

    def _read(self, ours: socket.socket) -> None:
        try:
            data, peer = ours.recvfrom(65535)
        except OSError:
            return
        if not self._frozen:
            self._peer = peer
            self._on_data(data)


class UdpBridge(Link):
    """Sends one packet in each datagram."""

    port: UdpPort

    def __init__(self, bus: Hub, port: int) -> None:
        super().__init__(bus)
        self.port = UdpPort(port, self._receive)
        self.port.open()

    def show_packet(self, data: bytes) -> None:
        self.port.write(data)

    def show_noise(self, data: bytes) -> None:
        self.port.write(data)

    def _receive(self, datagram: bytes) -> None:
        for packet in split_packets(datagram)[0]:
            self.bus.packet_from_host(self, packet)
