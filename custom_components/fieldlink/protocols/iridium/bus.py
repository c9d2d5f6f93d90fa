"""Requests and their replies on a bus where anyone may speak at any time."""

import asyncio
from collections import Counter, defaultdict
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import cycle

from ...links.can_watchdog import BUSY_RATE
from ...links.endpoint import Endpoint
from ...links.errors import (
    FieldlinkError,
    InputError,
    LinkError,
    NoReplyError,
    ProtocolError,
    RefusedError,
    after_a_write,
)
from . import messages, replies
from .carrier import Framing
from .ciphers import Envelope
from .link import Link
from .messages import ERRORS, WRITES, Kind, Message
from .pacing import Pacer
from .values import SEQUENCES, Value

REPLY_TIMEOUT = 1.0
URGENT_REPEAT = 0.55
BUS_BITRATE = 125_000
MAX_DEVICES = 250
_MAX_EXTENSIONS = 30
_MAX_PARTS = 512
_SEARCH_QUIET, _LONGEST_SEARCH = 0.2, 10.0
_RESTARTS_TOGETHER = 1.5
# A packet's header and CRC; and a full CAN frame's bits for each of its bytes.
_PACKET_OVERHEAD, _BITS_PER_BYTE = 7, 16.4
# These replies begin with the id that was asked for. That tells a late one from ours.
_ID_SIZES = {
    **dict.fromkeys(
        (Kind.DESCRIBE_TAG, Kind.GET_TAG, Kind.DESCRIBE_CHANNEL, Kind.GET_CHANNEL), 4
    ),
    **dict.fromkeys((Kind.GET_VARIABLE, Kind.STREAM_BLOCK), 2),
}

type IsComplete = Callable[[Message], bool]


@dataclass(slots=True)
class _Pending:
    request: Message
    parts: asyncio.Queue[Message | FieldlinkError] = field(
        default_factory=lambda: asyncio.Queue(_MAX_PARTS)
    )
    address: int | None = None
    repeat: Callable[[], None] | None = None
    """Sends an urgent request again."""

    def offer(self, reply: Message) -> bool:
        """A device that has published a variable leaves the TID out of its replies."""
        request, size = self.request, _ID_SIZES.get(Kind(self.request.kind), 0)
        if reply.kind != request.kind or (
            None not in (reply.tid, request.tid) and reply.tid != request.tid
        ):
            return False
        if not reply.is_error and reply.body[:size] != request.body[:size]:
            return False
        self.put(reply)
        return True

    async def get(self) -> Message | FieldlinkError:
        while self.repeat:
            with suppress(TimeoutError):
                async with asyncio.timeout(URGENT_REPEAT):
                    return await self.parts.get()
            self.repeat()
        return await self.parts.get()

    def put(self, item: Message | FieldlinkError) -> None:
        with suppress(asyncio.QueueFull):
            self.parts.put_nowait(item)


class Listener:
    """Hears what nobody asked for. This one ignores it."""

    def variable_heard(
        self, source: int, variable: int, value: Value, *, was_set: bool
    ) -> None:
        """A variable was set, or merely told to someone who asked."""

    def announced(self, address: int, found: replies.Found) -> None:
        """A device has said where it is."""

    def moved(self, hardware_id: str, address: int) -> None:
        """Another tool has told a device to take an address."""

    def relinked(self, address: int) -> None:
        """A device has let another tool change its links."""

    def link_lost(self, error: FieldlinkError) -> None:
        """The port or gateway has gone."""


