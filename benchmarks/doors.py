"""A thousand people and 32 doors, one of which has a reader at 19200 baud."""

import asyncio
from collections.abc import AsyncIterator
import random
import time
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import Event, EventStateChangedData, HomeAssistant, callback

from simulators.umka200 import Reader
from simulators.wire import Bus

from .harness import Figure, add_entry, home_assistant, in_other_process, percentile

_PEOPLE, _DOORS, _SCANS = 1000, 32, 100


def _card(person: int) -> bytes:
    return b"\x1a" + person.to_bytes(4)


class Lines:
    """The measured reader alone on its line, and the other doors' on a second."""

    async def serve(self) -> tuple[str, str]:
        self.readers = [Reader(n, serial=f"{n:08}") for n in range(1, _DOORS + 1)]
        self.buses = Bus(self.readers[0]), Bus(*self.readers[1:])
        return await self.buses[0].serve_pty(), await self.buses[1].serve_pty()

    async def present_cards(self) -> list[float]:
        chance, times = random.Random(1), []
        for person in chance.sample(range(_PEOPLE), _SCANS):
            await asyncio.sleep(chance.uniform(0.5, 0.6))
            self.readers[0].present("rfid_125", _card(person))
            times.append(time.monotonic())
        await asyncio.sleep(0.5)
        return times


async def _add(
    hass: HomeAssistant, entry: ConfigEntry, kind: str, **fields: Any
) -> float:
    """Fill in a door's or a person's form, and return how long that took."""
    flows, began = hass.config_entries.subentries, time.monotonic()
    form = await flows.async_init((entry.entry_id, kind), context={"source": "user"})
    result = await flows.async_configure(form["flow_id"], fields)
    if result["type"] != "create_entry":
        raise RuntimeError(f"The flow failed: {result}")
    await hass.async_block_till_done()
    return time.monotonic() - began


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    async with in_other_process(Lines) as lines, home_assistant() as hass:
        own_port, other_port = await lines.serve()
        entry = await add_entry(hass, "access")
        for number in range(1, _DOORS + 1):
            port = own_port if number == 1 else other_port
            await add_entry(hass, "umka200", device=port, address=number)
            await _add(
                hass,
                entry,
                "door",
                name=f"Door {number}",
                readers=[f"event.umka200_{number:08}_card"],
                output=f"switch.umka200_{number:08}_output",
                open_time=0.2,
            )
        doors = hass.states.async_entity_ids("lock")
        for person in range(_PEOPLE):
            cards = [_card(person).hex("-")]
            took = await _add(
                hass, entry, "person", name=f"P{person}", cards=cards, doors=doors
            )
        yield Figure("adding the thousandth person", 1000 * took, "ms")
        await asyncio.sleep(5)
        unlocked: list[float] = []

        @callback
        def changed(event: Event[EventStateChangedData]) -> None:
            state = event.data["new_state"]
            if state and (state.entity_id, state.state) == ("lock.door_1", "unlocked"):
                unlocked.append(time.monotonic())

        hass.bus.async_listen(EVENT_STATE_CHANGED, changed)
        presented = await lines.present_cards()
        delays = [end - start for start, end in zip(presented, unlocked, strict=True)]
        latency = 1000 * percentile(delays, 0.95)
        yield Figure("card to confirmed output, p95", latency, "ms", at_most=150)
