"""All families at once: a small home, then a tenth of a large site, then all of it.

The site has 32 readers on 4 lines, 10 controllers, 500 loggers, 100 iRidium devices and
1,000 followed transmitters. Each size is watched for five minutes, or for as many
seconds as FIELDLINK_WATCH_SECONDS says, while values jitter, loggers call and cards are
shown.
"""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator
from contextlib import ExitStack
import gc
import os
import random
import time
from typing import Any, NamedTuple

from homeassistant.components.recorder import get_instance
from homeassistant.core import Event, HomeAssistant, callback

from custom_components.fieldlink.const import DOMAIN
from demo.home_assistant import free_port
from simulators.iridium import IridiumBus
from simulators.iridium.device import Device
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
)
from .iridium import all_online, mixed_devices
from .rtu import Loggers, add_loggers

_WATCHED_FOR = int(os.environ.get("FIELDLINK_WATCH_SECONDS", "300"))
_HOUR = 3600
# Seconds between the doings of one device. Loggers and transmitters report hourly.
_CARD_EVERY, _CONTACT_EVERY, _CLIMATE_EVERY = 120, 600, 5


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
    """Every simulator, and the life that goes on around them."""

    def __init__(self) -> None:
        super().__init__()
        self._buses: list[Bus | IridiumBus] = []
        self._readers: list[Reader] = []
        self._controllers: list[Controller] = []
        self._transmitters: list[tuple[Receiver, int]] = []
        self._climate_sensors: list[Device] = []
        self._chance = random.Random(1)
        self._began = int(time.time())

    async def serve_readers(self, addresses: range) -> str:
        self._readers += (readers := [Reader(n, serial=f"{n:08}") for n in addresses])
        return await self._serve(Bus(*readers))

    async def serve_controller(self) -> str:
        self._controllers.append(controller := Controller(serial=None))
        return await self._serve(Bus(controller, baudrate=115200))

    async def serve_receiver(self, transmitters: range) -> str:
        receiver = Receiver(transmitters.start)
        for address in transmitters:
            receiver.hear(address, bytes(20))
            self._transmitters.append((receiver, address))
        return await self._serve(Bus(receiver, baudrate=9600))

    async def serve_iridium(self, addresses: range) -> str:
        devices = mixed_devices(addresses)
        self._climate_sensors += devices[3::4]
        self._buses.append(bus := IridiumBus(*devices))
        return await bus.serve_gateway_tcp()

    async def freeze(self, frozen: bool) -> None:
        for bus in self._buses:
            (bus.freeze if frozen else bus.thaw)()

    async def live(self, seconds: int, port: int) -> tuple[int, int]:
        """Let values jitter and devices act. Returns the cards and the calls."""
        cards, calls = 0, 0
        async with asyncio.TaskGroup() as calling:
            for second in range(seconds):
                self._jitter(second)
                for reader in _due(self._readers, _CARD_EVERY, second):
                    # From a few hundred people, so that tags do not pile up.
                    uid = b"\1" + ((cards := cards + 1) % 300).to_bytes(4)
                    reader.present("rfid_125", uid)
                for receiver, address in _due(self._transmitters, _HOUR, second):
                    receiver.hear(address, self._chance.randbytes(20))
                for logger in _due(list(self._loggers.values()), _HOUR, second):
                    now, calls = int(time.time()), calls + 1
                    logger.log_reading(now, [30000 + (now - self._began) // 10] * 4)
                    calling.create_task(logger.call("127.0.0.1", port))
                await asyncio.sleep(1)
        return cards, calls

    def _jitter(self, second: int) -> None:
        chance, warming = self._chance, second / _HOUR
        for board in self._controllers:
            board.temperatures[:] = [
                20 + n + warming + chance.randint(-1, 1) / 16 for n in range(6)
            ]
            board.analog[:] = [n * chance.uniform(11.95, 12.05) for n in range(1, 6)]
            board.mains = chance.uniform(228, 232)
        for board in _due(self._controllers, _CONTACT_EVERY, second):
            board.contacts ^= 1
        for reader in self._readers:
            reader.supply_code = chance.randint(1220, 1238)
        for sensor in _due(self._climate_sensors, _CLIMATE_EVERY, second):
            sensor.set_tag(1, 21.5 + warming + chance.uniform(-0.1, 0.1))
            sensor.set_tag(2, 45 + chance.randint(-1, 1) / 2)
            sensor.set_tag(3, chance.randint(585, 615))

    async def _serve(self, bus: Bus) -> str:
        self._buses.append(bus)
        return await bus.serve_tcp()


def _due[T](devices: list[T], period: int, second: int) -> list[T]:
    """Those whose turn it is, if each has one in a period and they spread evenly."""
    count = len(devices)
    return [d for n, d in enumerate(devices) if n * period // count == second % period]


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
    # What the unloading left to record and to collect is no part of the set-up.
    await get_instance(hass).async_block_till_done()
    gc.collect()
    began = time.monotonic()
    await asyncio.gather(*map(entries.async_setup, ids))
    return time.monotonic() - began


class Watched(NamedTuple):
    """What a living site cost."""

    cpu: float
    """Per cent of a core."""
    rows: Counter[str]
    lags: list[float]
    lost_cards: int
    activity: str


async def _watch(hass: HomeAssistant, site: Site, port: int) -> Watched:
    rows, scans = Counter[str](), list[Event[Any]]()

    @callback
    def written(event: Event[Any]) -> None:
        rows[event.data["entity_id"]] += 1

    @callback
    def scanned(event: Event[Any]) -> None:
        scans.append(event)

    # Long enough for every device to have left its resting values.
    await site.live(_CLIMATE_EVERY, port)
    await asyncio.sleep(3)
    with ExitStack() as listening:
        listening.callback(hass.bus.async_listen("state_changed", written))
        listening.callback(hass.bus.async_listen("tag_scanned", scanned))
        began, cpu = time.monotonic(), time.process_time()
        async with loop_lags(0.02) as lags:
            cards, calls = await site.live(_WATCHED_FOR, port)
            await asyncio.sleep(2)
        share = 100 * (time.process_time() - cpu) / (time.monotonic() - began)
    activity = f"{cards} cards and {calls} calls in {_WATCHED_FOR} s"
    return Watched(share, rows, lags, cards - len(scans), activity)


def _rows_an_hour(hass: HomeAssistant, rows: Counter[str]) -> list[float]:
    """For each measurement."""
    return [
        rows[state.entity_id] * _HOUR / _WATCHED_FOR
        for state in hass.states.async_all("sensor")
        if state.attributes.get("state_class") == "measurement"
    ]


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    port = free_port()
    async with in_other_process(Site) as site, home_assistant() as hass:
        await _add(hass, site, _HOME, port)
        home = await _watch(hass, site, port)
        yield Figure("a small home, CPU", home.cpu, "%", baseline=home.activity)
        rows = _rows_an_hour(hass, home.rows)
        yield Figure("  rows an hour, busiest measurement", max(rows), "", at_most=60)
        yield Figure("  rows an hour, all measurements", sum(rows), "", at_most=600)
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
        tenth_memory = memory_mb() - home_memory
        tenth, tenth_time = await _watch(hass, site, port), await _set_up_time(hass)
        await _add(hass, site, _REST, port)
        memory = memory_mb() - home_memory
        large = await _watch(hass, site, port)
        entities = f"{hass.states.async_entity_ids_count()} entities; {large.activity}"
        yield Figure("the large site, CPU", large.cpu, "%", baseline=entities)
        yield Figure(
            "  CPU beyond the home's, over a tenth's",
            (large.cpu - home.cpu) / (tenth.cpu - home.cpu),
            "x",
            at_most=11,
            baseline=f"{large.cpu:.1f} % against {tenth.cpu:.1f} %",
        )
        yield Figure("  cards lost or doubled", abs(large.lost_cards), "", at_most=0)
        yield Figure(
            "  lag of the event loop, p99",
            1000 * percentile(large.lags, 0.99),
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
        yield Figure("  set-up time", took, "s", at_most=9.5)
        yield Figure(
            "  set-up time, over a tenth's",
            took / tenth_time,
            "x",
            at_most=11,
            baseline=f"{took:.1f} s against {tenth_time:.1f} s",
        )
