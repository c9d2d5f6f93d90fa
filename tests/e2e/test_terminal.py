from simulators.terminal import Controller
from simulators.wire import Bus

from .waiting import eventually


async def test_an_overheating_probe_runs_the_fan(home):
    controller = Controller(serial=None)
    async with Bus(controller, baudrate=115200) as bus:
        await home.add_entry("terminal", device=await bus.serve_pty())
        await home.on_event(
            "event.terminal_alarm", "raised", "fan.turn_on", "fan.terminal_fan_1"
        )
        controller.temperatures[0] = 95.0
        await eventually(lambda: controller.outputs.fans == (100, 0, 0, 0))
        assert await home.state("sensor.terminal_temperature_1") == "95.0"
        await home.stop()
