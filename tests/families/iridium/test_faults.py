"""Other tools, reboots and lost packets."""

import asyncio
from contextlib import suppress
from dataclasses import replace

from homeassistant.exceptions import HomeAssistantError
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from simulators.iridium import Lose, LoseRequest, samples
from simulators.iridium.messages import Message, MessageType
from simulators.iridium.values import Range, Value, ValueType
from tests.common import (
    act,
    call,
    device_id,
    fails_with,
    may_be_done,
    record_events,
    set_options,
    state,
    until,
)

from .conftest import BUTTON, LIGHT, RELAY

FACTORY_RESET = 0xC0000005


def of_type(kind):
    return lambda record: record.type == kind


async def keep_trying(hass, action, times=6):
    for _ in range(times):
        with suppress(HomeAssistantError):
            await call(hass, action, RELAY)


async def test_swapped_addresses_move_no_wrong_relay(hass, new_iridium, add):
    ours, other = samples.relay_module(10), samples.relay_module(11)
    await add(bus := new_iridium(ours, other))
    for device, address in ((ours, 50), (other, 10), (ours, 11)):
        body = device.hwid.encode() + bytes((0, address))
        bus.send_message(Message(MessageType.SET_ADDRESS, body, 1))
        await asyncio.sleep(0.3)
        await keep_trying(hass, "turn_on", 1)
    await asyncio.sleep(10)
    await call(hass, "turn_on", RELAY)
    assert (ours.tags[101].value, list(other.channel_writes)) == (True, [])


@pytest.mark.parametrize("overheard", [True, False])
async def test_swapped_links_fire_no_wrong_button(
    hass, new_iridium, add, presses, overheard
):
    panel = samples.button_panel(buttons=2, unlinked=())
    await add(bus := new_iridium(panel))
    second = record_events(hass, BUTTON[:-1] + "2")
    for tag, variable in (
        (104, panel.tags[204].variable),
        (204, panel.tags[104].variable),
    ):
        panel.tags[tag].variable = variable
        body = tag.to_bytes(4, "little") + b"\x81" + variable.to_bytes(2, "little")
        if overheard:
            bus.send_message(Message(MessageType.LINK_TAG, body, 1), destination=12)
    await asyncio.sleep(2 if overheard else 310)
    panel.set_tag(204)
    await asyncio.sleep(1)
    assert (len(presses), len(second)) == (0, 1)


async def test_a_newcomer_does_not_press_for_the_absent(bus, entry, panel, presses):
    bus.remove(panel)
    await asyncio.sleep(60)
    bus.add(newcomer := samples.button_panel(hwid="OTHER", name="Other"))
    await asyncio.sleep(0.01)
    newcomer.set_tag(104)
    await asyncio.sleep(5)
    assert presses == []


async def test_a_new_range_is_written(hass, entry, dimmer):
    for point in (dimmer.channels[101], dimmer.tags[101], dimmer.tags[102]):
        point.range = Range(0, 255, 1)
    await call(hass, "press", "button.iridium_bus_rescan")
    await asyncio.sleep(10)
    await call(hass, "turn_on", LIGHT, brightness=255)
    assert dimmer.channel_writes[-1][2] == 255


async def test_no_variable_reaches_a_system_channel(hass, relays, add, bus):
    relays.channels[FACTORY_RESET].max_variables = 1
    relays.channels[FACTORY_RESET].variables = [77]
    entry = await add(bus)
    with fails_with("iridium_system_channel"):
        await act(hass, "iridium_set_variable", entry, variable=77)
    module = device_id(hass, entry, "Relay module 10")
    with fails_with("iridium_system_channel"):
        await act(
            hass, "iridium_link_channel", module, channel=FACTORY_RESET, variables="78"
        )


async def test_a_pin_set_later_locks_nothing(hass, entry, relays):
    await call(hass, "turn_on", RELAY)
    relays.pin, relays.channels[104].write_pin = 1234, True
    await keep_trying(hass, "turn_off")
    assert (relays.locked, len(hass.config_entries.flow.async_progress())) == (False, 1)


async def test_reads_that_came_to_need_a_pin_lock_nothing(hass, new_iridium, add):
    device = samples.odd_device(revision="C")
    entry = await add(new_iridium(device))
    device.pin = 5
    for number in range(103, 107):
        device.channels[number].read_pin = True
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(60)
    assert device.wrong_pins == 1


async def test_lost_refusals_lock_nothing(hass, relays, bus, add):
    relays.pin, relays.channels[104].write_pin = 9, True
    await add(bus)
    for _ in range(3):
        bus.inject(Lose(), of_type(MessageType.SET_CHANNEL))
    await keep_trying(hass, "turn_on")
    assert (relays.wrong_pins, relays.locked) == (2, False)


async def test_a_late_acknowledgement_is_flushed_out(hass, bus, entry):
    bus.inject(Lose(), of_type(MessageType.SET_CHANNEL))
    await keep_trying(hass, "turn_on", 2)
    kinds = [MessageType.SET_CHANNEL, MessageType.PING, MessageType.SET_CHANNEL]
    assert [r.type for r in bus.requests if r.destination == 10][-3:] == kinds


async def test_a_channel_without_a_tag_is_polled(hass, new_iridium, add):
    device = samples.odd_device(name="Odd")
    device.channels[102].variables = [9]
    await add(bus := new_iridium(device))
    bus.set_variable(9, Value(ValueType.BOOL, False))
    await until(lambda: state(hass, "switch.odd_bool_setting") == "off", 15)


