"""The vendor's bootloader, which has no points and takes new firmware."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from .cursor import text, u16
from .device import Device
from .firmware import Bodies, Firmware, Request
from .flash import CIPHER_BLOCK, Block, has_marker
from .messages import Message, MessageType
from .packets import Header, Packet
from .streams import FIRMWARE, is_firmware_write

ERASE_TIME = 2.4
BLOCK_TIMEOUT = 3.0
RESET_DELAY = 0.06
STREAM = 2
_SUPPORTED = (
    MessageType.PING,
    MessageType.SEARCH,
    MessageType.INFO,
    MessageType.SET_ADDRESS,
    MessageType.BLINK,
    MessageType.OPEN_STREAM,
    MessageType.STREAM_BLOCK,
    MessageType.CLOSE_STREAM,
)


class Bootloader(Firmware):
    """Answers the few messages needed to find a module and update it."""

    def __init__(self, device: Device, send: Callable[[Header, Message], None]) -> None:
        super().__init__(device)
        self._handlers = {kind: self._handlers[kind] for kind in _SUPPORTED}
        self._send = send
        self._writer: Header | None = None
        self._erased = False
        self._timeouts = 0

    def start(self) -> None:
        """Answer the open that made the firmware reset, if there was one."""
        flash = self._device.flash
        request, flash.saved_open = flash.saved_open, None
        if request:
            self._reply(request, self._open(request.header))

    def follow(self, packet: Packet) -> None:
        """Ignore a variable, as there are no channels."""

    def _open_stream(self, request: Request) -> Bodies:
        name, mode = request.fields["name"], request.fields["mode"]
        if is_firmware_write(name, mode):
            return [self._open(request.packet.header)]
        return [text(name) + bytes([mode, 0])]

    def _open(self, writer: Header) -> bytes:
        self._writer, self._erased = writer, False
        self._restart_timeout()
        return text(FIRMWARE) + bytes([1, STREAM])

    def _stream_block(self, request: Request) -> Bodies:
        device, fields = self._device, request.fields
        head, data = bytes([fields["stream"], fields["block"]]), fields["data"]
        device.flash.blocks.append(Block(fields["block"], data))
        if not self._writer or fields["stream"] != STREAM:
            return [head + u16(0)]
        if self._erased or len(data) < CIPHER_BLOCK:
            device.flash.write(data)
            self._restart_timeout()
            return [head + u16(len(data))]
        if not has_marker(data):
            self._finish()
            return [head + u16(0)]
        self._erased = True
        self._timeouts += 1
        device.flash.erase()
        device.flash.write(data)
        device.stall(ERASE_TIME)
        device.later(0, partial(self._end_erase, request.packet, head + u16(len(data))))
        return []

    def _end_erase(self, request: Packet, body: bytes) -> None:
        self._reply(request, body)
        self._restart_timeout()

    def _close_stream(self, request: Request) -> Bodies:
        if self._writer and request.fields["stream"] == STREAM:
            self._finish()
        return [bytes([request.fields["stream"]])]

    def _restart_timeout(self) -> None:
        self._timeouts += 1
        self._device.later(BLOCK_TIMEOUT, partial(self._time_out, self._timeouts))

    def _time_out(self, timeout: int) -> None:
        if self._writer and timeout == self._timeouts:
            version = int(self._device.revision in "CD")
            close = Message(
                MessageType.CLOSE_STREAM, bytes([STREAM]), 1, version=version
            )
            self._send(self._writer.reply_from(self._device.address), close)
            self._finish()

    def _finish(self) -> None:
        device, flash = self._device, self._device.flash
        self._writer = None
        if self._erased and flash.verify() and flash.next_points is not None:
            device.replace_points(flash.next_points)
            flash.next_points = None
        device.later(RESET_DELAY, device.reboot)

    def _reply(self, request: Packet, body: bytes) -> None:
        header = request.header.reply_from(self._device.address)
        self._send(header, replace(request.message, body=body, reply=True))
