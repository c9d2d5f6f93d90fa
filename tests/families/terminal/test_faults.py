"""What a line without a checksum, and callers who race, must not bring about."""

import asyncio
from datetime import datetime

from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.exceptions import HomeAssistantError
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from simulators.terminal import packet
from simulators.wire import Corrupt, Delay, Lose, Replace
from tests.common import act, add_entry, call, fails_with, set_options, state

from .conftest import RELAY, entity, is_command

FAN = entity("fan", "fan_2")
TRAIN = entity("switch", "transistor_3")


def nth_command(code, number):
    seen = []
    return lambda request, _: (
        request[0] == code and len(seen.append(1) or seen) == number
    )


@pytest.fixture
async def pulsing(hass, controller, entry):
    controller.pulsing = 4
    await set_options(hass, entry, {"pulsing_transistors": ["3"]})
    await asyncio.sleep(2)


async def runs_after_another_write(hass, controller):
    await call(hass, "turn_on", RELAY)
    return state(hass, TRAIN), controller.output_writes[-1].transistors


async def test_a_flipped_bit_starts_no_pulse_train(hass, controller, bus, pulsing):
    bus.inject(Corrupt(53, 4), is_command(2))
    await asyncio.sleep(10)
    assert await runs_after_another_write(hass, controller) == ("off", 0)


@pytest.mark.parametrize(("commanded", "level"), [("turn_on", 0), ("turn_off", 1)])
async def test_the_board_overrules_a_command(
    hass, controller, pulsing, commanded, level
):
    await call(hass, commanded, TRAIN)
    controller.set_output("transistor", 3, level)
    await asyncio.sleep(70)
    expected = ("on", 4) if level else ("off", 0)
    assert await runs_after_another_write(hass, controller) == expected


async def test_turning_a_fan_on_goes_by_the_board(hass, controller, entry):
    await call(hass, "set_percentage", FAN, percentage=35)
    await act(hass, "terminal_set_outputs", entry, outputs={"fan_2": 0})
    await call(hass, "turn_on", FAN)
    assert controller.outputs.fans[1] == 35
    controller.set_output("fan", 2, 90)
    await call(hass, "turn_on", FAN)
    assert controller.outputs.fans[1] == 90
    await asyncio.gather(
        call(hass, "set_percentage", FAN, percentage=70), call(hass, "turn_on", FAN)
    )
    assert controller.outputs.fans[1] == 70


async def test_opposite_calls_both_happen(hass, controller, entry):
    await asyncio.gather(call(hass, "turn_on", RELAY), call(hass, "turn_off", RELAY))
    assert [write.relays for write in controller.output_writes] == [1, 0]


async def test_a_flipped_bit_at_a_reconnect_is_no_contact(hass, bus, entry):
    changes = async_capture_events(hass, "state_changed")
    bus.drop_connections()
    bus.inject(Corrupt(6, 1), nth_command(2, 4))
    await asyncio.sleep(8)
    contact = entity("binary_sensor", "dry_contact_1")
    assert [
        e.data["new_state"].state for e in changes if e.data["entity_id"] == contact
    ] == ["unavailable", "off"]


async def test_queued_calls_do_not_reach_another_board(hass, controller, bus, entry):
    await set_options(hass, entry, {"secret": controller.keys.secret.hex()})
    await asyncio.sleep(3)
    await act(hass, "terminal_authenticate", entry)
    calls = asyncio.gather(
        *(act(hass, "terminal_set_timeouts", entry, timeout=1, wait=2) for _ in "123"),
        return_exceptions=True,
    )
    await asyncio.sleep(0.05)
    controller.serial = bytes(range(20, 30))
    bus.drop_connections()
    controller.commands.clear()
    assert all(isinstance(result, HomeAssistantError) for result in await calls)
    assert {code for code, _ in controller.commands} <= {0x01, 0x22}


