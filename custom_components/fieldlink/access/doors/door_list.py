"""Keeps a running door for each door's subentry."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from itertools import count

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send

from ...base.entities.devices import Devices
from ...base.entities.switchboard import Switchboard
from ...base.runtime.availability import Availability
from ...base.runtime.caller import Caller, async_caller
from ...base.runtime.issues import Issues
from ...base.runtime.state_file import StateFile
from ...base.runtime.supervisor import Job, Supervisor, async_all, part
from ...base.runtime.text import translated
from ...links.errors import FieldlinkError, InputError
from ..log import AccessLog
from ..model.doors import DOOR, DoorSettings, DoorState, Mode
from ..model.log import Happening, LogEntry
from ..model.names import fitted, folded
from ..model.roster import Kind
from ..news import SIGNAL_NEWS, Topic
from ..references import device_of
from ..store.store import AccessStore
from ..store.subentries import stored_door, stored_doors
from .contact import ContactWatch
from .display import LEFT_UNLOCKED, DoorDisplay
from .door import Door
from .entities import door_entities
from .output import find_output
from .output_list import OutputList
from .passages import Passages, Visit
from .rules import ReleaseRules

_DAMAGED = "door_damaged"


@part
class DoorList(Mapping[str, Door]):
    """The running doors by subentry id."""

    _hass: HomeAssistant
    _entry: ConfigEntry
    _devices: Devices
    _availability: Availability
    _store: AccessStore
    _log: AccessLog
    _state: StateFile
    _tasks: Supervisor

    def __post_init__(self) -> None:
        self._doors: dict[str, Door] = {}
        self._outputs = OutputList(self._hass, self._state)
        self._is_started = False

    def __getitem__(self, door_id: str) -> Door:
        return self._doors[door_id]

    def __iter__(self) -> Iterator[str]:
        return iter(self._doors)

    def __len__(self) -> int:
        return len(self._doors)

    def follow_subentries(self, caller: Caller) -> None:
        """Add, change and remove doors. A damaged subentry costs only its door."""
        subentries = self._entry.get_subentries_of_type(DOOR)
        for door_id in self._doors.keys() - self._entry.subentries.keys():
            self._remove(door_id, caller)
        damaged, is_changed = {}, False
        for subentry in subentries:
            door = self._doors.get(subentry.subentry_id)
            if (settings := stored_door(subentry)) is None:
                damaged[subentry.subentry_id] = {"name": subentry.title}
            elif door is None or door.settings != settings:
                self._apply(subentry, settings, caller)
                is_changed = True
        self._tasks.issues.replace(_DAMAGED, damaged)
        if is_changed or not self._is_started:
            self.connect()

    def start(self) -> None:
        self._is_started = True
        for door in self.values():
            door.start()

    @callback
    def attach_outputs(self) -> None:
        """Give every door the output that is there now, and free those without one."""
        doors = [door.settings for door in self.values()]
        self._outputs.follow({door.output: door.inverted for door in doors})
        for door in self.values():
            door.attach_output()

    def connect(self) -> None:
        """Find every door's entities and output."""
        self.attach_outputs()
        doors = [door.settings for door in self.values()]
        readers = (device_of(self._hass, r) for door in doors for r in door.readers)
        Switchboard.of(self._hass).door_readers = {r.id for r in readers if r}
        for door in self.values():
            door.connect()

    async def async_follow(self) -> None:
        """Have every door check its output and its times."""
        for door in self.values():
            with self._tasks.side_job(Job.DOORS, subject=door.id):
                door.follow()

    async def async_close(self) -> None:
        doors = list(self.values())
        for door in doors:
            door.stop()
        for door in doors:
            await door.async_close()

    def _apply(
        self, subentry: ConfigSubentry, settings: DoorSettings, caller: Caller
    ) -> None:
        door_id, door = subentry.subentry_id, self._doors.get(subentry.subentry_id)
        settings = replace(settings, name=self._free_name(door_id, settings.name))
        availability = Availability(settings.name, self._availability)
        device = self._devices.add(
            door_id,
            availability,
            config_subentry_id=door_id,
            name=settings.name,
            model=translated(self._hass, f"config_subentries.{DOOR}.entry_type"),
        )
        if door is None:
            passages = Passages(self._hass, device, self._log, settings.name)
            door = self._doors[door_id] = Door(
                self._hass,
                settings,
                device,
                DoorDisplay(self._hass, device, availability, self._tasks),
                ReleaseRules(door_id, self._store, passages),
                ContactWatch(self._hass, device, self._store, self._state, self._tasks),
                passages,
                self._tasks,
            )
            if self._is_started:
                door.configure(settings, is_new=True)
                door.start()
                passages.note(Happening.DOOR_ADDED, Visit(caller))
        elif (old := door.settings) != settings:
            door.configure(settings)
            changed = [k for k, v in asdict(settings).items() if v != getattr(old, k)]
            door.passages.note(
                Happening.DOOR_CHANGED, Visit(caller), {"fields": changed}
            )
        self._describe(door)
        entries = self._hass.config_entries
        entries.async_update_subentry(self._entry, subentry, title=settings.name)

    def _describe(self, door: Door) -> None:
        async def run(command: Callable[[Caller], Awaitable[None]]) -> None:
            await self.async_command(command(await async_caller(self._hass)))

        descriptions = door_entities(
            lambda: run(door.async_lock),
            lambda: run(door.async_open),
            lambda mode: run(lambda caller: door.async_set_mode(Mode(mode), caller)),
            door.alarm_entities(),
        )
        self._devices.describe(door.device, descriptions)

    async def async_command(self, command: Awaitable[None]) -> None:
        """Run a door's command to its end, and try to store what it has changed."""

        async def run() -> None:
            try:
                await command
            finally:
                with suppress(FieldlinkError):
                    await self._store.async_flush()

        await self._tasks.async_run_to_end(run())

    async def async_command_each(
        self, door_ids: Iterable[str], command: Callable[[Door], Awaitable[None]]
    ) -> None:
        """Command some doors at once. One that refuses does not hold up the others."""
        if not (chosen := [self[key] for key in door_ids if key in self]):
            raise InputError("not_a_door")
        await async_all(self.async_command(command(door)) for door in chosen)

    def _free_name(self, door_id: str, typed: str) -> str:
        """A name that was typed beside the form, which had no way to refuse it."""
        old = self._doors.get(door_id)
        name = fitted(typed) or (old.settings.name if old else door_id)
        taken = {folded(d.settings.name) for d in self.values() if d is not old}
        names = (name if n == 1 else f"{name[:90]} ({n})" for n in count(1))
        return next(free for free in names if folded(free) not in taken)

    def _remove(self, door_id: str, caller: Caller) -> None:
        door = self._doors.pop(door_id)
        door.stop()
        door.display.clear_issues()
        self._devices.forget(door_id)
        name = door.settings.name
        entry = LogEntry(reason=Happening.DOOR_REMOVED, door_id=door_id, door=name)
        gone = {(kind, door_id): None for kind in (Kind.CONTACT, Kind.DISABLED)}
        # If Home Assistant fails to save the deletion, the door comes back shut.
        shut = {(Kind.DOOR, door_id): DoorState(mode=Mode.LOCKED_DOWN)}
        self._log.write(entry, caller, {**gone, **shut})
        own = [key for key in self._state.data if key.startswith(f"{door_id}.")]
        self._state.update_soon(dict.fromkeys(own))
        async_dispatcher_send(self._hass, SIGNAL_NEWS, Topic.DOORS)
        self.connect()


async def async_abandon_doors(
    hass: HomeAssistant, entry: ConfigEntry, store: AccessStore, tasks: Supervisor
) -> None:
    """Lock and free the outputs of an entry that is disabled or deleted.

    A repair names each door that may still be released.
    """

    async def abandon(door_id: str, door: DoorSettings) -> None:
        state = store.roster.doors.get(door_id, DoorState())
        may_be_released = state.mode is Mode.KEPT_UNLOCKED or bool(state.unlocked_until)
        if may_be_released:
            store.put_soon({(Kind.DOOR, door_id): DoorState()})
        if output := find_output(hass, door.output):
            output.driver.owner = None
            if may_be_released := may_be_released or output.driver.owes_off:
                with suppress(FieldlinkError):
                    await output.driver.async_end_now(door.inverted)
                    return
        if may_be_released:
            issues = Issues(hass, door_id, tasks.log)
            issues.create(LEFT_UNLOCKED, facts={"name": door.name})

    Switchboard.of(hass).door_readers = set()
    await asyncio.gather(*(abandon(*item) for item in stored_doors(entry).items()))
