"""Everything that can be asked of doors and people."""

import asyncio
from dataclasses import dataclass, field

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.util.hass_dict import HassKey

from ..base.entities.cards import SCANNED, uid_of
from ..base.runtime.supervisor import Job, Supervisor
from ..const import CONF_FAMILY, DOMAIN
from ..links.errors import InputError
from .doors.door import Door, can_be_pressed
from .doors.people import People
from .model import (
    ACCESS,
    DOOR,
    PERSON,
    DoorSettings,
    Mode,
    PersonSettings,
    validate_door,
    validate_person,
)
from .references import reference_to
from .store import stored_door, stored_person

_MOST_OFFERED = 10
_WAIT_FOR_CARD = 60.0
# A logger sleeps for hours, and a person's switch is no output.
_NO_DOOR_OUTPUTS = ("rtu", ACCESS)
_SERVICES: HassKey[dict[str, AccessService]] = HassKey(f"{DOMAIN}_access")


@dataclass(eq=False)
class Enrolment:
    """The cards that have been shown while one person is being edited."""

    unknown: dict[str, str] = field(default_factory=dict)
    """The readers by tag id, for cards that are nobody's. The latest is last."""
    awaited: asyncio.Future[tuple[str, str]] | None = None
    """Set while a card is asked for. It gets the tag id and the reader."""
    reader: str | None = None
    """Where the card is awaited, if not everywhere."""


class AccessService:
    """Checks, enrols and commands the doors and people of the entry.

    It outlasts a reload of the entry, as an open form does.
    """

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.doors: dict[str, Door] = {}
        """By subentry id. Like `people`, it is filled while the entry runs."""
        self.people = People()
        self._hass = hass
        self._entry = entry
        self._enrolments: list[Enrolment] = []

    @classmethod
    def of(cls, hass: HomeAssistant, entry: ConfigEntry) -> AccessService:
        services = hass.data.setdefault(_SERVICES, {})
        if entry.entry_id not in services:
            services[entry.entry_id] = cls(hass, entry)
        return services[entry.entry_id]

    def readers(self) -> list[str]:
        """The card entities of all readers."""
        return [
            known.entity_id
            for known in er.async_get(self._hass).entities.values()
            if known.platform == DOMAIN
            and SCANNED in (known.capabilities or {}).get("event_types", ())
        ]

    def outputs(self) -> list[str]:
        """The switches that can release a door."""
        entries = self._hass.config_entries.async_entries(DOMAIN, include_ignore=False)
        return [
            known.entity_id
            for entry in entries
            if entry.data[CONF_FAMILY] not in _NO_DOOR_OUTPUTS
            for known in self._entities(entry, Platform.SWITCH)
        ]

    def doors_by_lock(self) -> dict[str, str]:
        """The doors' subentry ids, by the entity ids of their locks."""
        return {
            known.entity_id: known.config_subentry_id
            for known in self._entities(self._entry, Platform.LOCK)
            if known.config_subentry_id
        }

    def door(self, door_id: str) -> DoorSettings:
        return stored_door(self._entry.subentries[door_id])

    def person(self, person_id: str) -> PersonSettings:
        return stored_person(self._entry.subentries[person_id])

    def check_door(self, door: DoorSettings, door_id: str | None) -> DoorSettings:
        """A new or changed door as it is to be stored, or an error."""
        hass = self._hass
        others = list(map(stored_door, self._others(DOOR, door_id)))
        if door.exit_button and not can_be_pressed(hass, door.exit_button):
            raise InputError("not_an_exit_button")
        door = validate_door(door, others)
        if door.output not in (reference_to(hass, name) for name in self.outputs()):
            raise InputError("not_a_door_output")
        if set(door.readers) - {reference_to(hass, name) for name in self.readers()}:
            raise InputError("door_needs_reader")
        return door

    def check_person(
        self, person: PersonSettings, person_id: str | None
    ) -> PersonSettings:
        """A new or changed person as they are to be stored, or an error."""
        others = list(map(stored_person, self._others(PERSON, person_id)))
        doors = [door.subentry_id for door in self._others(DOOR, None)]
        return validate_person(person, others, doors)

    async def async_unlock(self, door_id: str) -> None:
        await self.doors[door_id].async_unlock()

    async def async_lock(self, door_id: str) -> None:
        await self.doors[door_id].async_lock()

    async def async_set_mode(self, door_id: str, mode: str) -> None:
        await self.doors[door_id].async_set_mode(Mode(mode))

    async def async_suspend(self, person_id: str, suspended: bool) -> None:
        await self.people.by_id[person_id].async_suspend(suspended)

    def begin_enrolment(self) -> Enrolment:
        """Collect the unknown cards that are shown from now on."""
        self._enrolments.append(enrolment := Enrolment())
        return enrolment

    def end_enrolment(self, enrolment: Enrolment) -> None:
        self._enrolments.remove(enrolment)

    async def async_wait_for_card(
        self, enrolment: Enrolment, reader: str | None
    ) -> None:
        """Make the next card at that reader, if one comes, the enrolment's only one."""
        readers = self.readers()
        enrolment.reader = reader or (readers[0] if len(readers) == 1 else None)
        awaited = enrolment.awaited = self._hass.loop.create_future()
        try:
            await asyncio.wait([awaited], timeout=_WAIT_FOR_CARD)
        finally:
            enrolment.awaited = None
        enrolment.unknown = dict([awaited.result()]) if awaited.done() else {}

    def handle_scan(self, reader: str, tag_id: str, tasks: Supervisor) -> None:
        """Give a card to the enrolment that asks for it, or else to the doors."""
        person = self.people.holder_of(uid_of(tag_id))
        for enrolment in self._enrolments:
            # Elsewhere than at the chosen reader, a known card is someone going in.
            is_meant = enrolment.reader == reader or not (enrolment.reader or person)
            if enrolment.awaited and not enrolment.awaited.done() and is_meant:
                enrolment.awaited.set_result((tag_id, reader))
                return
        for enrolment in () if person else self._enrolments:
            enrolment.unknown.pop(tag_id, None)
            enrolment.unknown[tag_id] = reader
            if len(enrolment.unknown) > _MOST_OFFERED:
                del enrolment.unknown[next(iter(enrolment.unknown))]
        for door in self.doors.values():
            if reader in door.readers:
                tasks.spawn(Job.DOORS, door.async_handle_card(tag_id, person))

    def _others(self, kind: str, besides: str | None) -> list[ConfigSubentry]:
        subentries = self._entry.get_subentries_of_type(kind)
        return [subentry for subentry in subentries if subentry.subentry_id != besides]

    def _entities(self, entry: ConfigEntry, domain: str) -> list[er.RegistryEntry]:
        registry = er.async_get(self._hass)
        entities = er.async_entries_for_config_entry(registry, entry.entry_id)
        return [known for known in entities if known.domain == domain]
