"""Runs the doors and people."""

import asyncio
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.start import async_at_started

from ..base.entities.activity import Activity
from ..base.entities.cards import SCANNED
from ..base.entities.device import SIGNAL_EVENT, Attributes
from ..base.entities.shielding import shield, unshield
from ..base.entities.switchboard import SIGNAL_OUTPUTS
from ..base.entry.coordinator import Coordinator, FieldlinkConfigEntry
from ..base.runtime.caller import Caller, browser_caller
from ..base.runtime.supervisor import Job
from ..const import DOMAIN, HOUR
from ..links.errors import FieldlinkError
from .activity import passage_entities
from .device_edits import DeviceEdits
from .doors.door_list import DoorList, async_abandon_doors
from .model.people import Group, Person
from .model.roster import Kind, Records
from .people.changes import Changes
from .people.shown import ShownPeople
from .people.upgrade import HAS_STORE, Upgrade
from .references import is_lost
from .scans import Scans
from .service import AccessService, AccessSettings, Parts

_NAMES_SHOWN = 10
_SETTLE, _DOOR_CHECK, _STORE_RETRY = 1.0, 1.0, 10.0


class AccessCoordinator(Coordinator[AccessSettings]):
    """Joins doors and people, and tells them what changes in Home Assistant."""

    settings_type = AccessSettings
    scans: Scans
    _doors: DoorList
    _shown: ShownPeople
    _upgrade: Upgrade

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self._service = AccessService.of(hass, entry)
        self._store = self._service.store
        self._activity = Activity.of(hass)
        self._check: asyncio.Task[None] | None = None
        self._clearing: asyncio.Task[None] | None = None

    @override
    async def async_setup(self) -> None:
        hass, entry, tasks, state = self.hass, self.entry, self.tasks, self.state
        service, store, log = self._service, self._store, self._service.log
        await state.async_load()
        await self.async_hold(store.opened(tasks, exists=HAS_STORE in state.data))
        self.availability.set(True)
        own = (hass, entry, self.devices, self.availability, store)
        changes = Changes(hass, store, log, service.door_names, tasks)
        upgrade = self._upgrade = Upgrade(hass, entry, store, state, changes, tasks)
        doors = self._doors = DoorList(*own, log, state, tasks)
        shown = self._shown = ShownPeople(*own, changes, upgrade, tasks)
        self.scans = Scans(
            hass, store, doors, shown, changes, service.enrolments, tasks
        )
        service.parts, store.on_change = Parts(doors, changes, shown), self._on_records
        self.resources.push_async_callback(self._async_close)
        self.resources.callback(
            async_dispatcher_connect(hass, SIGNAL_OUTPUTS, doors.attach_outputs)
        )
        upgrade.take_modes()
        shown.restore_subentries()
        edits = DeviceEdits(hass, entry, store, log, doors)
        edits.catch_up()
        self.resources.callback(
            hass.bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, edits.on_update)
        )
        self._follow_subentries(Caller())
        if store.is_readable:
            with suppress(FieldlinkError):
                await upgrade.async_clear_away()

    @override
    def start(self) -> None:
        hass, on_shutdown = self.hass, self.resources.callback
        self._follow_subentries(Caller())
        self._doors.start()
        for known in er.async_entries_for_config_entry(
            er.async_get(hass), self.entry.entry_id
        ):
            self._shield(known.entity_id)
        on_shutdown(self.entry.add_update_listener(self._async_updated))
        on_shutdown(async_dispatcher_connect(hass, SIGNAL_EVENT, self._on_event))
        listen = hass.bus.async_listen
        on_shutdown(listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._on_entity))
        on_shutdown(async_at_started(hass, self._check_now))
        self.tasks.repeat(
            Job.DOORS, _DOOR_CHECK, self._doors.async_follow, subject="times"
        )
        if self._store.is_readable:
            self.tasks.keep_running(Job.DOORS, self._async_prune, subject="log")
        else:
            self.tasks.repeat(
                Job.DOORS, _STORE_RETRY, self._async_reopen, subject="store"
            )

    @override
    async def async_remove(self) -> None:
        """Lock the doors, and forget everybody. The log stays."""
        store = self._store
        with suppress(FieldlinkError):
            async with store.opened(self.tasks, exists=False):
                await async_abandon_doors(self.hass, self.entry, store, self.tasks)
                store.put_soon(dict.fromkeys(store.roster.everything()))
        for door in self._service.doors().values():
            unshield(self.hass, door.output)
        await self.tasks.async_stop()
        self._service.forget()
        await super().async_remove()

    @override
    async def async_forget_device(self, identifier: str) -> bool:
        """Delete a door or a person with their device."""
        registry = dr.async_get(self.hass)
        known = registry.async_get_device_by_identifier(
            (DOMAIN, identifier), self.entry.entry_id
        )
        if known and (key := known.config_subentry_id):
            self.hass.config_entries.async_remove_subentry(self.entry, key)
        return True

    @override
    def diagnostics(self) -> dict[str, Any]:
        """The counts and modes, with no name and no card."""
        roster = self._store.roster
        people = roster.people.values()
        return {
            "store_is_readable": self._store.is_readable,
            "people": len(people),
            "people_by_number_of_cards": Counter(len(p.cards) for p in people),
            "groups": len(roster.groups),
            "withdrawn_cards": len(roster.withdrawn),
            "doors": [
                {
                    "mode": door.mode,
                    "readers": len(door.settings.readers),
                    "readers_found": len(door.inputs.readers),
                    "inverted": door.settings.inverted,
                    "fields": sorted(self.entry.subentries[door.id].data),
                }
                for door in self._doors.values()
            ],
        }

    async def _async_close(self) -> None:
        self._service.parts = None
        await self._doors.async_close()
        self._activity.leave_out_for_doors(())
        if self.entry.disabled_by:
            await async_abandon_doors(self.hass, self.entry, self._store, self.tasks)

    async def _async_prune(self) -> None:
        while True:
            # Not at the start, when the clock may still be wrong.
            await asyncio.sleep(HOUR)
            with suppress(FieldlinkError):
                await self._service.log.async_prune()

    async def _async_reopen(self) -> None:
        await self._store.async_check_readable()
        self.hass.config_entries.async_schedule_reload(self.entry.entry_id)

    async def _async_updated(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self._follow_subentries(browser_caller())

    def _follow_subentries(self, caller: Caller) -> None:
        self._doors.follow_subentries(caller)
        self._shown.follow_subentries(caller)
        self._check_soon()

    def _on_records(self, records: Records) -> None:
        self._shown.follow_records(records)
        if any(kind in (Kind.PERSON, Kind.GROUP) for kind, _ in records):
            self._check_soon()

    @callback
    def _on_event(
        self, entity_id: str, event_type: str, attributes: Attributes
    ) -> None:
        if event_type == SCANNED and not self.tasks.is_stopped:
            self.scans.handle(entity_id, attributes["tag_id"])

    @callback
    def _on_entity(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if "old_entity_id" in event.data:
            # The old id may go to another reader at any moment.
            self._doors.connect()
        elif event.data["action"] == "create":
            self.hass.loop.call_soon(self._shield, event.data["entity_id"])
        self._check_soon()

    def _shield(self, entity_id: str) -> None:
        """Shield an entity if it is a person's switch."""
        known = er.async_get(self.hass).async_get(entity_id)
        own = (self.entry.entry_id, Platform.SWITCH)
        if known and (known.config_entry_id, known.domain) == own:
            shield(self.hass, entity_id)

    def _check_soon(self) -> None:
        """Look for what is missing, once for a whole burst of changes."""

        async def check() -> None:
            await asyncio.sleep(_SETTLE)
            self._check_now()

        if self._check is None or self._check.done():
            self._check = self.tasks.spawn(Job.DOORS, check(), subject="check")

    @callback
    def _check_now(self, _: object = None) -> None:
        hass, roster = self.hass, self._store.roster
        self._doors.connect()
        for door in self._doors.values():
            door.check_entities()
        doors = [door.settings for door in self._doors.values()]
        self._activity.leave_out_for_doors(passage_entities(hass, self.entry, doors))
        holders: list[Group | Person] = [
            *roster.groups.values(),
            *roster.people.values(),
        ]
        lost = {s for s in {h.schedule for h in holders} if is_lost(hass, s)}
        self._name_in(
            "schedule_missing", (h.name for h in holders if h.schedule in lost)
        )
        self._name_in("people_missing", self._shown.missing)
        is_clearing = self._clearing and not self._clearing.done()
        if self._store.is_readable and not is_clearing:
            self._clearing = self.tasks.keep_running(
                Job.DOORS,
                self._upgrade.async_clear_away,
                lambda _: asyncio.sleep(_STORE_RETRY),
                subject="upgrade",
                ends=True,
            )

    def _name_in(self, issue: str, names: Iterable[str]) -> None:
        ordered = sorted(names)
        text = ", ".join(ordered[:_NAMES_SHOWN]) + "…" * (len(ordered) > _NAMES_SHOWN)
        self.issues.replace(issue, {"": {"names": text}} if ordered else {})
