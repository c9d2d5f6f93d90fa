"""Finds people by what a manager knows of them."""

from collections.abc import Container
from contextlib import suppress
from datetime import date
from enum import StrEnum, auto
from typing import NamedTuple

from ...links.errors import InputError
from .decision import barred_by
from .names import folded
from .people import Card, Person
from .roster import Roster


class Standing(StrEnum):
    """Whether a person can get in, or the first thing that keeps them out."""

    ACTIVE = auto()
    SUSPENDED = auto()
    EXPIRED = auto()
    NOT_YET_VALID = auto()
    NO_CARD = auto()
    NO_DOOR = auto()


class Standings(NamedTuple):
    """Tells how people stand on a day, given the ids of the doors that there are."""

    roster: Roster
    doors: Container[str]
    today: date

    def of(self, person: Person) -> Standing:
        groups, is_disabled = self.roster.groups, person.id in self.roster.disabled
        if barred := barred_by(person, self.today, is_disabled=is_disabled):
            return Standing(barred.value)
        if not person.cards:
            return Standing.NO_CARD
        shared = (
            d for key in person.groups if key in groups for d in groups[key].doors
        )
        has_door = any(door in self.doors for door in (*person.doors, *shared))
        return Standing.ACTIVE if has_door else Standing.NO_DOOR


class PeopleFilter(NamedTuple):
    """Which people are wanted. Each field that is set has to fit."""

    text: str = ""
    """Words of a name or a note, an id, or a card in any notation."""
    group: str | None = None
    standing: Standing | None = None


class Found(NamedTuple):
    """The people who fit, in the order of their names."""

    people: list[Person]
    withdrawn_from: list[str]
    """The names of those from whom the wanted card was taken."""


def find_people(standings: Standings, wanted: PeopleFilter) -> Found:
    """A card finds whoever holds it, or did so last."""
    roster, words, withdrawn_from = standings.roster, folded(wanted.text).split(), []
    exact = {
        person.id for person in [roster.person_with(wanted.text.strip())] if person
    }
    with suppress(InputError):
        card = Card.parse(wanted.text)
        exact |= {holder for holder, _ in roster.held_cards.overlapping(card)}
        for text, _ in roster.withdrawn_cards.overlapping(card):
            former = roster.withdrawn[text]
            exact.add(former.person_id)
            withdrawn_from.append(roster.people.get(former.person_id, former).name)
    people = [
        person
        for text, person in roster.listing()
        if (person.id in exact or all(map(text.__contains__, words)))
        and (not wanted.group or wanted.group in person.groups)
        and (not wanted.standing or standings.of(person) is wanted.standing)
    ]
    return Found(people, withdrawn_from)
