"""Tells of what happens at one door: its Access event, Activity and the log."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant

from ...base.entities.alarms import ALARM, RAISED
from ...base.entities.device import Attributes, Device
from ...base.runtime.caller import Caller
from ...base.runtime.supervisor import part
from ..activity import write_passage
from ..log import AccessLog
from ..model.decision import DENIED, GRANTED, Reason
from ..model.log import Happening, LogEntry
from ..model.roster import Records
from ..references import device_name, own_entity
from .entities import ACCESS_EVENT, LOCK


class Visit(NamedTuple):
    """Who or what is at a door."""

    caller: Caller = Caller()
    reader: str | None = None
    """The id of the card entity."""
    tag_id: str | None = None
    person_id: str | None = None
    person: str | None = None


@part
class Passages:
    """Reports for one door, under the name that it has now."""

    _hass: HomeAssistant
    _device: Device
    _log: AccessLog
    door: str

    def __post_init__(self) -> None:
        self._device.listen(ALARM.key, self._on_alarm)

    def report(self, reason: Reason, visit: Visit, **detail: Any) -> None:
        """Tell that the door has opened, or why it has not."""
        attributes = {
            "person": visit.person,
            "reason": reason.value,
            "tag_id": visit.tag_id,
            "reader": visit.reader,
            "user": visit.caller.user,
        }
        event_type = GRANTED if reason.is_grant else DENIED
        self._device.emit(ACCESS_EVENT.key, event_type, attributes)
        if entry := self.note(reason, visit, detail):
            lock = own_entity(self._hass, Platform.LOCK, self._device, LOCK)
            write_passage(self._hass, entry, lock, self._device.registry_id)

    def note(
        self,
        reason: Reason | Happening,
        visit: Visit = Visit(),  # noqa: B008  # it is immutable
        detail: Mapping[str, Any] | None = None,
        records: Records | None = None,
    ) -> LogEntry | None:
        """Write to the log alone."""
        entry = self.entry(reason, visit, detail)
        return self._log.write(entry, visit.caller, records)

    def entry(
        self,
        reason: Reason | Happening,
        visit: Visit,
        detail: Mapping[str, Any] | None = None,
    ) -> LogEntry:
        return LogEntry(
            reason=reason,
            door_id=self._device.identifier,
            door=self.door,
            reader=device_name(self._hass, visit.reader),
            person_id=visit.person_id,
            person=visit.person,
            card=visit.tag_id,
            detail=detail or {},
        )

    def _on_alarm(self, event_type: str, attributes: Attributes) -> None:
        kind = Happening(attributes["alarm"])
        if event_type == RAISED:
            self.note(kind)
        else:
            self.note(Happening.ALARM_CLEARED, detail={"reason": kind.value})
