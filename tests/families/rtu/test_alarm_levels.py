"""What the archive leaves out of the alarms follows from the levels."""

import asyncio
import time

import pytest

from simulators.rtu.parameters import Param
from tests.common import state

from .conftest import entity, on


@pytest.fixture
def call_and_settle(entry, dial_in, alarms):
    async def call_and_settle():
        alarms.clear()
        await dial_in()
        await asyncio.sleep(12)
        return [(each["event_type"], each["alarm"]) for each in alarms]

    return call_and_settle


async def test_a_fault_from_before_the_first_call_is_raised_once(
    hass, logger, call_and_settle
):
    logger.log_leak(wet=True)
    logger.archive.clear()
    assert await call_and_settle() == [("raised", "leak")]
    assert await call_and_settle() == []
    assert state(hass, entity("sensor", "active_alarm")) == "leak"
    logger.log_leak(wet=False)
    assert await call_and_settle() == [("cleared", "leak")]


async def test_an_event_that_comes_after_its_level_is_not_told_again(
    logger, call_and_settle
):
    at = int(time.time()) - 60
    logger.log_leak(wet=True, at=at)
    logger.archive.clear()
    assert await call_and_settle() == [("raised", "leak")]
    logger.log_leak(wet=True, at=at)
    assert await call_and_settle() == []


async def test_a_leak_that_ends_behind_a_wiring_fault_is_cleared(
    hass, logger, call_and_settle
):
    logger.log_leak(wet=True)
    logger.log_line_fault(5, "open")
    logger.log_line_fault(5, "normal")
    assert (await call_and_settle())[-1] == ("cleared", "leak")
    assert state(hass, entity("binary_sensor", "alarm_state")) == "off"


async def test_pulses_that_were_too_fast_are_over_at_a_call_without_them(
    logger, call_and_settle
):
    for ago in (60, 30):
        logger.log_pulse_rate(1, at=int(time.time()) - ago)
        assert await call_and_settle() == [("raised", "pulse_rate")]
    assert await call_and_settle() == [("cleared", "pulse_rate")]


@on("rtu602")
async def test_a_flat_battery_is_cleared_by_a_good_one(logger, call_and_settle):
    logger.set_number(Param.BATTERY_BEFORE, 2800)
    logger.log_flat_battery()
    assert await call_and_settle() == [("raised", "battery")]
    assert await call_and_settle() == []
    logger.set_number(Param.BATTERY_BEFORE, 3500)
    assert await call_and_settle() == [("cleared", "battery")]


async def test_an_input_that_is_switched_off_has_no_alarm(logger, call_and_settle):
    logger.log_leak(wet=True)
    assert await call_and_settle() == [("raised", "leak")]
    logger.set_number(97, 5)
    assert await call_and_settle() == [("cleared", "leak")]
