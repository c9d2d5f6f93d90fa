"""Keeps a logger's alarms true to its levels, and names their sources."""

import asyncio

from homeassistant.core import HomeAssistant

from ...base.entities.alarm_tracker import AlarmTracker
from ...base.entities.alarms import Alarm, AlarmSource
from ...base.runtime.supervisor import Job, Supervisor, loop_time, part
from ...base.runtime.text import translated
from ...meters import METER_ALARMS, DeviceMeters
from ...protocols.rtu.inputs import CONDITIONS, input_label
from .entities import condition_key
from .state.levels import INPUT_OF, has_ended, input_faults
from .state.store import StateStore

# Longer than the pauses within an upload.
_QUIET = 10.0
_ALL_CONDITIONS = sorted({name for each in CONDITIONS.values() for name in each})


@part
class LoggerAlarms:
    """Raises and clears what a logger's archive leaves out.

    The archive has no event for a fault that was there before the first call, nor for
    the end of a flat battery. It has the true times, so the levels wait for its end.
    """

    _hass: HomeAssistant
    _store: StateStore
    _tracker: AlarmTracker
    _meters: DeviceMeters
    _tasks: Supervisor

    def __post_init__(self) -> None:
        self._tracker.sources.append(self._source_of)
        self._before_the_call = dict(self._tracker.raised)
        self._contact = self._store.state.last_contact
        self._quiet_at = 0.0
        self._waiting: asyncio.Task[None] | None = None

    def written(self) -> None:
        """Look at the levels when the logger has said all, if it has been heard."""
        if self._store.state.last_contact == self._contact:
            return
        self._quiet_at = loop_time() + _QUIET
        if self._waiting is None or self._waiting.done():
            self._waiting = self._tasks.spawn(
                Job.ALARMS, self._async_settle(), subject="levels"
            )

    async def _async_settle(self) -> None:
        while (left := self._quiet_at - loop_time()) > 0:  # noqa: ASYNC110
            await asyncio.sleep(left)
        state, tracker = self._store.state, self._tracker
        for alarm, began in list(tracker.raised.items()):
            # Only a level that this very event has set can speak against it at once.
            is_level = alarm.kind in _ALL_CONDITIONS and began["occurred_at"]
            may_end = is_level or self._before_the_call.get(alarm) == began
            if may_end and alarm.kind not in METER_ALARMS and has_ended(state, alarm):
                tracker.observe(alarm, False)
        for alarm, detail, at in input_faults(state):
            tracker.observe(alarm, True, at, detail)
        self._meters.clear_orphans()
        self._before_the_call, self._contact = dict(tracker.raised), state.last_contact

    def _source_of(self, alarm: Alarm) -> AlarmSource | None:
        if (number := INPUT_OF.get(alarm.source)) is None:
            return None
        conditions = (alarm.kind, *_ALL_CONDITIONS)
        keys: list[str] = [condition_key(number, name) for name in conditions]
        if (key := f"{self._store.owner}_{number}") in self._meters.by_key:
            meter = self._meters.as_source(key)
            if self._meters.configured(key).is_utility:
                return AlarmSource([*meter.keys, *keys], meter.label)
            keys[1:1] = meter.keys
        label = translated(self._hass, "common.input", number=input_label(number))
        return AlarmSource(keys, label)
