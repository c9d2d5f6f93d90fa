import asyncio
from contextlib import suppress
from pathlib import Path

from homeassistant.exceptions import HomeAssistantError
from homeassistant.setup import async_setup_component
import pytest

from simulators.terminal import Outputs, packet
from simulators.wire import Corrupt, Lose, LoseRequest, Replace
from tests.common import (
    act,
    call,
    fails_with,
    full_disk,
    pulse,
    set_options,
    state,
    until,
)

from .conftest import RELAY, entity, is_command

FAN = entity("fan", "fan_2")
TRANSISTOR = entity("switch", "transistor_3")


async def test_a_switch_is_three_exchanges(hass, controller, entry):
    controller.commands.clear()
    await call(hass, "turn_on", RELAY)
    assert (list(controller.commands), state(hass, RELAY)) == (
        [(2, 0), (3, 0), (2, 0)],
        "on",
    )


async def test_a_fan_returns_to_its_last_speed(hass, controller, entry):
    levels = []
    for action, fields in (
        ("turn_on", {}),
        ("set_percentage", {"percentage": 35}),
        ("turn_off", {}),
        ("turn_on", {}),
    ):
        await call(hass, action, FAN, **fields)
        levels.append(controller.outputs.fans[1])
    await asyncio.sleep(1)
    assert levels == [100, 35, 0, 35]
    assert state(hass, entity("sensor", "fan_speed_2")) == str(controller.fan_speeds[1])


async def test_a_scene_over_every_output_loses_none(hass, controller, entry):
    assert await async_setup_component(hass, "scene", {})
    assert await async_setup_component(hass, "homeassistant", {})
    # The scene's actions come with a platform that loads in the background.
    await hass.async_block_till_done()
    wanted = dict.fromkeys(hass.states.async_entity_ids("switch"), "on")
    wanted |= {
        fan: {"state": "on", "percentage": 40}
        for fan in hass.states.async_entity_ids("fan")
    }
    await hass.services.async_call("scene", "apply", {"entities": wanted}, True)
    assert len(wanted) == 26
    assert controller.outputs == Outputs(0xFF, 0xFF, 0x3F, (40, 40, 40, 40))
    assert len(controller.output_writes) <= 2


async def test_calls_that_overlap_all_take_effect(hass, controller, entry):
    async def later(number):
        await asyncio.sleep(0.004 * number)
        await call(hass, "turn_on", entity("switch", f"ttl_output_{number}"))

    await asyncio.gather(*map(later, range(1, 9)))
    assert controller.outputs.ttl == 0xFF
    assert len(controller.output_writes) <= 3


async def test_what_the_board_changed_is_not_put_back(hass, controller, entry):
    await call(hass, "turn_on", entity("switch", "relay_2"))
    controller.set_output("relay", 2, 0)
    controller.set_output("fan", 1, 70)
    await call(hass, "turn_on", RELAY)
    assert controller.outputs == Outputs(0, 0, 1, (70, 0, 0, 0))
    assert state(hass, entity("switch", "relay_2")) == "off"


@pytest.mark.parametrize("index", range(52, 59))
async def test_a_damaged_status_moves_nothing_else(hass, controller, bus, entry, index):
    bus.inject(Corrupt(index, 0x02), is_command(2))
    await call(hass, "turn_on", RELAY)
    assert list(controller.output_writes) == [Outputs(0, 0, 1, (0, 0, 0, 0))]


@pytest.mark.parametrize(
    "fault",
    [
        Lose(),
        Replace(packet(2, 0, b"\xff" * 58)),
        Replace(packet(2, 0, bytes(58))[:-1]),
    ],
)
async def test_no_write_is_built_from_a_missing_or_implausible_status(
    hass, controller, bus, entry, fault
):
    for _ in range(3):
        bus.inject(fault, is_command(2))
    with fails_with("no_reply" if fault == Lose() else "line_damaged"):
        await call(hass, "turn_on", RELAY)
    assert list(controller.output_writes) == []


@pytest.mark.parametrize("fault", [Lose(), LoseRequest()])
async def test_a_write_survives_one_loss(hass, controller, bus, entry, fault):
    bus.inject(fault, is_command(3))
    await call(hass, "turn_on", RELAY)
    assert (len(controller.output_writes), state(hass, RELAY)) == (1, "on")


async def test_only_the_call_whose_output_stuck_fails(hass, controller, entry):
    controller.stuck = {("relay", 1)}
    other = asyncio.create_task(call(hass, "turn_on", FAN))
    with fails_with("terminal_output_not_confirmed"):
        await call(hass, "turn_on", RELAY)
    await other
    assert (state(hass, RELAY), state(hass, FAN)) == ("off", "on")


async def test_a_pulsing_transistor_keeps_its_commanded_state(hass, controller, entry):
    controller.pulsing = 0b100
    await set_options(hass, entry, {"pulsing_transistors": ["3"]})
    for commanded in ("on", "off"):
        await call(hass, f"turn_{commanded}", TRANSISTOR)
        await hass.config_entries.async_reload(entry.entry_id)
        for action in ("turn_on", "turn_off", "turn_on"):
            await asyncio.sleep(1)
            await call(hass, action, RELAY)
            assert (controller.outputs.transistors, state(hass, TRANSISTOR)) == (
                4 * (commanded == "on"),
                commanded,
            )


