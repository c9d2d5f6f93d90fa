"""Gateways that need a moment, and flows that are submitted again at once."""

import asyncio

from homeassistant.config_entries import ConfigEntryState
import pytest

from simulators.iridium import IridiumBus, samples
from simulators.pulsar import Receiver
from simulators.terminal import Controller
from simulators.umka200 import Reader
from simulators.wire import Bus
from tests.common import add_entry, state, until

FAMILIES = {
    "umka200": (lambda: Bus(Reader()), "switch.umka200_11111111_output"),
    "terminal": (
        lambda: Bus(Controller(serial=bytes(range(1, 11))), baudrate=115200),
        "switch.terminal_08090a_relay_1",
    ),
    "pulsar": (
        lambda: Bus(Receiver(), baudrate=9600),
        "sensor.pulsar_12345678_transmitters",
    ),
    "iridium": (
        lambda: IridiumBus(samples.relay_module()),
        "switch.relay_module_10_relay_1",
    ),
}


@pytest.fixture(params=FAMILIES)
async def site(request, hass, cleanup):
    make, entity = FAMILIES[request.param]
    bus = await cleanup.enter_async_context(make())
    if request.param == "iridium":
        device, gateway = await bus.serve_gateway_tcp(), bus._links[0].port  # noqa: SLF001
    else:
        device, gateway = await bus.serve_tcp(), bus._ports[0]  # noqa: SLF001

    def works():
        return state(hass, entity) not in (None, "unavailable")

    return request.param, device, gateway, works


@pytest.mark.parametrize(
    ("habit", "seconds"),
    [
        ("relisten_after", 0.2),
        ("relisten_after", 4),
        ("deaf_for", 0.3),
        ("deaf_for", 0.9),
    ],
)
async def test_a_gateway_that_needs_a_moment_loads_and_reloads(
    hass, site, habit, seconds
):
    family, device, gateway, works = site
    setattr(gateway, habit, seconds)
    entry = await add_entry(hass, family, device=device)
    assert (entry.state, gateway.connections_made) == (ConfigEntryState.LOADED, 1)
    await until(works, 5)
    await hass.config_entries.async_reload(entry.entry_id)
    await until(works, 10)
    await hass.config_entries.async_unload(entry.entry_id)
    await asyncio.sleep(0.1)
    assert gateway.connections == 0


async def test_a_failed_reconfigure_can_be_submitted_again_at_once(hass, site):
    family, device, gateway, works = site
    entry, flows = (
        await add_entry(hass, family, device=device),
        hass.config_entries.flow,
    )

    async def submit(result):
        result = await flows.async_configure(result["flow_id"], {"device": device})
        while result["type"] == "progress":
            await asyncio.sleep(0.01)
            result = await flows.async_configure(result["flow_id"])
        return result

    context = {"source": "reconfigure", "entry_id": entry.entry_id}
    result = await flows.async_init("fieldlink", context=context)
    gateway.freeze()
    for _ in range(2):
        result = await submit(result)
        assert result["errors"]
    gateway.thaw()
    result = await submit(result)
    if result["type"] == "form":
        result = await flows.async_configure(result["flow_id"], {})
    assert result["reason"] == "reconfigure_successful"
    await hass.async_block_till_done()
    await until(works, 10)
