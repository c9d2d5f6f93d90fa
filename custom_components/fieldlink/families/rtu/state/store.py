"""A logger's state, changed only together with the journal."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
import time

from ....links.errors import FieldlinkError
from ....storage.journal import Journal, Transaction
from .logger import LoggerState
from .queue_mark import QueueMarks


@dataclass(frozen=True, slots=True)
class StateChange:
    """What becomes true together, or not at all."""

    state: LoggerState
    transaction: Transaction
    now: int


class StateStore:
    """A logger's state. Each change is in the journal before it takes effect."""

    def __init__(
        self,
        journal: Journal,
        source: str,
        marks: QueueMarks,
        on_change: Callable[[Transaction], None],
    ) -> None:
        self.journal = journal
        self.source = source
        self.state = LoggerState()
        self._marks = marks
        self._on_change = on_change
        self._lock = asyncio.Lock()

    async def async_load(self) -> None:
        document = await self.journal.async_document(self.source)
        self.state = LoggerState.from_document(document)

    async def async_is_restored(self) -> bool:
        """Whether the queued commands come from a copy of the files."""
        mark = self.state.queue_mark
        return mark is not None and not await self.journal.async_run(
            lambda _: self._marks.holds(mark)
        )

    @asynccontextmanager
    async def changing(self) -> AsyncIterator[StateChange]:
        """Make one change, which is on disk when the block has ended."""
        async with self._lock, self.journal.turns.change():
            change = StateChange(
                self.state.copy(), Transaction(self.source), int(time.time())
            )
            yield change
            state, run = change.state, self.journal.async_run
            queue_changed = state.commands != self.state.commands
            if not state.commands:
                state.queue_mark = None
            elif queue_changed or state.queue_mark is None:
                state.queue_mark = await run(lambda _: self._marks.make())
            if state == self.state and change.transaction == Transaction(self.source):
                return
            change.transaction.document = state.to_document()
            await self.journal.async_write(change.transaction)
            self.state = state
            self._on_change(change.transaction)
            if queue_changed:
                # The change has been made, whatever becomes of the old mark.
                with suppress(FieldlinkError):
                    await run(lambda _: self._marks.keep_only(state.queue_mark))
