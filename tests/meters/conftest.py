from datetime import UTC, datetime
from itertools import pairwise

from homeassistant.components.recorder import statistics
import pytest

from custom_components.fieldlink.const import DOMAIN
from tests.common import statistic, statistic_metadata
from tests.families.rtu.conftest import (  # noqa: F401
    STATISTIC,
    add_logger,
    alarms,
    describe,
    dial_in,
    entity,
    logger,
    port,
)

WATER = entity("sensor", "water_1")


def moment(at):
    return datetime.fromtimestamp(at, UTC)


async def hours(hass, statistic_id=STATISTIC):
    """The use in each hour after the first row."""
    sums = (await statistic(hass, statistic_id)).values()
    return [round(new - old, 6) for old, new in pairwise(sums)]


async def dials(hass):
    return list((await statistic(hass, STATISTIC, "state")).values())


async def put_rows(hass, rows):
    """Write rows under the meter's id, as an import or a restore does."""
    metadata = await statistic_metadata(hass, STATISTIC)
    rows = [{"start": moment(hour), **row} for hour, row in rows.items()]
    statistics.async_add_external_statistics(hass, metadata, rows)


async def on_meter(hass, action, target=WATER, context=None, **fields):
    target = {"entity_id": target} if isinstance(target, str) else target
    return await hass.services.async_call(
        DOMAIN, action, fields, True, context, target, action == "meter_report"
    )


async def report(hass, start, end, target=WATER):
    found = await on_meter(
        hass, "meter_report", target, start=moment(start), end=moment(end)
    )
    (line,) = found["meters"]
    return line


@pytest.fixture
async def entry(hass, recorder, port):  # noqa: F811
    """A logger whose first input is a water meter with 10 litres a pulse."""
    entry = await add_logger(hass, port)
    await describe(hass, entry)
    return entry


@pytest.fixture
def upload(logger, dial_in, clock):  # noqa: F811
    """Let an hour pass for each count, and have the logger call."""

    async def upload(*counts, step=3600):
        for count in counts:
            clock.jump_wall_clock(step)
            logger.log_reading(logger.now // 3600 * 3600, [count, 0, 0, 0])
        await dial_in()

    return upload
