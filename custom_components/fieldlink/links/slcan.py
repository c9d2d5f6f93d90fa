"""A serial CAN adapter that speaks the Lawicel text protocol.

python-can's driver for it reads one byte for each system call, and blocks on a write
that the adapter does not take. This one runs on the event loop and does neither.
"""

import asyncio
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
import re
import termios
from typing import Any, override

import serialx

from .can_watchdog import SendWatchdog
from .errors import LinkError, OnLost

ID_SIZE = 4
"""A frame is its id in this many bytes, low first, and then its data."""
_KILOBITS = (10, 20, 50, 100, 125, 250, 500, 750, 1000)
_TTY_BAUDRATE = 115200
_START_UP = 0.2
_SET_UP_COMMANDS, _SET_UP_TIME = 4, 0.2
# Together these are shorter than the watchdog waits.
_MAX_REFUSALS, _RETRY_PAUSE = 40, 0.01
_LONGEST_LINE = 64
_MAX_UNSENT = 1024
# From so many frames a second on, the port is read only at intervals.
_BUSY_RATE, _COUNTED_FOR, _READ_INTERVAL = 300, 0.1, 0.01
_SENT, _REFUSED = b"Z", b"\a"
# The CANdapter writes x for T. A time stamp may follow the data.
_FRAME = re.compile(rb"[Tx]([0-9A-Fa-f]{8})([0-8])((?:[0-9A-Fa-f]{2})*)")


