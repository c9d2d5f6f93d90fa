"""The people who are shown in Home Assistant, each with a subentry and a device."""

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
from ..store.subentries import PERSON_ID, person_subentries
from .changes import Changes
from .entities import LAST_ACCESS, SUSPENDED, person_entities
from .upgrade import Upgrade

TITLES = "shown_people"
"""In the entry's options: the title of each person's subentry, by person id."""


@part
class ShownPeople:
    """Keeps the people's subentries and the store in step, in both directions.

    The entry's options list the subentries as they were last seen, and are saved with
    them. What differs from that list is the user's doing, and changes the store. Any
    other difference is a save that Home Assistant has lost, which the store puts right.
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
        self._titles: dict[str, str] = dict(self._entry.options.get(TITLES, {}))
        self._subentries: dict[str, ConfigSubentry] = {}
        self._names: dict[str, str] = {}
        """What each device was last called."""
        self._is_following = False

    @property
    def missing(self) -> list[str]:
        """The names on the subentries whose person the store does not have."""
        people = self._store.roster.people
        return [s.title for key, s in self._subentries.items() if key not in people]

    def is_disabled(self, person_id: str) -> bool:
        device = self._devices.get(person_id)
        return device is not None and is_disabled(self._hass, device)

    def restore_subentries(self) -> None:
        """Give each shown person the subentry that Home Assistant has lost."""
        roster, there = self._store.roster, person_subentries(self._entry)
        for person_id in roster.shown.keys() & roster.people.keys():
            if person_id not in there and person_id not in self._titles:
                self._add_subentry(person_id)

    def follow_subentries(self, caller: Caller) -> None:
        """Delete and rename people as their subentries were, and show the new ones."""
        if self._is_following or not self._store.is_readable:
            return
        self._subentries, self._is_following = person_subentries(self._entry), True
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
        self._save_titles()

    def follow_records(self, records: Records) -> None:
        """Show what has changed in the store."""
        for (kind, key), record in records.items():
            if kind is Kind.PERSON and record is None:
                self._remove_subentry(key)
            elif kind in (Kind.PERSON, Kind.LAST_ACCESS):
                self._show(key)

    async def async_set_shown(
        self, person_id: str, shown: bool, caller: Caller
    ) -> None:
        if shown == (person_id in self._subentries):
            return
        if not shown and self.is_disabled(person_id):
            # The device is about to go, and what it stands for must not.
            await self._async_set(person_id, {"suspended": True}, caller)
        records = {
            (Kind.SHOWN, person_id): shown or None,
            (Kind.DISABLED, person_id): None,
        }
        await self._store.async_put(records, [])
        if not shown:
            self._remove_subentry(person_id)
        elif (
            person_id not in self._subentries and person_id in self._store.roster.people
        ):
            self._add_subentry(person_id)

    def _follow(self, person_id: str, subentry: ConfigSubentry, caller: Caller) -> None:
        people, name = self._store.roster.people, fitted(subentry.title)
        is_renamed = self._titles.get(person_id, subentry.title) != subentry.title
        self._titles[person_id] = subentry.title
        if person_id not in people and PERSON_ID not in subentry.data:
            self._upgrade.take_person(subentry)
        elif person_id in people and is_renamed and name:
            self._tasks.spawn(
                Job.DOORS, self._async_set(person_id, {"name": name}, caller)
            )
        self._show(person_id)

    def _show(self, person_id: str) -> None:
        roster, subentry = self._store.roster, self._subentries.get(person_id)
        if (person := roster.people.get(person_id)) is None or subentry is None:
            return
        if not person.name == subentry.title == self._names.get(person_id):
            self._register(person, subentry)
        device = self._devices[person_id]
        device.publish(SUSPENDED, person.suspended)
        if last := roster.last_access.get(person_id):
            at = dt_util.utc_from_timestamp(last.at)
            device.publish(LAST_ACCESS.key, at, {"door": last.door})

    def _register(self, person: Person, subentry: ConfigSubentry) -> None:
        is_new = person.id not in self._devices
        self._titles[person.id] = self._names[person.id] = person.name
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
        if person.id not in self._store.roster.shown:
            self._store.put_soon({(Kind.SHOWN, person.id): True})

    def _save_titles(self) -> None:
        if self._titles != self._entry.options.get(TITLES, {}):
            options = {**self._entry.options, TITLES: dict(self._titles)}
            self._hass.config_entries.async_update_entry(self._entry, options=options)

    def _add_subentry(self, person_id: str) -> None:
        subentry = ConfigSubentry(
            data=MappingProxyType({PERSON_ID: person_id}),
            subentry_type=PERSON,
            title=self._store.roster.people[person_id].name,
            unique_id=person_id,
        )
        self._hass.config_entries.async_add_subentry(self._entry, subentry)

    def _remove_subentry(self, person_id: str) -> None:
        subentry = self._subentries.pop(person_id, None)
        self._forget(person_id)
        if subentry and subentry.subentry_id in self._entry.subentries:
            entries = self._hass.config_entries
            entries.async_remove_subentry(self._entry, subentry.subentry_id)

    def _forget(self, person_id: str) -> None:
        self._titles.pop(person_id, None)
        if self._names.pop(person_id, None):
            self._devices.forget(person_id)

    async def _async_suspend(self, person_id: str, suspended: bool) -> None:
        caller = await async_caller(self._hass)
        await self._async_set(person_id, {"suspended": suspended}, caller)

    async def _async_set(self, person_id: str, values: Values, caller: Caller) -> None:
        def find() -> tuple[Person, Change]:
            if (person := self._store.roster.people.get(person_id)) is None:
                raise InputError("no_such_person", name=person_id)
            return person, Change(values=values, allows_namesake=True)

        await self._changes.async_change_person(find, caller)
