"""What the three TELEOFIS models of revision 1.12 have, log and report."""

from datetime import datetime
import struct
import time

import pytest

from simulators.rtu import InputType, Logger, Result, Schedule, settings
from simulators.rtu.events import ITEM_SIZE
from simulators.rtu.parameters import Access

T0 = 1_700_006_400  # Wednesday 2023-11-15, 00:00 UTC
HOUR = 3600
DAY = 86_400


def make(model, **options):
    return Logger(model=model, revision="1.12", **options)


def u32(value):
    return struct.pack("<I", value)


def telemetry(logger):
    record = logger.open_frame(logger.telemetry_frame())
    width = {9: 1, 14: 2}[record[0]]
    values, rest = {}, record[2:]
    for _ in range(record[1]):
        end = width + 1 + rest[width]
        values[int.from_bytes(rest[:width], "little")] = rest[width + 1 : end]
        rest = rest[end:]
    assert not any(rest)
    return values


@pytest.fixture
def clock(monkeypatch):
    now = [float(T0)]
    monkeypatch.setattr(time, "time", lambda: now[0])
    return now


def test_the_models_cover_the_whole_table():
    models = [make(model, nbiot=True) for model in ("rtu102", "rtu602", "rtu800")]
    assert {param for logger in models for param in logger.params} == {
        *range(225),
        *range(256, 300),
    } - {127, 129, 149}
    for logger in models:
        for param, row in logger.variant.table.items():
            if row.access is Access.READ_WRITE:
                assert row.accepts(row.default), param


def test_revision_1_6_has_no_rtu800():
    with pytest.raises(ValueError, match="no rtu800"):
        Logger(model="rtu800")


@pytest.mark.parametrize(("nbiot", "count"), [(False, 71), (True, 73)])
def test_rtu102_telemetry_is_as_long_as_the_captures(nbiot, count):
    assert len(telemetry(make("rtu102", nbiot=nbiot))) == count


@pytest.mark.parametrize(
    ("model", "param", "value", "result"),
    [
        ("rtu102", 22, u32(3585), Result.DONE),
        ("rtu102", 22, u32(60_001), Result.BAD_FORMAT),
        ("rtu102", 26, u32(0), Result.DONE),
        ("rtu102", 48, b"\x0e", Result.DONE),
        ("rtu102", 48, b"\x0f", Result.BAD_FORMAT),
        ("rtu102", 96, b"\6", Result.DONE),
        ("rtu102", 97, b"\0", Result.BAD_FORMAT),
        ("rtu102", 118, b"\1", Result.UNSUPPORTED),
        ("rtu102", 125, b"\2", Result.BAD_FORMAT),
        ("rtu102", 176, b"\1", Result.UNSUPPORTED),
        ("rtu102", 189, u32(5), Result.UNSUPPORTED),
        ("rtu102", 201, u32(1), Result.UNSUPPORTED),
        ("rtu102", 208, struct.pack("b", -59), Result.DONE),
        ("rtu102", 208, b"\x3c", Result.BAD_FORMAT),
        ("rtu602", 118, b"\2", Result.DONE),
        ("rtu602", 125, b"\2", Result.DONE),
        ("rtu602", 125, b"\3", Result.BAD_FORMAT),
        ("rtu602", 149, b"secret", Result.UNSUPPORTED),
        ("rtu602", 189, u32(86_401), Result.BAD_FORMAT),
        ("rtu602", 193, b"\1", Result.UNSUPPORTED),
        ("rtu602", 209, b"\0", Result.UNSUPPORTED),
        ("rtu602", 211, b"\3", Result.DONE),
        ("rtu800", 97, b"\0", Result.DONE),
        ("rtu800", 125, b"\3", Result.DONE),
        ("rtu800", 209, b"\5", Result.BAD_FORMAT),
        ("rtu800", 256, b"\7", Result.DONE),
        ("rtu800", 256, b"\x09", Result.BAD_FORMAT),
        ("rtu800", 280, b"\1", Result.UNSUPPORTED),
    ],
)
def test_write_results(model, param, value, result):
    logger = make(model)
    before = dict(logger.params)
    assert settings.write(logger, param, value) == result
    assert (logger.params != before) == (result == Result.DONE)


def test_rtu102_has_no_outputs_or_current_events():
    logger = make("rtu102")
    assert logger.outputs == []
    with pytest.raises(KeyError):
        logger.set_output(1, True)
    with pytest.raises(ValueError, match="no event 24"):
        logger.log_current_loop(1, "high")


def test_rtu800_further_inputs():
    logger = make("rtu800", nbiot=True)
    reading = logger.log_reading(T0, range(100, 111))
    assert [item for item, _ in reading.items] == [0, 1, 2, 3, *range(37, 44)]
    assert logger.log_button().all_counters == [*range(100, 111)]
    assert logger.log_line_fault("IN6").items == ((49, b"\2"),)
    values = telemetry(logger)
    assert values[13].startswith(b"RTU800.")
    assert values[2] == struct.pack("<4I", 100, 101, 102, 103)
    assert [values[p] for p in (293, 298, 292)] == [u32(104), u32(109), u32(110)]
    assert values[285] == b"\2"
    logger.extended_in_telemetry = False
    assert max(telemetry(logger)) == 208


def test_factory_reset_keeps_further_counters():
    logger = make("rtu800")
    logger.set_counter("S", 7)
    logger.set_input_type("IN2", InputType.OFF)
    settings.write(logger, 34, bytes(4))
    assert (logger.number(292), logger.number(257)) == (7, InputType.COUNTER)


