"""A flat's water meters, on a logger with weeks of readings."""

import asyncio
from contextlib import AsyncExitStack, suppress
from datetime import UTC, datetime, timedelta
from functools import partial
import random
import time
from typing import override

from simulators.rtu import InputType, Logger

from .exhibit import Card, Exhibit, tiles
from .home_assistant import HomeAssistant, free_port

_IMEI, _KEY = "863703030668235", "yuyuyuyuopopopop"
_HOUR = 3600
_WEEKS = 5
# Pulses of ten litres in each hour of a usual day, Moscow time.
_DAY = (0, 0, 0, 0, 0, 0, 2, 7, 5, 2, 1, 1, 2, 2, 1, 1, 1, 2, 4, 6, 7, 5, 3, 1)


class WaterMeters(Exhibit):
    """The logger calls every minute, and at once for an alarm."""

    title = "Water meters (TELEOFIS RTU)"

    def __init__(self) -> None:
        super().__init__()
        self._logger = Logger(_IMEI, _KEY.encode(), "rtu602", revision="1.12")
        self._port = free_port()
        self._counts = [18234, 9120, 0, 0]
        self._wake = asyncio.Event()

    @override
    async def set_up(self, home: HomeAssistant, stack: AsyncExitStack) -> list[Card]:
        now = int(time.time()) // _HOUR * _HOUR
        for at in range(now - _WEEKS * 168 * _HOUR, now + 1, _HOUR):
            self._use_water(at, _DAY[(at // _HOUR + 2) % 24])
        for number in (3, 4):
            self._logger.set_input_type(number, InputType.OFF)
        entry_id = await home.add_entry(
            "rtu", imei=_IMEI, key=_KEY, port=self._port, listen_address="127.0.0.1"
        )
        since = (datetime.now(UTC) - timedelta(weeks=_WEEKS + 1)).date().isoformat()
        for number, name, price in (
            (1, "Cold water", "59.80"),
            (2, "Hot water", "272.14"),
        ):
            await home.set_options(
                entry_id,
                {"next_step_id": "rtu_input"},
                {"input": str(number), "kind": "water"},
                {"name": name, "price": price, "price_from": since},
            )
            await home.add_energy_source(
                "water", f"fieldlink:rtu_{_IMEI}_{number}", cost=True
            )
        await self._logger.call("127.0.0.1", self._port)
        return [
            self.button("Leak", "mdi:water-alert", partial(self._leak, wet=True)),
            self.button("Dry again", "mdi:water-check", partial(self._leak, wet=False)),
            self.button("Call in", "mdi:phone-outgoing", self._call_in),
            *tiles(
                f"sensor.rtu_{_IMEI}_cold_water",
                f"sensor.rtu_{_IMEI}_hot_water",
                f"binary_sensor.rtu_{_IMEI}_leak_5",
                f"event.rtu_{_IMEI}_alarm",
                f"switch.rtu_{_IMEI}_output_1",
                f"sensor.rtu_{_IMEI}_pending_commands",
            ),
        ]

    @override
    async def live(self) -> None:
        while True:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._wake.wait(), 60)
            self._wake.clear()
            self._use_water(int(time.time()), 0.6)
            await self._logger.call("127.0.0.1", self._port)

    def _use_water(self, at: int, pulses: float) -> None:
        self._counts[0] += round(pulses * random.uniform(0.3, 1.5))
        self._counts[1] += round(pulses * random.uniform(0.1, 1.0))
        self._logger.log_reading(at, self._counts)

    async def _leak(self, *, wet: bool) -> None:
        self._logger.log_leak(wet=wet)
        self._wake.set()

    async def _call_in(self) -> None:
        self._wake.set()
