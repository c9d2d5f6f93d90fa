"""Finds people by what a manager knows of them."""

from collections.abc import Callable, Container, Iterator
from contextlib import suppress
from datetime import date
from enum import StrEnum, auto
import re
from typing import NamedTuple

from ...links.errors import InputError
from .decision import barred_by, holders_of_rights
from .names import folded
from .people import Card, Person
from .roster import Roster

_NUMBER = re.compile(r"\d{1,4}")
_LONGEST_SEARCH = 200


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
    is_lost: Callable[[str | None], bool]
    """Whether a schedule has been deleted, which leaves its doors shut."""

    def of(self, person: Person) -> Standing:
        groups, is_disabled = self.roster.groups, person.id in self.roster.disabled
        if barred := barred_by(person, self.today, is_disabled=is_disabled):
            return Standing(barred.value)
        if not person.cards:
            return Standing.NO_CARD
        holders = holders_of_rights(person, groups)
        doors = (d for h in holders if not self.is_lost(h.schedule) for d in h.doors)
        has_door = any(door in self.doors for door in doors)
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
    roster, withdrawn_from = standings.roster, []
    exact = {
        person.id for person in [roster.person_with(wanted.text.strip())] if person
    }
    with suppress(InputError):
        card = Card.parse(wanted.text)
        exact |= {holder for holder, _ in roster.held_cards.overlapping(card)}
        for former in roster.former_holders_like(card):
            exact.add(former.person_id)
            withdrawn_from.append(former.name)
    listing, named = roster.listing(), set[str]()
    for patterns in _readings(wanted.text):
        found = listing
        for pattern in map(re.compile, patterns):
            found = [each for each in found if pattern.search(each[0])]
        if named := {person.id for _, person in found}:
            break
    people = [
        person
        for _, person in listing
        if (person.id in exact or person.id in named)
        and (not wanted.group or wanted.group in person.groups)
        and (not wanted.standing or standings.of(person) is wanted.standing)
    ]
    return Found(people, withdrawn_from)


def _readings(typed: str) -> Iterator[list[str]]:
    """Patterns that all have to fit, strictest first. Flat 7 is not flat 17."""
    words = folded(typed)[:_LONGEST_SEARCH].split()
    plain = list(map(re.escape, words))
    if any(map(_NUMBER.fullmatch, words)):
        whole = [
            rf"(?<!\d)0*{text}(?!\d)" if _NUMBER.fullmatch(text) else text
            for text in plain
        ]
        yield [
            rf"{plain[place - 1]}\W*{pattern}"
            if place and pattern != plain[place]
            else pattern
            for place, pattern in enumerate(whole)
        ]
        yield whole
    yield plain
