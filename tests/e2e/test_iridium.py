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
