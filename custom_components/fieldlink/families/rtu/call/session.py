"""The receiving half of a call: journal each frame, and only then acknowledge it."""

import asyncio
from collections import deque
from collections.abc import Collection
from contextlib import suppress
from typing import Protocol

from ....links.errors import FieldlinkError
from ....protocols.rtu import records
from ....protocols.rtu.events import EventCode
from ....protocols.rtu.parameters import BY_NAME
from ....protocols.rtu.records import (
    Answer,
    Archive,
    DataId,
    Hello,
    Ping,
    Record,
    SerialData,
    Telemetry,
)
from ....protocols.rtu.server import Call
from ....storage.journal import JournalRecord
from ..state import intake
from ..state.intake import Verdict
from ..state.store import StateChange, StateStore
from .dialogue import Dialogue

UNPROVEN_TIME = 120.0
"""How long a call without a dialogue may last while it says nothing new."""
_FREE_FRAMES = 20
_UNPROVEN_PAUSE = 0.1
_CLOCK = BY_NAME["clock"].number
# Together less than a logger waits for the acknowledgement of a packet.
_CLOCK_TIMEOUT, _CLOCK_TRIES = 3.0, 3
_CLOCK_TICK = 1.1
_MAX_HELD = 64


class Host(Protocol):
    """What a session needs of the logger's other calls."""

    @property
    def is_stopping(self) -> bool:
        """Whether Home Assistant is stopping."""

    @property
    def movable(self) -> Dialogue | None:
        """The dialogue that is under way over UDP, if there is one."""

    def received(self, frame: bytes, found: list[Record]) -> None:
        """Note a valid frame."""

    def begin(
        self, call: Call, acknowledgements: list[bytes], reported: Collection[int]
    ) -> Dialogue:
        """Start a dialogue, as the logger itself has called."""

    def resume(self, call: Call) -> Dialogue:
        """Go on with the logger, which has proved to be at this address."""

    def serial(self, data: bytes) -> None:
        """Hand on what the serial port has received."""


