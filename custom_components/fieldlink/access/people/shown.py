"""The people who are shown in Home Assistant, each with a subentry and a device."""

import asyncio
from functools import partial
from types import MappingProxyType

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ...base.entities.devices import Devices
from ...base.runtime.availability import Availability
from ...base.runtime.caller import Caller, async_caller
from ...base.runtime.supervisor import Job, Supervisor, part
from ...base.runtime.text import translated
from ...links.errors import InputError
from ..model.doors import PERSON
from ..model.names import fitted
from ..model.people import Change, Person, Values
from ..model.roster import Kind, Records
from ..references import is_disabled
from ..store.store import AccessStore
from ..store.subentries import PERSON_ID, person_id_of
from .changes import Changes
from .entities import LAST_ACCESS, SUSPENDED, person_entities
from .upgrade import Upgrade

# Home Assistant saves its entries after a second.
_SURELY_SAVED = 10.0


@part
class ShownPeople:
    """Keeps the people's subentries and the store in step, in both directions.

    The store notes each subentry that Home Assistant has saved. So at a start it can
    tell a subentry that was deleted from one that a crash has lost, and the same for
    a person.
    """

    _hass: HomeAssistant
    _entry: ConfigEntry
    _devices: Devices
    _availability: Availability
    _store: AccessStore
    _changes: Changes
    _upgrade: Upgrade
    _tasks: Supervisor

    def __post_init__(self) -> None:
        self._titles = dict(self._store.roster.handles)
        """By person id, as they were when the two sides last agreed."""
        self._subentries: dict[str, ConfigSubentry] = {}
        self._noting: asyncio.Task[None] | None = None
        self._is_following = False

    @property
    def missing(self) -> list[str]:
        """The names on the subentries whose person the store does not have."""
        people = self._store.roster.people
        return [s.title for key, s in self._subentries.items() if key not in people]

    def is_disabled(self, person_id: str) -> bool:
        device = self._devices.get(person_id)
        return device is not None and is_disabled(self._hass, device)

    def follow_subentries(self, caller: Caller) -> None:
        """Delete and rename people as their subentries were, and show the new ones."""
        if self._is_following or not self._store.is_readable:
            return
        subentries = self._entry.get_subentries_of_type(PERSON)
        self._subentries = {person_id_of(each): each for each in subentries}
        self._is_following = True
        try:
            for person_id in self._titles.keys() - self._subentries.keys():
                self._forget(person_id)
                removal = self._changes.async_remove_person(person_id, caller)
                self._tasks.spawn(Job.DOORS, removal)
            for person_id, subentry in list(self._subentries.items()):
                is_shown = person_id in self._devices
                if not is_shown or self._titles.get(person_id) != subentry.title:
                    self._follow(person_id, subentry, caller)
        finally:
            self._is_following = False

    def follow_records(self, records: Records) -> None:
        """Show what has changed in the store."""
        for kind, key in records:
            if kind in (Kind.PERSON, Kind.LAST_ACCESS) and key in self._subentries:
                self._show(key)

    async def async_set_shown(
        self, person_id: str, shown: bool, caller: Caller
    ) -> None:
        entries, subentry = self._hass.config_entries, self._subentries.get(person_id)
        if shown and subentry is None:
            subentry = ConfigSubentry(
                data=MappingProxyType({PERSON_ID: person_id}),
                subentry_type=PERSON,
                title=self._store.roster.people[person_id].name,
                unique_id=None,
            )
            entries.async_add_subentry(self._entry, subentry)
        elif subentry and not shown:
            if self.is_disabled(person_id):
                # The device is about to go, and what it stands for must not.
                await self._async_set(person_id, {"suspended": True}, caller)
            await self._store.async_put({(Kind.HANDLE, person_id): None}, [])
            self._remove_subentry(person_id)

    def note_subentries(self) -> None:
        """Have the store know the subentries that there are now."""
        noted, titles = self._store.roster.handles, self._titles
        changed = (k for k in {*noted, *titles} if noted.get(k) != titles.get(k))
        self._store.put_soon({(Kind.HANDLE, key): titles.get(key) for key in changed})

    def _follow(self, person_id: str, subentry: ConfigSubentry, caller: Caller) -> None:
        people, agreed = self._store.roster.people, self._titles.get(person_id)
        if not (agreed or person_id in people or PERSON_ID in subentry.data):
            self._upgrade.take_person(subentry)
        name = fitted(subentry.title)
        if person_id in people and agreed not in (None, subentry.title) and name:
            self._tasks.spawn(
                Job.DOORS, self._async_set(person_id, {"name": name}, caller)
            )
        self._show(person_id)

    def _show(self, person_id: str) -> None:
        roster, subentry = self._store.roster, self._subentries.get(person_id)
        if (person := roster.people.get(person_id)) is None or subentry is None:
            if person_id in self._titles:
                self._remove_subentry(person_id)
            return
        device = self._devices.get(person_id)
        if (
            device is None
            or not person.name == subentry.title == self._titles[person_id]
        ):
            self._register(person, subentry)
            device = self._devices[person_id]
        device.publish(SUSPENDED, person.suspended)
        if last := roster.last_access.get(person_id):
            at = dt_util.utc_from_timestamp(last.at)
            device.publish(LAST_ACCESS.key, at, {"door": last.door})

    def _register(self, person: Person, subentry: ConfigSubentry) -> None:
        is_new, self._titles[person.id] = person.id not in self._devices, person.name
        device = self._devices.add(
            person.id,
            self._availability,
            config_subentry_id=subentry.subentry_id,
            name=person.name,
            model=translated(self._hass, f"config_subentries.{PERSON}.entry_type"),
        )
        if is_new:
            device.publish(SUSPENDED, person.suspended)
            suspend = partial(self._async_suspend, person.id)
            self._devices.describe(device, person_entities(suspend))
        entries = self._hass.config_entries
        entries.async_update_subentry(self._entry, subentry, title=person.name)
        self._note_later()

    def _remove_subentry(self, person_id: str) -> None:
        subentry = self._subentries.pop(person_id, None)
        self._forget(person_id)
        if subentry and subentry.subentry_id in self._entry.subentries:
            entries = self._hass.config_entries
            entries.async_remove_subentry(self._entry, subentry.subentry_id)

    def _forget(self, person_id: str) -> None:
        self._titles.pop(person_id, None)
        if person_id in self._devices:
            self._devices.forget(person_id)
        self._note_later()

    def _note_later(self) -> None:
        async def note() -> None:
            await asyncio.sleep(_SURELY_SAVED)
            self.note_subentries()

        if self._noting:
            self._noting.cancel()
        self._noting = self._tasks.spawn(Job.DOORS, note(), subject="subentries")

    async def _async_suspend(self, person_id: str, suspended: bool) -> None:
        caller = await async_caller(self._hass)
        await self._async_set(person_id, {"suspended": suspended}, caller)

    async def _async_set(self, person_id: str, values: Values, caller: Caller) -> None:
        def find() -> tuple[Person, Change]:
            if (person := self._store.roster.people.get(person_id)) is None:
                raise InputError("no_such_person", name=person_id)
            return person, Change(values=values, allows_namesake=True)

        await self._changes.async_change_person(find, caller)
