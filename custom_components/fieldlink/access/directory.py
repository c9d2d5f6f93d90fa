"""People and groups as a manager lists them, and edits of what was listed."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
from homeassistant.util.ulid import ulid_now

from ..base.runtime.caller import Caller
from ..base.runtime.parsing import natural, reading_field
from ..base.runtime.supervisor import part
from ..links.errors import InputError
from .model.batch import Batch
from .model.people import Card, Change, Group, LastAccess, Person
from .model.rules import check_not_withdrawn, check_replacement, check_unchanged
from .model.search import Found, PeopleFilter, Standing, Standings, find_people
from .people.changes import Changes, Find
from .references import is_lost, reference_to
from .store.store import AccessStore


class Profile(NamedTuple):
    """A person, with what follows from their record."""

    person: Person
    standing: Standing
    last_access: LastAccess | None
    is_disabled: bool
    """Their device is disabled, which only Home Assistant's settings undo."""


@part
class Directory:
    """Finds people, and changes them unless somebody else has done so meanwhile."""

    _hass: HomeAssistant
    _store: AccessStore
    _changes: Changes
    _door_names: Callable[[], Mapping[str, str]]

    def search(self, wanted: PeopleFilter) -> Found:
        return find_people(self._standings(), wanted)

    def profiles(self, people: Collection[Person]) -> list[Profile]:
        roster, standings = self._store.roster, self._standings()
        return [
            Profile(
                p,
                standings.of(p),
                roster.last_access.get(p.id),
                p.id in roster.disabled,
            )
            for p in people
        ]

    def person(self, person_id: str) -> Person:
        """The person with that id, or an error."""
        if (person := self._store.roster.people.get(person_id)) is None:
            raise InputError("person_deleted")
        return person

    def is_nobodys(self, tag_id: str) -> bool:
        """Whether a card that was scanned can be given to somebody."""
        return not self._store.roster.held_cards.overlapping(Card.parse(tag_id))

    def groups(self) -> list[tuple[Group, int]]:
        """The groups by name, each with the number of its members."""
        roster = self._store.roster
        members = Counter(key for p in roster.people.values() for key in p.groups)
        groups = sorted(roster.groups.values(), key=lambda group: natural(group.name))
        return [(group, members[group.id]) for group in groups]

    def schedules(self) -> dict[str, str]:
        """The names of the Schedule helpers, by their references."""
        states = self._hass.states.async_all("schedule")
        return {reference_to(self._hass, s.entity_id): s.name for s in states}

    async def async_edit_person(
        self,
        person_id: str | None,
        change: Change,
        caller: Caller,
        *,
        reissues: bool = False,
    ) -> str:
        """Change the person with that id or, if none is given, add one.

        A card that was withdrawn is given only if the caller knows that it `reissues`.
        """
        new = Person(id=ulid_now())

        def find() -> Person:
            if person_id:
                return self.person(person_id)
            return self._store.roster.people.get(new.id, new)

        checked = self._checked(find, change)
        if not reissues:
            check_not_withdrawn(self._store.roster, change.cards)
        await self._changes.async_change_person(checked, caller)
        return person_id or new.id

    async def async_edit_group(
        self, group_id: str | None, change: Change, caller: Caller
    ) -> None:
        """Change the group with that id or, if none is given, add one."""
        new = Group(id=ulid_now())

        def find() -> Group:
            groups = self._store.roster.groups
            if group_id and group_id not in groups:
                raise InputError("not_a_group")
            return groups.get(group_id or new.id, new)

        await self._changes.async_change_group(self._checked(find, change), caller)

    async def async_edit_many(
        self, person_ids: Collection[str], change: Change | None, caller: Caller
    ) -> None:
        """Change all of those who are still there, or none. No change removes them."""
        schedules = self.schedules()

        def fill(batch: Batch) -> bool:
            for key in batch.before.keys() & person_ids:
                try:
                    if change:
                        _check(batch.before[key], change, schedules)
                        batch.change(key, change)
                    else:
                        batch.remove(key)
                except InputError as err:
                    err.subject = batch.before[key].name
                    raise
            return True

        await self._changes.async_change_many(fill, caller)

    def _standings(self) -> Standings:
        today, lost = dt_util.now().date(), cache(partial(is_lost, self._hass))
        return Standings(self._store.roster, self._door_names(), today, lost)

    def _checked[T: (Person, Group)](
        self, find: Callable[[], T], change: Change
    ) -> Find[T]:
        """Check a change now, and again when it has waited for those before it."""
        _check(find(), change, self.schedules())
        # A name and a note are applied at once, so they have no such wait.
        waiting = change.expected.copy()
        waiting.pop("name", None)
        waiting.pop("note", None)

        def find_unchanged() -> tuple[T, Change]:
            check_unchanged(old := find(), replace(change, expected=waiting))
            return old, change

        return find_unchanged


def _check(old: Person | Group, change: Change, schedules: Collection[str]) -> None:
    check_unchanged(old, change)
    check_replacement(change.cards)
    schedule = change.values.get("schedule")
    if schedule not in (None, old.schedule, *schedules):
        with reading_field("schedule"):
            raise InputError("not_a_schedule", name=schedule)
