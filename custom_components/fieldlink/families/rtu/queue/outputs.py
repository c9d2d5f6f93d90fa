"""Pulses, which the logger times by itself."""

import asyncio
import math
import time

from ....base.runtime.supervisor import is_set_within
from ....links.errors import FieldlinkError, InputError
from ....protocols.rtu.inputs import OUTPUTS
from ....protocols.rtu.models import has_feature
from ..state.commands import Pulse, write
from ..state.logger import LoggerState
from ..state.store import StateChange, StateStore

# By branch of the RTU602's firmware, the first release that has the timers.
_FIRST_WITH_TIMERS = {"03": "0023", "04": "0021"}
_RETRY = 60.0


def pulse_record(state: LoggerState, output: int, seconds: float) -> bytes:
    """The write that starts an output's timer, which counts whole seconds."""
    name, firmware = f"output_pulse_{output}", state.text("firmware") or "?"
    if not state.supports(name) or not has_feature(firmware, _FIRST_WITH_TIMERS):
        raise InputError("rtu_no_timer", firmware=firmware)
    return write(name, math.ceil(seconds))


def would_cut_short(state: LoggerState, pulse: Pulse) -> bool:
    """Whether the output is on, and will stay on for longer without this pulse."""
    name = f"output_{pulse.output}"
    ends = state.pulse_ends.get(name, math.inf)
    is_longer = ends > time.time() + pulse.seconds
    return bool(pulse.seconds and state.number(name) and is_longer)


def note_pulse(change: StateChange, pulse: Pulse, *, is_confirmed: bool) -> None:
    """Note a pulse. One that was only sent may be running too."""
    state, name = change.state, f"output_{pulse.output}"
    if pulse.seconds:
        state.pulse_ends[name] = time.time() + pulse.seconds
    elif is_confirmed:
        state.pulse_ends.pop(name, None)
    if is_confirmed:
        state.set_output(pulse.output, change.now, True)


def forget_pulse(change: StateChange, pulse: Pulse) -> None:
    """Forget a pulse that the logger has refused, unless an earlier one is running."""
    if not change.state.number(name := f"output_{pulse.output}"):
        change.state.pulse_ends.pop(name, None)


class PulseEnds:
    """Shows an output as off when the logger's timer has run out."""

    def __init__(self, store: StateStore) -> None:
        self._store = store
        self._woken = asyncio.Event()

    def wake(self) -> None:
        """Look at the state again."""
        if self._store.state.pulse_ends:
            self._woken.set()

    async def async_run(self) -> None:
        while True:
            self._woken.clear()
            ends = self._store.state.pulse_ends.values()
            # A moment more, as a timer may fire early.
            left = min(ends) - time.time() + 0.01 if ends else None
            await is_set_within(self._woken, left)
            try:
                async with self._store.changing() as change:
                    _end_pulses(change)
            except FieldlinkError:
                await asyncio.sleep(_RETRY)


def _end_pulses(change: StateChange) -> None:
    state = change.state
    for number in OUTPUTS:
        if state.pulse_ends.get(name := f"output_{number}", math.inf) <= time.time():
            del state.pulse_ends[name]
            if state.number(name):
                state.set_output(number, change.now, False)
