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
