"""An iRidium bus at 125 kbit/s."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager
import gc
import importlib
from itertools import batched, cycle
from statistics import median
import threading
import time
from typing import Any
from unittest.mock import patch

from homeassistant.components.recorder import get_instance
from homeassistant.config_entries import ConfigEntry

from custom_components.fieldlink.protocols.iridium.ciphers import cbc_encrypt
from custom_components.fieldlink.protocols.iridium.kuznyechik import Kuznyechik
from simulators.iridium import IridiumBus, samples
from simulators.iridium.device import Device

from .harness import (
    Figure,
    add_entry,
    fastest,
    home_assistant,
    in_other_process,
    in_other_thread,
    percentile,
    state_times,
    until,
)

_TAGS = 50
_DIMMERS = 50
_ROUNDS, _BROADCASTS = 3, 150
_SATURATED_FOR = 3.0


def mixed_devices(addresses: range) -> list[Device]:
    """Relays, dimmers, buttons and sensors in turn."""
    kinds: Any = cycle(
        (
            samples.relay_module,
            samples.dimmer,
            samples.button_panel,
            samples.climate_sensor,
        )
    )
    return [next(kinds)(address) for address in addresses]


async def all_online(entry: ConfigEntry, count: int) -> None:
    """Return when so many devices have been read."""
    nodes = entry.runtime_data.nodes
    await until(lambda: sum(node.is_online for node in nodes.values()) == count)


class Buses:
    """One bus at a time."""

    async def serve_wide(self, count: int) -> str:
        devices = [
            samples.wide_device(_TAGS, n, first_variable=100 * n)
            for n in range(1, count + 1)
        ]
        self.bus = IridiumBus(*devices, paced=False)
        # Simulating a hundred listeners would pass for our own latency.
        self.bus.devices_hear_each_other = False
        return await self.bus.serve_gateway_tcp()

    async def serve_dimmers(self) -> str:
        self.bus = IridiumBus(*map(samples.example_dimmer, range(1, _DIMMERS + 1)))
        return await self.bus.serve_gateway_tcp()

    async def serve_mixed(self) -> str:
        self.bus = IridiumBus(*mixed_devices(range(1, 51)), paced=False)
        return await self.bus.serve_gateway_tcp()

    async def serve_slcan(self) -> str:
        self.bus = IridiumBus(samples.wide_device(_TAGS))
        return f"can://slcan{await self.bus.serve_slcan()}"

    async def serve_can(self) -> str:
        self.bus = IridiumBus(samples.wide_device(_TAGS))
        return self.bus.attach_can_virtual("benchmark")

    async def broadcast(self, count: int) -> list[float]:
        times = []
        for number in range(count):
            await asyncio.sleep(0.012)
            times.append(time.monotonic())
            self.bus.devices[0].set_tag(1 + number % _TAGS, 1 + number)
        await asyncio.sleep(0.1)
        return times

    async def saturate(self) -> tuple[int, float, list[Any]]:
        """The broadcasts, the wire's busy share, and the last values."""
        bus, began, count = self.bus, time.monotonic(), 0
        (device,), before = bus.devices, bus.wire_time
        while time.monotonic() - began < _SATURATED_FOR:
            while bus.backlog < 40:
                device.set_tag(1 + count % _TAGS, count := count + 1)
            await asyncio.sleep(0.01)
        await bus.idle()
        load = (bus.wire_time - before) / (time.monotonic() - began)
        return count, load, [tag.value for tag in device.tags.values()]

    async def gateway_counts(self) -> tuple[float, int]:
        """The seconds for which its line was busy, and the frames that it lost."""
        return self.bus.gateway.line_time, self.bus.lost_frames

    async def freeze(self) -> None:
        self.bus.freeze()


@contextmanager
def _time_in_callbacks() -> Iterator[list[float]]:
    """The seconds for which this thread's loop was held, by work or by a wait."""
    held, thread = [0.0], threading.get_ident()
    run = asyncio.Handle._run  # noqa: SLF001

    def timed(handle: asyncio.Handle) -> None:
        began = time.perf_counter()
        run(handle)
        if threading.get_ident() == thread:
            held[0] += time.perf_counter() - began

    with patch.object(asyncio.Handle, "_run", timed):
        yield held


