"""Shows a door's state on its entities, and raises its repairs."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util import dt as dt_util

from ...base.entities.device import Device
from ...base.runtime.availability import Availability
from ...base.runtime.issues import Issues
from ...base.runtime.supervisor import Supervisor, part
from ..model.doors import DoorState, DoorStatus, Mode
from ..news import SIGNAL_NEWS, Topic
from .entities import LOCK, MODE
from .output import DoorOutput

LEFT_UNLOCKED = "door_left_unlocked"
"""A repair that belongs to the door, so that it outlasts the entry."""
_MISSING, _NOT_UNLOCKED = "door_entity_missing", "door_not_unlocked"


@part
class DoorDisplay:
    """Owns the availability of one door's lock, which follows its output."""

    _hass: HomeAssistant
    _device: Device
    _availability: Availability
    _tasks: Supervisor
    _announced: DoorStatus | None = None

    def show(
        self, name: str, state: DoorState, output: DoorOutput, *, is_allowed: bool
    ) -> None:
        """Show the mode and the confirmed state. A rule may allow it to be released."""
        ends = state.unlocked_until and dt_util.utc_from_timestamp(state.unlocked_until)
        attributes = {"unlocked_until": ends.isoformat()} if ends else None
        is_locked = None if output.is_released is None else not output.is_released
        self._device.publish(MODE, state.mode.value)
        self._device.publish(LOCK, is_locked, attributes)
        # Home Assistant would drop a call to lock it while it is unavailable.
        self._availability.set(output.is_reachable or is_allowed)
        is_kept = state.mode is Mode.KEPT_UNLOCKED
        if is_locked is not None or not is_kept:
            self._set_issue(_NOT_UNLOCKED, name, is_kept and output.is_seen_locked)
        if is_locked:
            own = Issues(self._hass, self._device.identifier, self._tasks.log)
            own.delete(LEFT_UNLOCKED)

    def announce(self, status: DoorStatus) -> None:
        """Tell the panel, if the door stands otherwise than it did."""
        if status != self._announced:
            self._announced = status
            async_dispatcher_send(self._hass, SIGNAL_NEWS, Topic.DOORS)

    def show_missing(self, name: str, is_missing: bool) -> None:
        """Have a repair while an entity that the door needs is gone."""
        self._set_issue(_MISSING, name, is_missing)

    def clear_issues(self) -> None:
        for key in (_MISSING, _NOT_UNLOCKED):
            self._tasks.issues.delete(key, self._device.identifier)

    def _set_issue(self, key: str, name: str, applies: bool) -> None:
        if applies:
            self._tasks.issues.create(key, self._device.identifier, {"name": name})
        else:
            self._tasks.issues.delete(key, self._device.identifier)
