"""All families at once: a small home, then a tenth of a large site, then all of it.

The site has 32 readers on 4 lines, 10 controllers, 500 loggers, 100 iRidium devices and
1,000 followed transmitters.
"""

import asyncio
from collections.abc import AsyncIterator
import gc
import time
from typing import NamedTuple

from homeassistant.components.recorder import get_instance
from homeassistant.core import HomeAssistant

from custom_components.fieldlink.const import DOMAIN
from demo.home_assistant import free_port
from simulators.iridium import IridiumBus
from simulators.pulsar import Receiver
from simulators.terminal import Controller
from simulators.umka200 import Reader
from simulators.wire import Bus

from .harness import (
    Figure,
    add_entry,
    home_assistant,
    imported,
    in_other_process,
    loop_lags,
    memory_mb,
    percentile,
    state_times,
)
from .iridium import all_online, mixed_devices
from .rtu import Loggers, add_loggers

_WATCHED_FOR = 30


class Part(NamedTuple):
    """What one step adds. The ranges keep identities apart."""

    reader_lines: tuple[range, ...]
    controllers: int
    loggers: range
    bus_devices: range
    transmitters: range


_HOME = Part((range(100, 101),), 1, range(900, 901), range(201, 205), range(9001, 9004))
_TENTH = Part((range(1, 4),), 1, range(50), range(1, 11), range(1, 101))
_REST = Part(
    (range(4, 14), range(14, 24), range(24, 33)),
    9,
    range(50, 500),
    range(11, 101),
    range(101, 1001),
)


class Site(Loggers):
    """Every simulator."""

    def __init__(self) -> None:
        super().__init__()
        self._buses: list[Bus | IridiumBus] = []

    async def serve_readers(self, addresses: range) -> str:
        return await self._serve(Bus(*(Reader(n, serial=f"{n:08}") for n in addresses)))

    async def serve_controller(self) -> str:
        return await self._serve(Bus(Controller(serial=None), baudrate=115200))

    async def serve_receiver(self, transmitters: range) -> str:
        receiver = Receiver(transmitters.start)
        for address in transmitters:
            receiver.hear(address, bytes(20))
        return await self._serve(Bus(receiver, baudrate=9600))

    async def serve_iridium(self, addresses: range) -> str:
        self._buses.append(bus := IridiumBus(*mixed_devices(addresses)))
        return await bus.serve_gateway_tcp()

    async def freeze(self, frozen: bool) -> None:
        for bus in self._buses:
            (bus.freeze if frozen else bus.thaw)()

    async def _serve(self, bus: Bus) -> str:
        self._buses.append(bus)
        return await bus.serve_tcp()


async def _add(hass: HomeAssistant, site: Site, part: Part, port: int) -> None:
    await add_loggers(hass, part.loggers, port)
    await site.fill(part.loggers, range(-2, 0))
    await site.call(part.loggers, port)
    await imported(hass)
    followed = {"transmitters": list(map(str, part.transmitters))}
    await add_entry(
        hass, "pulsar", followed, device=await site.serve_receiver(part.transmitters)
    )
    bus = await add_entry(
        hass, "iridium", device=await site.serve_iridium(part.bus_devices)
    )
    await all_online(bus, len(part.bus_devices))
    for _ in range(part.controllers):
        await add_entry(hass, "terminal", device=await site.serve_controller())
    for addresses in part.reader_lines:
        line = await site.serve_readers(addresses)
        for address in addresses:
            await add_entry(hass, "umka200", device=line, address=address)
    # The registries are saved a while after they have changed.
    await asyncio.sleep(15)
    gc.collect()


async def _set_up_time(hass: HomeAssistant) -> float:
    entries = hass.config_entries
    ids = [entry.entry_id for entry in entries.async_entries(DOMAIN)]
    await asyncio.gather(*map(entries.async_unload, ids))
    # What the unloading left to record is no part of the set-up.
    await get_instance(hass).async_block_till_done()
    began = time.monotonic()
    await asyncio.gather(*map(entries.async_setup, ids))
    return time.monotonic() - began


async def _at_rest(hass: HomeAssistant) -> tuple[float, int, list[float]]:
    """Per cent of a core, states written, and then the loop's lags."""
    written = state_times(hass)
    began = time.process_time()
    await asyncio.sleep(_WATCHED_FOR)
    share = 100 * (time.process_time() - began) / _WATCHED_FOR
    count = len(written)
    async with loop_lags() as lags:
        await asyncio.sleep(_WATCHED_FOR / 2)
    return share, count, lags


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    port = free_port()
    async with in_other_process(Site) as site, home_assistant() as hass:
        await _add(hass, site, _HOME, port)
        share, written, _ = await _at_rest(hass)
        yield Figure("a small home at rest, CPU", share, "%")
        yield Figure("  recorder rows an hour", written * 3600 / _WATCHED_FOR, "")
        home_memory, home_time = memory_mb(), await _set_up_time(hass)
        await site.freeze(True)
        yield Figure(
            "  set-up with every device silent",
            await _set_up_time(hass),
            "s",
            baseline=f"{home_time:.2f} s when they answer",
        )
        await site.freeze(False)
        await _add(hass, site, _TENTH, port)
        tenth_memory, tenth_time = memory_mb() - home_memory, await _set_up_time(hass)
        await _add(hass, site, _REST, port)
        memory = memory_mb() - home_memory
        share, _, lags = await _at_rest(hass)
        entities = f"{hass.states.async_entity_ids_count()} entities"
        yield Figure("the large site, CPU", share, "%", baseline=entities)
        yield Figure(
            "  lag of the event loop, p99",
            1000 * percentile(lags, 0.99),
            "ms",
            at_most=20,
        )
        yield Figure(
            "  memory, over a tenth's",
            memory / tenth_memory,
            "x",
            at_most=10,
            baseline=f"{memory:.0f} MB against {tenth_memory:.0f} MB",
        )
        took = await _set_up_time(hass)
        yield Figure(
            "  set-up time, over a tenth's",
            took / tenth_time,
            "x",
            at_most=10,
            baseline=f"{took:.1f} s against {tenth_time:.1f} s",
        )
