"""Raises a door's alarms from its contact: forced, and held open."""

import asyncio
from typing import Any

from homeassistant.core import HomeAssistant

from ...base.entities.alarms import TRACKER, Alarm, AlarmTracker
from ...base.entities.device import Device
from ...base.runtime.supervisor import Supervisor
from ..store import SubentryState

FORCED, HELD_OPEN = Alarm("door_forced", "door"), Alarm("door_held_open", "door")
# The contact is polled, so a door that opened in time may be seen open a little later.
_GRACE = 2.0


class ContactWatch:
    """Tells from one contact whether its door was forced, or is held open."""

    def __init__(
        self,
        hass: HomeAssistant,
        device: Device,
        state: SubentryState,
        tasks: Supervisor,
    ) -> None:
        async def save(tracker: dict[str, Any]) -> None:
            await state.async_set(TRACKER, tracker)
            await state.async_set("alarms", None)

        # Release 0.2.0 stored the kinds alone.
        old = {"raised": [(kind, "door") for kind in state.get("alarms", ())]}
        self.alarms = AlarmTracker(hass, device, tasks, state.get(TRACKER, old), save)
        self.held_open_time = 0.0
        self._loop = asyncio.get_running_loop()
        self._is_open: bool | None = None
        self._unseen_since: float | None = None
        self._is_released = False
        self._released_until = 0.0
        self._timer: asyncio.TimerHandle | None = None

    def update(self, *, is_open: bool | None, is_released: bool) -> None:
        """Follow the contact's state, and whether the door may be opened now."""
        now = self._loop.time()
        if is_released or self._is_released:
            self._released_until = now + _GRACE
        self._is_released = is_released
        # After an outage, it may have opened at any time since it was last seen.
        opened_at = now if self._unseen_since is None else self._unseen_since
        if is_open and self._is_open is False and opened_at >= self._released_until:
            self.alarms.observe(FORCED, True)
        if is_open is None:
            self._unseen_since = opened_at
        else:
            self._is_open, self._unseen_since = is_open, None
        if is_open is False:
            self.alarms.observe(FORCED, False)
            self.alarms.observe(HELD_OPEN, False)
        if not is_open or is_released:
            self.stop()
        elif self._timer is None:
            self._timer = self._loop.call_later(
                self.held_open_time, self.alarms.observe, HELD_OPEN, True
            )

    def stop(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None
