"""Watches over all meters together: their balances, and their days of verification."""

import asyncio
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from functools import partial
from itertools import batched
from operator import is_not
from sqlite3 import Connection
from typing import TYPE_CHECKING, NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..base.runtime.issues import Issues
from ..base.runtime.parsing import natural
from ..base.runtime.supervisor import Job, Supervisor
from ..base.runtime.text import translated
from ..const import DAY
from ..storage.journal import Journal
from .figures.balance import known_time, use_between
from .model.configured import ConfiguredMeter
from .model.statement import amount
from .roster import Roster

if TYPE_CHECKING:
    from .statistics.importer import Importer

_VERIFICATION = "meters_to_verify"
_NOTICE = timedelta(days=62)
_METERS_LISTED = 100
# A balance is worked out from all its meters, so their news is gathered first.
_GATHER_TIME = 1.0
_GATHER_TIME_FOR_A_CHILD = 0.1


# Meters err by a few per cent each, and a house has some common use.
_USUAL_SHARE = 0.1
_LONGEST_BALANCE, _SHORTEST_BALANCE = 30 * DAY, DAY
_METERS_IN_A_JOB = 100


class DueMeter(NamedTuple):
    """A meter, by its sensor's unique id, and its last day before verification."""

    id: str
    name: str
    day: str


class Imbalance(NamedTuple):
    """A common meter's use less that of the meters behind it, which is too much."""

    id: str
    name: str
    amount: float
    unit: str | None
    share: float
    """Of the greater of the two uses."""
    start: int
    end: int


def is_due(verify_by: str | None) -> bool:
    """Whether a meter with that day of verification has to be seen to."""
    last_day = dt_util.now().date() + _NOTICE
    return verify_by is not None and date.fromisoformat(verify_by) <= last_day


class Building:
    """Keeps the balances' statistics and the repair for verification up to date."""

    def __init__(
        self,
        hass: HomeAssistant,
        journal: Journal,
        roster: Roster,
        importer: Importer | None,
        tasks: Supervisor,
    ) -> None:
        self._hass = hass
        self._journal = journal
        self._roster = roster
        self._importer = importer
        self._tasks = tasks
        self._issues: Issues = tasks.issues
        self._waiting: set[str] = set()
        self._imbalances: dict[str, tuple[Sequence[object], Imbalance | None]] = {}

    def figures_changed(self, sensor_id: str) -> None:
        """Have the balances that a meter is part of written, in a while."""
        for parent in (sensor_id, self._roster.parent(sensor_id)):
            if parent and parent not in self._waiting and self._roster.children(parent):
                self._waiting.add(parent)
                self._tasks.spawn(Job.STATISTICS, self._async_request(parent))

    def due(self) -> list[DueMeter]:
        """The meters that have to be verified soon, the most urgent first."""
        roster, found = self._roster, []
        for sensor_id, settings in roster.settings_by_sensor().items():
            day = settings.eras[-1].verify_by
            if day and is_due(day) and (sensor := roster.sensor(sensor_id)):
                found.append(DueMeter(sensor_id, roster.full_name(sensor), day))
        return sorted(found, key=lambda each: (each.day, natural(each.name)))

    async def async_imbalances(self) -> list[Imbalance]:
        """The common meters whose balance of the last 30 days with readings is off."""
        found = []
        for parent_id in self._roster.common_meters():
            if members := self._members(parent_id):
                # Each refresh of a meter makes a new summary.
                basis = [
                    self._roster.running[m.meter.sensor_id].summary for m in members
                ]
                known, imbalance = self._imbalances.get(parent_id, ([], None))
                if len(known) != len(basis) or any(
                    map(is_not, known, basis, strict=True)
                ):
                    imbalance = await self._async_imbalance(members)
                    self._imbalances[parent_id] = basis, imbalance
                # A meter is renamed without a refresh.
                if imbalance and (sensor := self._roster.sensor(parent_id)):
                    name = self._roster.full_name(sensor)
                    found.append(imbalance._replace(name=name))
        return found

    def list_due(self) -> None:
        """Raise one repair for the meters that have to be verified soon."""
        due = self.due()
        if not due:
            self._issues.delete(_VERIFICATION)
            return
        lines = [f"{day}: {name}" for _, name, day in due[:_METERS_LISTED]]
        if more := len(due) - len(lines):
            lines.append(translated(self._hass, "common.and_more", count=more))
        self._issues.create(_VERIFICATION, facts={"count": len(due), "meters": lines})

    async def _async_request(self, parent_id: str) -> None:
        roster = self._roster
        try:
            count = len(roster.children(parent_id))
            await asyncio.sleep(_GATHER_TIME + _GATHER_TIME_FOR_A_CHILD * count)
        finally:
            self._waiting.remove(parent_id)
        if self._importer and (members := self._members(parent_id)):
            self._importer.request_balance(members[0], members[1:])

    def _members(self, parent_id: str) -> list[ConfiguredMeter]:
        """A common meter and those behind it. Empty unless all run, in one unit."""
        roster = self._roster
        names = (parent_id, *roster.children(parent_id))
        members = [roster.running[n].configured for n in names if n in roster.running]
        # Without one of them, its use would pass for a leak.
        is_whole = len(members) == len(names) > 1
        units = {each.quantity.unit for each in members}
        return members if is_whole and len(units) == 1 else []

    async def _async_imbalance(
        self, members: Sequence[ConfiguredMeter]
    ) -> Imbalance | None:
        firsts, lasts = zip(*await self._async_each(known_time, members), strict=True)
        end = min(lasts)
        start = max(*firsts, end - _LONGEST_BALANCE)
        if end - start < _SHORTEST_BALANCE:
            return None
        own, *others = await self._async_each(
            partial(use_between, times=(start, end)), members
        )
        left, most = own - sum(others), max(own, sum(others))
        if most <= 0 or abs(left) <= _USUAL_SHARE * most:
            return None
        parent_id, unit = members[0].meter.sensor_id, members[0].quantity.unit
        return Imbalance(parent_id, "", amount(left), unit, left / most, start, end)

    async def _async_each[T](
        self,
        job: Callable[[Connection, ConfiguredMeter], T],
        meters: Sequence[ConfiguredMeter],
    ) -> list[T]:
        found = []
        for some in batched(meters, _METERS_IN_A_JOB, strict=False):
            found += await self._journal.async_run(
                lambda db, some: [job(db, each) for each in some], some
            )
        return found
