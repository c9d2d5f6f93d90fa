"""Makes reports, and closes statements."""

import asyncio
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import batched
from sqlite3 import Connection
from typing import NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..links.errors import InputError
from ..storage.journal import Journal
from .figures.closing import Account, Closing, closed_until, closing_of, keep, kept_row
from .figures.costs import Costs
from .figures.report import filled_row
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
    """A row that is wanted. A meter that is not running is not `configured`."""

    account: Account
    empty: Row
    configured: ConfiguredMeter | None = None


class _Line(NamedTuple):
    """A row, and what closing the statement would keep of it."""

    account: Account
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
            asked = [row for each in part for row in self._asked(each, period)]
            lines += await self._journal.async_run(job, asked, period.start, period.end)
        return lines

    def _asked(self, sensor_id: str, period: _Period) -> Iterator[_Asked]:
        """A row for each era of a meter that reaches into the period."""
        roster, currency = self._roster, self._hass.config.currency
        if (sensor := roster.sensor(sensor_id)) is None:
            return
        if (running := roster.running.get(sensor_id)) is None:
            settings = roster.settings_by_sensor().get(sensor_id)
            account = Account(sensor_id, settings.eras[-1].number if settings else 0)
            heading = roster.heading(sensor, None)
            yield _Asked(account, empty_row(heading, *period.texts, currency))
            return
        eras = running.display.all_configured(running.meter.key)
        reached = [
            c for c in eras if c.era.since < period.end and c.era.until > period.start
        ]
        for each in [c for c in reached if c.is_utility] or eras[-1:]:
            empty = empty_row(roster.heading(sensor, each), *period.texts, currency)
            yield _Asked(Account(sensor_id, each.era.number), empty, each)

    async def _async_finished(
        self, lines: list[_Line], meters: Selection, period: _Period
    ) -> Statement:
        rows = {line.account.sensor: line.row for line in lines}
        behind = {
            each: found for each in rows if (found := self._roster.children(each))
        }
        others = {child for each in behind.values() for child in each} - rows.keys()
        unasked = await self._async_lines(list(others), period, closes=False)
        known = rows | {line.account.sensor: line.row for line in unasked}
        for account, row, _, is_kept, _ in lines:
            if account.sensor in behind and row is rows[account.sensor] and not is_kept:
                set_balance(row, [known.get(each) for each in behind[account.sensor]])
        # A common meter has counted its children's use once more.
        doubled = {each for each in behind if not rows.keys().isdisjoint(behind[each])}
        summed = [line.row for line in lines if line.account.sensor not in doubled]
        currency = self._hass.config.currency
        listed = [line.row for line in lines]
        listed += (
            empty_row(Heading(n, n), *period.texts, currency) for n in meters.missing
        )
        return await self._hass.async_add_executor_job(
            _statement, listed, summed, period
        )


def _period(start: int, end: int) -> _Period:
    zone = dt_util.get_default_time_zone()
    first, last = (datetime.fromtimestamp(at, zone).isoformat() for at in (start, end))
    return _Period(start, end, (first, last))


def _statement(rows: list[Row], summed: list[Row], period: _Period) -> Statement:
    rows.sort(
        key=lambda r: (natural(r["name"]), natural(r["area"] or ""), r["entity_id"])
    )
    start, end = period.texts
    return Statement(start=start, end=end, meters=rows, totals=totals_of(summed))


def _present_lines(
    db: Connection, asked: list[_Asked], start: int, end: int
) -> list[_Line]:
    return [
        _Line(
            account,
            filled_row(Costs(current_usage(db, meter)), row, start, end)
            if meter
            else row,
        )
        for account, row, meter in asked
    ]


def _closing_lines(
    db: Connection, asked: list[_Asked], start: int, end: int
) -> list[_Line]:
    lines = []
    for account, empty, meter in asked:
        if (closed_until(db, account) or 0) < end:
            usage = current_usage(db, meter) if meter else None
            closing = closing_of(db, account, usage, empty, start, end)
            lines.append(_Line(account, closing.row, closing))
        elif row := kept_row(db, account, end):
            lines.append(_Line(account, row, is_kept=True))
        else:
            empty["use"], empty["estimated"], empty["remarks"] = 0.0, False, []
            lines.append(_Line(account, empty, is_overtaken=True))
    return lines
