import asyncio

import pytest

from simulators.iridium import IridiumBus, samples
from tests.common import add_entry, options_flow, record_events, submit

RELAY = "switch.relay_module_10_relay_1"
LIGHT = "light.dimmer_11_light_1"
BUTTON = "event.button_panel_12_button_1"


async def assemble(hass, entry, device, kind, **fields):
    """Submit the form with the points that it has filled in, as a browser does."""
    form = await options_flow(
        hass, entry, "iridium_assemble", {"device": device.hwid, "kind": kind}
    )
    fields = {k: v for k, v in (suggested(form) | fields).items() if v is not None}
    result = await submit(hass, form, fields, flows=hass.config_entries.options)
    await asyncio.sleep(5)
    return result


def suggested(form):
    return {
        str(key): key.description["suggested_value"]
        for key in form["data_schema"].schema
        if key.description
    }


@pytest.fixture
def relays(clock):
    return samples.relay_module(outputs=2)


@pytest.fixture
def dimmer(clock):
    return samples.dimmer(outputs=1)


@pytest.fixture
def panel(clock):
    return samples.button_panel(buttons=2, unlinked=(2,))


@pytest.fixture
def new_iridium(cleanup):
    def make(*devices, **settings):
        bus = IridiumBus(*devices, **settings)
        cleanup.push_async_callback(bus.close)
        return bus

    return make


@pytest.fixture
def bus(new_iridium, relays, dimmer, panel):
    return new_iridium(relays, dimmer, panel)


@pytest.fixture
def add(hass):
    async def add(bus, **fields):
        fields["device"] = fields.get("device") or await bus.serve_gateway_tcp()
        entry = await add_entry(hass, "iridium", **fields)
        await asyncio.sleep(5)
        return entry

    return add


@pytest.fixture
async def entry(add, bus):
    return await add(bus)


@pytest.fixture
def presses(hass):
    return record_events(hass, BUTTON)