class Bus:
    """One request, or one run of writes, is in flight for each device."""

    def __init__(
        self,
        endpoint: Endpoint,
        speed: int,
        framing: Framing,
        envelope: Envelope | None,
    ) -> None:
        self.link = Link(endpoint, speed, framing, envelope, self._heard, self._lost)
        self.pacer = Pacer(self.link)
        self.wire_time = 0.0
        """Seconds that our requests and their replies have taken."""
        self.listener = Listener()
        self.long_replies = asyncio.Lock()
        """Held for a list or a search. Two at once overfill the gateway's queue."""
        self.announced_at: dict[int, float] = {}
        """When each address last sent a search reply that we had not asked for."""
        self._variable_parts: dict[int, tuple[int, list[Value]]] = {}
        self._tids = cycle(range(1, 0x10000))
        self._locks: defaultdict[int | None, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._pending: dict[int | None, _Pending] = {}
        self._urgent = Counter[int | None]()
        self._search_results: dict[str, int] | None = None
        self._restarts_until = 0.0

    async def request(
        self,
        address: int | None,
        parts: list[Message],
        is_complete: IsComplete = lambda reply: reply.is_last,
        *,
        broadcast: bool = False,
        revision_b: bool = False,
        within: float = REPLY_TIMEOUT,
        is_urgent: bool = False,
        on_sent: Callable[[], None] | None = None,
    ) -> list[Message]:
        """Send each part, and return the replies to the last. None takes anyone's.

        An urgent request is repeated until it is answered, so that must be harmless.
        """
        async with self._turn(address, is_urgent):
            tid, answers, was_sent = next(self._tids), [], False
            for part in parts:
                # Revision B sends this one without a TID.
                bare = revision_b and part.kind == Kind.SET_ADDRESS
                pending = self._pending[address] = _Pending(
                    part._replace(tid=None if bare else tid), address=address
                )
                to = None if broadcast else address
                send = partial(self.send, pending.request, to, revision_b=revision_b)
                pending.repeat = send if is_urgent else None
                try:
                    send()
                    if on_sent:
                        on_sent()
                    was_sent = True
                    answers = await self._collect(
                        pending, is_complete if part.is_last else lambda _: True, within
                    )
                except FieldlinkError as err:
                    if part.kind in WRITES and not isinstance(err, RefusedError):
                        err.may_be_done = was_sent
                    raise
                finally:
                    del self._pending[address]
            return answers

    async def request_each(
        self, address: int, requests: list[Message], *, revision_b: bool = False
    ) -> list[Message | None]:
        """Send requests of one kind back to back, and return the reply to each.

        Replies without a TID are told apart by their order. If one of those is missing,
        all of them count as missing, or else as the refusal that is among them.
        """
        async with self._turn(address, False):
            numbered = list(map(self.numbered, requests))
            tids, answers = [request.tid for request in numbered], list[Message]()
            pending = _Pending(requests[0]._replace(tid=None), address=address)
            self._pending[address] = pending
            try:
                for request in numbered:
                    self.send(request, address, revision_b=revision_b)
                with after_a_write(requests[0].kind in WRITES), suppress(NoReplyError):
                    while len(answers) < len(requests):
                        answer = await self._next(pending, REPLY_TIMEOUT)
                        if answer.tid is None or answer.tid in tids:
                            answers.append(answer)
            finally:
                del self._pending[address]
        if len(answers) == len(requests):
            return list(answers)
        by_tid = {answer.tid: answer for answer in answers if answer.tid is not None}
        refused = next((a for a in answers if a.is_error and a.tid is None), None)
        return [by_tid.get(tid or 0, refused) for tid in tids]

    def numbered(self, request: Message) -> Message:
        """The request with a TID of its own."""
        return request._replace(tid=next(self._tids))

    def is_asking(self, address: int) -> bool:
        """Whether a request to this device is in flight."""
        return self._locks[address].locked()

    def send(
        self, message: Message, to: int | None, *, revision_b: bool = False
    ) -> None:
        if len(message.encode()) > self.link.room:
            raise InputError("iridium_value_too_long")
        self._count(message)
        self.link.send(message, to, revision_b=revision_b)

    @property
    def is_searching(self) -> bool:
        return self._search_results is not None

    async def search(self) -> dict[str, int]:
        """The addresses by hardware id, once the replies have died down."""
        async with self._locks[None], self.long_replies:
            await self.link.connection.ensure_open()
            pending = self._pending[None] = _Pending(self.numbered(messages.search()))
            results = self._search_results = {}
            try:
                self.send(pending.request, None)
                with suppress(TimeoutError, NoReplyError):
                    async with asyncio.timeout(_LONGEST_SEARCH):
                        await self._collect(
                            pending, lambda _: False, next_within=_SEARCH_QUIET
                        )
            except RefusedError:
                if not results:
                    raise
            finally:
                del self._pending[None]
                self._search_results = None
            return results

    async def get_variable(self, variable: int) -> Value:
        answers = await self.request(None, [messages.get_variable(variable)])
        return joined([replies.value(answer.body, 2)[1] for answer in answers])

    @asynccontextmanager
    async def _turn(self, address: int | None, is_urgent: bool) -> AsyncIterator[None]:
        self._urgent[address] += is_urgent
        try:
            async with self._locks[address]:
                yield
        finally:
            self._urgent[address] -= is_urgent

    async def _collect(
        self,
        pending: _Pending,
        is_complete: IsComplete,
        within: float = REPLY_TIMEOUT,
        next_within: float = REPLY_TIMEOUT,
    ) -> list[Message]:
        answers: list[Message] = []
        while len(answers) < _MAX_PARTS:
            answer = await self._next(pending, next_within if answers else within)
            if answer.is_error:
                raise refusal(answer)
            answers.append(answer)
            if is_complete(answer):
                return answers
        raise ProtocolError("a reply in too many parts")

    async def _next(self, pending: _Pending, within: float) -> Message:
        """Wait on while the bus is full: a request or its answer can be behind that."""
        for _ in range(_MAX_EXTENSIONS):
            before = self.link.frames_heard
            with suppress(TimeoutError):
                async with asyncio.timeout(within):
                    if isinstance(answer := await pending.get(), FieldlinkError):
                        raise answer
                    return answer
            is_in_the_way = self._urgent[pending.address] and not pending.repeat
            if is_in_the_way or self.link.frames_heard - before < within * BUSY_RATE:
                break
        raise NoReplyError(REPLY_TIMEOUT)

    def _count(self, message: Message) -> None:
        self.wire_time += (
            (len(message.body) + messages.HEADER_SIZE + _PACKET_OVERHEAD + 4)
            * _BITS_PER_BYTE
            / BUS_BITRATE
        )

    def _heard(self, source: int, message: Message, is_for_us: bool) -> None:
        if not message.is_reply:
            if message.kind == Kind.SET_VARIABLE:
                self._variable_set(source, message)
            elif message.kind == Kind.SET_ADDRESS:
                self.listener.moved(*replies.address_set(message.body))
            return
        if not message.is_error and message.kind == Kind.GET_VARIABLE:
            variable, value = replies.value(message.body, 2)
            self.listener.variable_heard(source, variable, value, was_set=False)
        elif not message.is_error and message.kind == Kind.SEARCH:
            # An announcement's destination and TID are unreliable, so any one counts.
            self._found(source, message)
            message, is_for_us = message._replace(tid=None), True
        for key in (source, None) if is_for_us else ():
            if (pending := self._pending.get(key)) and pending.offer(message):
                self._count(message)
                return
        if message.kind in (Kind.LINK_TAG, Kind.LINK_CHANNEL) and not message.is_error:
            self.listener.relinked(source)

    def _variable_set(self, source: int, message: Message) -> None:
        if (change := replies.variable_set(message.body)) is None:
            return
        variable, value = change
        begun, parts = self._variable_parts.pop(source, (None, []))
        parts = [*parts, value] if begun == variable else [value]
        if message.is_last or value.type not in SEQUENCES:
            self.listener.variable_heard(source, variable, joined(parts), was_set=True)
        elif len(parts) < _MAX_PARTS and len(self._variable_parts) < MAX_DEVICES:
            self._variable_parts[source] = (variable, parts)

    def _found(self, source: int, message: Message) -> None:
        found, results = replies.found(message.body), self._search_results
        now = asyncio.get_running_loop().time()
        if results is None or not message.tid:
            self.announced_at[source] = now
        is_announcement = (
            results is None
            or found.hardware_id in results
            or found.event not in (None, replies.ASKED_FOR)
        )
        if results is not None and len(results) < MAX_DEVICES:
            results[found.hardware_id] = source
        if is_announcement:
            self._restarts_until = now + _RESTARTS_TOGETHER
        # Modules restart together, and the first one's announcement starts a search.
        if is_announcement or (not message.tid and now < self._restarts_until):
            self.listener.announced(source, found)

    def _lost(self, error: LinkError) -> None:
        for pending in self._pending.values():
            pending.put(LinkError(error.key, **error.placeholders))
        self.listener.link_lost(error)


def refusal(reply: Message) -> RefusedError:
    """The error that an error reply stands for."""
    code = reply.body[0] if reply.body else 1
    return RefusedError(ERRORS.get(code, "device_refused"), code=code)


def joined(parts: list[Value]) -> Value:
    """A value that came in parts."""
    if len(parts) == 1:
        return parts[0]
    if not all(isinstance(part.data, bytes) for part in parts):
        raise ProtocolError("parts of something that has none")
    return Value(parts[0].type, b"".join(part.data for part in parts))
