"""Our requests in a call: what to read, their answers, and the password."""

import asyncio
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress

from ....links.errors import InputError
from ....protocols.rtu import records
from ....protocols.rtu.inputs import FURTHER_INPUTS, INPUT_S, INPUTS
from ....protocols.rtu.models import RTU602, RTU800
from ....protocols.rtu.parameters import BY_NAME
from ....protocols.rtu.records import DONE, Answer, DataId, Topic
from ..state.commands import write
from ..state.logger import LoggerState
from ..state.store import StateStore
from .states import ANSWER_TIMEOUT, Conversation

type Pending = asyncio.Future[Answer]
_BATTERY_SCHEDULE = (
    "battery_schedule",
    "battery_schedule_type",
    "battery_schedule_days",
)
_PORT_SETTINGS = (
    "serial_baudrate",
    "serial_parity",
    "serial_stop_bits",
    "serial_nine_bits",
)
_HEALTH = ("signal", "battery_millivolts", "processor_decidegrees")


class Requests:
    """Sends requests, each with a future for its answer."""

    def __init__(
        self, conversation: Conversation, on_sent: Callable[[bytes], None]
    ) -> None:
        self.conversation = conversation
        self.slowest_answer = 0.0
        """In seconds."""
        self.serial_turn = asyncio.Lock()
        """Held for a request to the serial port, which takes one at a time."""
        self._on_sent = on_sent
        self._loop = asyncio.get_running_loop()
        self._awaited: dict[Topic, tuple[float, Pending]] = {}

    def send(self, record: bytes) -> Pending:
        future: Pending = self._loop.create_future()
        if not self.conversation.is_open:
            future.cancel()
            return future
        self._awaited = {t: a for t, a in self._awaited.items() if not a[1].done()}
        self._awaited[records.topic_of(record)] = (self._loop.time(), future)
        self._on_sent(record)
        self.conversation.call.send(record)
        return future

    async def async_ask(
        self, record: bytes, timeout: float = ANSWER_TIMEOUT
    ) -> Answer | None:
        pending = self.send(record)
        try:
            return await async_answer(pending, timeout)
        finally:
            pending.cancel()

    def answered(self, answer: Answer) -> bool:
        """Whether it was awaited."""
        sent_at, future = self._awaited.pop(answer.topic, (0.0, None))
        if future is None or future.done():
            return False
        future.set_result(answer)
        if answer.topic[0] != DataId.SERIAL:
            waited = min(self._loop.time() - sent_at, ANSWER_TIMEOUT)
            self.slowest_answer = max(self.slowest_answer, waited)
        return True

    def stop(self) -> None:
        self.conversation.ended()
        for _, future in self._awaited.values():
            future.cancel()


def has_answer(future: Pending) -> bool:
    """Whether the logger has answered."""
    return future.done() and not future.cancelled()


async def async_answer(
    future: Pending, timeout: float = ANSWER_TIMEOUT
) -> Answer | None:
    """The answer, or None if it does not come in time."""
    await asyncio.wait([future], timeout=timeout)
    return future.result() if has_answer(future) else None


class Passwords:
    """Enters the password for one call, or lifts the older lock and sets it again."""

    def __init__(
        self, requests: Requests, store: StateStore, password: str | None
    ) -> None:
        self._requests = requests
        self._store = store
        self._password = password
        self._unlock_tried = False

    def enter(self) -> None:
        # One that is too long for this parameter is for the older lock.
        if password := self._password:
            with suppress(InputError):
                self._requests.send(write("enter_password", password))

    async def async_unlock(self) -> bool:
        """Lift the older kind of lock, which stays lifted until it is set again."""
        if not self._unlock_tried and self._password is not None:
            self._unlock_tried = True
            await self._async_note_unlocked(True)
            answer = await self._async_set_lock(False)
            if answer and answer.result != DONE:
                await self._async_note_unlocked(False)
        return self._store.state.left_unlocked and self._requests.conversation.is_open

    async def async_lock_again(self) -> None:
        if self._store.state.left_unlocked:
            answer = await self._async_set_lock(True)
            if answer and answer.result == DONE:
                self._unlock_tried = False
                await self._async_note_unlocked(False)

    async def _async_set_lock(self, locked: bool) -> Answer | None:
        password = self._password or ""
        value = (bytes((locked,)) + password.encode()).ljust(
            BY_NAME["lock"].size, b"\0"
        )
        return await self._requests.async_ask(write("lock", value))

    async def _async_note_unlocked(self, unlocked: bool) -> None:
        async with self._store.changing() as change:
            change.state.left_unlocked = unlocked


def reads_before_the_archive(
    state: LoggerState, reported: Collection[int]
) -> list[int]:
    """The types of an RTU800's further inputs, which say what their values are."""
    if state.model is not RTU800:
        return []
    return _numbers(state, (f"input_type_{n}" for n in FURTHER_INPUTS), reported)


def reads_in_each_call(state: LoggerState, reported: Collection[int]) -> list[int]:
    """What the model has and the telemetry, with the `reported` numbers, lacked."""
    once = ("firmware", *(f"input_type_{n}" for n in INPUTS))
    names = [name for name in once if state.raw(name) is None]
    if state.has_serial_port:
        names.append("serial_enabled")
        names += _PORT_SETTINGS if state.number("serial_enabled") != 0 else ()
    if state.model is RTU602:
        names += _BATTERY_SCHEDULE
    if state.model is RTU800:
        names += [f"state_{n}" for n in FURTHER_INPUTS]
        names += [f"counter_{n}" for n in (*FURTHER_INPUTS, INPUT_S)]
    if BY_NAME["outputs"].number not in reported:
        names += [f"output_{n}" for n in state.outputs]
    return _numbers(state, names, reported)


def reads_while_online(state: LoggerState) -> list[int]:
    """What would go stale in a call that has no end."""
    outputs = (f"output_{n}" for n in state.outputs)
    return _numbers(state, (*_HEALTH, "serial_enabled", *outputs), ())


def _numbers(
    state: LoggerState, names: Iterable[str], reported: Collection[int]
) -> list[int]:
    numbers = (BY_NAME[name].number for name in names if state.supports(name))
    return [number for number in numbers if number not in reported]
