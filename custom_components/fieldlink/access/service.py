"""Everything that can be asked of doors, people and the log."""

from collections.abc import Awaitable, Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.ulid import ulid_now

from ..base.entities.cards import SCANNED
from ..base.entry.settings import EntrySettings, NewEntry, entry_of
from ..base.runtime.caller import Caller
from ..base.runtime.issues import Issues
from ..base.runtime.parsing import natural, reading_field
from ..base.runtime.text import translated
from ..const import CONF_FAMILY, DOMAIN
from ..links.errors import FieldlinkError, InputError
from .directory import Directory
from .doors.door import Door
from .doors.door_list import DoorList
from .doors.inputs import can_be_pressed
from .doors.output import find_output
from .log import AccessLog
from .model.batch import Batch
from .model.doors import (
    ACCESS,
    DOOR,
    EXIT_BUTTON_DOMAINS,
    UNLOCK_TIMES,
    DoorCommand,
    DoorSettings,
    DoorStatus,
    Mode,
    check_seconds,
    validate_door,
)
from .model.people import Change, Group, Person
from .model.rules import find_person
from .people.changes import Changes
from .people.enrolment import Enrolment, ShownCard, async_next_card
from .people.shown import ShownPeople
from .references import device_name, has_event, reference_to, resolve
from .store.store import AccessStore
from .store.subentries import PERSON_ID, door_data, person_id_of, stored_doors

# A logger sleeps for hours, and a person's switch is no output.
_NO_DOOR_OUTPUTS = ("rtu", ACCESS)
_COMMANDS: dict[DoorCommand, Callable[[Door, Caller], Awaitable[None]]] = {
    DoorCommand.OPEN: Door.async_open,
    DoorCommand.LOCK: Door.async_lock,
    DoorCommand.KEEP_UNLOCKED: Door.async_keep_unlocked,
    DoorCommand.LOCK_DOWN: lambda door, by: door.async_set_mode(Mode.LOCKED_DOWN, by),
    DoorCommand.END_LOCKDOWN: Door.async_end_lockdown,
}
_SERVICES: HassKey[dict[str, AccessService]] = HassKey(f"{DOMAIN}_access")


@dataclass(frozen=True, kw_only=True)
class AccessSettings(EntrySettings):
    """The options of the entry."""

    log_days: int = 400


class Parts(NamedTuple):
    """What the service works with while the entry runs."""

    doors: DoorList
    changes: Changes
    shown: ShownPeople


