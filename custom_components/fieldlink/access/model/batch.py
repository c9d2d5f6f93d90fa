"""Many changes of people, tried on a copy of the roster and stored as one."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from .log import LogEntry, group_entries, person_entries
from .people import Card, Change, Group, Person
from .roster import Kind, Records, Roster, Snapshot
from .rules import cards_lost, changed_group, changed_person, person_records


class Batch:
    """Applies the rules of single changes one after another, to its own roster."""

    def __init__(self, snapshot: Snapshot, door_names: Mapping[str, str]) -> None:
        self.door_names = door_names
        self.roster = Roster()
        for kind, table in snapshot.items():
            self.roster.apply({(kind, key): record for key, record in table.items()})
        self.before: Mapping[str, Person] = dict(self.roster.people)
        self._withdrawn_before = dict(self.roster.withdrawn)
        self.records: dict[tuple[Kind, str], object | None] = {}
        self.changed: dict[str, Person] = {}
        self.removed: list[Person] = []
        self.new_groups: list[Group] = []

    def add_group(self, group_id: str, name: str) -> Group:
        """Add a group that has no doors."""
        asked = Change(values={"name": name})
        group = changed_group(self.roster, Group(id=group_id), asked, ())
        self._apply({(Kind.GROUP, group_id): group})
        self.new_groups.append(group)
        return group

    def keep_only(self, person_id: str, cards: Iterable[str]) -> None:
        """Withdraw a person's other cards, so that any later change can give them."""
        old = self.roster.people[person_id]
        lost = cards_lost(old.cards, [Card.parse(text) for text in cards])
        self._put(old, replace(old, cards=tuple(c for c in old.cards if c not in lost)))

    def change(self, person_id: str, change: Change) -> None:
        """Change or add a person, or raise."""
        old = self.roster.people.get(person_id) or Person(id=person_id)
        self._put(old, changed_person(self.roster, old, change, self.door_names))

    def remove(self, person_id: str) -> None:
        self.removed.append(old := self.roster.people[person_id])
        self._apply(person_records(self.roster, old, None))

    def reissued(self) -> list[tuple[str, str]]:
        """The withdrawn cards that work again, each with its former holder's name."""
        back = self._withdrawn_before.keys() - self.roster.withdrawn.keys()
        return [(text, self._withdrawn_before[text].name) for text in sorted(back)]

    def log_entries(self) -> Iterator[LogEntry]:
        """What the log says of all the changes."""
        for group in self.new_groups:
            yield from group_entries(Group(id=group.id), group, self._name_of)
        for key, new in self.changed.items():
            old = self.before.get(key) or Person(id=key)
            yield from person_entries(old, new, self._name_of)
        for old in self.removed:
            yield from person_entries(old, None, self._name_of)

    def _put(self, old: Person, new: Person) -> None:
        if new != old:
            self._apply(person_records(self.roster, old, new))
            self.changed[new.id] = new

    def _apply(self, records: Records) -> None:
        self.roster.apply(records)
        self.records |= records

    def _name_of(self, key: str) -> str:
        group = self.roster.groups.get(key)
        return group.name if group else self.door_names.get(key, "?")
