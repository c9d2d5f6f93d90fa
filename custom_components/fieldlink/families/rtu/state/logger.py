"""All that is known of a logger. It is the logger's document in the journal."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

from ....const import DAY
from ....protocols.rtu.inputs import COUNTERS, INPUT_S, LEAK_INPUT, OUTPUTS, InputType
from ....protocols.rtu.models import RTU800, Model, model_of
from ....protocols.rtu.parameters import BY_NAME, FIRST_EXTENDED, Trait, by_number
from .commands import QueuedCommand
from .stamps import WrongClock

_UNKNOWN_TYPE = 0xFF


@dataclass(slots=True)
class LoggerState:
    """A logger's parameters, commands and contact times.

    A change is made on a copy, which takes over once it is on disk.
    """

    parameters: dict[int, tuple[int, bytes]] = field(default_factory=dict)
    """Each raw value, behind the time at which it held."""
    type_changes: tuple[tuple[int, int, int], ...] = ()
    """Input, time, and the type that it had until then."""
    unsupported: tuple[int, ...] = ()
    first_contact: int | None = None
    last_contact: int | None = None
    wrong_clock: WrongClock | None = None
    commands: tuple[QueuedCommand, ...] = ()
    commands_issued: int = 0
    left_unlocked: bool = False
    archive_requested_at: int = 0
    last_raised: dict[str, str] = field(default_factory=dict)
    """The last alarm of each input."""
    current_alarms: tuple[str, ...] = ()
    """The sources whose current is out of range, oldest first."""
    pulse_ends: dict[str, float] = field(default_factory=dict)
    """When the logger's timer switches an output off, by the output's name."""
    imei: str | None = None
    """Whose state this is, if not the logger's that the entry was made for."""
    queue_token: str | None = None
    """What shows that the commands do not come from a backup."""
    inherited_alarms: tuple[tuple[str, str], ...] = ()
    """The source and kind of a replaced logger's alarms, until this one has told."""
    installed_at: int = 0
    """When it replaced another. What it measured before may be of other meters."""
    predecessor: tuple[str, int] | None = None
    """The IMEI and `installed_at` of the last replaced logger that was ever heard."""
    lacking_baseline: tuple[int, ...] = ()
    """The inputs whose count it has not told since it replaced another."""
    baselines: dict[str, list[int]] = field(default_factory=dict)
    """The time and value of its first count, for each series that has no record yet."""
    pruned: tuple[int, int] = (0, 0)
    """The period of the frames whose digests have been pruned."""

    @classmethod
    def from_document(cls, document: dict[str, Any] | None) -> Self:
        """What an earlier release did not store has its default."""
        if document is None:
            return cls()
        stored = {n: _frozen(document[n]) for n in cls.__slots__ if n in document}
        stored["parameters"] = {
            n: (at, bytes.fromhex(raw)) for n, at, raw in stored["parameters"]
        }
        stored["wrong_clock"] = (wrong := stored["wrong_clock"]) and WrongClock(*wrong)
        stored["commands"] = tuple(
            QueuedCommand(**command) for command in stored["commands"]
        )
        return cls(**stored, queue_token=document.get("queue_mark"))

    def to_document(self) -> dict[str, Any]:
        document = {name: getattr(self, name) for name in self.__slots__}
        document["queue_mark"] = document.pop("queue_token")
        return document | {
            "parameters": [[n, t, v.hex()] for n, (t, v) in self.parameters.items()],
            "wrong_clock": self.wrong_clock and list(self.wrong_clock),
            "commands": [command._asdict() for command in self.commands],
        }

    def copy(self) -> Self:
        return replace(
            self, parameters=dict(self.parameters), pulse_ends=dict(self.pulse_ends)
        )

    def start_afresh(self, imei: str) -> None:
        """Forget all about the logger that another has replaced. Command ids go on."""
        fresh = LoggerState(
            commands_issued=self.commands_issued, imei=imei, pruned=self.pruned
        )
        for name in self.__slots__:
            setattr(self, name, getattr(fresh, name))

    def may_have_heard(self, stamp: int) -> bool:
        """Whether a frame with this time may be one whose digest has been pruned."""
        start, end = self.pruned
        return start < end and start - DAY <= stamp <= end + DAY

    def raw(self, name: str) -> bytes | None:
        found = self.parameters.get(BY_NAME[name].number)
        return found and found[1]

    def held_at(self, name: str) -> int:
        return self.parameters.get(BY_NAME[name].number, (0, b""))[0]

    def number(self, name: str) -> int | None:
        value = BY_NAME[name].decode(self.raw(name) or b"")
        return value if isinstance(value, int) else None

    def intended(self, name: str) -> int | None:
        """The number that a parameter will have once the queue has been sent."""
        parameter = BY_NAME[name]
        queued = [c.written for c in self.commands if c.parameter is parameter]
        value = parameter.decode(
            next(filter(None, queued[::-1]), self.raw(name) or b"")
        )
        return value if isinstance(value, int) else None

    def text(self, name: str) -> str | None:
        return str(BY_NAME[name].decode(self.raw(name) or b"")) or None

    @property
    def model(self) -> Model | None:
        if model := model_of(self.text("firmware") or ""):
            return model
        return RTU800 if max(self.parameters, default=0) >= FIRST_EXTENDED else None

    @property
    def has_serial_port(self) -> bool:
        return self.model is not None and self.model.has_serial_port

    @property
    def outputs(self) -> list[int]:
        """Those that the logger has reported, or may have and has not denied."""
        may_have = self.model is None or self.model.has_outputs
        return [
            n
            for n in OUTPUTS
            if self.supports(f"output_{n}") and (may_have or self.raw(f"output_{n}"))
        ]

    def supports(self, name: str) -> bool:
        """Whether the present firmware has yet to say that it lacks a parameter."""
        return BY_NAME[name].number not in self.unsupported

    def note_unsupported(self, number: int) -> None:
        self.unsupported = tuple(sorted({*self.unsupported, number}))

    def measured_type(self, number: int) -> InputType | None:
        """A measuring input's type. Counts that come without one are pulses."""
        if number == INPUT_S:
            is_counter = self.input_type(LEAK_INPUT) is InputType.COUNTER
            counts = self.number(f"counter_{number}") or is_counter
            return InputType.COUNTER if counts and self.model is RTU800 else None
        if self.raw(f"input_type_{number}") is None and self.raw(f"counter_{number}"):
            return InputType.COUNTER
        return self.input_type(number)

    def input_type(self, number: int, at: int | None = None) -> InputType | None:
        """The type now, or at a time. None if it is unknown, or new to us."""
        if number == INPUT_S:
            return InputType.COUNTER
        code = self.number(f"input_type_{number}")
        if at is not None:
            earlier = (c for n, t, c in self.type_changes if n == number and at <= t)
            code = next(earlier, code)
        return InputType(code) if code is not None and code in InputType else None

    def set(self, number: int, at: int, raw: bytes) -> None:
        """Set a value, unless a newer one is known or it is a secret."""
        parameter = by_number(number)
        if parameter.traits & (Trait.SECRET | Trait.ACTION):
            return
        if parameter.name == "counters" and len(raw) == parameter.size:
            for index in range(4):
                self.set(
                    BY_NAME[f"counter_{index + 1}"].number, at, raw[4 * index :][:4]
                )
        held_at, old = self.parameters.get(number, (0, raw))
        if at < held_at:
            return
        self.parameters[number] = (at, raw)
        if parameter.group == "input_type" and old != raw and len(old) == 1:
            self._type_changed(parameter.index, held_at, old[0], at)
        elif parameter.name == "firmware" and old != raw:
            self.unsupported = ()
        elif parameter.name == "outputs" and len(raw) == 1:
            for n in OUTPUTS:
                self.set_output(n, at, bool(raw[0] >> n - 1 & 1))

    def set_output(self, number: int, at: int, on: bool) -> None:
        """Set an output's level, which is never older than the one that is known."""
        name = f"output_{number}"
        self.set(BY_NAME[name].number, max(at, self.held_at(name)), bytes((on,)))

    def _type_changed(self, number: int, until: int, old_type: int, at: int) -> None:
        self.type_changes += ((number, until, old_type),)
        if self.input_type(number) in COUNTERS and old_type not in COUNTERS:
            # Nobody knows when in between it changed, and degrees are no pulses.
            self.type_changes += ((number, at - 1, _UNKNOWN_TYPE),)
        # What the input showed under its old type means something else now.
        for name in (f"counter_{number}", f"state_{number}"):
            if name in BY_NAME and self.held_at(name) < at:
                self.parameters.pop(BY_NAME[name].number, None)


def _frozen(stored: Any) -> Any:
    return tuple(map(_frozen, stored)) if isinstance(stored, list) else stored
