"""A serial CAN adapter that speaks the Lawicel text protocol."""

from collections import deque
from collections.abc import Callable
import os
import re
import termios

from ..ports import Pty
from .frames import Frame
from .links import Hub, StreamLink, show_as_frames

_OK = b"\r"
_REFUSED = b"\a"
_LONGEST_COMMAND = 32
# Guesses, as adapters differ: the lines held for the host, and how fast they leave.
_HELD_LINES = 512
_LINE_TIME = 0.00025
_BITRATES = {
    b"S%d" % code: kilobits * 1000
    for code, kilobits in enumerate((10, 20, 50, 100, 125, 250, 500, 750, 1000))
}
_FRAME = re.compile(rb"(?:T([01][\dA-F]{7})|t([0-7][\dA-F]{2}))([0-8])([\dA-F]*)")


class _BlockablePty(Pty):
    """A pty that can refuse the host's bytes, as a USB device that has hung does."""

    _hosts_end: int | None = None

    def open(self) -> None:
        super().open()
        if self._hosts_end is None:
            self._hosts_end = os.open(self.path, os.O_RDWR | os.O_NOCTTY)

    def close(self) -> None:
        if self._hosts_end is not None:
            os.close(self._hosts_end)
            self._hosts_end = None
        super().close()

    def block_writes(self, *, blocked: bool) -> None:
        if self._hosts_end is not None:
            termios.tcflow(
                self._hosts_end, termios.TCOOFF if blocked else termios.TCOON
            )


class SlcanLink(StreamLink):
    """Carries frames only while it is open at the bus's bit rate."""

    port: _BlockablePty
    _pty_class = _BlockablePty

    def __init__(self, bus: Hub) -> None:
        super().__init__(bus)
        self._mode = b"C"
        self._bitrate = bus.bitrate
        self.refuses: Callable[[bytes], object] = lambda command: False
        """Which commands it answers with a bell, as one that is broken or full."""
        self._stalled = False
        self._releasing = False
        self._commands: deque[bytes] = deque()
        self._held_lines: deque[bytes] = deque()

    def stall(self, *, block_writes: bool) -> None:
        """Hold the host's commands and the bus's frames until `resume`."""
        self._stalled = True
        self.port.block_writes(blocked=block_writes)

    def resume(self) -> None:
        """Deliver what was held, in its order."""
        self._stalled = False
        self.port.block_writes(blocked=False)
        if not self._releasing:
            self._release_line()
        self._run_commands()

    def write(self, data: bytes) -> None:
        if not self._stalled and not self._held_lines:
            super().write(data)
        elif len(self._held_lines) < _HELD_LINES:
            self._held_lines.append(data)

    def consume(self, stream: bytes) -> bytes:
        *commands, rest = stream.split(b"\r")
        self._commands.extend(commands)
        self._run_commands()
        return rest[-_LONGEST_COMMAND:]

    def show_frame(self, frame: Frame) -> None:
        if self._mode != b"C" and self._bitrate == self.bus.bitrate:
            head = f"T{frame.id:08X}" if frame.extended else f"t{frame.id:03X}"
            self.write(f"{head}{len(frame.data)}{frame.data.hex().upper()}\r".encode())

    def show_noise(self, data: bytes) -> None:
        show_as_frames(data, self.show_frame)

    def _run_commands(self) -> None:
        while self._commands and not self._stalled:
            self.write(self._obey(self._commands.popleft()))

    def _release_line(self) -> None:
        # One at a time, since all of them at once would overfill the pty.
        self._releasing = bool(self._held_lines) and not self._stalled
        if self._releasing:
            super().write(self._held_lines.popleft())
            self.bus.clock.later(_LINE_TIME, self._release_line)

    def _obey(self, command: bytes) -> bytes:
        if self.refuses(command):
            return _REFUSED
        if command in (b"O", b"L", b"C"):
            self._mode = command
        elif command in _BITRATES and self._mode == b"C":
            self._bitrate = _BITRATES[command]
        elif command in (b"V", b"N"):
            return command + b"0101" + _OK
        elif command:
            return self._transmit(command)
        return _OK

    def _transmit(self, command: bytes) -> bytes:
        found = _FRAME.fullmatch(command)
        if not found or self._mode != b"O" or len(found[4]) != 2 * int(found[3]):
            return _REFUSED
        number, extended = int(found[1] or found[2], 16), bool(found[1])
        if self._bitrate == self.bus.bitrate:
            frame = Frame(number, bytes.fromhex(found[4].decode()), extended)
            self.bus.frame_from_host(self, frame)
        return (b"Z" if extended else b"z") + _OK
