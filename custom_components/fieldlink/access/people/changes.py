"""Carries out the changes of people and groups."""

import asyncio
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import batched

from homeassistant.core import HomeAssistant

from ...base.entities.cards import uid_of
from ...base.runtime.caller import Caller
from ...base.runtime.errors import AdminOnlyError
from ...base.runtime.supervisor import Supervisor, part
from ...links.errors import FieldlinkError
from ..log import AccessLog, stamped
from ..model.batch import Batch
from ..model.log import Happening, LogEntry, group_entries, person_entries
from ..model.people import Card, Change, Group, Person, distinct_cards, without_gains
from ..model.roster import Kind, Records, Snapshot
from ..model.rules import changed_group, changed_person, person_records
from ..references import name_of
from ..store.store import AccessStore

type _Step = tuple[Records, list[LogEntry]]
type _Plan = Callable[[bool], _Step]
"""What a change comes to from the present records, with its gains or without them."""
type Find[T] = Callable[[], tuple[T, Change]]
"""Gives a record as it is now, or a blank one, with the change that is meant for it."""
_NOTHING: _Step = ({}, [])
_PEOPLE_AT_ONCE = 100


@part
class Changes:
    """What a change takes away holds at once, and what it grants once it is stored."""

    _hass: HomeAssistant
    _store: AccessStore
    _log: AccessLog
    _door_names: Callable[[], Mapping[str, str]]
    _tasks: Supervisor

    def __post_init__(self) -> None:
        self._turn = asyncio.Lock()

    def checked(self, old: Person, change: Change) -> Person:
        """The person as a change would leave them, or an error."""
        return changed_person(self._store.roster, old, change, self._door_names())

    async def async_change_person(self, find: Find[Person], caller: Caller) -> None:
        def plan(with_gains: bool) -> _Step:
            old, change = find()
            new = self.checked(old, change)
            if not with_gains:
                return self.step(old, without_gains(old, new)) if old.name else _NOTHING
            records, entries = self.step(old, new)
            if change.is_shown and not old.name:
                records = {**records, (Kind.SHOWN, old.id): True}
            return records, entries

        await self._async_carry_out(plan, caller)

    async def async_remove_person(self, person_id: str, caller: Caller) -> None:
        def plan(_: bool) -> _Step:
            old = self._store.roster.people.get(person_id)
            return self.step(old, None) if old else _NOTHING

        await self._async_carry_out(plan, caller)

    async def async_change_group(self, find: Find[Group], caller: Caller) -> None:
        def plan(with_gains: bool) -> _Step:
            old, change = find()
            new = changed_group(self._store.roster, old, change, self._door_names())
            if not with_gains:
                new = without_gains(old, new) if old.name else old
            return self._group_step(old, new)

        await self._async_carry_out(plan, caller)

    async def async_remove_group(self, group_id: str, caller: Caller) -> None:
        def plan(_: bool) -> _Step:
            old = self._store.roster.groups.get(group_id)
            return self._group_step(old, None) if old else _NOTHING

        await self._async_carry_out(plan, caller)

    async def async_change_many(
        self, fill: Callable[[Batch], bool], caller: Caller
    ) -> None:
        """Have a batch filled in another thread, and store it if that says so."""
        store = self._store

        def plan(snapshot: Snapshot, doors: Mapping[str, str]) -> tuple[Batch, _Step]:
            if not fill(batch := Batch(snapshot, doors)):
                return batch, _NOTHING
            return batch, (batch.records, stamped(batch.log_entries(), caller))

        async def carry_out() -> None:
            async with self._turn:
                store.require()
                batch, (records, entries) = await self._hass.async_add_executor_job(
                    plan, store.roster.snapshot(), self._door_names()
                )
                try:
                    if records:
                        await store.async_put(records, entries)
                except FieldlinkError as err:
                    if await self._async_take_away(batch, caller):
                        raise FieldlinkError("access_stored_in_part") from err
                    raise

        await self._tasks.async_run_to_end(carry_out())

    def settle_notation(self, person: Person, tag_id: str) -> None:
        """Have what was typed mean from now on what its first card says, and once."""
        uid = uid_of(tag_id)
        cards = distinct_cards(
            Card.parse(card.text, tag_id)
            if card.number.matches(uid) and not (card.seen or card.number.uid)
            else card
            for card in person.cards
        )
        if cards != person.cards:
            self._store.put_soon(
                {(Kind.PERSON, person.id): replace(person, cards=cards)}
            )

    def step(self, old: Person, new: Person | None) -> _Step:
        """The records and the entries that make one person another."""
        if new == old:
            return _NOTHING
        entries = list(person_entries(old, new, self._name_of))
        return person_records(self._store.roster, old, new), entries

    async def _async_take_away(self, batch: Batch, caller: Caller) -> bool:
        """Apply what a batch takes away, although the disk has not taken it."""
        has_taken = False
        outcomes = {**batch.changed, **dict.fromkeys(p.id for p in batch.removed)}
        for some in batched(outcomes.items(), _PEOPLE_AT_ONCE, strict=False):
            for person_id, new in some:
                if old := self._store.roster.people.get(person_id):
                    records, entries = self.step(old, new and without_gains(old, new))
                    self._store.put_soon(records, stamped(entries, caller))
                    has_taken |= bool(records)
            await asyncio.sleep(0)
        return has_taken

    def _group_step(self, old: Group, new: Group | None) -> _Step:
        if new == old:
            return _NOTHING
        entries = list(group_entries(old, new, self._name_of))
        return {(Kind.GROUP, old.id): new}, entries

    def _name_of(self, key: str) -> str:
        if group := self._store.roster.groups.get(key):
            return group.name
        return self._door_names().get(key) or name_of(self._hass, key) or "?"

    async def _async_carry_out(self, plan: _Plan, caller: Caller) -> None:
        store = self._store

        def take_away() -> bool:
            store.require()
            records, entries = plan(False)
            store.put_soon(records, stamped(entries, caller))
            return bool(records)

        async def finish(has_taken: bool) -> None:
            # The change before this one may have granted meanwhile what this takes.
            async with self._turn:
                has_taken |= take_away()
                records, entries = plan(True)
                if not records:
                    with suppress(FieldlinkError):
                        await store.async_flush()
                    return
                if not caller.is_trusted:
                    refused = replace(entries[0], reason=Happening.NOT_ALLOWED)
                    self._log.write(refused, caller)
                    raise AdminOnlyError("suspension_needs_admin")
                try:
                    await store.async_put(records, stamped(entries, caller))
                except FieldlinkError as err:
                    if has_taken:
                        raise FieldlinkError("access_stored_in_part") from err
                    raise

        await self._tasks.async_run_to_end(finish(take_away()))
