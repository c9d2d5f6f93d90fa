"""Revision 1.12, and what sets its three models apart."""

import asyncio
import logging

from homeassistant.helpers import device_registry as dr
import pytest

from custom_components.fieldlink.diagnostics import async_get_config_entry_diagnostics
from custom_components.fieldlink.protocols.rtu.parameters import by_number
from simulators.rtu import InputType, Schedule
from tests.common import act, call, device_id, fails_with, state, statistic

from .conftest import (
    HOUR,
    IMEI,
    NOON,
    STATISTIC,
    add_logger,
    describe,
    entity,
    log_counts,
    on,
    outcomes,
)

OUTPUT = entity("switch", "output_2")


@pytest.fixture
async def entry(hass, recorder, port):
    return await add_logger(hass, port)


def switches(hass):
    return [state(hass, entity("switch", f"output_{n}")) for n in range(1, 5)]


async def pulse(hass, seconds):
    data = {"entity_id": OUTPUT, "duration": seconds}
    await hass.services.async_call("fieldlink", "pulse", data, blocking=True)


@on("rtu102", "rtu602", "rtu800")
async def test_the_model_decides_the_entities(hass, entry, logger, dial_in):
    assert (await dial_in()).ended_by == "server"
    device = dr.async_get(hass).async_get(device_id(hass, entry))
    assert device.model_id == logger.model.upper()
    assert switches(hass) == ["off" if logger.model == "rtu602" else None] * 4
    has = [
        state(hass, entity(*e)) is not None
        for e in (("event", "serial_data"), ("sensor", "pulses_in6"))
    ]
    assert has == [logger.model != "rtu102", logger.model == "rtu800"]


@on("rtu602", "rtu800")
def test_the_table_has_every_parameter_in_its_size(logger):
    unlisted = (16, 221, 222, 223, 224)
    sizes = {
        n: row.size for n, row in logger.variant.table.items() if n not in unlisted
    }
    assert {n: by_number(n).size for n in sizes} == sizes


@on("rtu800")
@pytest.mark.parametrize("ack", [9, 14])
@pytest.mark.parametrize("in_telemetry", [True, False])
async def test_the_further_inputs(
    hass, entry, logger, dial_in, alarms, ack, in_telemetry
):
    logger.telemetry_ack, logger.extended_in_telemetry = ack, in_telemetry
    await describe(hass, entry, number="12")
    logger.set_input_type("IN2", InputType.TEMPERATURE)
    logger.set_input_type("IN3", InputType.LEAK)
    logger.set_input_type("S", InputType.COUNTER)
    for hour in range(3):
        further = [5 * hour, 0x15151515, 0, 0, 0, 100 * hour, 7 * hour]
        logger.log_reading(NOON + (hour - 2) * HOUR, [hour, 0, 0, 0, *further])
    logger.log_leak("IN3")
    assert ((await dial_in()).ended_by, logger.pending) == ("server", [])
    for number, column, value in (
        (1, "sum", 2),
        (7, "sum", 10),
        (8, "mean", 21),
        (12, "sum", 2),
        (13, "sum", 14),
    ):
        rows = await statistic(hass, f"fieldlink:rtu_{IMEI}_{number}", column)
        assert rows[NOON - HOUR] == pytest.approx(value)
    assert state(hass, entity("sensor", "pulses_s")) == "14"
    assert state(hass, entity("binary_sensor", "leak_in3")) == "on"
    assert [(a["alarm"], a["source"]) for a in alarms] == [("leak", "input_9")]


