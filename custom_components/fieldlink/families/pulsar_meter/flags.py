"""Shows a meter's error flags, and turns their changes into alarm events."""

from collections.abc import Iterator, Mapping
import time

from ...base.entities.alarms import ALARM, CLEARED, RAISED, alarm_attributes
from ...base.entities.descriptions import Description
from ...base.entities.device import Device
from ...storage.journal import Journal, JournalRecord, Transaction
from ...storage.outbox import Outbox, event_content
from .entities import flag_sensor

_ALARMS = {
    "battery": "battery",
    "reed": "magnet",
    "reverse_flow": "reverse_flow",
    "supply_sensor": "probe_fault",
    "return_sensor": "probe_fault",
    "negative_difference": "temperature",
}
_ANY_OTHER = "meter_fault"


class ErrorFlags:
    """The flags that are set are stored, so a restart repeats no alarm."""

    def __init__(
        self,
        source: str,
        masks: Mapping[str, int],
        device: Device,
        journal: Journal,
        outbox: Outbox,
    ) -> None:
        self._source = source
        self._masks = masks
        self._sensors = {name: flag_sensor(name) for name in masks}
        self._device = device
        self._journal = journal
        self._outbox = outbox
        self._known: set[str] = set()
        self._changes = 0

    def entities(self) -> Iterator[Description]:
        yield from self._sensors.values()
        if self._sensors:
            yield ALARM

    async def async_load(self) -> None:
        stored = await self._journal.async_document(self._source) or {}
        self._known = set(stored.get("flags", ()))
        self._changes = stored.get("flag_changes", 0)

    async def async_take(self, errors: float | None) -> None:
        """Take the word of error flags. None is unknown, and changes no alarm."""
        present = {n for n, mask in self._masks.items() if int(errors or 0) & mask}
        for name, sensor in self._sensors.items():
            self._device.publish(
                sensor.key, None if errors is None else name in present
            )
        if errors is None or present == self._known:
            return
        now, changes = int(time.time()), self._changes + 1
        notes = [
            JournalRecord(
                f"{name} {changes}".encode(),
                now,
                event_content(
                    ALARM.key,
                    RAISED if name in present else CLEARED,
                    **alarm_attributes(_ALARMS.get(name, _ANY_OTHER), name, now),
                ),
                undelivered=True,
            )
            for name in sorted(present ^ self._known)
        ]
        document = {"flags": sorted(present), "flag_changes": changes}
        await self._journal.async_write(
            Transaction(self._source, notes=notes, document=document)
        )
        self._known, self._changes = present, changes
        self._outbox.add(notes)
