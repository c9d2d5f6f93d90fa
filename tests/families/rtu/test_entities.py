import asyncio
import json

from homeassistant.util import dt as dt_util
import pytest
from pytest_unordered import unordered

from custom_components.fieldlink.diagnostics import async_get_config_entry_diagnostics
from simulators.rtu import InputType, Logger
from tests.common import act, enable_entities, entities_overview, set_options, state

from .conftest import HOUR, IMEI, KEY, NOON, add_logger, entity, log_counts


@pytest.mark.parametrize(
    ("types", "counters"),
    [
        ((0, 1, 3, 7, 2, 4), (4387, 0, 0x17131516, 5400)),
        ((11, 6, 8, 9, 5, 5), (640, 0xFFC9FFCE, 12, 12500)),
        ((10, 5, 5, 77, 1, 5), (9, 0, 0, 0)),
    ],
    ids=["usual", "special", "newer"],
)
@pytest.mark.usefixtures("all_entities")
async def test_entities_follow_the_input_types(
    hass, entry, logger, dial_in, snapshot, types, counters
):
    for number, kind in enumerate(types, 1):
        logger.params[92 + number] = bytes([kind])
    logger.set_input_state(2, 3)
    logger.set_counters(*counters)
    await dial_in()
    assert entities_overview(hass, entry) == snapshot


async def test_a_new_logger_has_only_what_most_owners_need(hass, entry, dial_in):
    await dial_in()
    shown = {s.entity_id.replace(f"rtu_{IMEI}_", "") for s in hass.states.async_all()}
    assert shown == {
        *(f"sensor.pulses_{number}" for number in range(1, 5)),
        *("binary_sensor.leak_5", "binary_sensor.tamper_6", "binary_sensor.battery"),
        *("event.alarm", "binary_sensor.alarm_state", "sensor.active_alarm"),
        *("binary_sensor.overdue", "sensor.last_contact"),
        *("event.command_result", "sensor.pending_commands"),
        *("number.log_interval", "button.restart"),
    }


async def test_a_logger_keeps_the_entities_that_were_enabled(
    hass, entry, logger, dial_in
):
    await dial_in()
    await enable_entities(hass, entry)
    kept = entity("sensor", "battery_voltage"), entity("binary_sensor", "line_fault_1")
    logger.set_battery(3300)
    await dial_in()
    assert [state(hass, entity_id) for entity_id in kept] == ["3.3", "off"]


async def test_an_input_that_is_turned_off_loses_its_entities(
    hass, entry, logger, dial_in
):
    await dial_in()
    logger.set_input_type(1, InputType.OFF)
    await dial_in()
    assert state(hass, entity("sensor", "pulses_1")) is None
    assert state(hass, entity("sensor", "pulses_2")) == "0"


@pytest.mark.parametrize(
    ("quality", "shown"), [(19, "-75"), (0, "unknown"), (99, "unknown")]
)
@pytest.mark.usefixtures("all_entities")
async def test_gsm_signal_and_battery(hass, entry, logger, dial_in, quality, shown):
    logger.set_signal(quality)
    logger.set_battery(2990)
    await dial_in()
    assert state(hass, entity("sensor", "signal_strength")) == shown
    assert state(hass, entity("binary_sensor", "battery")) == "on"


@pytest.mark.usefixtures("all_entities")
async def test_nbiot_signal(hass, entry, port):
    logger = Logger(nbiot=True)
    logger.params[126] = b"-808,-777,230,199168,0,167,3754,1,-108"
    await logger.call("127.0.0.1", port, "udp")
    assert state(hass, entity("sensor", "signal_strength")) == "-80.8"


async def test_each_alarm_is_delivered_once_with_its_own_time(
    hass, entry, logger, dial_in, alarms
):
    logger.log_leak(at=NOON - HOUR)
    logger.log_leak(at=NOON - HOUR)
    logger.log_leak(wet=False, at=NOON - 60)
    logger.faults.ignore_acks = 9
    await dial_in()
    logger.faults.ignore_acks = 0
    await dial_in()
    leak = "Leak: RTU 863703030668235, Input 5"
    began = dt_util.as_local(dt_util.utc_from_timestamp(NOON - HOUR))
    assert alarms == [
        {
            "event_type": "raised",
            "alarm": "leak",
            "source": "input_5",
            "detail": "wet",
            "occurred_at": "2026-12-01T11:00:00+00:00",
            "source_name": "Input 5",
            "message": f"{leak}. Time: {began:%H:%M}",
        },
        {
            "event_type": "cleared",
            "alarm": "leak",
            "source": "input_5",
            "detail": None,
            "occurred_at": "2026-12-01T11:59:00+00:00",
            "source_name": "Input 5",
            "message": f"{leak} (cleared)",
        },
    ]


