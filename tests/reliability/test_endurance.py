import asyncio
from collections import Counter
import gc
from pathlib import Path
import threading

import pytest

from tests.common import our_log, state, until

from .building import FAMILIES

SHOWN = (
    "switch.umka200_00000001_output",
    "switch.umka200_00000002_output",
    "switch.terminal_08090a_relay_1",
    "switch.relay_module_10_relay_1",
    "sensor.transmitter_5001_water",
)


def holdings(hass):
    gc.collect()
    kinds = Counter(map(type, gc.get_objects()))
    return {
        "tasks": len(asyncio.all_tasks()),
        "threads": sum(t.name.startswith("fieldlink") for t in threading.enumerate()),
        "descriptors": sum(
            not link.is_file() for link in Path("/proc/self/fd").iterdir()
        ),
        "listeners": hass.bus.async_listeners(),
        "objects": {
            kind.__name__: number
            for kind, number in kinds.items()
            if str(kind.__module__).startswith("custom_components.fieldlink")
            and kind.__name__.endswith(
                ("Coordinator", "Device", "Connection", "Journal", "Sensor")
            )
        },
    }


@pytest.mark.parametrize("family", FAMILIES)
async def test_a_hundred_reloads_leak_nothing(hass, building, family):
    entry = building.entries.pop(family)
    for other in building.entries.values():
        await hass.config_entries.async_unload(other.entry_id)
    # A page of the wired meter's archive may still be on the wire.
    await asyncio.sleep(1)

    async def reload(times):
        for number in range(times):
            assert await hass.config_entries.async_reload(entry.entry_id)
            await asyncio.sleep(number % 7 / 50)
        await asyncio.sleep(20)
        await hass.config_entries.async_unload(entry.entry_id)
        await asyncio.sleep(200)
        return holdings(hass)

    before = await reload(2)
    assert await reload(100) == before


@pytest.mark.parametrize("fault", ["unplugged", "frozen"])
async def test_an_hours_outage_is_three_log_lines_a_device(
    hass, building, caplog, fault
):
    caplog.clear()
    for bus in building.buses:
        await (bus.unplug() if fault == "unplugged" else asyncio.sleep(0, bus.freeze()))
    await asyncio.sleep(3600)
    assert {state(hass, entity) for entity in SHOWN} == {"unavailable"}
    for bus in building.buses:
        await (bus.plug() if fault == "unplugged" else asyncio.sleep(0, bus.thaw()))
    await until(
        lambda: all(state(hass, entity) != "unavailable" for entity in SHOWN), 30
    )
    titles = [
        entry.title
        for entry in building.entries.values()
        if entry.data["family"] != "rtu"
    ]
    lines = Counter(
        next((t for t in titles if t in line), line) for line in our_log(caplog)
    )
    assert (set(lines), max(lines.values()) <= 3) == (set(titles), True)


async def test_set_up_waits_for_no_silent_device(hass, building):
    for entry in building.entries.values():
        await hass.config_entries.async_unload(entry.entry_id)
    for bus in building.buses:
        bus.freeze()
    began = hass.loop.time()
    await asyncio.gather(
        *(
            hass.config_entries.async_setup(e.entry_id)
            for e in building.entries.values()
        )
    )
    assert hass.loop.time() - began < 2
