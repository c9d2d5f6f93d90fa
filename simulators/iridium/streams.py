"""A device's open streams."""

from collections import deque
from dataclasses import dataclass

from .cursor import text, u16
from .device import Device
from .messages import Message, MessageType

FIRMWARE = "Firmware.bin"
_READ, _WRITE, _BOTH = range(3)
_BLOCK_SIZE = 128


def is_firmware_write(name: str, mode: int) -> bool:
    """Tell whether an open begins a firmware update."""
    return name == FIRMWARE and mode == _WRITE


@dataclass
class _Open:
    name: str
    mode: int
    blocks_sent: int = 0


class Streams:
    """Opens only the names in `Device.streams`, and the firmware image.

    A stream is read by the device sending it, each block after the reply to the last.
    """

    def __init__(self, device: Device) -> None:
        self.outbox: deque[Message] = deque()
        self._device = device
        self._open: dict[int, _Open] = {}

    def open(self, name: str, mode: int, pin: int | None) -> bytes:
        device = self._device
        if is_firmware_write(name, mode):
            device.in_bootloader = True
            device.streams[name] = b""
        elif device.streams_need_pin:
            device.check_pin(pin)
        number = 0
        if name in device.streams and mode <= _BOTH:
            number = list(device.streams).index(name) + 1
            self._open[number] = _Open(name, mode)
            if mode == _WRITE:
                device.streams[name] = b""
            elif mode == _READ:
                self.send_next(number)
        return text(name) + bytes([mode, number])

    def write(self, number: int, block: int, data: bytes) -> bytes:
        stream = self._open.get(number)
        if not stream or stream.mode == _READ:
            return bytes([number, block]) + u16(0)
        self._device.streams[stream.name] += data
        return bytes([number, block]) + u16(len(data))

    def close(self, number: int) -> bytes:
        self._open.pop(number, None)
        return bytes([number])

    def send_next(self, number: int) -> None:
        """Queue the next block of a stream that is being read, or its end."""
        stream = self._open.get(number)
        if not stream or stream.mode != _READ:
            return
        start = stream.blocks_sent * _BLOCK_SIZE
        if data := self._device.streams[stream.name][start : start + _BLOCK_SIZE]:
            body = bytes([number, stream.blocks_sent & 0xFF]) + u16(len(data)) + data
            self.outbox.append(Message(MessageType.STREAM_BLOCK, body))
            stream.blocks_sent += 1
        else:
            version = int(self._device.revision in "CD")
            self.outbox.append(
                Message(MessageType.CLOSE_STREAM, self.close(number), version=version)
            )
