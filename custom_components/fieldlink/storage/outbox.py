"""Delivers the events that a device has in the journal."""

import asyncio
from contextlib import AsyncExitStack
from sqlite3 import Connection
from typing import Any

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.start import async_at_started

from ..base.entities.alarm_tracker import AlarmTracker
from ..base.entities.alarms import ALARM, NOTICE, RAISED, TRACKER
from ..base.entities.descriptions import EventKey
from ..base.entities.device import Device, automations_listen
from ..base.runtime.supervisor import Job, Supervisor
from .journal import (
    Journal,
    JournalRecord,
    Transaction,
    read_document,
    select_records,
    write_transaction,
)

_RETRY = 10.0


def event_content(
    entity: EventKey, event_type: str, **attributes: Any
) -> dict[str, Any]:
    """The content of a record that an event entity is to deliver."""
    return {"entity": entity, "type": event_type, "attributes": attributes}


class Outbox:
    """Delivers one owner's records once, also across a restart.

    Those of alarms go by way of the device's tracker, which is stored here too.
    """

    alarms: AlarmTracker

    def __init__(
        self, hass: HomeAssistant, tasks: Supervisor, journal: Journal, device: Device
    ) -> None:
        self._hass = hass
        self._tasks = tasks
        self._journal = journal
        self._owner = device.identifier
        self._device = device
        self._waiting: list[JournalRecord] = []
        self._with_tracker: list[JournalRecord] = []
        """Alarms that count as delivered once the tracker has been stored."""
        self._stop_waiting: CALLBACK_TYPE | None = None

    async def async_load(self, resources: AsyncExitStack) -> AlarmTracker:
        """Return the device's tracker. Both work until the resources are released."""
        stored, undelivered = await self._journal.async_run(_load, self._owner)
        self.alarms = AlarmTracker(
            self._hass, self._device, self._tasks, stored, self._async_save_tracker
        )
        resources.push_async_callback(self._async_close)
        self.add(undelivered)
        return self.alarms

    def start(self) -> None:
        """Begin to deliver, now that the entities listen."""
        self.alarms.start()
        self._stop_waiting = async_at_started(
            self._hass, callback(lambda _: self.add([]))
        )
        self.add([])

    async def _async_close(self) -> None:
        if self._stop_waiting:
            self._stop_waiting()
            self._stop_waiting = None
        await self.alarms.async_close()

    def add(self, records: list[JournalRecord]) -> None:
        """Deliver the events among records that have just been written."""
        for record in (record for record in records if record.undelivered):
            if record.content["entity"] == ALARM.key:
                self._with_tracker.append(record)
                self.alarms.report(record.content["type"], record.content["attributes"])
            else:
                self._waiting.append(record)
        if self._waiting and self._stop_waiting and automations_listen(self._hass):
            delivered, self._waiting = self._waiting, []
            for event in (record.content for record in delivered):
                self._device.emit(event["entity"], event["type"], event["attributes"])
            self._tasks.keep_running(
                Job.EVENTS,
                lambda: self._journal.async_run(_set_delivered, self._owner, delivered),
                lambda _: asyncio.sleep(_RETRY),
                ends=True,
            )

    async def _async_save_tracker(self, stored: dict[str, Any]) -> None:
        records = self._with_tracker.copy()
        await self._journal.async_run(_save_tracker, self._owner, stored, records)
        del self._with_tracker[: len(records)]


def _load(db: Connection, owner: str) -> tuple[Any, list[JournalRecord]]:
    if (stored := read_document(db, f"{owner}:{TRACKER}")) is None:
        stored = {"raised": _raised_by_records(db, owner)}
        _save_tracker(db, owner, stored, [])
    return stored, select_records(db, owner, "undelivered ORDER BY rowid")


def _raised_by_records(db: Connection, owner: str) -> list[list[str]]:
    """The alarms left raised by releases up to 0.2.0, which stored no tracker."""
    where = f"NOT undelivered AND content ->> 'entity' = '{ALARM.key}' ORDER BY rowid"
    events = (record.content for record in select_records(db, owner, where))
    last = {
        (event["attributes"]["alarm"], event["attributes"]["source"]): event["type"]
        for event in events
        if event["type"] != NOTICE
    }
    return [list(alarm) for alarm, kind in last.items() if kind == RAISED]


def _save_tracker(
    db: Connection, owner: str, stored: Any, records: list[JournalRecord]
) -> None:
    write_transaction(db, Transaction(f"{owner}:{TRACKER}", document=stored))
    _set_delivered(db, owner, records)


def _set_delivered(db: Connection, owner: str, records: list[JournalRecord]) -> None:
    db.executemany(
        "UPDATE notes SET undelivered = 0 WHERE source = ? AND key = ?",
        ((owner, record.key) for record in records),
    )
