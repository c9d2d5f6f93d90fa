"""The answers to reads of channels, the clock, pulse weights and parameters."""

import struct
import time

from simulators.pulsar.frames import encode_date

from .errors import Error, Result
from .measurements import Measurements
from .state import MeterState

_PARAMETER_SIZE = 8


def masked_channels(state: MeterState, payload: bytes) -> list[int]:
    """Give the channels in a payload's mask, or none if the model lacks any one."""
    mask = int.from_bytes(payload[:4], "little")
    channels = [bit + 1 for bit in range(mask.bit_length()) if mask >> bit & 1]
    return channels if all(n in state.model.channels for n in channels) else []


def read_channels(state: MeterState, payload: bytes) -> Result:
    """Answer function 01."""
    channels = masked_channels(state, payload)
    if not 0 < len(channels) <= state.model.max_channels:
        return Error.MASK
    now = Measurements(state, time.time(), state.random)
    values = {channel: state.model.channels[channel] for channel in channels}
    return b"".join(
        value.encode(state.fixed_values.get(channel, now.read(value, channel)))
        for channel, value in values.items()
    )


def read_clock(state: MeterState, _: bytes) -> Result:
    """Answer function 04."""
    return encode_date(state.clock.now) if state.clock.valid else b"\xff" * 6


def read_weights(state: MeterState, payload: bytes) -> Result:
    """Answer function 07."""
    if not state.model.gives_weights:
        return Error.FUNCTION
    weights = [state.pulse_weights[n] for n in masked_channels(state, payload)]
    return struct.pack(f"<{len(weights)}f", *weights) or Error.MASK


def read_parameter(state: MeterState, payload: bytes) -> Result:
    """Answer function 0A."""
    value = parameter(state, int.from_bytes(payload, "little"))
    if value is None:
        return Error.PARAMETER
    unused = range(_PARAMETER_SIZE - len(value))
    return value + bytes(state.random.randint(1, 255) * state.junk for _ in unused)


def parameter(state: MeterState, index: int) -> bytes | None:
    """Give the bytes of a parameter that are in use, if the meter has it."""
    if index in state.parameters:
        return state.parameters[index]
    if value := state.model.parameters.get(index):
        return value.encode(Measurements(state, time.time(), state.random).read(value))
    if not state.firmware.identity_parameters:
        return struct.pack("<H", state.clock.summer_time) if index == 1 else None
    type_id = state.model.type_id
    return {
        0: None if type_id is None else struct.pack("<H", type_id),
        1: struct.pack("<I", state.address),
        2: struct.pack("<HHHBB", state.firmware.version, 1, 12, 3, 0),
    }.get(index)
