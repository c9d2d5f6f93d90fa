import asyncio
import time

import pytest

from simulators.pulsar_meter import Meter, household
from tests.common import add_entry, statistic

HOUR, DAY = 3600, 86400
WATER = "sensor.pulsar_12345678_water"
STATISTIC = "fieldlink:pulsar_meter_12345678_1"


@pytest.fixture
def meter(clock):
    return Meter(histories={1: household(3, total=5)}, jitter=0)


@pytest.fixture
async def add(recorder, hass, new_bus):
    """Puts meters on a line, and adds the first. Afterwards, none was written to."""
    await hass.config.async_set_time_zone("UTC")
    added = []

    async def add(meter, *others, wait=30, **fields):
        added.append(meter)
        add.bus = new_bus(meter, *others, baudrate=9600)
        add.device = await add.bus.serve_tcp()
        entry = await add_entry(hass, "pulsar_meter", device=add.device, **fields)
        await asyncio.sleep(wait)
        return entry

    yield add
    assert [meter.writes for meter in added] == [[]] * len(added)


async def errors_in_hours(hass, history, hours, statistic_id=STATISTIC, step=1):
    """In litres, how far the use since each of the last hours is from the truth."""
    sums, end = await statistic(hass, statistic_id), int(time.time()) // HOUR * HOUR
    return {
        round(
            1000
            * (
                sums[end - HOUR]
                - sums[at - HOUR]
                - (history.total_at(end) - history.total_at(at))
            )
        )
        for at in range(end - hours * HOUR, end, step * HOUR)
    }
