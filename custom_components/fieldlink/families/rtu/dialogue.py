"""The asking half of a call: clock, queued commands, and leave to sleep."""

import asyncio
from collections.abc import Callable, Mapping
from contextlib import suppress
import time
from typing import Any

from ...const import CONF_SYNC_CLOCK
from ...links.errors import FieldlinkError, InputError
from ...protocols.rtu import records
from ...protocols.rtu.inputs import INPUTS, MEASURING_INPUTS
from ...protocols.rtu.parameters import BY_NAME, Parameter
from ...protocols.rtu.records import DONE, LOCKED, Answer, DataId, SerialKind, Topic
from ...protocols.rtu.server import Call
from .commands import Command, write
from .options import CONF_SETTINGS_PASSWORD
from .queue import CommandQueue
from .store import StateStore

_ANSWER_TIMEOUT = 20.0
# After this long without a packet the backlog counts as sent. UDP means slow NB-IoT.
_QUIET_TCP, _QUIET_UDP, _QUIET_ARCHIVE = 3.0, 8.0, 30.0
_QUIET_ROUND_TRIPS = 3


class Dialogue:
    """Sends our requests in one genuine call, and takes their answers."""

    def __init__(
        self,
        call: Call,
        store: StateStore,
        queue: CommandQueue,
        options: Mapping[str, Any],
        on_sent: Callable[[bytes], None],
        on_confirmed: Callable[[Parameter, bytes], None],
    ) -> None:
        self._call = call
        self._store = store
        self._queue = queue
        self._options = options
        self._on_sent = on_sent
        self._on_confirmed = on_confirmed
        self._loop = asyncio.get_running_loop()
        self._awaited: dict[Topic, tuple[float, asyncio.Future[Answer]]] = {}
        self._tried: set[int] = set()
        self._written: set[int] = set()
        self._woken = asyncio.Event()
        self._quiet = _QUIET_UDP if call.is_datagram else _QUIET_TCP
        self._expects_archive = False
        self._unlock_tried = False
        self._stopped = False

    @property
    def is_open(self) -> bool:
        """Whether a command that is queued now will still go out in this call."""
        return not self._stopped

    def stop(self) -> None:
        """End at the next wait. Cancelling could part a change from its write."""
        self._stopped = True
        for _, future in self._awaited.values():
            future.cancel()
        self._woken.set()

    def wake(self) -> None:
        """Look at the queue again."""
        self._woken.set()

    def uploaded(self, *, is_end: bool) -> None:
        self._expects_archive &= not is_end
        self._woken.set()

    def answered(self, answer: Answer) -> None:
        sent_at, future = self._awaited.pop(answer.topic, (0.0, None))
        if future is not None and not future.done():
            future.set_result(answer)
            self._woken.set()
            if answer.topic[0] != DataId.SERIAL:
                round_trip = self._loop.time() - sent_at
                self._quiet = max(self._quiet, _QUIET_ROUND_TRIPS * round_trip)

    def _set_clock(self) -> asyncio.Future[Answer] | None:
        if self._options[CONF_SYNC_CLOCK]:
            return self._send(write("clock", round(time.time())))
        return None

    async def async_run(self, acknowledgements: list[bytes]) -> None:
        """Talk until nothing is left to say. The acknowledgements go out first."""
        try:
            await self._async_talk(acknowledgements)
        except FieldlinkError:
            self._call.close()
        except Exception:
            self._call.close()
            raise
        finally:
            self.stop()

    async def _async_talk(self, acknowledgements: list[bytes]) -> None:
        # Another server's authors found that this must precede the acknowledgement.
        early = await self._async_send_archive_request()
        for acknowledgement in acknowledgements:
            self._call.send(acknowledgement)
        if not early:
            self._enter_password()
        clock, reads = self._set_clock(), self._read_missing()
        if early:
            await self._async_settle(*early)
        while self.is_open:
            self._woken.clear()
            if clock and _has_answer(clock) and clock.result().result == LOCKED:
                clock = self._set_clock() if await self._async_unlock() else None
            if answered := list(filter(_has_answer, reads)):
                reads = [read for read in reads if read not in answered]
                await self._async_take_reads(answered)
            elif command := self._next_command():
                if await self._queue.async_begin(command):
                    await self._async_settle(command, self._send(command.record))
            elif await self._async_falls_quiet():
                break
        await self._async_lock_again()
        self._send(write("end_of_requests", 0))

    def _next_command(self, only: str | None = None) -> Command | None:
        for command in self._queue.pending:
            name = command.parameter and command.parameter.name
            if command.id not in self._tried and only in (None, name):
                self._tried.add(command.id)
                return command
        return None

    async def _async_send_archive_request(
        self,
    ) -> tuple[Command, asyncio.Future[Answer]] | None:
        command = self._next_command("request_archive")
        if command is None or not await self._queue.async_begin(command):
            return None
        self._enter_password()
        return command, self._send(command.record)

    async def _async_settle(
        self, command: Command, pending: asyncio.Future[Answer]
    ) -> None:
        record, timeout = command.record, _ANSWER_TIMEOUT
        if record[:2] == bytes((DataId.SERIAL, SerialKind.REQUEST)):
            timeout += int.from_bytes(record[6:10], "little") / 1000
        elif record[:2] == bytes((DataId.SERIAL, SerialKind.TO_PORT)):
            timeout = 0
        answer = await self._async_answer(pending, timeout)
        if answer and answer.result == LOCKED and await self._async_unlock():
            answer = await self._async_answer(self._send(record))
        await self._queue.async_finish(command, answer)
        if answer and answer.result == DONE and command.parameter and command.written:
            self._written.add(command.parameter.number)
            self._expects_archive |= command.parameter.name == "request_archive"
            self._on_confirmed(command.parameter, command.written)

    def _send(self, record: bytes) -> asyncio.Future[Answer]:
        future: asyncio.Future[Answer] = self._loop.create_future()
        if self._stopped:
            future.cancel()
            return future
        self._awaited[records.topic_of(record)] = (self._loop.time(), future)
        self._on_sent(record)
        self._call.send(record)
        return future

    async def _async_answer(
        self, future: asyncio.Future[Answer], timeout: float = _ANSWER_TIMEOUT
    ) -> Answer | None:
        await asyncio.wait([future], timeout=timeout)
        return future.result() if _has_answer(future) else None

    async def _async_falls_quiet(self) -> bool:
        with suppress(TimeoutError):
            async with asyncio.timeout(
                _QUIET_ARCHIVE if self._expects_archive else self._quiet
            ):
                await self._woken.wait()
                return False
        return self._call.is_idle

    def _read_missing(self) -> list[asyncio.Future[Answer]]:
        """Types that the telemetry mask leaves out, and the outputs that are in use."""
        state = self._store.state
        names = [
            f"input_type_{n}" for n in INPUTS if state.raw(f"input_type_{n}") is None
        ]
        names += [f"output_{n}" for n in MEASURING_INPUTS if state.raw(f"output_{n}")]
        return [self._send(records.read(BY_NAME[name].number)) for name in names]

    async def _async_take_reads(self, reads: list[asyncio.Future[Answer]]) -> None:
        async with self._store.changing() as change:
            for answer in (read.result() for read in reads):
                if answer.result == DONE and answer.topic[1] not in self._written:
                    change.state.set(answer.topic[1], change.now, answer.value)

    def _enter_password(self) -> None:
        # One that is too long for this parameter is for the older lock.
        if password := self._options.get(CONF_SETTINGS_PASSWORD):
            with suppress(InputError):
                self._send(write("enter_password", password))

    async def _async_unlock(self) -> bool:
        """Lift the older kind of lock, which stays lifted until it is set again."""
        if not self._unlock_tried and CONF_SETTINGS_PASSWORD in self._options:
            self._unlock_tried = True
            await self._async_note_unlocked(True)
            answer = await self._async_set_lock(False)
            if answer and answer.result != DONE:
                await self._async_note_unlocked(False)
        return self._store.state.left_unlocked and self.is_open

    async def _async_lock_again(self) -> None:
        if self._store.state.left_unlocked:
            answer = await self._async_set_lock(True)
            if answer and answer.result == DONE:
                await self._async_note_unlocked(False)

    async def _async_set_lock(self, locked: bool) -> Answer | None:
        password = self._options.get(CONF_SETTINGS_PASSWORD, "")
        value = (bytes((locked,)) + password.encode()).ljust(
            BY_NAME["lock"].size, b"\0"
        )
        return await self._async_answer(self._send(write("lock", value)))

    async def _async_note_unlocked(self, unlocked: bool) -> None:
        async with self._store.changing() as change:
            change.state.left_unlocked = unlocked


def _has_answer(future: asyncio.Future[Answer]) -> bool:
    return future.done() and not future.cancelled()
