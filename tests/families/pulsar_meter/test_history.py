"""From a meter's archive to the statistics."""

import asyncio
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import groupby
import time
from zoneinfo import ZoneInfo

import pytest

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
from simulators.umka200 import Reader
from tests.common import (
    add_entry,
    full_disk,
    reconfigure,
    set_options,
    state,
    statistic,
    statistic_metadata,
    submit,
    until,
)

from .conftest import DAY, HOUR, STATISTIC, WATER, errors_in_hours


def ago(**time_span):
    return datetime.now(UTC) - timedelta(**time_span)


@pytest.mark.parametrize("firmware", [OLD, NEW], ids=["old", "new"])
@pytest.mark.parametrize(
    "model", [models.WATER_LITRES, models.WATER_FLOAT], ids=["litres", "float"]
)
async def test_the_past_is_there_at_once(hass, add, model, firmware):
    history = household(70, total=5)
    await add(Meter(model=model, firmware=firmware, histories={1: history}))
    assert float(state(hass, WATER)) == pytest.approx(history.total(), abs=0.002)
    assert await errors_in_hours(hass, history, 1487) == {0}
    since_midnight = int(time.time()) % DAY // HOUR
    assert await errors_in_hours(hass, history, 69 * 24 + since_midnight, step=24) == {
        0
    }


async def test_months_lie_behind_the_days(hass, add):
    history = household(260, total=5)
    await add(Meter(histories={1: history}), wait=60)
    sums = await statistic(hass, STATISTIC)
    first = datetime.fromtimestamp(min(sums) + HOUR, UTC)
    assert (first.day, first.hour, first < ago(days=225)) == (1, 0, True)
    assert max(sums.values()) == pytest.approx(
        history.total() - history.total(first), abs=0.002
    )


async def test_heat_is_read_in_short_spans_and_counted_in_gcal(hass, add):
    energy, volume = (
        History(3, ago(days=2), 0.004),
        History(100, ago(days=2), 0.16),
    )
    meter = Meter(model=models.HEAT_V3, histories={7: energy, 8: volume}, jitter=0)
    await add(meter, wait=120)
    heat = "fieldlink:pulsar_meter_12345678_7"
    assert await errors_in_hours(hass, energy, 47, heat) == {0}
    assert (await statistic_metadata(hass, heat))["unit_of_measurement"] == "Gcal"
    shown = [
        float(state(hass, f"sensor.pulsar_12345678_{name}"))
        for name in (
            "supply_temperature",
            "return_temperature",
            "power",
            "flow",
            "battery_voltage",
        )
    ]
    assert shown == [68, 43, 0.004, 0.16, 3.6]
    hourly = [read for read in meter.archive_reads if read.period is Period.HOUR]
    assert max(read.end - read.start for read in hourly) == timedelta(hours=4)


@pytest.mark.parametrize(
    "habit",
    [
        {"max_records": 20},
        {"past_newest": "error"},
        {"past_newest": "no_data"},
        {"model": replace(models.WATER_LITRES, max_span=19)},
        {"model": replace(models.WATER_LITRES, max_span=19), "firmware": OLD},
        {"model": replace(models.WATER_LITRES, depths={Period.HOUR: 100})},
        {"slow_every": 7},
    ],
    ids="+".join,
)
async def test_each_habit_of_an_archive(hass, add, habit):
    history = household(3, total=5)
    await add(Meter(histories={1: history}, **habit), wait=400)
    assert await errors_in_hours(hass, history, 72) == {0}


@pytest.mark.parametrize("wrong", [0.5, 461.894])
async def test_a_wrong_newest_record_is_read_again_later(
    hass, add, meter, clock, wrong
):
    meter.wrong_newest = wrong
    await add(meter)
    assert max((await statistic(hass, STATISTIC)).values()) < 1.2
    meter.wrong_newest = None
    clock.jump_wall_clock(HOUR)
    await asyncio.sleep(70)
    assert await errors_in_hours(hass, meter.history, 72) == {0}


async def test_hours_without_a_record_are_bridged(hass, add, meter):
    meter.outages = [(ago(hours=30), ago(hours=20))]
    await add(meter)
    assert await errors_in_hours(hass, meter.history, 72, step=72) == {0}
    assert min((await statistic(hass, STATISTIC)).values()) == 0


@pytest.mark.parametrize("offset", [-7200, 3 * HOUR, -400 * DAY])
async def test_a_wrong_clock_is_shown_and_allowed_for(hass, add, offset):
    await hass.config.async_set_time_zone("Europe/Moscow")
    clock = MeterClock(offset, zone=ZoneInfo("Europe/Moscow"))
    meter = Meter(histories={1: household(3, total=5)}, clock=clock)
    await add(meter)
    drift = float(state(hass, "sensor.pulsar_12345678_clock_drift"))
    assert drift == pytest.approx(offset, abs=2)
    assert await errors_in_hours(hass, meter.history, 71) == {0}


