"""Writes rows as CSV and XLSX, in which text stays text. All of it blocks."""

from codecs import BOM_UTF8
from collections.abc import Callable, Iterable, Sequence
import csv
from datetime import date, datetime
import io
import re
from typing import NamedTuple

from .cells import escaped


class Money(float):
    """A number that is shown to the cent."""


type Cell = str | float | date | None
type Row = Sequence[Cell]

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WITH_A_DECIMAL_COMMA = (
    "af az be bg bs ca cs da de el eo es et eu fi fr fy gl hr hu hy id is it ka kk lb "
    "lt lv mk nb nl nn pl pt ro ru sk sl sq sr sv tr uk uz vi"
)
_COUNTRIES_WITH_A_POINT = {"es": "MX US PR DO GT HN NI PA PE SV"}
_SWISS = ("CH", "LI")
_WIDEST_COLUMN = 40


class Notation(NamedTuple):
    """How Excel separates the cells of a CSV file, and the parts of a number."""

    separator: str = ","
    decimal_mark: str = "."

    @classmethod
    def of(cls, language: str, country: str | None) -> Notation:
        main = language.partition("-")[0]
        if main == "gsw" or (main in ("de", "it") and country in _SWISS):
            return cls(";", ".")
        has_point = country in _COUNTRIES_WITH_A_POINT.get(main, "").split()
        has_comma = main in _WITH_A_DECIMAL_COMMA.split() and not has_point
        return cls(";", ",") if has_comma else cls()


def csv_lines(rows: Iterable[Row], notation: Notation) -> bytes:
    """Some lines of a CSV file."""
    file = io.StringIO()
    csv.writer(file, delimiter=notation.separator).writerows(
        (_csv_cell(cell, notation.decimal_mark) for cell in row) for row in rows
    )
    return file.getvalue().encode(errors="replace")


def _as_csv(rows: Iterable[Row], notation: Notation) -> bytes:
    return BOM_UTF8 + csv_lines(rows, notation)


def _as_xlsx(rows: Iterable[Row], _: Notation) -> bytes:
    """A workbook of one sheet, whose first row is its header."""
    # It takes long to import, and most installations never need it.
    from openpyxl import Workbook  # noqa: PLC0415
    from openpyxl.cell import WriteOnlyCell  # noqa: PLC0415
    from openpyxl.styles import Font  # noqa: PLC0415
    from openpyxl.utils import get_column_letter  # noqa: PLC0415

    book, table, file = Workbook(write_only=True), list(rows), io.BytesIO()
    sheet = book.create_sheet("Fieldlink")
    sheet.freeze_panes = "A2"
    for number, column in enumerate(zip(*table, strict=False), 1):
        widest = max(len(str(cell or "")) for cell in column)
        width = min(widest + 2, _WIDEST_COLUMN)
        dimension = sheet.column_dimensions[get_column_letter(number)]
        dimension.width = width
        # So that rows which are typed below keep their leading zeros too.
        if column[1:] and all(isinstance(cell, str) for cell in column):
            dimension.number_format = "@"
    for row in table:
        cells = []
        for value in row:
            if isinstance(value, str):
                cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub(" ", value))
                cell.data_type, cell.number_format = "s", "@"
            else:
                cell = WriteOnlyCell(sheet, value)  # type: ignore[arg-type]
            if isinstance(value, Money):
                cell.number_format = "0.00"
            if row is table[0]:
                cell.font = Font(bold=True)
            cells.append(cell)
        sheet.append(cells)
    book.save(file)
    return file.getvalue()


class Format(NamedTuple):
    """A type of file, and what makes one."""

    content_type: str
    encode: Callable[[Iterable[Row], Notation], bytes]


FORMATS = {
    "csv": Format("text/csv; charset=utf-8", _as_csv),
    "xlsx": Format(
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", _as_xlsx
    ),
}
"""By the ending of a file's name."""


def _csv_cell(value: Cell, decimal_mark: str) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, str):
        return escaped(value)
    is_money = isinstance(value, Money)
    digits = f"{value:.2f}" if is_money else f"{value:.6f}".rstrip("0").rstrip(".")
    return digits.replace(".", decimal_mark)
