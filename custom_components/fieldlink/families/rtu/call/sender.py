"""The asking half of a call: the clock, queued commands, and leave to sleep."""

import asyncio
from collections.abc import Callable, Collection, Iterable
from contextlib import nullcontext
import time

from ....base.runtime.supervisor import is_set_within, loop_time, part
from ....links.errors import FieldlinkError
from ....protocols.rtu import records
from ....protocols.rtu.parameters import BY_NAME, Parameter
from ....protocols.rtu.records import (
    DONE,
    LOCKED,
    UNSUPPORTED,
    Answer,
    DataId,
    SerialKind,
)
from ..queue.command_queue import CommandQueue
from ..settings import RtuSettings
from ..state.commands import QueuedCommand, write
from ..state.intake import CLOCK
from ..state.replacement import settle_replacement
from ..state.store import StateStore
from .requests import (
    Passwords,
    Pending,
    Requests,
    async_answer,
    has_answer,
    reads_before_the_archive,
    reads_in_each_call,
    reads_while_online,
)
from .states import ANSWER_TIMEOUT

# After this long without a packet the backlog counts as sent. UDP means slow NB-IoT.
_QUIET_TCP, _QUIET_UDP, _QUIET_ARCHIVE = 3.0, 8.0, 30.0
_QUIET_ROUND_TRIPS = 3
# Less than a logger waits for an acknowledgement.
_TYPES_TIMEOUT = 8.0
_LULL, _LONGEST_WAIT_FOR_LULL = 0.5, 10.0
_CLOCK_INTERVAL = 86400.0