def test_output_timers_show_in_193(clock):
    logger = make("rtu602")
    settings.write(logger, 189, u32(30))
    settings.write(logger, 191, u32(0))
    settings.write(logger, 1, u32(T0 + DAY))
    clock[0] += 29
    assert telemetry(logger)[193] == b"\x05"
    clock[0] += 1
    assert logger.output_history == [(1, True), (3, True), (1, False)]
    assert settings.read(logger, 193) == (Result.DONE, b"\x04")
    logger.telemetry_mask = 2**63 - 1
    assert 193 not in telemetry(logger)


def test_plain_write_replaces_the_timer(clock):
    logger = make("rtu602")
    logger.set_number(186, 10)
    settings.write(logger, 189, u32(5))
    settings.write(logger, 176, b"\1")
    settings.write(logger, 177, b"\1")
    clock[0] += 10
    assert logger.outputs == [True, False, False, False]


def test_threshold_drives_an_automatic_output():
    logger = make("rtu602")
    for param, value in {153: 1, 168: 1, 172: 0b100}.items():
        logger.set_number(param, value)
    assert settings.write(logger, 190, u32(5)) == Result.ERROR
    assert logger.log_threshold(1, "above").items == ((31, b"\1"), (32, b"\2"))
    logger.log_threshold(1, "inside")
    assert logger.output_history == [(2, True), (2, False)]


def test_new_events_carry_their_items():
    logger = make("rtu602")
    events = [
        logger.log_current_loop(2, "high"),
        logger.log_current_loop(2, "low"),
        logger.log_current_loop(None, "normal"),
        logger.log_value_change(3),
        logger.log_depassivation(3300),
        logger.log_flat_battery(2700),
        logger.log_power(False),
        logger.log_contact_learned(5, 1500, 5000),
    ]
    assert [(event.code, *event.items) for event in events] == [
        (24, (51, b"\2")),
        (25, (51, b"\2")),
        (26,),
        (20, (33, b"\3")),
        (22, (50, u32(3300))),
        (23, (50, u32(2700))),
        (13, (21, u32(3300))),
        (11, (27, u32(1500)), (28, u32(5000))),
    ]
    assert {*ITEM_SIZE} == {*range(52)} - {4, 5, 34, 35, 36}


@pytest.mark.parametrize(("hertz", "hourly"), [(2, 3600), (20, 36_000), (100, 108_000)])
def test_sampling_limits_the_count(hertz, hourly):
    logger = make("rtu602")
    logger.set_sampling(hertz)
    logger.log_pulses(T0, T0 + 2 * HOUR, {1: 30})
    readings = [(e.at, e.counters[0]) for e in logger.archive if e.code == 1]
    assert readings == [(T0, 0), (T0 + HOUR, hourly), (T0 + 2 * HOUR, 2 * hourly)]
    too_fast = [e.items for e in logger.archive if e.code == 15]
    assert too_fast == ([] if hertz == 2 else [((22, b"\1"),)])
    assert 125 not in telemetry(logger)


def test_slow_clock(clock):
    logger = make("rtu102")
    logger.set_slow_clock(3 * HOUR, loses_per_day=10)
    assert logger.log_button().at == T0 - 3 * HOUR
    settings.write(logger, 1, u32(T0))
    clock[0] += DAY
    assert logger.now == T0 + DAY - 10
    assert logger.pending[0].at == T0 - 3 * HOUR


def test_hourly_schedule():
    rtu102, rtu800 = make("rtu102"), make("rtu800")
    rtu102.set_schedule(Schedule.HOURLY, 485)
    rtu800.set_schedule(Schedule.HOURLY)
    rtu800.set_schedule_period(20)
    assert rtu102.call_times(T0, T0 + 2 * HOUR) == [T0 + 300, T0 + 3900]
    assert rtu800.call_times(T0, T0 + HOUR) == [T0, T0 + 1200, T0 + 2400]


def test_battery_schedule_applies_on_battery_only():
    logger = make("rtu602")
    logger.set_battery_schedule(Schedule.WEEKLY, 180, 0b10000)
    assert logger.call_times(T0, T0 + DAY) == [T0 + 5 * HOUR]
    logger.log_power(False)
    assert logger.call_times(T0, T0 + 7 * DAY) == [T0 + 2 * DAY]
    assert not {*range(209, 215)} & {*telemetry(logger)}


def test_schedule_follows_summer_time():
    logger = make("rtu102")
    for param, value in {48: 1, 49: 1, 198: 60}.items():
        logger.set_number(param, value)
    start = int(datetime.fromisoformat("2024-03-30T00:00Z").timestamp())
    calls = logger.call_times(start, start + 2 * DAY)
    assert calls == [start + 7 * HOUR, start + DAY + 6 * HOUR]


def test_firmware_is_installed_once_whole():
    logger = make("rtu602")
    file = struct.pack("<I16s", 30, b"RTU600.04.0040")

    def gap():
        return [settings.read(logger, param, file)[1] for param in (14, 15)]

    assert gap() == [u32(0), u32(30)]
    settings.write(logger, 16, u32(0) + bytes(10))
    settings.write(logger, 16, u32(25) + bytes(5))
    logger.log_restart()
    assert gap() == [u32(10), u32(15)]
    assert logger.params[13].startswith(b"RTU600.04.0034")
    settings.write(logger, 16, u32(10) + bytes(15))
    assert gap() == [u32(30), u32(0)]
    logger.log_restart()
    assert logger.params[13] == file[4:]
