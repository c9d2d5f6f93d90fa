"""Keeps the recorder up with the journal, and believes only what it reads back."""

import asyncio
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from itertools import islice
import sqlite3
from typing import NamedTuple, cast

from homeassistant.components.recorder import get_instance, statistics
from homeassistant.components.recorder.models import StatisticData
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.start import async_at_started
from sqlalchemy.exc import SQLAlchemyError

from ...base.runtime.errors import OutageLog
from ...base.runtime.issues import Issues
from ...base.runtime.text import translated
from ...const import HOUR
from ...links.errors import FieldlinkError
from ...storage.journal import Journal
from ..model.configured import ConfiguredMeter
from ..model.meter import Quantity
from .comparison import Batch, Completeness, UndescribedError, compare, confirm, plan
from .recorded import Recorded, Row, Window, async_read, read_ends, read_windows
from .statistic import Role, Statistic

_PAUSE = 0.01
_RETRY = 30.0
# A round holds up the journal and the recorder for no longer than these take.
_STATISTICS_IN_A_ROUND = 50
_HOURS_IN_A_ROUND = 1500
_UNDESCRIBED = "meter_undescribed"


class _Request(NamedTuple):
    """What waits for a meter's statistic of use."""

    cost: Statistic | None
    on_revised: Callable[[], None]
    """Called if the journal may have taken something over from the recorder."""


