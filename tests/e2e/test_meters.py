import csv
import time

import aiohttp

from demo.home_assistant import free_port
from simulators.rtu import Logger

from .waiting import eventually

IMEI, KEY = "863703030668235", "yuyuyuyuopopopop"
STATISTIC = f"fieldlink:rtu_{IMEI}_1"
HOUR = 3600


def iso(at):
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(at))


async def test_an_adjusted_sum_outlives_a_cleared_statistic_and_is_reported(home):
    port, logger = free_port(), Logger(IMEI, KEY.encode())
    entry_id = await home.add_entry(
        "rtu", imei=IMEI, key=KEY, port=port, listen_address="127.0.0.1"
    )
    await home.set_options(entry_id, {"next_step_id": "rtu_input"}, {}, {"name": "Tap"})
    start = (int(time.time()) // HOUR - 9) * HOUR

    async def upload(counts, sums):
        for hour, count in counts.items():
            logger.log_reading(start + hour * HOUR, [count, 0, 0, 0])
        await logger.call("127.0.0.1", port)

        async def imported():
            found = await home.sums(STATISTIC)
            return [round(total, 6) for total in found.values()] == sums

        await eventually(imported)

    await upload({0: 100, 1: 610, 2: 620}, [0, 5.1, 5.2])
    await home.command(
        "recorder/adjust_sum_statistics",
        statistic_id=STATISTIC,
        start_time=iso(start),
        adjustment=-5,
        adjustment_unit_of_measurement="m³",
    )
    await upload({3: 630}, [0, 0.1, 0.2, 0.3])
    await home.command("recorder/clear_statistics", statistic_ids=[STATISTIC])
    await upload({4: 650}, [0, 0.1, 0.2, 0.3, 0.5])

    answer = await home.command(
        "call_service",
        domain="fieldlink",
        service="meter_report",
        target={"device_id": list((await home.devices(entry_id)).values())},
        service_data={"start": iso(start), "end": iso(start + 4 * HOUR)},
        return_response=True,
    )
    async with aiohttp.ClientSession(home.url) as nobody:
        file = await nobody.get(answer["response"]["csv_url"])
        lines = (await file.text("utf-8-sig")).splitlines()
    row, _ = csv.DictReader(lines)
    wanted = ("Meter", "Start reading", "End reading", "Use", "Estimated")
    assert [row[name] for name in wanted] == ["Tap", "1", "6.5", "0.5", "no"]


async def test_the_dial_goes_on_after_the_journal_is_deleted(home):
    port, logger = free_port(), Logger(IMEI, KEY.encode())
    entry_id = await home.add_entry(
        "rtu", imei=IMEI, key=KEY, port=port, listen_address="127.0.0.1"
    )
    await home.set_options(entry_id, {"next_step_id": "rtu_input"}, {}, {"name": "Tap"})
    start, sensor = (int(time.time()) // HOUR - 9) * HOUR, f"sensor.rtu_{IMEI}_tap"

    async def upload(counts, dial):
        for hour, count in counts.items():
            logger.log_reading(start + hour * HOUR, [count, 0, 0, 0])
        await logger.call("127.0.0.1", port)
        await home.reaches(sensor, dial)

    async def has_all_hours():
        return round(max((await home.sums(STATISTIC)).values(), default=0), 6) == 1

    await upload({0: 100}, "1.0")
    await home.call(
        "fieldlink.meter_replace",
        entity_id=sensor,
        at=iso(start + 60),
        first_reading=50,
    )
    await upload({1: 100, 2: 150, 3: 200}, "51.0")
    await eventually(has_all_hours)
    await home.stop()
    for file in home.folder.glob("fieldlink_journal.db*"):
        file.unlink()
    await home.start()
    await upload({4: 200, 5: 220}, "51.2")
    issues = (await home.command("repairs/list_issues"))["issues"]
    assert "journal_lost" in [issue["translation_key"] for issue in issues]
    await home.stop()
