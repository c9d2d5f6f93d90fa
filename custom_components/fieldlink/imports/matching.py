"""Finds the person that each row of a sheet of people is about. No I/O."""

from dataclasses import dataclass, field
import re
from typing import Any

from homeassistant.util.ulid import ulid_now

from ..access.model.names import clean_name, folded
from ..access.model.people import Person
from ..access.model.roster import Roster
from ..access.model.rules import find_person
from ..links.errors import InputError
from ..sheets.table import Record, Table
from ..sheets.values import parse_code

_NO_ID = ("n/a", "none", "н/д", "нет")
_NAME_PARTS = ("first_name", "middle_name", "last_name")


@dataclass(slots=True)
class PersonRow:
    """A row, with its person and the values that have been read from it."""

    record: Record
    own_id: str
    """Empty if the row has none."""
    name: str = ""
    person: Person | None = None
    """Who it is, unless they are new."""
    values: dict[str, Any] = field(default_factory=dict)
    """By column."""


class Matcher:
    """Matches a table's rows to people, and gives it the errors of ids and names."""

    def __init__(self, table: Table, roster: Roster) -> None:
        self.records: dict[str, Record] = {}
        """Each person's row, by their id."""
        self._table = table
        self._roster = roster
        self._has_parts = any(key in table for key in _NAME_PARTS)

    def rows(self) -> list[PersonRow]:
        """Find each row's person: first all that have a known id, then by name."""
        table, roster = self._table, self._roster
        rows = [
            PersonRow(r, table.read(r, "id", _parse_id) or "") for r in table.records
        ]
        for row in rows:
            if key := row.own_id:
                row.person = roster.person_with(key)
                self._claim(row, row.person.id if row.person else key)
        ids = (
            (p.alias or p.id, p)
            for p in roster.people.values()
            if p.id not in self.records
        )
        by_number = {key.lstrip("0"): person for key, person in ids if key.isdecimal()}
        for row in rows:
            # A spreadsheet drops leading zeros, from this list or from an earlier one.
            like = (
                by_number.get(row.own_id.lstrip("0"))
                if row.own_id and not row.person
                else None
            )
            if like:
                row.person = like
                self._claim(row, like.id)
            row.name = self._name(row)
            if like and row.name and folded(row.name) != folded(like.name):
                facts = {"id": like.alias or like.id, "name": like.name}
                table.fail(row.record, "id", InputError("sheet_id_alike", **facts))
        by_id = set(self.records)
        named = {folded(row.name): row.record for row in reversed(rows) if row.own_id}
        for row in rows:
            if row.person is None and row.name:
                with table.reading(row.record, "name"):
                    self._find_by_name(row, named, by_id)
        return rows

    def _find_by_name(
        self, row: PersonRow, named: dict[str, Record], by_id: set[str]
    ) -> None:
        if not row.own_id:
            first = named.setdefault(folded(row.name), row.record)
            if first is not row.record:
                raise InputError("sheet_person_twice", row=first.number)
        person = find_person(self._roster, row.own_id, row.name, by_id)
        if person is None:
            return
        first = self.records.setdefault(person.id, row.record)
        if first is not row.record:
            raise InputError("sheet_namesakes", row=first.number)
        # A name that only finds a person may be spelt less carefully than theirs.
        row.person, row.name = person, person.name
        if row.own_id:
            row.values["id"] = row.own_id

    def _claim(self, row: PersonRow, person_id: str) -> None:
        if (first := self.records.setdefault(person_id, row.record)) is not row.record:
            twice = InputError("sheet_person_twice", row=first.number)
            self._table.fail(row.record, "id", twice)
            row.person, row.own_id = None, ulid_now()

    def _name(self, row: PersonRow) -> str:
        """The row's name, which may stand in parts. Empty if it has an error."""
        table, record = self._table, row.record
        if row.person and not self._has_parts:
            record.drop_unchanged({"name": row.person.name})
            if "name" not in record.cells:
                return row.person.name
        name, first, middle, last = (
            table.read(record, key, str) or "" for key in ("name", *_NAME_PARTS)
        )
        if not name or (last and f" {folded(last)} " not in f" {folded(name)} "):
            parts = (name or first, middle)
            is_russian = re.search("[а-я]", folded(last))
            name = " ".join((last, *parts) if is_russian else (*parts, last))
        column = next((key for key in ("name", *_NAME_PARTS) if key in table), "name")
        with table.reading(record, column):
            if not name.strip():
                has_names = "name" in table or self._has_parts
                raise InputError(
                    "sheet_name_missing" if has_names else "sheet_id_unknown"
                )
            return clean_name(name)
        return ""


def _parse_id(cell: str) -> str:
    return "" if cell.lower() in _NO_ID else parse_code(cell)
