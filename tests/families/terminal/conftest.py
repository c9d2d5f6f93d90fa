import asyncio

import pytest

from simulators.terminal import Controller
from tests.common import add_entry, record_events

SERIAL = bytes.fromhex("0102030405060708090A")


def entity(platform, name):
    return f"{platform}.terminal_08090a_{name}"


def is_command(code):
    return lambda request, _: request[0] == code


RELAY = entity("switch", "relay_1")


@pytest.fixture
def controller(clock):
    return Controller(serial=SERIAL)


@pytest.fixture
def bus(new_bus, controller):
    bus = new_bus(controller, baudrate=115200)
    controller.push = bus.send_raw
    return bus


@pytest.fixture
def add(hass, bus):
    async def add():
        await hass.config.async_set_time_zone(str(bus.devices[0].zone))
        entry = await add_entry(hass, "terminal", device=await bus.serve_tcp())
        await asyncio.sleep(2.5)
        return entry

    return add


@pytest.fixture
async def entry(add):
    return await add()


@pytest.fixture
def alarms(hass):
    return record_events(hass, entity("event", "alarm"))
