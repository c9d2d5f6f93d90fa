import asyncio

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from simulators.umka200 import Reader
from tests.common import add_entry, record_events

CARD = "event.umka200_11111111_card"
OUTPUT = "switch.umka200_11111111_output"
ALICE = bytes.fromhex("565A577C1F")
BOB = bytes.fromhex("7500853737")


def asks(*data):
    """A fault's predicate: the request's data field starts so."""
    return lambda request, _: request[2:].startswith(bytes(data))


def gives(uid):
    return lambda _, reply: uid in reply


@pytest.fixture
def reader():
    return Reader()


@pytest.fixture
def bus(new_bus, reader):
    return new_bus(reader)


@pytest.fixture
async def entry(hass, bus):
    entry = await add_entry(hass, "umka200", device=await bus.serve_tcp())
    await asyncio.sleep(0.5)
    return entry


@pytest.fixture
def scans(hass):
    return async_capture_events(hass, "tag_scanned")


@pytest.fixture
def events(hass):
    return record_events(hass, CARD)
