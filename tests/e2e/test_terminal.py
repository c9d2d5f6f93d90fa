from simulators.terminal import Controller
from simulators.wire import Bus

from .waiting import eventually


async def test_an_overheating_probe_runs_the_fan(home):
    controller = Controller(serial=None)
    async with Bus(controller, baudrate=115200) as bus:
        await home.add_entry("terminal", device=await bus.serve_pty())
        trigger = {
            "trigger": "event.received",
            "target": {"entity_id": "event.terminal_alarm"},
            "options": {"event_type": ["raised"]},
        }
        fan = {"action": "fan.turn_on", "target": {"entity_id": "fan.terminal_fan_1"}}
        await home.add_automation("cool", {"triggers": [trigger], "actions": [fan]})
        controller.temperatures[0] = 95.0
        await eventually(lambda: controller.outputs.fans == (100, 0, 0, 0))
        assert await home.state("sensor.terminal_temperature_1") == "95.0"
        await home.stop()
