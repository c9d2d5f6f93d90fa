from datetime import timedelta
import time
from zoneinfo import ZoneInfo

from simulators.pulsar import Receiver
from simulators.wire import Bus

from .waiting import eventually

HOUR = 3600


async def test_a_reading_found_by_its_dial_has_its_history(home):
    receiver = Receiver(zone=ZoneInfo("Europe/Moscow"))
    now = int(time.time()) // HOUR * HOUR
    hour = receiver.clock.replace(minute=0, second=0)
    for n in range(31):
        litres = (123000 + n * n).to_bytes(4, "little")
        receiver.hear(5001, b"\x44\x99" + litres, hour - timedelta(hours=30 - n))
    async with Bus(receiver, baudrate=9600) as bus:
        entry_id = await home.add_entry("pulsar", device=await bus.serve_pty())
        await home.reaches("sensor.pulsar_12345678_transmitters", "1")
        await home.set_options(
            entry_id, {"next_step_id": "pulsar_follow"}, {"transmitters": ["5001"]}
        )
        await home.gets_a_value("sensor.transmitter_5001_last_heard")
        await home.set_options(
            entry_id,
            *({"next_step_id": "pulsar_reading"}, {"dial": "123,9"}, {}, {}),
            {"next_step_id": "pulsar_save"},
        )
        wanted = {now + (n - 31) * HOUR: n * n / 1000 for n in range(31)}

        async def imported():
            return await home.sums("fieldlink:pulsar_5001_1") == wanted

        await eventually(imported)
        await home.reaches("sensor.transmitter_5001_water", "123.9")
        await home.stop()
