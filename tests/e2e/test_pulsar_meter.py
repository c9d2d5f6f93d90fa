import asyncio
from contextlib import AsyncExitStack
import time
from zoneinfo import ZoneInfo

from demo.basement import STATISTIC, Basement
from simulators.pulsar_meter import OLD, Meter, MeterClock, household
from simulators.wire import Bus

from .waiting import eventually

HOUR = 3600


async def test_an_old_meter_is_found_and_brings_its_past(home):
    history, now = household(20, total=5), int(time.time() - 20) // HOUR * HOUR
    clock = MeterClock(zone=ZoneInfo("Europe/Moscow"))
    meter = Meter(firmware=OLD, histories={1: history}, clock=clock)
    wanted = {
        at - HOUR: round(history.total_at(at) - 5, 3)
        for at in range(int(history.start), now + 1, HOUR)
    }

    async def imported():
        sums = await home.sums("fieldlink:pulsar_meter_12345678_1")
        return sums.items() >= wanted.items()

    async with Bus(meter, baudrate=9600) as bus:
        await home.add_entry("pulsar_meter", device=await bus.serve_pty())
        await eventually(imported)
        await home.stop()
    assert meter.writes == []


async def test_the_demos_meter_behind_a_logger_reaches_the_energy_dashboard(home):
    basement, now = Basement(), int(time.time() - 20) // HOUR * HOUR
    history = basement.meter.histories[1]
    wanted = {
        at - HOUR: round(history.total_at(at) - 214, 3)
        for at in range(int(history.start), now + 1, HOUR)
    }

    async def imported():
        return (await home.sums(STATISTIC)).items() >= wanted.items()

    async with AsyncExitStack() as stack:
        cards = await basement.set_up(home, stack)
        stack.callback(asyncio.create_task(basement.live()).cancel)
        await eventually(imported)
        assert None not in [await home.state(card["entity"]) for card in cards]
        assert (await home.command("energy/validate"))["energy_sources"] == [[]]
        await home.stop()
    assert basement.meter.writes == []
