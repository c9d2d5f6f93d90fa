"""The receiving half of a call: journal each frame, and only then acknowledge it."""

import asyncio
from collections import deque
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple, Protocol

from ....base.runtime.supervisor import loop_time
from ....links.errors import FieldlinkError
from ....protocols.rtu import records
from ....protocols.rtu.events import EventCode
from ....protocols.rtu.server import Call
from ..state import intake
from ..state.intake import CLOCK, Verdict, time_in
from ..state.store import StateChange, StateStore
from .sender import CommandSender
from .states import MAX_HELD, TRIES, UNPROVEN_TIME, NextStep, Peer, Trust

_FLOOD_PAUSE = 0.1
# Three of these are less than a logger waits for the acknowledgement of a packet.
_CLOCK_TIMEOUT = 3.0
_CLOCK_TICK = 1.1


class OtherCalls(Protocol):
    """What a frame handler needs of the logger's other calls."""

    @property
    def is_stopping(self) -> bool:
        """Whether Home Assistant is stopping."""

    @property
    def can_move(self) -> bool:
        """Whether a conversation is open over UDP."""

    def received(self, frame: bytes, found: list[records.Record]) -> None:
        """Note a valid frame."""

    def begin(
        self, call: Call, acknowledgements: list[bytes], reported: Collection[int]
    ) -> CommandSender:
        """Start a conversation, as the logger itself has called."""

    def resume(self, call: Call) -> CommandSender:
        """Go on with the logger, which has proved to be at this address."""

    def serial(self, data: bytes) -> None:
        """Hand on what the serial port has received."""


class StoredFrame(NamedTuple):
    """What the journal made of a frame."""

    is_new: bool = False
    verdict: Verdict | None = None
    """Of the telemetry that the frame has brought or confirmed."""


