"""FIELDLINK_KILLS sets how often Home Assistant is killed in an upload."""

import asyncio
import os
import random
import time

import pytest

from demo.home_assistant import free_port
from simulators.rtu import Logger

from .waiting import eventually

KILLS = int(os.environ.get("FIELDLINK_KILLS", "3"))
IMEI, KEY = "863703030668235", "yuyuyuyuopopopop"
HOUR = 3600
HOURS_IN_AN_UPLOAD = 40


@pytest.mark.timeout(1200 + 60 * KILLS)
async def test_the_sums_are_the_truth_after_every_kill(home):
    port, chance = free_port(), random.Random(1)
    logger = Logger(IMEI, KEY.encode(), "rtu800", revision="1.12")
    await home.add_entry(
        "rtu", imei=IMEI, key=KEY, port=port, listen_address="127.0.0.1"
    )
    await home.saved("core.config_entries", IMEI)
    at = (int(time.time()) // HOUR - KILLS * HOURS_IN_AN_UPLOAD - 1) * HOUR
    truth, count, in_mid_upload = {at - HOUR: 0}, 0, 0
    logger.log_reading(at, [0] * 11)

    async def agrees():
        # Input 1, IN1 and S.
        sums = [await home.sums(f"fieldlink:rtu_{IMEI}_{n}") for n in (1, 7, 13)]
        return sums == [truth] * 3

    for _ in range(KILLS):
        for _ in range(HOURS_IN_AN_UPLOAD):
            truth[at] = count = count + chance.randint(0, 99)
            logger.log_reading(at := at + HOUR, [count] * 11)
        calling = asyncio.create_task(logger.call("127.0.0.1", port))
        # The upload takes hundredths of a second, and the import begins a second later.
        await asyncio.sleep(
            chance.uniform(*chance.choice(((0, 0.06), (0, 0.2), (0.9, 1.4))))
        )
        await home.stop(kill=True)
        await calling
        in_mid_upload += bool(logger.pending)
        await home.start()
        await logger.call("127.0.0.1", port)
        await eventually(agrees)
    print(f"\n{KILLS} kills, {in_mid_upload} before the last acknowledgement")  # noqa: T201
    await home.stop()
