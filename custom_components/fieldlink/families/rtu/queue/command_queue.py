"""The persistent queue of commands, and how each of them ends."""

import asyncio
from collections.abc import Callable, Iterable, Sequence
import secrets
from typing import Any

from ....base.entities.alarms import Alarm
from ....links.errors import InputError
from ....protocols.rtu.models import RTU800, Model
from ....protocols.rtu.parameters import BY_NAME, FIRST_EXTENDED
from ....protocols.rtu.records import (
    DONE,
    RESULTS,
    UNSUPPORTED,
    Answer,
    SerialKind,
    port_settings,
)
from ....storage.journal import JournalRecord
from ....storage.outbox import event_content
from ..entities import COMMAND
from ..state.commands import QueuedCommand
from ..state.intake import apply_setting, note_intent
from ..state.replacement import replace_logger
from ..state.store import StateChange, StateStore
from .outputs import forget_pulse, note_pulse, would_cut_short

MAX_PENDING = 50
# Long enough for a logger that calls once a month.
SETTING_LIFETIME = 35 * 86400

type CommandResult = dict[str, Any]


class CommandQueue:
    """The commands that wait for a logger's call. Each ends in one event."""

    def __init__(self, store: StateStore) -> None:
        self._store = store
        self._waiters: dict[int, asyncio.Future[CommandResult]] = {}

    @property
    def pending(self) -> tuple[QueuedCommand, ...]:
        return self._store.state.commands

    async def async_add(
        self, records: Sequence[bytes], lifetime: float, wait: float = 0
    ) -> CommandResult:
        """Return once they are on disk, or wait a while for the last one's result."""
        async with self._store.changing() as change:
            state = change.state
            for index, record in enumerate(records):
                after = state.commands_issued if index else None
                state.commands_issued += 1
                expires = change.now + int(lifetime)
                command = QueuedCommand(
                    state.commands_issued, record.hex(), expires, after
                )
                for older in filter(command.replaces, state.commands):
                    _replace(change, older)
                state.commands += (command,)
            if len(state.commands) > MAX_PENDING:
                raise InputError("rtu_queue_full", limit=MAX_PENDING)
        if wait:
            waiter = self._waiters[command.id] = asyncio.Future()
            try:
                await asyncio.wait([waiter], timeout=wait)
                if waiter.done() and not waiter.cancelled():
                    return waiter.result()
            finally:
                del self._waiters[command.id]
        return {"status": "pending", **command.describe()}

    async def async_drop(
        self, ending: str, chosen: Callable[[QueuedCommand], bool]
    ) -> None:
        async with self._store.changing() as change:
            for command in filter(chosen, change.state.commands):
                _drop(change, command, ending)

    async def async_follow_logger(self, imei: str, raised: Iterable[Alarm]) -> None:
        """End what was queued for another logger, or may have been sent since."""
        store = self._store
        is_restored = await store.async_is_restored()
        async with store.changing() as change:
            state = change.state
            if (old := state.imei or store.owner.removeprefix("rtu_")) != imei:
                for command in state.commands:
                    _drop(change, command, "cancelled")
                replace_logger(change, old, imei, raised)
            elif is_restored:
                state.queue_token = None
                # Each may have been done, so none is cancelled with the one before it.
                state.commands = tuple(c._replace(after=None) for c in state.commands)
                for command in (c for c in state.commands if not c.is_read):
                    _end(change, command, "unconfirmed", reason="restored")

    async def async_begin(self, command: QueuedCommand) -> bool:
        """Whether to send it now. That it is being sent is on disk first."""
        async with self._store.changing() as change:
            waiting = change.state.commands
            if command not in waiting or any(c.id == command.after for c in waiting):
                return False
            if command.expires <= change.now or (
                command.sent and not command.repeatable
            ):
                _drop(change, command, "expired")
                return False
            if _is_beyond(change.state.model, command):
                _end(change, command, "failed", reason=RESULTS[UNSUPPORTED])
                return False
            if pulse := command.pulse:
                if would_cut_short(change.state, pulse):
                    _end(change, command, "done", reason="already_on")
                    return False
                note_pulse(change, pulse, is_confirmed=False)
            change.state.commands = tuple(
                c._replace(sent=True) if c == command else c
                for c in change.state.commands
            )
            if command.parameter and command.written:
                note_intent(change, command.parameter, command.written)
        return True

    async def async_finish(self, command: QueuedCommand, answer: Answer | None) -> None:
        """Record the result. An unanswered, repeatable command stays queued."""
        async with self._store.changing() as change:
            if answer is None:
                if not command.repeatable:
                    _end(change, command, "unconfirmed")
            elif command.awaits_serial_reply and not answer.value:
                _end(change, command, "failed", reason="silent")
            elif answer.result == DONE:
                _end(change, command, "done", **_apply_answer(change, command, answer))
            else:
                if answer.result == UNSUPPORTED and command.parameter:
                    change.state.note_unsupported(command.parameter.number)
                if pulse := command.pulse:
                    forget_pulse(change, pulse)
                known = answer.result < len(RESULTS)
                reason = RESULTS[answer.result] if known else str(answer.result)
                _end(change, command, "failed", reason=reason)

    def stop_waiting(self) -> None:
        """Tell whoever waits that the command is still pending, as the entry stops."""
        for waiter in self._waiters.values():
            waiter.cancel()

    def written(self, records: list[JournalRecord]) -> None:
        """Wake whoever waits for one of these results."""
        for event in (record.content for record in records if record.undelivered):
            waiter = self._waiters.get(event["attributes"].get("id"))
            if waiter and not waiter.done():
                waiter.set_result({"status": event["type"], **event["attributes"]})


def _is_beyond(model: Model | None, command: QueuedCommand) -> bool:
    """Whether the logger could not even read the command, and would never answer."""
    number = command.parameter.number if command.parameter else 0
    return number >= FIRST_EXTENDED and model not in (None, RTU800)


def _apply_answer(
    change: StateChange, command: QueuedCommand, answer: Answer
) -> dict[str, Any]:
    if pulse := command.pulse:
        note_pulse(change, pulse, is_confirmed=True)
        return {}
    if (parameter := command.parameter) is None:
        if command.record[1] == SerialKind.SET_MODE:
            for name, raw in port_settings(command.record).items():
                apply_setting(change, BY_NAME[name], raw)
        return {"reply": answer.value.hex(" ")}
    if command.written is not None:
        apply_setting(change, parameter, command.written)
        return {}
    change.state.set(parameter.number, change.now, answer.value)
    return {"value": parameter.decode(answer.value)}


def _replace(change: StateChange, older: QueuedCommand) -> None:
    """End a write that a newer one has made pointless. Those after it still go."""
    change.state.commands = tuple(
        c._replace(after=older.after) if c.after == older.id else c
        for c in change.state.commands
    )
    _drop(change, older, "cancelled")


def _drop(change: StateChange, command: QueuedCommand, ending: str) -> None:
    """End a command without an answer. One that was sent may have taken effect."""
    _end(change, command, "unconfirmed" if command.sent else ending)


def _end(
    change: StateChange, command: QueuedCommand, ending: str, **details: Any
) -> None:
    others = tuple(c for c in change.state.commands if c.id != command.id)
    if others != change.state.commands:
        change.state.commands = others
        content = event_content(COMMAND.key, ending, **command.describe() | details)
        change.transaction.records.append(
            JournalRecord(secrets.token_bytes(8), change.now, content, True)
        )
        if ending != "done":
            for follower in (c for c in others if c.after == command.id):
                _end(change, follower, "cancelled")
