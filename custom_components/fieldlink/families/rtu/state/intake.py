"""Applies a logger's records to its state and the journal. No I/O."""

from collections.abc import Sequence
from enum import Enum, auto
from hashlib import blake2b

from ....base.entities.alarms import ALARM, alarm_attributes
from ....const import DAY, FOR_EVER
from ....protocols.rtu import inputs
from ....protocols.rtu.events import Event, EventCode
from ....protocols.rtu.parameters import BY_NAME, Parameter
from ....protocols.rtu.records import Answer, Archive, DataId, Record, Telemetry
from ....storage.journal import JournalRecord, Reading
from ....storage.outbox import event_content
from .alarms import ROUTINE, alarms_of, note_alarm
from .meters import series_name
from .replacement import add_baseline, settle_replacement
from .stamps import check_clock, event_time, is_plausible, is_right, is_slow
from .store import StateChange

_POWER_EVENTS: dict[int, bytes] = {
    EventCode.POWER_LOST: b"\0",
    EventCode.POWER_RESTORED: b"\1",
}
CLOCK = BY_NAME["clock"].number
_DEFAULT_INTERVAL = 3600
_LONGEST_INTERVAL = 31 * 86400
# Telemetry that is this far behind the last may be an old recording.
_STALE_TELEMETRY = 3600
_ARCHIVE_TIME = 1800
# Longer than the longest silence of a logger that calls once a month.
_DIGESTS_KEPT = 90 * DAY


class Verdict(Enum):
    """What became of a telemetry."""

    ACCEPTED = auto()
    SLOW = auto()
    """It was taken, but only a live answer can show whether the clock is behind."""
    DOUBTED = auto()
    """Its values were not taken, as it may be an old recording."""


def digest(data: bytes) -> bytes:
    """What a frame or an event is known again by."""
    return blake2b(data, digest_size=12).digest()


def time_in(record: Record) -> int | None:
    """What the clock showed, if this is telemetry or an answer that tells."""
    raw = b""
    if isinstance(record, Telemetry):
        raw = record.parameters.get(CLOCK, b"")
    elif isinstance(record, Answer) and record.topic == (DataId.READ, CLOCK):
        raw = record.value
    return int.from_bytes(raw, "little") if len(raw) == 4 else None


def add_digest(change: StateChange, key: bytes, found: Sequence[Record]) -> None:
    """Remember a frame, so that a recording of it books nothing, and prune old ones.

    The digest of a frame that shows its true time can go, since its age then gives it
    away. Any other frame, as from a clock that was never set, is remembered for good.
    """
    state, now = change.state, change.now
    start, end = state.pruned if any(state.pruned) else (now, now)
    is_dated = all(
        any(start - DAY <= event.stamp <= now + DAY for event in record.events)
        if isinstance(record, Archive)
        else is_right(time_in(record) or 0, now)
        for record in found
    )
    # Our own clock may have been ahead. What it had pruned is older than now.
    state.pruned = (min(start, now), min(end, now)) if is_dated else (start, end)
    if (cutoff := now - _DIGESTS_KEPT) - end >= DAY:
        state.pruned = change.transaction.pruned = (start, cutoff)
    change.transaction.records.append(JournalRecord(key, now if is_dated else FOR_EVER))


def note_contact(change: StateChange) -> None:
    """Note that the logger itself was heard."""
    change.state.last_contact = change.now
    change.state.first_contact = change.state.first_contact or change.now


def apply_telemetry(
    change: StateChange, telemetry: Telemetry, *, is_live: bool
) -> Verdict:
    """Apply its values, unless it may be an old recording."""
    state, now = change.state, change.now
    clock = now if (shown := time_in(telemetry)) is None else shown
    if not is_live and state.may_have_heard(clock):
        return Verdict.DOUBTED
    newest = min(state.held_at("clock"), now)
    wrong = state.wrong_clock = check_clock(
        clock, now, newest or None, state.wrong_clock, is_live=is_live
    )
    if not is_live and is_plausible(clock, now) and clock < newest - _STALE_TELEMETRY:
        return Verdict.DOUBTED
    may_be_slow = not is_live and is_slow(clock, now)
    clock_is_wrong = wrong is not None and wrong.is_current and not may_be_slow
    at = now if clock_is_wrong else min(clock, now)
    # Our own clock may have been set back.
    state.parameters = {n: (min(t, now), v) for n, (t, v) in state.parameters.items()}
    for number, raw in telemetry.parameters.items():
        # The stored clock stands for the last call whose time is certain.
        if not (may_be_slow and number == CLOCK):
            state.set(number, max(at, state.parameters.get(number, (0,))[0]), raw)
    note_contact(change)
    if not may_be_slow:
        settle_replacement(change)
    if clock_is_wrong:
        # The only counts whose time is certain; they close the backlog.
        for number in inputs.ALL_MEASURING_INPUTS:
            name = f"counter_{number}"
            if (
                state.held_at(name) == now
                and state.input_type(number) in inputs.COUNTERS
            ):
                _add_value(change, number, now, state.number(name) or 0)
    return Verdict.SLOW if may_be_slow else Verdict.ACCEPTED


