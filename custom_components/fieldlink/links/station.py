"""One device's handle on a line that others may share."""

import asyncio
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
import math
from typing import Any

from .causes import DAMAGED, Cause
from .errors import FieldlinkError, NoReplyError, RefusedError
from .health import ReplyHealth
from .line import MUTE_LIMIT, Exchange, Line
from .request import Request
from .trace import FrameLog, Trace

LONGEST_DELAY = 3.0
"""The time-out follows a device's delay up to this many seconds."""
# The last of several attempts waits this long, in case the line has turned slow.
_LAST_ATTEMPT = 0.75
_MISSES_IN_A_TURN = 3
_CAUSES_WEIGHED = 4
# Bytes that are no reply may be anyone's, with a card in them, so only a header shows.
_SHOWN_OF_STRAY = 3
_DELAY_MARGIN = 1.5
# A delay is taken at once when it rises, and by this share of a reply when it falls.
_DELAY_DECAY = 0.05


class Station:
    """Asks one device, measures its delay, and counts replies and misses.

    A station is tied to the connection on which it first asked. After a reconnect
    every request fails until `start_over`, as the device must be identified anew.
    """

    def __init__(
        self, line: Line, timeout: float, family: str = "line", address: object = ""
    ) -> None:
        self.line = line
        self.timeout = timeout
        """The shortest wait for a reply. A measured delay lengthens it."""
        self.longest_delay = LONGEST_DELAY
        self.mute_limit = MUTE_LIMIT
        self.is_urgent = False
        """All its requests go ahead of polls, as a command is waiting for them."""
        self.replies = 0
        self.misses = 0
        self.slowest = self.last_wait = 0.0
        self.too_late_at = -math.inf
        """When a reply last came later than any time-out allows."""
        self.heard_late = asyncio.Event()
        """Set by a late reply that a longer time-out would have caught."""
        self.in_doubt = asyncio.Event()
        """Set when the connection is lost, or a command goes unanswered."""
        line.loss_events.add(self.in_doubt)
        self.trace = Trace()
        self.health = ReplyHealth()
        name = str(line.connection.endpoint)
        self.log = FrameLog(family, f"{name} {address}".strip(), name, str(address))
        self._key = (family, address)
        self._remember = partial(line.history.add, f"{family} {address}".strip())
        self._causes: deque[Cause] = deque(maxlen=_CAUSES_WEIGHED)
        self._answered = set[str]()
        """The requests that it knows. Silence after any other is no fault."""
        self._now = asyncio.get_running_loop().time
        self._connection: int | None = None
        self._turn: int | None = None
        self._last_turn: int | None = None
        self._misses_in_turn = 0
        self._is_closed = False
        self._late_replies = 0

    @property
    def delay(self) -> float:
        """Seconds from a request to the start of its reply, as lately measured."""
        return self.line.delays.get(self._key, 0.0)

    @property
    def cause(self) -> Cause:
        """The most telling cause of the latest misses, since its last reply."""
        return max(reversed(self._causes), key=lambda c: c.weight, default=Cause())

    def explained(self, of_silence: FieldlinkError) -> FieldlinkError:
        """This error if nothing was heard, and else the one for what was."""
        return self.cause.error(0) if self.cause.weight else of_silence

    def forget_delay(self) -> None:
        """Keep requests to a silent device brief. A late reply restores the delay."""
        self.line.delays.pop(self._key, None)
        self.heard_late.clear()

    def start_over(self) -> None:
        self._connection = None

    def close(self) -> None:
        """Fail every further request, although others keep the line open."""
        self._is_closed = True

    @contextmanager
    def one_turn(self, *, goes_on: bool = False) -> Iterator[None]:
        """Keep a run of polls together. Commands go first, and after misses all do.

        A run that `goes_on` keeps the place of the one before it.
        """
        if goes_on and self._last_turn is not None:
            self._turn = self._last_turn
        else:
            self._turn, self._misses_in_turn = self.line.take_turn(), 0
        try:
            yield
        finally:
            self._last_turn, self._turn = self._turn, None

    async def ask[T](
        self,
        request: Request[T],
        *,
        urgent: bool = False,
        attempts: int = 1,
        silence_is_normal: bool = False,
        silence_is_a_loss: bool = True,
        on_late: Callable[[T], None] | None = None,
    ) -> T:
        """Send the request and decode its reply. Only silence is tried again.

        `on_late` gets a reply that arrives after this has raised NoReplyError.
        A silence that is normal, or no loss, does not count against the line.
        Of several attempts, there is one more if the device was heard late meanwhile.
        The error of a write that was sent and not refused is one that `may_be_done`.
        """
        tried: list[Exchange] = []

        def new_exchange(connection: int, least_wait: float) -> Exchange:
            timeout = max(self._timeout_for(request, silence_is_normal), least_wait)
            exchange = Exchange(
                request,
                timeout + self.line.extra_wait,
                self,
                connection,
                silence_is_normal,
                silence_is_a_loss,
                on_late=partial(self._late, on_late),
                mute_limit=self.mute_limit,
                log=self.log,
            )
            tried.append(exchange)
            return exchange

        try:
            reply = await self._attempt(new_exchange, urgent, attempts)
            return self._decode("received", request, reply)
        except FieldlinkError as err:
            if request.is_write and not isinstance(err, RefusedError):
                err.may_be_done = any(exchange.sent_at for exchange in tried)
            raise

    def diagnostics(self) -> dict[str, Any]:
        return {
            "connected": self.line.connection.is_open,
            "connections": self.line.connection.number,
            "adapter_echoes": self.line.receiver.echoes,
            "discarded_bytes": self.line.receiver.discarded,
            "replies": self.replies,
            "misses": self.misses,
            "slowest_reply_s": round(self.slowest, 3),
            "last_five_minutes": self.health.counts(self._now()),
            "cause": self.cause.key if self._causes else None,
            "frames": self.trace.dump(),
            "line_frames": self.line.history.dump(),
        }

    async def _attempt(
        self,
        new_exchange: Callable[[int, float], Exchange],
        urgent: bool,
        attempts: int,
    ) -> bytes:
        connection = self.line.connection
        if self._connection is None and not self._is_closed:
            await connection.ensure_open()
            self._connection = connection.number
        waited, late_before = 0.0, self._late_replies if attempts > 1 else math.inf
        unanswered_for = 0.0
        while True:
            if self._is_closed or self._connection is None:
                raise connection.lost_error()
            is_last = waited and attempts == 1
            exchange = new_exchange(self._connection, _LAST_ATTEMPT if is_last else 0)
            try:
                reply = await self._run(exchange, urgent)
            except NoReplyError as err:
                waited += err.waited
                # A damaged reply has come, so no later one can be its attempt's.
                was_answered = exchange.cause.key == DAMAGED
                unanswered_for = 0.0 if was_answered else unanswered_for + err.waited
                attempts -= 1
                if not attempts and self._late_replies > late_before:
                    attempts, late_before = 1, math.inf
                if not attempts or self._connection is None:
                    if urgent:
                        self.in_doubt.set()
                    raise self.cause.error(err.waited) from None
            else:
                # Requests have no id, so this may be the reply to the first attempt.
                self._measure(exchange, reply, unanswered_for)
                return reply

    def _timeout_for(self, request: Request[Any], silence_is_normal: bool) -> float:
        measured = min(_DELAY_MARGIN * self.delay, self.longest_delay)
        return max(self.timeout, request.patience, 0 if silence_is_normal else measured)

    async def _run(self, exchange: Exchange, urgent: bool) -> bytes:
        request, urgent = exchange.request, urgent or self.is_urgent
        turn = self.line.take_turn() if urgent or self._turn is None else self._turn
        self.line.submit(exchange, urgent=urgent, turn=turn)
        try:
            reply = await exchange.reply
        except NoReplyError:
            self.misses += 1
            self._misses_in_turn += not exchange.silence_is_normal
            if self._turn is not None and self._misses_in_turn == _MISSES_IN_A_TURN:
                self._turn, self._misses_in_turn = self.line.take_turn(), 0
            self._note_miss(exchange)
            raise
        self.replies += 1
        self._causes.clear()
        self._answered.add(request.name)
        self.health.note_reply(now := self._now())
        self.last_wait = now - exchange.sent_at
        self._remember_sent(exchange)
        self.slowest = max(self.slowest, self.last_wait)
        self.trace.add(request.name, request.shown, sent=request.frame, reply=reply)
        return reply

    def _remember_sent(self, exchange: Exchange) -> None:
        request, ago = exchange.request, self._now() - exchange.sent_at
        self._remember("sent", request.name, request.frame, request.shown, ago=ago)

    def _note_miss(self, exchange: Exchange) -> None:
        request, heard, cause = exchange.request, exchange.heard, exchange.cause
        self._causes.append(cause)
        is_a_loss = exchange.silence_is_a_loss or not cause.is_silence
        if (
            is_a_loss
            and request.name in self._answered
            and not exchange.silence_is_normal
        ):
            self.health.note_miss(cause, self._now())
        shown = request.shown
        if heard.removeprefix(request.frame):
            shown = 0 if self.line.receiver.may_hold_secrets else _SHOWN_OF_STRAY
        self.trace.add(request.name, shown, sent=request.frame, junk=heard)
        self.log.raw("got no reply to", request.name, heard, shown)
        self.log.explain("got no reply to", cause.error(0))
        self._remember_sent(exchange)
        self._remember("got no reply to", request.name, heard, shown, cause.error(0))

    def _late[T](
        self, deliver: Callable[[T], None] | None, exchange: Exchange, reply: bytes
    ) -> None:
        if self._is_closed:
            return
        self._late_replies += 1
        self.health.note_late()
        if self._measure(exchange, reply) < self.longest_delay:
            self.heard_late.set()
        else:
            self.too_late_at = self._now()
        with suppress(FieldlinkError):
            result = self._decode("received late", exchange.request, reply)
            if deliver:
                deliver(result)

    def _measure(self, exchange: Exchange, reply: bytes, earlier: float = 0.0) -> float:
        request = exchange.request
        on_wire = self.line.wire_time(len(request.frame) + len(reply))
        sample, known = earlier + self._now() - exchange.sent_at - on_wire, self.delay
        followed = max(sample, known + _DELAY_DECAY * (sample - known))
        self.line.delays[self._key] = min(followed, self.longest_delay)
        return sample

    def _decode[T](self, what: str, request: Request[T], reply: bytes) -> T:
        self.log.raw(what, request.name, reply, request.shown)
        try:
            result = request.decode(reply)
        except FieldlinkError as err:
            self.log.decoded(what, request.name, err)
            self._remember(
                what,
                request.name,
                reply,
                request.shown,
                FieldlinkError(err.key, **err.placeholders),
            )
            raise
        self.log.decoded(what, request.name, meaning := request.describe(result))
        self._remember(what, request.name, reply, request.shown, meaning)
        return result
