"""Runs the doors and people."""

import asyncio
from collections import Counter
from contextlib import suppress
from typing import Any, override

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.const import ATTR_DEVICE_ID, ATTR_ENTITY_ID, Platform
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.start import async_at_started

from ..base.entities.cards import SCANNED, uid_of
from ..base.entities.device import SIGNAL_EVENT, Attributes, Device
from ..base.entry.coordinator import Coordinator, FieldlinkConfigEntry
from ..base.runtime.availability import Availability
from ..base.runtime.issues import Issues
from ..base.runtime.text import translated
from ..const import DOMAIN
from ..links.errors import FieldlinkError
from .decision import Mode, Reason
from .doors.door import Door
from .doors.entities import LOCK, MODE, door_entities, person_entities
from .doors.locking import Locking
from .doors.memory import Memory
from .doors.output import DoorOutput
from .enrolment import offer_card
from .people import People, Person
from .settings import CONF_CONTACT, CONF_OUTPUT, CONF_READERS, DOOR

EVENT_ACCESS = f"{DOMAIN}_access"
"""What Activity describes. Automations use the triggers."""
_NAMES_SHOWN = 10
_SETTLE = 1.0


class AccessCoordinator(Coordinator):
    """Keeps a door or a person for each subentry, and takes cards to the doors."""

    defaults = {}  # noqa: RUF012

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self._people = People()
        self._locking = Locking(hass, self.state, self.tasks)
        self._doors: dict[str, Door] = {}
        self._known: dict[str, tuple[str, object]] = {}
        """Each subentry's title and data, as last taken in."""
        self._check: asyncio.Task[None] | None = None

    @override
    async def async_setup(self) -> None:
        await self.state.async_load()
        self.availability.set(True)
        self.resources.callback(self._disconnect)
        for subentry in list(self.entry.subentries.values()):
            if subentry.subentry_id in self.entry.subentries:
                self._take(subentry)
            await asyncio.sleep(0)

    @override
    def start(self) -> None:
        hass, on_shutdown = self.hass, self.resources.callback
        on_shutdown(self.entry.add_update_listener(self._async_updated))
        on_shutdown(async_dispatcher_connect(hass, SIGNAL_EVENT, self._event_fired))
        on_shutdown(
            hass.bus.async_listen(
                er.EVENT_ENTITY_REGISTRY_UPDATED, self._registry_changed
            )
        )
        self._take_changes()
        self._connect()
        self._locking.start()
        on_shutdown(async_at_started(hass, callback(lambda _: self._connect())))

    @override
    async def async_shutdown(self) -> None:
        if self.entry.disabled_by and not self.tasks.is_stopped:
            self._disconnect()
            await self._async_lock_kept_doors()
        await super().async_shutdown()

    @override
    async def async_remove(self) -> None:
        with suppress(FieldlinkError):
            await self.state.async_load()
        await self._async_lock_kept_doors()
        await self.tasks.async_stop()
        await super().async_remove()

    async def _async_lock_kept_doors(self) -> None:
        """Lock what nobody will be there to lock, and name what could not be."""
        for door in self.entry.get_subentries_of_type(DOOR):
            memory = Memory(self.state, door.subentry_id)
            output = DoorOutput(self.hass, door.data[CONF_OUTPUT])
            is_kept = memory.get(MODE) == Mode.KEPT_UNLOCKED
            if is_kept:
                await memory.async_try_set(MODE, Mode.NORMAL.value)
            if (
                is_kept or output.reference in self._locking.due
            ) and not await self._locking.async_lock(output, door.title):
                Issues(self.hass, door.subentry_id, self.log).create(
                    "door_left_unlocked", facts={"name": door.title}
                )

    @override
    def diagnostics(self) -> dict[str, Any]:
        """Counts and modes only: no name, and no card."""
        subentries = self.entry.subentries
        return {
            "people": len(self._people.by_id),
            "people_by_number_of_cards": Counter(
                len(person.cards) for person in self._people.by_id.values()
            ),
            "doors": [
                {
                    "mode": door.mode,
                    "readers": len(subentries[door_id].data[CONF_READERS]),
                    "readers_found": len(door.readers),
                    "fields": sorted(subentries[door_id].data),
                }
                for door_id, door in self._doors.items()
            ],
        }

    async def _async_updated(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self._take_changes()

    def _take_changes(self) -> None:
        subentries = self.entry.subentries
        for subentry_id in self._known.keys() - subentries.keys():
            self._remove(subentry_id)
        for subentry_id, subentry in subentries.items():
            if self._known.get(subentry_id) != (subentry.title, subentry.data):
                self._take(subentry)
                if door := self._doors.get(subentry_id):
                    door.connect()
        self._check_soon()

    def _take(self, subentry: ConfigSubentry) -> None:
        hass, subentry_id = self.hass, subentry.subentry_id
        is_door, memory = (
            subentry.subentry_type == DOOR,
            Memory(self.state, subentry_id),
        )
        availability = self.availability
        if is_door and subentry_id not in self._doors:
            availability = Availability(subentry.title, self.availability)
        device = self.devices.add(
            subentry_id,
            availability,
            config_subentry_id=subentry_id,
            name=subentry.title,
            model=translated(
                hass, f"config_subentries.{subentry.subentry_type}.entry_type"
            ),
        )
        if is_door:
            door = self._doors[subentry_id] = self._doors.get(subentry_id) or Door(
                hass,
                subentry,
                device,
                availability,
                memory,
                self._locking,
                self.tasks,
                self.issues,
                self._record,
            )
            descriptions = door_entities(
                door.async_lock,
                door.async_unlock,
                door.async_set_mode,
                has_contact=CONF_CONTACT in subentry.data,
            )
            self.devices.describe(device, descriptions)
        else:
            self._people.put(
                subentry_id, person := Person(hass, subentry, device, memory)
            )
            self.devices.describe(device, person_entities(person.async_suspend))
        self._known[subentry_id] = (subentry.title, subentry.data)

    def _remove(self, subentry_id: str) -> None:
        del self._known[subentry_id]
        self._people.remove(subentry_id)
        if door := self._doors.pop(subentry_id, None):
            door.disconnect()
            door.release_output()
            door.clear_issues()
        self.devices.forget(subentry_id)
        self.tasks.spawn("forgetting", Memory(self.state, subentry_id).async_forget())

    @callback
    def _event_fired(
        self, entity_id: str, event_type: str, attributes: Attributes
    ) -> None:
        if event_type != SCANNED:
            return
        tag_id = attributes["tag_id"]
        person = self._people.holder_of(uid_of(tag_id))
        if not offer_card(self.hass, entity_id, tag_id, is_known=person is not None):
            for door in self._doors.values():
                if entity_id in door.readers:
                    self.tasks.spawn("door", door.async_take_card(tag_id, person))

    @callback
    def _registry_changed(
        self, event: Event[er.EventEntityRegistryUpdatedData]
    ) -> None:
        if "old_entity_id" in event.data:
            # The old id may go to another reader at any moment.
            self._connect()
        self._check_soon()

    def _check_soon(self) -> None:
        """Look for deleted entities, once for a whole burst of changes."""

        async def check() -> None:
            await asyncio.sleep(_SETTLE)
            self._connect()
            lost = sorted(
                p.name for p in self._people.by_id.values() if p.has_lost_schedule
            )
            names = ", ".join(lost[:_NAMES_SHOWN]) + "…" * (len(lost) > _NAMES_SHOWN)
            self.issues.replace(
                "schedule_missing", {"": {"names": names}} if lost else {}
            )

        if self._check is None or self._check.done():
            self._check = self.tasks.spawn("checking doors", check())

    def _connect(self) -> None:
        for door in self._doors.values():
            door.connect()

    def _disconnect(self) -> None:
        for door in self._doors.values():
            door.disconnect()

    def _record(
        self, device: Device, door: str, reason: Reason, person: str | None
    ) -> None:
        with self.log.contained("writing to Activity", private=True):
            lock = er.async_get(self.hass).async_get_entity_id(
                Platform.LOCK, DOMAIN, device.unique_id(LOCK)
            )
            data = {ATTR_ENTITY_ID: lock, ATTR_DEVICE_ID: device.registry_id}
            facts = {"door": door, "reason": reason.value, "person": person}
            self.hass.bus.async_fire(EVENT_ACCESS, data | facts)
