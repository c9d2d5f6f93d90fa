"""A logger's state, changed only together with the journal."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass
import time

from ...meters.journal import Entry, Journal
from .state import LoggerState


@dataclass(frozen=True, slots=True)
class Change:
    """What becomes true together, or not at all."""

    state: LoggerState
    entry: Entry
    now: int


class StateStore:
    """A logger's state. Each change is in the journal before it takes effect."""

    def __init__(
        self, journal: Journal, source: str, on_change: Callable[[Entry], None]
    ) -> None:
        self.journal = journal
        self.source = source
        self.state = LoggerState()
        self._on_change = on_change
        self._lock = asyncio.Lock()

    async def async_load(self) -> None:
        document = await self.journal.async_document(self.source)
        self.state = LoggerState.from_document(document)

    @asynccontextmanager
    async def changing(self) -> AsyncIterator[Change]:
        """Make one change, which is on disk when the block has ended."""
        async with self._lock:
            change = Change(self.state.copy(), Entry(self.source), int(time.time()))
            yield change
            if change.state == self.state and change.entry == Entry(self.source):
                return
            change.entry.document = change.state.to_document()
            await self.journal.async_write(change.entry)
            self.state = change.state
            self._on_change(change.entry)
