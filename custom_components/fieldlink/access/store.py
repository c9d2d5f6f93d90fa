"""Where doors and people are stored: their subentries, and the entry's state file."""

from dataclasses import asdict, fields
from datetime import date
from typing import Any

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import STATE_OFF, STATE_ON
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..base.runtime.state_file import StateFile
from .model import DoorSettings, PersonSettings

_DAYS = ("valid_from", "valid_until")


def stored_door(subentry: ConfigSubentry) -> DoorSettings:
    """The door that a subentry holds."""
    return DoorSettings(**_known(DoorSettings, subentry))


def stored_person(subentry: ConfigSubentry) -> PersonSettings:
    """The person that a subentry holds."""
    values = _known(PersonSettings, subentry)
    values |= {key: date.fromisoformat(values[key]) for key in _DAYS if key in values}
    return PersonSettings(**values)


def subentry_data(settings: DoorSettings | PersonSettings) -> dict[str, Any]:
    """What a subentry holds beside its title, which is the name."""
    return {
        key: str(value) if key in _DAYS else value
        for key, value in asdict(settings).items()
        if key != "name" and value is not None
    }


def _known(kind: Any, subentry: ConfigSubentry) -> dict[str, Any]:
    stored = {**subentry.data, "name": subentry.title}
    return {f.name: stored[f.name] for f in fields(kind) if f.name in stored}


def reference_to(hass: HomeAssistant, entity_id: str) -> str:
    """How an entity is stored: by its registry id, which outlasts a rename."""
    known = er.async_get(hass).async_get(entity_id)
    return known.id if known else entity_id


def resolve(hass: HomeAssistant, reference: str | None) -> str | None:
    """The present id of a stored entity. None if it is deleted or disabled."""
    if not reference:
        return None
    if known := er.async_get(hass).async_get(reference):
        return None if known.disabled else known.entity_id
    # An entity without a unique id is in no registry.
    return reference if "." in reference else None


def is_on(hass: HomeAssistant, reference: str | None) -> bool | None:
    """A stored entity's state. None while it is missing, unavailable or unknown."""
    entity_id = resolve(hass, reference)
    state = hass.states.get(entity_id) if entity_id else None
    return {STATE_ON: True, STATE_OFF: False}.get(state.state) if state else None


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
