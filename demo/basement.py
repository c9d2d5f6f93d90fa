"""A wired water meter where there is no network, on the serial port of a logger."""

import asyncio
from contextlib import AsyncExitStack
from typing import override
from zoneinfo import ZoneInfo

from simulators.pulsar_meter import Meter, MeterClock, household
from simulators.rtu import InputType, Logger
from simulators.rtu.transparent import wired_to

from .exhibit import Card, Exhibit, tiles
from .home_assistant import HomeAssistant, free_port

IMEI, _KEY = "860000000000009", "sample-key-00001"
ADDRESS = 20417801
STATISTIC = f"fieldlink:pulsar_meter_{ADDRESS}_1"
_BETWEEN_CALLS = 5


class Basement(Exhibit):
    """The logger comes with its port off. The meter's form queues what opens it."""

    title = "Wired meter behind a logger"

    def __init__(self) -> None:
        super().__init__()
        clock = MeterClock(zone=ZoneInfo("Europe/Moscow"))
        self.meter = Meter(ADDRESS, clock=clock, histories={1: household(30, 214, 0.9)})
        self._logger = Logger(IMEI, _KEY.encode(), "rtu602", revision="1.12")
        self._logger.serial_device = wired_to(self._logger, [self.meter])
        self._port = free_port()

    @override
    async def set_up(self, home: HomeAssistant, stack: AsyncExitStack) -> list[Card]:
        for number in range(1, 5):
            self._logger.set_input_type(number, InputType.OFF)
        await home.add_entry(
            "rtu", imei=IMEI, key=_KEY, port=self._port, listen_address="127.0.0.1"
        )
        await self._logger.call("127.0.0.1", self._port)
        await home.add_entry("pulsar_meter", device=f"rtu://{IMEI}", address=ADDRESS)
        await home.add_energy_source("water", STATISTIC, cost=False)
        return tiles(
            f"sensor.pulsar_{ADDRESS}_water",
            f"binary_sensor.pulsar_{ADDRESS}_overdue",
            f"sensor.rtu_{IMEI}_last_contact",
        )

    @override
    async def live(self) -> None:
        while True:
            await self._logger.call("127.0.0.1", self._port)
            await asyncio.sleep(_BETWEEN_CALLS)