@pytest.mark.parametrize(
    "lack",
    [
        lambda: {"clock": MeterClock(valid=False)},
        lambda: {"model": replace(models.WATER_LITRES, depths={})},
    ],
    ids=["clock", "archive"],
)
async def test_without_an_archive_the_totals_are_kept_as_read(hass, add, clock, lack):
    meter = Meter(histories={1: History(5)}, **lack())
    await add(meter)
    for _ in range(3):
        meter.history.add(0.1)
        clock.jump_wall_clock(HOUR)
        await asyncio.sleep(70)
    assert max((await statistic(hass, STATISTIC)).values()) == 0.3
    assert len(meter.archive_reads) <= 1


@pytest.mark.parametrize("outage", ["power", "restart", "disk"])
async def test_a_gap_is_filled_and_only_the_gap(hass, add, meter, clock, outage):
    entry = await add(meter)
    meter.archive_reads.clear()
    if outage == "power":
        meter.powered = False
        await until(lambda: state(hass, WATER) == "unavailable", 90, 1)
        clock.jump_wall_clock(2 * DAY)
        meter.powered = True
    elif outage == "restart":
        await hass.config_entries.async_unload(entry.entry_id)
        clock.jump_wall_clock(2 * DAY)
        await hass.config_entries.async_setup(entry.entry_id)
    else:
        with full_disk():
            clock.jump_wall_clock(2 * DAY)
            await asyncio.sleep(100)
        meter.archive_reads.clear()
    await asyncio.sleep(90)
    assert await errors_in_hours(hass, meter.history, 5 * 24) == {0}
    assert len(meter.archive_reads) == 1


async def test_a_new_meter_at_zero_is_neither_litres_nor_a_float_yet(hass, add):
    meter = Meter(model=replace(models.WATER_FLOAT, type_id=260))
    await add(meter)
    assert float(state(hass, WATER)) == 0
    meter.history.add(0.002)
    await until(lambda: state(hass, WATER) == "0.002", 70, 1)


async def test_a_registrars_channel_is_described_without_a_second_weight(hass, add):
    history = household(3, total=690)
    meter = Meter(model=models.REGISTRAR_16, histories={2: history})
    entry = await add(meter)
    assert {read.channel for read in meter.archive_reads} == {2}
    await set_options(hass, entry, "meter_choose", {"input": "2", "kind": "water"}, {})
    channel = "fieldlink:pulsar_meter_12345678_2"
    assert await errors_in_hours(hass, history, 72, channel) == {0}
    assert (await statistic_metadata(hass, channel))["unit_of_measurement"] == "m³"


async def test_a_replacement_carries_the_sum_on(hass, add, meter, clock):
    entry = await add(meter)
    before = max((await statistic(hass, STATISTIC)).values())
    new = add.bus.devices[0] = Meter(777, histories={1: History(900, ago(days=9))})
    result = await reconfigure(hass, entry, device=add.device, address="777")
    await submit(hass, result, {})
    await asyncio.sleep(30)
    new.history.add(0.25)
    clock.jump_wall_clock(HOUR)
    await asyncio.sleep(70)
    assert state(hass, WATER) == "900.25"
    assert max((await statistic(hass, STATISTIC)).values()) == pytest.approx(
        before + 0.25
    )


async def test_a_card_waits_for_one_archive_read_at_most(hass, add):
    meters = [Meter(n, histories={1: household(3)}) for n in range(1, 5)]
    await add(*meters, Reader(5, 9600), address="1", wait=0)
    await add_entry(hass, "umka200", device=add.device, address=5, baudrate=9600)
    add.bus.log.clear()
    for address in "234":
        await add_entry(hass, "pulsar_meter", device=add.device, address=address)
    await asyncio.sleep(60)
    runs = groupby(add.bus.log, lambda entry: entry.request[0] == 5)
    reads = [
        sum(entry.request[4] == 0x06 for entry in run)
        for is_reader, run in runs
        if not is_reader
    ]
    assert (max(reads), sum(reads) > 100) == (1, True)


@pytest.mark.parametrize("minutes", [0, 20])
@pytest.mark.parametrize("is_told_first", [False, True])
async def test_an_exchange_during_an_outage_books_the_final_reading(
    hass, add, clock, minutes, is_told_first
):
    entry = await add(Meter(histories={1: History(400, ago(hours=1, minutes=30))}))
    await hass.config_entries.async_unload(entry.entry_id)
    clock.jump_wall_clock(2 * DAY)
    at = ago(days=1).replace(minute=minutes, second=0, microsecond=0)
    add.bus.devices[0] = Meter(777, histories={1: History(0, at).extend([0.01] * 20)})
    await hass.config_entries.async_setup(entry.entry_id)

    async def tell():
        fields = {"first_reading": 0, "final_reading": 400.5}
        await set_options(hass, entry, "meter_replace", {"at": f"{at:%F %T}", **fields})

    if is_told_first:
        await tell()
    await submit(
        hass, await reconfigure(hass, entry, device=add.device, address="777"), {}
    )
    await asyncio.sleep(30)
    if not is_told_first:
        await tell()
    assert max((await statistic(hass, STATISTIC)).values()) == 0.7
