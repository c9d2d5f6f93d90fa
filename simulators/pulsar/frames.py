"""Frames: a BCD address, function, length, payload, request id and CRC."""

from collections.abc import Iterator
from datetime import datetime

BROADCAST = 0
MAX_PAYLOAD = 245
SEARCH = bytes.fromhex("f00f0ff00000000000a544")

_OVERHEAD = 10


def bcd(address: int) -> bytes:
    """Give an address as it goes on the wire."""
    return bytes.fromhex(f"{address:08}")


def with_crc(data: bytes) -> bytes:
    """Append CRC-16/MODBUS."""
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return data + crc.to_bytes(2, "little")


def frame(
    address: int, function: int, payload: bytes = b"", request_id: bytes = b"\1\0"
) -> bytes:
    """Wrap a payload in a frame."""
    head = bcd(address) + bytes([function, len(payload) + _OVERHEAD])
    return with_crc(head + payload + request_id)


def encode_date(moment: datetime) -> bytes:
    """Give year, month, day, hour, minute and second, in binary."""
    return bytes([(moment.year - 2000) % 256, *moment.timetuple()[1:6]])


def decode_date(raw: bytes) -> datetime | None:
    """Give the naive time in six bytes, if they hold one."""
    year, month, day, hour, minute, second = raw
    try:
        return datetime(2000 + year, month, day, hour, minute, second)  # noqa: DTZ001
    except ValueError:
        return None


class Deframer:
    """Finds one receiver's requests among everything else on a line.

    There is no start marker and the clock may stand still between requests, so it
    goes by content alone.
    """

    def __init__(self) -> None:
        """Start with nothing heard."""
        self._heard = b""

    def feed(self, data: bytes, address: int) -> Iterator[bytes]:
        """Yield each complete search, broadcast or request to `address`."""
        self._heard += data
        addresses = (bcd(address), bcd(BROADCAST))
        start = 0
        while start + _OVERHEAD <= len(self._heard):
            if request := self._request_at(start, addresses):
                self._heard, start = self._heard[start + len(request) :], 0
                yield request
            else:
                start += 1
        self._heard = self._heard[-(MAX_PAYLOAD + _OVERHEAD) :]

    def _request_at(self, start: int, addresses: tuple[bytes, ...]) -> bytes | None:
        if self._heard.startswith(SEARCH, start):
            return SEARCH
        if not self._heard.startswith(addresses, start):
            return None
        length = self._heard[start + 5]
        request = self._heard[start : start + length]
        whole = len(request) == length >= _OVERHEAD
        return request if whole and request == with_crc(request[:-2]) else None
