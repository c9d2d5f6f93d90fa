"""The receiving half of a call: journal each frame, and only then acknowledge it."""

import asyncio
from collections.abc import Callable
from contextlib import suppress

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
from .store import Change, StateStore

_FREE_FRAMES = 20
_UNPROVEN_PAUSE = 0.1
_CLOCK = BY_NAME["clock"].number


class Session:
    """Stores and acknowledges the frames of one call.

    A frame has no nonce, so a call is genuine once it has said something new.
    """

    def __init__(
        self,
        call: Call,
        store: StateStore,
        on_frame: Callable[[bytes, list[Record]], None],
        on_genuine: Callable[[Call, list[bytes]], Dialogue],
        on_serial: Callable[[bytes], None],
        is_stopping: Callable[[], bool],
    ) -> None:
        self._call = call
        self._store = store
        self._on_frame = on_frame
        self._on_genuine = on_genuine
        self._on_serial = on_serial
        self._is_stopping = is_stopping
        self._dialogue: Dialogue | None = None
        self._doubted: Telemetry | None = None
        """What becomes true if the peer can tell a time that we have never heard."""
        self._unproven_frames = 0

    async def async_run(self) -> None:
        """Work until the call ends. After an exception, run it again."""
        # The journal has said why it failed. Unacknowledged, the logger keeps its data.
        with suppress(FieldlinkError):
            while (frame := await self._call.receive()) is not None:
                await self._async_handle(frame)
        self._call.close()
        if self._dialogue:
            self._dialogue.stop()

    async def _async_handle(self, frame: bytes) -> None:
        call, found = self._call, records.parse(frame)
        self._on_frame(frame, found)
        was_doubted, is_live = self._doubted is not None, False
        if stored := list(filter(_is_for_the_journal, found)):
            is_live = await self._async_store(frame, stored)
        if self._is_stopping():
            return
        acknowledgements = [ack for r in found if (ack := records.acknowledgement(r))]
        if is_live:
            if self._dialogue:
                self._dialogue.stop()
            self._dialogue = self._on_genuine(call, acknowledgements)
        else:
            for acknowledgement in acknowledgements:
                call.send(acknowledgement)
        for record in found:
            self._react(record)
        if self._doubted is not None and not was_doubted:
            call.send(records.read(_CLOCK))
        if not call.genuine:
            self._unproven_frames += 1
            if self._unproven_frames > _FREE_FRAMES:
                await asyncio.sleep(_UNPROVEN_PAUSE)

    async def _async_store(self, frame: bytes, found: list[Record]) -> bool:
        """True if the frame shows that the logger itself has just called."""
        store, key = self._store, intake.digest(frame)
        events = [e for r in found if isinstance(r, Archive) for e in r.events]
        async with store.changing() as change:
            keys = [key, *(intake.digest(event.raw) for event in events)]
            known = await store.journal.async_known(store.source, keys)
            if key in known:
                return False
            proofs = [self._take(change, record, known) for record in found]
            change.entry.notes.append(Note(key, change.now))
        return any(proofs)

    def _take(self, change: Change, record: Record, known: set[bytes]) -> bool:
        if isinstance(record, Answer) and self._doubted is not None:
            telemetry = Telemetry(self._doubted.parameters | {_CLOCK: record.value})
            self._doubted = None
            return intake.take_telemetry(change, telemetry, is_live=True)
        if isinstance(record, Telemetry):
            if intake.take_telemetry(change, record, is_live=False):
                return True
            self._doubted = record
        elif isinstance(record, Archive):
            intake.take_contact(change)
            intake.take_archive(change, record, known)
        elif isinstance(record, records.Unknown):
            intake.keep_raw(change, record.raw)
        return False

    def _react(self, record: Record) -> None:
        if isinstance(record, Hello) and self._doubted is None:
            # Every hello is the same, so it proves nothing.
            self._doubted = Telemetry({})
        if self._dialogue is None or not self._call.genuine:
            return
        if isinstance(record, Answer):
            self._dialogue.answered(record)
        elif isinstance(record, Archive):
            codes = (event.code for event in record.events)
            self._dialogue.uploaded(is_end=EventCode.END_OF_ARCHIVE in codes)
        elif isinstance(record, SerialData):
            self._on_serial(record.data)


def _is_for_the_journal(record: Record) -> bool:
    if isinstance(record, Answer):
        # Noted whoever asked, so that it can never serve as a proof later.
        return record.topic == (DataId.READ, _CLOCK) and len(record.value) == 4
    return not isinstance(record, Hello | SerialData)
