"""A wired heat meter with a winter in its archive."""

import asyncio
from contextlib import AsyncExitStack
from typing import override
from zoneinfo import ZoneInfo

from simulators.pulsar_meter import Meter, MeterClock, household, models
from simulators.wire import Bus

from .exhibit import Card, Exhibit, tiles
from .home_assistant import HomeAssistant

_ADDRESS = 20417733
_PREFIX = f"pulsar_{_ADDRESS}"


class HeatMeter(Exhibit):
    """Its past arrives from the archive within a minute."""

    title = "Heat meter (wired Pulsar)"

    def __init__(self) -> None:
        super().__init__()
        self._meter = Meter(
            _ADDRESS,
            models.HEAT_V3,
            clock=MeterClock(zone=ZoneInfo("Europe/Moscow")),
            histories={7: household(60, 12, 0.09), 8: household(60, 480, 3.6)},
        )

    @override
    async def set_up(self, home: HomeAssistant, stack: AsyncExitStack) -> list[Card]:
        bus = await stack.enter_async_context(Bus(self._meter, baudrate=9600))
        entry_id = await home.add_entry("pulsar_meter", device=await bus.serve_tcp())
        await home.set_options(
            entry_id, {"next_step_id": "pulsar_meter_behaviour"}, {"poll_interval": 10}
        )
        return [
            self.button("Break a probe", "mdi:thermometer-alert", self._break_probe),
            *tiles(
                f"sensor.{_PREFIX}_heat",
                f"sensor.{_PREFIX}_power",
                f"sensor.{_PREFIX}_supply_temperature",
                f"sensor.{_PREFIX}_return_temperature",
                f"binary_sensor.{_PREFIX}_supply_sensor_fault",
                f"event.{_PREFIX}_alarm",
            ),
        ]

    @override
    async def live(self) -> None:
        while True:
            await asyncio.sleep(120)
            self._meter.set_errors()

    async def _break_probe(self) -> None:
        self._meter.set_errors("supply_sensor")
