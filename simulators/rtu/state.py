"""What a logger knows at this moment: parameters, clock, inputs and outputs."""

import time

from .parameters import (
    COUNTER,
    INPUT_STATE,
    INPUT_TYPE,
    MASKED,
    OUTPUT,
    TABLE,
    UNDOCUMENTED,
    Model,
    Param,
    defaults,
)
from .records import DataId

UNSET_CLOCK = 946_684_800  # 2000-01-01T00:00:00Z


class State:
    """The parameters, and the ways the world changes them.

    Inputs and outputs count from 1. Nothing here checks ranges, as real units do not
    keep to them either. A parameter deleted from `params` becomes unsupported.
    """

    def __init__(self, model: Model, nbiot: bool) -> None:
        self.model = model
        self.nbiot = nbiot
        self.params = defaults(model, nbiot)
        self.clock_offset = 0.0
        self.set_number(Param.CLOCK, self.now)
        self.password_entered = False
        self.output_history: list[tuple[int, bool]] = []

    @property
    def now(self) -> int:
        """The logger's own time."""
        return int(time.time() + self.clock_offset) % 2**32

    def set_clock(self, at: int) -> None:
        self.clock_offset = at - time.time()

    def unset_clock(self) -> None:
        """Count from 2000-01-01, as after a change of battery."""
        self.set_clock(UNSET_CLOCK)

    def value(self, param: int) -> bytes:
        """Return a parameter as reported now; `params` does not follow the clock."""
        if param == Param.CLOCK:
            return self.now.to_bytes(4, "little")
        if param == Param.LOCKED:
            return bytes([self.locked])
        return self.params[param]

    def number(self, param: int) -> int:
        """Return a numeric parameter, or 0 if this logger lacks it."""
        if param not in self.params:
            return 0
        return int.from_bytes(self.value(param), "little", signed=TABLE[param].signed)

    def set_number(self, param: int, value: int) -> None:
        size = TABLE[param].size
        self.params[param] = (value % 256**size).to_bytes(size, "little")

    def set_text(self, param: int, value: str) -> None:
        self.params[param] = value.encode().ljust(TABLE[param].size, b"\0")

    @property
    def telemetry_mask(self) -> int:
        return self.number(Param.TELEMETRY_MASK)

    @telemetry_mask.setter
    def telemetry_mask(self, mask: int) -> None:
        self.set_number(Param.TELEMETRY_MASK, mask)

    def telemetry(self) -> bytes:
        """Return the record that opens a call."""
        mask = self.telemetry_mask
        chosen = [param for bit, param in enumerate(MASKED) if mask >> bit & 1]
        values = {
            p: self.value(p) for p in (*chosen, *UNDOCUMENTED) if p in self.params
        }
        return bytes([DataId.TELEMETRY, len(values)]) + b"".join(
            bytes([param, len(value)]) + value for param, value in values.items()
        )

    @property
    def counters(self) -> list[int]:
        return [self.number(param) for param in COUNTER.values()]

    def set_counter(self, number: int, value: int) -> None:
        """Set a counter, both by itself and in the array of four."""
        self.set_number(COUNTER[number], value)
        self.params[Param.COUNTERS] = b"".join(
            counter.to_bytes(4, "little") for counter in self.counters
        )

    def set_counters(self, *values: int) -> None:
        """Set the counters from input 1 on."""
        for number, value in enumerate(values, 1):
            self.set_counter(number, value)

    def set_input_type(self, number: int, input_type: int) -> None:
        self.set_number(INPUT_TYPE[number], input_type)

    def set_input_state(self, number: int, state: int) -> None:
        """Set a state without an event: 0 low, 1 short, 2 open, 3 high."""
        self.set_number(INPUT_STATE[number], state)

    def set_battery(self, millivolts: int, *, after_call: int = 0) -> None:
        """Set the idle and loaded voltages; most units leave `after_call` at 0."""
        self.set_number(Param.BATTERY, millivolts)
        self.set_number(Param.BATTERY_BEFORE, millivolts)
        self.set_number(Param.BATTERY_AFTER, after_call)

    def set_signal(self, csq: int) -> None:
        """Set the level as the modem gives it: 1 to 31, or 0 or 99 for unknown."""
        self.set_number(Param.SIGNAL, csq)
        if status := self.params.get(Param.NETWORK_STATUS):
            level = b"%d" % (20 * csq - 1130) if 1 <= csq <= 31 else b""
            self.params[Param.NETWORK_STATUS] = level + b"," + status.partition(b",")[2]

    def set_schedule(self, kind: int, minute: int = 480, days: int = 2**32 - 1) -> None:
        """Set the schedule that is reported. The logger calls only when told to."""
        self.set_number(Param.SCHEDULE_TYPE, kind)
        self.set_number(Param.SCHEDULE_MINUTE, minute)
        self.set_number(Param.SCHEDULE_DAYS, days)

    @property
    def outputs(self) -> list[bool]:
        return [bool(self.number(param)) for param in OUTPUT.values()]

    def set_output(self, number: int, on: bool) -> None:
        """Drive an output. Repeats are recorded too, so that a replay shows."""
        self.set_number(OUTPUT[number], on)
        self.output_history.append((number, on))

    def password(self, param: int) -> bytes:
        """Return a stored password without its padding."""
        return self.params.get(param, b"").rstrip(b"\0")

    @property
    def access_password(self) -> bytes:
        """The password that parameter 151 expects, if any."""
        user = self.password(Param.USER_PASSWORD)
        return user or self.password(Param.FACTORY_PASSWORD)

    @property
    def locked(self) -> bool:
        """Whether either password scheme bars changes to the settings."""
        barred = bool(self.access_password) and not self.password_entered
        return barred or any(self.params.get(Param.LOCKED, b""))

    def lock(self, password: str) -> None:
        """Bar changes until parameter 101 lifts the lock."""
        self.set_text(Param.LOCK_PASSWORD, password)
        self.set_number(Param.LOCKED, 1)

    def require_password(self, password: str) -> None:
        """Bar changes in each call until parameter 151 gives the password."""
        self.set_text(Param.USER_PASSWORD, password)
