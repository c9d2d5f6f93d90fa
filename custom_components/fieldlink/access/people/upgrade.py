"""Moves what release 0.2.0 kept in subentries and in the state file into the store."""

import asyncio

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.issue_registry import IssueSeverity

from ...base.runtime.caller import Caller
from ...base.runtime.state_file import StateFile
from ...base.runtime.supervisor import Supervisor, part
from ..log import stamped
from ..model.doors import DOOR, PERSON
from ..model.people import Person
from ..model.roster import Kind
from ..store.store import AccessStore
from ..store.subentries import (
    OLD_STATE,
    PERSON_ID,
    old_door_state,
    old_last_access,
    old_person,
)
from .changes import Changes

HAS_STORE = "has_store"
"""In the state file: the store has been written, so it is a loss if it is not there."""


@part
class Upgrade:
    """Takes the old data in at once, and clears it away only when the store has it."""

    _hass: HomeAssistant
    _entry: ConfigEntry
    _store: AccessStore
    _state: StateFile
    _changes: Changes
    _tasks: Supervisor

    def take_modes(self) -> None:
        for door in self._entry.get_subentries_of_type(DOOR):
            key = door.subentry_id
            state = old_door_state(key, self._state.data)
            if state and key not in self._store.roster.doors:
                self._store.put_soon({(Kind.DOOR, key): state})

    def take_person(self, subentry: ConfigSubentry) -> None:
        """Take in a subentry's person. If their suspension is lost, they have one."""
        key, is_in_doubt = subentry.subentry_id, self._state.was_damaged
        suspend = is_in_doubt or self._store.was_lost
        if (person := old_person(subentry, self._state.data, suspend=suspend)) is None:
            return
        records, entries = self._changes.step(Person(id=key), person)
        last = {(Kind.LAST_ACCESS, key): old_last_access(key, self._state.data)}
        self._store.put_soon({**records, **last}, stamped(entries, Caller()))
        if is_in_doubt:
            self._tasks.issues.create(
                "suspensions_lost", severity=IssueSeverity.ERROR, is_news=True
            )

    async def async_clear_away(self) -> None:
        """Leave the store as the only truth, once it is on disk."""
        await self._store.async_flush()
        entry, people = self._entry, self._store.roster.people
        moved = [door.subentry_id for door in entry.get_subentries_of_type(DOOR)]
        for subentry in entry.get_subentries_of_type(PERSON):
            if (key := subentry.subentry_id) in people and key in entry.subentries:
                moved.append(key)
                if PERSON_ID not in subentry.data:
                    await self._store.async_flush()
                    self._hass.config_entries.async_update_subentry(
                        entry, subentry, data={PERSON_ID: key}
                    )
                    await asyncio.sleep(0)
        old = dict.fromkeys(f"{key}.{name}" for key in moved for name in OLD_STATE)
        await self._state.async_update({**old, HAS_STORE: True})
