"""A polled line: one exchange at a time, commands ahead of polls."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
import heapq
from itertools import count
from typing import Any
from weakref import WeakSet

from .causes import Cause, cause_of
from .connection import Connection
from .endpoint import Endpoint
from .errors import LinkError
from .port import Opener
from .receiver import REMEMBERED_REQUESTS, Receiver
from .remote import ROUND_TRIP
from .request import Request
from .shapes import SLACK
from .trace import FrameHistory, FrameLog

BITS_PER_CHARACTER = 10
# No byte for this long ends a frame whose content cannot.
_QUIET = 0.05
_LONGEST_REPLY = 258
_HEARD_KEPT = 64
# A command waits no longer for a neighbour that may take its time, and is silent.
_LONGEST_HOLD_UP = 1.0
# For so long after a miss, a reply to the same frame may be the missed one.
_MAY_STILL_COME = 1.0
# Timers may fire this much early.
_TIMER_SLACK = 1e-6
# A dead TCP connection looks open, so one that stays mute is replaced.
MUTE_LIMIT = 5.0
_MUTE_STEP = 1.5
_MISSES_OF_A_SHARED_LINE = 3


@dataclass(slots=True, eq=False)
class Exchange:
    """One request on its way through the line."""

    request: Request[Any]
    timeout: float
    station: object
    connection: int
    silence_is_normal: bool = False
    silence_is_a_loss: bool = True
    sent_at: float = 0.0
    deadline: float = 0.0
    doubled_until: float = 0.0
    """The same frame has gone unanswered, so until then two replies may come."""
    heard: bytes = b""
    cause: Cause = field(default_factory=Cause)
    reply: asyncio.Future[bytes] = field(
        default_factory=lambda: asyncio.get_running_loop().create_future()
    )
    on_late: Callable[[Exchange, bytes], None] | None = None
    """Gets a reply that comes after the time-out."""
    mute_limit: float = MUTE_LIMIT
    log: FrameLog | None = None


class Line:
    """Sends the queued exchanges one at a time, and matches their replies.

    It runs on callbacks, so a cancelled caller cannot free the wire early.
    """

    def __init__(
        self, endpoint: Endpoint, baudrate: int, opener: Opener | None = None
    ) -> None:
        self.connection = Connection(
            endpoint, baudrate, self._received, self._lost, opener
        )
        self.extra_wait = ROUND_TRIP if endpoint.is_remote else 0.0
        """What the way to the wire adds to every time-out."""
        self.receiver = Receiver()
        self.receiver.on_late = self._late
        self.replies = 0
        self.history = FrameHistory()
        self.loss_events: WeakSet[asyncio.Event] = WeakSet()
        """Each is set when the connection is lost."""
        self.delays: dict[Hashable, float] = {}
        """How long each device takes to answer. It outlasts a reload of its entry."""
        # For each frame that was ever missed, the last exchange that sent it.
        self._missed: dict[bytes, Exchange] = {}
        self.queues: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        """Bulk work of each kind goes one at a time, so that a card waits for one."""
        self._loop = asyncio.get_running_loop()
        self._numbers = count()
        self._queue: list[tuple[bool, int, int, Exchange]] = []
        self._current: Exchange | None = None
        self._set_aside: Exchange | None = None
        """It is still waiting for its reply, while commands pass."""
        self._last_station: object = None
        self._timer: asyncio.TimerHandle | None = None
        self._quiet_timer: asyncio.TimerHandle | None = None
        self._way_timer: asyncio.TimerHandle | None = None
        self._heard_at = self._waiting_since = self._overtime_ends = 0.0
        self._busy_until = 0.0
        self._missed_at: float | None = None
        self._mute_for = 0.0
        self._mute: list[object] = []
        """The station of each miss since anything was last heard."""

    def take_turn(self) -> int:
        """A place in the queue, behind everyone who is waiting now."""
        return next(self._numbers)

    def submit(self, exchange: Exchange, *, urgent: bool, turn: int) -> None:
        if not self._queue and self._current is None:
            self._waiting_since = self._loop.time()
        heapq.heappush(self._queue, (not urgent, turn, next(self._numbers), exchange))
        self._send_next()

    def reopen(self, baudrate: int | None = None) -> None:
        self.connection.baudrate = baudrate or self.connection.baudrate
        self.connection.drop()
        self._lost(self.connection.lost_error())

    async def close(self) -> None:
        self.reopen()
        await self.connection.close()

    async def overhears(self, seconds: float) -> bool:
        """Listen on a line that has no requests. Whether anybody else speaks."""
        await self.connection.ensure_open()
        await asyncio.sleep(seconds)
        return len(self.receiver.heard().stray) > SLACK

    def wire_time(self, characters: int) -> float:
        return characters * BITS_PER_CHARACTER / self.connection.baudrate

    @property
    def _next_command(self) -> Exchange | None:
        return self._queue[0][-1] if self._queue and not self._queue[0][0] else None

    def _make_way(self) -> None:
        """Set a long wait aside for a neighbour's command, which may lock a door."""
        if self._way_timer is not None:
            self._way_timer.cancel()
        waiting, command, now = self._current, self._next_command, self._loop.time()
        if not (waiting and command) or self._set_aside or self.extra_wait:
            return
        is_patient = waiting.request.patience > _LONGEST_HOLD_UP
        if not is_patient or command.station is waiting.station:
            return
        due = waiting.sent_at + _LONGEST_HOLD_UP
        if self.receiver.mid_frame:
            due = max(due, self._heard_at + 2 * _QUIET)
        if due > now + _TIMER_SLACK:
            self._way_timer = self._loop.call_at(due, self._send_next)
            return
        self.receiver.give_up()
        self._cancel_timers()
        self._current, self._set_aside = None, waiting

    def _wait_on(self, exchange: Exchange) -> None:
        self._current, self._set_aside = exchange, None
        self._last_station = exchange.station
        self.receiver.expect(exchange.request)
        self._await_reply(exchange)

    def _send_next(self) -> None:
        self._make_way()
        while self._current is None:
            if self._set_aside and not self._next_command:
                self._wait_on(self._set_aside)
            if self._current or not self._queue:
                return
            exchange = self._queue[0][-1]
            if exchange.reply.done():
                heapq.heappop(self._queue)
            elif (
                exchange.connection != self.connection.number
                or not self.connection.is_open
            ):
                exchange.reply.set_exception(self.connection.lost_error())
            elif (
                clear_at := self._clear_at(exchange)
            ) > self._loop.time() + _TIMER_SLACK:
                self._set_timer(clear_at, self._send_next)
                return
            else:
                heapq.heappop(self._queue)
                self._send(exchange)

    def _clear_at(self, exchange: Exchange) -> float:
        """When the wire is free: not in mid-frame, unless that frame never ends."""
        gap = _QUIET if self.receiver.mid_frame else 0.0
        if exchange.station is not self._last_station:
            gap = max(gap, self.wire_time(exchange.request.lead_in))
        if not gap:
            return self._busy_until
        patience = _QUIET + self.wire_time(_LONGEST_REPLY)
        quiet_at = min(self._heard_at + gap, self._waiting_since + patience)
        return max(quiet_at, self._busy_until)

    def _send(self, exchange: Exchange) -> None:
        frame = exchange.request.frame
        self._current = exchange
        self._last_station = exchange.station
        if before := self._missed.get(frame):
            exchange.doubled_until = before.doubled_until
            self._missed[frame] = exchange
        self.receiver.expect(exchange.request)
        exchange.sent_at = self._loop.time()
        exchange.deadline = (
            exchange.sent_at + self.wire_time(len(frame)) + exchange.timeout
        )
        self._await_reply(exchange)
        self.connection.write(frame)
        if exchange.log:
            exchange.log.raw(
                "sent", exchange.request.name, frame, exchange.request.shown
            )

    def _await_reply(self, exchange: Exchange) -> None:
        self._overtime_ends = exchange.deadline + self.wire_time(_LONGEST_REPLY)
        self._set_timer(exchange.deadline, self._timed_out)

    def _received(self, data: bytes) -> None:
        if not data:
            self._reply_ended()
            return
        self._heard_at = self._loop.time()
        self._end_mute()
        reply = self.receiver.feed(data)
        if reply is not None:
            self._finish(reply)
        elif self._current is not None:
            self._current.heard = (self._current.heard + data)[:_HEARD_KEPT]
            self._cancel_quiet_timer()
            if self.receiver.mid_frame:
                self._quiet_timer = self._loop.call_later(_QUIET, self._went_quiet)

    def _late(self, request: Request[Any], reply: bytes) -> None:
        if (exchange := self._set_aside) and exchange.request is request:
            self._set_aside = None
            self._settle(exchange, reply)
        elif (exchange := self._missed.get(request.frame)) and exchange.on_late:
            exchange.on_late(exchange, reply)

    def _went_quiet(self) -> None:
        if (reply := self.receiver.settle()) is not None:
            self._finish(reply)

    def _reply_ended(self) -> None:
        """A logger says that its port has brought all that it will."""
        self._went_quiet()
        if self._current is not None:
            self._overtime_ends = 0.0
            self._timed_out()

    def _timed_out(self) -> None:
        exchange, now = self._current, self._loop.time()
        assert exchange is not None
        quiet_at = min(self._heard_at + 2 * _QUIET, self._overtime_ends)
        if self.receiver.mid_frame and quiet_at > now + _TIMER_SLACK:
            # The time-out is for a reply to begin; a long one may take its time.
            self._set_timer(quiet_at, self._timed_out)
            return
        exchange.cause = cause_of(exchange.request, self.receiver.heard(), self._missed)
        exchange.doubled_until = now + _MAY_STILL_COME
        self.receiver.give_up()
        self._missed.pop(exchange.request.frame, None)
        self._missed[exchange.request.frame] = exchange
        if len(self._missed) > REMEMBERED_REQUESTS:
            del self._missed[next(iter(self._missed))]
        waited = exchange.timeout + self.wire_time(len(exchange.request.frame))
        self._finish(exchange.cause.error(waited))
        endpoint = self.connection.endpoint
        if exchange.silence_is_normal or endpoint.is_path or endpoint.is_remote:
            return
        # One long wait for a slow device is no more proof than a short one.
        if self._missed_at is not None:
            self._mute_for += min(now - self._missed_at, _MUTE_STEP)
        self._missed_at = now
        self._mute.append(exchange.station)
        if self._mute_for >= exchange.mute_limit and not self._may_be_alive(exchange):
            self.reopen()

    def _may_be_alive(self, missed: Exchange) -> bool:
        """Whether a neighbour that waits should show if only one device is silent."""
        if (command := self._next_command) and command.station not in self._mute:
            return True
        is_shared = any(e.station is not missed.station for *_, e in self._queue)
        is_alone = len(set(self._mute)) == 1
        return is_shared and (is_alone or len(self._mute) < _MISSES_OF_A_SHARED_LINE)

    def _end_mute(self) -> None:
        self._missed_at, self._mute_for = None, 0.0
        self._mute.clear()

    def _lost(self, error: LinkError) -> None:
        for event in self.loss_events:
            event.set()
        self.receiver.reset()
        self._end_mute()
        self._finish(LinkError(error.key, **error.placeholders))
        if exchange := self._set_aside:
            self._set_aside = None
            self._settle(exchange, LinkError(error.key, **error.placeholders))
        while self._queue:
            if not (reply := heapq.heappop(self._queue)[-1].reply).done():
                reply.set_exception(LinkError(error.key, **error.placeholders))

    def _finish(self, result: bytes | Exception) -> None:
        exchange, self._current = self._current, None
        self._waiting_since = self._loop.time()
        self._cancel_timers()
        if exchange is None:
            return
        if isinstance(result, bytes) and exchange.sent_at < exchange.doubled_until:
            # If this was the late one, the next device would talk over the true reply.
            size = len(exchange.request.frame) + len(result)
            self._busy_until = self._loop.time() + self.wire_time(size)
        self._settle(exchange, result)
        # The caller wakes first, so it can go on with its turn.
        self._loop.call_soon(self._send_next)

    def _settle(self, exchange: Exchange, result: bytes | Exception) -> None:
        if isinstance(result, bytes):
            self.replies += 1
            self.connection.mark_working()
        if exchange.reply.done():
            pass
        elif isinstance(result, bytes):
            exchange.reply.set_result(result)
        else:
            exchange.reply.set_exception(result)

    def _cancel_timers(self) -> None:
        self._cancel_quiet_timer()
        for timer in (self._timer, self._way_timer):
            if timer is not None:
                timer.cancel()

    def _set_timer(self, when: float, action: Callable[[], None]) -> None:
        if self._timer is not None:
            self._timer.cancel()
        self._timer = self._loop.call_at(when, action)

    def _cancel_quiet_timer(self) -> None:
        if self._quiet_timer is not None:
            self._quiet_timer.cancel()
            self._quiet_timer = None
