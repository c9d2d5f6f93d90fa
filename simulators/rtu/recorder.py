"""The archive, and the happenings that add to it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
import itertools
from typing import Literal

from .events import Event, EventCode
from .parameters import Model, Param
from .state import State

_STATE_ITEM = dict(enumerate((7, 8, 9, 10, 25, 26), 1))


class Recorder(State):
    """Keeps every event. Where `at` may be left out, it is the logger's time now."""

    def __init__(self, model: Model, nbiot: bool) -> None:
        super().__init__(model, nbiot)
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
        values = self.counters[: len(counters)]
        return self.log_event(
            code, at, enumerate(value.to_bytes(4, "little") for value in values)
        )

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
        number: int,
        state: int,
        *,
        at: int | None = None,
        code: int = EventCode.INPUT,
    ) -> Event:
        """Change the state of an input. Its type gives the state a meaning."""
        self.set_input_state(number, state)
        return self.log_event(code, at, [(_STATE_ITEM[number], bytes([state]))])

    def log_contact(self, number: int, high: bool, *, at: int | None = None) -> Event:
        """Log a dry contact, whose item is assumed to be that of any other input."""
        state = 3 if high else 0
        return self.log_input(number, state, at=at, code=EventCode.DRY_CONTACT)

    def log_leak(
        self, number: int = 5, wet: bool = True, *, at: int | None = None
    ) -> Event:
        return self.log_input(number, 3 if wet else 0, at=at)

    def log_tamper(
        self,
        number: int = 6,
        state: Literal["opened", "off_wall", "normal"] = "opened",
        *,
        at: int | None = None,
    ) -> Event:
        states = {"normal": 0, "opened": 2, "off_wall": 3}
        return self.log_input(number, states[state], at=at)

    def log_line_fault(
        self,
        number: int,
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
        return self.log_reading(at, self.counters, EventCode.BUTTON)

    def log_restart(self, *, at: int | None = None) -> Event:
        self.restarts += 1
        count = self.restarts.to_bytes(4, "little")
        return self.log_event(EventCode.RESTART, at, [(6, count)])

    def log_power(self, present: bool, *, at: int | None = None) -> Event:
        self.set_number(Param.EXTERNAL_POWER, present)
        code = EventCode.POWER_RESTORED if present else EventCode.POWER_LOST
        return self.log_event(code, at)

    def log_failed_call(
        self, error: int = 5, sim: int = 0, *, at: int | None = None
    ) -> Event:
        items = [(20, bytes([error])), (23, bytes([sim]))]
        return self.log_event(EventCode.CALL_FAILED, at, items)

    def log_pulse_rate(self, number: int, *, at: int | None = None) -> Event:
        return self.log_event(EventCode.PULSE_RATE, at, [(22, bytes([number]))])
