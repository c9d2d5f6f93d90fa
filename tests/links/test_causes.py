"""Each polled family names what is wrong with its line."""

import asyncio
import random

from homeassistant.config_entries import ConfigEntryDisabler
import pytest

from custom_components.fieldlink.diagnostics import (
    async_get_config_entry_diagnostics as diagnostics,
)
from custom_components.fieldlink.links.shapes import Shape, sound_frames
from simulators import line_faults
from simulators.faults import Corrupt, Delay, Lose
from simulators.pulsar import Receiver
from simulators.pulsar_meter import Meter
from simulators.terminal import Controller
from simulators.umka200 import Reader
from tests.common import (
    add_entry,
    as_shown,
    call,
    may_be_done,
    our_log,
    repairs,
    shown_repairs,
    start_flow,
    state,
    submit,
)

# A device, its speed, what is typed, and its protocol.
FAMILIES = {
    "umka200": (Reader, 19200, {"address": 1}, "umka200"),
    "terminal": (Controller, 115200, {}, "terminal"),
    "pulsar": (Receiver, 9600, {"address": "12345678"}, "pulsar"),
    "pulsar_meter": (lambda: Meter(address=777), 9600, {"address": "777"}, "pulsar"),
}
OUTPUT = "switch.umka200_11111111_output"


@pytest.fixture(params=FAMILIES)
async def line(request, hass, clock, new_bus):
    make, speed, typed, protocol = FAMILIES[request.param]
    bus = new_bus(make(), baudrate=speed)
    bus.family, bus.protocol = request.param, protocol
    bus.typed = {"device": await bus.serve_tcp(), **typed}

    async def error(**changes):
        bus.form = await start_flow(hass, bus.family, **bus.typed | changes)
        (key,) = bus.form["errors"].values()
        return key

    bus.error = error
    return bus


@pytest.mark.parametrize(
    ("echo", "cause"), [(False, "no_reply"), (True, "line_echo_only")]
)
async def test_a_line_on_which_nothing_answers(line, echo, cause):
    line.devices.clear()
    line.echo = echo
    assert await line.error() == cause
    shown = as_shown(line.form)
    assert {name: shown[name] for name in line.typed} == line.typed


@pytest.mark.parametrize("echo", [False, True])
@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (line_faults.swapped_wires, "line_garbage"),
        (line_faults.wrong_speed(), "line_garbage"),
        (lambda reply: bytes(len(reply)), "line_garbage"),
        *((Corrupt(at, 0x10).apply, "line_damaged") for at in (0, 1, 4)),
    ],
    ids=["swapped", "speed", "zeros", "byte 0", "byte 1", "byte 4"],
)
async def test_replies_that_are_spoilt(line, spoil, cause, echo):
    line.spoil, line.echo, line.split = spoil, echo, 3
    assert await line.error() == cause


@pytest.mark.parametrize("line", ["umka200", "pulsar", "pulsar_meter"], indirect=True)
async def test_another_address_is_offered(hass, line):
    is_reader = line.family == "umka200"
    line.spoil = (line_faults.from_reader if is_reader else line_faults.from_pulsar)(42)
    assert await line.error() == "line_other_address"
    assert int(as_shown(line.form)["address"]) == 42
    assert int(line.form["description_placeholders"]["address"]) == 42


@pytest.mark.parametrize("protocol", line_faults.REQUESTS)
async def test_frames_that_are_not_ours(line, protocol):
    line.devices.clear()
    other = asyncio.create_task(
        line_faults.second_master(line, line_faults.REQUESTS[protocol])
    )
    found = await line.error()
    other.cancel()
    is_own = protocol == line.protocol
    assert found == ("line_second_master" if is_own else f"line_has_{protocol}")


async def test_a_gateway_that_another_client_holds(line):
    line.single_client = True
    host, port = line.typed["device"].removeprefix("socket://").split(":")
    _, other = await asyncio.open_connection(host, int(port))
    assert await line.error() == "gateway_busy"
    other.close()
    await line.unplug()
    assert await line.error() == "connection_refused"


@pytest.mark.parametrize("line", ["pulsar", "pulsar_meter"], indirect=True)
async def test_a_search_without_an_address_names_the_cause_too(line):
    line.spoil = line_faults.wrong_speed()
    assert await line.error(address="") == "line_garbage"


