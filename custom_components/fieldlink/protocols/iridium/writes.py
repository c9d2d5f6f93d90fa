"""Sends one device's writes, whose acknowledgements do not say what they belong to.

A device that has published a variable leaves the TID out of its replies. So an
acknowledgement counts only while no other one can be on its way.
"""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Protocol

from ...links.errors import FieldlinkError, NoReplyError, RefusedError
from .bus import REPLY_TIMEOUT, URGENT_REPEAT, Bus, refusal
from .messages import Message
from .pacing import Turn

# So many short writes fit the 512 bytes that a small device can hold, also encrypted.
_BACK_TO_BACK = 12

type OnSent = Callable[[], None] | None


class Peer(Protocol):
    """The device that is written to."""

    bus: Bus
    address: int
    revision_b: bool

    def ping(self) -> Awaitable[None]:
        """Return once the device has sent all that it had queued before."""


class Writes:
    """Sends a write alone, back to back with others, or out of turn."""

    def __init__(self, peer: Peer) -> None:
        self._peer = peer
        self._lock = asyncio.Lock()
        self._owes_an_answer = False
        self._waiting: dict[asyncio.Future[FieldlinkError | None], Message] = {}

    async def alone(self, parts: list[Message], on_sent: OnSent) -> None:
        """Send a write once."""
        async with self._lock:
            if not await self._request(parts, False, on_sent):
                raise _unanswered()

    async def urgently(self, parts: list[Message], on_sent: OnSent) -> None:
        """Send a write now, whatever is in flight, and again until it is answered."""
        if was_sent := self._owes_an_answer or self._is_busy():
            peer, self._owes_an_answer = self._peer, True
            for part in map(peer.bus.numbered, parts):
                peer.bus.send(part, peer.address, revision_b=peer.revision_b)
            if on_sent:
                on_sent()
            on_sent = None
        try:
            async with self._lock:
                while not await self._request(parts, True, on_sent):
                    was_sent, on_sent = True, None
        except FieldlinkError as err:
            err.may_be_done |= was_sent and not isinstance(err, RefusedError)
            raise

    async def together(self, write: Message, turn: Turn) -> None:
        """Send a write once, with no pause between it and the others of its scene."""
        # Once the first fades run, an answer may take seconds.
        async with self._lock:
            await self._flush()
        await turn.go_with_others(self._is_busy)
        outcome = asyncio.get_running_loop().create_future()
        self._waiting[outcome] = write
        try:
            # The others have been woken too, and join before this goes on.
            await asyncio.sleep(0)
            while not outcome.done():
                async with self._lock:
                    if not outcome.done():
                        await self._send_waiting()
        finally:
            self._waiting.pop(outcome, None)
        if error := outcome.result():
            raise error

    def _is_busy(self) -> bool:
        return self._peer.bus.is_asking(self._peer.address)

    async def _flush(self) -> None:
        """Get a late acknowledgement out of the way."""
        if self._owes_an_answer:
            self._owes_an_answer = False
            try:
                await self._peer.ping()
            except BaseException:
                self._owes_an_answer = True
                raise

    async def _request(
        self, parts: list[Message], is_urgent: bool, on_sent: OnSent
    ) -> bool:
        """Send a write. False if its answer may have been another's."""
        await self._flush()
        peer, now = self._peer, asyncio.get_running_loop().time
        began = now()
        try:
            answers = await peer.bus.request(
                peer.address,
                parts,
                revision_b=peer.revision_b,
                is_urgent=is_urgent,
                on_sent=on_sent,
            )
        except NoReplyError:
            self._owes_an_answer = True
            raise
        is_sure = answers[-1].tid is not None or not self._owes_an_answer
        # Each repeat may be acknowledged too.
        self._owes_an_answer |= is_urgent and now() - began >= URGENT_REPEAT
        return is_sure

    async def _send_waiting(self) -> None:
        peer, taken = self._peer, list(self._waiting)[:_BACK_TO_BACK]
        writes = [self._waiting.pop(outcome) for outcome in taken]
        errors: list[FieldlinkError | None] = [_unanswered()] * len(taken)
        try:
            await self._flush()
            answers = await peer.bus.request_each(
                peer.address, writes, revision_b=peer.revision_b
            )
            for place, answer in enumerate(answers):
                if answer and answer.is_error:
                    errors[place] = refusal(answer)
                elif answer and (answer.tid is not None or not self._owes_an_answer):
                    errors[place] = None
        except FieldlinkError as err:
            errors = [err] * len(taken)
        finally:
            self._owes_an_answer |= any(isinstance(e, NoReplyError) for e in errors)
            for outcome, error in zip(taken, errors, strict=True):
                outcome.set_result(error)


def _unanswered() -> NoReplyError:
    """The error of a write that has gone out, and has no sure acknowledgement."""
    error = NoReplyError(REPLY_TIMEOUT)
    error.may_be_done = True
    return error