async def test_a_lost_broadcast_is_made_up_for(hass, entry, bus, relays):
    followed = {
        "variable": relays.tags[101].variable,
        "name": "V",
        "type": "binary_sensor",
    }
    await set_options(hass, entry, "iridium_variables", followed)
    await asyncio.sleep(8)
    bus.inject(Lose(), of_type(MessageType.SET_VARIABLE))
    relays.set_channel(104, True)
    await until(lambda: state(hass, "binary_sensor.iridium_bus_v") == "on", 310, 1)


async def test_a_reboot_with_the_wrong_code_is_noticed(hass, entry, dimmer):
    await call(hass, "turn_on", LIGHT)
    await asyncio.sleep(3)
    dimmer.tags[101].value = dimmer.tags[102].value = 0
    dimmer.announce(event=2)
    await until(lambda: state(hass, LIGHT) == "off", 3)


@pytest.mark.parametrize("later", [0, 0.02, 0.15])
async def test_a_reboot_during_the_search_for_another_module_is_noticed(
    hass, entry, dimmer, relays, later
):
    await call(hass, "turn_on", LIGHT)
    await asyncio.sleep(30)
    dimmer.tags[101].value = dimmer.tags[102].value = 0
    dimmer.powered = False
    relays.announce()
    await asyncio.sleep(later)
    dimmer.powered = True
    dimmer.announce(event=2)
    await until(lambda: state(hass, LIGHT) == "off", 4)


async def test_a_press_revives_no_old_values(hass, new_iridium, add, relays, panel):
    panel.tags[501], panel.channels[104] = relays.tags[101], relays.channels[104]
    panel.tags[501].id, panel.tags[501].value = 501, True
    await add(new_iridium(panel, samples.dimmer()))
    panel.powered = False
    await asyncio.sleep(60)
    panel.tags[501].value, panel.powered = False, True
    changes = async_capture_events(hass, "state_changed")
    panel.press(1)
    await asyncio.sleep(20)
    shown = {
        e.data["new_state"].state for e in changes if "relay" in e.data["entity_id"]
    }
    assert shown - {"unknown"} == {"off"}


async def test_a_bootloader_costs_no_entities(hass, entry, relays):
    relays.tags, relays.channels, relays.flags = {}, {}, relays.flags | 0x10
    relays.announce()
    await asyncio.sleep(10)
    assert state(hass, RELAY) == "unavailable"


async def test_a_long_variable_comes_whole(hass, new_iridium, add):
    device = samples.odd_device(name="Odd", linked=True)
    await add(new_iridium(device))
    device.set_tag(13, text := "A" * 245 + "its ending")
    await asyncio.sleep(2)
    assert state(hass, "sensor.odd_string_reading") == text


async def test_one_press_does_not_revive_a_dead_panel(hass, entry, panel, presses):
    panel.powered = False
    await until(lambda: state(hass, BUTTON) == "unavailable", 60)
    panel.powered = True
    panel.set_tag(104)
    await asyncio.sleep(0.01)
    panel.powered = False
    await asyncio.sleep(30)
    assert [press["event_type"] for press in presses] == ["single_press"]
    assert state(hass, BUTTON) == "unavailable"


@pytest.mark.parametrize("announced", [True, False])
async def test_a_press_that_new_firmware_adds_is_fired(
    hass, new_iridium, add, presses, announced
):
    panel = samples.button_panel(buttons=1)
    double, triple = panel.tags.pop(105), panel.tags.pop(106)
    bus = new_iridium(panel, samples.relay_module())
    entry = await add(bus)
    panel.tags |= {105: double, 106: triple}
    (panel.announce if announced else lambda: panel.set_tag(105))()
    await asyncio.sleep(5)
    panel.set_tag(105)
    await asyncio.sleep(1)
    assert presses == [{"event_type": "multi_press", "press_count": 2}]
    assert (state(hass, RELAY), entry.runtime_data.bus.link.connection.number) == (
        "off",
        1,
    )


async def test_entities_follow_new_names_units_and_ranges(hass, new_iridium, add):
    device, climate = samples.odd_device(name="Odd"), samples.climate_sensor()
    entry = await add(new_iridium(device, climate))
    coordinator = entry.runtime_data
    device.channels[105].name, device.channels[105].range = "Offset", Range(-7, 7, 1)
    climate.tags[3].range = replace(climate.tags[3].range, units=1301)
    await call(hass, "press", "button.iridium_bus_rescan")
    await asyncio.sleep(15)
    number = hass.states.get("number.odd_s16_setting").attributes
    assert (number["friendly_name"], number["min"], number["max"]) == (
        "Odd Offset",
        -7,
        7,
    )
    sensor = hass.states.get("sensor.climate_sensor_13_co2").attributes
    assert (sensor["device_class"], sensor["unit_of_measurement"]) == ("power", "W")
    assert entry.runtime_data is coordinator


async def test_a_write_whose_result_was_heard_needs_no_acknowledgement(
    hass, bus, entry, relays
):
    bus.inject(Lose(), lambda r: r.type == MessageType.SET_CHANNEL and r.source == 10)
    await call(hass, "turn_on", RELAY)
    assert (len(relays.channel_writes), state(hass, RELAY)) == (1, "on")
    for _ in range(3):
        bus.inject(LoseRequest(), of_type(MessageType.SET_CHANNEL))
    with may_be_done("nothing answers"):
        await call(hass, "turn_off", RELAY)
