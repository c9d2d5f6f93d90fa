"""A gas meter by radio, among the neighbours' meters."""

import asyncio
from contextlib import AsyncExitStack
from datetime import datetime, timedelta
import random
from typing import override
from zoneinfo import ZoneInfo

from simulators.pulsar import Receiver
from simulators.wire import Bus

from .exhibit import Card, Exhibit, tiles
from .home_assistant import HomeAssistant

_METER = 7041263
_PREFIX = f"transmitter_{_METER}"
_SIGNAL = 140


class RadioMeter(Exhibit):
    """The layout of its messages is made up: the real one is unpublished."""

    title = "Gas meter (Pulsar)"

    def __init__(self) -> None:
        super().__init__()
        self._receiver = Receiver(zone=ZoneInfo("Europe/Moscow"))
        self._litres = 1_482_300

    @override
    async def set_up(self, home: HomeAssistant, stack: AsyncExitStack) -> list[Card]:
        receiver = self._receiver
        for back in range(39, -1, -1):
            self._burn(
                random.randint(900, 2400), receiver.clock - timedelta(hours=6 * back)
            )
        for neighbour in range(7041300, 7041312):
            receiver.hear(neighbour, random.randbytes(9), rssi=random.randint(10, 90))
        bus = await stack.enter_async_context(Bus(receiver, baudrate=9600))
        entry_id = await home.add_entry("pulsar", device=await bus.serve_tcp())
        await home.set_options(
            entry_id, {"next_step_id": "pulsar_behaviour"}, {"poll_interval": 5}
        )
        await home.reaches("sensor.pulsar_12345678_transmitters", "13")
        await home.set_options(
            entry_id, {"next_step_id": "pulsar_follow"}, {"transmitters": [str(_METER)]}
        )
        await home.gets_a_value(f"sensor.{_PREFIX}_last_heard")
        reading = {"kind": "gas", "dial": f"{self._litres / 1000:.3f}"}
        await home.set_options(
            entry_id,
            *({"next_step_id": "pulsar_reading"}, reading, {}, {}),
            {"next_step_id": "pulsar_save"},
        )
        await home.add_energy_source("gas", f"fieldlink:pulsar_{_METER}_1", cost=False)
        return [
            self.button("Send a message", "mdi:access-point", self._send),
            *tiles(
                f"sensor.{_PREFIX}_gas",
                f"event.{_PREFIX}_message",
                f"sensor.{_PREFIX}_last_heard",
                "sensor.pulsar_12345678_transmitters",
            ),
        ]

    @override
    async def live(self) -> None:
        while True:
            await asyncio.sleep(120)
            await self._send()

    async def _send(self) -> None:
        self._burn(random.randint(5, 15), self._receiver.clock)

    def _burn(self, litres: int, at: datetime) -> None:
        self._litres += litres
        body = b"\x44\x07\x99" + self._litres.to_bytes(4, "little") + b"\x5a\xc3"
        self._receiver.hear(_METER, body, at, rssi=_SIGNAL)