class AccessService:
    """Checks, changes and commands the doors and people, and reads their log.

    It outlasts a reload of the entry, as an open form does.
    """

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.parts: Parts | None = None
        self.store = AccessStore(hass, Issues.of(hass, entry))
        self.log = AccessLog(self.store, lambda: AccessSettings.of(entry).log_days)
        self.enrolments: list[Enrolment] = []
        self._hass = hass
        self._entry = entry

    @classmethod
    def of(cls, hass: HomeAssistant, entry: ConfigEntry | None = None) -> AccessService:
        """The service of that entry, or else of the only one."""
        if (entry := entry or entry_of(hass, ACCESS)) is None:
            raise InputError("access_not_added")
        services = hass.data.setdefault(_SERVICES, {})
        if entry.entry_id not in services:
            services[entry.entry_id] = cls(hass, entry)
        return services[entry.entry_id]

    def forget(self) -> None:
        """Let go of an entry that was deleted."""
        self._hass.data[_SERVICES].pop(self._entry.entry_id, None)

    @property
    def people(self) -> Mapping[str, Person]:
        self.require_running()
        return self.store.roster.people

    @property
    def groups(self) -> Mapping[str, Group]:
        self.require_running()
        return self.store.roster.groups

    @property
    def directory(self) -> Directory:
        changes = self.require_running().changes
        return Directory(self._hass, self.store, changes, self.door_names)

    def require_running(self) -> Parts:
        """Raise unless people can be read and changed."""
        self.store.require()
        return self._parts

    def readers(self) -> list[str]:
        """The card entities of all readers."""
        return [
            known.entity_id
            for known in er.async_get(self._hass).entities.values()
            if has_event(known, SCANNED)
        ]

    def reader_names(self) -> dict[str, str]:
        """The names of the readers, by their card entities."""
        return {key: device_name(self._hass, key) or key for key in self.readers()}

    def outputs(self) -> list[str]:
        """The switches that can release a door."""
        entries = self._hass.config_entries.async_entries(DOMAIN, include_ignore=False)
        return [
            known.entity_id
            for entry in entries
            if entry.data[CONF_FAMILY] not in _NO_DOOR_OUTPUTS
            for known in self._entities(entry, Platform.SWITCH)
            if not (
                (o := find_output(self._hass, known.id)) and o.driver.is_interlocked
            )
        ]

    def doors(self) -> dict[str, DoorSettings]:
        """The doors' settings by subentry id."""
        return stored_doors(self._entry)

    def door_names(self) -> dict[str, str]:
        return {
            s.subentry_id: s.title for s in self._entry.get_subentries_of_type(DOOR)
        }

    def doors_by_lock(self) -> dict[str, str]:
        """The doors' subentry ids, by the entity ids of their locks."""
        return {
            known.entity_id: known.config_subentry_id
            for known in self._entities(self._entry, Platform.LOCK)
            if known.config_subentry_id
        }

    def door_ids(self, locks: Iterable[str]) -> list[str]:
        """The doors that these locks belong to, or an error."""
        known = self.doors_by_lock()
        try:
            return [known[lock] for lock in locks]
        except KeyError:
            raise InputError("not_a_door") from None

    def group_ids(self, names: Iterable[str]) -> list[str]:
        return [self.group_named(name).id for name in names]

    def group_named(self, name: str) -> Group:
        self.require_running()
        if (group := self.store.roster.group_named(name)) is None:
            raise InputError("no_such_group", name=name)
        return group

    def schedule_reference(self, entity_id: str | None) -> str | None:
        """How a Schedule helper is stored, or an error if there is no such helper."""
        if not entity_id:
            return None
        hass = self._hass
        is_there = hass.states.get(entity_id) or er.async_get(hass).async_get(entity_id)
        if not (entity_id.startswith("schedule.") and is_there):
            raise InputError("not_a_schedule", name=entity_id)
        return reference_to(hass, entity_id)

    def checked_door(
        self, door: DoorSettings, door_id: str | None
    ) -> tuple[str, dict[str, Any]]:
        """The title and the data of a new or changed door's subentry, or an error."""
        hass = self._hass
        others = [other for key, other in self.doors().items() if key != door_id]
        if button := resolve(hass, door.exit_button):
            is_button = button.partition(".")[0] in EXIT_BUTTON_DOMAINS
            if not (is_button and can_be_pressed(hass, button)):
                raise InputError("not_an_exit_button")
        door = validate_door(door, others)
        if door.output not in (reference_to(hass, name) for name in self.outputs()):
            raise InputError("not_a_door_output")
        if set(door.readers) - {reference_to(hass, name) for name in self.readers()}:
            raise InputError("door_needs_reader")
        return door.name, door_data(door)

    def door_statuses(self) -> list[DoorStatus]:
        """The running doors, by name."""
        found = (door.status for door in self._parts.doors.values())
        return sorted(found, key=lambda status: natural(status.name))

    async def async_unlock_for(
        self,
        door_ids: Iterable[str],
        seconds: float,
        caller: Caller,
        *,
        then_locks: bool = False,
    ) -> None:
        """Unlock doors for a time. With `then_locks`, that ends "kept unlocked"."""
        with reading_field("seconds"):
            check_seconds(seconds, UNLOCK_TIMES)
        await self._parts.doors.async_command_each(
            door_ids,
            lambda door: door.async_unlock_for(caller, seconds, then_locks=then_locks),
        )

    async def async_command(
        self, door_ids: Iterable[str] | None, command: DoorCommand, caller: Caller
    ) -> None:
        """Give a command to some doors, or with None to all."""
        doors, run = self._parts.doors, _COMMANDS[command]
        await doors.async_command_each(
            doors if door_ids is None else door_ids, lambda door: run(door, caller)
        )

    def person_of(self, subentry: ConfigSubentry) -> Person:
        """A subentry's person. One whom the store has lost is blank."""
        person_id = person_id_of(subentry)
        return self.people.get(person_id) or Person(id=person_id)

    def subentry_data(self, person_id: str) -> dict[str, str]:
        """What the subentry of a person who is shown holds."""
        return {PERSON_ID: person_id}

    def find_person(self, person_id: str | None, name: str | None) -> Person | None:
        """The person with that id, or else the only one of that name."""
        self.require_running()
        return find_person(self.store.roster, person_id, name)

    def check_new_person(self, change: Change) -> Person:
        """The person that a change would add, or an error."""
        return self.require_running().changes.checked(Person(id=ulid_now()), change)

    async def async_change_person(
        self, person_id: str | None, change: Change, caller: Caller
    ) -> Person:
        """Change the person with that id, or add one if there is none."""
        key = person_id or ulid_now()
        await self.require_running().changes.async_change_person(
            lambda: (self.people.get(key) or Person(id=key), change), caller
        )
        return self.people[key]

    async def async_set_person(
        self, person_id: str | None, change: Change, shown: bool | None, caller: Caller
    ) -> str:
        """Change the person with that id, or else of that name, or else add one."""
        parts, new = self.require_running(), Person(id=person_id or ulid_now())
        meant = new.id

        def find() -> tuple[Person, Change]:
            nonlocal meant
            person = self.find_person(person_id, change.values["name"]) or new
            if (meant := person.id) == new.id:
                return person, replace(change, allows_namesake=True)
            return person, _keeping_name(change, person.name)

        await parts.changes.async_change_person(find, caller)
        if shown is not None and meant in self.people:
            await parts.shown.async_set_shown(meant, shown, caller)
        return meant

    async def async_remove_person(
        self, person_id: str | None, name: str | None, caller: Caller
    ) -> None:
        """Remove the person with that id or, if none is given, of that name."""
        if (person := self.find_person(person_id, None if person_id else name)) is None:
            raise InputError("no_such_person", name=person_id or name)
        await self.require_running().changes.async_remove_person(person.id, caller)

    async def async_change_many(
        self, fill: Callable[[Batch], bool], caller: Caller
    ) -> None:
        """Have a batch filled in another thread, and store it if that says so."""
        await self.require_running().changes.async_change_many(fill, caller)

    async def async_set_group(self, change: Change, caller: Caller) -> None:
        """Change the group of that name, or else add one."""
        new = Group(id=ulid_now())

        def find() -> tuple[Group, Change]:
            group = self.store.roster.group_named(change.values["name"])
            return (
                (group, _keeping_name(change, group.name)) if group else (new, change)
            )

        await self.require_running().changes.async_change_group(find, caller)

    async def async_remove_group(self, group_id: str, caller: Caller) -> None:
        await self.require_running().changes.async_remove_group(group_id, caller)

    def begin_enrolment(self, person_id: str | None) -> Enrolment:
        """Begin to look at the cards that are shown, for that person or a new one."""
        self.enrolments.append(enrolment := Enrolment(person_id))
        return enrolment

    def end_enrolment(self, enrolment: Enrolment) -> None:
        self.enrolments.remove(enrolment)

    async def async_shown_card(self, reader: str | None) -> str:
        """The tag id of the next card at that reader or any. Doors act on it too."""
        if (tag_id := await async_next_card(self._hass, reader)) is None:
            raise InputError("no_card_came")
        return tag_id

    async def async_enrolled_card(
        self, person_id: str | None, reader: str | None
    ) -> ShownCard:
        """The next card that can be given to a person. It opens no door."""
        self.require_running()
        enrolment = self.begin_enrolment(person_id)
        try:
            card = await enrolment.async_wait(self.reader_to_wait_at(reader))
        finally:
            self.end_enrolment(enrolment)
        if card is None:
            raise InputError("no_card_came")
        if card.holder:
            raise InputError("card_taken", value=card.tag_id, other=card.holder)
        return card

    def reader_to_wait_at(self, chosen: str | None) -> str | None:
        """Where a card is awaited, if not at every reader."""
        readers = self.readers()
        return chosen or (readers[0] if len(readers) == 1 else None)

    @property
    def _parts(self) -> Parts:
        if self.parts is None:
            raise FieldlinkError("access_not_running")
        return self.parts

    def _entities(self, entry: ConfigEntry, domain: str) -> list[er.RegistryEntry]:
        registry = er.async_get(self._hass)
        entities = er.async_entries_for_config_entry(registry, entry.entry_id)
        return [known for known in entities if known.domain == domain]


def access_entry(hass: HomeAssistant) -> NewEntry:
    """The one entry of doors and people, as it is added."""
    return NewEntry(ACCESS, translated(hass, "common.access"), {CONF_FAMILY: ACCESS})


def _keeping_name(change: Change, name: str) -> Change:
    """A name that only finds a record may be spelt less carefully than its own."""
    return replace(change, values={**change.values, "name": name})
