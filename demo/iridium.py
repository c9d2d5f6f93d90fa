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
_FIRST_STATES = {
    _BUTTON: "unknown",
    _LIGHT: "off",
    "switch.sockets_relay_1": "off",
    "binary_sensor.climate_motion": "off",
    "number.window_position": "0",
    "switch.radiator_on_off": "on",
    "light.strip_red": "off",
}
# The samples number their points from 1, in the order of these roles.
_ASSEMBLED = {
    "cover": ("Blinds", ("up", "down", "stop", "position")),
    "climate": ("Heating", ("setpoint", "temperature", "power", "heating")),
    "color_light": ("Colour", ("red", "green", "blue", "white")),
}
_FEATURES = {
    _LIGHT: "light-brightness",
    "light.strip_colour": "light-brightness",
    "cover.window_blinds": "cover-open-close",
    "climate.radiator_heating": "target-temperature",
}


class Room(Exhibit):
    """Lights, blinds and heating. An automation on the wall button toggles a light."""

    title = "Living room (iRidium)"

    def __init__(self) -> None:
        super().__init__()
        self._panel = samples.button_panel(buttons=2, unlinked=(), name="Wall panel")
        self._climate = samples.climate_sensor(name="Climate")
        self._thermostat = samples.thermostat(name="Radiator")

    @override
    async def set_up(self, home: HomeAssistant, stack: AsyncExitStack) -> list[Card]:
        outputs = samples.dimmer(name="Ceiling"), samples.relay_module(name="Sockets")
        blinds = samples.blinds(name="Window", travel_time=8)
        strip = samples.rgbw_module(name="Strip")
        bus = IridiumBus(
            self._panel, self._climate, self._thermostat, blinds, strip, *outputs
        )
        await stack.enter_async_context(bus)
        entry = await home.add_entry("iridium", device=await bus.serve_gateway_tcp())
        for entity_id, state in _FIRST_STATES.items():
            await home.reaches(entity_id, state)
        modules = {"cover": blinds, "climate": self._thermostat, "color_light": strip}
        for kind, (name, roles) in _ASSEMBLED.items():
            await home.set_options(
                entry,
                {"next_step_id": "iridium_assemble"},
                {"device": modules[kind].hwid, "kind": kind},
                {"name": name} | {role: str(n) for n, role in enumerate(roles, 1)},
            )
        await home.reaches(_BUTTON, "unknown")
        await home.on_event(_BUTTON, "single_press", "light.toggle", _LIGHT)
        return [
            self.button("Press the wall button", "mdi:gesture-tap-button", self._press),
            *(
                tiles(entity_id)[0] | {"features": [{"type": feature}]}
                for entity_id, feature in _FEATURES.items()
            ),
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
            self._thermostat.measure(random.choice((20.5, 20.75, 21.25)))
            await asyncio.sleep(10)

    async def _press(self) -> None:
        self._panel.press(1, "single")
