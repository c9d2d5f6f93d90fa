"""The rows below a header, and what is wrong with them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, replace
import re
from typing import NamedTuple, Self

from ..links.errors import FieldlinkError, InputError
from .cells import require_sound, shows
from .columns import Header, Line, Match, Worksheet, column_letters, find_header

_TOTAL = re.compile(
    r"(итого?|всего)\b|(grand |sub)?totals?(\W*$|:| (\d|for |of ))",
    re.IGNORECASE,
)


@dataclass(slots=True, eq=False)
class Record:
    """A row. A column that the sheet lacks has no cell in it."""

    number: int
    cells: dict[str, str]
    lists: dict[str, list[str]]
    """All cells of each column that may stand several times."""

    def drop_unchanged(self, shown: Mapping[str, str]) -> None:
        """Forget the cells that say what an export would, so they are not read."""
        for key, text in shown.items():
            is_alone = len(self.lists.get(key, ())) < 2
            if key in self.cells and is_alone and shows(self.cells[key], text):
                del self.cells[key]


class Finding(NamedTuple):
    """An error or a note, with the row's number and the column's header."""

    row: int | None
    """None for a note on a whole column."""
    column: str
    error: FieldlinkError


class Table:
    """A worksheet, read by a layout. It collects the errors and notes of its cells."""

    def __init__(self, sheet: Worksheet, header: Header, language: str) -> None:
        self.layout = header.layout
        self.separator = sheet.separator
        self.units: dict[str, str] = {}
        """What follows a column's name in its header."""
        self.notes: list[Finding] = []
        self._language = language
        self._errors: dict[tuple[int, str], FieldlinkError] = {}
        self._failed: set[int] = set()
        self._top, self._headers = sheet.lines[header.place]
        self._places = self._place_columns()
        body = list(self._without_repeats(sheet.lines[header.place + 1 :]))
        self._check_other_headers(sheet.lines[: max(header.place - 1, 0)], body)
        self._check_end(body, is_ended=sheet.is_ended)
        self.records = [self._record(*line) for line in body if self._fits(*line)]
        used = {index for places in self._places.values() for index in places}
        filled = {i for _, cells in body for i, cell in enumerate(cells) if cell}
        named = {index for index, name in enumerate(self._headers) if name}
        self.ignored = [self._header(i) for i in sorted((filled | named) - used)]
        """The headers of the columns that are not read."""

    def __contains__(self, key: str) -> bool:
        return key in self._places

    @property
    def errors(self) -> list[Finding]:
        """In the order of the rows. A cell has one at most."""
        found = (Finding(*place, error) for place, error in self._errors.items())
        return sorted(found, key=lambda finding: finding.row or 0)

    def has_errors(self, record: Record | None = None) -> bool:
        return record.number in self._failed if record else bool(self._failed)

    def column(self, key: str) -> list[str]:
        """The cells of a column that have something in them."""
        return [cell for record in self.records if (cell := record.cells.get(key))]

    def fail(self, record: Record, key: str, error: FieldlinkError) -> None:
        self._fail(record.number, self._title(key), error)

    def note(self, record: Record | None, key: str, remark: FieldlinkError) -> None:
        """Remark on a cell, or with no record on the whole column."""
        number = record.number if record else None
        self.notes.append(Finding(number, self._title(key), remark))

    def copy(self) -> Self:
        """A table for one try, as that changes it."""
        other = copy(self)
        other.records = [replace(r, cells=dict(r.cells)) for r in self.records]
        other.notes = list(self.notes)
        other._errors, other._failed = dict(self._errors), set(self._failed)  # noqa: SLF001
        return other

    @contextmanager
    def reading(self, record: Record, key: str) -> Iterator[None]:
        """Keep an error of this block, at the column that it names or else this one."""
        try:
            yield
        except FieldlinkError as err:
            is_column = err.field in self.layout.columns
            self.fail(record, err.field if err.field and is_column else key, err)

    def read[T](self, record: Record, key: str, parse: Callable[[str], T]) -> T | None:
        """A cell's value. None if there is no such cell, or it has an error."""
        if (cell := record.cells.get(key)) is None:
            return None
        try:
            for each in record.lists.get(key, (cell,)):
                require_sound(each, is_code=self.layout.columns[key].is_code)
            return parse(cell)
        except FieldlinkError as err:
            self.fail(record, key, err)
        return None

    def _fail(self, number: int, column: str, error: FieldlinkError) -> None:
        # Its traceback would keep a row's frames, for thousands of rows.
        self._errors.setdefault((number, column), error.with_traceback(None))
        self._failed.add(number)

    def _header(self, index: int) -> str:
        name = self._headers[index] if index < len(self._headers) else ""
        return " ".join(name.split()) or column_letters(index)

    def _title(self, key: str) -> str:
        if key in self._places:
            return self._header(self._places[key][0])
        return self.layout.columns[key].title(self._language)

    def _place_columns(self) -> dict[str, list[int]]:
        """Where each column is. Of two, the one with the better name is read."""
        found: dict[str, list[tuple[int, Match]]] = {}
        for index, name in enumerate(self._headers):
            if match := self.layout.match(name):
                found.setdefault(match.key, []).append((index, match))
        places = {}
        for key, matches in found.items():
            if self.layout.columns[key].is_list:
                places[key] = [index for index, _ in matches]
                self.units[key] = matches[0][1].unit
                continue
            (first, best), *others = sorted(matches, key=lambda each: each[1].rank)
            places[key], self.units[key] = [first], best.unit
            for index, match in others:
                if match.rank == best.rank:
                    twice = InputError("sheet_column_twice", other=self._header(first))
                    self._fail(self._top, self._header(index), twice)
        return places

    def _without_repeats(self, lines: list[Line]) -> Iterator[Line]:
        """The rows, but for totals and repeats of the header."""
        for number, cells in lines:
            if _TOTAL.match(next(filter(None, cells))):
                skipped = InputError("sheet_total_skipped", row=number)
                self.notes.append(Finding(None, "", skipped))
            elif cells != self._headers:
                yield number, cells

    def _check_other_headers(self, above: list[Line], body: list[Line]) -> None:
        """The rows of a second table would be lost, or read by the wrong columns."""
        titles = (
            name for column in self.layout.columns.values() for name in column[:2]
        )
        names = {*filter(None, self._headers), *titles}
        for line in (*above, *(x for x in body if len(names.intersection(x[1])) > 1)):
            found, filled = find_header([line], [self.layout]), sum(map(bool, line[1]))
            if found and found.known > max(1, filled / 2):
                self._fail(line[0], "A", InputError("sheet_two_headers", row=self._top))

    def _check_end(self, body: list[Line], *, is_ended: bool) -> None:
        """The cells that a file has lost with its end must not pass for empty ones."""
        widths = [len(cells) for _, cells in body[-2:]]
        if not is_ended and widths and widths[-1] < len(self._headers) <= widths[0]:
            error = InputError("sheet_cut_off")
            self._fail(body[-1][0], self._header(widths[-1]), error)

    def _fits(self, number: int, cells: Sequence[str]) -> bool:
        """A separator that is not in quotes moves the rest of its row to the right."""
        width = len(self._headers)
        # Cards and numbers have commas, so there even an empty cell too many tells.
        is_long = len(cells) > width if self.separator == "," else any(cells[width:])
        if self.separator and is_long:
            error = InputError("sheet_row_too_long")
            self._fail(number, column_letters(width), error)
            return False
        return True

    def _record(self, number: int, cells: Sequence[str]) -> Record:
        record, width = Record(number, {}, {}), len(cells)
        for key, places in self._places.items():
            found = [cells[index] if index < width else "" for index in places]
            record.cells[key] = found[0]
            if len(found) > 1:
                record.lists[key] = found
                record.cells[key] = "\n".join(filter(None, found))
        return record
