"""The copy in memory of all that the access store holds but the log."""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import Any

from ...base.entities.cards import CardKey, card_keys
from ...base.runtime.parsing import natural
from .doors import DoorState
from .names import folded
from .people import Card, Group, LastAccess, Person, WithdrawnCard


class Kind(StrEnum):
    """The kinds of record."""

    PERSON = "person"
    GROUP = "group"
    WITHDRAWN = "withdrawn"
    DOOR = "door"
    CONTACT = "contact"
    LAST_ACCESS = "last_access"
    SHOWN = "shown"
    DISABLED = "disabled"


type Records = Mapping[tuple[Kind, str], object | None]
"""New records by their kind and id. None deletes one."""
type Snapshot = Mapping[Kind, Mapping[str, Any]]
type Holding = tuple[str, Card]
"""A card, with the id of the record that it is in."""


class CardIndex:
    """Finds cards by an id that was scanned, or by a number in any notation."""

    def __init__(self) -> None:
        self._holdings: dict[CardKey, list[Holding]] = {}

    def add(self, owner: str, cards: Iterable[Card]) -> None:
        for card in cards:
            holding = owner, card
            for key in card.keys:
                self._holdings.setdefault(key, []).append(holding)

    def remove(self, owner: str, cards: Iterable[Card]) -> None:
        for card in cards:
            for key in card.keys:
                self._holdings[key].remove((owner, card))
                if not self._holdings[key]:
                    del self._holdings[key]

    def matching(self, uid: bytes) -> list[Holding]:
        """The cards that fit. An unlikely reading counts only if no other does."""
        near = self._near(card_keys(uid))
        return [h for h in near if h[1].number.matches(uid, likely=True)] or [
            h for h in near if h[1].number.matches(uid)
        ]

    def overlapping(self, card: Card) -> list[Holding]:
        """The cards of which `Card.overlaps` holds, without asking each."""
        own = card.number.keys
        found = (
            holding
            for key in card.keys
            for holding in self._holdings.get(key, ())
            if key in own or key in holding[1].number.keys
        )
        return list(dict.fromkeys(found))

    def _near(self, keys: Iterable[CardKey]) -> list[Holding]:
        return list(dict.fromkeys(h for k in keys for h in self._holdings.get(k, ())))


class Roster:
    """Records by their ids, with indexes of cards and names. `apply` changes them."""

    def __init__(self) -> None:
        self.records: dict[Kind, dict[str, Any]] = {kind: {} for kind in Kind}
        self.people: Mapping[str, Person] = self.records[Kind.PERSON]
        self.groups: Mapping[str, Group] = self.records[Kind.GROUP]
        self.withdrawn: Mapping[str, WithdrawnCard] = self.records[Kind.WITHDRAWN]
        """By the card's text."""
        self.doors: Mapping[str, DoorState] = self.records[Kind.DOOR]
        self.contacts: Mapping[str, bool] = self.records[Kind.CONTACT]
        """Whether each door was open when its contact was last seen."""
        self.last_access: Mapping[str, LastAccess] = self.records[Kind.LAST_ACCESS]
        self.shown: Mapping[str, bool] = self.records[Kind.SHOWN]
        """The people who have a subentry."""
        self.disabled: Mapping[str, bool] = self.records[Kind.DISABLED]
        """The people and doors whose device the user has disabled."""
        self.held_cards, self.withdrawn_cards = CardIndex(), CardIndex()
        self._by_name: dict[str, set[str]] = {}
        self._by_alias: dict[str, str] = {}
        self._listing: list[tuple[str, Person]] | None = None

    def apply(self, records: Records) -> None:
        for (kind, key), new in records.items():
            table = self.records[kind]
            if kind is Kind.PERSON:
                self._listing = None
            if key in table:
                self._unindex(key, table[key])
            if new is None:
                table.pop(key, None)
            else:
                table[key] = new
                self._index(key, new)

    def everything(self) -> Records:
        tables = self.records.items()
        return {(kind, key): r for kind, table in tables for key, r in table.items()}

    def snapshot(self) -> Snapshot:
        """What the rules for people depend on, for another thread."""
        kinds = Kind.PERSON, Kind.GROUP, Kind.WITHDRAWN
        return {kind: dict(self.records[kind]) for kind in kinds}

    def person_with(self, person_id: str) -> Person | None:
        """The person with this id or alias."""
        key = person_id if person_id in self.people else self._by_alias.get(person_id)
        return self.people.get(key or "")

    def people_named(self, name: str) -> list[Person]:
        return [self.people[key] for key in self._by_name.get(folded(name), ())]

    def listing(self) -> list[tuple[str, Person]]:
        """All people in the order of their names, each after their name and note."""
        if self._listing is None:
            people = sorted(self.people.values(), key=lambda p: natural(p.name))
            self._listing = [(folded(f"{p.name} {p.note}"), p) for p in people]
        return self._listing

    def group_named(self, name: str) -> Group | None:
        wanted = folded(name)
        return next((g for g in self.groups.values() if folded(g.name) == wanted), None)

    def holder_of(self, uid: bytes) -> Person | None:
        """The one person who has this card. A card that fits two is nobody's."""
        holders = {person_id for person_id, _ in self.held_cards.matching(uid)}
        return self.people[holders.pop()] if len(holders) == 1 else None

    def former_holder_of(self, uid: bytes) -> WithdrawnCard | None:
        """Who had this card last, by the name that they have now."""
        for text, _ in self.withdrawn_cards.matching(uid):
            return self._former_holder(text)
        return None

    def former_holders_like(self, card: Card) -> list[WithdrawnCard]:
        """The same for each withdrawn card that may be this typed one."""
        found = self.withdrawn_cards.overlapping(card)
        return [self._former_holder(text) for text, _ in found]

    def _former_holder(self, text: str) -> WithdrawnCard:
        former = self.withdrawn[text]
        person = self.people.get(former.person_id)
        return former._replace(name=person.name) if person else former

    def _index(self, key: str, record: object) -> None:
        if isinstance(record, Person):
            self.held_cards.add(key, record.cards)
            self._by_name.setdefault(folded(record.name), set()).add(key)
            if record.alias:
                self._by_alias[record.alias] = key
        elif isinstance(record, WithdrawnCard):
            self.withdrawn_cards.add(key, [record.card])

    def _unindex(self, key: str, record: object) -> None:
        if isinstance(record, Person):
            self.held_cards.remove(key, record.cards)
            self._by_name[folded(record.name)].discard(key)
            self._by_alias.pop(record.alias, None)
        elif isinstance(record, WithdrawnCard):
            self.withdrawn_cards.remove(key, [record.card])
