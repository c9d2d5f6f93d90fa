import asyncio
import json

from homeassistant.exceptions import HomeAssistantError
import pytest

from custom_components.fieldlink.diagnostics import async_get_config_entry_diagnostics
from simulators.iridium import MessageType, ValueType, samples
from tests.common import (
    act,
    call,
    device_id,
    fails_with,
    options_flow,
    set_options,
    state,
    submit,
)

from .conftest import RELAY


@pytest.fixture
async def odd(hass, new_iridium, add):
    device = samples.odd_device(name="Odd")
    return device, device_id(hass, await add(new_iridium(device)), "Odd")


@pytest.fixture
def target(hass, entry):
    return device_id(hass, entry, "Relay module 10")


async def test_long_values_travel_in_parts(hass, odd):
    device, target = odd
    text = "Длинная строка " * 20
    await act(
        hass, "iridium_set_channel", target, channel=" string SETTING", value=text
    )
    await act(hass, "iridium_set_tag", target, tag="0x0d", value="ж" * 100)
    assert device.channels[113].value == text
    device.stuck = True
    assert await act(hass, "iridium_get_channel", target, channel=113) == {
        "type": "string",
        "value": text,
    }
    device.stuck = True
    assert (await act(hass, "iridium_get_tag", target, tag=13))["value"] == "ж" * 100
    assert (
        bytes.fromhex((await act(hass, "iridium_get_smart_api", target))["data"])
        == device.smart_api
    )


@pytest.mark.parametrize("text", ["2026-03-01", "08:30:00", "2026-03-01T08:30:00"])
async def test_a_time_keeps_the_halves_that_it_has(hass, odd, text):
    await act(hass, "iridium_set_channel", odd[1], channel=115, value=text)
    assert (await act(hass, "iridium_get_channel", odd[1], channel=115))[
        "value"
    ] == text


@pytest.mark.parametrize(
    ("channel", "value", "error"),
    [
        (104, 256, "number_out_of_range"),
        (104, "1,5", "invalid_whole_number"),
        (102, "maybe", "not_an_option"),
        (104, None, "nothing_to_set"),
        (113, "x" * 5000, "iridium_wrong_length"),
        (115, "soon", "invalid_date"),
        (116, 12, "invalid_hex"),
        (999, 1, "iridium_no_such_channel"),
    ],
    ids=lambda part: str(part)[:20],
)
async def test_a_value_that_does_not_fit_is_not_sent(hass, odd, channel, value, error):
    with fails_with(error):
        await act(hass, "iridium_set_channel", odd[1], channel=channel, value=value)
    assert list(odd[0].channel_writes) == []


async def test_a_stream_needs_confirmation(hass, odd):
    device, target = odd
    data = bytes(range(256)) * 2
    for name, confirm, error in (
        ("config", False, "iridium_needs_confirmation"),
        ("none", True, "iridium_stream_not_opened"),
        ("", True, "iridium_wrong_length"),
    ):
        with fails_with(error):
            await act(
                hass,
                "iridium_write_stream",
                target,
                name=name,
                data=data.hex(),
                confirm=confirm,
            )
    await act(
        hass,
        "iridium_write_stream",
        target,
        name="config",
        data=data.hex(),
        confirm=True,
    )
    assert device.streams["config"] == data


@pytest.mark.parametrize("code", range(1, 13))
async def test_every_error_code_is_translated(hass, relays, target, code):
    relays.refusals = {MessageType.GET_TAG: code}
    with pytest.raises(HomeAssistantError) as caught:
        await act(hass, "iridium_get_tag", target, tag=101)
    assert str(caught.value).startswith("The device ")