async def _latency(buses: Buses, devices: int) -> list[float]:
    """The p95 of each round."""
    async with home_assistant() as hass:
        entry = await add_entry(hass, "iridium", device=await buses.serve_wide(devices))
        await all_online(entry, devices)
        # The registries are saved a while after they have changed.
        await asyncio.sleep(1 + devices / 10)
        await get_instance(hass).async_block_till_done()
        gc.collect()
        written = state_times(hass)
        sent = await buses.broadcast(_ROUNDS * _BROADCASTS)
        delays = [b - a for a, b in zip(sent, written, strict=True)]
        return [
            percentile(part, 0.95) for part in batched(delays, _BROADCASTS, strict=True)
        ]


async def _saturation(buses: Buses, name: str, url: str) -> AsyncIterator[Figure]:
    async with home_assistant() as hass:
        await all_online(await add_entry(hass, "iridium", device=url), 1)
        written, began = state_times(hass), time.monotonic()
        with _time_in_callbacks() as held:
            count, load, last = await buses.saturate()
        share = held[0] / (time.monotonic() - began)
        await asyncio.sleep(1)
        baseline = f"{count} broadcasts, wire {100 * load:.0f} % busy"
        yield Figure(
            f"full bus on {name}, event loop held",
            100 * share,
            "%",
            at_most=10,
            baseline=baseline,
        )
        shown = {state.state for state in hass.states.async_all("sensor")}
        yield Figure(
            "  final values lost", len(set(map(str, last)) - shown), "", at_most=0
        )
        rate = len(written) / _TAGS / (_SATURATED_FOR + 1)
        yield Figure("  states written for each entity", rate, "/s", at_most=2)


async def _discovery(buses: Buses) -> AsyncIterator[Figure]:
    async with home_assistant() as hass:
        entry = await add_entry(hass, "iridium", device=await buses.serve_dimmers())
        began, (before, _) = time.monotonic(), await buses.gateway_counts()
        await all_online(entry, _DIMMERS)
        took, (after, lost) = time.monotonic() - began, await buses.gateway_counts()
        wire = after - before
        yield Figure(
            "50 example dimmers found, over the gateway's wire time",
            took / wire,
            "x",
            at_most=1.5,
            baseline=f"{wire:.1f} s of {took:.1f} s",
        )
        yield Figure("  frames lost", lost, "", at_most=0)


async def _set_up(buses: Buses) -> AsyncIterator[Figure]:
    async with home_assistant() as hass:
        entry = await add_entry(hass, "iridium", device=await buses.serve_mixed())
        await all_online(entry, 50)
        await asyncio.sleep(1)
        await buses.freeze()
        await hass.config_entries.async_unload(entry.entry_id)
        began = time.monotonic()
        await hass.config_entries.async_setup(entry.entry_id)
        yield Figure(
            "set-up from the inventory, on a mute bus",
            time.monotonic() - began,
            "s",
            at_most=1,
            baseline="one reply time-out",
        )


def _cipher() -> Figure:
    gost = importlib.import_module("gostcrypto").gostcipher
    key, data = bytes(range(32)), bytes(range(240))
    ours, theirs = Kuznyechik(key), gost.new("kuznechik", bytearray(key), gost.MODE_ECB)
    assert ours.encrypt(data[:16]) == theirs.encrypt(bytearray(data[:16]))
    fast = fastest(lambda: cbc_encrypt(ours, data), 100)
    slow = fastest(lambda: theirs.encrypt(bytearray(data)), 2)
    baseline = f"{fast * 1e3:.2f} ms against {slow * 1e3:.0f} ms"
    return Figure(
        "Kuznyechik, 240 bytes, against gostcrypto",
        slow / fast,
        "x",
        at_least=10,
        baseline=baseline,
    )


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    yield _cipher()
    async with in_other_process(Buses) as buses:
        few, many = [median(await _latency(buses, count)) for count in (1, 100)]
        yield Figure(
            "broadcast to state, p95, 50 entities", 1000 * few, "ms", at_most=2
        )
        yield Figure(
            "  with 5,000 entities",
            many / few,
            "x",
            at_most=1.2,
            baseline=f"{1000 * many:.2f} ms",
        )
        for figures in (_set_up(buses), _discovery(buses)):
            async for figure in figures:
                yield figure
        async for figure in _saturation(buses, "slcan", await buses.serve_slcan()):
            yield figure
    async with in_other_thread(Buses) as buses:
        async for figure in _saturation(buses, "virtual CAN", await buses.serve_can()):
            yield figure
