"""Each line, bus and listener, with the health of its devices."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.helpers import area_registry as ar, device_registry as dr

from ..base.entities.names import area_name, device_name, with_area
from ..base.entry.coordinator import FieldlinkConfigEntry
from ..base.entry.health import Condition, DeviceHealth, LineKind
from ..base.runtime.parsing import natural
from ..const import CONF_FAMILY, DOMAIN
from ..families import FAMILIES, family_of
from ..links.errors import FieldlinkError
from ..meters.service import running_service

_FAILED = (
    ConfigEntryState.SETUP_ERROR,
    ConfigEntryState.SETUP_RETRY,
    ConfigEntryState.MIGRATION_ERROR,
    ConfigEntryState.FAILED_UNLOAD,
)
_ORDER = list(Condition)
_AREAS_NAMED = 3


class LineDevice(NamedTuple):
    """A device on a line. Its name says where it is."""

    name: str
    health: DeviceHealth
    place: str = ""
    """Its area, or else those of its meters."""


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
    """All lines by name, but that those with a fault are first."""
    lines, served = [], _areas_of_meters(hass)
    for (name, kind), entries in entries_by_line(hass).items():
        devices = [
            device for entry in entries for device in _devices(hass, entry, served)
        ]
        devices.sort(key=lambda d: (_ORDER.index(d.health.condition), natural(d.name)))
        lines.append(LineStatus(name, kind, devices))
    return sorted(
        lines,
        key=lambda line: (
            not any(d.health.cause for d in line.devices),
            natural(line.name),
        ),
    )


def failure_of(entry: ConfigEntry) -> FieldlinkError | None:
    """Why an entry could not be set up, if it could not."""
    if entry.state not in _FAILED:
        return None
    facts = entry.error_reason_translation_placeholders or {}
    return FieldlinkError(
        entry.error_reason_translation_key or "internal_error", **facts
    )


def _devices(
    hass: HomeAssistant, entry: FieldlinkConfigEntry, served: Mapping[str, set[str]]
) -> Iterator[LineDevice]:
    devices, areas = dr.async_get(hass), ar.async_get(hass)
    for health in _healths(devices, entry):
        if (device := devices.async_get(health.device_id or "")) is None:
            yield LineDevice(entry.title, health)
        elif not device.disabled:
            own = areas.async_get_area(device.area_id or "")
            names = (
                [own.name] if own else sorted(served.get(device.id, ()), key=natural)
            )
            place = ", ".join(names[:_AREAS_NAMED]) + "…" * (len(names) > _AREAS_NAMED)
            name = device_name(hass, device.id) or entry.title
            yield LineDevice(with_area(name, place), health, place)


def _healths(
    devices: dr.DeviceRegistry, entry: FieldlinkConfigEntry
) -> list[DeviceHealth]:
    if entry.state is not ConfigEntryState.LOADED:
        known = dr.async_entries_for_config_entry(devices, entry.entry_id)
        own_id = next((each.id for each in known if not each.via_device_id), None)
        cause = failure_of(entry)
        return [
            DeviceHealth(
                own_id, Condition.SILENT if cause else Condition.WAITING, cause
            )
        ]
    own, *others = entry.runtime_data.health()
    if own.condition is Condition.SILENT:
        # One fault is told once, and not again for each device behind it.
        others = [h._replace(condition=Condition.WAITING, cause=None) for h in others]
    return [own, *others]


def _areas_of_meters(hass: HomeAssistant) -> dict[str, set[str]]:
    """By device. A logger is known by the flats that it reads, not by its IMEI."""
    found: dict[str, set[str]] = {}
    if meters := running_service(hass):
        for sensor in filter(None, map(meters.roster.sensor, meters.roster.running)):
            if (
                sensor.device_id
                and sensor.area_id
                and (area := area_name(hass, sensor))
            ):
                found.setdefault(sensor.device_id, set()).add(area)
    return found
