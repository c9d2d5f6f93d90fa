"""What the ways of reaching the bus have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Protocol

from ..ports import Gateway, Pty
from .cipher import Cipher
from .clock import Clock
from .device import Device
from .frames import FRAGMENT_LIFETIME, Frame

USB_BAUDRATE = 115200


class Port(Protocol):
    """The host's end of a link."""

    def open(self) -> None: ...
    def close(self) -> None: ...
    def hang_up(self) -> None: ...
    def freeze(self) -> None: ...
    def thaw(self) -> None: ...


class Hub(Protocol):
    """What a link needs of its bus."""

    clock: Clock
    cipher: Cipher | None
    split: int

    @property
    def bitrate(self) -> int: ...
    @property
    def devices(self) -> list[Device]: ...
    def frame_from_host(
        self, link: Link, frame: Frame, sent: Callable[[], None] | None = None
    ) -> None: ...
    def packet_from_host(self, link: Link, data: bytes) -> None: ...


class Link(ABC):
    """Shows a host either the bus's frames or its packets."""

    port: Port

    def __init__(self, bus: Hub) -> None:
        self.bus = bus

    def show_frame(self, frame: Frame) -> None:
        """Pass on a frame, if this link carries frames."""
        return

    def show_packet(self, data: bytes) -> None:
        """Pass on a packet, if this link carries packets."""
        return

    @abstractmethod
    def show_noise(self, data: bytes) -> None:
        """Pass on bytes that mean nothing."""


class StreamLink(Link):
    """A link that is a stream of bytes, on a socket or a pty."""

    port: Gateway | Pty
    _pty_class: type[Pty] = Pty

    def __init__(self, bus: Hub) -> None:
        super().__init__(bus)
        self._rest = b""
        self._last_heard = 0.0
        self._connection = 0

    def listen(self, port: int) -> str:
        """Serve on TCP, and return the URL."""
        self.port = Gateway(port, self._receive, lambda: False)
        self.port.open()
        return f"socket://127.0.0.1:{self.port.port}"

    def open_pty(self, link: Path | None, baudrate: int | None) -> str:
        """Serve on a pty that hears only at `baudrate`, if given; return its path."""

        def receive(data: bytes, speed: int) -> None:
            if baudrate in (None, speed):
                self._receive(data)

        self.port = self._pty_class(link, baudrate or USB_BAUDRATE, receive)
        self.port.open()
        return self.port.path

    @abstractmethod
    def consume(self, stream: bytes) -> bytes:
        """Act on what is complete, and return the rest."""

    def write(self, data: bytes) -> None:
        if size := self.bus.split:
            for at in range(0, len(data), size):
                self.bus.clock.later(0, partial(self.port.write, data[at : at + size]))
        else:
            self.port.write(data)

    def show_noise(self, data: bytes) -> None:
        self.write(data)

    def _receive(self, data: bytes) -> None:
        now = self.bus.clock.now
        connection = self.port.connections_made if isinstance(self.port, Gateway) else 0
        if connection != self._connection or now - self._last_heard > FRAGMENT_LIFETIME:
            self._rest = b""
        self._connection, self._last_heard = connection, now
        self._rest = self.consume(self._rest + data)


def show_as_frames(noise: bytes, show: Callable[[Frame], None]) -> None:
    """Turn noise into another protocol's frames, as a CAN adapter passes no bytes."""
    for at in range(0, len(noise), 8):
        show(Frame(0x123, noise[at : at + 8], extended=False))