def apply_archive(
    change: StateChange, archive: Archive, known: set[bytes], *, is_genuine: bool
) -> None:
    """Apply a packet's events, but for those whose digests are `known`."""
    state, stamps = change.state, (event.stamp for event in archive.events)
    # Under its own stamps, a recording holds only what the journal has already.
    may_be_recording = not is_genuine and any(map(state.may_have_heard, stamps))
    if not may_be_recording:
        note_contact(change)
    for event in archive.events:
        if (key := digest(event.raw)) not in known:
            known.add(key)
            wrong = None if may_be_recording else state.wrong_clock
            _apply_event(change, event, key, event_time(event.stamp, change.now, wrong))
    if archive.unparsed:
        keep_raw(change, archive.unparsed)


def apply_setting(change: StateChange, parameter: Parameter, raw: bytes) -> None:
    """Note a write that the logger has confirmed."""
    state = change.state
    state.pulse_ends.pop(parameter.name, None)
    if parameter.group == "input_type" and (old := state.raw(parameter.name)):
        # The old type is known to have held until this moment.
        state.set(parameter.number, change.now, old)
    state.set(parameter.number, change.now, raw)


def note_intent(change: StateChange, parameter: Parameter, raw: bytes) -> None:
    """Note a write that is about to be sent, and may take effect unconfirmed."""
    state, transaction = change.state, change.transaction
    if parameter.name == "request_archive":
        state.archive_requested_at = change.now
    for number in inputs.ALL_MEASURING_INPUTS:
        name, kind = f"counter_{number}", state.input_type(number)
        in_array = parameter.name == "counters" and number in inputs.MEASURING_INPUTS
        if (in_array or parameter.name == name) and kind in inputs.COUNTERS:
            series = series_name(transaction.owner, number, kind)
            add_baseline(change, series, change.now + 1)
            if (count := state.number(name)) is not None:
                transaction.readings.append(Reading(series, state.held_at(name), count))
            value = raw if parameter.name == name else raw[4 * (number - 1) :][:4]
            preset = int.from_bytes(value, "little")
            transaction.readings.append(
                Reading(series, change.now + 1, preset, preset=True)
            )


def keep_raw(change: StateChange, raw: bytes) -> None:
    """Keep what cannot be read, for a later release that can."""
    change.transaction.records.append(
        JournalRecord(digest(raw), change.now, {"raw": raw.hex()})
    )


def _apply_event(change: StateChange, event: Event, key: bytes, at: int | None) -> None:
    state = change.state
    for number in inputs.ALL_MEASURING_INPUTS:
        if (value := event.items.get(f"counter_{number}")) is not None:
            _add_value(change, number, at, value, event.stamp)
    if event.code not in ROUTINE:
        _add_alarms(change, event, key, at)
    elif at != event.stamp or event.has_unknown_items:
        # A second upload might be given another time, so it has to be known again.
        change.transaction.records.append(
            JournalRecord(key, change.now, {"raw": event.raw.hex()})
        )
    if at is None:
        return
    for name, value in event.items.items():
        parameter = BY_NAME.get(name)
        if (
            parameter
            and parameter.group in ("counter", "state")
            and state.input_type(parameter.index, at)
            == state.input_type(parameter.index)
        ):
            state.set(parameter.number, at, value.to_bytes(parameter.size, "little"))
    if event.code in _POWER_EVENTS:
        state.set(BY_NAME["external_power"].number, at, _POWER_EVENTS[event.code])


def _add_alarms(change: StateChange, event: Event, key: bytes, at: int | None) -> None:
    state = change.state
    # An archive that is sent again holds alarms from before our time, long dealt with.
    is_resent = change.now - state.archive_requested_at < _ARCHIVE_TIME
    is_history = is_resent and (at or 0) < (state.first_contact or 0)
    for index, (kind, facts) in enumerate(alarms_of(event, state, at or change.now)):
        note_alarm(state, kind, facts["alarm"], facts["source"])
        content = event_content(ALARM.key, kind, **alarm_attributes(**facts, at=at))
        content["raw"] = event.raw.hex()
        change.transaction.records.append(
            JournalRecord(key + bytes(index), at or change.now, content, not is_history)
        )


def _add_value(
    change: StateChange, number: int, at: int | None, value: int, stamp: int = 0
) -> None:
    state, transaction = change.state, change.transaction
    if (at or 0) < state.installed_at:
        return
    kind = state.input_type(number, at)
    if kind is None and state.raw(f"input_type_{number}") is None:
        kind = inputs.InputType.COUNTER
    series = series_name(transaction.owner, number, kind)
    if kind in inputs.GAUGES:
        if at is not None and (found := inputs.GAUGES[kind](value)):
            span = min(
                state.number("log_interval") or _DEFAULT_INTERVAL, _LONGEST_INTERVAL
            )
            transaction.readings.append(
                Reading(series, at, found.mean, found.lowest, found.highest, span)
            )
    elif kind is None or kind in inputs.COUNTERS:
        if at is None:
            transaction.undated.append(Reading(series, stamp, value))
        else:
            add_baseline(change, series, at)
            transaction.readings.append(Reading(series, at, value))
