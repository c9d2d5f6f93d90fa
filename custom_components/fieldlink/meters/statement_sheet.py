"""A statement as the rows of a spreadsheet, in the installation's language."""

from collections.abc import Callable, Iterator, Mapping
from datetime import datetime
from typing import Any

from homeassistant.core import HomeAssistant

from ..base.runtime.text import translations
from ..sheets.files import Cell, Money, Row as SheetRow
from .model.prices import ZONES
from .model.statement import Row, Statement

type Cells = dict[str, Cell]

_ZONE_COLUMNS = [f"{n}_{part}" for n in range(1, ZONES + 1) for part in ("use", "cost")]
_COLUMNS = (
    *("area", "account", "name", "serial", "kind", "unit", "start", "end"),
    *("start_reading", "end_reading", "use", "cost", "currency"),
    *(f"zone_{each}" for each in _ZONE_COLUMNS),
    *("replaced_at", "old_serial", "final_reading", "first_reading", "balance"),
    *("last_reading_at", "estimated", "remarks", "entity_id"),
)
# One flat's statement is not widened by what only a building has.
_ALWAYS = {"name", "unit", "start_reading", "end_reading", "use", "cost", "remarks"}
_PLAIN = ("area", "account", "name", "serial", "unit", "entity_id")
_NUMBERS = ("start_reading", "end_reading", "use", "balance")


def file_name(statement: Statement) -> str:
    """The name of a statement's files, without the ending."""
    return f"meters_{statement['start'][:10]}_{statement['end'][:10]}"


def sheet_of(
    hass: HomeAssistant, statement: Statement
) -> Callable[[], Iterator[SheetRow]]:
    """What makes the rows. It may run in any thread."""
    words = translations(hass, "common.report_")
    kinds = translations(hass, "common.kind_name_")

    def rows() -> Iterator[SheetRow]:
        lines = [
            cells for row in statement["meters"] for cells in _lines(row, words, kinds)
        ]
        lines += (
            _shared(total, words, kinds)
            | {"name": words["total"], "unit": total["unit"], "use": total["use"]}
            for total in statement["totals"]
        )
        filled = {name for line in lines for name in line if line[name] is not None}
        columns = [name for name in _COLUMNS if name in filled | _ALWAYS]
        yield [words[name] for name in columns]
        yield from ([line.get(name) for name in columns] for line in lines)

    return rows


def _shared(
    row: Mapping[str, Any], words: Mapping[str, str], kinds: Mapping[str, str]
) -> Cells:
    """The cells that a meter and a total both have."""
    has_cost = row["cost"] is not None
    return {
        "kind": kinds.get(row["kind"]),
        "cost": Money(row["cost"]) if has_cost else None,
        "currency": row["currency"] if has_cost else None,
        "estimated": words["yes" if row["estimated"] else "no"],
    }


def _lines(
    row: Row, words: Mapping[str, str], kinds: Mapping[str, str]
) -> Iterator[Cells]:
    """A meter's line, and one more for each exchange after its first."""
    values: Mapping[str, Any] = row
    cells = _shared(row, words, kinds) | {n: values[n] for n in (*_PLAIN, *_NUMBERS)}
    cells |= {n: _time(values[n]) for n in ("start", "end", "last_reading_at")}
    for zone in row["zones"]:
        cells[f"zone_{zone['zone']}_use"] = zone["use"]
        cells[f"zone_{zone['zone']}_cost"] = Money(zone["cost"])
    remarks = [words[f"remark_{each}"] for each in row["remarks"]]
    if missing := row["children_without_readings"]:
        remarks.append(words["remark_no_balance"].format(count=missing))
    elif row["balance_estimated"]:
        remarks.append(words["remark_balance_estimated"])
    cells["remarks"] = ". ".join(remarks) or None
    for each in row["exchanges"]:
        yield cells | {
            "replaced_at": _time(each["at"]),
            "old_serial": each["old_serial"],
            "final_reading": each["final_reading"],
            "first_reading": each["first_reading"],
        }
        cells = {name: cells[name] for name in ("area", "account", "name")}
    if not row["exchanges"]:
        yield cells


def _time(text: str | None) -> datetime | None:
    return datetime.fromisoformat(text).replace(tzinfo=None) if text else None
