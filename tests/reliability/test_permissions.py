"""A family's action needs the right to the very entities that it moves or reads."""

import asyncio

from homeassistant.auth.permissions import PolicyPermissions
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
import pytest

from tests.common import act, allowed_only, device_id, state

FAN = "fan.terminal_08090a_fan_1"
READER = "switch.umka200_00000001_output"
RELAY, OTHER_RELAY = (f"switch.terminal_08090a_relay_{n}" for n in (1, 2))
MODULE, OTHER_MODULE = (f"switch.relay_module_{n}_relay_1" for n in (10, 11))


@pytest.mark.parametrize(
    ("action", "device", "fields", "moved"),
    [
        ("umka200_pulse_output", None, {}, READER),
        ("terminal_set_outputs", None, {"outputs": {"relay_1": True}}, RELAY),
        (
            "iridium_set_channel",
            "Relay module 10",
            {"channel": 104, "value": True},
            MODULE,
        ),
    ],
)
async def test_only_who_may_control_an_output_moves_it(
    hass, building, hass_read_only_user, action, device, fields, moved
):
    target = device_id(hass, building.entries[action.partition("_")[0]], device)
    others = allowed_only(hass_read_only_user, FAN, OTHER_RELAY, OTHER_MODULE)
    with pytest.raises(Unauthorized):
        await act(hass, action, target, context=others, **fields)
    await asyncio.sleep(1)
    assert state(hass, moved) == "off"
    await act(
        hass, action, target, context=allowed_only(hass_read_only_user, moved), **fields
    )
    await asyncio.sleep(1)
    assert state(hass, moved) == "on"


async def test_each_output_of_one_call_needs_the_right(
    hass, building, hass_read_only_user
):
    context = allowed_only(hass_read_only_user, RELAY)
    both = {"relay_1": True, "relay_2": True}
    with pytest.raises(Unauthorized):
        await act(
            hass,
            "terminal_set_outputs",
            building.entries["terminal"],
            context=context,
            outputs=both,
        )
    assert (state(hass, RELAY), state(hass, OTHER_RELAY)) == ("off", "off")


async def test_a_variable_needs_the_right_to_all_that_follows_it(
    hass, building, hass_read_only_user
):
    bus = building.entries["iridium"]
    for number in (10, 11):
        module = device_id(hass, bus, f"Relay module {number}")
        await act(hass, "iridium_link_channel", module, channel=104, variables=[900])
    fields = {"variable": 900, "value": True}
    with pytest.raises(Unauthorized):
        await act(
            hass,
            "iridium_set_variable",
            bus,
            context=allowed_only(hass_read_only_user, MODULE),
            **fields,
        )
    # Linked channels also follow the answer to a request for it.
    policy = {"all": {"read": True}, "entity_ids": {MODULE: True}}
    hass_read_only_user.permissions = PolicyPermissions({"entities": policy}, None)
    context = Context(hass_read_only_user.id)
    with pytest.raises(Unauthorized):
        await act(hass, "iridium_get_variable", bus, context=context, variable=900)
    context = allowed_only(hass_read_only_user, MODULE, OTHER_MODULE)
    await act(hass, "iridium_set_variable", bus, context=context, **fields)
    await asyncio.sleep(1)
    assert (state(hass, MODULE), state(hass, OTHER_MODULE)) == ("on", "on")


async def test_no_other_action_is_open_to_who_may_control_a_fan(
    hass, building, hass_read_only_user
):
    context, entries = allowed_only(hass_read_only_user, FAN), building.entries
    module = device_id(hass, entries["iridium"], "Relay module 10")
    transmitter = device_id(hass, entries["pulsar"], "Transmitter 5001")
    for action, target, fields in (
        ("iridium_get_channel", module, {"channel": 104}),
        ("iridium_get_tag", module, {"tag": 101}),
        ("iridium_set_tag", module, {"tag": 101, "value": True}),
        ("iridium_get_variable", entries["iridium"], {"variable": 900}),
        ("terminal_read_log", entries["terminal"], {}),
        ("pulsar_get_messages", transmitter, {}),
    ):
        with pytest.raises(Unauthorized):
            await act(hass, action, target, context=context, **fields)