class FrameHandler:
    """Stores and acknowledges the frames of one call, and tests who sends them."""

    _sender: CommandSender
    """It is there once the peer has been genuine."""

    def __init__(self, call: Call, store: StateStore, calls: OtherCalls) -> None:
        self._call = call
        self._store = store
        self._calls = calls
        self._peer = Peer(call, loop_time() + UNPROVEN_TIME)
        self._put_off: deque[bytes] = deque()

    @property
    def _is_genuine(self) -> bool:
        return self._peer.trust is Trust.GENUINE

    async def async_run(self) -> None:
        """Work until the call ends. After an exception, run it again."""
        # The journal has said why it failed. Unacknowledged, the logger keeps its data.
        with suppress(FieldlinkError):
            while (frame := await self._async_next()) is not None:
                await self._async_handle(frame)
        self._call.close()
        if self._is_genuine:
            self._sender.stop()

    async def _async_next(self) -> bytes | None:
        if self._put_off:
            return self._put_off.popleft()
        if self._is_genuine:
            frame = await self._call.receive()
            self._peer.heard_until = loop_time() + UNPROVEN_TIME
            return frame
        return await self._async_receive(self._peer.heard_until)

    async def _async_receive(self, until: float) -> bytes | None:
        if loop_time() < until:
            with suppress(TimeoutError):
                async with asyncio.timeout_at(until):
                    return await self._call.receive()
        return None

    async def _async_handle(self, frame: bytes) -> None:
        found = records.parse(frame)
        is_new, verdict = await self._async_store(frame, found)
        if self._calls.is_stopping:
            return
        acknowledgements = [ack for r in found for ack in records.acknowledgements(r)]
        if verdict is Verdict.ACCEPTED:
            self._begin(acknowledgements)
        else:
            for acknowledgement in acknowledgements:
                self._call.send(acknowledgement)
            if verdict is None:
                await self._async_seek_proof(found, is_new=is_new)
            else:
                await self._async_check_clock(verdict)
        for record in found:
            await self._async_react(record)
        if self._peer.is_flooding():
            await asyncio.sleep(_FLOOD_PAUSE)

    def _begin(self, acknowledgements: list[bytes]) -> None:
        self._sender = self._calls.begin(
            self._call, acknowledgements, self._peer.reported
        )
        self._peer.became_genuine(self._sender.conversation)

    async def _async_check_clock(self, verdict: Verdict) -> None:
        """Ask for the time, and put off the archive, whose stamps depend on it."""
        confirmed = None
        for _ in range(TRIES if self._call.is_datagram else 1):
            if answer := await self._async_ask_time():
                _, confirmed = await self._async_store(answer, records.parse(answer))
                break
        if verdict is Verdict.SLOW:
            # The clock is about to be set, so a later answer says nothing of its error.
            self._peer.doubted = None
        if verdict is Verdict.SLOW or confirmed is Verdict.ACCEPTED:
            self._begin([])

    async def _async_ask_time(self) -> bytes | None:
        """The frame that tells the time. Others are put off."""
        self._call.send(records.read(CLOCK))
        until = loop_time() + _CLOCK_TIMEOUT
        while len(self._put_off) < MAX_HELD and (
            frame := await self._async_receive(until)
        ):
            found = records.parse(frame)
            if len(found) == 1 and _is_time(found[0]):
                return frame
            self._put_off.append(frame)
        return None

    async def _async_seek_proof(
        self, found: list[records.Record], *, is_new: bool
    ) -> None:
        """Find out whether a peer that has sent no telemetry is the logger."""
        step = self._peer.next_step(found, is_new=is_new, can_move=self._calls.can_move)
        if step is NextStep.NOTE_PROOF:
            self._sender.conversation.proved(loop_time())
            await self._async_note_contact()
        elif step is NextStep.RESUME:
            await self._async_note_contact()
            self._sender = self._calls.resume(self._call)
            self._sender.conversation.proved(loop_time())
            for record in self._peer.became_genuine(self._sender.conversation):
                await self._async_react(record)
        elif step is not NextStep.NOTHING:
            if step is NextStep.ASK_AFTER_A_TICK:
                await asyncio.sleep(_CLOCK_TICK)
            self._call.send(records.read(CLOCK))

    async def _async_note_contact(self) -> None:
        async with self._store.changing() as change:
            intake.note_contact(change)

    async def _async_store(
        self, frame: bytes, found: list[records.Record]
    ) -> StoredFrame:
        self._calls.received(frame, found)
        found = list(filter(_is_for_the_journal, found))
        if not found or not await self._async_may_be_live(found):
            return StoredFrame()
        store, key, verdict = self._store, intake.digest(frame), None
        events = [e for r in found if isinstance(r, records.Archive) for e in r.events]
        async with store.changing() as change:
            keys = [key, *(intake.digest(event.raw) for event in events)]
            known = await store.journal.async_known(store.owner, keys)
            if key in known:
                return StoredFrame()
            for record in found:
                verdict = self._apply(change, record, known) or verdict
            intake.add_digest(change, key, found)
        self._peer.heard_until = loop_time() + UNPROVEN_TIME
        return StoredFrame(True, verdict)

    async def _async_may_be_live(self, found: list[records.Record]) -> bool:
        """Whether it may be no replay. A time whose digest is pruned has to tick on."""
        shown = next((time_in(record) for record in found if _is_time(record)), None)
        if shown is None or not self._store.state.may_have_heard(shown):
            return True
        await asyncio.sleep(_CLOCK_TICK)
        answer = await self._async_ask_time()
        later = time_in(records.parse(answer)[0]) if answer else None
        return 0 < (later or 0) - shown <= _CLOCK_TICK + _CLOCK_TIMEOUT + 1

    def _apply(
        self, change: StateChange, record: records.Record, known: set[bytes]
    ) -> Verdict | None:
        peer, verdict = self._peer, None
        if isinstance(record, records.Answer) and peer.doubted is not None:
            telemetry = records.Telemetry(
                peer.doubted.parameters | {CLOCK: record.value}
            )
            verdict = intake.apply_telemetry(change, telemetry, is_live=True)
            peer.doubted = None
        elif isinstance(record, records.Telemetry):
            verdict = intake.apply_telemetry(change, record, is_live=False)
            peer.doubted = None if verdict is Verdict.ACCEPTED else record
            peer.reported = frozenset(record.parameters)
        elif isinstance(record, records.Archive):
            intake.apply_archive(change, record, known, is_genuine=self._call.genuine)
        elif isinstance(record, records.Unknown):
            intake.keep_raw(change, record.raw)
        return verdict

    async def _async_react(self, record: records.Record) -> None:
        if (trust := self._peer.trust) is Trust.ASKED:
            self._peer.held.append(record)
        if trust in (Trust.UNPROVEN, Trust.ASKED):
            return
        sender, conversation = self._sender, self._sender.conversation
        if isinstance(record, records.Answer):
            sender.answered(record)
        elif isinstance(record, records.Archive):
            codes = {event.code for event in record.events}
            if EventCode.RESTART in codes and trust is Trust.GENUINE:
                sender.restarted()
            conversation.uploaded(loop_time(), is_end=EventCode.END_OF_ARCHIVE in codes)
        elif isinstance(record, records.SerialData):
            self._calls.serial(record.data)
        elif isinstance(record, records.Ping) and trust is Trust.GENUINE:
            conversation.pinged()
            # Anyone can put the logger's address on a datagram.
            if conversation.is_proven and not self._call.is_datagram:
                await self._async_note_contact()


def _is_time(record: records.Record) -> bool:
    return isinstance(record, records.Answer) and time_in(record) is not None


def _is_for_the_journal(record: records.Record) -> bool:
    # A time is noted whoever asked, so that it can never serve as a proof later.
    return _is_time(record) or not isinstance(
        record, records.Answer | records.Hello | records.Ping | records.SerialData
    )
