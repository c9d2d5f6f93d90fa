"""The entries of the access log, what they can be searched by, and their limits."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Any

from ...base.entities.cards import CardNumber
from ...const import HOUR
from .decision import Reason
from .people import Group, Person
from .rules import cards_gained, cards_lost

LOG_DAYS = (1, 3650)
"""The shortest and the longest time for which the log can be kept."""
MOST_UNKNOWN_CARDS = 50_000
"""The log keeps no more entries for unknown cards. They push out only each other."""
# In an hour at one door: of unknown cards, and of one reason for one person or user.
_UNKNOWN_IN_AN_HOUR, _REFUSALS_IN_AN_HOUR = 200, 60
_DETAILS = ("schedule", "valid_from", "valid_until")


class Happening(StrEnum):
    """What is logged beside the grants and refusals of a door."""

    LOCKED = auto()
    NORMAL = "mode_normal"
    KEPT_UNLOCKED = "mode_kept_unlocked"
    LOCKED_DOWN = "mode_locked_down"
    SCHEDULE_BEGAN = auto()
    SCHEDULE_ENDED = auto()
    DOOR_FORCED = auto()
    DOOR_HELD_OPEN = auto()
    ALARM_CLEARED = auto()
    DOOR_ADDED = auto()
    DOOR_CHANGED = auto()
    DOOR_REMOVED = auto()
    DISABLED = auto()
    ENABLED = auto()
    PERSON_ADDED = auto()
    PERSON_CHANGED = auto()
    PERSON_SUSPENDED = auto()
    PERSON_RESUMED = auto()
    PERSON_REMOVED = auto()
    CARD_GIVEN = auto()
    CARD_WITHDRAWN = auto()
    GROUP_CHANGED = auto()
    GROUP_REMOVED = auto()
    ENROLMENT = auto()
    NOT_ALLOWED = auto()
    FLOOD = auto()


@dataclass(frozen=True, slots=True, kw_only=True)
class LogEntry:
    """One line of the log. It has the names that things had at the time."""

    reason: Reason | Happening
    at: float = 0
    door_id: str | None = None
    door: str | None = None
    reader: str | None = None
    person_id: str | None = None
    person: str | None = None
    card: str | None = None
    """A tag id, or the number that a card was given under."""
    user: str | None = None
    detail: Mapping[str, Any] = field(default_factory=dict)

    @property
    def granted(self) -> bool | None:
        """Whether the door opened. None if nobody has asked it to."""
        return self.reason.is_grant if isinstance(self.reason, Reason) else None


@dataclass(frozen=True, kw_only=True)
class LogFilter:
    """Which entries are wanted. Each field that is set has to fit."""

    start: float = 0
    end: float | None = None
    doors: Collection[str] = ()
    person: str | None = None
    """An id, a name, or else a part of one."""
    person_id: str | None = None
    card: CardNumber | None = None
    reasons: Collection[str] = ()


class FloodLimit:
    """Counts refusals that are alike, so that a flood of them is logged in part."""

    def __init__(self) -> None:
        self._counts: dict[object, int] = {}
        self._ends_at = 0.0

    def admit(self, entry: LogEntry, now: float) -> LogEntry | None:
        """The entry, or once the note that more are left out, or else nothing."""
        can_flood = entry.reason in (Happening.NOT_ALLOWED, Happening.ENROLMENT)
        if entry.granted is not False and not can_flood:
            return entry
        if now >= self._ends_at:
            self._counts, self._ends_at = {}, now + HOUR
        key = entry.door_id, entry.reason, entry.person_id, entry.user
        count = self._counts[key] = self._counts.get(key, 0) + 1
        is_known = entry.person_id or entry.user
        limit = _REFUSALS_IN_AN_HOUR if is_known else _UNKNOWN_IN_AN_HOUR
        if count != limit + 1:
            return entry if count <= limit else None
        return LogEntry(
            reason=Happening.FLOOD,
            door_id=entry.door_id,
            door=entry.door,
            person_id=entry.person_id,
            person=entry.person,
            user=entry.user,
            detail={"reason": entry.reason.value},
        )


type NameOf = Callable[[str], str]
"""The name of a door, a group or a schedule, by the id under which it is stored."""


def person_entries(
    old: Person, new: Person | None, name_of: NameOf
) -> Iterator[LogEntry]:
    """What the log says of a change. A person who is new had no name before."""

    def entry(reason: Happening, **facts: Any) -> LogEntry:
        return LogEntry(
            reason=reason, person_id=old.id, person=(new or old).name, **facts
        )

    if new is None:
        yield entry(Happening.PERSON_REMOVED)
    elif not old.name:
        yield entry(Happening.PERSON_ADDED, detail=_differences(old, new, name_of))
    elif detail := _differences(old, new, name_of):
        yield entry(Happening.PERSON_CHANGED, detail=detail)
    if new and new.suspended != old.suspended:
        ended = Happening.PERSON_RESUMED
        yield entry(Happening.PERSON_SUSPENDED if new.suspended else ended)
    cards = new.cards if new else ()
    for card in cards_lost(old.cards, cards):
        yield entry(Happening.CARD_WITHDRAWN, card=card.text)
    for card in cards_gained(old.cards, cards):
        yield entry(Happening.CARD_GIVEN, card=card.text)


def group_entries(old: Group, new: Group | None, name_of: NameOf) -> Iterator[LogEntry]:
    """What the log says of a change of a group."""
    if new is None:
        yield LogEntry(reason=Happening.GROUP_REMOVED, detail={"group": old.name})
    elif new != old:
        detail = {"group": new.name} | _differences(old, new, name_of)
        yield LogEntry(reason=Happening.GROUP_CHANGED, detail=detail)


def _differences[T: (Person, Group)](old: T, new: T, name_of: NameOf) -> dict[str, Any]:
    detail: dict[str, Any] = {}
    if old.name not in ("", new.name):
        detail["former_name"] = old.name
    for name in ("doors", "groups"):
        before, after = getattr(old, name, ()), getattr(new, name, ())
        if added := [name_of(key) for key in after if key not in before]:
            detail[f"{name}_added"] = added
        if removed := [name_of(key) for key in before if key not in after]:
            detail[f"{name}_removed"] = removed
    for name in _DETAILS:
        if (value := getattr(new, name, None)) != getattr(old, name, None):
            detail[name] = value and (name_of if name == "schedule" else str)(value)
    return detail
