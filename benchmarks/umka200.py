"""Readers on a line paced at 19200 baud, with default options."""

import asyncio
from collections.abc import AsyncIterator, Awaitable
from itertools import pairwise
import random
from statistics import mode
import time

from homeassistant.core import Event, HomeAssistant, callback

from simulators.umka200 import Reader, Technology
from simulators.wire import BITS_PER_BYTE, Bus

from .harness import (
    Figure,
    add_entry,
    call,
    home_assistant,
    in_other_process,
    percentile,
)

_CARDS: tuple[tuple[Technology, int], ...] = (
    ("rfid_125", 5),
    ("rfid_1356", 7),
    ("ibutton", 4),
)
_READERS, _CARD_EVERY = 8, 0.4
# Bytes of a request and its reply. Beside the cards, each reader is asked for its
# input, the two other kinds, its output and its radio tags, at most so many seconds
# apart.
_BYTES_OF_A_1356_READ, _BYTES_OF_ITS_REPLY = 31, 20
_OTHER_READS = ((15, 0.8), (13, 1.5), (13, 1.5), (14, 2.5), (13, 6.5))


class Readers:
    """Eight readers on one line."""

    async def serve(self) -> str:
        self.readers = [Reader(n, serial=f"{n:08}") for n in range(1, _READERS + 1)]
        self.bus, self.chance = Bus(*self.readers), random.Random(2)
        return await self.bus.serve_pty()

    async def present_cards(self, count: int) -> list[float]:
        chance, times = random.Random(1), []
        for number in range(1, count + 1):
            await asyncio.sleep(chance.uniform(0.15, 0.25))
            technology, size = _CARDS[number % 3]
            self.readers[0].present(technology, b"\1" + number.to_bytes(size - 1))
            times.append(time.monotonic())
        await asyncio.sleep(0.5)
        return times

    async def present_kinds(
        self, kinds: list[int], at: int | None = None
    ) -> list[float]:
        """Show cards of these kinds at one reader or at any, one after the other."""
        times, usual = [], mode(kinds)
        for kind in kinds:
            await asyncio.sleep(_CARD_EVERY + self.chance.uniform(-0.1, 0.1))
            technology, size = _CARDS[kind]
            uid = b"\2" + self.chance.randbytes(size - 1)
            reader = (
                self.chance.choice(self.readers) if at is None else self.readers[at]
            )
            reader.present(technology, uid)
            times.append(time.monotonic())
            if kind != usual:
                await asyncio.sleep(1.5)
        await asyncio.sleep(2)
        return times

    async def ideal_time(self, seconds: float) -> tuple[float, float]:
        """The time that passed, and what its bytes and turnarounds account for."""

        def ideal() -> float:
            wire = self.bus.bytes_carried * BITS_PER_BYTE / self.bus.baudrate
            return wire + self.bus.turnaround_total

        began, before = time.monotonic(), ideal()
        await asyncio.sleep(seconds)
        return time.monotonic() - began, ideal() - before

    async def heard_times(self) -> list[tuple[float, bytes]]:
        return [(entry.time, entry.request) for entry in self.bus.log]

    async def dead_share(self, seconds: float) -> float:
        """From each request to the dead reader until the next request."""
        self.readers[3].powered = False
        await asyncio.sleep(3)
        self.bus.log.clear()
        await asyncio.sleep(seconds)
        pairs = pairwise(self.bus.log)
        return sum(b.time - a.time for a, b in pairs if a.request[0] == 4) / seconds


async def _card_latencies(
    hass: HomeAssistant, presenting: Awaitable[list[float]]
) -> list[float]:
    fired: list[float] = []

    @callback
    def scanned(_: Event) -> None:
        fired.append(time.monotonic())

    stop_listening = hass.bus.async_listen("tag_scanned", scanned)
    presented = await presenting
    stop_listening()
    return [end - start for start, end in zip(presented, fired, strict=True)]


def _bound_for_1356() -> float:
    """The p95 on a line that is never idle, and asks nothing sooner than it must."""

    def seconds(size: int) -> float:
        return size * BITS_PER_BYTE / Reader().baudrate + Reader().turnaround

    read = seconds(_BYTES_OF_A_1356_READ)
    others = _READERS * sum(seconds(size) / gap for size, gap in _OTHER_READS)
    # After each card, one more read finds the table empty.
    a_round = _READERS * read / (1 - others - read / _CARD_EVERY)
    return 0.95 * a_round + seconds(_BYTES_OF_ITS_REPLY)


async def _share_of_a_core(seconds: float) -> float:
    began = time.process_time()
    await asyncio.sleep(seconds)
    return 100 * (time.process_time() - began) / seconds


async def _exchanges_before_commands(hass: HomeAssistant, line: Readers) -> int:
    called = []
    for action in ("turn_on", "turn_off") * 25:
        await asyncio.sleep(0.113)
        called.append(time.monotonic())
        await call(hass, action, "switch.umka200_00000005_output")
    log = await line.heard_times()
    return max(
        [request[:4] for heard, request in log if heard > start].index(b"\5\3\xc8\6")
        for start in called
    )


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    async with in_other_process(Readers) as line, home_assistant() as hass:
        port = await line.serve()
        await add_entry(hass, "umka200", device=port)
        await asyncio.sleep(0.5)
        latencies = await _card_latencies(hass, line.present_cards(150))
        latency = percentile(latencies, 0.95)
        yield Figure("card to event, p95, one reader", 1000 * latency, "ms", 80)
        share = await _share_of_a_core(20)
        yield Figure("  share of a core, with all three kinds in use", share, "%", 3)
        for address in range(2, _READERS + 1):
            await add_entry(hass, "umka200", device=port, address=address)
        passed, ideal = await line.ideal_time(10)
        yield Figure(
            "polling 8 readers, over wire time and turnaround",
            passed / ideal,
            "x",
            at_most=1.15,
            baseline=f"{ideal:.2f} s of {passed:.2f} s",
        )
        # The first reader has met all kinds so far, and has to learn otherwise.
        await _card_latencies(hass, line.present_kinds([0] * 12, 0))
        latencies = await _card_latencies(hass, line.present_kinds([0] * 100))
        latency = 1000 * percentile(latencies, 0.95)
        yield Figure("card to event, p95, 8 readers, 125 kHz cards", latency, "ms", 200)
        kinds = [1, 0, 0, 0, 2, 0, 0, 0] * 4
        latencies = await _card_latencies(hass, line.present_kinds(kinds))
        yield Figure("  another kind, worst of 8", 1000 * max(latencies), "ms", 1500)
        waited = await _exchanges_before_commands(hass, line)
        yield Figure("exchanges ahead of a command, worst of 50", waited, "", at_most=1)
        share = await line.dead_share(30)
        yield Figure("line taken by one dead reader of 8", 100 * share, "%", at_most=5)
    # Anew, since these readers have learned to expect the other kind.
    async with in_other_process(Readers) as line, home_assistant() as hass:
        port = await line.serve()
        for address in range(1, _READERS + 1):
            await add_entry(hass, "umka200", device=port, address=address)
        await asyncio.sleep(2)
        await _card_latencies(hass, line.present_kinds([1] * 12))
        latencies = await _card_latencies(hass, line.present_kinds([1] * 300))
        latency, bound = 1000 * percentile(latencies, 0.95), 1000 * _bound_for_1356()
        yield Figure(
            "card to event, p95, 8 readers, 13.56 MHz",
            latency,
            "ms",
            at_most=max(200, 1.1 * bound),
            baseline=f"the wire allows {bound:.0f} ms",
        )
