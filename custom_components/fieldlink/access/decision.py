"""Decides who may enter. No I/O."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

GRANTED, DENIED = "access_granted", "access_denied"


class Mode(StrEnum):
    """How a door treats cards."""

    NORMAL = "normal"
    KEPT_UNLOCKED = "kept_unlocked"
    LOCKED_DOWN = "locked_down"


class Reason(StrEnum):
    """Why a door opened, which is the first two, or why it did not."""

    CARD = "card"
    EXIT_BUTTON = "exit_button"
    UNKNOWN_CARD = "unknown_card"
    LOCKED_DOWN = "locked_down"
    SUSPENDED = "suspended"
    EXPIRED = "expired"
    NOT_YET_VALID = "not_yet_valid"
    ANOTHER_DOOR = "another_door"
    SCHEDULE_UNAVAILABLE = "schedule_unavailable"
    OUTSIDE_SCHEDULE = "outside_schedule"
    OUTPUT_FAILED = "output_failed"


@dataclass(frozen=True, slots=True, kw_only=True)
class Rights:
    """What a person may do at this moment."""

    doors: Collection[str]
    is_suspended: bool = False
    valid_from: date | None = None
    valid_until: date | None = None
    """The last day, which counts."""
    is_in_schedule: bool | None = True
    """None if the person has a schedule that is missing or unavailable."""


def decide(rights: Rights | None, door: str, mode: Mode, today: date) -> Reason:
    """CARD if the door may open, or else the first reason against it."""
    if rights is None:
        return Reason.UNKNOWN_CARD
    objections = {
        Reason.LOCKED_DOWN: mode is Mode.LOCKED_DOWN,
        Reason.SUSPENDED: rights.is_suspended,
        Reason.EXPIRED: today > (rights.valid_until or today),
        Reason.NOT_YET_VALID: today < (rights.valid_from or today),
        Reason.ANOTHER_DOOR: door not in rights.doors,
        Reason.SCHEDULE_UNAVAILABLE: rights.is_in_schedule is None,
        Reason.OUTSIDE_SCHEDULE: not rights.is_in_schedule,
    }
    return next((reason for reason, holds in objections.items() if holds), Reason.CARD)
