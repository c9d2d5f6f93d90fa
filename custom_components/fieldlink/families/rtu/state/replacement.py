"""What a logger takes over from the one that it replaces. No I/O."""

from collections.abc import Iterable

from ....base.entities.alarms import ALARM, CLEARED, RAISED, Alarm, alarm_attributes
from ....meters import METER_ALARMS
from ....protocols.rtu import inputs
from ....storage.journal import JournalRecord, Reading
from ....storage.outbox import event_content
from .alarms import note_alarm
from .levels import INPUT_OF
from .logger import LoggerState
from .meters import series_name
from .store import StateChange


def replace_logger(
    change: StateChange, old_imei: str, imei: str, raised: Iterable[Alarm]
) -> None:
    """Forget the old logger, but for the alarms that it has left raised."""
    state = change.state
    alarms = {(source, kind) for kind, source in raised if kind not in METER_ALARMS}
    last_heard = state.predecessor
    if state.last_contact is not None:
        last_heard = (old_imei, state.installed_at)
    state.start_afresh(imei)
    state.inherited_alarms = tuple(sorted(alarms))
    state.lacking_baseline = tuple(inputs.ALL_MEASURING_INPUTS)
    state.installed_at, state.predecessor = change.now, last_heard
    if last_heard and last_heard[0] == imei:
        # No other logger has called since, so this one never left its meters.
        state.installed_at = last_heard[1]


def settle_replacement(change: StateChange) -> None:
    """Note a new logger's first counts and levels, as each becomes known."""
    state, transaction = change.state, change.transaction
    for number in state.lacking_baseline:
        count, kind = state.number(f"counter_{number}"), state.measured_type(number)
        if count is None:
            continue
        state.lacking_baseline = tuple(n for n in state.lacking_baseline if n != number)
        if kind in inputs.COUNTERS:
            series = series_name(transaction.owner, number, kind)
            state.baselines = state.baselines | {series: [change.now, count]}
    for source, alarm in state.inherited_alarms:
        if (holds := _holds(state, source, alarm)) is None:
            continue
        state.inherited_alarms = tuple(
            other for other in state.inherited_alarms if other != (source, alarm)
        )
        note_alarm(state, RAISED if holds else CLEARED, alarm, source)
        if not holds:
            facts = alarm_attributes(alarm, source, change.now)
            key = f"{state.imei} {source} {alarm} {change.now}".encode()
            content = event_content(ALARM.key, CLEARED, **facts)
            transaction.records.append(JournalRecord(key, change.now, content, True))


def add_baseline(change: StateChange, series: str, at: int) -> None:
    """Put a new logger's first count ahead of its first record, if that is later."""
    state = change.state
    if (baseline := state.baselines.get(series)) is not None:
        state.baselines = {s: b for s, b in state.baselines.items() if s != series}
        if baseline[0] < at:
            change.transaction.readings.append(
                Reading(series, baseline[0], baseline[1])
            )


def _holds(state: LoggerState, source: str, alarm: str) -> bool | None:
    """Whether the logger shows an alarm's cause. None while it has not told."""
    if alarm == "power":
        return state.number("external_power") == 0
    number = INPUT_OF.get(source)
    if number is None or not any(
        alarm in known for known in inputs.CONDITIONS.values()
    ):
        return False
    if (kind := state.input_type(number)) is None:
        return None
    if (levels := inputs.CONDITIONS.get(kind, {}).get(alarm)) is None:
        return False
    level = state.number(f"state_{number}")
    return None if level is None or level not in levels else bool(levels[level])
