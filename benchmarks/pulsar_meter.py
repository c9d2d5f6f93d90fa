"""A hundred wired water meters on one line, paced at 9600 baud."""

import asyncio
from collections.abc import AsyncIterator
import time

from homeassistant.config_entries import ConfigEntry

from simulators.pulsar_meter import History, Meter, MeterClock, models
from simulators.wire import BITS_PER_BYTE, Bus

from .harness import Figure, add_entry, home_assistant, in_other_process

_METERS = 100


class Line:
    """The meters, in all of which water is running."""

    async def serve(self) -> str:
        # With no clock there is no archive to read, which would take six minutes.
        meters = (
            Meter(
                n,
                models.WATER_LITRES,
                histories={1: History(n, per_hour=0.9)},
                clock=MeterClock(valid=False),
            )
            for n in range(1, _METERS + 1)
        )
        self.bus = Bus(*meters, baudrate=9600)
        return await self.bus.serve_pty()

    async def wire_time(self) -> float:
        """So far: that of the bytes, and the meters' own delays."""
        wire = self.bus.bytes_carried * BITS_PER_BYTE / self.bus.baudrate
        return wire + self.bus.turnaround_total


async def _round(entries: list[ConfigEntry]) -> None:
    await asyncio.gather(*(entry.runtime_data.async_poll() for entry in entries))


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    async with in_other_process(Line) as line, home_assistant() as hass:
        port = await line.serve()
        entries = [
            await add_entry(hass, "pulsar_meter", device=port, address=str(address))
            for address in range(1, _METERS + 1)
        ]
        await _round(entries)
        began, before = time.monotonic(), await line.wire_time()
        await _round(entries)
        took, wire = time.monotonic() - began, await line.wire_time() - before
        yield Figure(
            "a round of 100 meters, over wire time and turnaround",
            took / wire,
            "x",
            at_most=1.15,
            baseline=f"{wire:.1f} s of {took:.1f} s",
        )
