"""A room on an iRidium bus."""

import asyncio
from contextlib import AsyncExitStack
import random
from typing import override

from simulators.iridium import IridiumBus, samples

from .exhibit import Card, Exhibit, tiles
from .home_assistant import HomeAssistant

_BUTTON = "event.wall_panel_button_1"
_LIGHT = "light.ceiling_light_1"


class Room(Exhibit):
    """An automation on the wall button toggles the light."""

    title = "Living room (iRidium)"

    def __init__(self) -> None:
        super().__init__()
        self._panel = samples.button_panel(buttons=2, unlinked=(), name="Wall panel")
        self._climate = samples.climate_sensor(name="Climate")

    @override
    async def set_up(self, home: HomeAssistant, stack: AsyncExitStack) -> list[Card]:
        outputs = samples.dimmer(name="Ceiling"), samples.relay_module(name="Sockets")
        bus = IridiumBus(self._panel, self._climate, *outputs)
        await stack.enter_async_context(bus)
        await home.add_entry("iridium", device=await bus.serve_gateway_tcp())
        await home.reaches(_BUTTON, "unknown")
        await home.on_event(_BUTTON, "single_press", "light.toggle", _LIGHT)
        light = tiles(_LIGHT)[0] | {"features": [{"type": "light-brightness"}]}
        return [
            self.button("Press the wall button", "mdi:gesture-tap-button", self._press),
            light,
            *tiles(
                _BUTTON,
                "switch.sockets_relay_1",
                "sensor.climate_temperature",
                "sensor.climate_co2",
            ),
        ]

    @override
    async def live(self) -> None:
        while True:
            self._climate.set_tag(1, random.choice((21.25, 21.5, 21.75)))
            self._climate.set_tag(3, random.randint(580, 640))
            await asyncio.sleep(10)

    async def _press(self) -> None:
        self._panel.press(1, "single")
