"""A controller on a line paced at 115200 baud, with default options."""

import asyncio
from collections.abc import AsyncIterator
from datetime import datetime
from statistics import median

from homeassistant.helpers import device_registry as dr
from homeassistant.setup import async_setup_component

from simulators.terminal import Controller
from simulators.wire import BITS_PER_BYTE, Bus

from .harness import Figure, add_entry, call, home_assistant, in_other_process

# Status, write, status: requests and replies.
SWITCH_WIRE_TIME = (2 * (6 + 64) + 13 + 6) * BITS_PER_BYTE / 115200


class Board:
    """One controller that answers at once."""

    async def serve(self) -> str:
        self.controller = Controller(serial=None, turnaround=0)
        self.controller.fill_log(40000, datetime(2026, 1, 1), 60)  # noqa: DTZ001
        self.bus = Bus(self.controller, baudrate=115200)
        return await self.bus.serve_pty()

    async def take_commands(self) -> list[int]:
        codes = [code for code, _ in self.controller.commands]
        self.controller.commands.clear()
        return codes


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    async with in_other_process(Board) as board, home_assistant() as hass:
        entry = await add_entry(hass, "terminal", device=await board.serve())
        await asyncio.sleep(2.5)
        await board.take_commands()
        before = {s.entity_id: s.last_reported for s in hass.states.async_all()}
        await asyncio.sleep(5)
        yield Figure(
            "exchanges in a poll", len(await board.take_commands()) / 5, "", at_most=1
        )
        written = sum(
            s.last_reported != before[s.entity_id] for s in hass.states.async_all()
        )
        yield Figure("states written by unchanged polls", written, "", at_most=0)

        times = [
            await call(hass, action, "switch.terminal_relay_1")
            for action in ("turn_on", "turn_off") * 50
        ]
        yield Figure(
            "switch call to confirmed, median",
            1000 * median(times),
            "ms",
            at_most=1200 * SWITCH_WIRE_TIME + 5,
            baseline=f"wire time {1000 * SWITCH_WIRE_TIME:.1f} ms",
        )

        for domain in ("homeassistant", "scene"):
            await async_setup_component(hass, domain, {})
        await board.take_commands()
        outputs = dict.fromkeys(hass.states.async_entity_ids(("switch", "fan")), "on")
        await hass.services.async_call("scene", "apply", {"entities": outputs}, True)
        writes = (await board.take_commands()).count(3)
        yield Figure(
            f"writes for a scene over {len(outputs)} outputs", writes, "", at_most=2
        )

        (device,) = dr.async_entries_for_config_entry(
            dr.async_get(hass), entry.entry_id
        )
        fields = {"device_id": device.id, "count": 1}
        await hass.services.async_call(
            "fieldlink", "terminal_read_log", fields, True, return_response=True
        )
        reads = (await board.take_commands()).count(0x0B)
        yield Figure("record reads to find the log's head", reads, "", at_most=16)
