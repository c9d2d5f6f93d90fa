"""Picks one request's reply out of echo, noise and late replies. No I/O."""

from collections.abc import Callable
from typing import Any

from .causes import Heard
from .request import INCOMPLETE, NOT_A_REPLY, Request

_MAX_BUFFER = 2048
_STRAY_KEPT = 600
REMEMBERED_REQUESTS = 96
"""Enough for a full line whose replies all turn late at once."""


class Receiver:
    """The receiving side of a polled line."""

    def __init__(self) -> None:
        self.echoes = False
        self.discarded = 0
        self.unasked: tuple[Request[Any], Callable[[Any], None]] | None = None
        """A kind of reply that may come without a request, and who gets all of them."""
        self.on_late: Callable[[Request[Any], bytes], None] | None = None
        """Gets each reply that comes after its request was given up."""
        self._buffer = b""
        self._request: Request[Any] | None = None
        self._echo_seen = False
        self._stray = self._stray_before = b""
        self._requests = 0
        # Bytes in the buffer from before the request was sent cannot answer it.
        self._stale = 0
        # A late reply is skipped whole, so that nothing inside it passes for a frame.
        self._overdue: dict[bytes, Request[Any]] = {}

    @property
    def mid_frame(self) -> bool:
        return bool(self._buffer)

    @property
    def may_hold_secrets(self) -> bool:
        """Whether stray bytes could belong to a reply that must not be shown."""
        return any(request.shown is not None for request in self._may_still_come())

    def expect(self, request: Request[Any]) -> None:
        self._request = request
        self._echo_seen = False
        self._requests += 1
        self._stale = len(self._buffer)
        self._stray_before, self._stray = self._stray, b""

    def heard(self) -> Heard:
        """What has come since the present request, none of which is its reply."""
        stray = (self._stray + self._buffer[self._stale :])[:_STRAY_KEPT]
        return Heard(stray, self._echo_seen, self._stray_before, self._requests == 1)

    def give_up(self) -> None:
        """Stop waiting for the current reply, but know it if it still comes."""
        request, self._request = self._request, None
        if self._stale:
            self._discard(len(self._buffer))
        self._stray = b""
        if request is not None:
            self._overdue.pop(request.frame, None)
            self._overdue[request.frame] = request
            if len(self._overdue) > REMEMBERED_REQUESTS:
                del self._overdue[next(iter(self._overdue))]

    def reset(self) -> None:
        self._request, self._requests = None, 0
        self._discard(len(self._buffer))
        self._stray = b""

    def feed(self, data: bytes) -> bytes | None:
        """Take bytes, and return the reply once it is whole."""
        self._buffer += data
        if len(self._buffer) > _MAX_BUFFER:
            self._discard(len(self._buffer) - _MAX_BUFFER)
        while self._buffer:
            echo = self._echo_size()
            if echo > 0:
                self._echo_seen = True
                self._buffer = self._buffer[echo:]
                continue
            size = NOT_A_REPLY
            if self._request is not None and not self._stale:
                size = self._request.reply_size(self._buffer, False)
            if INCOMPLETE in (echo, size):
                return None
            if size:
                return self._cut_reply(0, size)
            late = self._late_reply_size()
            if late == INCOMPLETE:
                return None
            frame = self._buffer[:late]
            self._discard(late or 1, is_stray=not late)
            if frame:
                self._offer(frame)
                self._offer_late(frame)
        return None

    def settle(self) -> bytes | None:
        """The line is quiet: look behind the unfinished frame that blocks the way.

        Nothing is dropped on a miss, as a gateway may yet deliver the rest.
        """
        if self._request is None:
            return None
        if self._stale:
            self._discard(self._stale)
            return self.feed(b"") or self.settle()
        for start in range(len(self._buffer)):
            data = self._buffer[start:]
            if start and self._could_be_echo(data):
                return None
            size = self._request.reply_size(data, True)
            if size > 0:
                return self._cut_reply(start, size)
            if size == NOT_A_REPLY and not start and self._late_reply_size():
                return None
        return None

    def _could_be_echo(self, data: bytes) -> bool:
        assert self._request is not None
        return (
            not self._echo_seen
            and (self.echoes or not self._request.mirrored)
            and data.startswith(self._request.frame[: len(data)])
        )

    def _echo_size(self) -> int:
        if self._request is None or self._stale:
            return NOT_A_REPLY
        if not self._could_be_echo(self._buffer):
            return NOT_A_REPLY
        size = len(self._request.frame)
        return size if len(self._buffer) >= size else INCOMPLETE

    def _may_still_come(self) -> list[Request[Any]]:
        return [*self._overdue.values(), *(self.unasked[:1] if self.unasked else ())]

    def _late_reply_size(self) -> int:
        possible = self._may_still_come()
        sizes = [late.reply_size(self._buffer, False) for late in possible]
        return max(sizes, default=NOT_A_REPLY) or min(sizes, default=NOT_A_REPLY)

    def _cut_reply(self, start: int, size: int) -> bytes:
        assert self._request is not None
        if not self._request.mirrored:
            self.echoes = self._echo_seen
        self._discard(start)
        reply, rest = self._buffer[:size], self._buffer[size:]
        self._request = None
        self._buffer = self._stray = b""
        self._offer(reply)
        if rest:
            self.feed(rest)
        return reply

    def _offer(self, frame: bytes) -> None:
        if self.unasked and self.unasked[0].reply_size(frame, False) > 0:
            self.unasked[1](self.unasked[0].decode(frame))

    def _offer_late(self, frame: bytes) -> None:
        for request in reversed(self._overdue.values()):
            if self.on_late and request.reply_size(frame, True) == len(frame):
                self.on_late(request, frame)
                return

    def _discard(self, count: int, *, is_stray: bool = True) -> None:
        if is_stray and len(self._stray) < _STRAY_KEPT:
            self._stray += self._buffer[self._stale : count]
        self.discarded += count
        self._buffer = self._buffer[count:]
        self._stale = max(0, self._stale - count)
