"""Finds a wired meter's requests in the bytes on a line."""

from collections.abc import Iterator
from functools import cache
import re

from simulators.pulsar.frames import BROADCAST, SEARCH, bcd, with_crc

TYPE_QUERY = bytes.fromhex("0302460001")

_SHORTEST, _LONGEST = 10, 255
_ODD_LENGTH = 11  # Of the search and the type query, which have no length byte.


@cache
def _starts(address: int) -> re.Pattern[bytes]:
    starts = (bcd(address), bcd(BROADCAST), SEARCH[:4])
    # A look-ahead, since a run of zeros holds broadcast addresses that overlap.
    return re.compile(b"(?=" + b"|".join(map(re.escape, starts)) + b")")


class Deframer:
    """Finds one meter's requests, the two old forms included, by content alone.

    Every meter hears every request, so it keeps only bytes that may begin its own.
    """

    def __init__(self) -> None:
        """Start with nothing heard."""
        self._heard = b""

    def feed(self, data: bytes, address: int) -> Iterator[bytes]:
        """Yield each complete search, broadcast or request to `address`."""
        self._heard += data
        while request := self._take(_starts(address)):
            yield request

    def _take(self, starts: re.Pattern[bytes]) -> bytes | None:
        keep = max(len(self._heard) - 3, 0)
        for match in starts.finditer(self._heard):
            start = match.start()
            rest = self._heard[start : start + _LONGEST]
            length = _length(rest)
            if len(rest) < max(length, _SHORTEST):
                keep = min(keep, start)
            elif length >= _SHORTEST and rest[:length] == with_crc(rest[: length - 2]):
                self._heard = self._heard[start + length :]
                return rest[:length]
        self._heard = self._heard[keep:]
        return None


def _length(request: bytes) -> int:
    if request.startswith(SEARCH[:4]) or request[4:9] == TYPE_QUERY:
        return _ODD_LENGTH
    return request[5] if len(request) > 5 else _SHORTEST
