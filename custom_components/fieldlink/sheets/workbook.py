"""Reads the worksheets of an XLSX file. All of it blocks."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
import io
from itertools import islice
import re
from typing import Any, NamedTuple
import warnings
from zipfile import ZipFile

from ..links.errors import InputError
from .cells import Fault, Figure, Power, Stamp, cleaned, unescaped
from .columns import MOST_COLUMNS, MOST_ROWS, Worksheet, check_length

_MOST_UNPACKED = 100_000_000
_LAST_ROW = 1_048_576
# A spreadsheet keeps 15 digits of a number.
_ROUNDED_FROM = 1e15
# openpyxl takes seconds to come to the row that is one too many, and as it streams it
# tells neither of merged cells nor of formulas without a result.
_ROW_WITH_A_VALUE = re.compile(
    rb"</(?:(?<!></)(?:\w+:)?v|(?:\w+:)?is)>.*?(?:</(?:\w+:)?row>|\Z)", re.DOTALL
)
_FAR_RIGHT = re.compile(rb""" r=["'](?:[A-Z]{3}|[D-Z][A-Z])\d""")
_MERGED_DOWN = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]+(\d{1,7})"')
_NO_RESULT = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"(?![^<>]*t="str")[^<>]*><f[^<>]*>(?:[^<]*</f>)?'
    rb"(?:<v ?/>|<v></v>)?</c>"
)

type _Place = tuple[int, str]
"""A cell's row, and the letters of its column."""


class _Survey(NamedTuple):
    """What a quick look at a worksheet's XML shows."""

    is_wide: bool = True
    """It may have cells beyond the columns that are read."""
    merged: tuple[tuple[_Place, int], ...] = ()
    """The first cell of each merged range, and its last row."""
    without_result: tuple[_Place, ...] = ()


def read_workbook(content: bytes) -> list[Worksheet]:
    """The worksheets that are not hidden."""
    try:
        surveys = _surveys(content)
        # It warns of each feature of a file that it drops.
        warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.")
        return list(_worksheets(content, surveys))
    except InputError:
        raise
    except Exception:  # noqa: BLE001  # openpyxl raises whatever a damaged file causes
        raise InputError("sheet_unreadable") from None


def _surveys(content: bytes) -> dict[str, _Survey]:
    surveys: dict[str, _Survey] = {}
    with ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED:
            raise InputError("sheet_unpacks_too_large", limit=_MOST_UNPACKED // 10**6)
        rows = 0
        for member in archive.infolist():
            if "sheet" not in member.filename:
                continue
            with archive.open(member) as file:
                xml = file.read(member.file_size)
            found = len(list(islice(_ROW_WITH_A_VALUE.finditer(xml), MOST_ROWS + 2)))
            check_length(rows := rows + found)
            merged = (m.groups() for m in islice(_MERGED_DOWN.finditer(xml), 10**5))
            formulas = _NO_RESULT.findall(xml) if b"<f" in xml else ()
            surveys[member.filename] = _Survey(
                bool(_FAR_RIGHT.search(xml)),
                tuple(((int(top), at.decode()), int(end)) for at, top, end in merged),
                tuple((int(row), at.decode()) for at, row in formulas),
            )
    return surveys


def _worksheets(content: bytes, surveys: dict[str, _Survey]) -> Iterator[Worksheet]:
    # It takes long to import, and most installations never need it.
    from openpyxl import load_workbook  # noqa: PLC0415

    book: Any = load_workbook(
        io.BytesIO(content), read_only=True, data_only=True, keep_links=False
    )
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            survey = surveys.get(sheet._worksheet_path, _Survey())  # noqa: SLF001
            _complete(rows := _rows(sheet, survey), survey)
            yield Worksheet(sheet.title, list(rows.items()))
    book.close()


def _rows(sheet: Any, survey: _Survey) -> dict[int, list[str]]:
    rows: dict[int, list[str]] = {}
    gap = None
    # The size that a file states of itself is often wrong.
    sheet.reset_dimensions()
    width = MOST_COLUMNS if survey.is_wide else None
    found = sheet.iter_rows(min_row=1, max_row=_LAST_ROW, min_col=1, max_col=width)
    for number, row in enumerate(found, 1):
        if row is gap:
            continue
        cells = [
            "" if cell.value is None else _text(cell) for cell in row[:MOST_COLUMNS]
        ]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows[number] = cells
            check_length(len(rows))
        else:
            gap = row
    return rows


def _complete(rows: dict[int, list[str]], survey: _Survey) -> None:
    """Mark formulas without a result, and give a merged cell to each of its rows."""
    from openpyxl.utils import column_index_from_string  # noqa: PLC0415

    def put(number: int, letters: str, text: str) -> None:
        index, cells = column_index_from_string(letters) - 1, rows.get(number)
        if cells and index < MOST_COLUMNS:
            cells += [""] * (index + 1 - len(cells))
            cells[index] = text

    for place in survey.without_result:
        put(*place, Fault("="))
    left = MOST_ROWS * MOST_COLUMNS
    for (top, letters), last in survey.merged:
        if (left := left - max(last - top, 0)) < 0:
            raise InputError("sheet_unreadable")
        index = column_index_from_string(letters) - 1
        for text in rows.get(top, [])[index : index + 1]:
            for number in range(top + 1, last + 1):
                put(number, letters, text)


def _text(cell: Any) -> str:
    match value := cell.value:
        case str() if cell.data_type == "e":
            return Fault(value)
        case str():
            return cleaned(unescaped(value))
        case bool():
            return str(value).upper()
        case datetime():
            # A time is stored as a fraction of a day, and comes back a little off.
            rounded = (value + timedelta(seconds=0.5)).replace(microsecond=0)
            return Stamp(str(rounded).removesuffix(" 00:00:00"))
        case date() | time() | timedelta():
            return Stamp(value)
    return _figure(value, cell.number_format or "")


def _figure(value: float, shown_as: str) -> Figure:
    if abs(value) >= _ROUNDED_FROM:
        return Power(f"{value:.14E}")
    digits = f"{value:.15g}"
    if set(shown_as) == {"0"}:
        digits = digits.zfill(len(shown_as))
    return Power(digits) if "E+" in shown_as else Figure(digits)
