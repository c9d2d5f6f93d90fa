"""The bus on a channel of python-can's virtual interface."""

import asyncio
from collections.abc import Callable

from can import Message
from can.interfaces.virtual import VirtualBus

from .frames import Frame
from .links import Hub, Link, show_as_frames

POLL_INTERVAL = 0.001


class VirtualPort:
    """Polls its channel, which has no descriptor for the loop to watch."""

    def __init__(self, channel: str, on_frame: Callable[[Frame], None]) -> None:
        self._channel = channel
        self._on_frame = on_frame
        self._loop = asyncio.get_running_loop()
        self._can: VirtualBus | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._frozen = False

    def open(self) -> None:
        if not self._can:
            self._can = VirtualBus(self._channel)
            self._poll(self._can)

    def close(self) -> None:
        if self._can and self._timer:
            self._timer.cancel()
            self._can.shutdown()
            self._can = None

    def hang_up(self) -> None:
        """Do nothing, as there is no connection."""

    def freeze(self) -> None:
        self._frozen = True

    def thaw(self) -> None:
        self._frozen = False

    def write(self, frame: Frame) -> None:
        if self._can and not self._frozen:
            message = Message(
                arbitration_id=frame.id, is_extended_id=frame.extended, data=frame.data
            )
            self._can.send(message)

    def _poll(self, can: VirtualBus) -> None:
        self._timer = self._loop.call_later(POLL_INTERVAL, self._poll, can)
        while (message := can.recv(0)) is not None:
            if not self._frozen:
                number, data = message.arbitration_id, bytes(message.data)
                self._on_frame(Frame(number, data, message.is_extended_id))


class VirtualLink(Link):
    """Passes frames as they are."""

    port: VirtualPort

    def __init__(self, bus: Hub, channel: str) -> None:
        super().__init__(bus)
        self.port = VirtualPort(channel, lambda frame: bus.frame_from_host(self, frame))
        self.port.open()

    def show_frame(self, frame: Frame) -> None:
        self.port.write(frame)

    def show_noise(self, data: bytes) -> None:
        show_as_frames(data, self.show_frame)