async def test_an_unmarked_pulsing_transistor_is_not_stopped(hass, controller, entry):
    controller.pulsing = 0b100
    controller.set_output("transistor", 3, 1)
    controller.commands.clear()
    await asyncio.sleep(2)
    with suppress(HomeAssistantError):
        await call(hass, "turn_on", RELAY)
    assert controller.outputs.transistors == 0b100


async def test_several_outputs_in_one_write(hass, controller, entry):
    outputs = {
        "relay_6": True,
        "Transistor 1": "ON",
        "fan_1": "40 %",
        "fan_4": True,
        "ttl_output_2": 0,
    }
    await act(hass, "terminal_set_outputs", entry, outputs=outputs)
    assert list(controller.output_writes) == [Outputs(0, 1, 32, (40, 0, 0, 100))]


@pytest.mark.parametrize(
    ("outputs", "error"),
    [
        ({}, "nothing_to_set"),
        ({"relay_1": 1, "relay_7": 1}, "terminal_no_such_output"),
        ({"fan_1": 101}, "whole_number_out_of_range"),
        ({"relay_1": "maybe"}, "not_an_option"),
    ],
)
async def test_bad_outputs_write_nothing(hass, controller, entry, outputs, error):
    with fails_with(error):
        await act(hass, "terminal_set_outputs", entry, outputs=outputs)
    assert list(controller.output_writes) == []


async def test_a_relay_pulses_and_moves_nothing_else(hass, controller, entry):
    await call(hass, "turn_on", TRANSISTOR)
    for switch in (RELAY, TRANSISTOR):
        await pulse(hass, switch, 2)
    assert controller.outputs.relays == 1
    await asyncio.sleep(2.1)
    assert controller.outputs == Outputs(0, 4, 0, (0, 0, 0, 0))


async def test_setting_outputs_takes_over_from_a_pulse(hass, controller, entry):
    await pulse(hass, RELAY)
    await act(hass, "terminal_set_outputs", entry, outputs={"relay_1": "on"})
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(5)
    assert controller.outputs.relays == 1


@pytest.mark.parametrize("interval", [1, 60])
@pytest.mark.parametrize("fault", ["unloaded", "unplugged", "unplugged and reloaded"])
async def test_a_relays_pulse_always_ends(
    hass, controller, bus, entry, fault, interval
):
    await set_options(hass, entry, {"poll_interval": interval})
    await pulse(hass, RELAY)
    if fault == "unloaded":
        await hass.config_entries.async_unload(entry.entry_id)
    else:
        await bus.unplug()
        if fault.endswith("reloaded"):
            await hass.config_entries.async_reload(entry.entry_id)
        await asyncio.sleep(20)
        assert controller.outputs.relays == 1
        await bus.plug()
    await until(lambda: not controller.outputs.relays, 3)


@pytest.mark.parametrize("period", [None, 1.0, 4.0])
@pytest.mark.parametrize("off_for", [0, 10])
async def test_a_reboot_does_not_have_a_pulse_train_restarted(
    hass, controller, entry, period, off_for
):
    controller.pulsing, controller.pulse_period = 0b100, period
    await set_options(hass, entry, {"pulsing_transistors": ["3"]})
    await call(hass, "turn_on", TRANSISTOR)
    await asyncio.sleep(2.1)
    await call(hass, "turn_on", RELAY)
    assert controller.outputs.transistors == 0b100
    controller.powered = False
    await asyncio.sleep(off_for)
    controller.powered = True
    await asyncio.sleep(5)
    await call(hass, "turn_on", RELAY)
    assert (controller.outputs, state(hass, TRANSISTOR)) == (
        Outputs(0, 0, 1, (0,) * 4),
        "off",
    )


async def test_a_fans_last_speed_outlasts_a_restart(hass, controller, entry):
    await call(hass, "set_percentage", FAN, percentage=40)
    await call(hass, "turn_off", FAN)
    await hass.config_entries.async_reload(entry.entry_id)
    await call(hass, "turn_on", FAN)
    assert controller.outputs.fans[1] == 40


@pytest.mark.parametrize("ending", ["reload", "kill"])
async def test_a_pulse_that_ended_on_a_full_disk_is_not_ended_again(
    hass, controller, entry, ending
):
    file = Path(hass.config.path(".storage", f"fieldlink.{entry.entry_id}"))
    await pulse(hass, RELAY, 1)
    with full_disk():
        await asyncio.sleep(12)
    await call(hass, "turn_on", RELAY)
    await asyncio.sleep(6 if ending == "kill" else 0)
    left = file.read_bytes()
    await hass.config_entries.async_unload(entry.entry_id)
    if ending == "kill":
        file.write_bytes(left)
    await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(3)
    assert [bool(o.relays) for _, o in controller.output_history] == [True, False, True]
