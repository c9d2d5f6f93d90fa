"""The forms for thresholds and schedules, and the details that a logger tells."""

import asyncio
from contextlib import nullcontext

import pytest

from simulators.rtu import Logger
from simulators.rtu.parameters import Param
from tests.common import (
    act,
    as_shown,
    enable_entities,
    fails_with,
    options_flow,
    pulse,
    state,
    submit,
)

from .conftest import IMEI, KEY, entity, on, outcomes

VALVE = {"low": 0, "high": 12000, "output": "3", "active_when": ["above"]}


async def thresholds(hass, entry, number="2", *fields):
    return await options_flow(
        hass, entry, "rtu_watched_input", {"input": number}, *fields
    )


@on("rtu602")
async def test_an_input_drives_an_output(hass, entry, logger, dial_in, results):
    await dial_in()
    extra = {"hysteresis": 500, "largest_change": 40, "base_value_seconds": 9}
    assert (await thresholds(hass, entry, "2", VALVE | extra))["reason"] == "rtu_queued"
    assert as_shown(await thresholds(hass, entry)) == VALVE | extra | {"enabled": True}
    await dial_in()
    numbers = (165, 161, 217, 182, 180, 173, 169, 157, 154)
    assert [logger.number(n) for n in numbers] == [0, 12000, 500, 40, 9, 4, 2, 1, 1]
    assert set(outcomes(results)) == {"done"}

    await thresholds(hass, entry, "2", VALVE | {"output": "1"})
    await dial_in()
    assert [logger.number(n) for n in (169, 152, 154)] == [0, 1, 0]
    await thresholds(hass, entry, "2", VALVE | {"output": "1", "enabled": False})
    await dial_in()
    assert [logger.number(n) for n in (169, 157, 152)] == [255, 0, 0]


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"high": None}, "rtu_thresholds_needed"),
        ({"low": 13000}, "rtu_thresholds_backwards"),
        ({"active_when": []}, "rtu_zones_needed"),
        ({"active_when": ["below", "within", "above"]}, "rtu_zones_needed"),
        ({}, "rtu_output_taken"),
    ],
)
async def test_thresholds_that_cannot_work(hass, entry, changes, error):
    await thresholds(hass, entry, "1", VALVE)
    fields = {k: v for k, v in (VALVE | changes).items() if v is not None}
    result = await thresholds(hass, entry, "2", fields)
    assert list(result["errors"].values()) == [error]


@pytest.mark.parametrize(
    ("logger", "has_thresholds"),
    [
        (("rtu102", "1.12"), False),
        (("rtu602", "1.6"), False),
        (("rtu602", "1.12"), True),
    ],
    indirect=["logger"],
)
async def test_only_a_logger_with_thresholds_offers_them(
    hass, entry, dial_in, has_thresholds
):
    await dial_in()
    menu = await options_flow(hass, entry)
    assert ("rtu_watched_input" in menu["menu_options"]) == has_thresholds


async def test_the_forms_need_a_running_entry(hass, entry):
    await hass.config_entries.async_unload(entry.entry_id)
    assert (await thresholds(hass, entry))["reason"] == "not_loaded"
    assert (await options_flow(hass, entry, "rtu_schedule"))["reason"] == "not_loaded"


@pytest.mark.parametrize(
    ("zone", "shown", "expected"),
    [
        ("Asia/Yekaterinburg", "UTC+05:00", [5, 0]),
        ("Asia/Kolkata", "UTC+05:30", [5, 30]),
        ("Pacific/Marquesas", "UTC-09:30", [-9, -30]),
    ],
)
@on("rtu102")
async def test_the_schedule_offers_our_time_zone(
    hass, entry, logger, dial_in, zone, shown, expected
):
    await hass.config.async_set_time_zone(zone)
    await dial_in()
    form = await options_flow(hass, entry, "rtu_schedule")
    assert form["description_placeholders"] == {"theirs": "UTC+03:00", "ours": shown}
    fields = as_shown(form, period="weekly", time="06:30:00", days=["1", "4"])
    flows = hass.config_entries.options
    form = await submit(hass, form, fields, flows=flows)
    assert form["errors"] == {"confirm": "rtu_needs_confirmation"}
    await submit(hass, form, fields | {"confirm": True}, flows=flows)
    await dial_in()
    signed = [int.from_bytes(logger.value(n), signed=True) for n in (48, 208)]
    assert (signed, logger.number(45), logger.number(46)) == (expected, 1, 390)
    form = await options_flow(hass, entry, "rtu_schedule")
    assert form["step_id"] == "rtu_schedule"
    assert (as_shown(form)["time"], as_shown(form)["days"]) == ("06:30:00", ["1", "4"])


