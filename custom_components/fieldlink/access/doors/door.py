"""One door: its lock, its mode, and opening it for a card or the exit button."""

import asyncio
from collections.abc import Callable

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import STATE_OFF, STATE_ON
from homeassistant.core import (
    CALLBACK_TYPE,
    Event,
    EventStateChangedData,
    HomeAssistant,
    callback,
)
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.util import dt as dt_util

from ...base.entities.device import Device, automations_listen
from ...base.runtime.availability import Availability
from ...base.runtime.errors import translate
from ...base.runtime.issues import Issues
from ...base.runtime.supervisor import Supervisor
from ...const import LOGGER
from ...links.errors import FieldlinkError, InputError
from ..decision import DENIED, GRANTED, Mode, Reason, decide
from ..people import Person
from ..settings import (
    CONF_CONTACT,
    CONF_EXIT_BUTTON,
    CONF_HELD_OPEN_TIME,
    CONF_OPEN_TIME,
    CONF_OUTPUT,
    CONF_READERS,
    resolve,
)
from .contact import ContactAlarms
from .entities import ACCESS_EVENT, LOCK, MODE
from .exit_button import is_press
from .locking import Locking
from .memory import Memory
from .output import DoorOutput

_MISSING, _NOT_UNLOCKED = "door_entity_missing", "door_not_unlocked"

type Record = Callable[[Device, str, Reason, str | None], None]
"""Writes to Activity: the door's device and name, the reason, and the person."""


