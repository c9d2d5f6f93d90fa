"""What a command's error says, and what then becomes of its output, in each family."""

import asyncio
from dataclasses import dataclass

from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import translation
import pytest

from simulators.faults import Corrupt, Disconnect, Lose, LoseRequest
from simulators.iridium import IridiumBus, samples
from simulators.iridium.messages import MessageType
from simulators.terminal import Controller
from simulators.umka200 import Reader
from simulators.wire import Bus
from tests.common import add_entry, call, fails_with, may_be_done, pulse, state, until


@dataclass
class Rig:
    entry: object
    bus: object
    switch: str
    is_on: object
    is_write: object
    """A fault's predicate for the write and its acknowledgement."""

    def lose_all_replies_from_the_write_on(self):
        """Returns what ends the fault."""
        seen, ended = [], []

        def strikes(*exchange):
            seen.append(self.is_on())
            return any(seen) and not ended

        for _ in range(100):
            self.bus.inject(Lose(), strikes)
        return lambda: ended.append(True)


@pytest.fixture(params=["umka200", "terminal", "iridium"])
async def rig(request, cleanup, hass):
    if (family := request.param) == "umka200":
        bus = Bus(reader := Reader())
        parts = (
            "switch.umka200_11111111_output",
            lambda: reader.output_on,
            lambda sent, _: sent[2:5] == b"\xc8\x06\x01",
        )
    elif family == "terminal":
        bus = Bus(board := Controller(), baudrate=115200)
        parts = (
            "switch.terminal_08090a_relay_1",
            lambda: bool(board.outputs.relays & 1),
            lambda sent, _: sent[0] == 3,
        )
    else:
        bus = IridiumBus(module := samples.relay_module(outputs=1))
        parts = (
            "switch.relay_module_10_relay_1",
            lambda: module.is_on(1),
            lambda packet: packet.type == MessageType.SET_CHANNEL,
        )
    cleanup.push_async_callback(bus.close)
    serve = bus.serve_gateway_tcp if family == "iridium" else bus.serve_tcp
    entry = await add_entry(hass, family, device=await serve())
    await asyncio.sleep(5)
    return Rig(entry, bus, *parts)


async def test_a_write_whose_replies_are_lost_may_be_done_and_shows_later(hass, rig):
    end_the_fault = rig.lose_all_replies_from_the_write_on()
    with may_be_done("nothing answers"):
        await call(hass, "turn_on", rig.switch)
    assert rig.is_on()
    end_the_fault()
    await until(lambda: state(hass, rig.switch) == "on", 5)


async def test_a_write_whose_link_drops_may_be_done_and_shows_later(hass, rig):
    rig.bus.inject(Disconnect(), lambda *_: rig.is_on())
    with may_be_done("connection"):
        await call(hass, "turn_on", rig.switch)
    await until(lambda: state(hass, rig.switch) == "on", 5)


async def test_a_write_that_a_reload_interrupts_may_be_done(hass, rig):
    end_the_fault = rig.lose_all_replies_from_the_write_on()
    command = asyncio.create_task(call(hass, "turn_on", rig.switch))
    await until(rig.is_on, 1, 0.001)
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    end_the_fault()
    with may_be_done():
        await command


async def test_two_lost_writes_do_not_fail_a_command(hass, rig):
    for _ in range(2):
        rig.bus.inject(LoseRequest(), rig.is_write)
    await call(hass, "turn_on", rig.switch)
    assert rig.is_on()


async def test_a_failed_write_is_not_sent_later(hass, rig):
    for _ in range(3):
        rig.bus.inject(LoseRequest(), rig.is_write)
    with pytest.raises(HomeAssistantError):
        await call(hass, "turn_on", rig.switch)
    await asyncio.sleep(60)
    assert (rig.is_on(), state(hass, rig.switch)) == (False, "off")


@pytest.mark.parametrize("is_loaded", [True, False])
async def test_a_pulse_of_an_unavailable_output_fails_for_good(hass, rig, is_loaded):
    await rig.bus.unplug()
    await until(lambda: state(hass, rig.switch) == "unavailable")
    if not is_loaded:
        await hass.config_entries.async_reload(rig.entry.entry_id)
    with fails_with("device_unavailable"):
        await pulse(hass, rig.switch, 600)
    # As ever in Home Assistant, a target that names no entity skips it.
    await pulse(hass, "all", 600)
    await rig.bus.plug()
    await until(lambda: state(hass, rig.switch) == "off", 90, 0.5)
    assert not rig.is_on()


@pytest.mark.parametrize("rig", ["terminal"], indirect=True)
async def test_a_command_that_fails_before_its_write_was_not_done(hass, rig):
    board = rig.bus.devices.pop()
    with fails_with("no_reply"):
        await call(hass, "turn_on", rig.switch)
    rig.bus.devices.append(board)
    await asyncio.sleep(10)
    assert not rig.is_on()


@pytest.mark.parametrize("rig", ["umka200"], indirect=True)
async def test_the_cause_is_in_the_language_of_the_system(hass, rig):
    await hass.config.async_update(language="ru")
    await translation.async_load_integrations(hass, {"fieldlink"})
    for _ in range(3):
        rig.bus.inject(Corrupt(), rig.is_write)
    with pytest.raises(HomeAssistantError) as caught:
        await call(hass, "turn_on", rig.switch)
    assert caught.value.translation_key == "may_be_done"
    assert not caught.value.translation_placeholders["cause"].isascii()


@pytest.mark.parametrize("rig", ["iridium"], indirect=True)
async def test_a_relay_that_went_off_again_by_itself_is_not_set_twice(hass, rig):
    (module,) = rig.bus.devices
    rig.bus.inject(Lose(), rig.is_write)
    hass.loop.call_later(0.5, module.set_tag, 101, False)
    with may_be_done():
        await call(hass, "turn_on", rig.switch)
    assert len(module.on_periods(1)) == 1


@pytest.mark.parametrize("rig", ["iridium"], indirect=True)
async def test_a_module_whose_search_reply_is_lost_is_soon_sought_again(hass, rig):
    rig.bus.add(samples.relay_module(11, outputs=1))
    await asyncio.sleep(10)
    rig.bus.inject(Lose(), lambda p: (p.source, p.type) == (10, MessageType.SEARCH))
    rig.bus.drop_connections()
    await until(lambda: state(hass, rig.switch) == "unavailable")
    await until(lambda: state(hass, rig.switch) == "off", 8)


@pytest.mark.parametrize("rig", ["iridium"], indirect=True)
async def test_one_lost_search_does_not_take_a_bus_down(hass, rig):
    rig.bus.inject(LoseRequest(), lambda packet: packet.type == MessageType.SEARCH)
    rig.entry.runtime_data.scanner.search_soon()
    with pytest.raises(TimeoutError):
        await until(lambda: state(hass, rig.switch) == "unavailable", 10)
