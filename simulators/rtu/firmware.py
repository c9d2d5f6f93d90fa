"""A firmware file on its way into the logger's flash (parameters 14 to 16)."""

import struct

from .parameters import Param, Result

_FILE = struct.Struct("<I16s")


class FirmwareUpdate:
    """Tracks which parts of the file have arrived. Their content is not checked."""

    def __init__(self) -> None:
        self._size = 0
        self._name = b""
        self._blocks: set[tuple[int, int]] = set()

    def read(self, param: int, file: bytes) -> tuple[Result, bytes]:
        """Return the offset or the size of the first gap in the file named."""
        if len(file) != _FILE.size:
            return Result.BAD_FORMAT, b""
        if (described := _FILE.unpack(file)) != (self._size, self._name):
            self._size, self._name = described
            self._blocks.clear()
        start, end = self._first_gap()
        answer = start if param == Param.FIRMWARE_OFFSET else end - start
        return Result.DONE, answer.to_bytes(4, "little")

    def write(self, block: bytes) -> None:
        """Store an offset and the bytes that belong there."""
        start = int.from_bytes(block[:4], "little")
        if start < (end := start + len(block) - 4) <= self._size:
            self._blocks.add((start, end))

    def complete_version(self) -> bytes | None:
        """Return the version that a restart would install, if the file is whole."""
        return self._name if 0 < self._size == self._first_gap()[0] else None

    def _first_gap(self) -> tuple[int, int]:
        reached = 0
        for start, end in sorted(self._blocks):
            if start > reached:
                return reached, start
            reached = max(reached, end)
        return reached, self._size
