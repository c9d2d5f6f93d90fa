from simulators.iridium import IridiumBus, samples

from .waiting import eventually

LIGHT, RELAY = "light.dimmer_11_light_1", "switch.relay_module_10_relay_1"
BUTTON = "event.button_panel_12_button_1"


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
