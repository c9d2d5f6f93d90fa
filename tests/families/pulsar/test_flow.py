import asyncio

import pytest

from simulators.pulsar import Receiver
from simulators.umka200 import Reader
from tests.common import (
    add_entry,
    full_disk,
    options_flow,
    reconfigure,
    set_options,
    start_flow,
    state,
    submit,
)

from .conftest import METER, NEIGHBOUR, WATER, body, define

COUNT = "sensor.pulsar_12345678_transmitters"


def labels(result, field):
    selector = result["data_schema"].schema[field]
    return [option["label"] for option in selector.config["options"]]


@pytest.mark.parametrize("typed", ["", "4711", "00004711", " № 0000-4711 ", 4711])
async def test_the_address_as_printed_or_by_broadcast(hass, new_bus, typed):
    device = await new_bus(Receiver(4711), baudrate=9600).serve_pty()
    entry = await add_entry(hass, "pulsar", device=device, address=typed)
    assert (entry.unique_id, entry.data["address"]) == ("pulsar_00004711", "00004711")


async def test_the_flow_explains_each_failure(hass, bus, receiver):
    device, receiver.answers_broadcast = await bus.serve_tcp(), False
    result = await start_flow(hass, "pulsar", device=device)
    assert result["errors"] == {"base": "pulsar_nobody_answers"}
    for address, error in (
        ("123456789", "pulsar_invalid_address"),
        ("12ab", "pulsar_invalid_address"),
        ("1", "no_reply"),
    ):
        result = await submit(hass, result, {"device": device, "address": address})
        assert list(result["errors"].values()) == [error]
    result = await submit(hass, result, {"device": device, "address": "12345678"})
    assert labels(result, "transmitters") == [
        "5001 (0x00001389): signal 120, last heard 2026-12-01 13:00",
        "5002 (0x0000138A): signal 20, last heard 2026-12-01 13:00",
    ]


async def test_a_receiver_is_added_once_and_can_be_moved(
    hass, new_bus, receiver, entry
):
    again = await start_flow(
        hass, "pulsar", **{k: entry.data[k] for k in ("device", "address")}
    )
    assert again["reason"] == "already_configured"
    stranger = await new_bus(Receiver(2), baudrate=9600).serve_tcp()
    asked = await reconfigure(hass, entry, device=stranger)
    assert asked["step_id"] == "replace"
    hass.config_entries.flow.async_abort(asked["flow_id"])
    moved = await new_bus(receiver, baudrate=9600).serve_tcp()
    assert (await reconfigure(hass, entry, device=moved))[
        "reason"
    ] == "reconfigure_successful"
    await asyncio.sleep(5)
    assert (state(hass, COUNT), list(entry.options["transmitters"])) == ("2", ["5001"])


async def test_two_receivers_share_a_line_but_no_transmitter(hass, bus, entry):
    bus.devices.append(second := Receiver(2))
    second.hear(METER, body(1))
    device = entry.data["device"]
    result = await start_flow(hass, "pulsar", device=device)
    assert result["errors"] == {"address": "pulsar_address_needed"}
    result = await submit(hass, result, {"device": device, "address": "2"})
    result = await submit(hass, result, {"transmitters": ["5001"]})
    assert result["errors"] == {"transmitters": "pulsar_followed_elsewhere"}
    other = (await submit(hass, result, {"transmitters": []}))["result"]
    await asyncio.sleep(5)
    result = await options_flow(
        hass, other, "pulsar_follow", {"transmitters": ["5001"]}
    )
    assert result["errors"] == {"transmitters": "pulsar_followed_elsewhere"}


async def test_sharing_with_a_reader_is_warned_of(hass, bus):
    bus.devices.append(Reader(1, baudrate=9600))
    device = await bus.serve_tcp()
    await add_entry(hass, "umka200", device=device, baudrate=9600, address=1)
    result = await start_flow(hass, "pulsar", device=device)
    assert result["step_id"] == "pulsar_sharing"
    assert (await submit(hass, result, {}))["step_id"] == "pulsar_follow"


