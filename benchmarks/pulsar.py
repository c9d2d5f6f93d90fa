"""A receiver with 1,000 transmitters, on a line paced at 9600 baud."""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator
from datetime import timedelta
from itertools import groupby
import time

from homeassistant.util import dt as dt_util
from homeassistant.util.dt import parse_datetime

from simulators.pulsar import Receiver
from simulators.umka200 import Reader
from simulators.wire import BITS_PER_BYTE, Bus

from .harness import Figure, add_entry, home_assistant, in_other_process, until

_LIST = 0x12


class Line:
    """The receiver, and a card reader beside it."""

    async def serve(self) -> str:
        receiver = self.receiver = Receiver(zone=dt_util.UTC)
        for address in range(1, 1001):
            for hours in range(3):
                receiver.hear(
                    address, bytes(20), receiver.clock - timedelta(hours=hours + 1)
                )
        self.bus = Bus(receiver, Reader(baudrate=9600), baudrate=9600)
        return await self.bus.serve_pty()

    async def take_counts(self) -> tuple[float, list[int], int]:
        """Wire time, the functions asked for, and their longest unbroken run."""
        bus, asked = self.bus, [function for function, _ in self.receiver.requests]
        runs = groupby(bus.log, lambda entry: entry.request.startswith(b"\x12\x34"))
        longest = max((len(list(run)) for ours, run in runs if ours), default=0)
        wire = bus.bytes_carried * BITS_PER_BYTE / bus.baudrate
        bus.log.clear()
        bus.bytes_carried, self.receiver.requests = 0, []
        return wire, asked, longest

    async def read_twice(self) -> int:
        return sum(n > 1 for n in Counter(self.receiver.message_reads).values())


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    async with in_other_process(Line) as line, home_assistant() as hass:
        port, followed = await line.serve(), [str(n) for n in range(1, 11)]
        entry = await add_entry(hass, "pulsar", {"transmitters": followed}, device=port)
        last = "sensor.transmitter_10_last_heard"
        await until(
            lambda: (heard := hass.states.get(last)) and parse_datetime(heard.state)
        )
        await line.take_counts()
        began = time.monotonic()
        await entry.runtime_data.async_poll()
        took, (wire, asked, _) = time.monotonic() - began, await line.take_counts()
        yield Figure(
            "a poll of 1,000 transmitters, over wire time",
            took / wire,
            "x",
            at_most=1.15,
            baseline=f"{wire:.1f} s of {took:.1f} s",
        )
        yield Figure(
            "  requests for anything but the list",
            len(asked) - asked.count(_LIST),
            "",
            at_most=0,
        )
        await add_entry(hass, "umka200", device=port, baudrate=9600)
        await asyncio.sleep(1)
        await line.take_counts()
        await entry.runtime_data.async_poll()
        *_, longest = await line.take_counts()
        yield Figure("exchanges that a reader waits for", longest, "", at_most=1)
        yield Figure("messages read twice", await line.read_twice(), "", at_most=0)