class Door:
    """Opens one output for those who may pass. The output's state owns availability."""

    def __init__(
        self,
        hass: HomeAssistant,
        subentry: ConfigSubentry,
        device: Device,
        availability: Availability,
        memory: Memory,
        locking: Locking,
        tasks: Supervisor,
        issues: Issues,
        record: Record,
    ) -> None:
        self.readers: set[str] = set()
        """The ids that its readers' card entities have now."""
        self.mode = Mode(memory.get(MODE, Mode.NORMAL))
        self._hass = hass
        self._subentry = subentry
        self._device = device
        self._availability = availability
        self._memory = memory
        self._locking = locking
        self._tasks = tasks
        self._issues = issues
        self._record = record
        self._output = DoorOutput(hass, subentry.data[CONF_OUTPUT])
        self._alarms = ContactAlarms(device, memory, tasks)
        self._lock = asyncio.Lock()
        self._exit_button: str | None = None
        self._stop_tracking: CALLBACK_TYPE | None = None
        device.publish(MODE, self.mode.value)

    def connect(self) -> None:
        """Find the door's entities, anew after a rename or a change of settings."""
        hass, data = self._hass, self._subentry.data
        if data[CONF_OUTPUT] != self._output.reference:
            self.release_output()
            self._output = DoorOutput(hass, data[CONF_OUTPUT])
            if self.mode is Mode.KEPT_UNLOCKED:
                self._tasks.spawn("door", self._async_open_for(Reason.CARD))
        self._alarms.held_open_time = data[CONF_HELD_OPEN_TIME]
        others = [
            data[k] for k in (CONF_OUTPUT, CONF_CONTACT, CONF_EXIT_BUTTON) if k in data
        ]
        found = {ref: resolve(hass, ref) for ref in (*data[CONF_READERS], *others)}
        self.readers = set(filter(None, (found[ref] for ref in data[CONF_READERS])))
        self._exit_button = resolve(hass, data.get(CONF_EXIT_BUTTON))
        self._set_issue(_MISSING, not all(found.values()))
        if self._stop_tracking:
            self._stop_tracking()
        tracked = list(filter(None, (found[ref] for ref in others)))
        self._stop_tracking = async_track_state_change_event(
            hass, tracked, self._changed
        )
        self._follow_states()

    def disconnect(self) -> None:
        self._alarms.stop()
        if self._stop_tracking:
            self._stop_tracking()
            self._stop_tracking = None

    def release_output(self) -> None:
        """Lock an output that this door keeps on and is about to lose."""
        if self.mode is Mode.KEPT_UNLOCKED:
            locking = self._locking.async_lock(self._output, self._subentry.title)
            self._tasks.spawn("door", locking)

    def clear_issues(self) -> None:
        for key in (_MISSING, _NOT_UNLOCKED):
            self._set_issue(key, False)

    async def async_take_card(self, tag_id: str, person: Person | None) -> None:
        async with self._lock:
            rights, today = person.rights() if person else None, dt_util.now().date()
            reason = decide(rights, self._subentry.subentry_id, self.mode, today)
            if reason is Reason.CARD:
                reason = await self._async_open_for(reason)
            self._report(reason, person.name if person else None, tag_id)
        if person and reason is Reason.CARD:
            await person.async_note_access(self._subentry.title)

    async def async_unlock(self) -> None:
        """Open for the open time, as a card does."""
        async with self._lock:
            if self.mode is Mode.LOCKED_DOWN:
                raise InputError("door_locked_down", name=self._subentry.title)
            await self._async_open()

    async def async_lock(self) -> None:
        """Lock now. This ends the mode that keeps the door unlocked."""
        is_kept = self.mode is Mode.KEPT_UNLOCKED
        await self._async_enter(Mode.NORMAL if is_kept else self.mode, locks=True)

    async def async_set_mode(self, name: str) -> None:
        mode = Mode(name)
        locks = mode is Mode.LOCKED_DOWN or self.mode is Mode.KEPT_UNLOCKED
        await self._async_enter(mode, locks=locks)

    async def _async_enter(self, mode: Mode, *, locks: bool) -> None:
        """A stricter mode holds at once, even if the output is out of reach."""
        title, is_done = self._subentry.title, True
        async with self._lock:
            if mode is Mode.KEPT_UNLOCKED:
                await self._locking.async_keep_unlocked(self._output)
            self.mode = mode
            self._device.publish(MODE, mode.value)
            await self._memory.async_try_set(MODE, mode.value)
            if locks and mode is not Mode.KEPT_UNLOCKED:
                is_done = await self._locking.async_lock(self._output, title)
        self._follow_states()
        if not is_done and mode is not Mode.LOCKED_DOWN:
            raise FieldlinkError("door_locks_later", name=title)

    @callback
    def _changed(self, event: Event[EventStateChangedData]) -> None:
        data = event.data
        is_button = data["entity_id"] == self._exit_button
        if (
            is_button
            and automations_listen(self._hass)
            and is_press(data["old_state"], data["new_state"])
        ):
            self._tasks.spawn("door", self._async_take_exit())
        self._follow_states()

    def _follow_states(self) -> None:
        hass, is_on = self._hass, self._output.is_on
        is_kept = self.mode is Mode.KEPT_UNLOCKED
        self._device.publish(LOCK, None if is_on is None else not is_on)
        # Home Assistant would drop a call to lock it while it is unavailable.
        self._availability.set(is_on is not None or is_kept)
        if is_on is not None and not self._lock.locked():
            self._set_issue(_NOT_UNLOCKED, is_kept and not is_on)
        entity_id = resolve(hass, self._subentry.data.get(CONF_CONTACT))
        contact = hass.states.get(entity_id) if entity_id else None
        is_open = (
            {STATE_ON: True, STATE_OFF: False}.get(contact.state) if contact else None
        )
        if automations_listen(hass):
            self._alarms.update(is_open=is_open, is_released=bool(is_on) or is_kept)

    async def _async_take_exit(self) -> None:
        async with self._lock:
            self._report(await self._async_open_for(Reason.EXIT_BUTTON), None, None)

    async def _async_open_for(self, reason: Reason) -> Reason:
        try:
            await self._async_open()
        except FieldlinkError as err:
            LOGGER.warning("%s did not open: %s", self._subentry.title, translate(err))
            return Reason.OUTPUT_FAILED
        return reason

    async def _async_open(self) -> None:
        if self.mode is Mode.KEPT_UNLOCKED:
            await self._locking.async_keep_unlocked(self._output)
            self._set_issue(_NOT_UNLOCKED, False)
        else:
            await self._output.async_pulse(self._subentry.data[CONF_OPEN_TIME])

    def _report(self, reason: Reason, person: str | None, tag_id: str | None) -> None:
        has_opened = reason in (Reason.CARD, Reason.EXIT_BUTTON)
        attributes = {"person": person, "reason": reason.value, "tag_id": tag_id}
        self._device.emit(
            ACCESS_EVENT.key, GRANTED if has_opened else DENIED, attributes
        )
        self._record(self._device, self._subentry.title, reason, person)

    def _set_issue(self, key: str, applies: bool) -> None:
        if applies:
            self._issues.create(
                key, self._subentry.subentry_id, {"name": self._subentry.title}
            )
        else:
            self._issues.delete(key, self._subentry.subentry_id)
