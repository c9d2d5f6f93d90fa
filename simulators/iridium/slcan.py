"""A serial CAN adapter that speaks the Lawicel text protocol."""

import re

from .frames import Frame
from .links import Hub, StreamLink, show_as_frames

_OK = b"\r"
_REFUSED = b"\a"
_LONGEST_COMMAND = 32
_BITRATES = {
    b"S%d" % code: kilobits * 1000
    for code, kilobits in enumerate((10, 20, 50, 100, 125, 250, 500, 750, 1000))
}
_FRAME = re.compile(rb"(?:T([01][\dA-F]{7})|t([0-7][\dA-F]{2}))([0-8])([\dA-F]*)")


class SlcanLink(StreamLink):
    """Carries frames only while it is open at the bus's bit rate."""

    def __init__(self, bus: Hub) -> None:
        super().__init__(bus)
        self._mode = b"C"
        self._bitrate = bus.bitrate

    def consume(self, stream: bytes) -> bytes:
        *commands, rest = stream.split(b"\r")
        for command in commands:
            self.write(self._obey(command))
        return rest[-_LONGEST_COMMAND:]

    def show_frame(self, frame: Frame) -> None:
        if self._mode != b"C" and self._bitrate == self.bus.bitrate:
            head = f"T{frame.id:08X}" if frame.extended else f"t{frame.id:03X}"
            self.write(f"{head}{len(frame.data)}{frame.data.hex().upper()}\r".encode())

    def show_noise(self, data: bytes) -> None:
        show_as_frames(data, self.show_frame)

    def _obey(self, command: bytes) -> bytes:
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
