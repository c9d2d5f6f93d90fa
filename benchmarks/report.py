"""Reports on 2,000 meters with a year of hourly readings, and imports over them."""

import asyncio
from collections.abc import AsyncIterator
from datetime import timedelta
import sqlite3
import time
from typing import Any

from homeassistant.components.recorder import get_instance, statistics
from homeassistant.components.recorder.models import StatisticData
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from custom_components.fieldlink.const import DOMAIN
from custom_components.fieldlink.meters.service import hold_meters
from demo.home_assistant import free_port

from .harness import Figure, home_assistant, imported, in_other_process, loop_lags
from .rtu import Loggers, add_loggers, imei

_LOGGERS = range(500)
_HOURS = 8760
_PULSES_AN_HOUR = 3
_WATER = {"kind": "water", "weight": 0.01, "prices": {"2020-01-01": 50}}
_NIGHT_RATE = {"2020-01-01": [6, [[3, [[0, 420], [1380, 1440]]]]]}
_POWER = {"kind": "electricity", "weight": 0.01, "prices": _NIGHT_RATE}
_INPUTS = {"1": _WATER, "2": _WATER, "3": _WATER, "4": _POWER}
_REPORTS = (
    ("a report on 2,000 meters, over 30 days", 30, 1, False),
    ("a report on 2,000 meters, over 360 days", 360, 1, False),
    ("closing their first statement", 30, 31, True),
    ("closing their next statement", 30, 1, True),
)
# The second statement begins where the first has ended, a few seconds earlier.
_SECONDS_OF_USE = 2e-4
# Puts a year in front of a series' one reading. Calls would take hours to bring it.
_ADD_A_YEAR = """
WITH RECURSIVE back(n) AS (SELECT :hours UNION ALL SELECT n - 1 FROM back WHERE n)
REPLACE INTO readings (series, at, value, preset, total, settled)
SELECT :series, :at - 3600 * n, :value - :step * n, 0, :step * (:hours - n), 1 FROM back
"""


def _add_a_year(db: sqlite3.Connection) -> None:
    for series, at, value in db.execute(
        "SELECT series, at, value FROM readings"
    ).fetchall():
        last = {"series": series, "at": at, "value": value}
        db.execute(_ADD_A_YEAR, last | {"hours": _HOURS, "step": _PULSES_AN_HOUR})
        db.commit()
    db.execute("DELETE FROM checkpoints")


async def _report(
    hass: HomeAssistant, days: int, ago: int = 1, **more: Any
) -> tuple[Any, float, float]:
    """The meters' lines, the seconds that they took, and the longest stall."""
    end = dt_util.utcnow() - timedelta(days=ago)
    data = {"entity_id": "all", "start": end - timedelta(days=days), "end": end}
    async with loop_lags() as lags:
        began = time.monotonic()
        found: Any = await hass.services.async_call(
            DOMAIN, "meter_report", data | more, True, return_response=True
        )
        return found["meters"], time.monotonic() - began, max(lags)


async def _import_twice(loggers: Loggers, hours: int) -> tuple[float, float]:
    """Seconds to take over the second import, and the longest wait for the journal."""
    async with home_assistant() as hass, hold_meters(hass) as meters:
        port, number = free_port(), range(hours, hours + 1)
        await add_loggers(hass, number, port)
        await loggers.fill(number, range(-hours, 0))
        await loggers.call(number, port)
        await imported(hass)
        (entry,) = hass.config_entries.async_entries(DOMAIN)
        name, now = f"{DOMAIN}:rtu_{imei(hours)}_1", int(time.time()) // 3600
        found = await get_instance(hass).async_add_executor_job(
            statistics.get_metadata, hass
        )
        waits = []

        async def knock() -> None:
            while True:
                began = time.monotonic()
                await meters.journal.async_run(lambda _: None)
                waits.append(time.monotonic() - began)
                await asyncio.sleep(0.005)

        knocking = asyncio.create_task(knock())
        for step in (5, 7):
            rows = [
                StatisticData(
                    start=dt_util.utc_from_timestamp((now - hours + n) * 3600),
                    sum=step * n,
                )
                for n in range(hours - 1)
            ]
            statistics.async_add_external_statistics(hass, found[name][1], rows)
            await get_instance(hass).async_block_till_done()
            began = time.monotonic()
            await hass.config_entries.async_reload(entry.entry_id)
            await imported(hass)
        knocking.cancel()
        adopted = await meters.journal.async_run(
            lambda db: db.execute(
                "SELECT count(*) FROM corrections WHERE amount = 7"
            ).fetchone()
        )
        assert adopted[0] >= hours - 3
        return time.monotonic() - began, max(waits)


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    async with in_other_process(Loggers) as loggers:
        took = {
            hours: await _import_twice(loggers, hours) for hours in (1000, 2000, 4000)
        }
    for hours, (seconds, _) in took.items():
        yield Figure(f"taking over a second import of {hours:,} hours", seconds, "s")
    yield Figure(
        "  4,000 hours over 1,000", took[4000][0] / took[1000][0], "x", at_most=4.5
    )
    wait = max(wait for _, wait in took.values())
    yield Figure(
        "  longest wait for the journal meanwhile", 1000 * wait, "ms", at_most=250
    )
    async with in_other_process(Loggers) as loggers, home_assistant() as hass:
        port = free_port()
        await add_loggers(hass, _LOGGERS, port)
        for entry in hass.config_entries.async_entries(DOMAIN):
            # The first format describes meters in the fewest words.
            hass.config_entries.async_update_entry(
                entry, options={"inputs": _INPUTS}, minor_version=1
            )
            await hass.config_entries.async_reload(entry.entry_id)
        await loggers.fill(_LOGGERS, range(-1, 0))
        await loggers.call(_LOGGERS, port)
        await imported(hass)
        async with hold_meters(hass) as store:
            await store.journal.async_run(_add_a_year)
        # An import keeps the weekly costs of prices with zones. Here a report has to.
        _, seconds, _ = await _report(hass, 1)
        yield Figure("working out a year's costs for 500 night rates", seconds, "s")
        for name, days, ago, closes in _REPORTS:
            lines, seconds, stall = await _report(hass, days, ago, close=closes)
            use = days * 24 * _PULSES_AN_HOUR / 100
            right = sum(abs(line["use"] - use) < _SECONDS_OF_USE for line in lines)
            yield Figure(name, seconds, "s", at_most=2)
            yield Figure("  longest loop stall", 1000 * stall, "ms", at_most=50)
            yield Figure("  meters missing or wrong", 2000 - right, "", at_most=0)
