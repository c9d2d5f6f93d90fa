"""Closed statements. Each has all the use that the ones before it have not had."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
import json
from sqlite3 import Connection
from typing import NamedTuple

from ...model.entries import Signature
from ...model.statement import Remark, Row, ZoneRow, amount, money, remark_list
from ..costs import Costs
from ..usage import Usage
from .rows import exchanges, filled_row, local_time, share_cents

_NOISE = 1e-5


class _Account(NamedTuple):
    """What sums are kept under. A meter that is not running has no unit."""

    era: int
    unit: str


@dataclass
class _HandedIn:
    """The sums of a meter's closed statements."""

    since: int
    until: int
    kind: str | None = None
    use: float = 0.0
    cost: float = 0.0
    zones: list[list[float]] = field(default_factory=list)
    """The use and the cost of each."""
    reading: float | None = None
    exchanges: list[int] = field(default_factory=list)
    """The ids of the entries whose exchange was shown."""


class Closing(NamedTuple):
    """A row of a statement that is being closed, and the meter's sums with it."""

    sensor: str
    account: _Account
    row: Row
    handed_in: _HandedIn
    since: int
    present: Row
    """The figures from `since` on as they are now, with nothing carried over."""


def closed_at(db: Connection, end: int) -> set[str]:
    """The sensors of the meters that have a statement which ends at this time."""
    query = "SELECT DISTINCT sensor FROM closings WHERE stop = ?"
    return {sensor for (sensor,) in db.execute(query, (end,))}


class ClosedStatements:
    """What one meter's closed statements have had. Valid in one transaction."""

    def __init__(self, db: Connection, sensor: str) -> None:
        self._db = db
        self._sensor = sensor
        found = db.execute(
            "SELECT era, unit, handed_in, max(stop) FROM closings WHERE sensor = ?"
            " GROUP BY era, unit",
            (sensor,),
        ).fetchall()
        self._sums = {
            _Account(*row[:2]): _HandedIn(**json.loads(row[2])) for row in found
        }
        self.until: int = max((row[3] for row in found), default=0)
        """The end of the last one, or 0."""

    def rows_at(self, end: int) -> list[Row]:
        """The meter's rows in the statement that was closed at this time."""
        query = "SELECT row FROM closings WHERE sensor = ? AND stop = ? ORDER BY rowid"
        return [
            json.loads(row) for (row,) in self._db.execute(query, (self._sensor, end))
        ]

    def next_row(self, usage: Usage, empty: Row, start: int, end: int) -> Closing:
        """The row that goes on from the last closed one of its era."""
        account, costs = (
            _Account(usage.configured.era.number, empty["unit"] or ""),
            Costs(usage),
        )
        sums = self._sums.get(account) or self._none_yet(start)
        since = sums.until
        row = present = filled_row(costs, empty, since, end)
        present["start"] = local_time(usage.configured, since)
        if sums.since < since:
            row = _continued(costs, empty, present, sums, end)
        _add(
            sums, row, _exchange_ids(usage, sums.since, end) if row["exchanges"] else []
        )
        sums.until, sums.kind = end, row["kind"]
        return Closing(self._sensor, account, row, sums, since, present)

    def stopped_row(self, empty: Row, start: int) -> Closing:
        """The row of a meter that is not running. The next one has its use."""
        sums = self._none_yet(start)
        return Closing(self._sensor, _Account(0, ""), empty, sums, sums.since, empty)

    def refunds(self, current: Collection[Closing], empty: Row) -> Iterator[Closing]:
        """Rows that take back what was handed in under a kind that was a mistake."""
        for account, sums in self._sums.items():
            if (sums.use or sums.cost) and all(
                account != each.account for each in current
            ):
                row = empty.copy()
                row["kind"], row["unit"] = sums.kind, account.unit or None
                row["use"], row["cost"] = -sums.use + 0.0, -sums.cost or None
                row["estimated"], row["remarks"] = False, [Remark.CORRECTED.value]
                none = _HandedIn(sums.since, sums.since)
                yield Closing(self._sensor, account, row, none, sums.since, row)

    def _none_yet(self, start: int) -> _HandedIn:
        """Sums that begin where the meter's first statement did."""
        since = min((each.since for each in self._sums.values()), default=start)
        return _HandedIn(since, since)


