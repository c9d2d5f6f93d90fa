"""An entry's small stored state.

Home Assistant's Store only logs a failed write, and skips it while stopping. A pulse
may start only once its end is on disk, so this writes the same envelope, and raises.
"""

import asyncio
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers.json import json_bytes
from homeassistant.helpers.storage import STORAGE_DIR
from homeassistant.util import dt as dt_util
from homeassistant.util.file import WriteError, write_utf8_file_atomic
from homeassistant.util.json import json_loads

from ...const import DOMAIN, LOGGER
from ...links.errors import FieldlinkError
from .errors import UnusableError

VERSION = 1


def _changed(data: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """The data after the changes, in which None removes a key."""
    return {k: v for k, v in {**data, **changes}.items() if v is not None}


class StateFile:
    """A JSON object in `.storage/fieldlink.<entry id>`."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry_id: str,
        on_behind: Callable[[], object] = lambda: None,
    ) -> None:
        self.data: dict[str, Any] = {}
        self.is_behind = False
        """Whether the file lacks changes, which any later update stores too."""
        self._on_behind = on_behind
        self.was_damaged = False
        """Whether it is empty because the last one had to be set aside."""
        self._hass = hass
        self._path = Path(hass.config.path(STORAGE_DIR, f"{DOMAIN}.{entry_id}"))
        self._lock = asyncio.Lock()

    async def async_load(self) -> None:
        try:
            self.data = await self._hass.async_add_executor_job(self._read)
        except OSError as err:
            raise FieldlinkError("storage_failed") from err

    async def async_update(self, changes: Mapping[str, Any]) -> None:
        """Return once the changes are on disk. If that fails, `data` is as it was."""
        if not await self._async_update(changes, keeps=False):
            raise FieldlinkError("storage_failed")

    async def async_try_update(self, changes: Mapping[str, Any]) -> None:
        """Store changes that hold from now on, even if the disk is full."""
        await self._async_update(changes, keeps=True)

    def update_soon(self, changes: Mapping[str, Any]) -> None:
        """Begin to store changes, ahead of any later ones, also while stopping."""
        self._hass.async_create_task(self.async_try_update(changes))

    async def async_remove(self) -> None:
        await self._hass.async_add_executor_job(self._path.unlink, True)

    async def _async_update(self, changes: Mapping[str, Any], *, keeps: bool) -> bool:
        # Shielded, so that a cancelled write cannot be overtaken by the next one.
        update = self._update(changes, keeps=keeps)
        return await asyncio.shield(
            self._hass.async_create_task(update, eager_start=False)
        )

    async def _update(self, changes: Mapping[str, Any], *, keeps: bool) -> bool:
        async with self._lock:
            data = _changed(self.data, changes)
            if data == self.data and not self.is_behind:
                return True
            try:
                await self._hass.async_add_executor_job(self._write, data)
            except OSError, WriteError:
                if keeps:
                    self.data, was_behind, self.is_behind = data, self.is_behind, True
                    if not was_behind:
                        self._on_behind()
                return False
            self.data, self.is_behind = data, False
            return True

    def _read(self) -> dict[str, Any]:
        try:
            stored: Any = json_loads(self._path.read_bytes())
            if stored["version"] > VERSION:
                raise UnusableError("newer_format", name=self._path.name)
            return dict(stored["data"])
        except FileNotFoundError:
            set_aside = self._path.parent.glob(f"{self._path.name}.damaged-*")
            self.was_damaged = any(set_aside)
            return {}
        except ValueError, KeyError, TypeError:
            aside = f"{self._path}.damaged-{dt_util.utcnow():%Y%m%d-%H%M%S}"
            self._path.rename(aside)
            self.was_damaged = True
            LOGGER.error("A damaged state file was set aside as %s", aside)
            return {}

    def _write(self, data: dict[str, Any]) -> None:
        envelope = {"version": VERSION, "key": self._path.name, "data": data}
        self._path.parent.mkdir(exist_ok=True)
        write_utf8_file_atomic(str(self._path), json_bytes(envelope), True, "wb")
