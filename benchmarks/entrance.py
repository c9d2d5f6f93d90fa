"""A door at which cards are shown while something else is being measured."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from itertools import cycle
import math
import random
import time
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Event, EventStateChangedData, HomeAssistant, callback
from homeassistant.helpers.event import async_track_state_change_event

from simulators.umka200 import Reader
from simulators.wire import Bus

from .harness import add_entry, until

# So many that none comes again within the hold-off.
_CARDS = [b"\x1a" + number.to_bytes(4) for number in range(1, 13)]
_OUTPUT = "switch.umka200_11111111_output"
_GIVE_UP_AFTER = 15


class Entrance:
    """One reader, alone on its line."""

    async def serve(self) -> str:
        self._reader, self._chance = Reader(), random.Random(1)
        self._bus = Bus(self._reader)
        return await self._bus.serve_pty()

    async def show(self, card: bytes) -> float:
        """The pause is here, so that a card can come while Home Assistant stalls."""
        await asyncio.sleep(self._chance.uniform(0.3, 0.7))
        self._reader.present("rfid_125", card)
        return time.monotonic()


async def add_subentry(
    hass: HomeAssistant, entry: ConfigEntry, kind: str, **data: Any
) -> None:
    """Fill in the form of a door or a person."""
    flows = hass.config_entries.subentries
    form = await flows.async_init((entry.entry_id, kind), context={"source": "user"})
    result = await flows.async_configure(form["flow_id"], data)
    if result["type"] != "create_entry":
        raise RuntimeError(f"The flow failed: {result}")
    await hass.async_block_till_done()


async def add_door(hass: HomeAssistant, entrance: Entrance) -> None:
    """The reader, its door, and the people who may open it."""
    await add_entry(hass, "umka200", device=await entrance.serve())
    entry = await add_entry(hass, "access")
    readers = ["event.umka200_11111111_card"]
    await add_subentry(
        hass, entry, "door", name="Door", readers=readers, output=_OUTPUT, open_time=0.2
    )
    for card in _CARDS:
        cards = [card.hex("-")]
        await add_subentry(
            hass, entry, "person", name=card.hex(), cards=cards, doors=["lock.door"]
        )


@asynccontextmanager
async def door_delays(
    hass: HomeAssistant, entrance: Entrance
) -> AsyncIterator[list[float]]:
    """Seconds from each card to the confirmed output. A lost card is infinite."""
    delays: list[float] = []
    opened: list[float] = []
    is_done = False

    @callback
    def changed(event: Event[EventStateChangedData]) -> None:
        if (state := event.data["new_state"]) and state.state == "on":
            opened.append(time.monotonic())

    async def show_cards() -> None:
        cards = cycle(_CARDS)
        while not is_done:
            await until(lambda: hass.states.is_state(_OUTPUT, "off"))
            opened.clear()
            shown = await entrance.show(next(cards))
            with suppress(TimeoutError):
                await asyncio.wait_for(until(lambda: opened), _GIVE_UP_AFTER)
            delays.append(opened[0] - shown if opened else math.inf)

    stop_listening = async_track_state_change_event(hass, _OUTPUT, changed)
    showing = asyncio.create_task(show_cards())
    try:
        yield delays
    finally:
        is_done = True
        await showing
        stop_listening()
        # The first card comes again in the next measurement.
        await asyncio.sleep(3)