class Importer:
    """Imports all statistics from one queue, many of them in each round."""

    def __init__(self, hass: HomeAssistant, journal: Journal, issues: Issues) -> None:
        self._hass = hass
        self._journal = journal
        self._issues = issues
        self._due: dict[str, Statistic] = {}
        self._in_round: dict[str, Statistic] = {}
        self._requests: dict[str, _Request] = {}
        self._checked: set[str] = set()
        self._revised: set[str] = set()
        self._wake = asyncio.Event()
        self._outage = OutageLog("Statistics")

    @property
    def backlog(self) -> int:
        """How many statistics are waiting."""
        return len(self._due) + len(self._in_round)

    def request(
        self,
        configured: ConfiguredMeter,
        on_revised: Callable[[], None],
        *,
        has_cost: bool,
    ) -> None:
        """Have a meter's statistics compared with the recorder's, and written."""
        use, cost = Statistic(configured, configured.name, configured.quantity), None
        if has_cost:
            name = translated(self._hass, "common.cost_of", name=configured.name)
            money = Quantity(self._hass.config.currency)
            cost = Statistic(configured, name, money, Role.COST)
        self._requests[use.journal_id] = _Request(cost, on_revised)
        self._due[use.journal_id] = use
        # The cost waits for the use, which the comparison may change.
        self._due.pop(configured.cost_journal_id, None)
        self._in_round.pop(configured.cost_journal_id, None)
        self._wake.set()

    def request_balance(
        self, parent: ConfiguredMeter, children: Sequence[ConfiguredMeter]
    ) -> None:
        """Have a common meter's balance compared and written."""
        name = translated(self._hass, "common.balance_of", name=parent.name)
        self._due[parent.balance_journal_id] = Statistic(
            parent, name, parent.quantity, Role.BALANCE, tuple(children)
        )
        self._wake.set()

    def withdraw(self, journal_id: str) -> None:
        """Stop work on a statistic. When it is next requested, all rows are checked."""
        self._due.pop(journal_id, None)
        self._in_round.pop(journal_id, None)
        self._requests.pop(journal_id, None)
        self._checked.discard(journal_id)
        self._issues.delete(_UNDESCRIBED, journal_id)

    async def async_commit(self) -> None:
        """Have the recorder, if there is one, store all that it has been given."""
        if "recorder" in self._hass.config.components:
            await get_instance(self._hass).async_block_till_done()

    async def async_run(self) -> None:
        """Work until cancelled. Without a recorder, readings wait in the journal."""
        hass = self._hass
        started = asyncio.Event()
        stop_listening = async_at_started(hass, callback(lambda _: started.set()))
        try:
            await started.wait()
        finally:
            stop_listening()
        if "recorder" not in hass.config.components:
            return
        await asyncio.shield(get_instance(hass).async_db_ready)
        while self._due or await self._wake.wait():
            self._wake.clear()
            while self._due:
                pause = await self._async_next_round()
                await asyncio.sleep(pause)

    async def _async_next_round(self) -> float:
        """Do one round. Returns how long to pause."""
        # The round itself is outside, as it can wait long for the recorder.
        async with self._journal.scheduler.after_changes():
            pass
        journal_ids = list(islice(self._due, _STATISTICS_IN_A_ROUND))
        self._in_round = {
            journal_id: self._due.pop(journal_id) for journal_id in journal_ids
        }
        try:
            await self._async_round()
        except FieldlinkError, SQLAlchemyError:
            self._outage.report(FieldlinkError("import_failed"))
            return _RETRY
        finally:
            # What is unfinished goes to the back, unless it was requested anew.
            for journal_id, statistic in self._in_round.items():
                self._due.setdefault(journal_id, statistic)
            self._in_round = {}
        self._outage.end()
        return _PAUSE

    async def _async_round(self) -> None:
        journal = self._journal
        planned = await journal.async_run(self._plan, list(self._in_round.values()))
        windows = [window for _, window in planned if window]
        work = [statistic for statistic, window in planned if window]
        for statistic, window in planned:
            if window is None:
                self._in_round.pop(statistic.journal_id, None)
        if not work:
            return
        found = await async_read(self._hass, read_windows, windows)
        batches, undescribed = await journal.async_run(
            self._compare, list(zip(work, windows, found, strict=True))
        )
        for statistic in undescribed:
            self._in_round.pop(statistic.journal_id, None)
            self._issues.create(
                _UNDESCRIBED, statistic.journal_id, {"name": statistic.name}
            )
        unrevised = {b.statistic.journal_id for b in batches if not b.has_adopted}
        self._revised |= self._requests.keys() & (
            {s.journal_id for s in work} - unrevised
        )
        # A checksum is asked for until a batch has been made with it in view.
        self._checked |= self._in_round.keys() & {
            b.statistic.journal_id for b in batches
        }
        read_back = await self._async_write(batches)
        results = await journal.async_run(_confirm, batches, read_back)
        for batch, written in zip(batches, results, strict=True):
            self._issues.delete(_UNDESCRIBED, batch.statistic.journal_id)
            if written is Completeness.COMPLETE:
                self._finish(batch.statistic.journal_id)
        if set(results) == {Completeness.NOT_RECORDED}:
            raise FieldlinkError("import_failed")

    def _finish(self, journal_id: str) -> None:
        self._in_round.pop(journal_id, None)
        if journal_id in self._due or not (
            request := self._requests.pop(journal_id, None)
        ):
            return
        if request.cost:
            self._due[request.cost.journal_id] = request.cost
        if journal_id in self._revised:
            self._revised.remove(journal_id)
            request.on_revised()

    def _is_current(self, statistic: Statistic) -> bool:
        """Whether it is still wanted as it is. Old settings must not be written."""
        journal_id = statistic.journal_id
        return (
            journal_id in self._in_round
            and self._due.get(journal_id, statistic) == statistic
        )

    def _plan(
        self, db: sqlite3.Connection, due: list[Statistic]
    ) -> list[tuple[Statistic, Window | None]]:
        planned: list[tuple[Statistic, Window | None]] = []
        hours = 0
        for statistic in filter(self._is_current, due):
            is_checked = statistic.journal_id in self._checked
            found = plan(db, statistic, with_checksum=not is_checked)
            window, size = found or (None, 0)
            planned.append((statistic, window))
            if (hours := hours + size) >= _HOURS_IN_A_ROUND:
                break
        return planned

    def _compare(
        self, db: sqlite3.Connection, work: list[tuple[Statistic, Window, Recorded]]
    ) -> tuple[list[Batch], list[Statistic]]:
        batches, undescribed = [], []
        for statistic, window, recorded in work:
            try:
                if self._is_current(statistic) and (
                    batch := compare(db, statistic, window, recorded)
                ):
                    batches.append(batch)
            except UndescribedError:
                undescribed.append(statistic)
        return batches, undescribed

    async def _async_write(self, batches: list[Batch]) -> dict[str, dict[int, Row]]:
        """Send the batches, and read back the rows at both ends of each."""
        ends = {}
        for batch in batches:
            if batch.rows or batch.has_new_metadata:
                rows = [_as_data(hour, row) for hour, row in batch.rows.items()]
                statistics.async_add_external_statistics(
                    self._hass, batch.metadata, rows
                )
            if batch.rows:
                name = batch.metadata["statistic_id"]
                ends[name] = (min(batch.rows) - HOUR, max(batch.rows))
        if not ends:
            return {}
        return await async_read(self._hass, read_ends, ends)


def _confirm(
    db: sqlite3.Connection, batches: list[Batch], found: dict[str, dict[int, Row]]
) -> list[Completeness]:
    return [
        confirm(db, batch, found.get(batch.metadata["statistic_id"], {}))
        for batch in batches
    ]


def _as_data(hour: int, row: Row) -> StatisticData:
    values = {name: value for name, value in row._asdict().items() if value is not None}
    return cast("StatisticData", {"start": datetime.fromtimestamp(hour, UTC), **values})