@pytest.mark.parametrize(
    ("logger", "action", "fields", "writes"),
    [
        (
            ("rtu102", "1.12"),
            "write_parameter",
            {"parameter": 22, "value": 3585},
            {22: 3585},
        ),
        (
            ("rtu102", "1.12"),
            "write_parameter",
            {"parameter": 48, "value": 14},
            {48: 14},
        ),
        (
            ("rtu602", "1.12"),
            "write_parameter",
            {"parameter": 118, "value": 2},
            {118: 2},
        ),
        (
            ("rtu800", "1.12"),
            "write_parameter",
            {"parameter": 287, "value": 9},
            {287: 9},
        ),
        (
            ("rtu800", "1.12"),
            "set_input_type",
            {"input": "in 6", "type": "leak"},
            {261: 2},
        ),
        (
            ("rtu800", "1.12"),
            "set_input_type",
            {"input": "S", "type": "counter"},
            {97: 0},
        ),
        (("rtu102", "1.12"), "set_schedule", {"period": "hourly"}, {45: 3}),
        (
            ("rtu800", "1.12"),
            "set_schedule",
            {"period": "hourly", "every": 15},
            {45: 3, 209: 2},
        ),
        (
            ("rtu602", "1.12"),
            "set_schedule",
            {"period": "daily", "time": "1:30", "on_battery": True},
            {210: 1, 211: 0, 212: 90},
        ),
        (
            ("rtu602", "1.12"),
            "set_schedule",
            {"period": "off", "on_battery": True},
            {210: 0},
        ),
    ],
    indirect=["logger"],
)
async def test_the_new_settings_are_written(
    hass, entry, logger, dial_in, results, action, fields, writes
):
    await act(hass, f"rtu_{action}", entry, **fields)
    calling = asyncio.create_task(dial_in())
    await asyncio.sleep(3)
    logger.hang_up()
    await calling
    assert {number: logger.number(number) for number in writes} == writes
    assert outcomes(results) == ["done"] * len(writes)


@on("rtu102")
async def test_what_a_model_lacks_is_refused(hass, entry, dial_in, results):
    await act(hass, "rtu_read_parameter", entry, parameter=256)
    assert (await dial_in()).rejected_frames == []
    assert (results[0]["event_type"], results[0]["reason"]) == ("failed", "unsupported")
    for action, fields, error in (
        ("read_parameter", {"parameter": 256}, "rtu_other_model"),
        ("write_parameter", {"parameter": 16, "value": "00"}, "rtu_read_only"),
        ("set_input_type", {"input": 7, "type": "off"}, "rtu_other_model"),
        ("set_schedule", {"period": "hourly", "every": 5}, "rtu_other_model"),
        ("set_schedule", {"period": "hourly", "on_battery": True}, "rtu_other_model"),
        ("set_schedule", {"period": "off"}, "rtu_schedule_needed"),
        ("set_schedule", {"period": "daily"}, "rtu_time_needed"),
        (
            "set_schedule",
            {"period": "daily", "time": "1:00", "every": 5},
            "rtu_only_hourly",
        ),
    ):
        with fails_with(error):
            await act(hass, f"rtu_{action}", entry, **fields)


@on("rtu602")
async def test_fast_pulses_are_all_booked(hass, entry, logger, dial_in):
    logger.set_sampling(100)
    logger.log_pulses(NOON - 3 * HOUR, NOON, {1: 30})
    await dial_in()
    assert (await statistic(hass, STATISTIC))[NOON - HOUR] == 3 * 30 * HOUR


@on("rtu602")
@pytest.mark.parametrize("named", [2, None])
async def test_a_current_alarm_is_cleared_at_its_input(
    entry, logger, dial_in, alarms, named
):
    logger.set_input_type(2, InputType.CURRENT_LOOP)
    for at, level in enumerate(("high", "normal", "low", "normal")):
        logger.log_current_loop(named if at else 2, level, at=NOON + at)
    logger.log_value_change(3)
    await dial_in()
    assert [
        (a["event_type"], a["alarm"], a["source"], a["detail"]) for a in alarms
    ] == [
        ("raised", "current", "input_2", "high"),
        ("cleared", "current", "input_2", None),
        ("raised", "current", "input_2", "low"),
        ("cleared", "current", "input_2", None),
        ("notice", "value_changed", "input_3", None),
    ]


