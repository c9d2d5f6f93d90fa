import asyncio

from simulators.umka200 import Reader
from simulators.wire import Bus, Replace

from .waiting import eventually

TAKE_CARD = bytes.fromhex("01 03 C8 09 00 C3")
VENDOR_CARD_FRAME = bytes.fromhex("01 09 C8 89 00 00 75 00 85 37 37 B9")


async def open_door_for_the_vendor_card(home, bus, seconds):
    entry_id = await home.add_entry("umka200", device=await bus.serve_tcp())
    (device_id,) = (await home.devices(entry_id)).values()
    trigger = {"trigger": "tag", "tag_id": "75-00-85-37-37", "device_id": device_id}
    pulse = {
        "action": "fieldlink.umka200_pulse_output",
        "data": {"device_id": device_id, "duration": seconds},
    }
    await home.add_automation("door", {"triggers": [trigger], "actions": [pulse]})
    await eventually(lambda: sum(entry.request == TAKE_CARD for entry in bus.log) > 1)
    bus.inject(Replace(VENDOR_CARD_FRAME), lambda request, _: request == TAKE_CARD)


async def test_a_card_drives_an_automation_that_pulses_the_output(home):
    reader = Reader()
    async with Bus(reader) as bus:
        await open_door_for_the_vendor_card(home, bus, seconds=1)
        await eventually(lambda: len(reader.output_history) == 2)
        assert [on for _, on in reader.output_history] == [True, False]
        card = await home.rest("states/event.umka200_11111111_card")
        assert card["attributes"]["wiegand26"] == "133:14135"
        await home.stop()


async def test_a_pulse_ends_when_a_killed_home_assistant_returns(home):
    reader = Reader()
    async with Bus(reader) as bus:
        await open_door_for_the_vendor_card(home, bus, seconds=600)
        await eventually(lambda: reader.output_on)
        await home.saved("core.config_entries", "umka200")
        await home.stop(kill=True)
        reader.present("rfid_125", VENDOR_CARD_FRAME[6:11])
        bus.log.clear()
        await home.start()
        await eventually(lambda: sum(e.request == TAKE_CARD for e in bus.log) > 10)
        assert [on for _, on in reader.output_history] == [True, False]
        await home.stop()


async def test_a_held_card_on_a_slow_line_keeps_no_reader_down_after_a_cut(
    home, expected_warnings
):
    first, second = (Reader(n, serial=f"{n:08}") for n in (1, 2))
    outputs = [f"switch.umka200_{n:08}_output" for n in (1, 2)]
    async with Bus(first, second) as bus:
        gateway = await bus.serve_tcp()
        for address in (1, 2):
            await home.add_entry("umka200", device=gateway, address=address)
        bus.latency = 0.2
        first.hold("rfid_125", VENDOR_CARD_FRAME[6:11])
        await home.reaches("binary_sensor.umka200_00000001_card_present", "on")
        expected_warnings += ["was lost"] * 2
        await bus.unplug()
        await home.reaches(outputs[0], "unavailable")
        await bus.plug()
        async with asyncio.timeout(30):
            for output in outputs:
                await home.reaches(output, "off")
        second.present("ibutton", b"\1\2\3\4")

        async def has_scanned():
            return await home.state("event.umka200_00000002_card") != "unknown"

        await eventually(has_scanned, 15)
        await home.stop()


async def test_a_trigger_keeps_to_the_exceptions_of_its_target(home):
    async with Bus(reader := Reader()) as bus:
        readers = await home.add_entry("umka200", device=await bus.serve_tcp())
        access = await home.add_entry("access")
        await home.add_subentry(
            access,
            "door",
            name="Front",
            readers=["event.umka200_11111111_card"],
            output="switch.umka200_11111111_output",
        )
        await home.reaches("lock.front", "locked")
        devices = await home.devices(readers) | await home.devices(access)
        both = {"device_id": list(devices.values())}
        targets = {
            "whole": both,
            "less_door": both | {"exclude": {"device_id": devices["Front"]}},
            "less_reader": both
            | {"exclude": {"device_id": devices["UMKa200 11111111"]}},
        }
        for name, target in targets.items():
            trigger = {"trigger": "fieldlink.access_denied", "target": target}
            await home.add_automation(name, {"triggers": [trigger], "actions": []})
        reader.present("rfid_125", bytes.fromhex("7500853737"))

        async def fired():
            found = [await home.rest(f"states/automation.{name}") for name in targets]
            return [bool(each["attributes"]["last_triggered"]) for each in found]

        async def has_fired():
            return (await fired())[0]

        await eventually(has_fired)
        assert await fired() == [True, False, False]
        await home.stop()
