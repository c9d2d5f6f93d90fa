"""Pairs our requests in a call with the logger's answers."""

import asyncio
from collections.abc import Callable

from ....protocols.rtu import records
from ....protocols.rtu.records import Answer, DataId, Topic
from ....protocols.rtu.server import Call

ANSWER_TIMEOUT = 20.0

type Pending = asyncio.Future[Answer]


class Requests:
    """Sends requests, each with a future for its answer."""

    def __init__(self, call: Call, on_sent: Callable[[bytes], None]) -> None:
        self.call = call
        """Where they go. It changes when a UDP logger's address does."""
        self.is_stopped = False
        self.slowest_answer = 0.0
        """In seconds."""
        self._on_sent = on_sent
        self._loop = asyncio.get_running_loop()
        self._awaited: dict[Topic, tuple[float, Pending]] = {}

    def send(self, record: bytes) -> Pending:
        future: Pending = self._loop.create_future()
        if self.is_stopped:
            future.cancel()
            return future
        self._awaited[records.topic_of(record)] = (self._loop.time(), future)
        self._on_sent(record)
        self.call.send(record)
        return future

    async def async_ask(self, record: bytes) -> Answer | None:
        return await async_answer(self.send(record))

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
        self.is_stopped = True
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