async def test_rs232_bytes_keep_their_order(hass, controller, bus, entry):
    bus.inject(Replace(packet(12, 1, b"A") + packet(12, 1, b"B")), is_command(12))
    assert await act(hass, "terminal_receive_rs232", entry) == {"data": "41 42"}
    controller.rs232_receive(b"C")
    bus.inject(Lose(), nth_command(12, 2))
    assert await act(hass, "terminal_receive_rs232", entry) == {"data": "43"}
    await asyncio.gather(
        *(act(hass, "terminal_send_rs232", entry, data=b * 100) for b in ("aa", "bb"))
    )
    assert b"".join(controller.rs232_sent) == b"\xaa" * 100 + b"\xbb" * 100


async def test_a_kept_alarm_needs_no_controller(hass, controller, entry, alarms):
    hass.set_state(CoreState.starting)
    await hass.config_entries.async_reload(entry.entry_id)
    controller.flags = 32
    await asyncio.sleep(3)
    controller.powered = False
    await asyncio.sleep(5)
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await asyncio.sleep(1)
    assert (len(alarms), state(hass, RELAY)) == (1, "unavailable")


async def test_a_new_secret_may_take_its_time(hass, controller, bus, entry):
    controller.turnaround = 0.6
    creating = asyncio.create_task(
        act(hass, "terminal_create_secret", entry, confirm=True)
    )
    await asyncio.sleep(0.1)
    controller.turnaround = 0.002
    await creating
    assert entry.options["secret"] == controller.keys.secret.hex()
    await asyncio.sleep(3)
    bus.inject(Lose(), is_command(0x0F))
    with fails_with("terminal_secret_unknown"):
        await act(hass, "terminal_create_secret", entry, confirm=True)


async def test_a_damaged_byte_changes_no_byte_order(hass, controller, bus, add):
    controller.temperatures_enabled, controller.temperatures[0] = 1, 16.25
    await add()
    bus.inject(Corrupt(33, 0x40), is_command(2))
    await asyncio.sleep(3)
    assert state(hass, entity("sensor", "temperature_1")) == "16.25"


async def test_a_damaged_record_does_not_hide_the_logs_head(
    hass, controller, bus, entry
):
    controller.fill_log(20000, datetime.fromisoformat("2026-01-01"), 60)
    truth = await act(hass, "terminal_read_log", entry, count=3)
    bus.inject(Corrupt(8, 1), lambda sent, _: sent[0] == 11 and sent[2:4] == b"\0\x20")
    assert await act(hass, "terminal_read_log", entry, count=3) == truth


async def test_a_late_description_does_not_block_the_next(hass, controller, bus):
    await add_entry(hass, "terminal", device=await bus.serve_pty())
    controller.powered = False
    await asyncio.sleep(5)
    for _ in range(2):
        bus.inject(Delay(1.3), is_command(1))
    controller.powered = True
    await asyncio.sleep(15)
    assert state(hass, RELAY) == "off"


@pytest.mark.parametrize("after", [0, 0.001, 0.01])
async def test_calls_in_flight_end_when_the_entry_unloads(
    hass, controller, entry, after
):
    controller.turnaround = 0.05
    calls = asyncio.gather(
        *(call(hass, action, RELAY) for action in ("turn_on", "turn_off", "turn_on")),
        return_exceptions=True,
    )
    await asyncio.sleep(after)
    await hass.config_entries.async_unload(entry.entry_id)
    results = await asyncio.wait_for(calls, 1)
    assert all(isinstance(result, HomeAssistantError) for result in results)
    await asyncio.sleep(5)
    assert list(controller.output_writes) == []


async def test_a_probes_power_on_value_is_shown_only_if_it_lasts(
    hass, controller, entry
):
    probe = entity("sensor", "temperature_1")
    changes = async_capture_events(hass, "state_changed")
    for degrees, seconds in ((None, 3), (85.0, 1), (21.5, 3), (85.0, 5)):
        controller.temperatures[0] = degrees
        await asyncio.sleep(seconds)
    shown = [e.data["new_state"].state for e in changes if e.data["entity_id"] == probe]
    assert shown == ["unknown", "21.5", "85.0"]
