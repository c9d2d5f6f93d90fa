"""The table of all meters, and one meter's chart and succession."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import partial
from itertools import batched, pairwise
from sqlite3 import Connection
import time
from typing import NamedTuple

from homeassistant.util import dt as dt_util

from ...base.runtime.supervisor import part
from ...const import HOUR
from ...storage.journal import Journal
from ..building import is_due
from ..entities import METER_ALARMS, reading
from ..figures.costs import Costs
from ..figures.reports.rows import FittedMeter, filled_row, fitted_meters
from ..figures.summary import month_starts
from ..figures.usage import current_usage
from ..model.configured import ConfiguredMeter
from ..model.counting import Count
from ..model.prices import Tariff
from ..model.statement import Heading, empty_row
from ..roster import Roster, Running
from .periods import Periods, Step, periods_of

# Readings that arrive meanwhile wait for no more than one such part.
_METERS_IN_A_JOB = 50
_BLANK = empty_row(Heading("", ""), "", "", "")


class MeterLine(NamedTuple):
    """What is known of a meter without the journal. None is unknown."""

    id: str
    """The unique id of its sensor."""
    heading: Heading
    revision: int | None = None
    """Of its settings. None while its entry is not running."""
    reading: float | None = None
    last_contact: int | None = None
    this_month: float | None = None
    last_month: float | None = None
    verify_by: str | None = None
    price: float | None = None
    """Today's, outside any zones."""
    warnings: Sequence[str] = ("stopped",)


class Figures(NamedTuple):
    """A period's figures, as a statement would have them."""

    use: float | None
    cost: float | None
    estimated: bool
    remarks: list[str]


class Chart(NamedTuple):
    """The figures of each period that has begun."""

    periods: Periods
    bars: list[Figures]
    has_earlier: bool


class _Months(NamedTuple):
    """Last month's figures and this month's, with what they were worked out from."""

    basis: tuple[int, int]
    figures: list[Figures]
    summary: object
    """Each refresh of the meter makes a new one."""


@part
class MeterBrowser:
    """Reads meters for a manager. It keeps the months' figures until they change."""

    _journal: Journal
    _roster: Roster

    def __post_init__(self) -> None:
        self._months: dict[str, _Months] = {}

    def lines(self) -> list[MeterLine]:
        """Every meter that is in use, running or not."""
        return list(filter(None, map(self.line, self._roster.sensor_ids())))

    def line(self, sensor_id: str) -> MeterLine | None:
        roster = self._roster
        if (sensor := roster.sensor(sensor_id)) is None:
            return None
        if (running := roster.running.get(sensor_id)) is None:
            return MeterLine(sensor_id, roster.heading(sensor, None))
        configured, summary = running.configured, running.summary
        verify_by = configured.era.verify_by
        line = MeterLine(
            sensor_id,
            roster.heading(sensor, configured),
            configured.settings.revision,
            verify_by=verify_by,
            price=_present_price(configured),
            warnings=["verify"] * is_due(verify_by),
        )
        if summary is None:
            return line
        latest = running.display.latest_count(running.meter.key)
        live = Count(*latest) if latest else None
        return line._replace(
            reading=reading(configured, summary, live),
            last_contact=max(summary.last_reading_at or 0, live.at if live else 0)
            or None,
            this_month=summary.this_month,
            last_month=summary.last_month,
            warnings=[*filter(partial(getattr, summary), METER_ALARMS), *line.warnings],
        )

    async def async_months(self) -> dict[str, list[Figures]]:
        """Last month's figures and this month's, for each running meter."""
        now, kept = int(time.time()), self._months
        edges = [*month_starts(now, dt_util.get_default_time_zone())[:2], now + 1]
        running = {
            key: each
            for key, each in self._roster.running.items()
            if each.configured.is_utility
        }

        def basis(each: Running) -> tuple[int, int]:
            # Readings grow stale with time alone.
            return now // HOUR, each.configured.settings.revision

        stale = [
            (key, _Months(basis(each), [], each.summary), each.configured)
            for key, each in running.items()
            if not (months := kept.get(key))
            or months.basis != basis(each)
            or months.summary is not each.summary
        ]
        for some in batched(stale, _METERS_IN_A_JOB, strict=False):
            meters = [configured for *_, configured in some]
            found = await self._journal.async_run(_figures_of_all, meters, edges)
            for (key, months, _), figures in zip(some, found, strict=True):
                kept[key] = months._replace(figures=figures)
        self._months = {key: kept[key] for key in running}
        return {key: months.figures for key, months in self._months.items()}

    async def async_chart(self, meter: Running, step: Step, day: date) -> Chart:
        """The use and cost in each hour, day or month around a day."""
        configured, now = meter.configured, int(time.time()) + 1
        periods = periods_of(step, day, configured.zone)
        begun = [edge for edge in periods.edges if edge < now]
        edges = [*begun, now][: len(periods.edges)]

        def chart(db: Connection) -> Chart:
            costs = Costs(current_usage(db, configured))
            has_earlier = 0 < costs.usage.known[0] < periods.edges[0]
            return Chart(periods, _figures(costs, edges), has_earlier)

        return await self._journal.async_run(chart)

    async def async_succession(self, meter: Running) -> list[FittedMeter]:
        """The physical meters that have stood at its place, oldest first."""
        configured = meter.configured
        return await self._journal.async_run(
            lambda db: fitted_meters(current_usage(db, configured).counted)
        )


def _present_price(configured: ConfiguredMeter) -> float | None:
    now = int(time.time())
    prices = Tariff(configured.prices, configured.zone).between(now, now + 1)
    return prices[0].base if prices else None


def _figures_of_all(
    db: Connection, meters: Iterable[ConfiguredMeter], edges: Sequence[int]
) -> list[list[Figures]]:
    return [_figures(Costs(current_usage(db, each)), edges) for each in meters]


def _figures(costs: Costs, edges: Sequence[int]) -> list[Figures]:
    first, last = costs.usage.known
    # A period that only touches the readings has no use of 0, but none that is known.
    rows = (
        filled_row(costs, _BLANK, start, end)
        if start < last and first < end
        else _BLANK
        for start, end in pairwise(edges)
    )
    return [Figures(r["use"], r["cost"], r["estimated"], r["remarks"]) for r in rows]