class SlcanPort(asyncio.Protocol):
    """An open adapter. Each write and delivery is one extended frame.

    An adapter that acknowledges frames gets one at a time. If it stalls, it then holds
    no whole packet that it could send after its command has failed.
    """

    transport: serialx.BaseSerialTransport

    def __init__(self, on_data: Callable[[bytes], None], on_lost: OnLost) -> None:
        self.is_open = False
        self._answers_to_set_up: list[bytes] = []
        self._set_up_answered = asyncio.Event()
        self._last_sent = b""
        self._refusals = 0
        self._on_data = on_data
        self._on_lost = on_lost
        self._loop = asyncio.get_running_loop()
        self._rest = b""
        self._counted_since = 0.0
        self._frames = 0
        self._is_busy = False
        self._resuming: asyncio.TimerHandle | None = None
        self._unsent: deque[bytes] = deque(maxlen=_MAX_UNSENT)
        self._acknowledges = False
        self._awaits_answer = False
        self._watchdog = SendWatchdog(self._is_waiting, self._lose)

    @override
    def data_received(self, data: bytes) -> None:
        data = self._rest + data.replace(_REFUSED, _REFUSED + b"\r")
        *lines, rest = data.split(b"\r")
        self._rest = rest[-_LONGEST_LINE:]
        for line in lines:
            if not self.is_open:
                self._note_set_up_answer(line)
            elif frame := _FRAME.search(line):
                self._watchdog.frames_heard += 1
                can_id = int(frame[1], 16).to_bytes(ID_SIZE, "little")
                self._on_data(
                    can_id + bytes.fromhex(frame[3].decode())[: int(frame[2])]
                )
            elif line == _SENT:
                self._acknowledges, self._awaits_answer, self._refusals = True, False, 0
                self._watchdog.note_progress()
                self._send()
            elif line == _REFUSED:
                self._refused()
        self._batch_reads(len(lines))

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        self._lose()

    def write(self, data: bytes) -> None:
        can_id, payload = int.from_bytes(data[:ID_SIZE], "little"), data[ID_SIZE:]
        line = f"T{can_id:08X}{len(payload)}{payload.hex().upper()}\r"
        self._unsent.append(line.encode())
        self._watchdog.start()
        self._send()

    async def close(self) -> None:
        self.is_open = False
        self._watchdog.stop()
        if self._resuming is not None:
            self._resuming.cancel()
        # The port may be gone. If not, what it still holds must never be sent.
        with suppress(Exception):
            assert self.transport.serial is not None
            termios.tcflush(self.transport.serial.fileno(), termios.TCOFLUSH)
        self.transport.abort()
        await self.transport.wait_closed()

    async def set_up(self, bitrate: int) -> None:
        """Set the bit rate and open the channel. Some adapters answer no command."""
        # The first return ends any line that an earlier user left unfinished.
        self.transport.write(b"\rC\rS%d\rO\r" % _KILOBITS.index(bitrate // 1000))
        with suppress(TimeoutError):
            async with asyncio.timeout(_SET_UP_TIME):
                await self._set_up_answered.wait()
        # It may well refuse the first two, and say nothing to the empty one.
        answers = self._answers_to_set_up
        if len(answers) >= _SET_UP_COMMANDS - 1 and _REFUSED in answers[-2:]:
            raise LinkError("can_set_up_refused", bitrate=bitrate)
        self.is_open = True

    def _note_set_up_answer(self, line: bytes) -> None:
        if line in (b"", _REFUSED) and not self._set_up_answered.is_set():
            self._answers_to_set_up.append(line)
            if len(self._answers_to_set_up) == _SET_UP_COMMANDS:
                self._set_up_answered.set()

    def _refused(self) -> None:
        """Try the frame again, as the adapter's queue may only be full for now."""
        self._refusals += 1
        # Of several frames that were written at once, any may be the one.
        if not self._awaits_answer or self._refusals > _MAX_REFUSALS:
            self._lose("can_frame_refused")
        else:
            self._loop.call_later(_RETRY_PAUSE, self._send_again)

    def _send_again(self) -> None:
        self._unsent.appendleft(self._last_sent)
        self._awaits_answer = False
        self._send()

    def _batch_reads(self, frames: int) -> None:
        """Let a busy bus's frames gather, since waking for each one is costly."""
        if (now := self._loop.time()) - self._counted_since > _COUNTED_FOR:
            self._is_busy = self._frames / (now - self._counted_since) >= _BUSY_RATE
            self._counted_since, self._frames = now, 0
        self._frames += frames
        if self._is_busy and self.is_open and not self._awaits_answer:
            self.transport.pause_reading()
            self._resuming = self._loop.call_later(
                _READ_INTERVAL, self.transport.resume_reading
            )

    def _send(self) -> None:
        while self._unsent and self.is_open and not self._awaits_answer:
            self._awaits_answer = self._acknowledges
            self._last_sent = self._unsent.popleft()
            try:
                self.transport.write(self._last_sent)
            except Exception:  # noqa: BLE001  # serialx's errors share no base
                self._loop.call_soon(self._lose)
                return

    def _is_waiting(self) -> bool:
        return self._awaits_answer or bool(self.transport.get_write_buffer_size())

    def _lose(self, key: str = "connection_lost") -> None:
        if self.is_open:
            self.is_open = False
            self._on_lost(key)


async def open_slcan(
    path: str,
    bitrate: int,
    arguments: Mapping[str, Any],
    on_data: Callable[[bytes], None],
    on_lost: OnLost,
) -> SlcanPort:
    """Open the adapter. It takes python-can's arguments for its serial port."""
    if bitrate / 1000 not in _KILOBITS:
        raise LinkError("can_bitrate", bitrate=bitrate)
    path, _, baudrate = path.partition("@")
    port = SlcanPort(on_data, on_lost)
    port.transport, _ = await serialx.create_serial_connection(
        asyncio.get_running_loop(),
        lambda: port,
        path,
        int(baudrate or arguments.get("tty_baudrate", _TTY_BAUDRATE)),
        rtscts=bool(arguments.get("rtscts")),
    )
    try:
        await asyncio.sleep(arguments.get("sleep_after_open", _START_UP))
        await port.set_up(bitrate)
    except BaseException:
        port.transport.abort()
        raise
    return port
