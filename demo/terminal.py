"""A cabinet that can overheat."""

import asyncio
from contextlib import AsyncExitStack
import random
from typing import override
from zoneinfo import ZoneInfo

from simulators.terminal import Controller, Gsm
from simulators.wire import Bus

from .exhibit import Card, Exhibit, tiles
from .home_assistant import HomeAssistant

_ALARM = "event.terminal_4f21a7_alarm"
_FAN = "fan.terminal_4f21a7_fan_1"


class Cabinet(Exhibit):
    """Automations on the alarm run the fan, and the fan cools the cabinet."""

    title = "Cabinet (terminal controller)"

    def __init__(self) -> None:
        super().__init__()
        self._heat = 27.0
        self._controller = Controller(
            serial=bytes.fromhex("4f21a7").rjust(10, b"\1"),
            gsm=Gsm(),
            zone=ZoneInfo("Europe/Moscow"),
        )

    @override
    async def set_up(self, home: HomeAssistant, stack: AsyncExitStack) -> list[Card]:
        self._controller.temperature_limits[0] = (0, 45)
        bus = await stack.enter_async_context(Bus(self._controller, baudrate=115200))
        await home.add_entry("terminal", device=await bus.serve_tcp())
        await home.on_event(_ALARM, "raised", "fan.turn_on", _FAN)
        await home.on_event(_ALARM, "cleared", "fan.turn_off", _FAN)
        return [
            self.button("Overheat", "mdi:fire", self._overheat),
            self.button("Cabinet door", "mdi:door", self._toggle_door),
            self.button("Mains fault", "mdi:flash-alert", self._toggle_mains),
            *tiles(
                "sensor.terminal_4f21a7_temperature_1",
                _ALARM,
                _FAN,
                "switch.terminal_4f21a7_relay_1",
                "binary_sensor.terminal_4f21a7_dry_contact_1",
                "sensor.terminal_4f21a7_mains_voltage",
            ),
        ]

    @override
    async def live(self) -> None:
        controller = self._controller
        while True:
            cooling = 0.02 + controller.outputs.fans[0] / 2000
            self._heat += (27 - self._heat) * cooling + random.uniform(-0.05, 0.05)
            controller.temperatures[0] = self._heat
            controller.mains = (
                0 if controller.flags & 1 << 5 else random.gauss(229, 0.6)
            )
            await asyncio.sleep(1)

    async def _overheat(self) -> None:
        self._heat = 70

    async def _toggle_door(self) -> None:
        self._controller.contacts ^= 1

    async def _toggle_mains(self) -> None:
        self._controller.flags ^= 1 << 5
