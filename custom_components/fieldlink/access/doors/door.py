"""One door: its lock, its mode, and opening it for a card or the exit button."""

import asyncio
from collections.abc import Callable
from datetime import timedelta

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import STATE_OFF, STATE_ON, STATE_UNAVAILABLE, Platform
from homeassistant.core import (
    CALLBACK_TYPE,
    Event,
    EventStateChangedData,
    HomeAssistant,
    State,
    callback,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.util import dt as dt_util

from ...base.entities.device import Device, automations_listen
from ...base.runtime.availability import Availability
from ...base.runtime.errors import translate
from ...base.runtime.issues import Issues
from ...base.runtime.supervisor import Job, Supervisor, part
from ...const import DOMAIN, LOGGER
from ...links.errors import FieldlinkError, InputError
from ..model import DENIED, GRANTED, Mode, Reason, decide
from ..references import is_on, resolve
from ..store import SubentryState, stored_door
from .contact import ContactWatch
from .entities import ACCESS_EVENT, LOCK, MODE
from .output import DoorOutputs
from .people import Person

LEFT_UNLOCKED = "door_left_unlocked"
"""A repair that belongs to the door, so that it outlasts the entry."""
_MISSING, _NOT_UNLOCKED = "door_entity_missing", "door_not_unlocked"

type LogPassage = Callable[[Device, str, Reason, str | None], None]
"""Writes to Activity: the door's device and name, the reason, and the person."""
# A button sends several events for one press. The first that it has of these counts.
_PRESSES = ("press_start", "single_press", "press", "pressed", "initial_press")
_FRESH = timedelta(seconds=5)


@part
class Door:
    """Opens one output for those who may pass. The output's state owns availability."""

    _hass: HomeAssistant
    _subentry: ConfigSubentry
    _device: Device
    _availability: Availability
    _state: SubentryState
    _outputs: DoorOutputs
    _tasks: Supervisor
    _log_passage: LogPassage

    def __post_init__(self) -> None:
        self.readers: set[str] = set()
        """The ids that its readers' card entities have now."""
        self.mode = Mode(self._state.get(MODE, Mode.NORMAL))
        self._settings = stored_door(self._subentry)
        self._contact = ContactWatch(self._hass, self._device, self._state, self._tasks)
        self._lock = asyncio.Lock()
        self._exit_button: str | None = None
        self._untrack: CALLBACK_TYPE | None = None
        self._device.publish(MODE, self.mode.value)

    def connect(self) -> None:
        """Find the door's entities, anew after a rename or a change of settings."""
        hass, door = self._hass, stored_door(self._subentry)
        if has_new_output := door.output != self._settings.output:
            self.release_output()
        self._settings = door
        if has_new_output and self.mode is Mode.KEPT_UNLOCKED:
            self._tasks.spawn(Job.DOORS, self._async_open_for(Reason.CARD))
        self._contact.held_open_time = door.held_open_time
        self._contact.alarms.start()
        others = list(filter(None, (door.output, door.contact, door.exit_button)))
        found = {ref: resolve(hass, ref) for ref in (*door.readers, *others)}
        self.readers = set(filter(None, (found[ref] for ref in door.readers)))
        self._exit_button = resolve(hass, door.exit_button)
        self._set_issue(_MISSING, not all(found.values()))
        if self._untrack:
            self._untrack()
        tracked = list(filter(None, (found[ref] for ref in others)))
        self._untrack = async_track_state_change_event(hass, tracked, self._changed)
        self._follow_states()

    def disconnect(self) -> None:
        self._contact.stop()
        if self._untrack:
            self._untrack()
            self._untrack = None

    async def async_close(self) -> None:
        """Stop following the entities, and store the alarms."""
        self.disconnect()
        await self._contact.alarms.async_close()

    def release_output(self) -> None:
        """Lock an output that this door keeps on and is about to lose."""
        if self.mode is Mode.KEPT_UNLOCKED:
            locking = self._outputs.async_lock(
                self._settings.output, self._subentry.title
            )
            self._tasks.spawn(Job.DOORS, locking)

    def clear_issues(self) -> None:
        for key in (_MISSING, _NOT_UNLOCKED):
            self._set_issue(key, False)

    async def async_handle_card(self, tag_id: str, person: Person | None) -> None:
        async with self._lock:
            rights, today = person.rights() if person else None, dt_util.now().date()
            reason = decide(rights, self._subentry.subentry_id, self.mode, today)
            if reason is Reason.CARD:
                reason = await self._async_open_for(reason)
            self._report(reason, person.name if person else None, tag_id)
        if person and reason is Reason.CARD:
            await person.async_record_access(self._subentry.title)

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

    async def async_set_mode(self, mode: Mode) -> None:
        locks = mode is Mode.LOCKED_DOWN or self.mode is Mode.KEPT_UNLOCKED
        await self._async_enter(mode, locks=locks)

    async def _async_enter(self, mode: Mode, *, locks: bool) -> None:
        """Change the mode. A stricter one holds even if the output is out of reach."""
        title, is_done = self._subentry.title, True
        async with self._lock:
            if mode is Mode.KEPT_UNLOCKED:
                await self._outputs.async_keep_unlocked(self._settings.output)
            self.mode = mode
            self._device.publish(MODE, mode.value)
            await self._state.async_try_set(MODE, mode.value)
            if locks and mode is not Mode.KEPT_UNLOCKED:
                is_done = await self._outputs.async_lock(self._settings.output, title)
        self._follow_states()
        if not is_done and mode is not Mode.LOCKED_DOWN:
            raise FieldlinkError("door_locks_later", name=title)

    @callback
    def _changed(self, event: Event[EventStateChangedData]) -> None:
        data = event.data
        is_button = data["entity_id"] == self._exit_button
        is_pressed = is_button and is_press(data["old_state"], data["new_state"])
        if is_pressed and automations_listen(self._hass):
            self._tasks.spawn(Job.DOORS, self._async_handle_exit())
        self._follow_states()

    def _follow_states(self) -> None:
        hass, door = self._hass, self._settings
        is_released, is_kept = is_on(hass, door.output), self.mode is Mode.KEPT_UNLOCKED
        self._device.publish(LOCK, None if is_released is None else not is_released)
        # Home Assistant would drop a call to lock it while it is unavailable.
        self._availability.set(is_released is not None or is_kept)
        if is_released is not None and not self._lock.locked():
            self._set_issue(_NOT_UNLOCKED, is_kept and not is_released)
        if is_released is False:
            own = Issues(hass, self._subentry.subentry_id, self._tasks.log)
            own.delete(LEFT_UNLOCKED)
        if automations_listen(hass):
            self._contact.update(
                is_open=is_on(hass, door.contact), is_released=is_released or is_kept
            )

    async def _async_handle_exit(self) -> None:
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
            await self._outputs.async_keep_unlocked(self._settings.output)
            self._set_issue(_NOT_UNLOCKED, False)
        else:
            await self._outputs.async_pulse(
                self._settings.output, self._settings.open_time
            )

    def _report(self, reason: Reason, person: str | None, tag_id: str | None) -> None:
        opened = reason in (Reason.CARD, Reason.EXIT_BUTTON)
        attributes = {"person": person, "reason": reason.value, "tag_id": tag_id}
        self._device.emit(ACCESS_EVENT.key, GRANTED if opened else DENIED, attributes)
        self._log_passage(self._device, self._subentry.title, reason, person)

    def _set_issue(self, key: str, applies: bool) -> None:
        if applies:
            self._tasks.issues.create(
                key, self._subentry.subentry_id, {"name": self._subentry.title}
            )
        else:
            self._tasks.issues.delete(key, self._subentry.subentry_id)


def is_press(old: State | None, new: State | None) -> bool:
    """Whether this change of state is someone pressing the button."""
    if old is None or new is None or old.state in (STATE_UNAVAILABLE, new.state):
        return False
    if new.domain == Platform.BINARY_SENSOR:
        return (old.state, new.state) == (STATE_OFF, STATE_ON)
    # The others show the time of their last press, which a restart may restore.
    pressed_at = dt_util.parse_datetime(new.state)
    if pressed_at is None or abs(dt_util.utcnow() - pressed_at) > _FRESH:
        return False
    offered = new.attributes.get("event_types", ())
    press = next((name for name in _PRESSES if name in offered), None)
    return press in (None, new.attributes.get("event_type"))


def can_be_pressed(hass: HomeAssistant, reference: str) -> bool:
    """Whether it can be an exit button. Our events of a card or a denial cannot."""
    known = er.async_get(hass).async_get(reference)
    if known is None or (known.platform, known.domain) != (DOMAIN, Platform.EVENT):
        return True
    return known.translation_key in ("button", "signal")
