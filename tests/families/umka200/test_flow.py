import asyncio

from homeassistant.config_entries import ConfigEntryState
import pytest
import serialx

from simulators.umka200 import RadioTag, Reader
from tests.common import add_entry, options_flow, reconfigure, start_flow, state, submit

from .conftest import OUTPUT


async def test_the_flow_takes_the_identity_and_writes_nothing(reader, entry):
    assert (entry.title, entry.unique_id) == ("UMKa200 11111111", "umka200_11111111")
    assert entry.data == {
        "family": "umka200",
        "device": entry.data["device"],
        "baudrate": 19200,
        "address": 1,
    }
    assert (entry.options, reader.writes) == ({}, [])


@pytest.mark.parametrize("baudrate", [9600, 115200])
async def test_other_speeds_are_tried_on_a_local_port(hass, new_bus, baudrate):
    port = await new_bus(Reader(baudrate=baudrate)).serve_pty()
    entry = await add_entry(hass, "umka200", device=f" {port} ")
    assert (entry.data["device"], entry.data["baudrate"]) == (port, baudrate)
    assert state(hass, OUTPUT) == "off"


async def test_each_failure_has_its_own_error_and_the_form_recovers(
    hass, new_bus, bus, tmp_path
):
    port = await bus.serve_pty()
    closed, single = new_bus(), new_bus(Reader())
    refusing, taken = await closed.serve_tcp(), await single.serve_tcp()
    await closed.unplug()
    single.single_client = True
    (tmp_path / "file").touch()
    result = await start_flow(hass, "umka200", device="ttyUSB0")
    assert result["errors"] == {"device": "invalid_device"}
    async with (
        serialx.async_serial_for_url(port, baudrate=19200),
        serialx.async_serial_for_url(taken, baudrate=19200),
    ):
        for device, error in {
            str(tmp_path / "missing"): "port_missing",
            str(tmp_path / "file"): "cannot_open",
            port: "port_busy",
            refusing: "connection_refused",
            taken: "gateway_busy",
            "gopher://localhost:70": "invalid_device",
        }.items():
            result = await submit(hass, result, {"device": device})
            assert list(result["errors"].values()) == [error], device
    result = await submit(hass, result, {"device": port, "address": 2})
    assert result["errors"] == {"base": "no_reply"}
    result = await submit(hass, result, {"device": port})
    assert result["result"].state is ConfigEntryState.LOADED


async def test_a_scan_offers_the_readers_not_yet_added(hass, bus, entry):
    bus.devices += [Reader(17, serial="00000017"), Reader(250, serial="00000250")]
    result = await start_flow(hass, "umka200", device=entry.data["device"], scan=True)
    assert result["step_id"] == "umka200_found"
    options = result["data_schema"].schema["address"].config["options"]
    assert [option["label"] for option in options] == [
        "17: UMKa200 00000017",
        "250: UMKa200 00000250",
    ]
    result = await submit(hass, result, {"address": "250"})
    assert result["data"] == {**entry.data, "address": 250}
    assert bus.connections == 1
    assert state(hass, OUTPUT) == "off"


async def test_a_scan_tries_other_speeds_and_says_when_it_finds_nothing(hass, new_bus):
    bus = new_bus()
    port = await bus.serve_pty()
    result = await start_flow(hass, "umka200", device=port, scan=True)
    assert (result["step_id"], result["errors"]) == (
        "umka200",
        {"base": "nothing_found"},
    )
    bus.devices.append(Reader(5, 9600))
    result = await submit(
        hass, await submit(hass, result, {"device": port, "scan": True}), {}
    )
    assert (result["data"]["address"], result["data"]["baudrate"]) == (5, 9600)


async def test_closing_the_dialog_in_mid_scan_frees_the_line(hass, bus):
    flows = hass.config_entries.flow
    form = await start_flow(hass, "umka200", device="?")
    await flows.async_configure(
        form["flow_id"], {"device": await bus.serve_tcp(), "scan": True}
    )
    await asyncio.sleep(1)
    assert bus.connections == 1
    flows.async_abort(form["flow_id"])
    await asyncio.sleep(0.1)
    assert bus.connections == 0


