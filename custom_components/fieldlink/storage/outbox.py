"""Events that are in the journal until automations have had them."""

import asyncio
from contextlib import suppress
from typing import Any

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.start import async_at_started

from ..base.entities.descriptions import EventKey
from ..base.entities.device import Device, automations_listen
from ..base.runtime.supervisor import Supervisor
from ..links.errors import FieldlinkError
from .journal import Journal, JournalRecord

_RETRY = 10.0


def event_content(
    entity: EventKey, event_type: str, **attributes: Any
) -> dict[str, Any]:
    """The content of a note that an event entity is to deliver."""
    return {"entity": entity, "type": event_type, "attributes": attributes}


class Outbox:
    """Delivers one source's notes once, also across a restart."""

    def __init__(
        self,
        hass: HomeAssistant,
        tasks: Supervisor,
        journal: Journal,
        source: str,
        device: Device,
    ) -> None:
        self._hass = hass
        self._tasks = tasks
        self._journal = journal
        self._source = source
        self._device = device
        self._waiting: list[JournalRecord] = []
        self._started = False

    async def async_load(self) -> None:
        self._waiting = await self._journal.async_undelivered(self._source)

    def start(self) -> CALLBACK_TYPE:
        """Begin, now that the entities listen. Returns what stops it."""
        self._started = True
        return async_at_started(self._hass, callback(lambda _: self.add([])))

    def add(self, notes: list[JournalRecord]) -> None:
        """Take notes that have just been written."""
        self._waiting += (note for note in notes if note.undelivered)
        if not (self._waiting and self._started and automations_listen(self._hass)):
            return
        delivered, self._waiting = self._waiting, []
        for note in delivered:
            event = note.content
            self._device.emit(event["entity"], event["type"], event["attributes"])
        self._tasks.spawn("delivery", self._mark(delivered))

    async def _mark(self, delivered: list[JournalRecord]) -> None:
        while True:
            with suppress(FieldlinkError):
                return await self._journal.async_mark_delivered(self._source, delivered)
            await asyncio.sleep(_RETRY)
