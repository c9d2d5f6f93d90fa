"""Tells a stored queue from a copy of it, such as a restored backup."""

import os
from pathlib import Path
import secrets

from homeassistant.core import HomeAssistant
from homeassistant.helpers.storage import STORAGE_DIR

from ....const import DOMAIN


class QueueMarks:
    """Empty files, of which the journal names one for each queue that has commands.

    A mark is a file's name and the time of its last status change, which no copy can
    keep. Each change of the queue gets a new file. So a mark no longer holds when the
    journal, the files or both have been put back. All methods block.
    """

    def __init__(self, hass: HomeAssistant, source: str) -> None:
        self._folder = Path(hass.config.path(STORAGE_DIR, f"{DOMAIN}_queues"))
        self._source = source

    def make(self) -> str:
        """A new mark, which is on disk."""
        self._folder.mkdir(parents=True, exist_ok=True)
        path = self._folder / f"{self._source}.{secrets.token_hex(8)}"
        path.touch()
        folder = os.open(self._folder, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
        return _mark_of(path)

    def holds(self, mark: str) -> bool:
        return mark in map(_mark_of, self._files())

    def keep_only(self, mark: str | None) -> None:
        for path in self._files():
            if _mark_of(path) != mark:
                path.unlink()

    def _files(self) -> list[Path]:
        return list(self._folder.glob(f"{self._source}.*"))


def _mark_of(path: Path) -> str:
    return f"{path.name} {path.stat().st_ctime_ns}"