async def test_a_reader_is_added_once(hass, new_bus, entry):
    for device in (entry.data["device"], await new_bus(Reader()).serve_tcp()):
        result = await start_flow(hass, "umka200", device=device)
        assert result["reason"] == "already_configured"


@pytest.mark.parametrize("quirk", [{"default_data": True}, {"unsupported": {(8, 1)}}])
async def test_readers_without_an_identity_go_by_their_entries(hass, new_bus, quirk):
    device = await new_bus(Reader(1, **quirk), Reader(2, **quirk)).serve_tcp()
    for address in (1, 2):
        entry = await add_entry(hass, "umka200", device=device, address=address)
        assert entry.unique_id is None
        assert state(hass, f"switch.umka200_{address}_output") == "off"


async def test_a_slow_gateway_gets_a_longer_time_out(hass, reader, bus):
    reader.turnaround = 0.4
    entry = await add_entry(hass, "umka200", device=await bus.serve_tcp())
    await asyncio.sleep(10)
    assert entry.options["reply_timeout"] == pytest.approx(1.25, abs=0.05)
    assert state(hass, OUTPUT) == "off"


async def test_a_line_has_one_speed(hass, entry):
    result = await start_flow(
        hass, "umka200", device=entry.data["device"], address=2, baudrate=9600
    )
    assert result["errors"] == {"baudrate": "line_speed_conflict"}
    assert result["description_placeholders"]["baudrate"] == "19200"


async def test_reconfigure_moves_the_entry_and_asks_about_another_reader(
    hass, new_bus, entry
):
    result = await reconfigure(
        hass, entry, device=await new_bus(Reader(serial="2")).serve_tcp()
    )
    assert (result["step_id"], entry.unique_id) == ("replace", "umka200_11111111")
    hass.config_entries.flow.async_abort(result["flow_id"])
    moved = Reader(address=4)
    port = await new_bus(moved).serve_pty()
    for baudrate in (19200, 9600):
        moved.baudrate = baudrate
        result = await reconfigure(hass, entry, device=port, address=4)
        assert result["reason"] == "reconfigure_successful"
        assert entry.data == {
            "family": "umka200",
            "device": port,
            "address": 4,
            "baudrate": baudrate,
        }
        assert state(hass, OUTPUT) == "off"


async def test_a_failed_reconfigure_leaves_the_entry_running(hass, entry):
    result = await reconfigure(hass, entry, device=entry.data["device"], address=9)
    assert result["errors"] == {"base": "no_reply"}
    assert state(hass, OUTPUT) == "off"


async def test_the_options_offer_heard_tags_and_check_typed_ones(hass, reader, entry):
    reader.radio_tags[b"\1" * 8] = RadioTag(b"\1" * 8, rssi=-60)
    await asyncio.sleep(6)
    result = await options_flow(hass, entry, {"radio_tags": ["nonsense"]})
    assert result["errors"] == {"radio_tags": "umka200_bad_dev_eui"}
    (offered,) = result["data_schema"].schema["radio_tags"].config["options"]
    assert offered["label"] == "0101010101010101 (-60 dBm)"


async def test_reconfiguring_onto_a_slow_gateway_raises_the_time_out(
    hass, new_bus, entry
):
    await reconfigure(
        hass, entry, device=await new_bus(Reader(turnaround=0.3)).serve_tcp()
    )
    assert entry.options["reply_timeout"] > 0.6


@pytest.mark.parametrize(
    ("quirks", "steps"),
    [
        ({"address": 49}, ["umka200_lls_address"]),
        ({"firmware": (0, 4, 3)}, ["umka200_old_firmware"]),
        (
            {"address": 62, "firmware": (0, 3, 10)},
            ["umka200_lls_address", "umka200_old_firmware"],
        ),
        ({"firmware": (0, 10, 0)}, []),
    ],
)
async def test_a_risky_reader_is_added_with_a_warning(hass, new_bus, quirks, steps):
    reader = Reader(**quirks)
    device = await new_bus(reader).serve_tcp()
    result = await start_flow(hass, "umka200", device=device, address=reader.address)
    for step in steps:
        assert result["step_id"] == step
        result = await submit(hass, result, {})
    assert result["result"].state is ConfigEntryState.LOADED