def test_noise_is_hardly_ever_taken_for_frames():
    dice = random.Random(0)
    noises = [dice.randbytes(dice.randrange(1, 80)) for _ in range(3000)]
    assert sum(sound_frames(noise) is not None for noise in noises) <= 1
    assert sound_frames(b"\xff" * 258) is None
    for shape in Shape:
        frame = line_faults.REQUESTS[shape]
        assert sound_frames(b"\0" + 2 * frame) == (shape, [frame, frame])


@pytest.mark.parametrize("line", ["pulsar", "pulsar_meter"], indirect=True)
@pytest.mark.parametrize("has_address", [False, True])
async def test_the_speed_that_answers_is_offered(hass, line, has_address):
    typed = {"device": await line.serve_pty(), "baudrate": "2400"}
    typed |= {} if has_address else {"address": ""}
    assert await line.error(**typed) == "line_other_speed"
    assert (shown := as_shown(line.form))["baudrate"] == "9600"
    assert not (await submit(hass, line.form, shown)).get("errors")


async def answers_at_no_other_speed(line, port):
    line.log.clear()
    await line.error(device=port, baudrate="9600" if line.baudrate > 9600 else "2400")
    return line.log and not any(entry.reply for entry in line.log)


@pytest.mark.parametrize("line", ["terminal"], indirect=True)
async def test_a_controller_is_tried_at_no_other_speed(line):
    assert await answers_at_no_other_speed(line, await line.serve_pty())


@pytest.mark.parametrize("line", ["umka200", "pulsar_meter"], indirect=True)
async def test_no_other_speed_is_tried_beside_another_master(line):
    port, request = await line.serve_pty(), line_faults.REQUESTS["modbus"]
    other = asyncio.create_task(line_faults.second_master(line, request))
    assert await answers_at_no_other_speed(line, port)
    other.cancel()


@pytest.mark.parametrize("line", ["umka200", "pulsar_meter"], indirect=True)
async def test_no_other_speed_is_tried_where_a_controller_may_be(hass, line):
    line.devices.append(controller := Controller())
    entry = await add_entry(hass, "terminal", device=(port := await line.serve_pty()))
    await hass.config_entries.async_set_disabled_by(
        entry.entry_id, ConfigEntryDisabler.USER
    )
    line.devices.remove(controller)
    assert await answers_at_no_other_speed(line, port)


@pytest.fixture
async def reader(hass, clock, new_bus):
    bus = new_bus(Reader())
    bus.entry = await add_entry(hass, "umka200", device=await bus.serve_tcp())
    await asyncio.sleep(30)
    return bus


async def test_an_action_the_log_and_diagnostics_name_the_cause(hass, reader, caplog):
    reader.spoil = line_faults.noise(1)
    with may_be_done("they are damaged"):
        await call(hass, "turn_on", OUTPUT)
    await asyncio.sleep(10)
    assert any("they are damaged" in text for text in our_log(caplog))
    link = (await diagnostics(hass, reader.entry))["link"]
    assert (link["cause"], len(link["line_frames"])) == ("line_damaged", 500)
    assert link["line_frames"][-1]["meaning"] == "line_damaged"


async def test_a_poor_line_has_a_repair_until_it_is_sound(hass, reader):
    reader.spoil = line_faults.noise(0.15)
    await asyncio.sleep(290)
    assert repairs(hass) == []
    await asyncio.sleep(70)
    ((title, text),) = shown_repairs(hass)
    assert title in {
        f"UMKa200 11111111 loses {n} % of its replies" for n in range(13, 18)
    }
    assert "they are damaged" in text
    reader.spoil = None
    await asyncio.sleep(70)
    assert repairs(hass) == []


@pytest.mark.parametrize("trouble", ["5 %", "a bad two minutes", "outages"])
async def test_lesser_trouble_has_no_repair(hass, reader, trouble):
    devices = reader.devices[:]
    for minute in range(8):
        reader.spoil = {
            "5 %": line_faults.noise(0.05, minute),
            "a bad two minutes": line_faults.noise(0.5 * (minute < 2)),
        }.get(trouble)
        reader.devices[:] = [] if trouble == "outages" and minute % 4 < 3 else devices
        await asyncio.sleep(60)
        assert "poor_line" not in repairs(hass)
    assert state(hass, OUTPUT) == "off"


