"""A CAN bus through python-can. Each write and delivery is one extended frame."""

import asyncio
from collections import deque
from collections.abc import Callable
from contextlib import suppress
import importlib
import socket
import threading
import time
from typing import Any

from .can_watchdog import SendWatchdog
from .endpoint import Endpoint
from .errors import LinkError, OnLost
from .slcan import ID_SIZE, SlcanPort, open_slcan

__all__ = ["ID_SIZE", "CanPort", "open_can"]

_POLL = 0.004
_FRAMES_IN_A_TURN = 64
_MAX_UNSENT = 1024
_BLOCKING_WAIT = 0.1
_CLOSE_WITHIN = 1.0
_CONNECT_WITHIN = 3.0
# An empty read returns at once on these. Any other interface is read in a thread.
_NEVER_BLOCKING = ("socketcan", "socketcand", "udp_multicast", "virtual")
# These want their channel as a number.
_NUMBERED = (
    "canalystii",
    "cantact",
    "gs_usb",
    "iscan",
    "ixxat",
    "kvaser",
    "neousys",
    "systec",
    "vector",
)
_DEFAULTS: dict[str, dict[str, Any]] = {
    "seeedstudio": {"frame_type": "EXT"},
    "socketcand": {"port": 29536},
}


class CanPort:
    """Sends in the executor, since a full queue blocks."""

    def __init__(
        self,
        can: Any,
        bus: Any,
        on_data: Callable[[bytes], None],
        on_lost: Callable[[], None],
        *,
        blocks: bool = False,
    ) -> None:
        self._can = can
        self._bus = bus
        self._on_data = on_data
        self._on_lost = on_lost
        self._loop = asyncio.get_running_loop()
        self._unsent: deque[bytes] = deque(maxlen=_MAX_UNSENT)
        self._sending: asyncio.Task[None] | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._is_open = True
        self._watchdog = SendWatchdog(lambda: bool(self._unsent), self._lose)
        self._descriptor = -1
        if blocks:
            threading.Thread(
                target=self._read_blocking, name="fieldlink CAN", daemon=True
            ).start()
            return
        with suppress(NotImplementedError):
            self._descriptor = bus.fileno()
        if self._descriptor >= 0:
            self._loop.add_reader(self._descriptor, self._read)
        else:
            self._timer = self._loop.call_later(_POLL, self._read)

    def write(self, data: bytes) -> None:
        if self._is_open:
            self._unsent.append(data)
            self._watchdog.start()
            if self._sending is None or self._sending.done():
                self._sending = self._loop.create_task(self._send())

    async def close(self) -> None:
        self._stop()
        if self._sending is not None:
            self._sending.cancel()
        # A stalled adapter can block this too, and is then left to its thread.
        closing = self._loop.run_in_executor(None, _shut_down, self._bus)
        await asyncio.wait([closing], timeout=_CLOSE_WITHIN)

    def _read(self) -> None:
        for _ in range(_FRAMES_IN_A_TURN):
            try:
                frame = self._bus.recv(0) if self._is_open else None
            except Exception:  # noqa: BLE001  # each interface has errors of its own
                self._lose()
                return
            if frame is None:
                break
            self._deliver(frame)
        if self._is_open and self._descriptor < 0:
            self._timer = self._loop.call_later(_POLL, self._read)

    def _read_blocking(self) -> None:
        try:
            while self._is_open:
                if (frame := self._bus.recv(_BLOCKING_WAIT)) is not None:
                    self._loop.call_soon_threadsafe(self._deliver, frame)
        except Exception:  # noqa: BLE001  # each interface has errors of its own
            if self._is_open:
                self._loop.call_soon_threadsafe(self._lose)

    def _deliver(self, frame: Any) -> None:
        self._watchdog.frames_heard += 1
        is_data = not (frame.is_error_frame or frame.is_remote_frame)
        if self._is_open and frame.is_extended_id and is_data:
            self._on_data(frame.arbitration_id.to_bytes(ID_SIZE, "little") + frame.data)

    async def _send(self) -> None:
        while self._unsent:
            try:
                await self._loop.run_in_executor(None, self._send_blocking)
            except Exception:  # noqa: BLE001  # each interface has errors of its own
                self._lose()

    def _send_blocking(self) -> None:
        """Send until nothing is left, which is also so once the port has stopped."""
        while self._unsent:
            frame = self._unsent[0]
            number = int.from_bytes(frame[:ID_SIZE], "little")
            message = self._can.Message(arbitration_id=number, data=frame[ID_SIZE:])
            try:
                self._bus.send(message, _BLOCKING_WAIT)
            except self._can.CanOperationError:
                # SocketCAN refuses a frame while its short queue is full.
                time.sleep(_POLL)
            else:
                self._unsent.popleft()
                self._watchdog.note_progress()

    def _lose(self) -> None:
        if self._is_open:
            self._stop()
            self._on_lost()

    def _stop(self) -> None:
        if self._is_open and self._descriptor >= 0:
            self._loop.remove_reader(self._descriptor)
        if self._timer is not None:
            self._timer.cancel()
        self._is_open = False
        self._watchdog.stop()
        self._unsent.clear()


def _shut_down(bus: Any) -> None:
    # An adapter that was unplugged cannot be told to close.
    with suppress(Exception):
        bus.shutdown()


def _open_bus(endpoint: Endpoint, bitrate: int) -> tuple[Any, Any]:
    can = importlib.import_module("can")
    interface, channel, given = endpoint.can_address
    arguments = {"bitrate": bitrate, **_DEFAULTS.get(interface, {}), **given}
    if interface == "socketcand":
        if "host" not in arguments:
            raise LinkError("can_needs_host")
        # python-can would try for ten seconds without a pause, and log each try.
        server = (arguments["host"], arguments["port"])
        socket.create_connection(server, _CONNECT_WITHIN).close()
    is_number = interface in _NUMBERED and channel.isdecimal()
    try:
        bus = can.Bus(
            int(channel) if is_number else channel,
            interface,
            ignore_config=True,
            **arguments,
        )
    except NotImplementedError:
        raise LinkError("can_interface_unknown", interface=interface) from None
    return can, bus


async def open_can(
    endpoint: Endpoint,
    bitrate: int,
    on_data: Callable[[bytes], None],
    on_lost: OnLost,
) -> CanPort | SlcanPort:
    """Open an adapter. python-can is slow to load, so it is imported only now."""
    interface, channel, arguments = endpoint.can_address
    if interface == "slcan":
        return await open_slcan(channel, bitrate, arguments, on_data, on_lost)
    loop = asyncio.get_running_loop()
    opening = loop.run_in_executor(None, _open_bus, endpoint, bitrate)
    try:
        await asyncio.wait([opening])
    except asyncio.CancelledError:
        opening.add_done_callback(
            lambda done: (
                done.exception()
                or loop.run_in_executor(None, _shut_down, done.result()[1])
            )
        )
        raise
    blocks = interface not in _NEVER_BLOCKING
    return CanPort(*opening.result(), on_data, on_lost, blocks=blocks)
