"""Where doors and people are stored: their subentries, and the entry's state file."""

from datetime import date
from typing import Any

from homeassistant.config_entries import ConfigSubentry

from ..base.runtime.state_file import StateFile
from .model import DAYS, DoorSettings, PersonSettings


def stored_door(subentry: ConfigSubentry) -> DoorSettings:
    """The door that a subentry holds."""
    return DoorSettings(**_known(DoorSettings, subentry))


def stored_person(subentry: ConfigSubentry) -> PersonSettings:
    """The person that a subentry holds."""
    values = _known(PersonSettings, subentry)
    values |= {key: date.fromisoformat(values[key]) for key in DAYS if key in values}
    return PersonSettings(**values)


def _known(kind: Any, subentry: ConfigSubentry) -> dict[str, Any]:
    stored = {**subentry.data, "name": subentry.title}
    return {name: stored[name] for name in kind.__slots__ if name in stored}


class SubentryState:
    """What a door or a person keeps across a restart, in the entry's state file."""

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