@pytest.mark.usefixtures("all_entities")
async def test_following_makes_and_removes_devices(hass, entry):
    await set_options(hass, entry, "pulsar_follow", {"transmitters": [str(NEIGHBOUR)]})
    await asyncio.sleep(5)
    signals = [
        state(hass, f"sensor.transmitter_{n}_raw_signal") for n in (METER, NEIGHBOUR)
    ]
    assert signals == [None, "20"]


async def test_following_while_the_receiver_is_away(hass, receiver, entry):
    receiver.powered = False
    await hass.config_entries.async_reload(entry.entry_id)
    result = await options_flow(hass, entry, "pulsar_follow")
    assert (result["errors"], labels(result, "transmitters")) == (
        {"base": "device_unavailable"},
        ["5001"],
    )
    await hass.config_entries.async_unload(entry.entry_id)
    assert (await options_flow(hass, entry, "pulsar_follow"))["reason"] == "not_loaded"


async def test_a_dial_is_matched_and_previewed(hass, entry):
    steps = ["pulsar_reading", {"dial": "123,456"}]
    result = await options_flow(hass, entry, *steps)
    assert (
        labels(result, "match")[0]
        == "123.456: at byte 3, 32-bit unsigned, low byte first"
    )
    result = await options_flow(hass, entry, *steps, {})
    assert (
        "  0: 44 07 99 40 e2 01 00 5a c3" in result["description_placeholders"]["body"]
    )
    result = await options_flow(hass, entry, *steps, {}, {})
    assert result["description_placeholders"] == {
        "value": "123.456 m³",
        "kind": "It is taken from all 6 stored messages, which are 9 bytes long.",
    }
    result = await options_flow(
        hass, entry, *steps, {}, {}, "pulsar_field", {"offset": 7}
    )
    assert result["description_placeholders"]["value"].startswith("unknown")


@pytest.mark.parametrize(
    ("steps", "error"),
    [
        ([{"dial": "98765432101234567890123"}], "pulsar_no_match"),
        ([{"dial": "much"}], "invalid_number"),
        ([{}, {"scale": "0"}], "invalid_weight"),
    ],
)
async def test_a_reading_that_cannot_be(hass, entry, steps, error):
    form = await options_flow(hass, entry, "pulsar_reading", *steps)
    assert list(form["errors"].values()) == [error]


async def test_a_reading_needs_a_message(hass, receiver, add):
    receiver.transmitters[METER].messages.clear()
    entry = await add()
    field = {
        "name": "W",
        "transmitter": "5001",
        "kind": "water",
        "offset": 0,
        "type": "u8",
        "byte_order": "big",
        "scale": 1,
    }
    hass.config_entries.async_update_entry(
        entry, options=entry.options | {"fields": {"1": field}}
    )
    for step in ("pulsar_reading", "pulsar_edit"):
        assert (await options_flow(hass, entry, step, {}))["errors"] == {
            "base": "pulsar_no_message"
        }


async def test_an_id_goes_only_to_the_same_reading_again(hass, entry, add):
    await define(hass, entry, "123.456")
    await set_options(hass, entry, "pulsar_edit", {"remove": True})
    assert state(hass, WATER) is None
    await hass.config_entries.async_remove(entry.entry_id)
    entry = await add()
    await define(hass, entry, "123.456", offset=0, name="Other")
    await define(hass, entry, "123.456")
    assert {n: f["name"] for n, f in entry.options["fields"].items()} == {
        "2": "Other",
        "1": "Water",
    }


async def test_a_reading_is_not_saved_on_a_full_disk(hass, entry):
    result = await options_flow(hass, entry, "pulsar_reading", {}, {})
    with full_disk():
        result = await submit(
            hass,
            result,
            {"next_step_id": "pulsar_save"},
            flows=hass.config_entries.options,
        )
    assert result["reason"] == "storage_failed"
