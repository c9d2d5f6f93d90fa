"""The write functions, and the harm that they do.

Only the layout of the clock write is known. The others are guesses that mirror the
matching read.
"""

from collections.abc import Callable
import math
import struct
import time

from simulators.pulsar.frames import decode_date

from .errors import Error, Result
from .model import Quantity
from .reads import masked_channels, parameter
from .state import MeterState

_LINE_TEST_HOURS = 0.2 / 3600


def _set_reading(state: MeterState, payload: bytes) -> Result:
    channels = masked_channels(state, payload)
    if len(channels) != 1 or channels[0] not in state.histories:
        return Error.MASK
    value = state.model.channels[channels[0]]
    if len(payload) != 4 + value.size:
        return Error.LENGTH
    total = value.decode(payload[4:])
    if math.isnan(total) or abs(total) > 1e12:
        return Error.RANGE
    state.histories[channels[0]].set(total)
    return payload[:4]


def _set_clock(state: MeterState, payload: bytes) -> Result:
    if len(payload) != 6:
        return Error.LENGTH
    if (shown := decode_date(payload)) is None:
        return bytes(4)
    state.clock.set(shown)
    state.tamper_count = 0
    return b"\1\0\0\0"


def _set_weight(state: MeterState, payload: bytes) -> Result:
    if not state.model.gives_weights:
        return Error.FUNCTION
    if len(payload) != 8:
        return Error.LENGTH
    if len(channels := masked_channels(state, payload)) != 1:
        return Error.MASK
    (state.pulse_weights[channels[0]],) = struct.unpack("<4xf", payload)
    return payload[:4]


def _test_lines(state: MeterState, _: bytes) -> Result:
    for history in state.histories.values():
        history.add(-history.rate_at(time.time()) * _LINE_TEST_HOURS)
    return bytes(4)


def _set_parameter(state: MeterState, payload: bytes) -> Result:
    if len(payload) != 10:
        return Error.LENGTH
    index, raw = struct.unpack("<H8s", payload)
    if (old := parameter(state, index)) is None:
        return Error.PARAMETER
    value = state.model.parameters.get(index)
    if value and value.quantity is Quantity.PULSE_WEIGHT:
        state.pulse_weights[value.source] = value.decode(raw)
    elif index == 1 and not state.firmware.identity_parameters:
        state.clock.summer_time = bool(raw[0])
    else:
        state.parameters[index] = raw[: len(old)]
    return bytes(2)


WRITES: dict[int, Callable[[MeterState, bytes], Result]] = {
    0x02: _set_reading,
    0x03: _set_reading,
    0x05: _set_clock,
    0x08: _set_weight,
    0x09: _test_lines,
    0x0B: _set_parameter,
    0x0F: lambda _state, _payload: bytes(4),  # What it sets is not known.
}
