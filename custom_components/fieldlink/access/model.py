"""Doors and people as plain values: their rules, and who may enter. No I/O."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date
from enum import StrEnum
from typing import Any

from ..base.entities.cards import CardNumber
from ..const import DOMAIN
from ..links.errors import InputError

GRANTED, DENIED = "access_granted", "access_denied"
ACCESS, DOOR, PERSON = "access", "door", "person"
"""The entry's family, and the types of its subentries."""
EVENT_ACCESS = f"{DOMAIN}_access"
"""What Activity describes. Automations use the triggers."""
OPEN_TIMES, HELD_OPEN_TIMES = (0.1, 3600), (1, 86400)
"""The shortest and the longest, in seconds."""
MAX_CARDS = 50
DAYS = ("valid_from", "valid_until")
EXIT_BUTTON_DOMAINS = ("binary_sensor", "event", "input_button")
_LONGEST_NAME = 100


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
class DoorSettings:
    """A door as the user describes it. Entities are given as references."""

    name: str
    readers: Sequence[str]
    output: str
    open_time: float = 3
    contact: str | None = None
    held_open_time: float = 30
    exit_button: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class PersonSettings:
    """A person as the user describes them."""

    name: str
    cards: Sequence[str] = ()
    doors: Sequence[str] = ()
    """The doors' subentry ids."""
    schedule: str | None = None
    """A reference to a Schedule helper."""
    valid_from: date | None = None
    valid_until: date | None = None
    """The last day, which counts."""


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


def subentry_data(settings: DoorSettings | PersonSettings) -> dict[str, Any]:
    """What a subentry holds beside its title, which is the name."""
    return {
        key: str(value) if key in DAYS else value
        for key, value in asdict(settings).items()
        if key != "name" and value is not None
    }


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


def validate_door(door: DoorSettings, others: Collection[DoorSettings]) -> DoorSettings:
    """The door as it is stored, or an error if it breaks a rule."""
    name = _unique_name(door.name, (other.name for other in others))
    if not door.readers:
        raise InputError("door_needs_reader")
    for seconds, (lowest, highest) in (
        (door.open_time, OPEN_TIMES),
        (door.held_open_time, HELD_OPEN_TIMES),
    ):
        if not lowest <= seconds <= highest:
            raise InputError(
                "number_out_of_range", value=seconds, lowest=lowest, highest=highest
            )
    # Pushing the door would then open it.
    if door.exit_button and door.exit_button == door.contact:
        raise InputError("not_an_exit_button")
    for other in others:
        if other.output == door.output:
            raise InputError("output_taken", other=other.name)
    return replace(door, name=name, readers=list(dict.fromkeys(door.readers)))


def validate_person(
    person: PersonSettings, others: Collection[PersonSettings], doors: Collection[str]
) -> PersonSettings:
    """The person as they are stored, or an error if they break a rule."""
    name = _unique_name(person.name, (other.name for other in others))
    if not set(person.doors).issubset(doors):
        raise InputError("not_a_door")
    if (person.valid_from or date.min) > (person.valid_until or date.max):
        raise InputError("range_backwards")
    cards = _free_cards(person.cards, others)
    own_doors = list(dict.fromkeys(person.doors))
    return replace(person, name=name, cards=cards, doors=own_doors)


def _unique_name(typed: str, taken: Iterable[str]) -> str:
    name = " ".join(typed.split())
    if not 0 < len(name) <= _LONGEST_NAME:
        raise InputError("invalid_name", limit=_LONGEST_NAME)
    if any(other.casefold() == name.casefold() for other in taken):
        raise InputError("name_taken", other=name)
    return name


def _free_cards(typed: Sequence[str], others: Iterable[PersonSettings]) -> list[str]:
    """The cards in their usual spelling. A card has one holder."""
    if len(typed) > MAX_CARDS:
        raise InputError("too_many_cards", limit=MAX_CARDS)
    own = list(dict.fromkeys(CardNumber.parse(t) for t in typed if t.strip()))
    enrolled = [(o.name, CardNumber.parse(text)) for o in others for text in o.cards]
    for card in own:
        holders = [name for name, other in enrolled if card.overlaps(other)]
        twins = [other for other in own if other != card and card.overlaps(other)]
        if card.is_printed and len(holders) + len(twins) > 1:
            raise InputError("card_ambiguous", value=card.text)
        if holders:
            raise InputError("card_taken", value=card.text, other=holders[0])
    return [card.text for card in own]
