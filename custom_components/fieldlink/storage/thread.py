"""The one thread in which an SQLite file is used."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
import sqlite3
from typing import Any

from homeassistant.core import HomeAssistant

from ..const import LOGGER
from ..links.errors import FieldlinkError
from .database import Database, FileFormat


class DatabaseThread:
    """Runs jobs on a file in the configuration folder, in the order of asking."""

    def __init__(self, hass: HomeAssistant, file: FileFormat) -> None:
        self.on_set_aside: Callable[[Path], object] = lambda _: None
        """Is told where a damaged file has been put, before the job returns."""
        self._hass = hass
        self._name = file.name
        self._thread = ThreadPoolExecutor(1, Path(file.name).stem)
        self._database = Database(
            Path(hass.config.path(file.name)),
            file,
            lambda aside: hass.loop.call_soon_threadsafe(self.on_set_aside, aside),
        )

    async def async_run[T](self, job: Callable[[sqlite3.Connection], T]) -> T:
        """Run a job as one transaction, which is on disk when this returns."""
        return await self._async_call(self._database.run, job)

    async def async_freeze(self, frozen: bool) -> None:
        """Hold the main file still for a backup, or let it change again."""
        await self._async_call(self._database.freeze, frozen)

    async def async_close(self) -> None:
        try:
            await self._async_call(self._database.close)
        finally:
            await self._hass.async_add_executor_job(self._thread.shutdown)

    async def _async_call[T](self, work: Callable[..., T], *args: Any) -> T:
        # Shielded: what was asked for is done even if the asker is gone.
        future = self._hass.loop.run_in_executor(self._thread, work, *args)
        future.add_done_callback(lambda done: done.cancelled() or done.exception())
        await asyncio.wait([future])
        try:
            return future.result()
        except (sqlite3.Error, OSError) as err:
            LOGGER.debug("%s failed: %s", self._name, err)
            raise FieldlinkError("storage_failed") from err
