"""Transmitters that send several kinds of message, from the form to the statistic."""

import asyncio
from dataclasses import replace
from datetime import timedelta
from zoneinfo import ZoneInfo

from homeassistant.helpers import entity_registry as er
import pytest

from custom_components.fieldlink.meters.service import hold_meters
from custom_components.fieldlink.storage.journal import Reading, Transaction
from simulators.pulsar import Receiver
from simulators.pulsar_meter import NEW, OLD, OLD_WITH_CODES, Meter, models
from tests.common import in_journal, options_flow, start_flow, state, statistic

from .conftest import METER, NEIGHBOUR, POLL, STATISTIC, WATER, ZONE, body, define

HOUR = timedelta(hours=1)


@pytest.fixture
def receiver(clock):
    return Receiver(zone=ZoneInfo(ZONE))


def service(litres):
    return b"\x44\x08\x21" + body(litres)[3:7] + b"\x00\x11"


def hear(receiver, bodies, address=METER):
    hour = receiver.clock.replace(minute=0, second=0)
    for back, each in enumerate(reversed(bodies)):
        receiver.hear(address, each, hour - back * HOUR)


def hot_and_cold(marks, hot=41_500, cold=84_210):
    return [
        body(first + step * n) + marks[channel : channel + 1]
        for n in range(10)
        for channel, (first, step) in enumerate(((hot, 20), (cold, 60)))
    ]


async def used(hass, statistic_id=STATISTIC):
    sums = await statistic(hass, statistic_id)
    return round(sums[max(sums)], 6)


async def send(receiver, clock, *bodies):
    for each in bodies:
        clock.jump_wall_clock(3600)
        receiver.hear(METER, each)
        await asyncio.sleep(POLL)


@pytest.mark.parametrize("other", [service, body], ids=["marked", "unmarked"])
async def test_service_messages_in_the_past_are_not_booked(hass, receiver, add, other):
    totals = [body(5000 + 200 * n) for n in range(10)]
    hear(receiver, [*totals[:5], other(127_000), other(127_200), *totals[5:]])
    entry = await add()
    result = await options_flow(hass, entry, "pulsar_reading", {"dial": "6,8"}, {}, {})
    assert "10 of the 12" in result["description_placeholders"]["kind"]
    await define(hass, entry, "6,8")
    assert await used(hass) == 1.8


@pytest.mark.parametrize("other", [service, body], ids=["marked", "unmarked"])
async def test_service_messages_that_come_later_are_not_booked(
    hass, receiver, add, clock, other
):
    hear(receiver, [body(5000 + 100 * n) for n in range(15)])
    await define(hass, await add(), "6,4")
    await send(receiver, clock, other(127_000), other(127_200))
    if other is service:
        assert (state(hass, WATER), await used(hass)) == ("6.4", 1.4)
    await send(receiver, clock, body(6800))
    assert (state(hass, WATER), await used(hass)) == ("6.8", 1.8)


@pytest.mark.parametrize("marks", [b"\1\2", b""], ids=["marked", "unmarked"])
async def test_hot_and_cold_in_turn_are_two_meters(hass, receiver, add, clock, marks):
    hear(receiver, hot_and_cold(marks))
    hear(receiver, hot_and_cold(marks, 7000, 19_000), NEIGHBOUR)
    entry = await add(METER, NEIGHBOUR)
    await define(hass, entry, "41,68", name="Hot", reuse=True)
    await define(hass, entry, "84,75", name="Cold", reuse=True)
    for address in (METER, NEIGHBOUR):
        sums = [await used(hass, f"fieldlink:pulsar_{address}_{n}") for n in (1, 2)]
        assert sums == [0.18, 0.54]
    await hass.config_entries.async_reload(entry.entry_id)
    await send(receiver, clock, body(41_700) + marks[:1], body(84_800) + marks[1:])
    shown = [state(hass, f"sensor.transmitter_5001_{n}") for n in ("hot", "cold")]
    assert (shown, await used(hass)) == (["41.7", "84.8"], 0.2)


