"""Reads dates as spreadsheets write them, in the order that their column has."""

from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime, time
import re
import unicodedata

from ..links.errors import InputError
from .cells import Stamp
from .columns import keyword
from .values import is_blank

_MONTHS = (
    "jan|янв feb|фев mar|мар apr|апр may|ма[йя] jun|июн "
    "jul|июл aug|авг sep|сен oct|окт nov|ноя dec|дек"
)
_NO_DATE = {"na", "none", "нет"}
_NO_END = {"never", "unlimited", "бессрочно", "бессрочный"}
# A year such as 99 may be long past or far ahead.
_YEAR = r"(?P<y>\d{4}|[0-6]\d)"
_TIME = (
    r"( ?г\.?)?([ ,t]+(?P<time>\d\d?:\d\d(:\d\d(\.\d+)?)?) ?(?P<half>[ap]m)?"
    r"(?P<zone>z|[+-]\d\d:?\d\d)?)?"
)
_FORMS = [
    re.compile(form + _TIME)
    for form in (
        r"(?P<y>\d{4})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)",
        rf"(?P<d>\d\d?)\.(?P<m>\d\d?)\.{_YEAR}",
        rf"(?P<a>\d\d?)/(?P<b>\d\d?)/{_YEAR}",
        r"(?P<a>\d\d?)-(?P<b>\d\d?)-(?P<y>\d{4})",
        rf"(?P<d>\d\d?)[-. ]+(?P<name>[^\W\d]{{3,9}})[-., ]+{_YEAR}",
        r"(?P<name>[^\W\d]{3,9})\.? (?P<d>\d\d?),? (?P<y>\d{4})",
    )
]
_FIRST_YEAR = 1901
_LONGEST = 40


class DayReader:
    """Reads the dates of one column. Any that has a day above 12 tells its order."""

    def __init__(self, cells: Collection[str]) -> None:
        self._orders: set[tuple[str, str]] = set()
        self._read: dict[str, datetime | None] = {}
        for cell in {cell for cell in cells if re.match(r"\d\d?[/-]", cell)}:
            if "a" in (parts := _parts(cell)):
                orders = _possible_orders(parts)
                self._orders |= orders if len(orders) == 1 else set()
        # A spreadsheet that expects the other order swaps what it can, and leaves the
        # rest as text.
        days = (
            [int(_parts(c).get("d", 0)) for c in cells if isinstance(c, Stamp)]
            if self._orders
            else []
        )
        self._is_swapped = max(days, default=13) <= 12

    def day(self, cell: str, *, is_end: bool = False) -> date | None:
        """The day of a cell. None if it is empty, or says that there is none."""
        if is_end and not cell[:1].isdigit() and keyword(cell) in _NO_END:
            return None
        return moment.date() if (moment := self.moment(cell)) else None

    def moment(self, cell: str) -> datetime | None:
        """The day with its time, or else its start. It is naive unless it says not."""
        if self._is_swapped and isinstance(cell, Stamp) and cell[5:7] != cell[8:10]:
            raise InputError("sheet_days_swapped")
        if cell not in self._read:
            self._read[cell] = self._parsed(cell)
        return self._read[cell]

    def _parsed(self, cell: str) -> datetime | None:
        if is_blank(cell) or keyword(cell) in _NO_DATE:
            return None
        parts, shown = _parts(cell), cell[:_LONGEST]
        if "a" in parts and (orders := _possible_orders(parts)):
            if len(orders) > 1 and int(parts["a"]) != int(parts["b"]):
                orders = self._orders if len(self._orders) == 1 else set()
            if not orders:
                raise InputError("sheet_ambiguous_day", value=shown)
            day, month = min(orders)
            parts |= {"d": parts[day], "m": parts[month]}
        with suppress(ValueError, KeyError):
            year = int(parts["y"]) + (2000 if len(parts["y"]) == 2 else 0)
            if year >= _FIRST_YEAR:
                found = date(year, _month(parts), int(parts["d"]))
                return datetime.combine(found, _time(parts))
        is_count = re.fullmatch(r"[3-7]\d{4}([.,]\d+)?", cell)
        raise InputError(
            "sheet_day_as_number" if is_count else "invalid_day", value=shown
        )


def _parts(cell: str) -> dict[str, str]:
    text = unicodedata.normalize("NFKC", cell[: _LONGEST + 1]).lower()
    for form in _FORMS:
        if found := form.fullmatch(text):
            return {name: part for name, part in found.groupdict().items() if part}
    return {}


def _possible_orders(parts: dict[str, str]) -> set[tuple[str, str]]:
    """Which of the first two numbers can be the day, and which the month."""
    orders = (("a", "b"), ("b", "a"))
    return {
        (day, month)
        for day, month in orders
        if 1 <= int(parts[month]) <= 12 and 1 <= int(parts[day]) <= 31
    }


def _month(parts: dict[str, str]) -> int:
    if "m" in parts:
        return int(parts["m"])
    return [bool(re.match(m, parts["name"])) for m in _MONTHS.split()].index(True) + 1


def _time(parts: dict[str, str]) -> time:
    hour, _, rest = parts.get("time", "0:00").partition(":")
    number = int(hour)
    if "half" in parts:
        number = number % 12 + (12 if parts["half"] == "pm" else 0)
    return time.fromisoformat(f"{number:02}:{rest}{parts.get('zone', '').upper()}")
