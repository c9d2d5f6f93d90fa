"""The wired meter model: its history, clock and archives."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
import struct
from zoneinfo import ZoneInfo

import pytest
import time_machine

from simulators.pulsar import frame
from simulators.pulsar.frames import decode_date, encode_date
from simulators.pulsar_meter import (
    NEW,
    OLD,
    History,
    Meter,
    MeterClock,
    Period,
    household,
    models,
)

NOON = datetime(2026, 3, 10, 12, tzinfo=UTC)
HOUR = timedelta(hours=1)
F0, F1 = -16, -15


@pytest.fixture(autouse=True)
def wall():
    with time_machine.travel(NOON + HOUR / 2, tick=False) as traveller:
        yield traveller


def steady(hours=10, **settings):
    """Return a meter that has counted 60 L an hour, for `hours` until noon."""
    return Meter(histories={1: History(0, NOON - hours * HOUR, 0.06)}, **settings)


def read(meter, start, end, period=Period.HOUR, channel=1, code="i"):
    """Return the records, or the error code. Numbers are hours from noon."""
    start, end = (
        t if isinstance(t, datetime) else NOON + t * HOUR for t in (start, end)
    )
    payload = struct.pack("<IH", 1 << channel - 1, period)
    payload += encode_date(start) + encode_date(end)
    (reply,) = meter.receive(frame(meter.address, 0x06, payload))
    if reply.data[4] == 0:
        return reply.data[6]
    return [value for (value,) in struct.iter_unpack(f"<{code}", reply.data[16:-4])]


def test_history_is_extended_without_changing_the_past(wall):
    history = History(5, NOON - 2 * HOUR).extend([0.01, 0.02])
    meter = Meter(histories={1: history})
    history.add(0.1).flow(0.2)
    wall.shift(2 * HOUR)
    assert read(meter, -3, 2) == [F0, 5000, 5010, 5030, 5230, 5430]
    history.set(1)
    wall.shift(HOUR)
    assert read(meter, 2, 3) == [5430, 1100]


def test_household():
    history = household(100, total=2)
    totals = [history.total(NOON + hour * HOUR) for hour in range(-2400, 1)]
    assert totals == sorted(totals)
    assert (totals[0], totals[-1]) == (2, pytest.approx(32, rel=0.05))
    assert read(Meter(histories={1: history}), 0, 0) == [round(totals[-1] * 1000)]


@pytest.mark.parametrize(
    ("period", "oldest", "before"),
    [
        (Period.HOUR, "2026-01-07T13:00Z", "2026-01-07T12:00Z"),
        (Period.DAY, "2025-09-08T00:00Z", "2025-09-07T00:00Z"),
        (Period.MONTH, "2021-04-01T00:00Z", "2021-03-01T00:00Z"),
    ],
)
def test_depth(period, oldest, before):
    oldest, before = map(datetime.fromisoformat, (oldest, before))
    litres = (60_000 - (NOON - oldest) // HOUR) * 60
    assert read(steady(60_000), before, oldest, period) == [F0, litres]


def test_marks():
    meter = steady(2, firmware=OLD, outages=[(NOON - HOUR, NOON)])
    assert read(meter, -3, 0) == [F1, 0, F0, 120]
    meter.firmware = replace(NEW, no_data=b"\xff" * 4)
    assert read(meter, -3, -3) == [-1]


@pytest.mark.parametrize(
    ("model", "channel", "span", "count"),
    [
        (models.WATER_FLOAT, 1, 58, 58),
        (models.HEAT_V3, 7, 5, 6),
        (models.REGISTRAR_RADIO, 1, 9, 10),
    ],
)
def test_span(model, channel, span, count):
    meter = Meter(model=model)
    assert len(read(meter, -span, 0, channel=channel)) == count
    assert read(meter, -span - 1, 0, channel=channel) == 8


def test_refusals():
    meter = Meter(model=models.HEAT_V3)
    assert read(meter, 0, 0, channel=9) == 2
    assert read(meter, 0, -1, channel=7) == 6
    assert read(meter, 0, 0, Period.HALF_HOUR, channel=7) == 7


def test_rounding():
    assert read(steady(), -2.5, -1.5) == [420, 480, 540]
    assert read(steady(firmware=OLD), -2.5, -1.5) == [F1] * 3


@pytest.mark.parametrize(
    ("settings", "across", "beyond"),
    [
        ({}, [540, 600], []),
        ({"past_newest": "no_data"}, [540, 600, F0], [F0]),
        ({"past_newest": "error"}, [540, 600], 6),
        ({"max_records": 1}, [540], []),
        ({"stamp_meaning": "period_start"}, [600, 630], []),
        ({"wrong_newest": 0.007}, [540, 7], []),
    ],
)
def test_newest_records(settings, across, beyond):
    meter = steady(**settings)
    assert (read(meter, -1, 1), read(meter, 1, 1)) == (across, beyond)


def test_records_are_four_bytes_and_stay_the_same():
    registrar = steady(model=models.REGISTRAR_2)
    assert read(registrar, -1, 0, code="f") == pytest.approx([0.54, 0.6])
    heat = Meter(model=models.HEAT_V4, histories={7: History(0, NOON - 9 * HOUR)})
    assert read(heat, -1, 0, channel=20) == [8, 9]
    supply = read(heat, -1, 0, channel=3, code="f")
    assert supply == pytest.approx([68, 68], abs=0.06)
    assert supply == read(heat, -1, 0, channel=3, code="f")


def test_stamps_follow_a_wrong_clock():
    assert read(steady(clock=MeterClock(offset=2400)), 0, 2) == [560, 620]


def test_drift(wall):
    meter = steady(clock=MeterClock(drift=60))
    wall.shift(timedelta(days=10))
    (reply,) = meter.receive(frame(meter.address, 0x04))
    assert decode_date(reply.data[6:12]).isoformat() == "2026-03-20T12:40:00"
    assert read(meter, 240, 240) == [14_990]


@pytest.mark.parametrize(
    ("hours", "records"), [(2, [540, 600, F0, F0, 660]), (-2, [660])]
)
def test_setting_the_clock_skips_or_overwrites_records(wall, hours, records):
    meter = steady()
    meter.clock.jump(hours * 3600)
    wall.shift(HOUR)
    assert read(meter, -1, 5) == records


@pytest.mark.parametrize(
    ("summer_time", "records"), [(False, [0, 60, 120]), (True, [0, F0, 60, 120])]
)
def test_summer_time(wall, summer_time, records):
    midnight = datetime(2026, 3, 29, tzinfo=UTC)
    clock = MeterClock(zone=ZoneInfo("Europe/Berlin"), summer_time=summer_time)
    meter = Meter(clock=clock, histories={1: History(0, midnight, 0.06)})
    wall.move_to(midnight + 2 * HOUR)
    assert read(meter, midnight + HOUR, midnight + 6 * HOUR) == records


def test_unset_clock():
    meter = steady(clock=MeterClock(valid=False))
    assert meter.receive(frame(meter.address, 0x04))[0].data[6:12] == b"\xff" * 6
    assert read(meter, -1, 0) == [F0, F0]
