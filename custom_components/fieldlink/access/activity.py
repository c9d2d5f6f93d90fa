"""Makes a passage one line in Home Assistant's Activity.

Every entity that a passage touches would add lines of its own, and an integration has
no public way to prevent that. So they are added to the exclusions that the user can
give under `logbook:`. If that stops working, the lines are merely back.
"""

from collections.abc import Collection, Iterable
from importlib import import_module
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_DEVICE_ID, ATTR_ENTITY_ID, CONF_EXCLUDE, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.hass_dict import HassKey

from ..base.runtime.errors import ExceptionLog
from ..base.runtime.supervisor import part
from ..const import DOMAIN
from .model.doors import DoorSettings
from .model.log import LogEntry

EVENT_ACCESS = f"{DOMAIN}_access"
"""A passage, for the page of its door. Automations use the triggers."""
EVENT_PASSAGE = f"{DOMAIN}_passage"
"""The same for the whole Activity, which leaves out all that names the door's lock."""
_LOGBOOK = "logbook"
_OF_A_PASSAGE = ("card", "card_present", "access", "last_access")
_USERS_FILTERS: HassKey[list[Any]] = HassKey(f"{DOMAIN}_activity_filters")


def remember_filters(hass: HomeAssistant, config: ConfigType) -> None:
    """Keep the parts of the configuration that say what Activity leaves out."""
    hass.data[_USERS_FILTERS] = [config.get(key) for key in ("recorder", _LOGBOOK)]


def passage_entities(
    hass: HomeAssistant, entry: ConfigEntry, doors: Iterable[DoorSettings]
) -> set[str]:
    """Our entities that change with every passage at these doors."""
    registry = er.async_get(hass)
    near = list(er.async_entries_for_config_entry(registry, entry.entry_id))
    wired = set[str]()
    for door in doors:
        references = (door.output, door.contact, door.exit_button)
        own = (registry.async_get(reference or "") for reference in references)
        wired |= {
            known.entity_id for known in own if known and known.platform == DOMAIN
        }
        for reader in filter(None, map(registry.async_get, door.readers)):
            near += er.async_entries_for_device(registry, reader.device_id or "")
    return wired | {
        known.entity_id
        for known in near
        if known.translation_key in _OF_A_PASSAGE or known.domain == Platform.LOCK
    }


@part
class Activity:
    """Writes the lines of passages, and keeps their entities from writing more."""

    _hass: HomeAssistant
    _log: ExceptionLog

    def __post_init__(self) -> None:
        self._left_out = frozenset[str]()
        self._replaced = set[str]()
        """Those of them that Activity would show, were it not for us."""

    def write(self, entry: LogEntry, lock: str | None, device_id: str) -> None:
        facts = {
            "door": entry.door,
            "reason": entry.reason.value,
            "person": entry.person,
            "user": entry.user or entry.detail.get("automation"),
        }
        with self._log.contained("writing to Activity", private=True):
            own = {ATTR_ENTITY_ID: lock, ATTR_DEVICE_ID: device_id}
            self._hass.bus.async_fire(EVENT_ACCESS, facts | own)
            if lock in self._replaced:
                self._hass.bus.async_fire(EVENT_PASSAGE, facts)

    def leave_out(self, entity_ids: Collection[str]) -> None:
        """Make these the entities that the whole Activity does not show."""
        wanted = frozenset(entity_ids)
        if wanted != self._left_out and _LOGBOOK in self._hass.config.components:
            with self._log.contained("filtering Activity"):
                self._set_filters(wanted)
                self._left_out = wanted

    def _set_filters(self, entity_ids: Collection[str]) -> None:
        logbook: Any = import_module(f"homeassistant.components.{_LOGBOOK}")
        schema = logbook.INCLUDE_EXCLUDE_BASE_FILTER_SCHEMA
        extract = logbook.extract_include_exclude_filter_conf
        merged = extract({})
        for section in filter(None, self._hass.data[_USERS_FILTERS]):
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
