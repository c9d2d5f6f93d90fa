"""Raises a door's alarms from its contact: forced, and held open."""

import asyncio
import time

from ...base.entities.alarms import ALARM, CLEARED, RAISED, alarm_attributes
from ...base.entities.device import Device
from ...base.runtime.supervisor import Supervisor
from .memory import Memory

FORCED, HELD_OPEN = "door_forced", "door_held_open"
# The contact is polled, so a door that opened in time may be seen open a little later.
_GRACE = 2.0


class ContactAlarms:
    """Watches one contact. Raised alarms are stored, so that a restart repeats none."""

    def __init__(self, device: Device, memory: Memory, tasks: Supervisor) -> None:
        self.held_open_time = 0.0
        self._device = device
        self._memory = memory
        self._tasks = tasks
        self._loop = asyncio.get_running_loop()
        self._raised: list[str] = list(memory.get("alarms", ()))
        self._is_open: bool | None = None
        self._unseen_since: float | None = None
        self._is_released = False
        self._released_until = 0.0
        self._timer: asyncio.TimerHandle | None = None

    def update(self, *, is_open: bool | None, is_released: bool) -> None:
        """Take the contact's state, and whether the door may be opened now."""
        now = self._loop.time()
        if is_released or self._is_released:
            self._released_until = now + _GRACE
        self._is_released = is_released
        # After an outage, it may have opened at any time since it was last seen.
        opened_at = now if self._unseen_since is None else self._unseen_since
        if is_open and self._is_open is False and opened_at >= self._released_until:
            self._raise(FORCED)
        if is_open is None:
            self._unseen_since = opened_at
        else:
            self._is_open, self._unseen_since = is_open, None
        if is_open is False:
            for alarm in list(self._raised):
                self._raised.remove(alarm)
                self._emit(CLEARED, alarm)
        if not is_open or is_released:
            self.stop()
        elif self._timer is None:
            self._timer = self._loop.call_later(
                self.held_open_time, self._raise, HELD_OPEN
            )

    def stop(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None

    def _raise(self, alarm: str) -> None:
        if alarm not in self._raised:
            self._raised.append(alarm)
            self._emit(RAISED, alarm)

    def _emit(self, event_type: str, alarm: str) -> None:
        attributes = alarm_attributes(alarm, "door", int(time.time()))
        self._device.emit(ALARM.key, event_type, attributes)
        stored = list(self._raised) or None
        self._tasks.spawn("door alarm", self._memory.async_try_set("alarms", stored))