async def test_the_time_zone_can_be_left(hass, entry, logger, dial_in):
    await hass.config.async_set_time_zone("Asia/Omsk")
    await dial_in()
    fields = {"set_time_zone": False, "period": "hourly"}
    await options_flow(hass, entry, "rtu_schedule", fields)
    await dial_in()
    assert (logger.number(48), logger.number(45)) == (3, 3)


@on("rtu602")
async def test_a_silent_device_on_the_port_is_a_failure(
    hass, entry, logger, dial_in, results
):
    await act(hass, "rtu_set_serial_mode", entry)
    await act(hass, "rtu_send_serial", entry, data="01")
    call = asyncio.create_task(dial_in())
    await asyncio.sleep(20)
    logger.hang_up()
    await call
    assert outcomes(results) == ["done", "failed"]
    assert results[1]["reason"] == "silent"


@pytest.mark.parametrize(
    ("firmware", "has_timers"),
    [
        *(
            (f"RTU600.{release}", False)
            for release in ("01.0030", "00.0099", "02.0040")
        ),
        *((f"RTU600.{release}", False) for release in ("03.0022", "04.0020")),
        *((f"RTU600.{release}", True) for release in ("03.0023", "04.0021", "05.0001")),
    ],
)
@on("rtu602")
async def test_which_firmware_can_pulse(
    hass, entry, logger, dial_in, firmware, has_timers
):
    logger.set_text(Param.FIRMWARE, firmware)
    await dial_in()
    with nullcontext() if has_timers else fails_with("rtu_no_timer"):
        await pulse(hass, entity("switch", "output_1"), 3)
    assert state(hass, entity("sensor", "pending_commands")) == str(int(has_timers))


async def test_a_threshold_drives_only_an_output_that_exists(hass, entry):
    for value in ("4", "7", "254"):
        with fails_with("rtu_out_of_range"):
            await act(hass, "rtu_write_parameter", entry, parameter="171", value=value)
    for value in ("3", "255"):
        result = await act(
            hass, "rtu_write_parameter", entry, parameter="168", value=value
        )
        assert result["value"] == int(value)


@on("rtu602")
async def test_events_name_the_sim_and_the_voltage(entry, logger, dial_in, alarms):
    logger.log_failed_call(2, sim=1)
    logger.log_sim_idle(0)
    logger.log_depassivation(3400)
    logger.log_flat_battery(2810)
    await dial_in()
    assert [each.get("sim") or each["loaded_voltage"] for each in alarms] == [
        2,
        1,
        3.4,
        2.81,
    ]
    assert ", SIM 2): " in alarms[0]["message"]
    assert alarms[3]["message"].startswith("Battery low (2.81 V under load): ")


async def test_the_operator_the_network_and_the_loops(hass, entry, port):
    logger = Logger(IMEI, KEY.encode(), "rtu602", nbiot=True, revision="1.12")
    await logger.call("127.0.0.1", port)
    await enable_entities(hass, entry)
    names = ("operator", "network_type", "input_6_resistance")
    shown = [state(hass, entity("sensor", name)) for name in names]
    assert shown == ["25002", "nb_iot", "5600"]


@on("rtu602")
async def test_changes_while_the_logger_sleeps_all_arrive(hass, entry, logger, dial_in):
    shared = VALVE | {"base_value_seconds": 60}
    await thresholds(hass, entry, "1", shared | {"output": "1"})
    await thresholds(hass, entry, "2", shared | {"output": "2"})
    await act(hass, "rtu_set_thresholds", entry, input=1, high=500)
    await dial_in()
    assert [logger.number(n) for n in (152, 153, 156, 157, 168, 169, 160)] == [
        1,
        1,
        1,
        1,
        0,
        1,
        500,
    ]
    await thresholds(hass, entry, "1", VALVE | {"low": 600, "output": "3"})
    await thresholds(hass, entry, "2", VALVE | {"output": "1"})
    await dial_in()
    assert [logger.number(n) for n in (152, 153, 154, 168, 169)] == [1, 0, 1, 2, 0]


@on("rtu602")
async def test_an_output_is_freed_first_and_one_that_is_unknown_stays(
    hass, entry, logger, dial_in
):
    logger.set_number(170, 3)
    await thresholds(hass, entry, "3", {"low": 1, "high": 2})
    await thresholds(hass, entry, "1", VALVE)
    await dial_in()
    await thresholds(hass, entry, "1", {"low": 13000, "high": 14000})
    written = [number for number, _ in (await dial_in()).writes if number > 150]
    assert (logger.number(170), written[:3]) == (3, [154, 160, 164])
