"""Two reads of old wired meters, whose frames have no length byte and no id."""

from typing import override

from ...links.request import INCOMPLETE, NOT_A_REPLY, Request
from ...links.shapes import Shape
from ..crc import crc16
from .framing import LEAD_IN

_REPLY_SIZE, _CRC_SIZE = 10, 2
_SEARCH = bytes.fromhex("f00f0ff0")


class _ShortRequest[T](Request[T]):
    """A request whose reply is ten bytes, and begins as the request does."""

    shape = Shape.PULSAR
    lead_in = LEAD_IN

    def __init__(self, start: bytes, rest: bytes, patience: float) -> None:
        self.frame = start + rest + crc16(start + rest)
        self.patience = patience
        self._start = start

    @override
    def reply_size(self, data: bytes, settled: bool) -> int:
        if not data.startswith(self._start[: len(data)]):
            return NOT_A_REPLY
        if len(data) < _REPLY_SIZE:
            return INCOMPLETE
        body = data[: _REPLY_SIZE - _CRC_SIZE]
        is_sound = data.startswith(body + crc16(body))
        is_echo = self.frame.startswith(data[:_REPLY_SIZE])
        return _REPLY_SIZE if is_sound and not is_echo else NOT_A_REPLY


class Search(_ShortRequest[str]):
    """Asks the only meter on the line for its address."""

    name = "search"

    def __init__(self, patience: float) -> None:
        super().__init__(_SEARCH, bytes(5), patience)

    @override
    def decode(self, reply: bytes) -> str:
        return reply[4:8].hex()


class TypeQuery(_ShortRequest[int]):
    """Asks for the type id. It only reads, although 03 is also a write function."""

    name = "get_type"

    def __init__(self, address: str, patience: float) -> None:
        start = bytes.fromhex(address) + b"\x03\x02"
        super().__init__(start, b"\x46\x00\x01", patience)

    @override
    def decode(self, reply: bytes) -> int:
        return int.from_bytes(reply[6:8], "little")
