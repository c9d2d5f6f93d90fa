"""The two ways for a host to reach a simulated wire: a TCP gateway and a pty."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import os
from pathlib import Path
import socket
import termios
import tty

_READ_SIZE = 4096
_SPEEDS: dict[int, int] = {
    getattr(termios, name): int(name[1:])
    for name in dir(termios)
    if name.startswith("B") and name[1:].isdigit()
}


class Gateway:
    """A network serial gateway on the loopback interface.

    It uses bare sockets, so that opening and closing take effect at once and
    leave no task behind.
    """

    def __init__(
        self,
        port: int,
        on_data: Callable[[bytes], None],
        single_client: Callable[[], bool],
    ) -> None:
        """Prepare a gateway; port 0 picks a free one at the first `open`."""
        self.port = port
        self.connections_made = 0
        self.relisten_after = 0.0
        """Seconds for which it refuses connections once a client has left."""
        self.deaf_for = 0.0
        """Seconds after a connect in which it drops what the client sends."""
        self._hears_from = 0.0
        self._relisten: asyncio.TimerHandle | None = None
        self._on_data = on_data
        self._single_client = single_client
        self._loop = asyncio.get_running_loop()
        self._listener: socket.socket | None = None
        self._live: list[socket.socket] = []
        self._dead: list[socket.socket] = []
        self._frozen = False

    @property
    def connections(self) -> int:
        """Count the open connections, frozen ones included."""
        return len(self._live) + len(self._dead)

    @property
    def is_carrying(self) -> bool:
        """Tell whether what is written now reaches a host."""
        return bool(self._live)

    def open(self) -> None:
        """Listen, on the same port as before."""
        if self._listener:
            return
        self._listener = socket.create_server(("127.0.0.1", self.port))
        self._listener.setblocking(False)
        self.port = self._listener.getsockname()[1]
        self._loop.add_reader(self._listener, self._accept, self._listener)

    def close(self) -> None:
        """Stop listening and drop every connection."""
        self._stop_listening()
        self.hang_up()

    def hang_up(self) -> None:
        """Drop every connection."""
        for client in (*self._live, *self._dead):
            self._drop(client)

    def freeze(self) -> None:
        """Silence for good all connections that exist or are made before `thaw`."""
        self._frozen = True
        self._dead += self._live
        self._live.clear()

    def thaw(self) -> None:
        """Let new connections work again."""
        self._frozen = False

    def write(self, data: bytes) -> None:
        """Send to every client; one that does not read loses bytes."""
        for client in self._live:
            with suppress(OSError):
                client.send(data)

    def _stop_listening(self) -> None:
        if self._relisten:
            self._relisten.cancel()
        if self._listener:
            self._loop.remove_reader(self._listener)
            self._listener.close()
            self._listener = None

    def _accept(self, listener: socket.socket) -> None:
        try:
            client, _ = listener.accept()
        except OSError:
            return
        self.connections_made += 1
        # A host that closed and reconnected at once is not a second client.
        for earlier in tuple(self._live):
            self._read(earlier)
        if not self._listener or (self._live and self._single_client()):
            client.close()
            return
        self._hears_from = self._loop.time() + self.deaf_for
        client.setblocking(False)
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        (self._dead if self._frozen else self._live).append(client)
        self._loop.add_reader(client, self._read, client)

    def _read(self, client: socket.socket) -> None:
        try:
            while data := client.recv(_READ_SIZE):
                if client in self._live and self._loop.time() >= self._hears_from:
                    self._on_data(data)
        except BlockingIOError:
            return
        except ConnectionError:
            pass
        self._drop(client)
        if self.relisten_after:
            self._stop_listening()
            self._relisten = self._loop.call_later(self.relisten_after, self.open)

    def _drop(self, client: socket.socket) -> None:
        (self._live if client in self._live else self._dead).remove(client)
        self._loop.remove_reader(client)
        client.close()


class Pty:
    """A serial adapter, played by a pseudo-terminal."""

    def __init__(
        self, link: Path | None, baudrate: int, on_data: Callable[[bytes, int], None]
    ) -> None:
        """Prepare an adapter; `on_data` also gets the speed that the host set."""
        self.path = ""
        self._link = link
        self._baudrate = baudrate
        self._on_data = on_data
        self._loop = asyncio.get_running_loop()
        self._ends: tuple[int, int] | None = None
        self._frozen = False

    @property
    def is_carrying(self) -> bool:
        """Tell whether what is written now reaches the host's end."""
        return bool(self._ends) and not self._frozen

    def open(self) -> None:
        """Create the pty and point the link at it."""
        if self._ends:
            return
        # The host's end stays open here too, or ours would fail whenever the host
        # closes the port. It takes no lock, so the host's own lock still works.
        ours, hosts = self._ends = os.openpty()
        os.set_blocking(ours, False)
        tty.setraw(hosts)
        if speed := getattr(termios, f"B{self._baudrate}", None):
            settings = termios.tcgetattr(hosts)
            settings[tty.ISPEED] = settings[tty.OSPEED] = speed
            termios.tcsetattr(hosts, termios.TCSANOW, settings)
        self.path = os.ttyname(hosts)
        if self._link:
            self._remove_link()
            self._link.symlink_to(self.path)
            self.path = str(self._link)
        self._loop.add_reader(ours, self._read, ours, hosts)

    def close(self) -> None:
        """Remove the pty and its link."""
        if not self._ends:
            return
        self._loop.remove_reader(self._ends[0])
        for end in self._ends:
            os.close(end)
        self._ends = None
        self._remove_link()

    def hang_up(self) -> None:
        """Vanish and come back, like a USB adapter that resets."""
        if self._ends:
            self.close()
            self.open()

    def freeze(self) -> None:
        """Carry nothing until `thaw`."""
        self._frozen = True

    def thaw(self) -> None:
        """Carry bytes again."""
        self._frozen = False

    def write(self, data: bytes) -> None:
        """Send to the host; if it does not read, it loses bytes."""
        if self._ends and not self._frozen:
            with suppress(BlockingIOError):
                os.write(self._ends[0], data)

    def _read(self, ours: int, hosts: int) -> None:
        try:
            data = os.read(ours, _READ_SIZE)
        except BlockingIOError:
            return
        speed = _SPEEDS.get(termios.tcgetattr(hosts)[tty.OSPEED])
        if speed and not self._frozen:
            self._on_data(data, speed)

    def _remove_link(self) -> None:
        if self._link and self._link.is_symlink():
            self._link.unlink()
