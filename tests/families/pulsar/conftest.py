import asyncio
from datetime import timedelta
import struct
from zoneinfo import ZoneInfo

import pytest

from simulators.pulsar import Receiver
from tests.common import record_events, set_options, start_flow, submit

METER, NEIGHBOUR = 5001, 5002
WATER = "sensor.transmitter_5001_water"
STATISTIC = "fieldlink:pulsar_5001_1"
POLL = 305
ZONE = "Europe/Berlin"


def body(litres):
    """A made-up layout: the real one is unpublished."""
    return b"\x44\x07\x99" + struct.pack("<I", litres) + b"\x5a\xc3"


async def define(hass, entry, dial, transmitter=METER, **fields):
    reading = {"transmitter": str(transmitter), "dial": dial}
    await set_options(hass, entry, "pulsar_reading", reading, {}, fields, "pulsar_save")
    await asyncio.sleep(5)


@pytest.fixture
def receiver(clock):
    """Its meter has used 10 litres in each of the last five hours."""
    receiver = Receiver(zone=ZoneInfo(ZONE))
    hour = receiver.clock.replace(minute=0, second=0)
    for back in range(5, -1, -1):
        receiver.hear(METER, body(123456 - 10 * back), hour - timedelta(hours=back))
    receiver.hear(NEIGHBOUR, body(777), hour, rssi=20)
    return receiver


@pytest.fixture
def bus(new_bus, receiver):
    return new_bus(receiver, baudrate=9600)


@pytest.fixture
def add(recorder, hass, bus):
    async def add(*followed):
        await hass.config.async_set_time_zone(ZONE)
        result = await start_flow(hass, "pulsar", device=await bus.serve_tcp())
        chosen = [str(address) for address in followed or (METER,)]
        result = await submit(hass, result, {"transmitters": chosen})
        await asyncio.sleep(30)
        return result["result"]

    return add


@pytest.fixture
async def entry(add):
    return await add()


@pytest.fixture
def messages(hass):
    return record_events(hass, "event.transmitter_5001_message")
