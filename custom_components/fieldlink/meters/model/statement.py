"""The rows of a report, their order and their totals. No I/O."""

from collections.abc import Iterable, Sequence
from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum, auto
from typing import NamedTuple, TypedDict

_DECIMALS = 6


class Remark(StrEnum):
    """What a reader has to know about a row."""

    NO_READINGS = auto()
    STALE = auto()
    UNPRICED = auto()
    REPLACED = auto()
    CORRECTED = auto()


class ZoneRow(TypedDict):
    """The use and cost of a tariff zone. The first is the rest of the day."""

    zone: int
    hours: str | None
    use: float
    cost: float


class ExchangeRow(TypedDict):
    """Both meters at an exchange."""

    at: str
    old_serial: str | None
    final_reading: float | None
    serial: str | None
    first_reading: float | None


class Row(TypedDict):
    """One meter in a report. None is unknown."""

    entity_id: str
    name: str
    area: str | None
    account: str | None
    serial: str | None
    parent: str | None
    """The entity id of the common meter that it is behind."""
    kind: str | None
    unit: str | None
    start: str
    end: str
    start_reading: float | None
    end_reading: float | None
    use: float | None
    cost: float | None
    currency: str
    zones: list[ZoneRow]
    exchanges: list[ExchangeRow]
    last_reading_at: str | None
    estimated: bool
    remarks: list[str]
    balance: float | None
    """For a common meter: its use less that of the meters behind it."""
    balance_estimated: bool | None
    """None for any other meter."""
    children_without_readings: int | None


class Total(TypedDict):
    """The sum of the rows of one kind."""

    kind: str
    unit: str | None
    meters: int
    use: float | None
    cost: float | None
    currency: str
    estimated: bool


class Statement(TypedDict):
    """A whole report."""

    start: str
    end: str
    meters: list[Row]
    totals: list[Total]


class Heading(NamedTuple):
    """What Home Assistant knows of a meter, and the user's name for it."""

    entity_id: str
    name: str
    area: str | None = None
    account: str | None = None
    serial: str | None = None
    kind: str | None = None
    unit: str | None = None
    parent: str | None = None


def empty_row(heading: Heading, start: str, end: str, currency: str) -> Row:
    """The row of a meter that has no readings."""
    return Row(
        entity_id=heading.entity_id,
        name=heading.name,
        area=heading.area,
        account=heading.account,
        serial=heading.serial,
        parent=heading.parent,
        kind=heading.kind,
        unit=heading.unit,
        start=start,
        end=end,
        start_reading=None,
        end_reading=None,
        use=None,
        cost=None,
        currency=currency,
        zones=[],
        exchanges=[],
        last_reading_at=None,
        estimated=True,
        remarks=[Remark.NO_READINGS.value],
        balance=None,
        balance_estimated=None,
        children_without_readings=None,
    )


def amount(value: float) -> float:
    """A reading or a use, without the noise of floats."""
    return round(value, _DECIMALS) + 0.0


def money(value: float) -> float:
    """A cost to the cent. Half a cent is rounded up, as on a bill."""
    exact = Decimal(f"{value:.{_DECIMALS}f}")
    return float(exact.quantize(Decimal("0.01"), ROUND_HALF_UP)) + 0.0


def remark_list(remarks: Iterable[str]) -> list[str]:
    """Each remark once, in their fixed order."""
    found = set(remarks)
    return [each.value for each in Remark if each in found]


def set_balance(row: Row, own: Row, children: Sequence[Row | None]) -> None:
    """Give a row the balance of rows of one period, if they all have a use."""
    known = [
        each
        for each in children
        if each and each["use"] is not None and each["unit"] == own["unit"]
    ]
    missing = row["children_without_readings"] = len(children) - len(known)
    row["balance_estimated"] = bool(missing) or any(
        each["estimated"] for each in (own, *known)
    )
    if not missing and own["use"] is not None:
        row["balance"] = amount(own["use"] - sum(each["use"] or 0 for each in known))


def totals_of(rows: Sequence[Row]) -> list[Total]:
    """A total for each kind. It is estimated if any of its rows is."""
    # A common meter has counted its children's use once more.
    parents = {row["parent"] for row in rows}
    totals: dict[tuple[str, str], Total] = {}
    for row in rows:
        if (kind := row["kind"]) is None or row["entity_id"] in parents:
            continue
        if (total := totals.get(key := (kind, row["unit"] or ""))) is None:
            total = totals[key] = Total(
                kind=kind,
                unit=row["unit"],
                meters=0,
                use=None,
                cost=None,
                currency=row["currency"],
                estimated=False,
            )
        if total["meters"] and (total["cost"] is None) != (row["cost"] is None):
            total["estimated"] = True
        total["meters"] += 1
        total["estimated"] |= row["estimated"]
        if row["use"] is not None:
            total["use"] = amount((total["use"] or 0) + row["use"])
        if row["cost"] is not None:
            total["cost"] = round((total["cost"] or 0) + row["cost"], 2)
    return [totals[key] for key in sorted(totals)]
