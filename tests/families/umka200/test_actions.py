import asyncio
import json

import pytest

from custom_components.fieldlink.diagnostics import async_get_config_entry_diagnostics
from simulators.umka200 import RadioTag, Reader
from simulators.wire import Delay, Lose, Replace
from tests.common import (
    act,
    add_entry,
    call,
    device_id,
    entities_overview,
    fails_with,
    set_options,
    state,
    until,
)

from .conftest import ALICE, OUTPUT, asks

FOB = bytes.fromhex("0000000012020061")


@pytest.fixture
async def fob(hass, reader, entry):
    fob = reader.radio_tags[FOB] = RadioTag(FOB, answers={"PASS 0,100": "PASS=OK"})
    await set_options(hass, entry, {"radio_tags": [" 12:02:00:61 "], "away_after": 20})
    return fob


async def test_entities(hass, reader, entry, fob, snapshot):
    reader.hold("rfid_125", ALICE)
    await asyncio.sleep(3)
    overview = entities_overview(hass, entry)
    assert overview == snapshot


async def test_input_pull_and_restart(hass, reader, entry):
    reader.input_set = True
    await until(
        lambda: state(hass, "binary_sensor.umka200_11111111_input") == "on", 0.2
    )
    for option, pulled_up in (("down", False), ("up", True)):
        await call(
            hass, "select_option", "select.umka200_11111111_input_pull", option=option
        )
        assert reader.pull_up is pulled_up
    reader.supply_code = 0x000B0457
    await call(hass, "press", "button.umka200_11111111_restart")
    await until(lambda: state(hass, OUTPUT) == "off", 5)
    assert reader.reboots == 1
    assert state(hass, "sensor.umka200_11111111_supply_voltage") == "unknown"


async def test_a_followed_radio_tag_comes_and_goes(hass, entry, bus, fob, scans):
    presence = "binary_sensor.umka100_12020061_presence"
    assert state(hass, presence) == "unknown"
    await until(lambda: state(hass, presence) == "on", 3)
    assert state(hass, "sensor.umka100_12020061_signal_strength") == "-83"
    fob.in_range = False
    await asyncio.sleep(18)
    assert state(hass, presence) == "on"
    await until(lambda: state(hass, presence) == "off", 5)
    await bus.unplug()
    await until(lambda: state(hass, presence) == "unavailable", 1)
    assert scans == []
    await bus.plug()
    await set_options(hass, entry, {"radio_tags": []})
    assert state(hass, presence) is None


async def test_a_tag_command_returns_the_answer_or_a_time_out(hass, entry, fob):
    tag = device_id(hass, entry, "UMKa100 12020061")
    answer = await act(hass, "umka200_send_tag_command", tag, command="PASS 0,100")
    assert answer == {"status": "answered", "answer": "PASS=OK"}
    fob.in_range = False
    fields = {"command": "EXIT", "dev_eui": "12020061", "timeout": 3, "at_once": True}
    first = asyncio.create_task(act(hass, "umka200_send_tag_command", entry, **fields))
    await asyncio.sleep(1)
    with fails_with("umka200_tag_command_running"):
        await act(hass, "umka200_send_tag_command", entry, **fields)
    assert await first == {"status": "timeout", "answer": None}


async def test_the_tag_password_comes_from_the_options(hass, entry, fob):
    await set_options(hass, entry, {"tag_password": "0,100"})
    await act(
        hass,
        "umka200_send_tag_command",
        entry,
        command="PASS $password",
        dev_eui=FOB.hex(),
    )
    assert fob.received == ["PASS 0,100"]
    report = json.dumps(await async_get_config_entry_diagnostics(hass, entry))
    assert "0,100" not in report
    assert b"0,100".hex(" ") not in report


@pytest.mark.parametrize(
    ("action", "fields", "error"),
    [
        ("pulse_output", {"duration": 0}, "number_out_of_range"),
        ("pulse_output", {"duration": "nan"}, "invalid_number"),
        ("send_tag_command", {"command": "EXIT"}, "umka200_which_tag"),
        (
            "send_tag_command",
            {"command": "EXIT", "dev_eui": "12"},
            "umka200_bad_dev_eui",
        ),
        (
            "send_tag_command",
            {"command": "ВЫХОД", "dev_eui": "12020061"},
            "umka200_bad_tag_command",
        ),
        (
            "send_tag_command",
            {"command": "x" * 235, "dev_eui": "12020061"},
            "umka200_bad_tag_command",
        ),
        (
            "send_tag_command",
            {"command": "$password", "dev_eui": "12020061"},
            "umka200_no_tag_password",
        ),
        ("set_address", {"address": 256}, "whole_number_out_of_range"),
        ("set_address", {"address": 49}, "umka200_reserved_address"),
        ("set_speed", {"baudrate": 57600}, "not_an_option"),
        ("set_lls", {}, "nothing_to_set"),
        ("set_lls", {"address": 4}, "umka200_main_slot_address"),
    ],
)
async def test_bad_input_is_explained_and_sends_nothing(
    hass, reader, entry, action, fields, error
):
    with fails_with(error):
        await act(hass, f"umka200_{action}", entry, **fields)
    assert reader.writes == []


async def test_a_tag_has_no_output(hass, entry, fob):
    with fails_with("umka200_not_a_reader"):
        await act(
            hass, "umka200_pulse_output", device_id(hass, entry, "UMKa100 12020061")
        )


