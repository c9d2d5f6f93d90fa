"""What a logger takes over from the one that it replaces."""

import asyncio

import pytest

from simulators.rtu import Logger
from tests.common import reconfigure, statistic, submit

from .conftest import HOUR, IMEI, KEY, NOON, STATISTIC, add_logger, log_counts, on

OTHER = "863703030668243"


@pytest.fixture
async def entry(hass, recorder, port):
    return await add_logger(hass, port)


@pytest.fixture
def new(clock):
    return Logger(OTHER, KEY.encode(), "rtu602", revision="1.12")


@pytest.fixture
def swap(hass, entry, port):
    async def swap(imei=OTHER):
        fields = {"key": KEY, "port": port, "listen_address": "127.0.0.1"}
        await submit(hass, await reconfigure(hass, entry, imei=imei, **fields), {})
        await asyncio.sleep(2)

    return swap


async def hear(logger, port):
    await logger.call("127.0.0.1", port)
    await asyncio.sleep(3)


async def total(hass):
    return list((await statistic(hass, STATISTIC, "sum")).values())[-1]


@pytest.mark.parametrize("spare", ["empty", "used elsewhere", "unset clock"])
async def test_use_counts_from_the_first_call(
    hass, clock, logger, new, port, swap, spare
):
    log_counts(logger, [5000, 5020, 5050], end=NOON - 5 * HOUR)
    await hear(logger, port)
    if spare == "used elsewhere":
        log_counts(new, range(1000, 6001, 500), end=NOON - HOUR)
    elif spare == "unset clock":
        new.unset_clock()
    new.set_counters(6000)
    await swap()
    await hear(new, port)
    for count in (6007, 6014):
        clock.jump_wall_clock(HOUR)
        new.log_reading(new.now, [count, 0, 0, 0])
        await hear(new, port)
    assert await total(hass) == 64


async def test_a_mistyped_imei_loses_no_archive(hass, logger, port, swap):
    log_counts(logger, [100, 110], end=NOON - 5 * HOUR)
    await hear(logger, port)
    await swap()
    await swap(IMEI)
    log_counts(logger, [110, 120, 130, 140])
    await hear(logger, port)
    assert await total(hass) == 40


@on("rtu602")
@pytest.mark.parametrize("is_wet", [False, True])
async def test_the_old_loggers_alarms_end(
    hass, entry, logger, new, port, swap, alarms, is_wet
):
    def cleared():
        return sorted(a["alarm"] for a in alarms if a["event_type"] == "cleared")

    logger.log_leak(wet=True)
    logger.log_power(False)
    await hear(logger, port)
    await swap()
    await hass.config_entries.async_reload(entry.entry_id)
    assert cleared() == []
    new.set_input_state(5, 3 * is_wet)
    for _ in range(2):
        await hear(new, port)
    assert cleared() == (["power"] if is_wet else ["leak", "power"])
    if is_wet:
        new.log_leak(wet=False)
        await hear(new, port)
        assert cleared() == ["leak", "power"]
