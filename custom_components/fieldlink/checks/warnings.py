"""The check for devices that are overdue, or whose battery is low."""

from collections.abc import Iterator
from datetime import timedelta
from typing import override

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_STATE_CHANGED, STATE_OFF, STATE_ON, Platform
from homeassistant.core import (
    CALLBACK_TYPE,
    Event,
    EventStateChangedData,
    State,
    callback,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util

from ..base.entities.common import OVERDUE
from ..base.entities.names import area_name, device_name, with_area
from ..base.runtime.text import as_plain, translated
from ..const import DOMAIN
from ..meters.entities import is_meter_sensor
from .check import Aim, Check, Finding, Watch

# An entry whose line cannot be opened has no entity that could turn on.
_NOT_RUNNING = (ConfigEntryState.SETUP_RETRY, ConfigEntryState.SETUP_ERROR)
_TIME_TO_START = timedelta(minutes=5)
_METERS_NAMED = 6


def _message_key(known: er.RegistryEntry) -> str | None:
    """The text for one of our Overdue or Battery sensors. None for any other entity."""
    if (known.platform, known.domain) != (DOMAIN, Platform.BINARY_SENSOR):
        return None
    if known.original_device_class == BinarySensorDeviceClass.BATTERY:
        return "common.warning_battery"
    is_overdue = known.translation_key == OVERDUE.translation_key
    return "common.warning_overdue" if is_overdue else None


class WarningCheck(Check):
    """Finds the Overdue and Battery sensors that are on, and any other that is named.

    A meter in the target stands for the logger or transmitter that reads it.
    """

    trigger, action = "warning_active", "check_warnings"
    _watched: frozenset[str] = frozenset()

    @override
    async def async_find(self) -> list[Finding]:
        aim = self._aim()
        self._watched = frozenset(self._sensors(aim))
        states = filter(None, map(self._hass.states.get, sorted(self._watched)))
        return [self._finding(state, aim) for state in states if self._is_on(state)]

    @override
    def listen(self, watch: Watch) -> list[CALLBACK_TYPE]:
        @callback
        def is_watched(data: EventStateChangedData) -> bool:
            return data["entity_id"] in self._watched

        @callback
        def on_change(event: Event[EventStateChangedData]) -> None:
            if (state := event.data["new_state"]) and state.state == STATE_ON:
                watch.tell(self._finding(state, self._aim()))
            elif state and state.state == STATE_OFF:
                watch.forget(self._subject(state))

        return [self._hass.bus.async_listen(EVENT_STATE_CHANGED, on_change, is_watched)]

    def _sensors(self, aim: Aim) -> Iterator[str]:
        entities = er.async_get(self._hass).entities.values()
        ours = [known for known in entities if known.platform == DOMAIN]
        named = {e for e in aim.named if e.startswith(f"{Platform.BINARY_SENSOR}.")}
        devices = {
            known.device_id
            for known in ours
            if known.entity_id not in named and aim.reaches(known)
        }
        yield from named
        for known in ours:
            if (
                _message_key(known)
                and known.device_id in devices
                and known.entity_id not in aim.left_out
            ):
                yield known.entity_id

    def _is_on(self, state: State) -> bool:
        known = er.async_get(self._hass).async_get(state.entity_id)
        if known and known.translation_key == OVERDUE.translation_key:
            entry = self._hass.config_entries.async_get_entry(
                known.config_entry_id or ""
            )
            if entry and entry.state in _NOT_RUNNING:
                return dt_util.utcnow() - state.last_changed > _TIME_TO_START
        return state.state == STATE_ON

    def _subject(self, state: State) -> str:
        """What stays when the entity is given another id."""
        known = er.async_get(self._hass).async_get(state.entity_id)
        return known.id if known else state.entity_id

    def _finding(self, state: State, aim: Aim) -> Finding:
        hass, registry = self._hass, er.async_get(self._hass)
        name, meters, key = state.name, [], "common.warning"
        if known := registry.async_get(state.entity_id):
            name = er.async_get_full_entity_name(hass, known) or name
            if own_key := _message_key(known):
                name, key = device_name(hass, known.device_id), own_key
            name = with_area(name, area_name(hass, known))
            beside = er.async_entries_for_device(registry, known.device_id or "")
            meters = [each for each in beside if is_meter_sensor(registry, each)]
        names = [
            with_area(each.name or each.original_name or "", area_name(hass, each))
            for each in [*filter(aim.reaches, meters)] or meters
        ]
        if (more := len(names) - _METERS_NAMED) > 0:
            names[_METERS_NAMED:] = [translated(hass, "common.and_more", count=more)]
        text = translated(hass, key, name=as_plain(name))
        if listed := as_plain(", ".join(names)):
            text = translated(hass, "common.with_meters", text=text, meters=listed)
        facts = {"message": text}
        return Finding(self._subject(state), None, state.entity_id, facts)
