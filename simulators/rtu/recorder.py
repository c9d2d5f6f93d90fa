"""The archive, and the happenings that add to it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
import itertools
from typing import Literal

from .events import COUNTER_ITEMS, ITEM_SIZE, Event, EventCode
from .parameters import OUTPUT_AUTOMATIC, Model, Param
from .parameters_1_12 import FURTHER_INPUTS, THRESHOLD_ACTIVE_ZONES, THRESHOLD_OUTPUT
from .state import State
from .variants import Input, Revision

_STATE_ITEM: dict[Input, int] = {
    **dict(enumerate((7, 8, 9, 10, 25, 26), 1)),
    **dict(zip(FURTHER_INPUTS, range(44, 50), strict=True)),
    "S": 25,  # Guess: S is input 5.
}
# Input -> the item of its closed resistance. That of the open one is the next.
_RESISTANCE_ITEM = dict(enumerate((12, 14, 16, 18, 27, 29), 1))
_THRESHOLD_ZONES = {"below": 0, "inside": 1, "above": 2}
_CURRENT_EVENTS = {
    "high": EventCode.CURRENT_HIGH,
    "low": EventCode.CURRENT_LOW,
    "normal": EventCode.CURRENT_NORMAL,
}
_CPU_MILLIVOLTS = 3300


class Recorder(State):
    """Keeps every event. Where `at` may be left out, it is the logger's time now.

    The specification lists the items of events 2, 12, 15 and 17 only. Those of the
    others come from captures, or are guessed from the data types that fit.
    """

    def __init__(self, model: Model, nbiot: bool, revision: Revision = "1.6") -> None:
        super().__init__(model, nbiot, revision)
        self.archive: list[Event] = []
        self.acknowledged: list[Event] = []
        self.restarts = 0
        self.listeners: set[Callable[[], None]] = set()
        # Keyed by identity, since two events may be equal byte for byte.
        self._alarms: dict[int, Event] = {}
        self._routine: dict[int, Event] = {}

    @property
    def pending(self) -> list[Event]:
        """The events not yet acknowledged, in the order they will be sent."""
        return list(self.iter_pending())

    def iter_pending(self) -> Iterator[Event]:
        return itertools.chain(self._alarms.values(), self._routine.values())

    def acknowledge(self, events: Iterable[Event]) -> None:
        """Count those of `events` that are pending as delivered."""
        for event in events:
            if self._queue(event).pop(id(event), None):
                self.acknowledged.append(event)

    def erase_archive(self) -> None:
        self.archive.clear()
        self._alarms.clear()
        self._routine.clear()

    def _queue(self, event: Event) -> dict[int, Event]:
        return self._routine if event.code == EventCode.INTERVAL else self._alarms

    def log_event(
        self, code: int, at: int | None = None, items: Iterable[tuple[int, bytes]] = ()
    ) -> Event:
        """Append any event. A call in progress sends it too."""
        event = Event(code, self.now if at is None else at, tuple(items))
        event.encode()  # An event that cannot be sent should fail here, not in a call.
        self.archive.append(event)
        self._queue(event)[id(event)] = event
        for listener in self.listeners:
            listener()
        return event

    def log_reading(
        self, at: int, counters: Sequence[int], code: int = EventCode.INTERVAL
    ) -> Event:
        """Set the counters from input 1 on, and log those."""
        self.set_counters(*counters)
        values = [n.to_bytes(4, "little") for n in self.all_counters[: len(counters)]]
        return self.log_event(code, at, zip(COUNTER_ITEMS, values, strict=False))

    def fill_history(
        self,
        start: int,
        end: int,
        step: int,
        pulses_fn: Callable[[int], Sequence[int]],
        *,
        pending: bool = True,
    ) -> None:
        """Log the totals `pulses_fn(at)` for each `at` in `range(start, end, step)`.

        Without `pending` an earlier server took them, so only a request gets them.
        """
        for at in range(start, end, step):
            event = self.log_reading(at, pulses_fn(at))
            if not pending:
                del self._routine[id(event)]

    def log_input(
        self,
        number: Input,
        state: int,
        *,
        at: int | None = None,
        code: int = EventCode.INPUT,
    ) -> Event:
        """Change the state of an input. Its type gives the state a meaning."""
        self.set_input_state(number, state)
        return self.log_event(code, at, [(_STATE_ITEM[number], bytes([state]))])

    def log_contact(self, number: Input, high: bool, *, at: int | None = None) -> Event:
        """Log a dry contact, whose item is assumed to be that of any other input."""
        state = 3 if high else 0
        return self.log_input(number, state, at=at, code=EventCode.DRY_CONTACT)

    def log_leak(
        self, number: Input = 5, wet: bool = True, *, at: int | None = None
    ) -> Event:
        return self.log_input(number, 3 if wet else 0, at=at)

    def log_tamper(
        self,
        number: Input = 6,
        state: Literal["opened", "off_wall", "normal"] = "opened",
        *,
        at: int | None = None,
    ) -> Event:
        states = {"normal": 0, "opened": 2, "off_wall": 3}
        return self.log_input(number, states[state], at=at)

    def log_line_fault(
        self,
        number: Input,
        state: Literal["short", "open", "normal"] = "open",
        *,
        at: int | None = None,
    ) -> Event:
        states = {"normal": 0, "short": 1, "open": 2}
        return self.log_input(number, states[state], at=at)

    def log_magnet(
        self, number: int, present: bool = True, *, at: int | None = None
    ) -> Event:
        """Log the field sensor that shares a temperature input."""
        return self.log_input(number, int(present), at=at)

    def log_button(self, *, at: int | None = None) -> Event:
        at = self.now if at is None else at
        return self.log_reading(at, self.all_counters, EventCode.BUTTON)

    def log_restart(self, *, at: int | None = None) -> Event:
        self.restarts += 1
        if version := self.firmware_update.complete_version():
            self.params[Param.FIRMWARE] = version
        count = self.restarts.to_bytes(4, "little")
        return self.log_event(EventCode.RESTART, at, [(6, count)])

    def log_power(self, present: bool, *, at: int | None = None) -> Event:
        self.set_number(Param.EXTERNAL_POWER, present)
        code = EventCode.POWER_RESTORED if present else EventCode.POWER_LOST
        # Revision 1.12 dates data type 21 to the same firmware as these two events.
        items = {} if self.revision == "1.6" else {21: _CPU_MILLIVOLTS}
        return self._log_numbers(code, at, items)

    def log_failed_call(
        self, error: int = 5, sim: int = 0, *, at: int | None = None
    ) -> Event:
        items = [(20, bytes([error])), (23, bytes([sim]))]
        return self.log_event(EventCode.CALL_FAILED, at, items)

    def log_pulse_rate(self, number: int, *, at: int | None = None) -> Event:
        return self.log_event(EventCode.PULSE_RATE, at, [(22, bytes([number]))])

    def log_sim_idle(self, sim: int = 0, *, at: int | None = None) -> Event:
        return self._log_numbers(EventCode.SIM_IDLE, at, {24: sim})

    def log_learning(self, on: bool, *, at: int | None = None) -> Event:
        return self._log_numbers(EventCode.LEARNING, at, {11: on})

    def log_contact_learned(
        self, number: int, closed_ohms: int, open_ohms: int, *, at: int | None = None
    ) -> Event:
        item = _RESISTANCE_ITEM[number]
        items = {item: closed_ohms, item + 1: open_ohms}
        return self._log_numbers(EventCode.CONTACT_LEARNED, at, items)

    def log_threshold(
        self,
        number: int,
        zone: Literal["below", "inside", "above"],
        *,
        at: int | None = None,
    ) -> Event:
        """Log a value's move to another zone, and drive the output tied to it."""
        code = _THRESHOLD_ZONES[zone]
        event = self._log_numbers(EventCode.THRESHOLD, at, {31: number, 32: code})
        output = self.number(THRESHOLD_OUTPUT[number]) + 1
        if output in OUTPUT_AUTOMATIC and self.number(OUTPUT_AUTOMATIC[output]):
            zones = self.number(THRESHOLD_ACTIVE_ZONES[number])
            self.set_output(output, bool(zones >> code & 1))
        return event

    def log_value_change(self, number: int, *, at: int | None = None) -> Event:
        """Log a value that left its base value by more than is allowed."""
        return self._log_numbers(EventCode.VALUE_CHANGED, at, {33: number})

    def log_depassivation(
        self, millivolts: int = 3400, *, at: int | None = None
    ) -> Event:
        return self._log_numbers(EventCode.BATTERY_DEPASSIVATED, at, {50: millivolts})

    def log_flat_battery(
        self, millivolts: int = 2800, *, at: int | None = None
    ) -> Event:
        return self._log_numbers(EventCode.BATTERY_FLAT, at, {50: millivolts})

    def log_current_loop(
        self,
        number: int | None,
        level: Literal["high", "low", "normal"],
        *,
        at: int | None = None,
    ) -> Event:
        """Log event 24, 25 or 26. With `number` None it names no input.

        Data type 51 is described for a high current only, so 25 and 26 may lack it.
        """
        items = {} if number is None else {51: number}
        return self._log_numbers(_CURRENT_EVENTS[level], at, items)

    def _log_numbers(self, code: int, at: int | None, items: dict[int, int]) -> Event:
        if code not in self.variant.events:
            raise ValueError(f"this {self.model} has no event {code}")
        values = [(t, n.to_bytes(ITEM_SIZE[t], "little")) for t, n in items.items()]
        return self.log_event(code, at, values)
