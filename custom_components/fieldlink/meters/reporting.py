"""Makes reports, and closes statements."""

import asyncio
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from itertools import batched
from sqlite3 import Connection
from typing import NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..base.runtime.parsing import natural
from ..links.errors import InputError
from ..storage.journal import Journal
from .figures.costs import Costs
from .figures.reports.closing import ClosedStatements, Closing, closed_at, keep
from .figures.reports.rows import filled_row
from .figures.usage import current_usage
from .model.changes import require_past
from .model.configured import ConfiguredMeter
from .model.entries import Signature
from .model.statement import Heading, Row, Statement, empty_row, set_balance, totals_of
from .roster import Roster, Selection

# Readings that arrive meanwhile wait for no more than one such part of a report.
_METERS_IN_A_JOB = 100


class _Era(NamedTuple):
    """A row to fill. A meter that is not running is not `configured`."""

    empty: Row
    configured: ConfiguredMeter | None


class _Asked(NamedTuple):
    """A meter that is wanted."""

    sensor: str
    eras: list[_Era]


class _Line(NamedTuple):
    """A row, and what closing the statement would keep of it."""

    sensor: str
    row: Row
    closing: Closing | None = None
    is_kept: bool = False
    is_overtaken: bool = False
    """A later statement has all of this meter's use."""


class _Period(NamedTuple):
    start: int
    end: int
    texts: tuple[str, str]


class Reporter:
    """Works out statements, a part at a time."""

    def __init__(self, hass: HomeAssistant, journal: Journal, roster: Roster) -> None:
        self._hass = hass
        self._journal = journal
        self._roster = roster
        self._closing = asyncio.Lock()

    async def async_report(self, meters: Selection, start: int, end: int) -> Statement:
        """The figures of a period as they are now."""
        period = _period(start, end)
        lines = await self._async_lines(self._sensor_ids(meters), period, closes=False)
        return await self._async_finished(lines, meters, period)

    async def async_close(
        self,
        meters: Selection,
        start: int,
        end: int,
        by: Signature,
        *,
        dry_run: bool = False,
    ) -> tuple[Statement, bool]:
        """The statement that follows the last closed one, and whether it is new."""
        require_past(end, by.at, "end")
        period = _period(start, end)
        async with self._closing:
            lines = await self._async_lines(
                self._sensor_ids(meters), period, closes=True
            )
            if lines and all(line.is_overtaken for line in lines):
                raise InputError("meter_period_closed")
            statement = await self._async_finished(lines, meters, period)
            closings = [line.closing for line in lines if line.closing]
            if closings and not dry_run:
                await self._journal.async_write_with(keep, closings, end, by)
        return statement, bool(closings)

    async def async_is_closed(self, meters: Selection, end: int) -> bool:
        """Whether closing at this time would only give what was closed before."""
        closed = await self._journal.async_run(closed_at, end)
        return closed.issuperset(self._sensor_ids(meters))

    def _sensor_ids(self, meters: Selection) -> list[str]:
        running = [each.meter.sensor_id for each in meters.running.values()]
        return running + list(meters.stopped.values())

    async def _async_lines(
        self, sensor_ids: Sequence[str], period: _Period, *, closes: bool
    ) -> list[_Line]:
        lines: list[_Line] = []
        job = _closing_lines if closes else _present_lines
        for part in batched(sensor_ids, _METERS_IN_A_JOB, strict=False):
            asked = [_Asked(each, list(self._eras(each, period))) for each in part]
            lines += await self._journal.async_run(job, asked, period.start, period.end)
        return lines

    def _eras(self, sensor_id: str, period: _Period) -> Iterator[_Era]:
        """The eras of a meter that begin before the period ends."""
        roster, currency = self._roster, self._hass.config.currency
        if (sensor := roster.sensor(sensor_id)) is None:
            return
        if (running := roster.running.get(sensor_id)) is None:
            yield _Era(
                empty_row(roster.heading(sensor, None), *period.texts, currency), None
            )
            return
        eras = running.display.all_configured(running.meter.key)
        begun = [
            each for each in eras if each.era.since < period.end and each.is_utility
        ]
        for each in begun or eras[-1:]:
            empty = empty_row(roster.heading(sensor, each), *period.texts, currency)
            yield _Era(empty, each)

    async def _async_finished(
        self, lines: list[_Line], meters: Selection, period: _Period
    ) -> Statement:
        last = {line.sensor: line for line in lines}
        for line in last.values():
            is_open = not (line.is_kept or line.is_overtaken)
            if is_open and (children := self._roster.children(line.sensor)):
                await self._async_balance(line, children, last, period)
        rows, currency = [line.row for line in lines], self._hass.config.currency
        rows += (
            empty_row(Heading(n, n), *period.texts, currency) for n in meters.missing
        )
        return await self._hass.async_add_executor_job(_statement, rows, period)

    async def _async_balance(
        self,
        line: _Line,
        children: list[str],
        lines: Mapping[str, _Line],
        period: _Period,
    ) -> None:
        """Work it out from present figures, as closed rows can be of other periods."""
        since = line.closing.since if line.closing else period.start
        rows = {n: _present(lines[n], since) for n in children if n in lines}
        others = [each for each in children if rows.get(each) is None]
        found = await self._async_lines(
            others, _period(since, period.end), closes=False
        )
        rows |= {each.sensor: each.row for each in found}
        own = line.closing.present if line.closing else line.row
        set_balance(line.row, own, list(map(rows.get, children)))


