"""Keeps a device's alarms, shows them, and delivers each change."""

import asyncio
from collections.abc import (
    Awaitable,
    Callable,
    Collection,
    Container,
    Iterable,
    Mapping,
    Sequence,
)
from contextlib import suppress
from dataclasses import replace
import time
from typing import Any, NamedTuple

from homeassistant.const import Platform
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.start import async_at_started
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalType

from ...const import DOMAIN
from ...links.errors import FieldlinkError
from ..runtime.supervisor import Job, Supervisor, part
from .activity import ALARM_LINE, Activity
from .alarm_text import alarm_message
from .alarms import (
    ACTIVE_ALARM,
    ALARM,
    ALARM_STATE,
    CLEARED,
    KINDS,
    NO_ALARM,
    RAISED,
    Alarm,
    AlarmSource,
    active_alarm,
    alarm_attributes,
)
from .descriptions import Description
from .device import Attributes, Device, automations_listen
from .names import area_name, device_name, registered, with_area

SIGNAL_RAISED: SignalType[NamedAlarm] = SignalType(f"{DOMAIN}_alarm_raised")
SIGNAL_STANDING: SignalType[()] = SignalType(f"{DOMAIN}_alarms_standing")
"""More of the alarms that were raised before are known to stand."""
_TRACKERS: HassKey[dict[AlarmTracker, None]] = HassKey(f"{DOMAIN}_trackers")
# Home Assistant logs a traceback for each write that fails.
_FIRST_SAVE_RETRIES, _LATER_SAVE_RETRIES = (10, 10, 30, 60, 120), 600


class NamedAlarm(NamedTuple):
    """An alarm's event, with the names that its device and source have now."""

    attributes: Attributes
    entity: er.RegistryEntry | None
    """The device's Alarm entity."""
    own_entities: Sequence[er.RegistryEntry] = ()
    """That one, and the others that show all of the device's alarms."""
    source_entities: Sequence[er.RegistryEntry] = ()


def standing_alarms(hass: HomeAssistant) -> list[NamedAlarm]:
    """The alarms that are raised now, in all running devices."""
    return [each for t in hass.data.get(_TRACKERS, ()) for each in t.standing()]


