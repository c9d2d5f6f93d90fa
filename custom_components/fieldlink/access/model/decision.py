"""Who may enter, and why not."""

from collections.abc import Callable, Mapping
from datetime import date
from enum import StrEnum, auto
from typing import NamedTuple

from .doors import Mode
from .people import Group, Person

GRANTED, DENIED = "access_granted", "access_denied"


class Reason(StrEnum):
    """Why a door opened, which is the first three, or why it did not."""

    CARD = auto()
    EXIT_BUTTON = auto()
    REMOTE = auto()
    UNKNOWN_CARD = auto()
    WITHDRAWN_CARD = auto()
    LOCKED_DOWN = auto()
    SUSPENDED = auto()
    EXPIRED = auto()
    NOT_YET_VALID = auto()
    ANOTHER_DOOR = auto()
    OUTSIDE_SCHEDULE = auto()
    SCHEDULE_UNAVAILABLE = auto()
    OUTPUT_FAILED = auto()

    @property
    def is_grant(self) -> bool:
        return self in (Reason.CARD, Reason.EXIT_BUTTON, Reason.REMOTE)


class Moment(NamedTuple):
    """What a decision depends on beside the records."""

    today: date
    is_on: Callable[[str], bool | None]
    """A schedule's state by its reference. None if it is missing or unavailable."""
    is_disabled: bool = False
    """The person's device is disabled, which counts as a suspension."""


def holders_of_rights(
    person: Person, groups: Mapping[str, Group]
) -> list[Person | Group]:
    """A person and their groups, each of which has doors and a schedule."""
    return [person, *(groups[key] for key in person.groups if key in groups)]


def ways_in(person: Person, groups: Mapping[str, Group], door: str) -> list[str | None]:
    """The schedule of each right that a person has to a door. None is all hours."""
    holders = holders_of_rights(person, groups)
    return [holder.schedule for holder in holders if door in holder.doors]


def barred_by(person: Person, today: date, *, is_disabled: bool) -> Reason | None:
    """Why no door opens for a person, whatever their rights."""
    objections = {
        Reason.SUSPENDED: person.suspended or is_disabled,
        Reason.EXPIRED: today > (person.valid_until or today),
        Reason.NOT_YET_VALID: today < (person.valid_from or today),
    }
    return next((reason for reason, holds in objections.items() if holds), None)


def decide(
    person: Person, groups: Mapping[str, Group], door: str, mode: Mode, now: Moment
) -> Reason:
    """CARD if the door may open, or else the first reason against it."""
    if mode is Mode.LOCKED_DOWN:
        return Reason.LOCKED_DOWN
    if barred := barred_by(person, now.today, is_disabled=now.is_disabled):
        return barred
    ways = [now.is_on(s) if s else True for s in ways_in(person, groups, door)]
    objections = {
        Reason.ANOTHER_DOOR: not ways,
        Reason.OUTSIDE_SCHEDULE: not any(ways) and None not in ways,
        Reason.SCHEDULE_UNAVAILABLE: not any(ways),
    }
    return next((reason for reason, holds in objections.items() if holds), Reason.CARD)
