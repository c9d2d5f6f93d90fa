import asyncio
import time

from demo.home_assistant import free_port
from simulators.rtu import Logger
from tests.rtu.vendor import TELEMETRY

from .waiting import eventually

IMEI, KEY = "863703030668235", "yuyuyuyuopopopop"
STATISTIC = f"fieldlink:rtu_{IMEI}_1"
HOUR = 3600


async def test_an_acknowledged_backlog_survives_a_kill(home):
    port, logger = free_port(), Logger(IMEI, KEY.encode())
    entry_id = await home.add_entry(
        "rtu", imei=IMEI, key=KEY, port=port, listen_address="127.0.0.1"
    )
    await home.set_options(
        entry_id,
        {"next_step_id": "rtu_input"},
        {"kind": "water"},
        {"price": "50", "price_from": "2020-01-01"},
    )
    await home.saved("core.config_entries", "water")
    now = int(time.time()) // HOUR * HOUR
    for hour in range(201):
        logger.log_reading(now + (hour - 200) * HOUR, [4387 + hour * hour, 0, 0, 0])

    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    for frame in (TELEMETRY, *logger.archive_frames()):
        writer.write(frame)
        while logger.open_frame(await reader.readuntil(b"\xc2"))[0] not in (4, 9):
            pass
    await home.stop(kill=True)
    writer.close()
    await home.start()

    wanted = {now + (hour - 201) * HOUR: hour * hour / 100 for hour in range(201)}

    async def imported():
        return await home.sums(STATISTIC) == wanted

    await eventually(imported)
    assert await home.state(f"sensor.rtu_{IMEI}_firmware") == "RTU02.01.0002"
    await home.add_energy_source("water", STATISTIC, cost=True)
    assert (await home.command("energy/validate"))["energy_sources"] == [[]]
    assert (await home.sums(f"{STATISTIC}_cost"))[now - HOUR] == 20000