async def test_every_kind_of_event_has_its_alarm(entry, logger, dial_in, alarms):
    logger.set_input_type(2, InputType.TEMPERATURE)
    logger.set_input_type(3, InputType.SIGNAL)
    logger.log_line_fault(1, "short")
    logger.log_magnet(2, True)
    logger.log_contact(3, True)
    logger.log_line_fault(5, "open")
    logger.log_line_fault(5, "normal")
    logger.log_tamper(6, "off_wall")
    logger.log_power(False)
    logger.log_pulse_rate(4)
    logger.log_event(19, NOON, [(31, b"\2"), (32, b"\1")])
    logger.log_event(12, NOON, [(20, b"\2"), (23, b"\0")])
    logger.log_button()
    logger.log_event(99, NOON, [])
    await dial_in()
    assert [
        " ".join(str(a[k]) for k in ("event_type", "alarm", "source", "detail"))
        for a in alarms
    ] == unordered(
        [
            "raised line_fault input_1 short",
            "raised magnet input_2 present",
            "raised signal input_3 high",
            "raised line_fault input_5 open",
            "cleared line_fault input_5 None",
            "raised tamper input_6 off_the_wall",
            "raised power logger None",
            "raised pulse_rate input_4 None",
            "cleared threshold input_2 within",
            "notice call_failed logger no_sim",
            "notice button logger None",
            f"notice unknown logger 63 {NOON.to_bytes(4, 'little').hex(' ')} 00",
        ]
    )


async def test_an_older_event_never_overwrites_a_newer_state(
    hass, entry, logger, dial_in, alarms
):
    logger.log_leak(at=NOON - HOUR)
    log_counts(logger, [5])
    logger.set_input_state(5, 0)
    logger.set_counter(1, 8)
    await dial_in()
    assert len(alarms) == 1
    assert state(hass, entity("binary_sensor", "leak_5")) == "off"
    assert state(hass, entity("sensor", "pulses_1")) == "8"


async def test_an_archive_sent_again_raises_no_alarm_from_before_our_time(
    hass, port, logger, dial_in, alarms, tmp_path
):
    logger.log_leak(at=NOON - 100 * HOUR)
    logger.log_leak(wet=False, at=NOON - 99 * HOUR)
    earlier_server = await add_logger(hass, port)
    await dial_in()
    await hass.config_entries.async_remove(earlier_server.entry_id)
    for path in tmp_path.glob("fieldlink_journal*"):
        path.unlink()
    entry = await add_logger(hass, port)
    alarms.clear()
    await dial_in()
    await act(hass, "rtu_request_archive", entry, start="2026-01-01 00:00")
    assert (await dial_in()).acknowledged_packets
    assert alarms == []
    await asyncio.sleep(HOUR)
    logger.log_leak(at=946684800)
    await dial_in()
    assert [alarm["occurred_at"] for alarm in alarms] == [None]


@pytest.mark.parametrize(
    ("kind", "mask", "days"),
    [
        (0, 0, 1.25),
        (3, 0, 2.5 / 24),
        (9, 0, 1.25),
        (1, 0b1001, 5),
        (1, 0, 8.75),
        (2, 0xFFFFFFFF, 1.25),
        (2, 1, 33),
        (2, 1 << 30, 64),
    ],
)
async def test_overdue_goes_by_the_schedule(
    hass, clock, entry, logger, dial_in, kind, mask, days
):
    overdue = entity("binary_sensor", "overdue")
    assert state(hass, overdue) == "unknown"
    logger.params |= {45: bytes([kind]), 47: mask.to_bytes(5, "little")}
    await dial_in()
    for seconds, shown in ((days * 86400 - 200, "off"), (200, "on")):
        clock.jump_wall_clock(seconds)
        await asyncio.sleep(61)
        assert state(hass, overdue) == shown
    await dial_in()
    assert state(hass, overdue) == "off"


async def test_overdue_can_be_set_by_hand(hass, entry, dial_in):
    await set_options(hass, entry, "rtu_behaviour", {"overdue_after": 2})
    await dial_in()
    await asyncio.sleep(2 * HOUR + 61)
    assert state(hass, entity("binary_sensor", "overdue")) == "on"


async def test_diagnostics_keep_the_unknown_and_drop_the_secret(
    hass, entry, logger, dial_in, tmp_path
):
    iccid = b"89701010012345678901"
    logger.params[9] = iccid + b"\0"
    await dial_in()
    report = await async_get_config_entry_diagnostics(hass, entry)
    assert report["parameters"]["222 222"] == "54 0b"
    everything = json.dumps(report).encode() + b"".join(
        p.read_bytes() for p in tmp_path.glob("fieldlink_*")
    )
    for secret in (iccid, KEY.encode()):
        for form in (secret, secret.hex().encode(), secret.hex(" ").encode()):
            assert form not in everything
