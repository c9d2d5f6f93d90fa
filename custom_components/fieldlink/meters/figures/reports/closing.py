"""Closed statements. Each has all the use that the ones before it have not had."""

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


class Account(NamedTuple):
    """What a meter's closed statements are kept under."""

    sensor: str
    era: int


@dataclass
class _HandedIn:
    """The sums of a meter's closed statements."""

    since: int
    until: int
    unit: str | None
    use: float = 0.0
    cost: float = 0.0
    zones: list[list[float]] = field(default_factory=list)
    """The use and the cost of each."""
    reading: float | None = None
    exchanges: list[int] = field(default_factory=list)
    """The ids of the entries whose exchange was shown."""


def kept_rows(db: Connection, sensor: str, end: int) -> list[Row]:
    """A meter's rows in the statement that was closed at this time."""
    query = "SELECT row FROM closings WHERE sensor = ? AND stop = ? ORDER BY rowid"
    return [json.loads(row) for (row,) in db.execute(query, (sensor, end))]


def closed_until(db: Connection, sensor: str) -> int | None:
    """The end of a meter's last closed statement."""
    query = "SELECT max(stop) FROM closings WHERE sensor = ?"
    found: int | None = db.execute(query, (sensor,)).fetchone()[0]
    return found


class Closing(NamedTuple):
    """A meter's row in a statement that is being closed, and the sums with it."""

    account: Account
    row: Row
    handed_in: _HandedIn
    since: int
    present: Row
    """The figures from `since` on as they are now, with nothing carried over."""


def closing_of(
    db: Connection,
    account: Account,
    usage: Usage | None,
    empty: Row,
    start: int,
    end: int,
) -> Closing:
    """The row that goes on from the last closed one. No usage is a stopped meter."""
    sums = _handed_in(db, account, empty["unit"] if usage else None, start)
    since, row, present = sums.until, empty, empty
    if usage:
        costs = Costs(usage)
        row = present = filled_row(costs, empty, since, end)
        present["start"] = local_time(usage.configured, since)
        if sums.since < since:
            row = _continued(costs, empty, present, sums, end)
        _add(
            sums, row, _exchange_ids(usage, sums.since, end) if row["exchanges"] else []
        )
        sums.until, sums.unit = end, empty["unit"]
    return Closing(account, row, sums, since, present)


def keep(db: Connection, closings: list[Closing], end: int, by: Signature) -> None:
    """Close a statement with these rows."""
    db.executemany(
        "INSERT INTO closings VALUES (?,?,?,?,?,?,?)",
        (
            (*account, end, json.dumps(row), json.dumps(vars(sums)), *by)
            for account, row, sums, *_ in closings
        ),
    )


def _handed_in(
    db: Connection, account: Account, unit: str | None, start: int
) -> _HandedIn:
    """The sums to go on from. With no unit, any will do."""
    query = "SELECT era, handed_in FROM closings WHERE sensor = ? ORDER BY stop DESC"
    in_this_era, first = None, None
    for era, stored in db.execute(query, (account.sensor,)):
        sums = _HandedIn(**json.loads(stored))
        if era == account.era:
            if unit is None or sums.unit in (unit, None):
                return sums
            in_this_era = in_this_era or sums.until
        first = min(sums.since, first or sums.since)
    # Another unit begins where the old one has ended, and another era with itself.
    since = in_this_era or first or start
    return _HandedIn(since, since, unit)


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
