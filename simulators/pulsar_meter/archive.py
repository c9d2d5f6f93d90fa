"""The answer to an archive read, derived from the history and the clock."""

import random
import struct
import time

from simulators.pulsar.frames import MAX_PAYLOAD, decode_date, encode_date

from .errors import Error, Result
from .history import seconds
from .measurements import Measurements
from .periods import Period
from .reads import masked_channels
from .state import ArchiveRead, MeterState

HEADER_SIZE = 10
RECORD_SIZE = 4

_FRAME_RECORDS = (MAX_PAYLOAD - HEADER_SIZE) // RECORD_SIZE


def read_archive(state: MeterState, payload: bytes) -> Result:
    """Answer function 06."""
    read = _parse(state, payload)
    if isinstance(read, Error):
        return read
    state.archive_reads.append(read)
    channel, period, start, end = read
    first, last = period.number(start), period.number(end)
    last += period.stamp(last) != end
    # A guess: the span is checked before the end is cut to the newest record.
    if last - first > state.model.max_span:
        return Error.TOO_MANY
    newest = period.number(state.clock.now)
    if first > newest and state.past_newest == "error":
        return Error.RANGE
    if state.past_newest != "no_data":
        last = min(last, newest)
    numbers = range(first, last + 1)[: min(state.max_records, _FRAME_RECORDS)]
    if state.firmware.rounds_start:
        start = period.stamp(first)
    if start == period.stamp(first) and state.clock.valid:
        records = [_record(state, channel, period, n, newest) for n in numbers]
    else:
        # A guess: no record has such a stamp, so the meter finds none.
        records = [state.firmware.no_data] * len(numbers)
    return payload[:4] + encode_date(start) + b"".join(records)


def _parse(state: MeterState, payload: bytes) -> ArchiveRead | Error:
    channels = masked_channels(state, payload)
    if len(channels) != 1 or not state.model.channels[channels[0]].archived:
        return Error.MASK
    kind, *dates = struct.unpack("<4xH6s6s", payload)
    if kind not in state.model.depths:
        return Error.ARCHIVE_TYPE
    start, end = map(decode_date, dates)
    if start is None or end is None or end < start:
        return Error.RANGE
    return ArchiveRead(channels[0], Period(kind), start, end)


def _record(
    state: MeterState, channel: int, period: Period, number: int, newest: int
) -> bytes:
    value, history = state.model.channels[channel], state.histories.get(channel)
    if not 0 <= newest - number < state.model.depths[period]:
        return state.firmware.no_data
    if number == newest and state.wrong_newest is not None:
        return value.encode(state.wrong_newest, record=True)
    when = _recorded_at(state, period, number, newest)
    if when is None or when < (history.start if history else state.installed):
        return state.firmware.no_data
    if any(seconds(start) <= when < seconds(end) for start, end in state.outages):
        return state.firmware.not_recorded
    # Seeded by the record, so that it reads the same every time. Totals have no noise.
    noise = state.random if history else random.Random(number * 32 + channel)
    measured = Measurements(state, when, noise).read(value, channel)
    return value.encode(measured, record=True)


def _recorded_at(
    state: MeterState, period: Period, number: int, newest: int
) -> float | None:
    if state.stamp_meaning == "moment":
        return state.clock.when_shown(period.stamp(number))
    if number == newest:
        return time.time()
    return state.clock.when_shown(period.stamp(number + 1))