@part
class CommandSender:
    """Sends our requests in one genuine call, and stores their answers."""

    requests: Requests
    _store: StateStore
    _queue: CommandQueue
    _settings: RtuSettings
    _on_confirmed: Callable[[Parameter, bytes], None]

    def __post_init__(self) -> None:
        self._sets_clock = self._settings.sync_clock
        self.conversation = self.requests.conversation
        self._passwords = Passwords(
            self.requests, self._store, self._settings.settings_password
        )
        self._reads: list[Pending] = []
        self._clock: Pending | None = None

    def stop(self) -> None:
        """End at the next wait. Cancelling could part a change from its write."""
        self.requests.stop()

    def restarted(self) -> None:
        """The logger has logged a restart, which may have switched its outputs."""
        if self._stays_online:
            self._read(reads_while_online(self._store.state))

    def answered(self, answer: Answer) -> None:
        if self.requests.answered(answer):
            self.conversation.changed.set()

    async def async_run(
        self, acknowledgements: list[bytes], reported: Collection[int]
    ) -> None:
        """Talk until nothing is left to say. The telemetry had `reported` numbers."""
        try:
            await self._async_open(acknowledgements, reported)
            await self._async_talk()
        except FieldlinkError:
            self.conversation.call.close()
        except Exception:
            self.conversation.call.close()
            raise
        finally:
            self.stop()

    async def _async_open(
        self, acknowledgements: list[bytes], reported: Collection[int]
    ) -> None:
        self._read(reads_before_the_archive(self._store.state, reported))
        if self._reads:
            await asyncio.wait(self._reads, timeout=_TYPES_TIMEOUT)
            await self._async_store_reads()
        # Another server's authors found that this must precede the acknowledgement.
        command, early = self._next_command("request_archive"), None
        if command and await self._queue.async_begin(command):
            self._passwords.enter()
            early = self.requests.send(command.record)
        for acknowledgement in acknowledgements:
            self.conversation.call.send(acknowledgement)
        if not early:
            self._passwords.enter()
        self._set_clock()
        self._read(reads_in_each_call(self._store.state, reported))
        if command and early:
            await self._async_settle(command, early)

    async def _async_talk(self) -> None:
        while self.conversation.is_open:
            self.conversation.changed.clear()
            if (clock := self._clock) and has_answer(clock):
                self._clock = None
                is_locked = clock.result().result == LOCKED
                if is_locked and await self._passwords.async_unlock():
                    self._set_clock()
            if any(map(has_answer, self._reads)):
                await self._async_store_reads()
            elif command := self._next_command():
                await self._async_send(command)
            elif self._stays_online:
                await self._async_stand_by()
            elif await self._async_falls_quiet():
                break
        await self._passwords.async_lock_again()
        self.requests.send(write("end_of_requests", 0))

    @property
    def _stays_online(self) -> bool:
        channel = self._store.state.number("serial_enabled")
        return self.conversation.has_pinged if channel is None else bool(channel)

    async def _async_stand_by(self) -> None:
        """Wait for work, and hang up on a peer that no longer tells the time."""
        if self._store.state.left_unlocked and await self._async_falls_quiet():
            await self._passwords.async_lock_again()
        conversation = self.conversation
        left = max(conversation.next_check - loop_time(), 0)
        if await is_set_within(conversation.changed, left):
            return
        if conversation.is_lost:
            conversation.call.close()
            self.stop()
            return
        if conversation.is_proven:
            conversation.tried.clear()
            self._reads.clear()
            self._read(reads_while_online(self._store.state))
            if loop_time() - self.conversation.clock_set_at >= _CLOCK_INTERVAL:
                self._set_clock()
        conversation.checking(loop_time())
        self.requests.send(records.read(CLOCK))

    def _set_clock(self) -> None:
        if self._sets_clock:
            self.conversation.clock_set_at = loop_time()
            self._clock = self.requests.send(write("clock", round(time.time())))

    def _next_command(self, only: str | None = None) -> QueuedCommand | None:
        pending = self._queue.pending
        self.conversation.tried &= {command.id for command in pending}
        for command in pending:
            name = command.parameter and command.parameter.name
            if command.id not in self.conversation.tried and only in (None, name):
                self.conversation.tried.add(command.id)
                return command
        return None

    async def _async_send(self, command: QueuedCommand) -> None:
        if self.conversation.call.is_datagram and not command.repeatable:
            await self._async_await_lull()
        if pulse := command.pulse:
            # An output that is on for good must stay on.
            self._read([BY_NAME[f"output_{pulse.output}"].number])
            await async_answer(self._reads[-1])
            await self._async_store_reads()
        is_for_the_port = command.parameter is None
        async with self.requests.serial_turn if is_for_the_port else nullcontext():
            if self.conversation.is_open and await self._queue.async_begin(command):
                await self._async_settle(command, self.requests.send(command.record))

    async def _async_await_lull(self) -> None:
        """Let an upload end, so that a change of the logger's port is known by then.

        What is sent to the old port is lost, and this command has only one try.
        """
        give_up_at = loop_time() + _LONGEST_WAIT_FOR_LULL
        while self.conversation.is_open:
            lull = max(_LULL, self.requests.slowest_answer)
            if (
                left := min(self.conversation.busy_at + lull, give_up_at) - loop_time()
            ) < 0.01:
                return
            await asyncio.sleep(left)

    async def _async_settle(self, command: QueuedCommand, pending: Pending) -> None:
        record, timeout = command.record, ANSWER_TIMEOUT
        if record[:2] == bytes((DataId.SERIAL, SerialKind.REQUEST)):
            timeout += int.from_bytes(record[6:10], "little") / 1000
        elif record[:2] == bytes((DataId.SERIAL, SerialKind.TO_PORT)):
            timeout = 0
        answer = await async_answer(pending, timeout)
        if answer and answer.result == LOCKED and await self._passwords.async_unlock():
            answer = await self.requests.async_ask(record)
        # What was read before the command must not overwrite what it has set.
        await self._async_store_reads()
        await self._queue.async_finish(command, answer)
        if answer and answer.result == DONE and command.parameter and command.written:
            self.conversation.expects_archive |= (
                command.parameter.name == "request_archive"
            )
            self._on_confirmed(command.parameter, command.written)

    async def _async_falls_quiet(self) -> bool:
        quiet = max(
            _QUIET_UDP if self.conversation.call.is_datagram else _QUIET_TCP,
            _QUIET_ROUND_TRIPS * self.requests.slowest_answer,
            _QUIET_ARCHIVE * self.conversation.expects_archive,
        )
        return (
            not await is_set_within(self.conversation.changed, quiet)
            and self.conversation.call.is_idle
        )

    def _read(self, numbers: Iterable[int]) -> None:
        self._reads += [self.requests.send(records.read(n)) for n in numbers]

    async def _async_store_reads(self) -> None:
        answers = [read.result() for read in self._reads if has_answer(read)]
        if not answers:
            return
        self._reads = [read for read in self._reads if not read.done()]
        async with self._store.changing() as change:
            for answer in answers:
                if answer.result == DONE:
                    change.state.set(answer.topic[1], change.now, answer.value)
                elif answer.result == UNSUPPORTED:
                    change.state.note_unsupported(answer.topic[1])
            settle_replacement(change)