def named_alarm(
    hass: HomeAssistant, device_id: str | None, attributes: Attributes
) -> NamedAlarm | None:
    """The alarm of an event that a device has fired."""
    trackers = hass.data.get(_TRACKERS, ())
    tracker = next((each for each in trackers if each.device_id == device_id), None)
    return tracker.named(attributes["event_type"], attributes) if tracker else None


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
        # Release 0.2.0 did not keep how an alarm began.
        began = {_alarm_of(each): each for each in stored.get("began", ())}
        self.raised: dict[Alarm, Attributes] = {
            alarm: began.get(alarm) or alarm_attributes(*alarm, None)
            for alarm in map(Alarm._make, stored.get("raised", ()))
        }
        self.sources: list[Callable[[Alarm], AlarmSource | None]] = []
        """Each part that raises alarms tells here what its sources are called."""
        self._undelivered: list[Any] = list(stored.get("undelivered", ()))
        self._in_doubt = set[Alarm]()
        self._seen_as_level: dict[Alarm, tuple[str, str]] = {}
        """The type and time of the last change, if a level showed it."""
        self._kinds = set[str]()
        self._is_always_available = False
        self._is_saved = True
        self._saving: asyncio.Task[None] | None = None
        self._stop_waiting: CALLBACK_TYPE | None = None

    @property
    def device_id(self) -> str:
        return self._device.registry_id

    def entities(
        self, kinds: Collection[str], *, always_available: bool = False
    ) -> list[Description]:
        """The entities of a device that can have these kinds of alarm."""
        self._kinds = (
            {*kinds, *(alarm.kind for alarm in self.raised)} if kinds else set()
        )
        self._is_always_available = always_available
        self._show()
        described = (ALARM, ALARM_STATE, active_alarm(self._kinds)) if kinds else ()
        return [replace(each, always_available=always_available) for each in described]

    def start(self) -> None:
        """Begin to deliver, now that the entities listen."""
        if self._stop_waiting is None:
            self._stop_waiting = async_at_started(self._hass, self.deliver)
            self._hass.data.setdefault(_TRACKERS, {})[self] = None
            self._show()
            self.deliver()
            if self.raised:
                async_dispatcher_send(self._hass, SIGNAL_STANDING)

    async def async_close(self) -> None:
        """Stop delivering, and make a last try to store."""
        if self._stop_waiting:
            self._stop_waiting()
            self._stop_waiting = None
            del self._hass.data[_TRACKERS][self]
        with suppress(FieldlinkError):
            await self._async_save()

    def standing(self) -> list[NamedAlarm]:
        """The alarms that are raised, but for those that may have ended unseen."""
        return [
            self.named(RAISED, attributes)
            for alarm, attributes in self.raised.items()
            if alarm not in self._in_doubt
        ]

    def doubt(self, alarms: Iterable[Alarm]) -> None:
        """Take these not to stand until their levels have been seen again."""
        self._in_doubt = self.raised.keys() & alarms

    def observe(
        self,
        alarm: Alarm,
        is_on: bool | None,
        at: float | None = None,
        detail: str | None = None,
    ) -> None:
        """Follow a level. One that is on at first sight is raised; None is unknown."""
        if is_on is None:
            return
        if alarm in self._in_doubt:
            self._in_doubt.remove(alarm)
            async_dispatcher_send(self._hass, SIGNAL_STANDING)
        if is_on != (alarm in self.raised):
            event_type = RAISED if is_on else CLEARED
            attributes = alarm_attributes(*alarm, at or int(time.time()), detail)
            self._seen_as_level[alarm] = (event_type, attributes["occurred_at"])
            self._change(event_type, attributes)

    def clear_others(self, own: Iterable[Alarm], besides: Container[str] = ()) -> None:
        """Clear what only a replaced device could raise, `besides` these kinds."""
        for alarm in sorted(self.raised.keys() - own):
            if alarm.kind not in besides:
                self.observe(alarm, False)

    def report(self, event_type: str, attributes: Attributes) -> None:
        """Deliver an event of the device's own, unless its level has told first."""
        seen, seen_at = self._seen_as_level.pop(_alarm_of(attributes), (None, ""))
        if seen == event_type and (at := attributes["occurred_at"]) and at <= seen_at:
            self._deliver_and_save()
        else:
            self._change(event_type, attributes)

    @callback
    def deliver(self, _: object = None) -> None:
        """Deliver what has waited, if automations listen by now."""
        if self._undelivered and automations_listen(self._hass):
            self._deliver_and_save()

    def _change(self, event_type: str, attributes: Attributes) -> None:
        if event_type == RAISED:
            self.raised[_alarm_of(attributes)] = attributes
        elif event_type == CLEARED:
            self.raised.pop(_alarm_of(attributes), None)
        self._undelivered.append([event_type, attributes])
        # An automation that the event starts finds the new state.
        self._show()
        self._deliver_and_save()

    def _show(self) -> None:
        device, kinds = self._device, {alarm.kind for alarm in self.raised}
        if not self._kinds:
            return
        if not kinds <= self._kinds:
            self._kinds |= kinds
            if (Platform.SENSOR, ACTIVE_ALARM) in device.descriptions:
                sensor, always = active_alarm(self._kinds), self._is_always_available
                device.redescribe(replace(sensor, always_available=always))
        by_gravity = [kind for kind in KINDS if kind in kinds]
        device.publish(ACTIVE_ALARM, next(iter(by_gravity), NO_ALARM))
        alarms = [
            {**each, "source_name": self._source_of(alarm)[0]}
            for alarm, each in self.raised.items()
        ]
        device.publish(ALARM_STATE.key, bool(alarms), {"alarms": alarms})

    def _source_of(self, alarm: Alarm) -> tuple[str | None, list[er.RegistryEntry]]:
        """The name of an alarm's source, and its entities."""
        found = (source_of(alarm) for source_of in self.sources)
        keys, label = next(filter(None, found), AlarmSource())
        entities = registered(self._hass, self._device, keys)
        return next((known.name for known in entities if known.name), label), entities

    def named(self, event_type: str, attributes: Attributes) -> NamedAlarm:
        """An event with its message, and the entities that it concerns."""
        hass, device = self._hass, self._device
        source, entities = self._source_of(_alarm_of(attributes))
        own = registered(hass, device, [ALARM.key, ALARM_STATE.key, ACTIVE_ALARM])
        event = next((known for known in own if known.domain == Platform.EVENT), None)
        place = ", ".join(filter(None, (device_name(hass, device.registry_id), source)))
        areas = (area_name(hass, known) for known in (*entities, *own))
        place = with_area(place, next(areas, None))
        message = alarm_message(hass, event_type, attributes, place)
        names = {"source_name": source, "message": message}
        return NamedAlarm({**attributes, **names}, event, own, entities)

    def _emit(self, event_type: str, attributes: Attributes) -> None:
        hass, device = self._hass, self._device
        named = NamedAlarm(attributes, None)
        with self._tasks.log.contained("naming an alarm"):
            named = self.named(event_type, attributes)
        device.emit(ALARM.key, event_type, named.attributes)
        if named.entity is None or named.entity.disabled:
            return
        if event_type == RAISED:
            async_dispatcher_send(hass, SIGNAL_RAISED, named)
        source = named.attributes["source_name"] or ""
        facts = {
            "device": device_name(hass, device.registry_id),
            "message": alarm_message(hass, event_type, attributes, source),
        }
        activity, entity_id = Activity.of(hass), named.entity.entity_id
        activity.write(ALARM_LINE, facts, entity_id, device.registry_id)

    def _deliver_and_save(self) -> None:
        if self._stop_waiting and automations_listen(self._hass):
            waiting, self._undelivered = self._undelivered, []
            for event_type, attributes in waiting:
                self._emit(event_type, attributes)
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
            stored = {
                "raised": sorted(map(list, self.raised)),
                "began": [*self.raised.values()],
                "undelivered": [*self._undelivered],
            }
            try:
                await self._save(stored)
            except BaseException:
                self._is_saved = False
                raise


def _alarm_of(attributes: Attributes) -> Alarm:
    return Alarm(attributes["alarm"], attributes["source"])
