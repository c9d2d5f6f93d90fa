"""The receiving half of a call: journal each frame, and only then acknowledge it."""

import asyncio
from typing import TYPE_CHECKING

from ...links.errors import FieldlinkError
from ...meters.journal import Note
from ...protocols.rtu import records
from ...protocols.rtu.events import EventCode
from ...protocols.rtu.parameters import BY_NAME
from ...protocols.rtu.records import (
    Answer,
    Archive,
    DataId,
    Hello,
    Record,
    SerialData,
    Telemetry,
)
from ...protocols.rtu.server import Call
from . import intake
from .dialogue import Dialogue
from .ledger import Change

if TYPE_CHECKING:
    from .coordinator import RtuCoordinator

_FREE_REPLAYS = 20
_REPLAY_PAUSE = 0.1
_CLOCK = BY_NAME["clock"].number


class Session:
    """A frame has no nonce, so a call is genuine once it has said something new."""

    def __init__(self, logger: RtuCoordinator, call: Call) -> None:
        self._logger = logger
        self._call = call
        self._dialogue: Dialogue | None = None
        self._challenged = False
        self._replays = 0

    async def async_run(self) -> None:
        try:
            while (frame := await self._call.receive()) is not None:
                await self._async_handle(frame)
        except FieldlinkError:
            # The journal has said why. Unacknowledged, the logger keeps its data.
            pass
        finally:
            self._call.close()
            if self._dialogue:
                self._dialogue.stop()

    async def _async_handle(self, frame: bytes) -> None:
        logger, found = self._logger, records.parse(frame)
        logger.heard(frame, found)
        is_new = is_current = False
        if stored := [record for record in found if self._is_for_the_journal(record)]:
            is_new, is_current = await self._async_store(frame, stored)
        if logger.hass.is_stopping:
            return
        acknowledgements = [ack for r in found if (ack := records.acknowledgement(r))]
        if is_new and any(isinstance(r, Telemetry | Answer) for r in stored):
            self._begin_dialogue(acknowledgements, is_current)
        else:
            for acknowledgement in acknowledgements:
                self._call.send(acknowledgement)
        for record in found:
            self._react(record)
        if not is_new and not self._call.genuine:
            self._replays += 1
            if self._replays > _FREE_REPLAYS:
                await asyncio.sleep(_REPLAY_PAUSE)

    def _is_for_the_journal(self, record: Record) -> bool:
        if isinstance(record, Answer):
            return self._challenged and record.topic == (DataId.READ, _CLOCK)
        return not isinstance(record, Hello | SerialData)

    async def _async_store(
        self, frame: bytes, found: list[Record]
    ) -> tuple[bool, bool]:
        """Whether the frame was never seen, and whether it is also the latest word."""
        ledger, key = self._logger.ledger, intake.digest(frame)
        events = [e for r in found if isinstance(r, Archive) for e in r.events]
        async with ledger.changing() as change:
            keys = [key, *(intake.digest(event.raw) for event in events)]
            known = await ledger.journal.async_known(ledger.source, keys)
            if key in known:
                return False, False
            is_current = all([self._take(change, record, known) for record in found])  # noqa: C419
            change.entry.notes.append(Note(key, change.now))
        return True, is_current

    def _take(self, change: Change, record: Record, known: set[bytes]) -> bool:
        if isinstance(record, Answer):
            self._challenged = False
            record = Telemetry({_CLOCK: record.value})
        if isinstance(record, Telemetry):
            return intake.take_telemetry(change, record)
        if isinstance(record, Archive):
            intake.take_contact(change)
            intake.take_archive(change, record, known)
        elif isinstance(record, records.Unknown):
            intake.keep_raw(change, record.raw)
        return True

    def _begin_dialogue(self, acknowledgements: list[bytes], is_current: bool) -> None:
        if self._dialogue:
            self._dialogue.stop()
        self._dialogue = Dialogue(self._logger, self._call)
        if is_current:
            self._logger.begin_dialogue(self._dialogue, self._call, acknowledgements)
        else:
            # An old recording, or a logger whose clock went back and needs setting.
            for acknowledgement in acknowledgements:
                self._call.send(acknowledgement)
            self._dialogue.set_clock()

    def _react(self, record: Record) -> None:
        if isinstance(record, Hello) and not self._challenged:
            # Every hello is the same. Only a live logger can tell a new time.
            self._challenged = True
            self._call.send(records.read(_CLOCK))
        if self._dialogue is None or not self._call.genuine:
            return
        if isinstance(record, Answer):
            self._dialogue.answered(record)
        elif isinstance(record, Archive):
            codes = (event.code for event in record.events)
            self._dialogue.uploaded(is_end=EventCode.END_OF_ARCHIVE in codes)
        elif isinstance(record, SerialData):
            self._logger.device.emit(
                "serial", "received", {"data": record.data.hex(" ")}
            )
