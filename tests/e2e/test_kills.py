"""FIELDLINK_KILLS sets how often Home Assistant is killed in each test."""

import asyncio
from contextlib import suppress
import os
import random
import time

import aiohttp
import pytest

from demo.home_assistant import free_port
from simulators.rtu import Logger
from simulators.umka200 import Reader
from simulators.wire import Bus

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


@pytest.mark.timeout(1200 + 60 * KILLS)
async def test_a_door_locks_and_its_rights_hold_after_every_kill(home):
    chance, reader, card = random.Random(1), Reader(), bytes.fromhex("7500853737")
    mode, lock = "select.front_mode", "lock.front"
    async with Bus(reader) as bus:
        await home.add_entry("umka200", device=await bus.serve_tcp())
        await home.add_subentry(
            await home.add_entry("access"),
            "door",
            name="Front",
            readers=["event.umka200_11111111_card"],
            output="switch.umka200_11111111_output",
            open_time=3600,
        )
        await home.reaches(lock, "locked")
        await home.call(
            "fieldlink.person_set", name="Anna", cards=[card.hex("-")], doors=lock
        )
        await home.saved("core.config_entries", "open_time")
        await home.saved("core.entity_registry", mode)
        added, while_released, slowest = [], 0, 0

        async def add_people():
            with suppress(aiohttp.ClientError, TypeError):
                while True:
                    name = f"Person {time.monotonic_ns()}"
                    await home.call("fieldlink.person_set", name=name)
                    added.append(name)

        async def logged(reason):
            entries = await home.ask(
                "fieldlink.access_log", reasons=reason, limit=10_000
            )
            return [entry["person"] for entry in entries["entries"]]

        for number in range(KILLS):
            await home.call("fieldlink.person_set", name="Anna", suspended=False)
            await home.call("select.select_option", entity_id=mode, option="normal")
            await asyncio.sleep(2.5)
            adding = asyncio.create_task(add_people())
            reader.present("rfid_125", card)
            await asyncio.sleep(chance.uniform(0.05, 0.4))
            if ending := (None, "suspension", "lockdown")[number % 3]:
                await home.call("fieldlink.person_set", name="Anna", suspended=True)
            if ending == "lockdown":
                await home.call(
                    "select.select_option", entity_id=mode, option="locked_down"
                )
            await home.stop(kill=True)
            await adding
            while_released += reader.output_on
            bus.log.clear()
            await home.start()
            await eventually(lambda: not reader.output_on)
            for at, _ in reader.output_history[-1:]:
                slowest = max(slowest, at - bus.log[0].time)
            assert await home.state(mode) == (
                "locked_down" if ending == "lockdown" else "normal"
            )
            assert set(added[-9000:]) <= set(await logged("person_added"))
            if ending:
                reader.output_history.clear()
                reason = "suspended" if ending == "suspension" else "locked_down"
                refusals = await logged(reason)
                # A card that comes before the reader's first poll counts as an old one.
                async with asyncio.timeout(60):
                    while await logged(reason) == refusals:
                        assert reader.output_history == []
                        reader.present("rfid_125", card)
                        await asyncio.sleep(2.5)
                assert (reader.output_history, (await logged(reason))[0]) == (
                    [],
                    "Anna",
                )
        print(  # noqa: T201
            f"\n{KILLS} kills, {while_released} while released; locked at most "
            f"{slowest:.2f} s after the reader's first answer; {len(added)} people"
        )
        assert while_released
        assert slowest < 5
        await home.stop()


@pytest.mark.timeout(1200 + 60 * KILLS)
async def test_the_same_import_completes_one_that_was_killed(home):
    chance, port, loggers = random.Random(1), free_port(), 12
    path = home.folder / "www" / "meters.csv"
    path.parent.mkdir(exist_ok=True)
    # The actions are there once any entry is.
    await home.add_entry("access")
    await home.saved("core.config_entries", '"access"')
    lines, cut_off = (
        ["IMEI,Key,Port,Listen address,Input,Name,Kind,Pulse weight,Area"],
        0,
    )

    async def entries():
        return len(await home.command("config_entries/get", domain="fieldlink")) - 1

    async def load():
        with suppress(aiohttp.ClientError, TypeError):
            return await home.ask("fieldlink.import_meters", path=str(path))

    for number in range(1, KILLS + 1):
        lines += (
            f"{10**14 + n},{KEY},{port},127.0.0.1,1,Meter {n},water,10 L,Flat {n}"
            for n in range(len(lines) - 1, number * loggers)
        )
        path.write_text("\n".join(lines))
        loading = asyncio.create_task(load())
        some = (number - 1) * loggers + chance.randrange(loggers // 2)
        while not loading.done() and await entries() < some:  # noqa: ASYNC110
            await asyncio.sleep(0.01)
        await home.stop(kill=True)
        cut_off += await loading is None
        await home.start()
        assert (await load())["errors"] == []
        assert ((await load())["unchanged"], await entries()) == (number * loggers,) * 2
        start = "2026-01-01T00:00:00Z"
        report = await home.ask("fieldlink.meter_report", entity_id="all", start=start)
        assert {(row["name"], row["area"]) for row in report["meters"]} == {
            (f"Meter {n}", f"Flat {n}") for n in range(number * loggers)
        }
    assert cut_off
    await home.stop()
