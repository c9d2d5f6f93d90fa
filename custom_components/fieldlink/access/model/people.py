"""People, their cards and groups, and the changes that can be asked of them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple, Self, TypedDict

from ...base.entities.cards import CardKey, CardNumber, card_keys, uid_of


@dataclass(frozen=True, slots=True)
class Card:
    """A card that someone was given."""

    number: CardNumber
    seen: str | None = None
    """The tag id that has first matched a typed number, and so told its notation."""

    @classmethod
    def parse(cls, typed: object, seen: str | None = None) -> Self:
        number = CardNumber.parse(typed)
        return cls(number.read_as(uid_of(seen)) if seen else number, seen)

    @property
    def text(self) -> str:
        return self.number.text

    @property
    def label(self) -> str:
        """Its text, with the other numbers that it is known by."""
        known = CardNumber.parse(self.seen) if self.seen else self.number
        others = [t for t in (known.text, *known.printed_numbers) if t != self.text]
        return f"{self.text} ({'; '.join(others)})" if others else self.text

    @property
    def precision(self) -> tuple[bool, bool, bool]:
        """Of two spellings of one card, the greater fits fewer other cards."""
        has_32_bits = any(kind == "low_32" for kind, _ in self.number.keys)
        return self.number.uid is not None, self.seen is not None, has_32_bits

    @property
    def keys(self) -> set[CardKey]:
        """All that is known of the card, and that another spelling may match."""
        keys = self.number.implied_keys
        return keys | card_keys(uid_of(self.seen)) if self.seen else keys

    def overlaps(self, other: Card) -> bool:
        """Whether both may be one card."""
        return bool(self.number.keys & other.keys or other.number.keys & self.keys)


@dataclass(frozen=True, slots=True, kw_only=True)
class Person:
    """Someone who holds cards."""

    id: str
    name: str = ""
    cards: tuple[Card, ...] = ()
    doors: tuple[str, ...] = ()
    """The subentry ids of their own doors."""
    schedule: str | None = None
    """A reference to the Schedule helper that limits their own doors."""
    groups: tuple[str, ...] = ()
    valid_from: date | None = None
    valid_until: date | None = None
    """The last day, which counts."""
    suspended: bool = False
    note: str = ""
    alias: str = ""
    """The id that a list has given them, if they had one of ours by then."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Group:
    """Doors that its members may open while its schedule is on."""

    id: str
    name: str = ""
    doors: tuple[str, ...] = ()
    schedule: str | None = None


class WithdrawnCard(NamedTuple):
    """A card that nobody holds any more, and who did."""

    card: Card
    person_id: str
    name: str


class LastAccess(NamedTuple):
    """When a person last opened a door, in Unix time, and that door's name."""

    at: float
    door: str


class ListChange[T](NamedTuple):
    """What is to happen to a list. Items that it does not name stay."""

    added: Sequence[T] = ()
    removed: Sequence[T] = ()
    is_whole: bool = False
    """The added items are all that the list is to have."""

    @classmethod
    def between(cls, before: Collection[T], after: Collection[T]) -> ListChange[T]:
        added = [item for item in after if item not in before]
        return cls(added, [item for item in before if item not in after])

    def applied_to(self, items: Iterable[T]) -> tuple[T, ...]:
        gone = self.removed
        kept = (
            i for i in items if (i in self.added if self.is_whole else i not in gone)
        )
        return tuple(dict.fromkeys((*kept, *self.added)))


class Values(TypedDict, total=False):
    """New values for the plain fields of a person, or for those that a group has."""

    name: str
    schedule: str | None
    valid_from: date | None
    valid_until: date | None
    suspended: bool
    note: str
    alias: str


@dataclass(frozen=True, kw_only=True)
class Change:
    """What is asked for a person or a group. All that it leaves out stays."""

    values: Values = field(default_factory=Values)
    cards: ListChange[str] = field(default_factory=ListChange)
    doors: ListChange[str] = field(default_factory=ListChange)
    groups: ListChange[str] = field(default_factory=ListChange)
    is_shown: bool = False
    """A person who is added by it is to have a subentry."""
    expected: Values = field(default_factory=Values)
    """The values that whoever asks has seen, and means to replace."""
    allows_namesake: bool = False
    """Whoever asks tells people apart by id, so a name in use is no slip."""


def distinct_cards(cards: Iterable[Card]) -> tuple[Card, ...]:
    """One of each card. Of two spellings the more precise stays, or else the first."""
    given, kept = list(cards), list[Card]()
    for card in sorted(given, key=lambda card: card.precision, reverse=True):
        if not any(card.overlaps(other) for other in kept):
            kept.append(card)
    return tuple(sorted(kept, key=given.index))


def without_gains[T: (Person, Group)](old: T, new: T) -> T:
    """The new record, less every right that the old one did not have."""
    doors = tuple(door for door in old.doors if door in new.doors)
    less = replace(new, doors=doors, schedule=old.schedule or new.schedule)
    if isinstance(less, Group):
        return less
    first_days = filter(None, (old.valid_from, new.valid_from))
    last_days = filter(None, (old.valid_until, new.valid_until))
    return replace(
        less,
        cards=tuple(c for c in old.cards if any(map(c.overlaps, new.cards))),
        groups=tuple(group for group in old.groups if group in new.groups),
        valid_from=max(first_days, default=None),
        valid_until=min(last_days, default=None),
        suspended=old.suspended or new.suspended,
    )
