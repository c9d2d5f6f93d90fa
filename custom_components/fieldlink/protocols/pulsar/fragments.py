"""Puts a message together, however the receiver understands offset and length.

The specification leaves open whether the offset counts the header, whether every
fragment has one, and whether its length is that of the message or of the fragment.
"""

from collections.abc import Awaitable, Callable

from ...links.errors import ProtocolError
from .records import DATE_SIZE, MESSAGE_HEADER, Message, decode_date

MAX_BODY = 2048
_HEADER = MESSAGE_HEADER.size
_LARGEST_FRAGMENT = 229
# The header without its length.
_SAME_IN_EVERY_HEADER = _HEADER - 2

type Read = Callable[[int, int], Awaitable[bytes | None]]
"""Takes an offset and a length, and gives None for a refusal."""


def _length(header: bytes) -> int:
    return int(MESSAGE_HEADER.unpack_from(header)[-1])


class Assembler:
    """Remembers what it has found out, so that most messages take one exchange."""

    def __init__(self) -> None:
        self.offset_of_body: int | None = None
        self.lengths_are_per_fragment = False
        self._longest_whole = -1

    async def assemble(self, read: Read, date: bytes) -> Message | None:
        """Read a message in fragments. None if the receiver has no such message."""
        # Asking for too much may be refused, and the header alone tells the length.
        first = (
            await read(0, _LARGEST_FRAGMENT)
            or await read(0, 0)
            or await read(0, _HEADER)
        )
        if not first:
            return None
        if len(first) < _HEADER or decode_date(first[:DATE_SIZE]) != decode_date(date):
            raise ProtocolError("another message than was asked for")
        body, total = first[_HEADER:], _length(first)
        if total > MAX_BODY:
            raise ProtocolError("a message that is too long")
        if len(body) == total and await self._may_go_on(read, first):
            body = await self._complete(read, first, None)
        elif len(body) < total:
            body = await self._complete(read, first, total)
        else:
            body = body[:total]
        return Message.decode(first, body)

    async def _may_go_on(self, read: Read, first: bytes) -> bool:
        """A first fragment can pass for a whole message, so each new size is tried."""
        size = len(first) - _HEADER
        if not self.lengths_are_per_fragment and (
            size in (0, _LARGEST_FRAGMENT) or size > self._longest_whole
        ):
            more = await read(size, 1) or b""
            self.lengths_are_per_fragment = (
                len(more) == _HEADER + 1 and _length(more) == 1 != size
            )
            self._longest_whole = max(size, self._longest_whole)
        return self.lengths_are_per_fragment

    async def _complete(self, read: Read, first: bytes, total: int | None) -> bytes:
        if self.offset_of_body is None:
            counts_header = await read(1, _HEADER - 1) == first[1:_HEADER]
            self.offset_of_body = _HEADER if counts_header else 0
        body, largest = first[_HEADER:], _LARGEST_FRAGMENT
        while missing := (total or MAX_BODY) - len(body):
            wanted = min(largest, missing)
            part = await read(self.offset_of_body + len(body), wanted)
            if part is None and wanted > 1:
                largest = wanted // 2
                continue
            if part and part.startswith(first[:_SAME_IN_EVERY_HEADER]):
                part = part[_HEADER:]
            if not part:
                break
            body += part[:wanted]
        if total is not None and missing:
            raise ProtocolError("a message with a part missing")
        return body
