import time
from zoneinfo import ZoneInfo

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
