"""A meter as the cells of a row, and back. No I/O."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import date, datetime, tzinfo
from functools import partial
import re
from typing import Any
import unicodedata

from ..base.runtime.parsing import parse_number
from ..links.errors import InputError
from ..meters.model.changes import detail_of
from ..meters.model.configured import ConfiguredMeter
from ..meters.model.entries import DetailName
from ..meters.model.listed import ListedMeter, last_dial, price_on
from ..meters.model.meter import KINDS, PULSES
from ..meters.model.typed import (
    WEIGHT_FIELDS,
    parse_dial,
    parse_marked_weight,
    parse_price,
    parse_text,
    require_unit_in,
    weight_mark,
)
from ..sheets.cells import Figure
from ..sheets.columns import keyword
from ..sheets.days import DayReader
from ..sheets.files import Cell
from ..sheets.table import Record, Table
from ..sheets.values import NumberReader, is_blank, parse_code, with_zeros_of

_KIND_WORDS = {
    "water": r"water|\bвод[аыо]|\b[хг]вс?\b|^w$",
    "gas": r"\bgas\b|\bгаз(\b|оснаб)|^g$",
    "electricity": r"electr|power|\bэлектр|^(э/?э|свет|e)$",
    "heat": r"\bheat(ing|_gcal)?\b|\bтепло|\bотопл",
    PULSES: r"^(pulses|plain count|импульсы|просто сч[её]т)$",
}
_BARE_NUMBER = re.compile(r"[\d\s.,]+")
_HEAT = {"heat", "heat_gcal"}
_YEARS = range(2000, 2100)
_NUMBERS = ("reading", "price")
_READ_TOGETHER = {
    "kind": ("weight", "price", "reading"),
    "weight": ("serial",),
    "read_at": ("reading",),
    "reading": ("read_at", "serial"),
}
"""If the first cell has changed, the others mean something else too."""
_DECIMALS_IN_AN_EXPORT = 6


def meter_cells(
    configured: ConfiguredMeter, kind_names: Mapping[str, str], today: date
) -> dict[str, Cell]:
    """What an export says of a meter itself."""
    counts_pulses = configured.is_utility and not configured.meter.kind
    dial = last_dial(configured) if counts_pulses else None
    verify_by = detail_of(configured, "verify_by")
    return {
        "name": detail_of(configured, "name") or "",
        "kind": kind_names[configured.kind],
        "weight": weight_mark(configured) if counts_pulses else "",
        "reading": dial.reading if dial else None,
        "read_at": _local(dial.read_at, configured) if dial else None,
        "price": price_on(configured, today),
        "account": detail_of(configured, "account") or "",
        "serial": detail_of(configured, "serial") or "",
        "verify_by": date.fromisoformat(verify_by) if verify_by else None,
    }


def drop_unchanged(record: Record, shown: Mapping[str, Cell]) -> None:
    """Forget the cells that say what an export would."""
    cells, typed = record.cells, dict(record.cells)
    record.drop_unchanged(
        {key: str(cell or "") for key, cell in shown.items() if key not in _NUMBERS}
    )
    for key in _NUMBERS:
        if isinstance(known := shown[key], int | float) and cells.get(key):
            with suppress(InputError):
                figures = (known, parse_number(cells[key]))
                if len({round(each, _DECIMALS_IN_AN_EXPORT) for each in figures}) == 1:
                    del cells[key]
    for changed, kept in _READ_TOGETHER.items():
        if cells.get(changed):
            cells |= {key: typed[key] for key in kept if key in typed}


class MeterReader:
    """Reads what the rows of one table say of their meters."""

    def __init__(self, table: Table, zone: tzinfo) -> None:
        self._table = table
        self._zone = zone
        figures = (c for key in (*_NUMBERS, "weight") for c in table.column(key))
        self._numbers = NumberReader(figures, table.separator)
        self._days = {k: DayReader(table.column(k)) for k in ("read_at", "verify_by")}

    def listed(self, record: Record, old: ConfiguredMeter | None) -> ListedMeter:
        """A row's meter. Without the `old` one, it is read only for its errors."""
        is_fixed = bool(old and old.meter.kind)
        kind = self._read(record, "kind", partial(self._kind, record, old))
        if old and not (is_fixed or kind or old.settings.revision):
            self._table.fail(record, "kind", InputError("meter_kind_missing"))
        # A cell that says the stored kind has been dropped.
        has_kind = (
            is_blank(record.cells.get("kind", "")) and old and old.settings.revision
        )
        final = kind or (old.kind if old and (is_fixed or has_kind) else None)
        values: dict[str, Any] = {}
        if final:
            unit = old.quantity.unit if old and is_fixed else KINDS[final].unit
            values["price"] = self._number(record, "price", parse_price, unit)
            values |= self._pulse_values(record, final, is_fixed)
        if not is_fixed:
            values["read_at"] = self._read(record, "read_at", self._moment)
        details = self._details(record, old)
        return ListedMeter(kind=kind, details=details, **values)

    def _read[T](self, record: Record, key: str, parse: Callable[[str], T]) -> T | None:
        """The value of a cell that leaves the meter as it is if it is empty."""
        if is_blank(record.cells.get(key, "")):
            return None
        return self._table.read(record, key, parse)

    def _number(
        self, record: Record, key: str, parse: Callable[[Any, Any], float], unit: Any
    ) -> float | None:
        def read(cell: str) -> float:
            if _BARE_NUMBER.fullmatch(cell):
                require_unit_in(self._table.units.get(key, ""), unit)
            return parse(self._numbers.typed(cell), unit)

        return self._read(record, key, read)

    def _pulse_values(
        self, record: Record, kind: str, is_fixed: bool
    ) -> dict[str, Any]:
        if is_fixed or kind not in WEIGHT_FIELDS:
            for key in ("weight", "reading"):
                if not is_blank(record.cells.get(key, "")):
                    self._table.note(record, key, InputError("sheet_no_pulse_meter"))
            return {}
        return {
            "weight": self._read(record, "weight", partial(self._weight, kind)),
            "reading": self._number(record, "reading", parse_dial, KINDS[kind].unit),
        }

    def _weight(self, kind: str, cell: str) -> float:
        unit = self._table.units.get("weight")
        if unit and _BARE_NUMBER.fullmatch(cell):
            return parse_marked_weight(f"{cell} {unit}", kind)
        is_figure = isinstance(cell, Figure)
        return parse_marked_weight(float(cell) if is_figure else cell, kind)

    def _kind(
        self, record: Record, old: ConfiguredMeter | None, cell: str
    ) -> str | None:
        words = unicodedata.normalize("NFKC", cell).lower().strip(".")
        kinds = [kind for kind, sign in _KIND_WORDS.items() if re.search(sign, words)]
        kind = kinds[0] if len(kinds) == 1 else None
        if kind == "heat":
            kind = self._kind_of_heat(record, old)
        if old and old.meter.kind:
            if kind != old.kind:
                raise InputError("meter_kind_fixed", name=old.name)
            return None
        if kind is None:
            raise InputError("meter_kind_unknown")
        return kind

    def _kind_of_heat(self, record: Record, old: ConfiguredMeter | None) -> str:
        """Few write "heat in Gcal". The units in the row, or else its headers, tell."""
        in_row = (record.cells.get(key, "") for key in ("kind", "weight", *_NUMBERS))
        for texts in (in_row, self._table.units.values()):
            units = keyword(" ".join(texts))
            if re.search("[gm]cal|[гм]кал", units):
                return "heat_gcal"
            if re.search("wh|втч", units):
                return "heat"
        return old.kind if old and old.kind in _HEAT else "heat"

    def _moment(self, cell: str) -> int | None:
        if (moment := self._days["read_at"].moment(cell)) is None:
            return None
        if moment.year not in _YEARS:
            raise InputError("invalid_date")
        return int(moment.replace(tzinfo=moment.tzinfo or self._zone).timestamp())

    def _details(
        self, record: Record, old: ConfiguredMeter | None
    ) -> dict[DetailName, Any]:
        def code(name: DetailName, cell: str) -> str:
            text = parse_text(parse_code(cell))
            return with_zeros_of(detail_of(old, name) if old else None, text)

        readers: dict[DetailName, Callable[[str], str]] = {
            "name": parse_text,
            "account": partial(code, "account"),
            "serial": partial(code, "serial"),
            "verify_by": self._verify_by,
        }
        read = {n: self._table.read(record, n, parse) for n, parse in readers.items()}
        return {name: value for name, value in read.items() if value is not None}

    def _verify_by(self, cell: str) -> str:
        day = self._days["verify_by"].day(cell, is_end=True)
        if day and day.year not in _YEARS:
            raise InputError("invalid_date")
        return str(day or "")


def _local(at: int, configured: ConfiguredMeter) -> date:
    """A local time, or just its day if that is its start."""
    moment = datetime.fromtimestamp(at, configured.zone).replace(tzinfo=None)
    return moment if any(moment.timetuple()[3:6]) else moment.date()