def keep(db: Connection, closings: list[Closing], end: int, by: Signature) -> None:
    """Close a statement with these rows."""
    db.executemany(
        "INSERT INTO closings VALUES (?,?,?,?,?,?,?,?)",
        (
            (sensor, *account, end, json.dumps(row), json.dumps(vars(sums)), *by)
            for sensor, account, row, sums, *_ in closings
        ),
    )


def _exchange_ids(usage: Usage, start: int, end: int) -> list[int]:
    return [
        entry.id
        for meter in usage.counted.meters[1:]
        if start <= meter.since < end
        for entry in (meter.fitted, meter.device)
        if entry
    ]


def _continued(costs: Costs, empty: Row, own: Row, sums: _HandedIn, end: int) -> Row:
    """The figures since the first statement as they are now, less those handed in."""
    usage = costs.usage
    # What a lost journal had is in no statement that could be made now.
    since = max(sums.since, usage.known[0])
    whole = filled_row(costs, empty, since, end)
    if whole["use"] is None:
        return own
    row, use = own.copy(), amount(whole["use"] - sums.use)
    if own["use"] is None and not use:
        row["start_reading"] = sums.reading
        return row
    row["use"], row["end_reading"] = use, whole["end_reading"]
    is_first = sums.reading is None and not sums.use
    row["start_reading"] = whole["start_reading"] if is_first else sums.reading
    _continue_costs(row, whole, sums)
    row["exchanges"] = [
        shown
        for at, shown in exchanges(usage.counted, sums.since, end).items()
        if not {*_exchange_ids(usage, at, at + 1)} & {*sums.exchanges}
    ]
    remarks = {*(whole if own["use"] is None else own)["remarks"]} - {Remark.REPLACED}
    is_repriced = (
        own["use"] == use and abs((own["cost"] or 0) - (row["cost"] or 0)) > 0.015
    )
    flags = {
        Remark.REPLACED: bool(row["exchanges"]),
        Remark.CORRECTED: is_repriced or not _adds_up(row),
    }
    row["remarks"] = remark_list({*remarks, *filter(flags.get, flags)})
    return row


def _continue_costs(row: Row, whole: Row, sums: _HandedIn) -> None:
    if whole["cost"] is None:
        # The prices are gone, and so is what was charged by them.
        row["cost"] = -sums.cost or None
        return
    row["cost"] = money(whole["cost"] - sums.cost)
    row["zones"] = []
    for zone in whole["zones"]:
        (before,) = sums.zones[zone["zone"] - 1 : zone["zone"]] or [[0.0, 0.0]]
        use, cost = amount(zone["use"] - before[0]), money(zone["cost"] - before[1])
        row["zones"].append(
            ZoneRow(zone=zone["zone"], hours=zone["hours"], use=use, cost=cost)
        )
    share_cents(row)


def _adds_up(row: Row) -> bool:
    """Whether the use is what the readings give. Unknown readings cannot deny it."""
    dials = [row["start_reading"]]
    for each in row["exchanges"]:
        dials += each["final_reading"], each["first_reading"]
    dials.append(row["end_reading"])
    known = [dial for dial in dials if dial is not None]
    if len(known) < len(dials):
        return True
    return abs(sum(known[1::2]) - sum(known[::2]) - (row["use"] or 0)) < _NOISE


def _add(sums: _HandedIn, row: Row, exchange_ids: list[int]) -> None:
    sums.use = amount(sums.use + (row["use"] or 0))
    sums.cost = money(sums.cost + (row["cost"] or 0))
    sums.exchanges = sorted({*sums.exchanges, *exchange_ids})
    if row["use"] is not None:
        sums.reading = row["end_reading"]
    if not sums.cost:
        sums.zones = []
        return
    # With one price for the whole day, all is in the first zone.
    parts = [(zone["zone"], zone["use"], zone["cost"]) for zone in row["zones"]]
    if not parts and row["cost"] is not None:
        parts = [(1, row["use"] or 0, row["cost"])]
    for number, use, cost in parts:
        sums.zones += [[0.0, 0.0] for _ in range(number - len(sums.zones))]
        before = sums.zones[number - 1]
        sums.zones[number - 1] = [amount(before[0] + use), money(before[1] + cost)]
