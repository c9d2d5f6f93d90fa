"""The sensors for months, continuous flow and no flow."""

import asyncio
from datetime import UTC, datetime
import time

from tests.common import state
from tests.families.rtu.conftest import HOUR, describe, entity

from .conftest import WATER

FLOW = entity("binary_sensor", "water_1_continuous_flow")
NO_FLOW = entity("binary_sensor", "water_1_no_flow")


def months(hass):
    return [state(hass, f"{WATER}_{which}_month") for which in ("last", "this")]


def seen(alarms):
    return [(alarm["event_type"], alarm["alarm"]) for alarm in alarms]


async def test_months_go_by_local_time_and_the_stamps(
    hass, clock, entry, logger, dial_in
):
    await hass.config.async_set_time_zone("Europe/Moscow")
    midnight = int(datetime(2026, 11, 30, 21, tzinfo=UTC).timestamp())
    for hour, count in ((-2, 100), (0, 130), (3, 135)):
        logger.log_reading(midnight + hour * HOUR, [count, 0, 0, 0])
    await dial_in()
    assert months(hass) == ["0.3", "0.05"]
    clock.jump_wall_clock(midnight + 31 * 24 * HOUR - time.time())
    await asyncio.sleep(65)
    assert months(hass) == ["0.05", "unknown"]


async def test_a_spare_input_has_one_entity(hass, entry, upload):
    await upload(1, 2)
    shown = hass.states.async_entity_ids()
    assert [sum(name in e for e in shown) for name in ("pulses_2", "water_1")] == [1, 4]


async def test_flow_in_every_hour_of_a_day_is_an_alarm(hass, entry, upload, alarms):
    await upload(*range(100, 124))
    assert state(hass, FLOW) == "unknown"
    await upload(124)
    await hass.config_entries.async_reload(entry.entry_id)
    assert (state(hass, FLOW), seen(alarms)) == ("on", [("raised", "continuous_flow")])
    await upload(130, step=5 * HOUR)
    assert (state(hass, FLOW), len(alarms)) == ("unknown", 1)
    await upload(130)
    assert (state(hass, FLOW), seen(alarms)[1:]) == (
        "off",
        [("cleared", "continuous_flow")],
    )


async def test_a_stopped_meter_is_an_alarm_and_silence_is_not(
    hass, clock, entry, upload, alarms
):
    await upload(100, 110)
    assert state(hass, NO_FLOW) is None
    await describe(hass, entry, no_flow_days=3)
    clock.jump_wall_clock(9 * 24 * HOUR)
    await hass.config_entries.async_reload(entry.entry_id)
    assert (state(hass, NO_FLOW), alarms) == ("off", [])
    await upload(110)
    assert state(hass, NO_FLOW) == "on"
    await upload(111)
    assert seen(alarms) == [("raised", "no_flow"), ("cleared", "no_flow")]


async def test_an_alarm_ends_when_its_input_is_no_meter_any_more(
    hass, clock, entry, upload, alarms
):
    await upload(100, 110)
    await describe(hass, entry, no_flow_days=3)
    clock.jump_wall_clock(9 * 24 * HOUR)
    await upload(110)
    await describe(hass, entry, kind="pulses")
    assert seen(alarms) == [("raised", "no_flow"), ("cleared", "no_flow")]
