"""Frames: address, length, data, and the XOR of them all."""

from collections.abc import Iterator
from functools import reduce
from operator import xor

NATIVE = b"\xc8"

_OPENINGS = (NATIVE, b"PING", b"TC", b"LG", b"IN1G", b"OUT1", b"RFID", b"SETADDR")
_LONGEST_FRAME = 258


def frame(address: int, data: bytes, length: int | None = None) -> bytes:
    """Wrap data in a frame; `length` overrides the true one."""
    body = bytes([address, len(data) if length is None else length]) + data
    return body + bytes([reduce(xor, body)])


class Deframer:
    """Finds one reader's requests among everything else on a line.

    There is no start marker and the clock may stand still between requests, so it
    goes by content alone.
    """

    def __init__(self) -> None:
        """Start with nothing heard."""
        self._heard = b""

    def feed(self, data: bytes, address: int) -> Iterator[bytes]:
        """Yield the data field of each request to `address` that is now complete."""
        self._heard += data
        start = -1
        while (start := self._heard.find(address, start + 1, -1)) >= 0:
            end = start + self._heard[start + 1] + 3
            request = self._heard[start + 2 : end - 1]
            if (
                end <= len(self._heard)
                and request.startswith(_OPENINGS)
                and self._heard[start:end] == frame(address, request)
            ):
                self._heard, start = self._heard[end:], -1
                yield request
        self._heard = self._heard[-_LONGEST_FRAME:]
