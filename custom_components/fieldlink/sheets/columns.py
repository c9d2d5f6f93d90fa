"""The columns that a kind of sheet has, and which row of a worksheet is its header."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
import re
from typing import NamedTuple
import unicodedata

from ..links.errors import InputError

MOST_ROWS = 20_000
"""That have something in them, beside the header."""
MOST_COLUMNS = 100
HEADER_WITHIN = 30
_LONGEST_HEADER = 100
# A list grants rights, and anything else after its name, such as "lost", may mean not.
_HINT = re.compile(
    r"hex|dec|uid|wiegand\d*|emmarine?|mifare|optional|required|(не)?обязательно"
    r"|\w*separated|через\w+|\d*"
)

type Line = tuple[int, Sequence[str]]
"""A row's number as the spreadsheet shows it, and its cells."""


class Worksheet(NamedTuple):
    """The rows that have something in them."""

    name: str
    lines: list[Line]
    separator: str = ""
    """That of a CSV file."""
    is_ended: bool = True
    """False if no line break follows its last row."""


class Column(NamedTuple):
    """A column's header in both languages, and the others that it is known by."""

    english: str
    russian: str
    synonyms: str = ""
    """With commas between them."""
    is_code: bool = False
    """It looks like a number and is none, so no digit may be lost."""
    is_list: bool = False
    """It may stand several times, as Card 1 and Card 2."""

    def title(self, language: str) -> str:
        return self.russian if language.startswith("ru") else self.english


class Match(NamedTuple):
    """The column that a header stands for. A lower rank is the better name."""

    key: str
    rank: int
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Layout:
    """A kind of sheet: its columns by their keys, and those that tell it."""

    columns: dict[str, Column]
    told_by: tuple[set[str], ...]
    """A header is this layout's if it has all columns of one of these sets."""

    def match(self, header: str) -> Match | None:
        """The column of a header, which may end in a unit or a number."""
        if len(header) > _LONGEST_HEADER:
            return None
        if found := self._names.get(keyword(header)):
            return found
        name, *rest = re.split(r"[,(\[]", header, maxsplit=1)
        suffix = "".join(rest).strip(" )]")
        if found := self._names.get(keyword(name)):
            is_list = self.columns[found.key].is_list
            is_meant = not is_list or _HINT.fullmatch(keyword(suffix))
            return found._replace(rank=2, unit=suffix) if is_meant else None
        found = self._names.get(re.sub(r"\d", "", keyword(header)))
        return found if found and self.columns[found.key].is_list else None

    def titles(self, keys: Iterable[str], language: str) -> list[str]:
        return [self.columns[key].title(language) for key in keys]

    @cached_property
    def _names(self) -> dict[str, Match]:
        names: dict[str, Match] = {}
        for key, column in self.columns.items():
            names |= {keyword(n): Match(key, 1) for n in column.synonyms.split(",")}
            titles = column.english, column.russian
            names |= {keyword(name): Match(key, 0) for name in titles}
        return {name: match for name, match in names.items() if name}


class Header(NamedTuple):
    """The row that is taken for a header, by its place in a worksheet's lines."""

    known: int
    """How many of the layout's columns it has."""
    place: int
    layout: Layout


def keyword(text: str) -> str:
    """What words have in common that differ in case, spaces and punctuation."""
    folded = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е")
    return re.sub(r"[\W_]", "", folded)


def find_header(lines: Iterable[Line], layouts: Sequence[Layout]) -> Header | None:
    """The first of the rows with the most columns. In a tie, the earlier layout."""
    found = []
    for place, (_, cells) in enumerate(islice(lines, HEADER_WITHIN)):
        for layout in layouts:
            keys = {match.key for cell in cells if (match := layout.match(cell))}
            if any(needed <= keys for needed in layout.told_by):
                found.append(Header(len(keys), place, layout))
    return max(found, key=lambda header: header.known, default=None)


def check_length(rows: int) -> None:
    """Raise if a file has too many rows. The header is one of them."""
    if rows > MOST_ROWS + 1:
        raise InputError("sheet_too_many_rows", limit=MOST_ROWS)


def column_letters(index: int) -> str:
    """What a spreadsheet calls the column with this index, such as AB."""
    first, last = divmod(index, 26)
    return (column_letters(first - 1) if first else "") + chr(ord("A") + last)