@on("rtu602")
@pytest.mark.parametrize(("has_power", "overdue"), [(True, "on"), (False, "off")])
async def test_overdue_follows_the_schedule_in_force(
    hass, clock, entry, logger, dial_in, has_power, overdue
):
    logger.set_schedule(Schedule.HOURLY)
    logger.set_battery_schedule(Schedule.DAILY)
    logger.log_power(has_power)
    await dial_in()
    clock.jump_wall_clock(12 * HOUR)
    await asyncio.sleep(61)
    assert state(hass, entity("binary_sensor", "overdue")) == overdue


@on("rtu602")
@pytest.mark.parametrize("mask", [2**64 - 1, 2**63 - 1])
async def test_outputs_are_reported_or_read(hass, entry, logger, dial_in, mask):
    logger.telemetry_mask = mask
    logger.set_output(1, True)
    logger.set_output(3, True)
    await dial_in()
    assert switches(hass) == ["on", "off", "on", "off"]


@on("rtu602")
async def test_a_pulse_uses_the_timer_and_never_cuts_short(
    hass, entry, logger, dial_in, results
):
    await pulse(hass, 59.5)
    await pulse(hass, 60)
    await dial_in()
    await pulse(hass, 1)
    await dial_in()
    assert (state(hass, OUTPUT), logger.outputs[1]) == ("on", True)
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(60)
    assert state(hass, OUTPUT) == "off"
    assert logger.output_history == [(2, True), (2, False)]
    await call(hass, "turn_on", OUTPUT)
    await pulse(hass, 0.2)
    await dial_in()
    await asyncio.sleep(10)
    assert (state(hass, OUTPUT), logger.outputs[1]) == ("on", True)
    assert results[-1]["reason"] == "already_on"


@on("rtu602")
async def test_a_refused_pulse_ends_nothing_later(
    hass, entry, logger, dial_in, results
):
    logger.set_number(153, 1)
    await pulse(hass, 60)
    await dial_in()
    logger.set_output(2, True)
    await dial_in()
    await asyncio.sleep(60)
    assert (outcomes(results), state(hass, OUTPUT)) == (["failed"], "on")


@on("rtu602", revision="1.6")
async def test_firmware_without_a_timer_refuses_a_pulse(hass, entry, dial_in):
    await dial_in()
    with fails_with("rtu_no_timer"):
        await pulse(hass, 3)


@pytest.mark.parametrize("transport", ["tcp", "udp"])
@pytest.mark.parametrize("behind", [3 * HOUR, 40 * 24 * HOUR])
@pytest.mark.parametrize("is_cut", [False, True])
async def test_a_slow_clock_at_first_contact(
    hass, entry, logger, dial_in, transport, behind, is_cut
):
    logger.set_slow_clock(behind)
    logger.events_per_packet = 1
    logger.faults.lose_replies = int(transport == "udp")
    logger.faults.disconnect_after_packets = 3 if is_cut else None
    log_counts(logger, [10, 12, 17, 18, 28], end=NOON - behind)
    await dial_in(transport)
    await dial_in(transport)
    rows = await statistic(hass, STATISTIC)
    booked = [rows[NOON - back * HOUR] for back in (4, 3, 2, 1)]
    assert booked == pytest.approx([2, 7, 8, 18], abs=0.02)
    assert abs(logger.clock_offset) < 2


@on("rtu800")
async def test_extended_records_show_no_secret(hass, entry, logger, dial_in, caplog):
    caplog.set_level(logging.DEBUG, "custom_components.fieldlink")
    iccid = b"89701010012345678901"
    logger.params[9], logger.params[230] = iccid + b"\0", b"novelty"
    await act(hass, "rtu_write_parameter", entry, parameter=286, value=0x0A0B0C)
    await act(hass, "rtu_read_parameter", entry, parameter=230)
    await dial_in()
    assert "0a 1e 01 04 0c 0b 0a 00" in caplog.text
    frames = (await async_get_config_entry_diagnostics(hass, entry))["frames"]
    ours = "".join(r.getMessage() for r in caplog.records if "fieldlink" in r.name)
    for secret in (iccid, b"novelty"):
        for form in (secret.decode(), secret.hex(), secret.hex(" ")):
            assert form not in ours + str(frames)
