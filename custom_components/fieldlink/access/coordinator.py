"""Runs the doors and people."""

import asyncio
from collections import Counter
from contextlib import suppress
from functools import partial
from typing import Any, override

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import ATTR_DEVICE_ID, ATTR_ENTITY_ID, Platform
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.start import async_at_started

from ..base.entities.cards import SCANNED
from ..base.entities.device import SIGNAL_EVENT, Attributes, Device
from ..base.entry.coordinator import Coordinator, FieldlinkConfigEntry
from ..base.entry.settings import EntrySettings
from ..base.runtime.availability import Availability
from ..base.runtime.issues import Issues
from ..base.runtime.supervisor import Job
from ..base.runtime.text import translated
from ..const import DOMAIN
from ..links.errors import FieldlinkError
from .doors.door import LEFT_UNLOCKED, Door
from .doors.entities import LOCK, MODE, door_entities, person_entities
from .doors.output import DoorOutputs
from .doors.people import People, Person
from .model import DOOR, EVENT_ACCESS, Mode, Reason
from .service import AccessService
from .store import SubentryState, stored_door, stored_person

_NAMES_SHOWN = 10
_SETTLE = 1.0


class AccessCoordinator(Coordinator[EntrySettings]):
    """Keeps a door or a person for each subentry, and passes scans to the service."""

    settings_type = EntrySettings

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self._people = People()
        self._outputs = DoorOutputs(hass, self.state, self.availability, self.tasks)
        self._service = AccessService.of(hass, entry)
        self._doors: dict[str, Door] = {}
        self._known: dict[str, tuple[str, object]] = {}
        """Each subentry's title and data, as last applied."""
        self._check: asyncio.Task[None] | None = None

    @override
    async def async_setup(self) -> None:
        await self.state.async_load()
        self.availability.set(True)
        self._service.doors, self._service.people = self._doors, self._people
        self.resources.push_async_callback(self._async_close_doors)
        await self._outputs.async_resume()
        for subentry in list(self.entry.subentries.values()):
            if subentry.subentry_id in self.entry.subentries:
                self._apply(subentry)
            await asyncio.sleep(0)

    @override
    def start(self) -> None:
        hass, on_shutdown = self.hass, self.resources.callback
        on_shutdown(self.entry.add_update_listener(self._async_updated))
        on_shutdown(async_dispatcher_connect(hass, SIGNAL_EVENT, self._on_event))
        listen = hass.bus.async_listen
        on_shutdown(listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._on_registry))
        self._apply_changes()
        self._connect()
        on_shutdown(async_at_started(hass, callback(lambda _: self._connect())))

    @override
    async def async_shutdown(self) -> None:
        if self.entry.disabled_by and not self.tasks.is_stopped:
            for door in self._doors.values():
                door.disconnect()
            await self._async_lock_kept_doors()
        await super().async_shutdown()

    @override
    async def async_remove(self) -> None:
        with suppress(FieldlinkError):
            await self.state.async_load()
        await self._outputs.async_resume()
        await self._async_lock_kept_doors()
        await self.tasks.async_stop()
        await super().async_remove()

    async def _async_lock_kept_doors(self) -> None:
        """Lock what nobody will be there to lock, and name what could not be."""
        for door in self.entry.get_subentries_of_type(DOOR):
            state = SubentryState(self.state, door.subentry_id)
            output = stored_door(door).output
            is_kept = state.get(MODE) == Mode.KEPT_UNLOCKED
            if is_kept:
                await state.async_try_set(MODE, Mode.NORMAL.value)
            is_due = is_kept or self._outputs.is_being_locked(output)
            if is_due and not await self._outputs.async_lock(output, door.title):
                Issues(self.hass, door.subentry_id, self.log).create(
                    LEFT_UNLOCKED, facts={"name": door.title}
                )

    @override
    def diagnostics(self) -> dict[str, Any]:
        """The counts and modes, with no name and no card."""
        subentries = self.entry.subentries
        people = self._people.by_id.values()
        return {
            "people": len(people),
            "people_by_number_of_cards": Counter(len(p.cards) for p in people),
            "doors": [
                {
                    "mode": door.mode,
                    "readers": len(stored_door(subentries[door_id]).readers),
                    "readers_found": len(door.readers),
                    "fields": sorted(subentries[door_id].data),
                }
                for door_id, door in self._doors.items()
            ],
        }

    async def _async_updated(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self._apply_changes()

    def _apply_changes(self) -> None:
        subentries = self.entry.subentries
        for subentry_id in self._known.keys() - subentries.keys():
            self._remove(subentry_id)
        for subentry_id, subentry in subentries.items():
            if self._known.get(subentry_id) != (subentry.title, subentry.data):
                self._apply(subentry)
                if door := self._doors.get(subentry_id):
                    door.connect()
        self._check_soon()

    def _apply(self, subentry: ConfigSubentry) -> None:
        hass, subentry_id = self.hass, subentry.subentry_id
        service, state = self._service, SubentryState(self.state, subentry_id)
        is_door = (kind := subentry.subentry_type) == DOOR
        availability = self.availability
        if is_door and subentry_id not in self._doors:
            availability = Availability(subentry.title, self.availability)
        device = self.devices.add(
            subentry_id,
            availability,
            config_subentry_id=subentry_id,
            name=subentry.title,
            model=translated(hass, f"config_subentries.{kind}.entry_type"),
        )
        if is_door:
            self._doors[subentry_id] = self._doors.get(subentry_id) or Door(
                hass,
                subentry,
                device,
                availability,
                state,
                self._outputs,
                self.tasks,
                self._log_passage,
            )
            descriptions = door_entities(
                partial(service.async_lock, subentry_id),
                partial(service.async_unlock, subentry_id),
                partial(service.async_set_mode, subentry_id),
                has_contact=stored_door(subentry).contact is not None,
            )
        else:
            person = Person(hass, stored_person(subentry), device, state)
            self._people.put(subentry_id, person)
            descriptions = person_entities(partial(service.async_suspend, subentry_id))
        self.devices.describe(device, descriptions)
        self._known[subentry_id] = (subentry.title, subentry.data)

    def _remove(self, subentry_id: str) -> None:
        del self._known[subentry_id]
        self._people.remove(subentry_id)
        if door := self._doors.pop(subentry_id, None):
            door.disconnect()
            door.release_output()
            door.clear_issues()
        self.devices.forget(subentry_id)
        state = SubentryState(self.state, subentry_id)
        self.tasks.spawn(Job.DOORS, state.async_forget(), subject="removal")

    @callback
    def _on_event(
        self, entity_id: str, event_type: str, attributes: Attributes
    ) -> None:
        if event_type == SCANNED:
            self._service.handle_scan(entity_id, attributes["tag_id"], self.tasks)

    @callback
    def _on_registry(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if "old_entity_id" in event.data:
            # The old id may go to another reader at any moment.
            self._connect()
        self._check_soon()

    def _check_soon(self) -> None:
        """Look for deleted entities, once for a whole burst of changes."""

        async def check() -> None:
            await asyncio.sleep(_SETTLE)
            self._connect()
            people = self._people.by_id.values()
            lost = sorted(p.name for p in people if p.has_lost_schedule)
            names = ", ".join(lost[:_NAMES_SHOWN]) + "…" * (len(lost) > _NAMES_SHOWN)
            self.issues.replace(
                "schedule_missing", {"": {"names": names}} if lost else {}
            )

        if self._check is None or self._check.done():
            self._check = self.tasks.spawn(Job.DOORS, check(), subject="check")

    def _connect(self) -> None:
        for door in self._doors.values():
            door.connect()

    async def _async_close_doors(self) -> None:
        for door in list(self._doors.values()):
            await door.async_close()

    def _log_passage(
        self, device: Device, door: str, reason: Reason, person: str | None
    ) -> None:
        with self.log.contained("writing to Activity", private=True):
            lock = er.async_get(self.hass).async_get_entity_id(
                Platform.LOCK, DOMAIN, device.unique_id(LOCK)
            )
            data = {ATTR_ENTITY_ID: lock, ATTR_DEVICE_ID: device.registry_id}
            facts = {"door": door, "reason": reason.value, "person": person}
            self.hass.bus.async_fire(EVENT_ACCESS, data | facts)