@pytest.mark.parametrize("applies", ["at_once", "after_reboot"])
@pytest.mark.parametrize("reply_lost", [False, True])
@pytest.mark.parametrize(
    ("action", "field", "value"),
    [("set_address", "address", 7), ("set_speed", "baudrate", 115200)],
)
async def test_the_entry_follows_a_bus_change(
    hass, reader, bus, applies, reply_lost, action, field, value
):
    reader.settings_apply = applies
    entry = await add_entry(hass, "umka200", device=await bus.serve_pty())
    if reply_lost:
        bus.inject(Lose(), asks(0xC8, 3))
    await act(hass, f"umka200_{action}", entry, **{field: value})
    assert getattr(reader, field) == entry.data[field] == value
    await until(lambda: state(hass, OUTPUT) == "off", 1)
    await call(hass, "turn_on", OUTPUT)
    assert reader.output_on


async def test_a_gateway_speed_is_left_to_the_user(hass, reader, bus, entry):
    await act(hass, "umka200_set_speed", entry, baudrate=9600)
    await asyncio.sleep(5)
    assert (entry.data["baudrate"], state(hass, OUTPUT)) == (9600, "unavailable")
    bus.baudrate = 9600
    await until(lambda: state(hass, OUTPUT) == "off")


@pytest.mark.parametrize(
    ("action", "fields"),
    [("set_address", {"address": 7}), ("set_speed", {"baudrate": 9600})],
)
async def test_a_change_that_fails_leaves_the_entry_working(
    hass, reader, entry, action, fields
):
    before = dict(entry.data)
    reader.write_error = True
    with fails_with("umka200_write_error"):
        await act(hass, f"umka200_{action}", entry, **fields)
    await until(lambda: state(hass, OUTPUT) == "off")
    reader.unsupported = {(3, 0), (3, 2)}
    with fails_with("umka200_lost_after_change"):
        await act(hass, f"umka200_{action}", entry, **fields)
    await until(lambda: state(hass, OUTPUT) == "off")
    assert (entry.data, reader.reboots) == (before, 0)


async def test_a_bus_change_may_not_hurt_others(hass, reader, bus, entry):
    bus.devices += [Reader(2, serial="22222222"), Reader(3, serial="33333333")]
    await add_entry(hass, "umka200", device=entry.data["device"], address=2)
    bus.devices[1].powered = False
    for address in (2, 3):
        with fails_with("address_taken"):
            await act(hass, "umka200_set_address", entry, address=address)
    with fails_with("umka200_line_is_shared"):
        await act(hass, "umka200_set_speed", entry, baudrate=9600)
    await act(hass, "umka200_set_address", entry, address=1)
    await act(hass, "umka200_set_speed", entry, baudrate=19200)
    assert reader.writes == []
    await act(hass, "umka200_pulse_output", entry)
    with fails_with("umka200_output_is_on"):
        await act(hass, "umka200_set_address", entry, address=9)


async def test_lls_settings_are_written_and_read_back(hass, reader, bus, entry):
    await act(hass, "umka200_set_lls", entry, source="IButton", format="full")
    await act(
        hass,
        "umka200_set_lls",
        entry,
        slot="extra_3",
        address=9,
        source="umka100",
        format="full",
    )
    assert (reader.lls_source, reader.lls_format, reader.lls_slots[2].address) == (
        3,
        1,
        9,
    )
    settings = await act(hass, "umka200_get_lls", entry)
    assert settings["main"] == {"address": 1, "source": "ibutton", "format": "full"}
    assert settings["extra_3"] == {"address": 9, "source": "umka100", "format": "full"}
    bus.inject(Replace(bytes.fromhex("01 06 C8 83 04 00 00 00 48")), asks(0xC8, 3, 4))
    with fails_with("not_confirmed"):
        await act(hass, "umka200_set_lls", entry, format="full")


async def test_keys_and_cards_are_kept_out_of_diagnostics(
    hass, reader, bus, entry, caplog
):
    reader.app_key = bytes(range(0xA0, 0xB0))
    reader.present("rfid_125", ALICE)
    bus.inject(Delay(0.21), asks(0xC8, 8, 0))
    keys = await act(hass, "umka200_get_lora_keys", entry)
    assert keys["app_key"] == reader.app_key.hex().upper()
    await asyncio.sleep(1)
    report = json.dumps(await async_get_config_entry_diagnostics(hass, entry))
    assert "01 3c c8 88 00 00 (+57 hidden)" in report
    for secret in (reader.app_key[:3], ALICE[1:]):
        assert secret.hex(" ") not in report + caplog.text


async def test_a_move_whose_caller_is_cancelled_is_seen_through(hass, reader, entry):
    caller = hass.async_create_task(act(hass, "umka200_set_address", entry, address=7))
    await until(lambda: reader.writes)
    caller.cancel()
    await asyncio.sleep(10)
    assert (reader.address, entry.data["address"], state(hass, OUTPUT)) == (7, 7, "off")


async def test_tags_are_unknown_while_the_reader_does_not_tell(hass, reader, fob):
    await asyncio.sleep(3)
    reader.unsupported = {(4, 3)}
    await asyncio.sleep(60)
    assert state(hass, "binary_sensor.umka100_12020061_presence") == "unknown"
