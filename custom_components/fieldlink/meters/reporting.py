"""Makes reports, and closes statements."""

import asyncio
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from itertools import batched
from sqlite3 import Connection
from typing import NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..links.errors import InputError
from ..storage.journal import Journal
from .figures.costs import Costs
from .figures.reports.closing import (
    Account,
    Closing,
    closed_until,
    closing_of,
    keep,
    kept_rows,
)
from .figures.reports.rows import filled_row
from .figures.usage import current_usage
from .model.changes import require_past
from .model.configured import ConfiguredMeter
from .model.entries import Signature
from .model.statement import (
    Heading,
    Row,
    Statement,
    empty_row,
    natural,
    set_balance,
    totals_of,
)
from .roster import Roster, Selection

# Readings that arrive meanwhile wait for no more than one such part of a report.
_METERS_IN_A_JOB = 100


class _Asked(NamedTuple):
    """A meter that is wanted, with an empty row for each of its eras."""

    sensor: str
    eras: list[tuple[int, Row, ConfiguredMeter | None]]
    """One that is not running has no `ConfiguredMeter`."""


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
        self, meters: Selection, start: int, end: int, by: Signature
    ) -> Statement:
        """The statement that goes on from the last closed one. It is kept as it is."""
        require_past(end, by.at, "end")
        period = _period(start, end)
        async with self._closing:
            lines = await self._async_lines(
                self._sensor_ids(meters), period, closes=True
            )
            if lines and all(line.is_overtaken for line in lines):
                raise InputError("meter_period_closed")
            statement = await self._async_finished(lines, meters, period)
            if closings := [line.closing for line in lines if line.closing]:
                await self._journal.async_write_with(keep, closings, end, by)
        return statement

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

    def _eras(
        self, sensor_id: str, period: _Period
    ) -> Iterator[tuple[int, Row, ConfiguredMeter | None]]:
        """The eras of a meter that begin before the period ends."""
        roster, currency = self._roster, self._hass.config.currency
        if (sensor := roster.sensor(sensor_id)) is None:
            return
        if (running := roster.running.get(sensor_id)) is None:
            settings = roster.settings_by_sensor().get(sensor_id)
            empty = empty_row(roster.heading(sensor, None), *period.texts, currency)
            yield settings.eras[-1].number if settings else 0, empty, None
            return
        eras = running.display.all_configured(running.meter.key)
        begun = [
            each for each in eras if each.era.since < period.end and each.is_utility
        ]
        for each in begun or eras[-1:]:
            empty = empty_row(roster.heading(sensor, each), *period.texts, currency)
            yield each.era.number, empty, each

    async def _async_finished(
        self, lines: list[_Line], meters: Selection, period: _Period
    ) -> Statement:
        last = {line.sensor: line for line in lines}
        for line in last.values():
            if not line.is_kept and (children := self._roster.children(line.sensor)):
                line.row["is_in_total"] = last.keys().isdisjoint(children)
                if not line.is_overtaken:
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
        reached = [each for each in eras if each[2] and each[2].era.until > start]
        for _, empty, meter in reached or eras[-1:]:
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
        if (closed := closed_until(db, sensor) or 0) < end:
            for number, empty, meter in eras:
                usage = current_usage(db, meter) if meter else None
                found = closing_of(
                    db, Account(sensor, number), usage, empty, start, end
                )
                # An era that has ended comes back only for what has changed in it.
                has_ended = meter and meter.era.until <= (closed or start)
                is_last = number == eras[-1][0]
                if is_last or not has_ended or found.row["use"] or found.row["cost"]:
                    lines.append(_Line(sensor, found.row, found))
        elif kept := kept_rows(db, sensor, end):
            lines += (_Line(sensor, row, is_kept=True) for row in kept)
        else:
            for _, empty, _ in eras[-1:]:
                empty["use"], empty["estimated"], empty["remarks"] = 0.0, False, []
                lines.append(_Line(sensor, empty, is_overtaken=True))
    return lines
