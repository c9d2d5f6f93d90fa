"""Alarms: their event, which is alike in every family, and their one tracker."""

import asyncio
from collections.abc import Awaitable, Callable, Container, Iterable, Mapping
from contextlib import suppress
from datetime import UTC, datetime
import time
from typing import Any, NamedTuple

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.start import async_at_started

from ...links.errors import FieldlinkError
from ..runtime.supervisor import Job, Supervisor, part
from .common import event
from .device import Device, automations_listen

RAISED, CLEARED, NOTICE = "raised", "cleared", "notice"
KINDS = (
    *("leak", "tamper", "magnet", "signal", "line_fault", "pulse_rate", "gas_meter"),
    *("threshold", "current", "temperature", "probe_fault", "fan", "analog", "mains"),
    *("battery", "power", "continuous_flow", "no_flow", "reverse_flow", "meter_fault"),
    *("door_forced", "door_held_open"),
)
"""The alarms that can be raised, in any family."""
ALARM = event("alarm", RAISED, CLEARED, NOTICE)
TRACKER = "alarm_tracker"
"""The name under which a tracker is stored."""
# Home Assistant logs a traceback for each write that fails.
_FIRST_SAVE_RETRIES, _LATER_SAVE_RETRIES = (10, 10, 30, 60, 120), 600


class Alarm(NamedTuple):
    """What is wrong, and at which of a device's inputs or parts."""

    kind: str
    source: str


def alarm_attributes(
    alarm: str, source: str, at: float | None, detail: str | None = None
) -> dict[str, Any]:
    """An alarm event's attributes: what is wrong, where, and since when."""
    occurred_at = None if at is None else datetime.fromtimestamp(at, UTC).isoformat()
    return {
        "alarm": alarm,
        "source": source,
        "detail": detail,
        "occurred_at": occurred_at,
    }


@part
class AlarmTracker:
    """Knows which of a device's alarms are raised, and delivers each change once.

    A change waits until automations listen. It is stored after its delivery, so a
    full disk holds no alarm back, and a restart neither repeats nor loses one.
    """

    _hass: HomeAssistant
    _device: Device
    _tasks: Supervisor
    _stored: Mapping[str, Any] | None
    _save: Callable[[dict[str, Any]], Awaitable[object]]

    def __post_init__(self) -> None:
        stored = self._stored or {}
        self.raised = {Alarm(*alarm) for alarm in stored.get("raised", ())}
        self._undelivered: list[Any] = list(stored.get("undelivered", ()))
        self._is_saved = True
        self._saving: asyncio.Task[None] | None = None
        self._stop_waiting: CALLBACK_TYPE | None = None

    def start(self) -> None:
        """Begin to deliver, now that the entities listen."""
        if self._stop_waiting is None:
            self._stop_waiting = async_at_started(self._hass, self.deliver)
            self.deliver()

    async def async_close(self) -> None:
        """Stop delivering, and make a last try to store."""
        if self._stop_waiting:
            self._stop_waiting()
            self._stop_waiting = None
        with suppress(FieldlinkError):
            await self._async_save()

    def observe(
        self,
        alarm: Alarm,
        is_on: bool | None,
        at: float | None = None,
        detail: str | None = None,
    ) -> None:
        """Follow a level. One that is on at first sight is raised; None is unknown."""
        if is_on is not None and is_on != (alarm in self.raised):
            attributes = alarm_attributes(*alarm, at or int(time.time()), detail)
            self.report(RAISED if is_on else CLEARED, attributes)

    def clear_others(self, own: Iterable[Alarm], besides: Container[str] = ()) -> None:
        """Clear what only a replaced device could raise, `besides` these kinds."""
        for alarm in sorted(self.raised.difference(own)):
            if alarm.kind not in besides:
                self.observe(alarm, False)

    def report(self, event_type: str, attributes: Mapping[str, Any]) -> None:
        """Deliver an event that the device itself has recorded."""
        alarm = Alarm(attributes["alarm"], attributes["source"])
        if event_type == RAISED:
            self.raised.add(alarm)
        elif event_type == CLEARED:
            self.raised.discard(alarm)
        self._undelivered.append([event_type, attributes])
        self._deliver_and_save()

    @callback
    def deliver(self, _: object = None) -> None:
        """Deliver what has waited, if automations listen by now."""
        if self._undelivered and automations_listen(self._hass):
            self._deliver_and_save()

    def _deliver_and_save(self) -> None:
        if self._stop_waiting and automations_listen(self._hass):
            waiting, self._undelivered = self._undelivered, []
            for event_type, attributes in waiting:
                self._device.emit(ALARM.key, event_type, attributes)
        self._is_saved = False
        if self._saving is None or self._saving.done():
            pauses = iter(_FIRST_SAVE_RETRIES)
            self._saving = self._tasks.keep_running(
                Job.ALARMS,
                self._async_save,
                lambda _: asyncio.sleep(next(pauses, _LATER_SAVE_RETRIES)),
                ends=True,
            )

    async def _async_save(self) -> None:
        while not self._is_saved:
            self._is_saved = True
            raised, waiting = sorted(map(list, self.raised)), [*self._undelivered]
            try:
                await self._save({"raised": raised, "undelivered": waiting})
            except BaseException:
                self._is_saved = False
                raise