class Session:
    """Stores and acknowledges the frames of one call.

    A frame has no nonce, so a call is genuine once it has sent new telemetry, or has
    told a time that was never heard before.
    """

    def __init__(self, call: Call, store: StateStore, host: Host) -> None:
        self._call = call
        self._store = store
        self._host = host
        self._now = asyncio.get_running_loop().time
        self._dialogue: Dialogue | None = None
        self._doubted: Telemetry | None = None
        """What becomes true if the peer can tell the time."""
        self._verdict: Verdict | None = None
        """Of the telemetry that the frame in hand has brought or confirmed."""
        self._reported: Collection[int] = ()
        self._put_off: deque[bytes] = deque()
        self._held: deque[Record] = deque(maxlen=_MAX_HELD)
        """What is meant for the dialogue, from a peer that has yet to tell the time."""
        self._questions = 0
        self._unproven_frames = 0
        self._ends_at = self._now() + UNPROVEN_TIME

    @property
    def _talking(self) -> Dialogue | None:
        dialogue = self._dialogue
        is_ours = dialogue and dialogue.is_open and dialogue.call is self._call
        return dialogue if is_ours else None

    async def async_run(self) -> None:
        """Work until the call ends. After an exception, run it again."""
        # The journal has said why it failed. Unacknowledged, the logger keeps its data.
        with suppress(FieldlinkError):
            while (frame := await self._async_next()) is not None:
                await self._async_handle(frame)
        self._call.close()
        if dialogue := self._talking:
            dialogue.stop()

    async def _async_next(self) -> bytes | None:
        if self._put_off:
            return self._put_off.popleft()
        if self._talking:
            frame = await self._call.receive()
            self._ends_at = self._now() + UNPROVEN_TIME
            return frame
        return await self._async_receive(self._ends_at)

    async def _async_receive(self, until: float) -> bytes | None:
        if self._now() < until:
            with suppress(TimeoutError):
                async with asyncio.timeout_at(until):
                    return await self._call.receive()
        return None

    async def _async_handle(self, frame: bytes) -> None:
        call, found = self._call, records.parse(frame)
        is_new = await self._async_store(frame, found)
        if self._host.is_stopping:
            return
        acknowledgements = [ack for r in found for ack in records.acknowledgements(r)]
        if self._verdict is Verdict.TAKEN:
            self._begin(acknowledgements)
        else:
            for acknowledgement in acknowledgements:
                call.send(acknowledgement)
            if self._verdict is not None:
                await self._async_check_clock()
            else:
                await self._async_seek_proof(found, is_new=is_new)
        for record in found:
            await self._async_react(record)
        if not self._talking:
            self._unproven_frames += 1
            if self._unproven_frames > _FREE_FRAMES:
                await asyncio.sleep(_UNPROVEN_PAUSE)

    def _begin(self, acknowledgements: list[bytes]) -> None:
        self._questions = self._unproven_frames = 0
        self._held.clear()
        self._dialogue = self._host.begin(self._call, acknowledgements, self._reported)

    async def _async_check_clock(self) -> None:
        """Ask for the time, and put off the archive, whose stamps depend on it."""
        is_genuine = self._verdict is Verdict.SLOW
        answer = None
        for _ in range(_CLOCK_TRIES if self._call.is_datagram else 1):
            self._call.send(records.read(_CLOCK))
            if answer := await self._async_await_time():
                await self._async_store(answer, records.parse(answer))
                break
        if is_genuine:
            # The dialogue sets the clock, so a later answer says nothing of its error.
            self._doubted = None
        if is_genuine or self._verdict is Verdict.TAKEN:
            self._begin([])

    async def _async_await_time(self) -> bytes | None:
        until = self._now() + _CLOCK_TIMEOUT
        while len(self._put_off) < _MAX_HELD and (
            frame := await self._async_receive(until)
        ):
            found = records.parse(frame)
            if len(found) == 1 and _is_time(found[0]):
                return frame
            self._put_off.append(frame)
        return None

    async def _async_seek_proof(self, found: list[Record], *, is_new: bool) -> None:
        """Find out whether a peer that has sent no telemetry is the logger."""
        call, tells_time = self._call, any(map(_is_time, found))
        if dialogue := self._talking:
            if tells_time and is_new:
                dialogue.proved()
                await self._async_note_contact()
        elif tells_time and is_new and self._questions:
            self._questions = self._unproven_frames = 0
            await self._async_note_contact()
            self._dialogue = self._host.resume(call)
            self._dialogue.proved()
            while self._held and self._talking:
                await self._async_react(self._held.popleft())
        elif self._doubted is None and any(isinstance(r, Hello) for r in found):
            # Every hello is the same, so it proves nothing.
            self._doubted = Telemetry({})
            call.send(records.read(_CLOCK))
        elif self._may_be_the_logger(found, is_new=is_new):
            if tells_time:
                # The logger may have told this very second at its old address.
                await asyncio.sleep(_CLOCK_TICK)
            self._questions += 1
            call.send(records.read(_CLOCK))

    def _may_be_the_logger(self, found: list[Record], *, is_new: bool) -> bool:
        """Whether to ask a peer for the time. Over TCP, telemetry comes first."""
        call = self._call
        is_online = any(isinstance(record, Ping | SerialData) for record in found)
        if self._questions >= _CLOCK_TRIES:
            return False
        if call.genuine:
            return is_online
        if self._questions:
            return is_online or any(map(_is_time, found))
        return call.is_datagram and (
            is_online or is_new or self._host.movable is not None
        )

    async def _async_note_contact(self) -> None:
        async with self._store.changing() as change:
            intake.take_contact(change)

    async def _async_store(self, frame: bytes, found: list[Record]) -> bool:
        """True if the frame has something for the journal, and was never heard."""
        self._host.received(frame, found)
        self._verdict = None
        if not (found := list(filter(_is_for_the_journal, found))):
            return False
        store, key = self._store, intake.digest(frame)
        events = [e for r in found if isinstance(r, Archive) for e in r.events]
        async with store.changing() as change:
            keys = [key, *(intake.digest(event.raw) for event in events)]
            known = await store.journal.async_known(store.source, keys)
            if key in known:
                return False
            for record in found:
                self._take(change, record, known)
            change.transaction.notes.append(JournalRecord(key, change.now))
        self._ends_at = self._now() + UNPROVEN_TIME
        return True

    def _take(self, change: StateChange, record: Record, known: set[bytes]) -> None:
        if isinstance(record, Answer) and self._doubted is not None:
            telemetry = Telemetry(self._doubted.parameters | {_CLOCK: record.value})
            self._verdict = intake.take_telemetry(change, telemetry, is_live=True)
            self._doubted = None
        elif isinstance(record, Telemetry):
            self._verdict = intake.take_telemetry(change, record, is_live=False)
            self._doubted = None if self._verdict is Verdict.TAKEN else record
            self._reported = frozenset(record.parameters)
        elif isinstance(record, Archive):
            intake.take_contact(change)
            intake.take_archive(change, record, known)
        elif isinstance(record, records.Unknown):
            intake.keep_raw(change, record.raw)

    async def _async_react(self, record: Record) -> None:
        if (dialogue := self._dialogue) is None or (
            self._questions and not self._talking
        ):
            if self._questions:
                self._held.append(record)
        elif isinstance(record, Answer):
            dialogue.answered(record)
        elif isinstance(record, Archive):
            codes = {event.code for event in record.events}
            if EventCode.RESTART in codes and self._talking:
                dialogue.restarted()
            dialogue.uploaded(is_end=EventCode.END_OF_ARCHIVE in codes)
        elif isinstance(record, SerialData):
            self._host.serial(record.data)
        elif isinstance(record, Ping) and self._talking:
            dialogue.pinged()
            # Anyone can put the logger's address on a datagram.
            if dialogue.is_proven and not self._call.is_datagram:
                await self._async_note_contact()


def _is_time(record: Record) -> bool:
    return (
        isinstance(record, Answer)
        and record.topic == (DataId.READ, _CLOCK)
        and len(record.value) == 4
    )


def _is_for_the_journal(record: Record) -> bool:
    # A time is noted whoever asked, so that it can never serve as a proof later.
    return _is_time(record) or not isinstance(
        record, Answer | Hello | Ping | SerialData
    )
