"""Raises a door's alarms from its contact: forced, and held open."""

import asyncio
from typing import Any

from homeassistant.core import HomeAssistant

from ...base.entities.alarms import TRACKER, Alarm, AlarmTracker
from ...base.entities.device import Device
from ...base.runtime.state_file import StateFile
from ...base.runtime.supervisor import Supervisor, loop_time, part
from ..model.roster import Kind
from ..store.store import AccessStore

FORCED, HELD_OPEN = Alarm("door_forced", "door"), Alarm("door_held_open", "door")
# The contact is polled, so a door that opened in time may be seen open a little later.
_GRACE = 2.0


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
        self._unseen_since: float | None = loop_time()
        self._may_open = False
        self._allowed_until = 0.0
        self._timer: asyncio.TimerHandle | None = None

    def accept(self, is_open: bool | None) -> None:
        """Take the door as it stands now, with no alarm."""
        if is_open is not None and is_open != self._was_open:
            self._store.put_soon({(Kind.CONTACT, self._door_id): is_open})

    def update(
        self, held_open_time: float, *, is_open: bool | None, may_open: bool
    ) -> None:
        """Follow the contact's state, and whether the door may be opened now."""
        now = loop_time()
        if may_open or self._may_open:
            self._allowed_until = now + _GRACE
        self._may_open = may_open
        # After an outage, it may have opened at any time since it was last seen.
        opened_at = now if self._unseen_since is None else self._unseen_since
        if is_open and not self._was_open and opened_at >= self._allowed_until:
            self.alarms.observe(FORCED, True)
        self._unseen_since = opened_at if is_open is None else None
        self.accept(is_open)
        if is_open is False:
            self.alarms.observe(FORCED, False)
            self.alarms.observe(HELD_OPEN, False)
        if not is_open or may_open:
            self.stop()
        elif self._timer is None:
            self._timer = self._hass.loop.call_later(
                held_open_time, self.alarms.observe, HELD_OPEN, True
            )

    @property
    def _was_open(self) -> bool:
        return self._store.roster.contacts.get(self._door_id, False)

    def stop(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None
