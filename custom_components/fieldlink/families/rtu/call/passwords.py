"""Gets past a logger's password, in either of its two schemes."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ....links.errors import InputError
from ....protocols.rtu.parameters import BY_NAME
from ....protocols.rtu.records import DONE, Answer
from ..settings import CONF_SETTINGS_PASSWORD
from ..state.commands import write
from ..state.store import StateStore
from .requests import Requests


class Passwords:
    """Enters the password for one call, or lifts the older lock and sets it again."""

    def __init__(
        self, requests: Requests, store: StateStore, options: Mapping[str, Any]
    ) -> None:
        self._requests = requests
        self._store = store
        self._options = options
        self._unlock_tried = False

    def enter(self) -> None:
        # One that is too long for this parameter is for the older lock.
        if password := self._options.get(CONF_SETTINGS_PASSWORD):
            with suppress(InputError):
                self._requests.send(write("enter_password", password))

    async def async_unlock(self) -> bool:
        """Lift the older kind of lock, which stays lifted until it is set again."""
        if not self._unlock_tried and CONF_SETTINGS_PASSWORD in self._options:
            self._unlock_tried = True
            await self._async_note_unlocked(True)
            answer = await self._async_set_lock(False)
            if answer and answer.result != DONE:
                await self._async_note_unlocked(False)
        return self._store.state.left_unlocked and not self._requests.is_stopped

    async def async_lock_again(self) -> None:
        if self._store.state.left_unlocked:
            answer = await self._async_set_lock(True)
            if answer and answer.result == DONE:
                self._unlock_tried = False
                await self._async_note_unlocked(False)

    async def _async_set_lock(self, locked: bool) -> Answer | None:
        password = self._options.get(CONF_SETTINGS_PASSWORD, "")
        value = (bytes((locked,)) + password.encode()).ljust(
            BY_NAME["lock"].size, b"\0"
        )
        return await self._requests.async_ask(write("lock", value))

    async def _async_note_unlocked(self, unlocked: bool) -> None:
        async with self._store.changing() as change:
            change.state.left_unlocked = unlocked
