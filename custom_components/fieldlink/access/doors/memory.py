"""What a door or a person keeps across a restart."""

from typing import Any

from ...base.runtime.state_file import StateFile


class Memory:
    """One subentry's part of the entry's state file."""

    def __init__(self, state: StateFile, subentry_id: str) -> None:
        self._state = state
        self._id = subentry_id

    def get(self, name: str, default: Any = None) -> Any:
        return self._state.data.get(f"{self._id}.{name}", default)

    async def async_set(self, name: str, value: Any) -> None:
        """Return once it is on disk, or raise."""
        await self._state.async_update({f"{self._id}.{name}": value})

    async def async_try_set(self, name: str, value: Any) -> None:
        """Store what has to hold in this run even if the disk is full."""
        await self._state.async_try_update({f"{self._id}.{name}": value})

    async def async_forget(self) -> None:
        names = [name for name in self._state.data if name.startswith(f"{self._id}.")]
        await self._state.async_try_update(dict.fromkeys(names))
