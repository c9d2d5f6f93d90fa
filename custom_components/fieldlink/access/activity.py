"""What a passage is in Home Assistant's Activity."""

from collections.abc import Iterable

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..base.entities.activity import PASSAGE_LINE, Activity
from ..const import DOMAIN
from .model.doors import DoorSettings
from .model.log import LogEntry

_OF_A_PASSAGE = ("card", "card_present", "access", "last_access")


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


def write_passage(
    hass: HomeAssistant, entry: LogEntry, lock: str | None, device_id: str
) -> None:
    """Write a passage's one line."""
    facts = {
        "door": entry.door,
        "reason": entry.reason.value,
        "person": entry.person,
        "user": entry.user or entry.detail.get("automation"),
    }
    Activity.of(hass).write(PASSAGE_LINE, facts, lock, device_id)
