"""Makes a passage or an alarm one line in Home Assistant's Activity.

Every entity that it touches would add lines of its own, and an integration has no
public way to prevent that. So they are added to the exclusions that the user can give
under `logbook:`. If that stops working, the lines are merely back.
"""

from collections.abc import Collection, Mapping
from importlib import import_module
from typing import Any, NamedTuple

from homeassistant.const import ATTR_DEVICE_ID, ATTR_ENTITY_ID, CONF_EXCLUDE
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ..runtime.errors import ExceptionLog

_LOGBOOK = "logbook"
# By translation key. A transmitter's message comes every hour.
_ALWAYS_LEFT_OUT = ("alarm", "alarm_state", "message")
# Entities are made in their thousands.
_GATHER_TIME = 2.0
_ACTIVITY: HassKey[Activity] = HassKey(f"{DOMAIN}_activity")


class LineEvents(NamedTuple):
    """The event types of one kind of line. Automations use the triggers instead."""

    own: str
    """For the pages of its entity and its device."""
    general: str
    """For the whole Activity, which leaves out all that names an excluded entity."""


PASSAGE_LINE = LineEvents(f"{DOMAIN}_access", f"{DOMAIN}_passage")
ALARM_LINE = LineEvents(f"{DOMAIN}_alarm", f"{DOMAIN}_incident")


class Activity:
    """Writes our lines, and keeps the entities that they stand for from writing."""

    def __init__(self, hass: HomeAssistant, config: ConfigType) -> None:
        self._hass = hass
        self._log = ExceptionLog(DOMAIN)
        self._users_filters = [config.get(key) for key in ("recorder", _LOGBOOK)]
        self._of_doors = self._left_out = frozenset[str]()
        self._replaced = set[str]()
        """Those left out that Activity would show, were it not for us."""
        self._cancel_update: CALLBACK_TYPE | None = None

    @classmethod
    def start(cls, hass: HomeAssistant, config: ConfigType) -> None:
        activity = hass.data[_ACTIVITY] = cls(hass, config)
        hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, activity.update_soon)
        async_at_started(hass, activity.update)

    @staticmethod
    def of(hass: HomeAssistant) -> Activity:
        return hass.data[_ACTIVITY]

    def write(
        self,
        line: LineEvents,
        facts: Mapping[str, Any],
        entity_id: str | None,
        device_id: str,
    ) -> None:
        if entity_id not in self._left_out:
            self.update()
        with self._log.contained("writing to Activity", private=True):
            own = {ATTR_ENTITY_ID: entity_id, ATTR_DEVICE_ID: device_id}
            self._hass.bus.async_fire(line.own, {**facts, **own})
            if entity_id in self._replaced:
                self._hass.bus.async_fire(line.general, facts)

    def leave_out_for_doors(self, entity_ids: Collection[str]) -> None:
        """Make these the entities that the lines of passages stand for."""
        self._of_doors = frozenset(entity_ids)
        self.update()

    @callback
    def update_soon(self, _: object) -> None:
        if self._cancel_update is None:
            job = HassJob(self.update, cancel_on_shutdown=True)
            self._cancel_update = async_call_later(self._hass, _GATHER_TIME, job)

    @callback
    def update(self, _: object = None) -> None:
        """Bring the exclusions into line with the entities."""
        if self._cancel_update:
            self._cancel_update()
            self._cancel_update = None
        if _LOGBOOK not in self._hass.config.components:
            return
        wanted = self._of_doors.union(
            known.entity_id
            for known in er.async_get(self._hass).entities.values()
            if known.platform == DOMAIN and known.translation_key in _ALWAYS_LEFT_OUT
        )
        if wanted != self._left_out:
            with self._log.contained("filtering Activity"):
                self._set_filters(wanted)
                self._left_out = wanted

    def _set_filters(self, entity_ids: Collection[str]) -> None:
        logbook: Any = import_module(f"homeassistant.components.{_LOGBOOK}")
        schema = logbook.INCLUDE_EXCLUDE_BASE_FILTER_SCHEMA
        extract = logbook.extract_include_exclude_filter_conf
        merged = extract({})
        for section in filter(None, self._users_filters):
            own = {key: section[key] for key in merged if key in section}
            merged = logbook.merge_include_exclude_filters(merged, extract(schema(own)))
        was_shown = logbook.convert_include_exclude_filter(merged).get_filter()
        ours = extract({CONF_EXCLUDE: {"entities": entity_ids}})
        merged = logbook.merge_include_exclude_filters(merged, ours)
        for_history = logbook.sqlalchemy_filter_from_include_exclude_conf(merged)
        for_stream = logbook.convert_include_exclude_filter(merged).get_filter()
        settings = self._hass.data[_LOGBOOK]
        settings.sqlalchemy_filter = for_history
        settings.entity_filter = for_stream if for_history else None
        self._replaced = {e for e in entity_ids if was_shown(e) and not for_stream(e)}