async def test_variables(hass, bus, entry, relays, target):
    await act(hass, "iridium_link_channel", target, channel=104, variables="500, 501")
    fields = {"config_entry_id": entry.entry_id, "variable": 501, "value": "on"}
    await hass.services.async_call("fieldlink", "iridium_set_variable", fields, True)
    await asyncio.sleep(0.1)
    assert state(hass, RELAY) == "on"
    assert await act(
        hass, "iridium_get_variable", entry, variable=relays.tags[101].variable
    ) == {"type": "bool", "value": True}
    with fails_with("iridium_no_owner"):
        await act(hass, "iridium_get_variable", entry, variable=9)
    with fails_with("iridium_needs_type"):
        await act(hass, "iridium_set_variable", entry, variable=9, value=1)
    with fails_with("iridium_value_too_long"):
        await act(
            hass,
            "iridium_set_variable",
            entry,
            variable=9,
            value="x" * 300,
            type="string",
        )
    with fails_with("iridium_too_many_variables"):
        await act(
            hass,
            "iridium_link_channel",
            target,
            channel=104,
            variables=list(range(1, 40)),
        )
    await act(hass, "iridium_link_channel", target, channel=104, variables=0)
    assert not relays.channels[104].variables


async def test_system_channels_are_guarded(hass, entry, relays, target):
    for action, fields, error in (
        ("set_channel", {"channel": "0xC0000005"}, "iridium_system_channel"),
        ("set_system_channel", {"channel": "0xC0000005"}, "iridium_needs_confirmation"),
        (
            "set_system_channel",
            {"channel": "0xC0000003", "value": 1, "confirm": True},
            "iridium_secret_channel",
        ),
        ("get_channel", {"channel": "0xC0000003"}, "iridium_secret_channel"),
    ):
        with fails_with(error):
            await act(hass, f"iridium_{action}", target, **fields)
    with fails_with("iridium_not_a_device"):
        await act(hass, "iridium_get_tag", entry, tag=1)
    await call(hass, "press", "button.relay_module_10_identify")
    await act(
        hass,
        "iridium_set_system_channel",
        target,
        channel="0xC0000001",
        value=1,
        confirm=True,
    )
    await asyncio.sleep(1)
    assert (relays.reboots, relays.factory_resets, len(relays.blinks)) == (1, 0, 1)


async def test_a_wrong_pin_is_tried_once(hass, entry, relays, target, caplog):
    relays.pin = 73915528

    async def link():
        await act(hass, "iridium_link_tag", target, tag=2, variable=77)

    assert (
        await options_flow(
            hass, entry, "iridium_pin", {"device": relays.hwid, "pin": "x"}
        )
    )["errors"] == {"pin": "iridium_bad_pin"}
    await set_options(
        hass, entry, "iridium_pin", {"device": relays.hwid, "pin": "1111"}
    )
    for _ in range(2):
        await asyncio.sleep(3)
        failures = await asyncio.gather(link(), link(), return_exceptions=True)
        assert [failure.translation_key for failure in failures] == [
            "iridium_wrong_pin"
        ] * 2
        await call(hass, "turn_on", RELAY)
        (flow,) = hass.config_entries.flow.async_progress()
        await hass.config_entries.async_reload(entry.entry_id)
    assert relays.wrong_pins == 1
    await asyncio.sleep(3)
    with fails_with("iridium_wrong_pin"):
        await link()
    await hass.async_block_till_done()
    (flow,) = hass.config_entries.flow.async_progress()
    assert (await submit(hass, flow, {"pin": "1" * 11}))["errors"] == {
        "pin": "iridium_bad_pin"
    }
    await submit(hass, flow, {"pin": "7391 5528"})
    await asyncio.sleep(3)
    await link()
    assert relays.tags[2].variable == 77
    report = json.dumps(await async_get_config_entry_diagnostics(hass, entry))
    for form in (str(relays.pin), relays.pin.to_bytes(4, "little").hex(" ")):
        assert form not in report


@pytest.mark.parametrize("revision", ["B", "D"])
async def test_an_address_can_be_changed(hass, new_iridium, add, revision):
    relays = samples.relay_module(revision=revision)
    entry = await add(new_iridium(relays))
    await act(
        hass,
        "iridium_set_address",
        device_id(hass, entry, "Relay module 10"),
        address=99,
    )
    await call(hass, "turn_on", RELAY)
    assert (relays.address, list(relays.channel_writes)) == (
        99,
        [(104, ValueType.BOOL, True)],
    )
