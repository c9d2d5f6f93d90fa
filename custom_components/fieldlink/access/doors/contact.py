"""Raises a door's alarms from its contact: forced, and held open."""

import asyncio
from enum import Enum, auto
from typing import Any

from homeassistant.const import STATE_OFF, STATE_ON, STATE_UNKNOWN
from homeassistant.core import HomeAssistant

from ...base.entities.alarm_tracker import AlarmTracker
from ...base.entities.alarms import TRACKER, Alarm
from ...base.entities.device import Device
from ...base.runtime.state_file import StateFile
from ...base.runtime.supervisor import Supervisor, loop_time, part
from ..model.roster import Kind
from ..store.store import AccessStore

FORCED, HELD_OPEN = Alarm("door_forced", "door"), Alarm("door_held_open", "door")
# The contact is polled, so a door that opened in time may be seen open a little later.
_GRACE = 2.0


class Permission(Enum):
    """Whether a door may be opened."""

    GIVEN = auto()
    REFUSED = auto()
    IN_DOUBT = auto()
    """It is kept unlocked, but its device is silent, and may have lost power."""
    FOUND_LOCKED = auto()
    """It should be kept unlocked, and is not."""

    @property
    def may_open(self) -> bool:
        return self in (Permission.GIVEN, Permission.IN_DOUBT)


@part
class ContactWatch:
    """Tells from one contact whether its door was forced, or is held open.

    A door counts as shut until it is seen open, and that is stored. So one that was
    opened while nobody watched is forced too.
    """

    _hass: HomeAssistant
    _device: Device
    _store: AccessStore
    _state: StateFile
    _tasks: Supervisor

    def __post_init__(self) -> None:
        self._door_id, state = self._device.identifier, self._state
        name, old_name = f"{self._door_id}.{TRACKER}", f"{self._door_id}.alarms"

        async def save(tracker: dict[str, Any]) -> None:
            await state.async_update({name: tracker, old_name: None})

        # Release 0.2.0 stored the kinds alone.
        old = {"raised": [(kind, "door") for kind in state.data.get(old_name, ())]}
        stored = state.data.get(name, old)
        self.alarms = AlarmTracker(self._hass, self._device, self._tasks, stored, save)
        self._lost_since: float | None = loop_time()
        self._permission = Permission.REFUSED
        self._allowed_until = 0.0
        self._opened_in_doubt = False
        self._held_since: float | None = None
        self._timer: asyncio.TimerHandle | None = None

    def accept(self, is_open: bool | None) -> None:
        """Take the door as it stands now, with no alarm."""
        if is_open is not None and is_open != self._was_open:
            self._store.put_soon({(Kind.CONTACT, self._door_id): is_open})

    def update(
        self, contact: str | None, permission: Permission, held_open_time: float
    ) -> None:
        """Follow the contact's state, and whether the door may be opened now."""
        now, is_open = (
            loop_time(),
            {STATE_ON: True, STATE_OFF: False}.get(contact or ""),
        )
        self._follow_permission(permission, now)
        # During an outage it may have opened rightly, but not so long ago that it
        # would be held open. A contact that is only unknown tells when it opens.
        opened_at = max(self._lost_since or now, now - held_open_time)
        is_lost = is_open is None and contact != STATE_UNKNOWN
        self._lost_since = (self._lost_since or now) if is_lost else None
        if is_open and not self._was_open:
            self._opened_in_doubt |= permission is Permission.IN_DOUBT
            if opened_at >= self._allowed_until:
                self.alarms.observe(FORCED, True)
        self.accept(is_open)
        if is_open is False:
            self.alarms.observe(FORCED, False)
            self.alarms.observe(HELD_OPEN, False)
        if is_open is False or permission.may_open:
            self._held_since = None
        if not is_open or permission.may_open:
            self.stop()
        elif self._timer is None:
            # The time runs on through an outage, so a flapping contact hides nothing.
            self._held_since = self._held_since or now
            self._timer = self._hass.loop.call_at(
                self._held_since + held_open_time, self.alarms.observe, HELD_OPEN, True
            )

    def stop(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None

    @property
    def _was_open(self) -> bool:
        return self._store.roster.contacts.get(self._door_id, False)

    def _follow_permission(self, permission: Permission, now: float) -> None:
        before, self._permission = self._permission, permission
        if (before, permission) == (Permission.IN_DOUBT, Permission.FOUND_LOCKED):
            self._allowed_until = 0
            if self._opened_in_doubt:
                self.alarms.observe(FORCED, True)
        elif before.may_open or permission.may_open:
            self._allowed_until = now + _GRACE
        self._opened_in_doubt &= permission is Permission.IN_DOUBT
