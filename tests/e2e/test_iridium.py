import asyncio
from contextlib import AsyncExitStack

from demo.iridium import Room
from simulators.iridium import IridiumBus, samples

from .waiting import eventually

LIGHT, RELAY = "light.dimmer_11_light_1", "switch.relay_module_10_relay_1"
BUTTON = "event.button_panel_12_button_1"
COVER, CLIMATE = "cover.window_blinds", "climate.radiator_heating"
COLOUR, SOCKET = "light.strip_colour", "switch.sockets_relay_1"


async def test_a_light_dims_and_a_wall_button_runs_an_automation(home):
    relays, dimmer = samples.relay_module(), samples.dimmer()
    panel = samples.button_panel()
    async with IridiumBus(relays, dimmer, panel) as bus:
        await home.add_entry("iridium", device=await bus.serve_gateway_pty())
        for entity_id, state in ((LIGHT, "off"), (RELAY, "off"), (BUTTON, "unknown")):
            await home.reaches(entity_id, state)
        await home.call("light.turn_on", entity_id=LIGHT, brightness_pct=40)
        assert dimmer.tags[102].value == 40
        await home.on_event(BUTTON, "single_press", "switch.turn_on", RELAY)
        panel.press(1, "single")
        await eventually(lambda: relays.tags[101].value)
        await home.stop()


async def test_the_demos_blinds_heating_and_colour_work(home):
    async with AsyncExitStack() as stack:
        cards = await Room().set_up(home, stack)
        for entity_id, state in ((COVER, "closed"), (CLIMATE, "heat"), (COLOUR, "off")):
            assert entity_id in [card.get("entity") for card in cards]
            await home.reaches(entity_id, state)
        await home.call("cover.set_cover_position", entity_id=COVER, position=10)
        await home.reaches("number.window_position", "10")
        await home.reaches(COVER, "open")
        await home.call("climate.set_temperature", entity_id=CLIMATE, temperature=25)
        await home.reaches("binary_sensor.radiator_heating", "on")
        await home.call("light.turn_on", entity_id=COLOUR, rgbw_color=[0, 0, 255, 0])
        await home.reaches("light.strip_blue", "on")
        await home.reaches(COLOUR, "on")
        await home.call("fieldlink.pulse", entity_id=SOCKET, duration=2)
        for state in ("on", "off"):
            await home.reaches(SOCKET, state)
        await home.stop()


async def test_a_cover_that_ran_through_a_stop_or_a_kill_is_not_shown_closed(home):
    relays, cover = samples.relay_module(outputs=2), "cover.relay_module_10_blinds"
    async with IridiumBus(relays) as bus:
        entry = await home.add_entry("iridium", device=await bus.serve_gateway_tcp())
        await home.reaches(RELAY, "off")
        await home.set_options(
            entry,
            {"next_step_id": "iridium_assemble"},
            {"device": relays.hwid, "kind": "relay_cover"},
            {"up": "104", "down": "204", "travel_time": 6},
        )
        await home.reaches(cover, "unknown")
        await home.call("cover.close_cover", entity_id=cover)
        await home.reaches(cover, "closed")
        for is_killed, shown in ((False, "open"), (True, "unknown")):
            await home.call("cover.open_cover", entity_id=cover)
            await asyncio.sleep(1)
            await home.stop(kill=is_killed)
            await home.start()
            await home.reaches(RELAY, "off")
            assert await home.state(cover) == shown
        assert not relays.were_on_together(1, 2)
        await home.stop()
