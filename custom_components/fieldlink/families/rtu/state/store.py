"""A logger's state, changed only together with the journal."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
import os
from pathlib import Path
import secrets
import time

from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import STORAGE_DIR

from ....base.runtime.supervisor import part
from ....const import DOMAIN
from ....links.errors import FieldlinkError
from ....storage.journal import Journal, Transaction
from .logger import LoggerState


@dataclass(frozen=True, slots=True)
class StateChange:
    """A logger's new state and its journal rows, which are committed together."""

    state: LoggerState
    transaction: Transaction
    now: int


@part
class StateStore:
    """A logger's state. Each change is in the journal before it takes effect."""

    journal: Journal
    owner: str
    _tokens: QueueTokens
    _on_change: Callable[[Transaction], None]

    def __post_init__(self) -> None:
        self.state = LoggerState()
        self._lock = asyncio.Lock()

    async def async_load(self) -> None:
        document = await self.journal.async_document(self.owner)
        self.state = LoggerState.from_document(document)

    async def async_is_restored(self) -> bool:
        """Whether the queued commands come from a copy of the files."""
        token = self.state.queue_token
        return token is not None and not await self.journal.async_run(
            lambda _: self._tokens.holds(token)
        )

    @asynccontextmanager
    async def changing(self) -> AsyncIterator[StateChange]:
        """Make one change, which is on disk when the block has ended."""
        async with self._lock, self.journal.scheduler.change():
            now = int(time.time())
            change = StateChange(self.state.copy(), Transaction(self.owner), now)
            yield change
            state, run = change.state, self.journal.async_run
            queue_changed = state.commands != self.state.commands
            if not state.commands:
                state.queue_token = None
            elif queue_changed or state.queue_token is None:
                state.queue_token = await run(lambda _: self._tokens.make())
            if state == self.state and change.transaction == Transaction(self.owner):
                return
            change.transaction.document = state.to_document()
            await self.journal.async_write(change.transaction)
            self.state = state
            self._on_change(change.transaction)
            if queue_changed:
                # The change has been made, whatever becomes of the old token.
                with suppress(FieldlinkError):
                    await run(lambda _: self._tokens.keep_only(state.queue_token))


class QueueTokens:
    """Tells a stored queue from a copy of it, such as a restored backup.

    A token is an empty file's name and the time of its last status change, which no
    copy can keep. Each change of the queue gets a new file. So a token no longer holds
    when the journal, the files or both have been put back. All methods block.
    """

    def __init__(self, hass: HomeAssistant, owner: str) -> None:
        self._folder = Path(hass.config.path(STORAGE_DIR, f"{DOMAIN}_queues"))
        self._owner = owner

    def make(self) -> str:
        """A new token, which is on disk."""
        self._folder.mkdir(parents=True, exist_ok=True)
        path = self._folder / f"{self._owner}.{secrets.token_hex(8)}"
        path.touch()
        folder = os.open(self._folder, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
        return _token_of(path)

    def holds(self, token: str) -> bool:
        return token in map(_token_of, self._files())

    def keep_only(self, token: str | None) -> None:
        for path in self._files():
            if _token_of(path) != token:
                path.unlink()

    def _files(self) -> list[Path]:
        return list(self._folder.glob(f"{self._owner}.*"))


def _token_of(path: Path) -> str:
    return f"{path.name} {path.stat().st_ctime_ns}"
