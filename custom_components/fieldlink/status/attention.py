"""What a manager should see to now."""

from collections.abc import Iterator
from contextlib import suppress
from enum import StrEnum, auto
from typing import Literal, NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from ..access.model.doors import ACCESS, DoorStatus, Mode
from ..access.service import AccessService
from ..base.entities.alarm_tracker import NamedAlarm, standing_alarms
from ..base.entities.alarms import KINDS
from ..base.entry.settings import entry_of
from ..base.runtime.text import message_of, translated
from ..const import DOMAIN
from ..links.errors import FieldlinkError
from ..meters.service import running_meters, running_service
from .lines import LineStatus, failure_of, line_statuses

# These repairs say what other concerns do.
_TOLD_OTHERWISE = ("meters_to_verify", "poor_line")
_GRAVITY = {kind: place for place, kind in enumerate(KINDS)}


class Subject(StrEnum):
    """What a concern is about. The most urgent is first."""

    ALARMS = auto()
    DOORS = auto()
    DEVICES = auto()
    BATTERIES = auto()
    VERIFICATION = auto()
    REPAIRS = auto()


class Concern(NamedTuple):
    """One thing to see to, in words, and where to do so."""

    subject: Subject
    title: str
    place: Literal["doors", "meter", "line", "device", "repairs", "settings"]
    id: str | None = None
    """That of the meter, the line or the device."""
    detail: str = ""
    day: str | None = None
    """By when a meter has to be verified."""
    until: float | None = None
    """Until when a door is unlocked."""


def concerns(hass: HomeAssistant) -> list[Concern]:
    """All that is known without the journal."""
    doors, lines = _door_statuses(hass), line_statuses(hass)
    alarms = standing_alarms(hass)
    alarms.sort(key=lambda each: _GRAVITY.get(each.attributes["alarm"], len(KINDS)))
    meters = running_service(hass)
    return [
        *_of_alarms(hass, alarms, doors, lines),
        *_of_doors(hass, doors),
        *_of_lines(hass, lines),
        *_of_batteries(hass, lines, alarms),
        *(
            Concern(Subject.VERIFICATION, due.name, "meter", due.id, day=due.day)
            for due in (meters.building.due() if meters else ())
        ),
        *_of_repairs(hass),
    ]


def _door_statuses(hass: HomeAssistant) -> list[DoorStatus]:
    with suppress(FieldlinkError):
        return AccessService.of(hass).door_statuses()
    return []


def _of_alarms(
    hass: HomeAssistant,
    alarms: list[NamedAlarm],
    doors: list[DoorStatus],
    lines: list[LineStatus],
) -> Iterator[Concern]:
    places = {d.health.device_id: d.place for line in lines for d in line.devices}
    meters = {
        each.meter.sensor_id
        for each in running_meters(hass)
        if alarms and each.configured.is_utility
    }
    for attributes, entity, _, sources in alarms:
        text, device_id = attributes["message"], entity and entity.device_id
        if found := [s.unique_id for s in sources if s.unique_id in meters]:
            yield Concern(Subject.ALARMS, text, "meter", found[0])
        elif any(door.device_id == device_id for door in doors):
            yield Concern(Subject.ALARMS, text, "doors")
        elif device_id:
            place = places.get(device_id, "")
            detail = "" if place in text else place
            yield Concern(Subject.ALARMS, text, "device", device_id, detail)
        else:
            yield Concern(Subject.ALARMS, text, "settings")


def _of_doors(hass: HomeAssistant, doors: list[DoorStatus]) -> Iterator[Concern]:
    entry = entry_of(hass, ACCESS)
    if entry and (failure := failure_of(entry)):
        detail = message_of(hass, failure)
        yield Concern(Subject.DOORS, entry.title, "settings", detail=detail)
    for door in doors:
        # A card's few seconds and a schedule's hours are as they should be.
        states = {
            "locked_down": door.mode is Mode.LOCKED_DOWN,
            "kept_unlocked": door.mode is Mode.KEPT_UNLOCKED,
            "open": door.is_open,
            "unreachable": door.is_locked is None,
        }
        words = [
            translated(hass, f"common.door_{s}") for s in filter(states.get, states)
        ]
        if (words or door.unlocked_until) and not door.is_disabled:
            detail, until = " · ".join(words), door.unlocked_until
            yield Concern(Subject.DOORS, door.name, "doors", detail=detail, until=until)


def _of_lines(hass: HomeAssistant, lines: list[LineStatus]) -> Iterator[Concern]:
    for line in lines:
        for name, health, _ in line.devices:
            if health.cause:
                detail = message_of(hass, health.cause)
                yield Concern(Subject.DEVICES, name, "line", line.name, detail)


def _of_batteries(
    hass: HomeAssistant, lines: list[LineStatus], alarms: list[NamedAlarm]
) -> Iterator[Concern]:
    told = {
        alarm.entity.device_id
        for alarm in alarms
        if alarm.entity and alarm.attributes["alarm"] == "battery"
    }
    for line in lines:
        for name, health, _ in line.devices:
            if health.is_battery_low and health.device_id not in told:
                yield Concern(Subject.BATTERIES, name, "device", health.device_id)


def _of_repairs(hass: HomeAssistant) -> Iterator[Concern]:
    for issue in ir.async_get(hass).issues.values():
        is_shown = issue.active and not issue.dismissed_version
        key, facts = issue.translation_key, issue.translation_placeholders or {}
        if issue.domain == DOMAIN and is_shown and key not in _TOLD_OTHERWISE:
            title = translated(hass, f"issues.{key}.title", **facts)
            yield Concern(Subject.REPAIRS, title, "repairs")
