"""A sheet of people: its rows as changes, and people as rows. No I/O."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from functools import partial
from typing import Any, cast

from homeassistant.util.ulid import ulid_now

from ..access.model.batch import Batch
from ..access.model.decision import holders_of_rights
from ..access.model.names import folded
from ..access.model.people import Card, Change, Group, ListChange, Person, Values
from ..access.model.rules import cards_lost
from ..base.runtime.supervisor import part
from ..links.errors import InputError
from ..sheets.days import DayReader
from ..sheets.table import Table
from ..sheets.values import parse_code, parse_flag, split_names
from .cards import CardReader
from .matching import Matcher, PersonRow

_LISTS = ("cards", "doors", "groups")
_READ_TOGETHER = {"cards": "facility", "suspended": "enabled"}
_COLUMN_OF_AN_ERROR = {
    "invalid_person_id": "id",
    "invalid_note": "note",
    "range_backwards": "valid_until",
    **dict.fromkeys(
        ("invalid_card", "card_taken", "card_ambiguous", "too_many_cards"), "cards"
    ),
}
# Other systems write a far year for no end.
_LAST_YEAR = 2999
_NAMES_SHOWN = 5
_LONGEST_SHOWN = 100


def person_cells(
    person: Person,
    groups: Mapping[str, Group],
    door_names: Mapping[str, str],
    answers: Mapping[bool, str],
) -> dict[str, str | date]:
    """A person as an export has them."""
    return {
        "id": person.alias or person.id,
        "name": person.name,
        "cards": "; ".join(card.text for card in person.cards),
        "doors": "; ".join(door_names[d] for d in person.doors if d in door_names),
        "groups": "; ".join(groups[g].name for g in person.groups if g in groups),
        "valid_from": _day_cell(person.valid_from),
        "valid_until": _day_cell(person.valid_until),
        "suspended": answers[person.suspended],
        "note": person.note,
    }


@part
class PeopleSheet:
    """Makes a table's changes in a batch, and gives the table their errors."""

    _table: Table
    _batch: Batch
    _doors_by_lock: Mapping[str, str]
    _answers: Mapping[bool, str]
    _adds_groups: bool

    def __post_init__(self) -> None:
        table, batch = self._table, self._batch
        self._cards = CardReader(
            table.column("cards"), is_hex=table.units.get("cards", "").lower() == "hex"
        )
        self._days = {
            k: DayReader(table.column(k)) for k in ("valid_from", "valid_until")
        }
        self._doors = {folded(name): key for key, name in batch.door_names.items()}
        self._groups = {folded(g.name): g.id for g in batch.roster.groups.values()}
        self._matcher = Matcher(table, batch.roster)

    def apply(self) -> tuple[int, int]:
        """Returns how many people are added, and how many changed."""
        batch, rows = self._batch, self._matcher.rows()
        for row in rows:
            self._read(row)
            if row.person and "cards" in row.values:
                with self._table.reading(row.record, "cards"):
                    batch.keep_only(row.person.id, row.values["cards"])
        for row in rows:
            self._change(row)
        self._note_rights()
        self._note_cards()
        added = len(batch.changed.keys() - batch.before.keys())
        return added, len(batch.changed) - added

    def replaced(self) -> list[object]:
        """The people whom the applied rows have changed, as they were."""
        batch = self._batch
        known = batch.before.keys() & batch.changed.keys()
        cells = partial(
            person_cells,
            groups=batch.roster.groups,
            door_names=batch.door_names,
            answers=self._answers,
        )
        return [*(cells(batch.before[key]) for key in sorted(known)), batch.reissued()]

    def _read(self, row: PersonRow) -> None:
        table, record, batch = self._table, row.record, self._batch
        if row.person:
            shown = person_cells(
                row.person, batch.roster.groups, batch.door_names, self._answers
            )
            for key, beside in _READ_TOGETHER.items():
                if beside in table:
                    del shown[key]
            record.drop_unchanged({key: str(cell) for key, cell in shown.items()})
        readers: dict[str, Callable[[str], object]] = {
            "cards": partial(self._read_cards, row),
            "doors": self._read_doors,
            "groups": self._read_groups,
            "valid_from": self._first_day,
            "valid_until": self._last_day,
            "suspended": parse_flag,
            "note": str,
        }
        for key, read in readers.items():
            if (value := table.read(record, key, read)) is not None:
                row.values[key] = value
        if (is_enabled := table.read(record, "enabled", parse_flag)) is not None:
            row.values["suspended"] = row.values.get("suspended") or not is_enabled

    def _read_cards(self, row: PersonRow, cell: str) -> list[str]:
        facility = self._table.read(row.record, "facility", parse_code) or ""
        own = [card.text for card in row.person.cards] if row.person else []
        cells = row.record.lists.get("cards", (cell,))
        return [c for each in cells for c in self._cards.texts(each, own, facility)]

    def _read_doors(self, cell: str) -> list[str]:
        def find(name: str) -> str | None:
            return self._doors.get(folded(name)) or self._doors_by_lock.get(name)

        doors, unknown = split_names(cell, find)
        if unknown and not self._doors:
            raise InputError("sheet_no_doors", name=_some(unknown))
        if unknown:
            known = _some(sorted(self._batch.door_names.values()))
            raise InputError("sheet_no_such_door", name=_some(unknown), doors=known)
        return doors

    def _read_groups(self, cell: str) -> list[str]:
        groups, unknown = split_names(cell, lambda name: self._groups.get(folded(name)))
        if unknown and not self._adds_groups:
            raise InputError("no_such_group", name=_some(unknown))
        for name in unknown:
            if folded(name) not in self._groups:
                self._groups[folded(name)] = self._batch.add_group(ulid_now(), name).id
            groups.append(self._groups[folded(name)])
        return groups

    def _first_day(self, cell: str) -> date | str:
        day = self._days["valid_from"].day(cell)
        if day and day.year > _LAST_YEAR:
            raise InputError("invalid_day", value=cell)
        return day or ""

    def _last_day(self, cell: str) -> date | str:
        day = self._days["valid_until"].day(cell, is_end=True)
        return day if day and day.year <= _LAST_YEAR else ""

    def _change(self, row: PersonRow) -> None:
        """Make a row's change. A cell that breaks a rule is left out of a retry."""
        values = row.values | {"name": row.name or "?"}
        if row.own_id and not row.person:
            values["id"] = row.own_id
        while True:
            person_id = row.person.id if row.person else values.get("id") or ulid_now()
            try:
                self._batch.change(person_id, self._as_change(row.person, values))
            except InputError as err:
                column = _COLUMN_OF_AN_ERROR.get(err.key, "")
                if column == "valid_until" and column not in values:
                    column = "valid_from"
                self._table.fail(
                    row.record, column or "name", self._explained(err, row)
                )
                if values.pop(column, None) is None:
                    return
            else:
                self._matcher.records[person_id] = row.record
                return

    def _as_change(self, old: Person | None, values: Mapping[str, Any]) -> Change:
        plain = {k: v for k, v in values.items() if k not in (*_LISTS, "id")}
        plain |= {key: plain[key] or None for key in plain.keys() & self._days.keys()}
        if old and "id" in values:
            plain["alias"] = values["id"]
        lists: dict[str, Any] = {}
        if "cards" in values:
            lists["cards"] = ListChange(values["cards"], is_whole=True)
        batch = self._batch
        for key, known in (
            ("doors", batch.door_names),
            ("groups", batch.roster.groups),
        ):
            if key in values:
                had = [each for each in getattr(old, key, ()) if each in known]
                lists[key] = ListChange.between(had, values[key])
        return Change(values=cast("Values", plain), allows_namesake=True, **lists)

    def _explained(self, error: InputError, row: PersonRow) -> InputError:
        """A card whose holder is in the sheet stands in two rows."""
        if error.key == "card_taken":
            card = Card.parse(error.placeholders["value"])
            for holder, _ in self._batch.roster.held_cards.overlapping(card):
                other = self._matcher.records.get(holder)
                if other and other is not row.record:
                    return InputError(
                        "sheet_card_twice", value=card.text, row=other.number
                    )
        return error

    def _note_rights(self) -> None:
        """Say what would otherwise show only at a door."""
        batch, table = self._batch, self._table
        for group in batch.new_groups:
            table.note(None, "groups", InputError("sheet_group_added", name=group.name))
        if batch.changed and self._cards.remark:
            table.note(None, "cards", self._cards.remark)
        for key, new in batch.changed.items():
            if (old := batch.before.get(key)) and (
                record := self._matcher.records.get(key)
            ):
                for column, remark in self._gains(old, new):
                    table.note(record, column, remark)
        count = sum(not self._doors_of(person) for person in batch.changed.values())
        if count:
            remark = InputError("sheet_people_without_doors", count=count)
            table.note(None, "doors", remark)

    def _gains(self, old: Person, new: Person) -> Iterator[tuple[str, InputError]]:
        """What lets a known person in where or when they could not before."""
        if old.suspended and not new.suspended:
            yield "suspended", InputError("sheet_resumed")
        if old.valid_until and not new.valid_until:
            yield "valid_until", InputError("sheet_no_last_day")
        if old.valid_until and new.valid_until and old.valid_until < new.valid_until:
            yield "valid_until", InputError("sheet_last_day_later")
        if gained := self._doors_of(new) - self._doors_of(old):
            names = _some(sorted(self._batch.door_names[key] for key in gained))
            column = "groups" if gained.isdisjoint(new.doors) else "doors"
            yield column, InputError("sheet_doors_given", name=new.name, doors=names)

    def _note_cards(self) -> None:
        """Name the cards that stop working, and the lost ones that work again."""
        batch, table, records = self._batch, self._table, self._matcher.records
        for key in batch.changed.keys() & batch.before.keys():
            for card in cards_lost(batch.before[key].cards, batch.changed[key].cards):
                remark = InputError("sheet_card_withdrawn", card=card.text)
                table.note(records.get(key), "cards", remark)
        for text, former in batch.reissued():
            for holder, _ in batch.roster.held_cards.overlapping(Card.parse(text)):
                remark = InputError("sheet_card_reissued", card=text, name=former)
                table.note(records.get(holder), "cards", remark)

    def _doors_of(self, person: Person) -> set[str]:
        holders = holders_of_rights(person, self._batch.roster.groups)
        return self._batch.door_names.keys() & {d for h in holders for d in h.doors}


def _day_cell(day: date | None) -> date | str:
    # A spreadsheet has no dates before 1900.
    return day if day and day.year > 1900 else str(day or "")


def _some(names: list[str]) -> str:
    shown = ", ".join(name[:_LONGEST_SHOWN] for name in names[:_NAMES_SHOWN])
    return shown + "…" * (len(names) > _NAMES_SHOWN)
