"""Each line, bus and listener, with the health of its devices."""

from collections.abc import Iterator
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr

from ..base.entities.names import device_name
from ..base.entry.coordinator import FieldlinkConfigEntry
from ..base.entry.health import Condition, DeviceHealth, LineKind
from ..base.runtime.parsing import natural
from ..const import CONF_FAMILY, DOMAIN
from ..families import FAMILIES, family_of
from ..links.errors import FieldlinkError

_FAILED = (
    ConfigEntryState.SETUP_ERROR,
    ConfigEntryState.SETUP_RETRY,
    ConfigEntryState.MIGRATION_ERROR,
    ConfigEntryState.FAILED_UNLOAD,
)
_ORDER = list(Condition)


class LineDevice(NamedTuple):
    """A device on a line."""

    name: str
    entry: ConfigEntry
    health: DeviceHealth


class LineStatus(NamedTuple):
    """A line and its devices, of which the worst off are first."""

    name: str
    kind: LineKind
    devices: list[LineDevice]


def enabled_entries(hass: HomeAssistant) -> list[FieldlinkConfigEntry]:
    """The entries that should be running."""
    entries = hass.config_entries.async_entries(
        DOMAIN, include_ignore=False, include_disabled=False
    )
    return [entry for entry in entries if entry.data[CONF_FAMILY] in FAMILIES]


def entries_by_line(
    hass: HomeAssistant,
) -> dict[tuple[str, LineKind], list[FieldlinkConfigEntry]]:
    """The enabled entries on each line, running or not."""
    lines: dict[tuple[str, LineKind], list[FieldlinkConfigEntry]] = {}
    for entry in enabled_entries(hass):
        coordinator = family_of(entry).coordinator
        if kind := coordinator.line_kind:
            lines.setdefault((coordinator.line_of(entry), kind), []).append(entry)
    return lines


def line_statuses(hass: HomeAssistant) -> list[LineStatus]:
    """All lines, by name."""
    lines = []
    for (name, kind), entries in entries_by_line(hass).items():
        devices = [device for entry in entries for device in _devices(hass, entry)]
        devices.sort(key=lambda d: (_ORDER.index(d.health.condition), natural(d.name)))
        lines.append(LineStatus(name, kind, devices))
    return sorted(lines, key=lambda line: natural(line.name))


def failure_of(entry: ConfigEntry) -> FieldlinkError | None:
    """Why an entry could not be set up, if it could not."""
    if entry.state not in _FAILED:
        return None
    facts = entry.error_reason_translation_placeholders or {}
    return FieldlinkError(
        entry.error_reason_translation_key or "internal_error", **facts
    )


def _devices(hass: HomeAssistant, entry: FieldlinkConfigEntry) -> Iterator[LineDevice]:
    registry = dr.async_get(hass)
    if entry.state is not ConfigEntryState.LOADED:
        known = dr.async_entries_for_config_entry(registry, entry.entry_id)
        own_id = next((each.id for each in known if not each.via_device_id), None)
        cause = failure_of(entry)
        condition = Condition.SILENT if cause else Condition.WAITING
        name = device_name(hass, own_id) or entry.title
        yield LineDevice(name, entry, DeviceHealth(own_id, condition, cause))
        return
    own, *others = entry.runtime_data.health()
    if own.condition is Condition.SILENT:
        # One fault is told once, and not again for each device behind it.
        others = [h._replace(condition=Condition.WAITING, cause=None) for h in others]
    for health in (own, *others):
        device = registry.async_get(health.device_id or "")
        if not (device and device.disabled):
            name = device_name(hass, health.device_id) or entry.title
            yield LineDevice(name, entry, health)
