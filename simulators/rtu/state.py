"""What a logger knows at this moment: parameters, clock, inputs and outputs."""

import time

from .firmware import FirmwareUpdate
from .parameters import COUNTER, OUTPUT, UNDOCUMENTED, Model, Param
from .parameters_1_12 import EXTENDED, OUTPUT_DURATION, PERIOD_MINUTES, SAMPLING_HZ
from .records import telemetry_record
from .variants import Input, Revision, variant

UNSET_CLOCK = 946_684_800  # 2000-01-01T00:00:00Z


class State:
    """The parameters, and the ways the world changes them.

    Inputs and outputs count from 1. Nothing here checks ranges, as real units do not
    keep to them either. A parameter deleted from `params` becomes unsupported.
    In revision 1.12, setting one that the model lacks raises `KeyError`.
    """

    def __init__(self, model: Model, nbiot: bool, revision: Revision = "1.6") -> None:
        self.model = model
        self.nbiot = nbiot
        self.revision = revision
        self.variant = variant(model, nbiot, revision)
        self.params = dict(self.variant.factory)
        self.clock_offset = 0.0
        self._clock_loss = 0.0
        self._clock_set_at = 0.0
        self.set_number(Param.CLOCK, self.now)
        self.password_entered = False
        self.firmware_update = FirmwareUpdate()
        self.extended_in_telemetry = True
        """Guess: an RTU800 always sends 256 to 299, which have no mask bits."""
        self._output_history: list[tuple[int, bool]] = []
        self._output_off_at: dict[int, float] = {}

    @property
    def now(self) -> int:
        """The logger's own time."""
        return self.clock_at(time.time())

    def clock_at(self, true_time: float) -> int:
        """Return the stamp that the clock, as it runs now, gives to a true time."""
        lost = self._clock_loss * (true_time - self._clock_set_at)
        return int(true_time + self.clock_offset - lost) % 2**32

    def set_clock(self, at: int) -> None:
        self._clock_set_at = time.time()
        self.clock_offset = at - self._clock_set_at

    def set_slow_clock(self, behind: float, *, loses_per_day: float = 0.0) -> None:
        """Put the clock seconds behind. Setting it again does not stop the loss."""
        self._clock_set_at = time.time()
        self._clock_loss = loses_per_day / 86_400
        self.clock_offset = -behind

    def unset_clock(self) -> None:
        """Count from 2000-01-01, as after a change of battery."""
        self.set_clock(UNSET_CLOCK)

    def value(self, param: int) -> bytes:
        """Return a parameter as reported now; `params` does not follow the clock."""
        if param == Param.CLOCK:
            return self.now.to_bytes(4, "little")
        if param == Param.LOCKED:
            return bytes([self.locked])
        self._expire_outputs()
        return self.params[param]

    def number(self, param: int) -> int:
        """Return a numeric parameter, or 0 if this logger lacks it."""
        if param not in self.params:
            return 0
        signed = self.variant.table[param].signed
        return int.from_bytes(self.value(param), "little", signed=signed)

    def set_number(self, param: int, value: int) -> None:
        size = self.variant.table[param].size
        self.params[param] = (value % 256**size).to_bytes(size, "little")

    def set_text(self, param: int, value: str) -> None:
        size = self.variant.table[param].size
        self.params[param] = value.encode().ljust(size, b"\0")

    @property
    def telemetry_mask(self) -> int:
        return self.number(Param.TELEMETRY_MASK)

    @telemetry_mask.setter
    def telemetry_mask(self, mask: int) -> None:
        self.set_number(Param.TELEMETRY_MASK, mask)

    def telemetry(self) -> bytes:
        """Return the record that opens a call."""
        mask = self.telemetry_mask
        chosen = [p for bit, p in enumerate(self.variant.masked) if mask >> bit & 1]
        chosen += UNDOCUMENTED
        if self.variant.extended and self.extended_in_telemetry:
            chosen += EXTENDED
        values = {param: self.value(param) for param in chosen if param in self.params}
        return telemetry_record(values, extended=self.variant.extended)

    @property
    def counters(self) -> list[int]:
        return [self.number(param) for param in COUNTER.values()]

    @property
    def all_counters(self) -> list[int]:
        """The counts of inputs 1 to 4, and then of an RTU800's IN1 to IN6 and S."""
        return [self.number(param) for param in self.variant.counters.values()]

    def set_counter(self, number: Input, value: int) -> None:
        """Set a counter, both by itself and in the array of four."""
        self.set_number(self.variant.counters[number], value)
        self.params[Param.COUNTERS] = b"".join(
            counter.to_bytes(4, "little") for counter in self.counters
        )

    def set_counters(self, *values: int) -> None:
        """Set the counters from input 1 on, in the order of `all_counters`."""
        names = dict(enumerate(self.variant.counters, 1))
        for position, value in enumerate(values, 1):
            self.set_counter(names[position], value)

    def set_input_type(self, number: Input, input_type: int) -> None:
        self.set_number(self.variant.input_types[number], input_type)

    def set_input_state(self, number: Input, state: int) -> None:
        """Set a state without an event: 0 low, 1 short, 2 open, 3 high."""
        self.set_number(self.variant.input_states[number], state)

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

    def set_schedule_period(self, minutes: int) -> None:
        """Set an RTU800's period on the hourly schedule: 5, 10, 15, 20 or 30."""
        self.set_number(Param.SCHEDULE_PERIOD, PERIOD_MINUTES.index(minutes))

    def set_battery_schedule(
        self, kind: int, minute: int = 480, days: int = 2**32 - 1, *, period: int = 30
    ) -> None:
        """Set and enable the schedule that an RTU602 follows while on battery."""
        self.set_number(Param.BATTERY_SCHEDULE_PERIOD, PERIOD_MINUTES.index(period))
        self.set_number(Param.BATTERY_SCHEDULE, 1)
        self.set_number(Param.BATTERY_SCHEDULE_TYPE, kind)
        self.set_number(Param.BATTERY_SCHEDULE_MINUTE, minute)
        self.set_number(Param.BATTERY_SCHEDULE_DAYS, days)

    def set_sampling(self, hertz: int) -> None:
        """Set how often the inputs are sampled: 2, 20, 50 or 100 times a second."""
        codes = {rate: code for code, rate in SAMPLING_HZ.items()}
        self.set_number(Param.SAMPLING, codes[hertz])

    @property
    def stays_online(self) -> bool:
        """Whether a transparent channel of either kind keeps the logger connected."""
        return self.variant.pings and bool(self.number(Param.TRANSPARENT))

    @property
    def outputs(self) -> list[bool]:
        """The state of each output; empty if the model has none."""
        return [
            bool(self.number(p)) for p in OUTPUT.values() if p in self.variant.table
        ]

    @property
    def output_history(self) -> list[tuple[int, bool]]:
        """Each time an output was driven, by a command or by its timer."""
        self._expire_outputs()
        return self._output_history

    @output_history.setter
    def output_history(self, history: list[tuple[int, bool]]) -> None:
        self._expire_outputs()
        self._output_history = history

    def set_output(self, number: int, on: bool, *, seconds: int | None = None) -> None:
        """Drive an output. Repeats are recorded too, so that a replay shows.

        It goes off after `seconds` of `time.time()`, or never if that is 0. Guess:
        without `seconds`, parameters 185 to 188 apply, even under manual control.
        """
        self._expire_outputs()
        self._drive_output(number, on)
        if seconds is None and self.revision != "1.6":
            seconds = self.number(OUTPUT_DURATION[number])
        if on and seconds:
            self._output_off_at[number] = time.time() + seconds

    def _drive_output(self, number: int, on: bool) -> None:
        self.set_number(OUTPUT[number], on)
        self._output_off_at.pop(number, None)
        self._output_history.append((number, on))
        if self.revision != "1.6" and (bits := self.params.get(Param.OUTPUTS)):
            bit = 1 << number - 1  # Guess: bit 0 is output 1.
            self.params[Param.OUTPUTS] = bytes([bits[0] & ~bit | bit * on])

    def _expire_outputs(self) -> None:
        # Done whenever someone looks, so that a sleeping logger needs no timer.
        for number, at in sorted(self._output_off_at.items(), key=lambda item: item[1]):
            if at <= time.time():
                self._drive_output(number, False)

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
