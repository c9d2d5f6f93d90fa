"""A CAN bus through python-can. Each write and delivery is one extended frame."""

import asyncio
from collections import deque
from collections.abc import Callable
from contextlib import suppress
import importlib
from importlib.util import find_spec
import time
from typing import Any

from .endpoint import Endpoint
from .errors import LinkError

ID_SIZE = 4
"""A frame is its id in this many bytes, low first, and then its data."""
_POLL = 0.004
_FRAMES_IN_A_TURN = 64
_MAX_UNSENT = 1024
_SEND_PATIENCE = 1.0


class CanPort:
    """Reads on the event loop. Sends in the executor, since a full queue blocks."""

    def __init__(
        self,
        can: Any,
        bus: Any,
        on_data: Callable[[bytes], None],
        on_lost: Callable[[], None],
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
        self._descriptor = -1
        with suppress(NotImplementedError):
            self._descriptor = bus.fileno()
        if self._descriptor >= 0:
            self._loop.add_reader(self._descriptor, self._read)
        else:
            self._timer = self._loop.call_later(_POLL, self._read)

    def write(self, data: bytes) -> None:
        self._unsent.append(data)
        if self._is_open and (self._sending is None or self._sending.done()):
            self._sending = self._loop.create_task(self._send())

    async def close(self) -> None:
        self._stop()
        if self._sending is not None:
            await self._sending
        await self._loop.run_in_executor(None, _shut_down, self._bus)

    def _read(self) -> None:
        for _ in range(_FRAMES_IN_A_TURN):
            try:
                frame = self._bus.recv(0) if self._is_open else None
            except Exception:  # noqa: BLE001  # each interface has errors of its own
                self._lose()
                return
            if frame is None:
                break
            if frame.is_extended_id and not (
                frame.is_error_frame or frame.is_remote_frame
            ):
                self._on_data(
                    frame.arbitration_id.to_bytes(ID_SIZE, "little") + frame.data
                )
        if self._is_open and self._descriptor < 0:
            self._timer = self._loop.call_later(_POLL, self._read)

    async def _send(self) -> None:
        while self._unsent and self._is_open:
            frames = list(self._unsent)
            self._unsent.clear()
            try:
                await self._loop.run_in_executor(None, self._send_blocking, frames)
            except Exception:  # noqa: BLE001  # each interface has errors of its own
                self._lose()

    def _send_blocking(self, frames: list[bytes]) -> None:
        for frame in frames:
            number = int.from_bytes(frame[:ID_SIZE], "little")
            message = self._can.Message(arbitration_id=number, data=frame[ID_SIZE:])
            # SocketCAN refuses a frame while its short queue is full.
            for _ in range(round(_SEND_PATIENCE / _POLL)):
                with suppress(self._can.CanOperationError):
                    self._bus.send(message, _SEND_PATIENCE)
                    break
                time.sleep(_POLL)
            else:
                raise TimeoutError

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


def _shut_down(bus: Any) -> None:
    # An adapter that was unplugged cannot be told to close.
    with suppress(Exception):
        bus.shutdown()


def _open_bus(endpoint: Endpoint, bitrate: int) -> tuple[Any, Any]:
    can = importlib.import_module("can")
    interface, _, channel = endpoint.url.removeprefix("can://").partition("/")
    if interface == "slcan":
        channel = "/" + channel.lstrip("/")
        if find_spec("serial") is None:
            raise LinkError("can_needs_pyserial")
    try:
        bus = can.Bus(
            channel,
            interface,
            bitrate=bitrate,
            ignore_config=True,
            sleep_after_open=0.2,
        )
    except NotImplementedError:
        raise LinkError("can_interface_unknown", interface=interface) from None
    return can, bus


async def open_can(
    endpoint: Endpoint,
    bitrate: int,
    on_data: Callable[[bytes], None],
    on_lost: Callable[[], None],
) -> CanPort:
    """python-can is imported only now: it is slow to load, and few need it."""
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
    return CanPort(*opening.result(), on_data, on_lost)
