import asyncio

import pytest

from custom_components.fieldlink.links import hid
from simulators.hid import Bootloader, HidTree
from simulators.terminal import Controller, packet
from simulators.umka200 import Reader
from simulators.wire import Replace
from tests.common import add_entry, call, reconfigure, start_flow, state, until

from .conftest import RELAY, SERIAL, is_command


@pytest.fixture
def tree(cleanup, tmp_path, monkeypatch):
    tree = HidTree(tmp_path)
    cleanup.callback(tree.close)
    monkeypatch.setattr(hid, "ROOT", tmp_path)
    monkeypatch.setattr(hid, "open_node", tree.open)
    return tree


@pytest.mark.parametrize("right_aligned", [False, True])
async def test_a_usb_controller_is_found_again_after_replugging(
    hass, tree, controller, right_aligned
):
    controller.right_aligned = right_aligned
    tree.plug(controller, 0x04D8, 0x003F, "A1", "Terminal")
    entry = await add_entry(hass, "terminal", device="HID://4d8:0x3f")
    assert (entry.data["device"], entry.unique_id) == (
        "hid://04D8:003F",
        f"terminal_{SERIAL.hex().upper()}",
    )
    tree.unplug(controller)
    await until(lambda: state(hass, RELAY) == "unavailable", 2)
    tree.plug(bootloader := Bootloader(), Bootloader.VID, Bootloader.PID)
    await asyncio.sleep(20)
    tree.plug(controller, 0x04D8, 0x003F, "A1")
    await until(lambda: state(hass, RELAY) == "off")
    await call(hass, "turn_on", RELAY)
    await hass.config_entries.async_unload(entry.entry_id)
    await asyncio.sleep(0.1)
    assert controller.outputs.relays == 1
    assert (list(bootloader.received), list(tree.bad_reports), tree.connections) == (
        [],
        [],
        0,
    )


async def test_the_flow_lists_candidates_and_refuses_the_bootloader(
    hass, tree, controller
):
    tree.plug(controller, 0x1234, 1, "A1", "Terminal")
    tree.plug(Controller(), 0x1234, 1, "B2", "Terminal")
    tree.plug(bootloader := Bootloader(), Bootloader.VID, Bootloader.PID)
    for device, error in {
        "hid://04d8:003c": "hid_bootloader",
        "hid://1234:0001": "hid_ambiguous",
        "hid://1234:0002": "port_missing",
        "hid://keyboard": "invalid_device",
        "udp://127.0.0.1:9": "invalid_device",
    }.items():
        result = await start_flow(hass, "terminal", device=device)
        assert result["errors"] == {"device": error}
    offered = [
        o["value"] for o in result["data_schema"].schema["device"].config["options"]
    ]
    assert [value for value in offered if "hid" in value] == [
        "hid://1234:0001/A1",
        "hid://1234:0001/B2",
    ]
    assert (list(bootloader.received), list(controller.commands)) == ([], [])
    await add_entry(hass, "terminal", device="hid://1234:0001/A1")
    assert (await start_flow(hass, "terminal", device="hid://1234:0001"))["errors"] == {
        "device": "line_not_shareable"
    }
    assert (await start_flow(hass, "umka200", device="hid://1234:0001/B2"))[
        "errors"
    ] == {"device": "invalid_device"}


async def test_a_bootloader_behind_the_same_ids_gets_only_command_01(
    hass, tree, controller
):
    tree.plug(controller, 0x1234, 1)
    await add_entry(hass, "terminal", device="hid://1234:0001")
    tree.unplug(controller)
    tree.plug(bootloader := Bootloader(), 0x1234, 1)
    await asyncio.sleep(700)
    assert {report[0] for report in bootloader.received} == {1}


async def test_an_implausible_description_ends_the_conversation(hass, controller, bus):
    for _ in range(2):
        bus.inject(Replace(packet(1, 0, b"\xff" * 12)), is_command(1))
    result = await start_flow(hass, "terminal", device=await bus.serve_pty())
    assert (result["errors"], set(controller.commands)) == (
        {"base": "bad_reply"},
        {(1, 0)},
    )


@pytest.mark.parametrize("serial", [None, bytes(10), b"\xff" * 10])
async def test_firmware_without_a_serial_number_goes_by_its_entry(
    hass, controller, add, serial
):
    controller.serial = serial
    assert (await add()).unique_id is None
    assert state(hass, "switch.terminal_relay_1") == "off"


async def test_a_controller_never_shares_its_line(hass, controller, bus, entry):
    bus.devices.append(Reader(3, 115200))
    await bus.unplug()
    await hass.config_entries.async_reload(entry.entry_id)
    result = await start_flow(
        hass, "umka200", device=entry.data["device"], baudrate=115200, address=3
    )
    assert result["errors"] == {"device": "line_not_shareable"}


async def test_reconfigure_and_another_board(hass, controller, bus, entry, caplog):
    result = await reconfigure(hass, entry, device=entry.data["device"], baudrate=9600)
    assert (result["reason"], state(hass, RELAY)) == ("reconfigure_successful", "off")
    controller.serial = b"\7" * 10
    bus.drop_connections()
    await asyncio.sleep(10)
    assert state(hass, RELAY) == "unavailable"
    assert "Another device (0707" in caplog.text
