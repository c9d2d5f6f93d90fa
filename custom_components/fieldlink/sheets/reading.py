"""From a CSV or XLSX file to its tables. All of it blocks."""

import codecs
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
import csv
import io
from itertools import islice
from pathlib import Path
import re
from typing import NamedTuple

from ..links.errors import InputError
from .cells import from_text
from .columns import (
    HEADER_WITHIN,
    MOST_COLUMNS,
    MOST_ROWS,
    Layout,
    Line,
    Worksheet,
    check_length,
    find_header,
)
from .table import Table
from .workbook import read_workbook

_LARGEST_FILE = 10_000_000
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SEPARATORS = ";\t,"
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?(\r\n|\r|\n)', re.IGNORECASE)
_WESTERN_LETTER = re.compile(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]")
_CYRILLIC_WORD = re.compile(rb"[\xc0-\xff]{2,}")
_SAMPLE = 100_000


class Book(NamedTuple):
    """The table of each layout that a file has, and the worksheets beside them."""

    tables: dict[Layout, Table]
    ignored: list[str]


def read_file(path: Path) -> bytes:
    """A file's content, unless it is too large."""
    try:
        # Reading a pipe or a device could take for ever.
        if not path.is_file():
            raise InputError("sheet_not_found")
        with path.open("rb") as file:
            content = file.read(_LARGEST_FILE + 1)
    except OSError:
        raise InputError("sheet_not_found") from None
    if len(content) > _LARGEST_FILE:
        raise InputError("sheet_too_large", limit=_LARGEST_FILE // 10**6)
    return content


def read_allowed(path: Path, is_allowed: Callable[[str], bool]) -> bytes:
    """A file's content, if it is in an allowed folder wherever its path leads."""
    try:
        real = path.resolve()
        may_read = is_allowed(str(real))
    except OSError, ValueError:
        may_read = False
    if not may_read:
        raise InputError("sheet_path_not_allowed")
    return read_file(real)


def read_book(content: bytes, layouts: Sequence[Layout], language: str) -> Book:
    """Find each layout's table. Of two worksheets, that with more columns is read."""
    if content.startswith(_OLD_EXCEL):
        raise InputError("sheet_old_format")
    is_zip = content.startswith(_ZIP)
    sheets = read_workbook(content) if is_zip else [_read_csv(content, layouts)]
    if not (sheets := [sheet for sheet in sheets if sheet.lines]):
        raise InputError("sheet_empty")
    # Among several worksheets, one word of some notes must not pass for a header.
    least = 1 if len(sheets) == 1 else 2
    found = [(s, h) for s in sheets if (h := find_header(s.lines, layouts))]
    book = Book({}, [sheet.name for sheet in sheets])
    for sheet, header in sorted(found, key=lambda each: -each[1].known):
        if header.layout not in book.tables and header.known >= least:
            book.tables[header.layout] = Table(sheet, header, language)
            book.ignored.remove(sheet.name)
    return book


def _decoded(content: bytes) -> str:
    try:
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return content.decode("utf-16")
        if content.count(0) > len(content) / 20:
            is_little = content[1::2].count(0) > content[::2].count(0)
            return content.decode("utf-16-le" if is_little else "utf-16-be")
        with suppress(UnicodeError):
            return content.decode("utf-8-sig")
        if content.startswith(codecs.BOM_UTF8):
            return content.decode("utf-8-sig", "replace")
        # Excel saves plain CSV in the system's code page, and does not say which.
        sample = content[:_SAMPLE]
        western, cyrillic = (
            p.findall(sample) for p in (_WESTERN_LETTER, _CYRILLIC_WORD)
        )
        return content.decode("cp1252" if len(western) > len(cyrillic) else "cp1251")
    except UnicodeError:
        raise InputError("sheet_unreadable") from None


def _read_csv(content: bytes, layouts: Sequence[Layout]) -> Worksheet:
    text, separators = _decoded(content), _SEPARATORS
    # Excel obeys this line, and does not count it as a row.
    if stated := _SEPARATOR_LINE.match(text):
        text, separators = text[stated.end() :], stated[1].strip('" ') or _SEPARATORS

    def columns_with(separator: str) -> tuple[int, int]:
        """How many of the header's columns are known, and how many it has."""
        lines = _lines(text[:_SAMPLE], separator, strict=False)
        top = [_as_cells(line) for line in islice(lines, HEADER_WITHIN)]
        header = find_header(top, layouts)
        return (header.known, len(top[header.place][1])) if header else (0, 0)

    separator = max(separators, key=columns_with)
    # Whatever is no table gets an error that says so, and none about its quotes.
    strict = any(columns_with(separator))
    most = MOST_ROWS + 2 if strict else 1
    lines = list(islice(_lines(text, separator, strict=strict), most))
    check_length(len(lines))
    cells = [line for line in map(_as_cells, lines) if any(line[1])]
    return Worksheet("", cells, separator, text.endswith(("\n", "\r")))


def _lines(text: str, separator: str, *, strict: bool) -> Iterator[Line]:
    file = io.StringIO(text, newline="")
    rows = csv.reader(file, delimiter=separator, skipinitialspace=True, strict=strict)
    number = 0
    try:
        for number, cells in enumerate(rows, 1):
            if any(cells):
                yield number, cells[:MOST_COLUMNS]
    except csv.Error:
        if strict:
            raise InputError("sheet_open_quote", row=number + 1) from None


def _as_cells(line: Line) -> Line:
    return line[0], [cell and from_text(cell) for cell in line[1]]
