"""A door's settings and its stored state, with their rules."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from typing import NamedTuple

from ...const import DAY
from ...links.errors import InputError
from .names import clean_name, folded

ACCESS, DOOR, PERSON = "access", "door", "person"
"""The entry's family, and the types of its subentries."""
OPEN_TIMES, HELD_OPEN_TIMES, UNLOCK_TIMES = (0.1, 3600), (1, DAY), (1, DAY)
"""The shortest and the longest, in seconds."""
EXIT_BUTTON_DOMAINS = ("binary_sensor", "event", "input_button")


class Mode(StrEnum):
    """How a door treats cards."""

    NORMAL = "normal"
    KEPT_UNLOCKED = "kept_unlocked"
    LOCKED_DOWN = "locked_down"


class DoorCommand(StrEnum):
    """What a manager can ask of a door. Only the last ends a lockdown."""

    OPEN = auto()
    LOCK = auto()
    KEEP_UNLOCKED = auto()
    LOCK_DOWN = auto()
    END_LOCKDOWN = auto()


@dataclass(frozen=True, slots=True, kw_only=True)
class DoorSettings:
    """A door as the user describes it. Entities are given as references."""

    name: str
    readers: Sequence[str]
    output: str
    inverted: bool = False
    """The lock holds while the output is on."""
    open_time: float = 3
    contact: str | None = None
    lock_on_close: bool = False
    held_open_time: float = 30
    exit_button: str | None = None
    unlock_schedule: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class DoorState:
    """What the right state of a door's output follows from, after a restart too."""

    mode: Mode = Mode.NORMAL
    unlocked_from: float = 0
    unlocked_until: float = 0
    """With `unlocked_from`, the Unix times of an unlock for a duration."""
    skips_schedule: bool = False
    """It was locked by hand, and stays so until its schedule has been off."""

    def unlock_left(self, now: float) -> float:
        """The seconds left of an unlock. A clock that went back has ended it."""
        is_running = self.unlocked_from <= now < self.unlocked_until
        return self.unlocked_until - now if is_running else 0


class DoorStatus(NamedTuple):
    """A door as it stands. None is unknown."""

    id: str
    device_id: str
    name: str
    mode: Mode
    is_locked: bool | None
    """What its output has confirmed."""
    is_open: bool | None
    """What its contact says."""
    unlocked_until: float | None
    is_scheduled: bool
    """Its schedule keeps it unlocked, or would do so in the normal mode."""
    is_disabled: bool
    alarms: list[str]


def validate_door(door: DoorSettings, others: Collection[DoorSettings]) -> DoorSettings:
    """The door as it is stored, or an error if it breaks a rule."""
    name = clean_name(door.name)
    if any(folded(other.name) == folded(name) for other in others):
        raise InputError("name_taken", other=name)
    if not door.readers:
        raise InputError("door_needs_reader")
    check_seconds(door.open_time, OPEN_TIMES)
    check_seconds(door.held_open_time, HELD_OPEN_TIMES)
    # Pushing the door would then open it.
    if door.exit_button and door.exit_button == door.contact:
        raise InputError("not_an_exit_button")
    if door.lock_on_close and not door.contact:
        raise InputError("door_needs_contact")
    for other in others:
        if other.output == door.output:
            raise InputError("output_taken", other=other.name)
    return replace(door, name=name, readers=list(dict.fromkeys(door.readers)))


def check_seconds(seconds: float, limits: tuple[float, float]) -> None:
    """Raise unless a time is within its limits."""
    lowest, highest = limits
    if not lowest <= seconds <= highest:
        raise InputError(
            "number_out_of_range", value=f"{seconds:g}", lowest=lowest, highest=highest
        )