async def test_a_clock_that_is_set_back_makes_no_second_kind(
    hass, receiver, add, clock
):
    hear(receiver, [body(5000 + 100 * n) for n in range(15)])
    await define(hass, await add(), "6,4")
    clock.jump_wall_clock(-5 * 3600)
    await asyncio.sleep(700)
    for litres in range(6500, 7200, 100):
        await send(receiver, clock, body(litres))
        assert float(state(hass, WATER)) == litres / 1000


async def test_a_channel_that_ceases_turns_unknown(hass, receiver, add, clock):
    hear(receiver, hot_and_cold(b""))
    await define(hass, await add(), "41,68")
    for first in range(0, 120, 30):
        clock.jump_wall_clock(30 * 3600)
        hear(receiver, [body(84_800 + first + n) for n in range(30)])
        await asyncio.sleep(POLL)
    assert (state(hass, WATER), await used(hass)) == ("unknown", 0.18)


async def test_a_reading_from_0_1_0_gets_its_kind_from_its_history(hass, receiver, add):
    totals = [body(5000 + 200 * n) for n in range(10)]
    hear(receiver, [*totals[:8], service(127_000), service(127_200), *totals[8:]])
    entry = await add()
    await define(hass, entry, "6,8")
    (transmitter,) = entry.runtime_data.transmitters
    (meter,) = transmitter.meters.by_key.values()
    hour = int(transmitter.samples[-1].at)
    wrong = [Reading(meter.series, hour - 3600 * n, 127_600 - 200 * n) for n in (3, 2)]
    stored = {k: v for k, v in transmitter.stored.items() if k != "anchors"}
    async with hold_meters(hass) as meters:
        await meters.journal.async_write(
            Transaction(transmitter.owner, wrong, document=stored)
        )
    field = {k: v for k, v in entry.options["fields"]["1"].items() if k != "message"}
    options = {**entry.options, "fields": {"1": field}}
    hass.config_entries.async_update_entry(entry, options=options)
    await hass.config_entries.async_reload(entry.entry_id)
    sums = await statistic(hass, STATISTIC)
    assert (max(sums.values()), state(hass, WATER)) == (1.8, "6.8")
    assert await in_journal(hass, "SELECT max(value) FROM readings") == [(6800,)]


@pytest.mark.parametrize("first", [False, True])
@pytest.mark.parametrize("second", [False, True])
async def test_a_reading_that_is_defined_twice_is_one(
    hass, receiver, add, first, second
):
    for address in (METER, NEIGHBOUR):
        hear(receiver, [body(5000 + 200 * n) for n in range(10)], address)
    entry = await add(METER, NEIGHBOUR)
    await define(hass, entry, "6,8", reuse=first)
    await define(hass, entry, "6,8", NEIGHBOUR, reuse=second)
    await define(hass, entry, "6,8", type="u24")
    known = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    assert sum(each.translation_key == "meter_reading" for each in known) == 2


@pytest.mark.parametrize("firmware", [OLD, OLD_WITH_CODES, NEW])
@pytest.mark.parametrize("address", ["", "1234"])
async def test_a_wired_meter_is_no_receiver(hass, new_bus, firmware, address):
    meter = Meter(1234, firmware=firmware)
    device = await new_bus(meter, baudrate=9600).serve_tcp()
    result = await start_flow(hass, "pulsar", device=device, address=address)
    assert (list(result["errors"].values()), meter.writes) == (
        ["pulsar_is_a_meter"],
        [],
    )


async def test_a_device_that_is_neither_is_refused_too(hass, new_bus):
    neither = Meter(model=replace(models.WATER_LITRES, channels={}))
    device = await new_bus(neither, baudrate=9600).serve_tcp()
    result = await start_flow(hass, "pulsar", device=device)
    assert list(result["errors"].values()) == ["pulsar_no_such_function"]


async def test_an_old_meter_that_was_added_as_a_receiver_keeps_its_clock(
    hass, receiver, add, bus
):
    hear(receiver, [body(1)])
    entry = await add()
    meter = bus.devices[0] = Meter(receiver.address, firmware=OLD)
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(700)
    assert (len(meter.requests) > 5, meter.writes) == (True, [])
