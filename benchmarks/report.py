"""A report on 2,000 meters, each with a year of hourly readings."""

from collections.abc import AsyncIterator
from datetime import timedelta
import sqlite3
import time
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from custom_components.fieldlink.const import DOMAIN
from custom_components.fieldlink.meters.service import hold_meters
from demo.home_assistant import free_port

from .harness import Figure, home_assistant, imported, in_other_process, loop_lags
from .rtu import Loggers, add_loggers

_LOGGERS = range(500)
_HOURS = 8760
_PULSES_AN_HOUR = 3
_WATER = {"kind": "water", "weight": 0.01, "prices": {"2020-01-01": 50}}
_NIGHT_RATE = {"2020-01-01": [6, [[3, [[0, 420], [1380, 1440]]]]]}
_POWER = {"kind": "electricity", "weight": 0.01, "prices": _NIGHT_RATE}
_INPUTS = {"1": _WATER, "2": _WATER, "3": _WATER, "4": _POWER}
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
    db.execute("DELETE FROM costs")


async def _report(hass: HomeAssistant, days: int) -> tuple[Any, float, float]:
    """The meters' lines, the seconds that they took, and the longest stall."""
    end = dt_util.utcnow() - timedelta(days=1)
    data = {"entity_id": "all", "start": end - timedelta(days=days), "end": end}
    async with loop_lags() as lags:
        began = time.monotonic()
        found: Any = await hass.services.async_call(
            DOMAIN, "meter_report", data, True, return_response=True
        )
        return found["meters"], time.monotonic() - began, max(lags)


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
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
        for days in (30, 360):
            lines, seconds, stall = await _report(hass, days)
            use = days * 24 * _PULSES_AN_HOUR / 100
            right = sum(abs(line["use"] - use) < 1e-6 for line in lines)
            name = f"a report on 2,000 meters, over {days} days"
            yield Figure(name, seconds, "s", at_most=5)
            yield Figure("  longest loop stall", 1000 * stall, "ms", at_most=50)
            yield Figure("  meters missing or wrong", 2000 - right, "", at_most=0)
