from datetime import UTC, datetime
from itertools import pairwise

from homeassistant.components.recorder import statistics
from homeassistant.data_entry_flow import FlowResultType
import pytest

from custom_components.fieldlink.const import DOMAIN
from tests.common import options_flow, statistic, statistic_metadata, submit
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

ANSWERING = ("meter_report", "meter_replace")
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
        DOMAIN, action, fields, True, context, target, action in ANSWERING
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


async def answer(hass, form, fields):
    return await submit(hass, form, fields, flows=hass.config_entries.options)


def options_of(form, name):
    """The labels of a list in a form, by their values."""
    field = form["data_schema"].schema.get(name)
    return {o["value"]: o["label"] for o in field.config["options"]} if field else {}


async def history(hass, entry, **meter):
    form = await options_flow(hass, entry, "meter_history", meter)
    return list(options_of(form, "kept_entries").values())


async def untick(hass, entry, words, *, is_undone=True, **meter):
    """Undo the newest entry with these words, or bring it back."""
    form = await options_flow(hass, entry, "meter_history", meter)
    labels = options_of(form, "kept_entries")
    ticked = {key for key in labels if "undone" not in labels[key]}
    key = next(k for k in labels if words in labels[k] and (k in ticked) == is_undone)
    done = await answer(hass, form, {"kept_entries": list(ticked ^ {key})})
    assert done["type"] is FlowResultType.CREATE_ENTRY, done
