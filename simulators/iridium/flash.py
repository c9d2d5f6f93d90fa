"""A module's firmware memory, and the images that are written to it.

An image begins with a marker, a size and a CRC. Their layout and the marker's value
are guesses. Real images are encrypted; these are not, which a host cannot tell.
"""

from dataclasses import dataclass, field
import struct
from typing import NamedTuple

from .crc import crc16
from .packets import Packet
from .points import Channel, Tag

FIRMWARE_AREA = 216 * 1024
CIPHER_BLOCK = 16
_MARKER = b"FW77"
_HEADER = struct.Struct("<4sIH6x")


def firmware_image(size: int = 1024) -> bytes:
    """Build an image that the bootloader accepts, of `size` bytes in all."""
    if size % CIPHER_BLOCK or size <= _HEADER.size:
        raise ValueError("The size must be a multiple of 16, and at least 32")
    # A prime period, so that a repeated or missing block changes what follows.
    code = bytes(number % 251 for number in range(size - _HEADER.size))
    return _HEADER.pack(_MARKER, len(code), crc16(code)) + code


def has_marker(block: bytes) -> bool:
    """Tell whether a block can be the first of an image."""
    return block.startswith(_MARKER)


class Block(NamedTuple):
    """A block of the firmware stream, as the bootloader received it."""

    number: int
    data: bytes


@dataclass
class Flash:
    """What a module keeps across a reset, and the record of its updates.

    `next_points`, if set, become the module's points when an update succeeds.
    """

    valid: bool = True
    image: bytearray = field(default_factory=bytearray)
    blocks: list[Block] = field(default_factory=list)
    erases: int = 0
    updates: int = 0
    next_points: list[Tag | Channel] | None = None
    saved_open: Packet | None = None

    def erase(self) -> None:
        self.valid = False
        self.erases += 1
        self.image.clear()

    def write(self, data: bytes) -> None:
        """Append a block, less any end that is too short to be decrypted."""
        self.image += data[: len(data) - len(data) % CIPHER_BLOCK]

    def verify(self) -> bool:
        """Check a newly written image, and tell whether it has just become valid."""
        if self.valid or len(self.image) < _HEADER.size:
            return False
        _, size, crc = _HEADER.unpack_from(self.image)
        code = bytes(self.image[_HEADER.size :][:size])
        self.valid = bool(len(code) == size <= FIRMWARE_AREA and crc16(code) == crc)
        self.updates += self.valid
        return self.valid
