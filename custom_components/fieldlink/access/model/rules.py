"""The rules for changing people and groups.

Only what a change asks for is checked, so an old fault never blocks a suspension.
"""

from collections.abc import Collection, Container, Iterable
from dataclasses import replace
from datetime import date
import re

from ...base.runtime.parsing import reading_field
from ...links.errors import InputError
from .names import clean_name, folded, is_text
from .people import (
    Card,
    Change,
    Group,
    ListChange,
    Person,
    WithdrawnCard,
    distinct_cards,
)
from .roster import Kind, Records, Roster

MAX_CARDS = 50
MAX_PEOPLE, MAX_GROUPS = 50_000, 500
_LONGEST_NOTE, _LONGEST_ID = 1000, 64
_OUR_ID = re.compile("[0-9A-Z]{26}")


def find_person(
    roster: Roster,
    person_id: str | None,
    name: str | None,
    besides: Container[str] = (),
) -> Person | None:
    """The person with that id, or else the only one of that name `besides` some."""
    if person := roster.person_with(person_id or ""):
        return person
    named = [each for each in roster.people_named(name or "") if each.id not in besides]
    if person_id:
        # Whom the caller has given another id of its own is somebody else.
        named = [p for p in named if _OUR_ID.fullmatch(p.id) and not p.alias]
    if len(named) > 1:
        ids = ", ".join(sorted(person.id for person in named)[:10])
        raise InputError("name_ambiguous", name=name, ids=ids)
    return named[0] if named else None


def changed_person(
    roster: Roster, old: Person, change: Change, doors: Collection[str]
) -> Person:
    """The person after a change, or an error if it breaks a rule."""
    if old.id not in roster.people:
        _check_room(roster.people, MAX_PEOPLE)
        _check_id(old.id)
    if alias := change.values.get("alias"):
        _check_id(alias)
    new = replace(old, **change.values)
    name, note = clean_name(new.name), new.note.strip()
    is_renamed = folded(name) != folded(old.name)
    if is_renamed and not change.allows_namesake and roster.people_named(name):
        raise InputError("name_taken", other=name)
    if len(note) > _LONGEST_NOTE or not is_text(note):
        raise InputError("invalid_note", limit=_LONGEST_NOTE)
    sets_a_day = change.values.keys() & {"valid_from", "valid_until"}
    if sets_a_day and (new.valid_from or date.min) > (new.valid_until or date.max):
        raise InputError("range_backwards")
    new = replace(
        new,
        name=name,
        note=note,
        doors=_existing(old.doors, change.doors, doors, "not_a_door"),
        groups=_existing(old.groups, change.groups, roster.groups, "not_a_group"),
        cards=_changed_cards(roster, old, change.cards),
    )
    if new.schedule not in (None, old.schedule) and new.groups and not new.doors:
        raise InputError("schedule_needs_doors")
    return new


def changed_group(
    roster: Roster, old: Group, change: Change, doors: Collection[str]
) -> Group:
    """The group after a change, or an error if it breaks a rule."""
    if old.id not in roster.groups:
        _check_room(roster.groups, MAX_GROUPS)
    name = clean_name(change.values.get("name", old.name))
    if (namesake := roster.group_named(name)) and namesake.id != old.id:
        raise InputError("name_taken", other=name)
    return replace(
        old,
        name=name,
        doors=_existing(old.doors, change.doors, doors, "not_a_door"),
        schedule=change.values.get("schedule", old.schedule),
    )


def check_unchanged(old: Person | Group, change: Change) -> None:
    """Raise if a change would replace a value that is newer than the one it saw."""
    values: dict[str, object] = {**change.values}
    for name, seen in change.expected.items():
        if (present := getattr(old, name)) not in (seen, values.get(name, present)):
            with reading_field(name):
                raise InputError("changed_meanwhile")


def check_not_withdrawn(roster: Roster, cards: ListChange[str]) -> None:
    """Raise if a change would make a card work again that was taken from somebody."""
    for card in (Card.parse(text) for text in cards.added if text.strip()):
        for former in roster.former_holders_like(card):
            with reading_field("cards"):
                raise InputError(
                    "card_was_withdrawn", value=card.text, name=former.name
                )


def check_replacement(cards: ListChange[str]) -> None:
    """Raise if a card would take its own place, and so go on working."""
    added, removed = (
        [Card.parse(t) for t in texts if t.strip()] for texts in cards[:2]
    )
    if any(new.overlaps(old) for new in added for old in removed):
        with reading_field("cards"):
            raise InputError("card_replaces_itself")


def person_records(roster: Roster, old: Person, new: Person | None) -> Records:
    """What to store for a person who changes or goes. Their lost cards are kept."""
    records: dict[tuple[Kind, str], object | None] = {(Kind.PERSON, old.id): new}
    cards = new.cards if new else ()
    for card in cards_gained(old.cards, cards):
        for text, _ in roster.withdrawn_cards.overlapping(card):
            records[Kind.WITHDRAWN, text] = None
    for card in cards_lost(old.cards, cards):
        records[Kind.WITHDRAWN, card.text] = WithdrawnCard(card, old.id, old.name)
    if new is None:
        own = (Kind.LAST_ACCESS, Kind.SHOWN, Kind.DISABLED)
        records |= {(kind, old.id): None for kind in own}
    return records


def cards_gained(before: Collection[Card], after: Iterable[Card]) -> list[Card]:
    """The new cards, and new spellings of old ones."""
    return [card for card in after if card.text not in (old.text for old in before)]


def cards_lost(before: Iterable[Card], after: Collection[Card]) -> list[Card]:
    """The cards that are left in no spelling."""
    return [card for card in before if not any(map(card.overlaps, after))]


def _check_id(person_id: str) -> None:
    if not re.fullmatch(rf"[\w.@/-]{{1,{_LONGEST_ID}}}", person_id):
        raise InputError("invalid_person_id", limit=_LONGEST_ID)


def _check_room(records: Collection[str], limit: int) -> None:
    if len(records) >= limit:
        raise InputError("too_many_records", limit=limit)


def _existing(
    ids: Iterable[str], change: ListChange[str], known: Collection[str], error: str
) -> tuple[str, ...]:
    if any(added not in known for added in change.added):
        raise InputError(error)
    return change.applied_to(ids)


def _changed_cards(
    roster: Roster, old: Person, change: ListChange[str]
) -> tuple[Card, ...]:
    """A card has one holder, who has it once, however it was spelt."""
    if len(change.added) > MAX_CARDS:
        raise InputError("too_many_cards", limit=MAX_CARDS)
    added, removed = (
        [Card.parse(text) for text in texts if str(text).strip()]
        for texts in (change.added, change.removed)
    )
    named = added if change.is_whole else removed
    kept = [c for c in old.cards if any(map(c.overlaps, named)) == change.is_whole]
    for card in cards_gained(kept, added):
        others = [
            roster.people[holder].name
            for holder, _ in roster.held_cards.overlapping(card)
            if holder != old.id
        ]
        own = {c.number.uid for c in (*kept, *added) if c.overlaps(card)} - {None}
        if card.number.uid is None and len(others) + len(own) > 1:
            raise InputError("card_ambiguous", value=card.text)
        if others:
            raise InputError("card_taken", value=card.text, other=others[0])
    cards = distinct_cards([*kept, *added])
    if len(cards) > MAX_CARDS:
        raise InputError("too_many_cards", limit=MAX_CARDS)
    return cards
