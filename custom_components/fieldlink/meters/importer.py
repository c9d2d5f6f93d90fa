"""Feeds the recorder in paced batches, and believes only what it reads back."""

import asyncio
from datetime import UTC, datetime, timedelta
import math

from homeassistant.components.recorder import get_instance, statistics
from homeassistant.components.recorder.models import (
    StatisticData,
    StatisticMeanType,
    StatisticMetaData,
)
from homeassistant.components.recorder.tasks import SynchronizeTask
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.start import async_at_started
from sqlalchemy.exc import SQLAlchemyError

from ..base.errors import OutageLog
from ..base.text import translated
from ..links.errors import FieldlinkError
from . import rows
from .journal import Journal
from .meter import Meter, Quantity

_PAUSE = 0.01
_RETRY = 30.0


class Importer:
    """Imports all meters from one queue, giving the recorder one batch at a time."""

    def __init__(self, hass: HomeAssistant, journal: Journal) -> None:
        self._hass = hass
        self._journal = journal
        self._due: dict[str, Meter] = {}
        self._checked: dict[str, Meter] = {}
        self._current: Meter | None = None
        self._wake = asyncio.Event()
        self._outage = OutageLog("Statistics")

    @property
    def backlog(self) -> int:
        """How many meters are waiting."""
        return len(self._due) + (self._current is not None)

    def request(self, meter: Meter) -> None:
        self._due[meter.key] = meter
        self._wake.set()

    def withdraw(self, meter: Meter) -> None:
        self._due.pop(meter.key, None)
        self._checked.pop(meter.key, None)
        if self._current == meter:
            self._current = None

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
                pause = await self._async_take_turn()
                await asyncio.sleep(pause)

    async def _async_take_turn(self) -> float:
        meter = self._current = self._due.pop(next(iter(self._due)))
        pause, finished = _PAUSE, False
        try:
            finished = await self._async_import_batch(meter)
        except FieldlinkError, SQLAlchemyError:
            self._outage.report(FieldlinkError("import_failed"))
            pause = _RETRY
        else:
            self._outage.end()
        finally:
            if not finished and self._current is meter:
                self._due.setdefault(meter.key, meter)
            self._current = None
        return pause

    async def _async_import_batch(self, meter: Meter) -> bool:
        if self._checked.get(meter.key) != meter:
            await self._async_check(meter)
            self._checked[meter.key] = meter
        if (batch := await self._journal.async_run(rows.next_batch, meter)) is None:
            return True
        last_rows = {}
        for statistic_id, new_rows in batch.rows.items():
            if batch.is_first and meter.counter:
                batch.carried[statistic_id] = await self._async_sum_before(
                    statistic_id, new_rows[0]["start"]
                )
            if final := rows.with_carried_sum(
                new_rows, batch.carried.get(statistic_id, 0)
            ):
                metadata = self._metadata(meter, statistic_id)
                statistics.async_add_external_statistics(self._hass, metadata, final)
                last_rows[statistic_id] = final[-1]
        await self._async_recorder_done()
        for statistic_id, row in last_rows.items():
            await self._async_confirm(statistic_id, row)
        await self._journal.async_run(rows.mark_imported, meter, batch)
        return batch.is_last

    async def _async_check(self, meter: Meter) -> None:
        """Square the journal with a recorder that may have been reset or restored."""
        recorder = get_instance(self._hass)
        if await self._journal.async_run(rows.fed_by_another, meter):
            recorder.async_clear_statistics([meter.statistic_id, meter.cost_id])
            await self._async_recorder_done()
            await self._journal.async_run(rows.forget_import, meter)
        ids = (
            [meter.statistic_id, meter.cost_id]
            if meter.scale.prices
            else [meter.statistic_id]
        )
        for statistic_id in ids:
            last = await recorder.async_add_executor_job(
                statistics.get_last_statistics,
                self._hass,
                1,
                statistic_id,
                False,
                {"sum"},
            )
            hour = int(last[statistic_id][0]["start"]) if last else 0
            await self._journal.async_run(rows.import_again_from, meter, hour)

    async def _async_recorder_done(self) -> None:
        # async_block_till_done would return while the last task is still running.
        done = self._hass.loop.create_future()
        get_instance(self._hass).queue_task(SynchronizeTask(done))
        await done

    async def _async_confirm(self, statistic_id: str, row: StatisticData) -> None:
        found = await self._async_read(
            statistic_id, row["start"], row["start"] + timedelta(hours=1)
        )
        wanted = row.get("sum", row.get("mean", 0.0))
        stored = found and found[-1].get("sum" if "sum" in row else "mean")
        if not isinstance(stored, float | int) or not math.isclose(
            stored, wanted, abs_tol=1e-6
        ):
            raise FieldlinkError("import_failed")

    async def _async_sum_before(self, statistic_id: str, start: datetime) -> float:
        found = await self._async_read(
            statistic_id, datetime.fromtimestamp(0, UTC), start
        )
        return (found[-1].get("sum") or 0.0) if found else 0.0

    async def _async_read(
        self, statistic_id: str, start: datetime, end: datetime
    ) -> list[statistics.StatisticsRow]:
        found = await get_instance(self._hass).async_add_executor_job(
            statistics.statistics_during_period,
            *(self._hass, start, end, {statistic_id}, "hour", None, {"sum", "mean"}),
        )
        return found.get(statistic_id, [])

    def _metadata(self, meter: Meter, statistic_id: str) -> StatisticMetaData:
        name, quantity = meter.name, meter.quantity
        if statistic_id == meter.cost_id:
            name = translated(self._hass, "common.cost_of", name=name)
            quantity = Quantity(self._hass.config.currency)
        return StatisticMetaData(
            statistic_id=statistic_id,
            source=statistic_id.partition(":")[0],
            name=name,
            has_sum=meter.counter is not None,
            mean_type=StatisticMeanType.NONE
            if meter.counter
            else StatisticMeanType.ARITHMETIC,
            unit_class=quantity.unit_class,
            unit_of_measurement=quantity.unit,
        )
