import asyncio
import time

from demo.home_assistant import free_port
from simulators.rtu import Logger
from tests.families.rtu.vendor import TELEMETRY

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
        # The cost is written in the round after the use.
        has_cost = now - HOUR in await home.sums(f"{STATISTIC}_cost")
        return has_cost and await home.sums(STATISTIC) == wanted

    await eventually(imported)
    assert await home.state(f"binary_sensor.rtu_{IMEI}_battery") == "off"
    await home.add_energy_source("water", STATISTIC, cost=True)
    assert (await home.command("energy/validate"))["energy_sources"] == [[]]
    assert (await home.sums(f"{STATISTIC}_cost"))[now - HOUR] == 20000


async def test_an_online_logger_pulses_its_output(home):
    imei, port = "863703030668243", free_port()
    logger = Logger(imei, KEY.encode(), "rtu602", revision="1.12", ping_interval=1)
    logger.set_number(118, 1)
    await home.add_entry(
        "rtu", imei=imei, key=KEY, port=port, listen_address="127.0.0.1"
    )
    output = f"switch.rtu_{imei}_output_1"

    async def shows(entity_id, wanted):
        async def agrees():
            return await home.state(entity_id) == wanted

        await eventually(agrees)

    await shows(f"sensor.rtu_{imei}_first_call", "nothing")
    calling = asyncio.create_task(logger.keep_calling("127.0.0.1", port))
    try:
        await shows(output, "off")
        await asyncio.sleep(4)
        await home.call("fieldlink.pulse", entity_id=output, duration=3)
        await shows(output, "on")
        await shows(output, "off")
    finally:
        calling.cancel()
        await asyncio.wait([calling])
    (call,) = logger.calls
    assert logger.output_history == [(1, True), (1, False)]
    assert call.pings_answered > 1
