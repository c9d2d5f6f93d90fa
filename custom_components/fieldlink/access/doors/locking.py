"""Switches a door's output off, however long that takes."""

import asyncio
from contextlib import suppress

from homeassistant.core import HomeAssistant

from ...base.runtime.errors import translate
from ...base.runtime.state_file import StateFile
from ...base.runtime.supervisor import Supervisor
from ...const import LOGGER
from ...links.errors import FieldlinkError
from .output import DoorOutput

_DUE = "off_due"
_RETRY = 1.0


class Locking:
    """Stores each output that is due to go off, until it has. Its door may be gone."""

    def __init__(
        self, hass: HomeAssistant, state: StateFile, tasks: Supervisor
    ) -> None:
        self._hass = hass
        self._state = state
        self._tasks = tasks
        self._lock = asyncio.Lock()
        self._retrying: asyncio.Task[None] | None = None

    @property
    def due(self) -> list[str]:
        return list(self._state.data.get(_DUE) or ())

    def start(self) -> None:
        if self.due and (self._retrying is None or self._retrying.done()):
            self._retrying = self._tasks.keep_running(
                "locking", self._async_retry, ends=True
            )

    async def async_lock(self, output: DoorOutput, door: str) -> bool:
        """True if the output has confirmed. Otherwise it is tried until it does."""
        async with self._lock:
            await self._async_store({*self.due, output.reference})
            try:
                await self._async_send(output)
            except FieldlinkError as err:
                LOGGER.warning("%s could not be locked yet: %s", door, translate(err))
                self.start()
                return False
        return True

    async def async_keep_unlocked(self, output: DoorOutput) -> None:
        async with self._lock:
            await output.async_set(True)
            await self._async_store(set(self.due) - {output.reference})

    async def _async_retry(self) -> None:
        while self.due:
            await asyncio.sleep(_RETRY)
            async with self._lock:
                for reference in self.due:
                    with suppress(FieldlinkError):
                        await self._async_send(DoorOutput(self._hass, reference))

    async def _async_send(self, output: DoorOutput) -> None:
        if output.exists:
            await output.async_set(False)
        await self._async_store(set(self.due) - {output.reference})

    async def _async_store(self, due: set[str]) -> None:
        if due != set(self.due):
            await self._state.async_try_update({_DUE: sorted(due) or None})