async def test_replies_are_counted_by_how_they_fared(hass, reader):
    for fault in (Corrupt(), Corrupt(), Lose(), Delay(0.4)):
        reader.inject(fault)
        await asyncio.sleep(5)
    counts = (await diagnostics(hass, reader.entry))["link"]["last_five_minutes"]
    assert counts.pop("good") > 100
    assert counts == {"damaged": 2, "late": 1, "missing": 1}
    await asyncio.sleep(340)
    counts = (await diagnostics(hass, reader.entry))["link"]["last_five_minutes"]
    assert sum(counts.values()) == counts["good"]


async def test_the_lines_frames_are_decoded_and_hide_a_card(hass, reader):
    reader.devices[0].present("rfid_125", bytes.fromhex("7500853737"))
    await asyncio.sleep(1)
    frames = (await diagnostics(hass, reader.entry))["link"]["line_frames"]
    assert [frame["what"] for frame in frames[-4:]].count("sent") == 2
    assert "Card, hidden" in {frame["meaning"] for frame in frames}
    assert "853737" not in str(frames).replace(" ", "")


@pytest.mark.parametrize(
    ("echo", "cause"), [(False, "no_reply"), (True, "line_echo_only")]
)
async def test_a_drivers_stray_byte_is_no_reply(line, echo, cause):
    line.spoil, line.echo = lambda _: b"\0", echo
    assert await line.error() == cause


@pytest.mark.parametrize("line", ["umka200", "pulsar_meter"], indirect=True)
async def test_no_other_speed_is_tried_where_bytes_come_unasked(line):
    port = await line.serve_pty()
    other = asyncio.create_task(line_faults.second_master(line, b"\xf8\x80\x78", 3))
    assert await answers_at_no_other_speed(line, port)
    assert line.form["errors"] == {"base": "line_in_use"}
    other.cancel()


@pytest.mark.parametrize("line", ["umka200", "pulsar_meter"], indirect=True)
@pytest.mark.parametrize("spoil", [line_faults.swapped_wires, Corrupt(4).apply])
async def test_a_speed_at_which_something_is_heard_is_offered(line, spoil):
    line.spoil, typed = spoil, "9600" if line.baudrate > 9600 else "2400"
    error = await line.error(device=await line.serve_pty(), baudrate=typed)
    assert error == "line_heard_at_other_speed"
    assert as_shown(line.form)["baudrate"] == str(line.baudrate)


@pytest.mark.parametrize("line", ["umka200"], indirect=True)
async def test_a_search_for_readers_names_the_cause(line):
    line.spoil = Corrupt(2).apply
    line.devices[:] = [Reader(address=77)]
    assert await line.error(scan=True) == "line_damaged"


async def test_only_a_long_outage_of_unusable_replies_has_a_repair(hass, reader):
    for seconds, expected in ((120, []), (400, ["poor_line"])):
        reader.spoil = line_faults.swapped_wires
        await asyncio.sleep(seconds)
        assert repairs(hass) == expected
        for title, text in shown_repairs(hass):
            assert "100 %" in title
            assert "form no frame" in text
        reader.spoil = None
        await asyncio.sleep(40)
        for _ in range(12):
            assert repairs(hass) == []
            await asyncio.sleep(30)


async def test_silence_that_means_no_card_is_no_loss(hass, clock, new_bus):
    bus = new_bus(device := Reader(empty_reply="silence"))
    entry = await add_entry(hass, "umka200", device=await bus.serve_tcp())
    await asyncio.sleep(30)
    device.present("rfid_1356", bytes.fromhex("04bd1742ce2084"))
    await asyncio.sleep(60)
    link = (await diagnostics(hass, entry))["link"]
    assert link["misses"] > 10
    assert link["last_five_minutes"]["missing"] == 0


@pytest.mark.parametrize(
    "mixed",
    [
        lambda card, reply: card + Corrupt().apply(reply),
        lambda card, reply: Corrupt().apply(card),
        lambda card, reply: reply[:6] + card,
    ],
    ids=["beside a damaged reply", "damaged", "overlaid"],
)
async def test_another_masters_card_is_hidden(hass, clock, new_bus, mixed):
    bus = new_bus(Meter(address=777), baudrate=9600)
    device = await bus.serve_tcp()
    entry = await add_entry(hass, "pulsar_meter", device=device, address=777)
    await asyncio.sleep(30)
    card = line_faults.from_reader(9)(bytes.fromhex("00 08 46 04bd1742ce2084 00"))
    bus.spoil = lambda reply: mixed(card, reply)
    await asyncio.sleep(120)
    link = (await diagnostics(hass, entry))["link"]
    assert link["misses"]
    assert "bd 17 42" not in str(link)