def _present(line: _Line, since: int) -> Row | None:
    """A line's present figures, if it has them from this time on."""
    if line.closing:
        return line.closing.present if line.closing.since == since else None
    return None if line.is_kept or line.is_overtaken else line.row


def _period(start: int, end: int) -> _Period:
    zone = dt_util.get_default_time_zone()
    first, last = (datetime.fromtimestamp(at, zone).isoformat() for at in (start, end))
    return _Period(start, end, (first, last))


def _statement(rows: list[Row], period: _Period) -> Statement:
    rows.sort(
        key=lambda r: (natural(r["name"]), natural(r["area"] or ""), r["entity_id"])
    )
    start, end = period.texts
    return Statement(start=start, end=end, meters=rows, totals=totals_of(rows))


def _present_lines(
    db: Connection, asked: list[_Asked], start: int, end: int
) -> list[_Line]:
    lines = []
    for sensor, eras in asked:
        reached = [
            each
            for each in eras
            if each.configured and each.configured.era.until > start
        ]
        for empty, meter in reached or eras[-1:]:
            costs = Costs(current_usage(db, meter)) if meter else None
            lines.append(
                _Line(sensor, filled_row(costs, empty, start, end) if costs else empty)
            )
    return lines


def _closing_lines(
    db: Connection, asked: list[_Asked], start: int, end: int
) -> list[_Line]:
    lines: list[_Line] = []
    for sensor, eras in asked:
        closed = ClosedStatements(db, sensor)
        if closed.until < end:
            found = _closings(db, closed, eras, start, end) if eras else []
            lines += (_Line(sensor, each.row, each) for each in found)
        elif kept := closed.rows_at(end):
            lines += (_Line(sensor, row, is_kept=True) for row in kept)
        else:
            for empty, _ in eras[-1:]:
                empty["use"], empty["estimated"], empty["remarks"] = 0.0, False, []
                lines.append(_Line(sensor, empty, is_overtaken=True))
    return lines


def _closings(
    db: Connection, closed: ClosedStatements, eras: list[_Era], start: int, end: int
) -> list[Closing]:
    """A meter's rows. That of its present era is last."""
    running = [(empty, meter) for empty, meter in eras if meter]
    if not running:
        return [closed.stopped_row(eras[-1].empty, start)]
    found = [
        closed.next_row(current_usage(db, m), row, start, end) for row, m in running
    ]
    # An era that has ended comes back only for what has changed in it.
    earlier = [
        each
        for each, (_, meter) in zip(found[:-1], running, strict=False)
        if meter.era.until > (closed.until or start)
        or each.row["use"]
        or each.row["cost"]
    ]
    return [*closed.refunds(found, eras[-1].empty), *earlier, found[-1]]
