"""What reaches the recorder and Activity while values jitter."""

from asyncio import sleep
from collections import Counter
import random

from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from simulators.iridium import IridiumBus, samples
from simulators.pulsar import Receiver
from simulators.terminal import Controller
from simulators.umka200 import RadioTag, Reader
from tests.common import add_entry, call, set_options, start_flow, state, submit, until
from tests.families.iridium.conftest import assemble

PROBE = "sensor.terminal_08090a_temperature_1"
MAINS = "sensor.terminal_08090a_mains_voltage"
HEARD = "sensor.umka100_12020061_last_heard"
PRESENCE = "binary_sensor.umka100_12020061_presence"


def count_rows(hass):
    """Returns a function that counts each entity's recorder rows from now on."""
    changes = async_capture_events(hass, "state_changed")
    return lambda: Counter(event.data["entity_id"] for event in changes)


@pytest.fixture
def board_bus(new_bus, clock):
    return new_bus(Controller(), baudrate=115200)


@pytest.fixture
async def board(hass, board_bus):
    await add_entry(hass, "terminal", device=await board_bus.serve_tcp())
    await sleep(2)
    return board_bus.devices[0]


@pytest.fixture
async def fob(hass, new_bus):
    reader, fob = Reader(), RadioTag(bytes.fromhex("0000000012020061"))
    reader.radio_tags = {fob.dev_eui: fob}
    entry = await add_entry(hass, "umka200", device=await new_bus(reader).serve_tcp())
    await set_options(hass, entry, {"radio_tags": ["12020061"], "away_after": 20})
    # Cards are not the subject here, and an hour of polling for them is slow.
    entry.runtime_data.poll_interval = 1.0
    await until(lambda: state(hass, PRESENCE) == "on")
    return fob


@pytest.fixture
def add_module(hass, cleanup):
    async def add(module):
        bus = await cleanup.enter_async_context(IridiumBus(module))
        entry = await add_entry(hass, "iridium", device=await bus.serve_gateway_tcp())
        await sleep(10)
        return entry

    return add


async def test_a_real_change_shows_with_its_poll_amid_jitter(hass, board):
    for degrees, volts in ((22.0, 220.0), (21.5, 231.0), (None, 0.0), (21.5, 230.0)):
        board.mains += 0.01
        await sleep(1)
        board.temperatures[0], board.mains = degrees, volts
        await sleep(1.1)
        assert state(hass, PROBE) == str(degrees or "unknown")
        assert state(hass, MAINS) == str(volts)


async def test_the_last_value_arrives_a_minute_after_jitter_ends(hass, board):
    rows = count_rows(hass)
    for sixteenths in (1, 0, -1, 2) * 10:
        board.temperatures[0] = 21.5 + sixteenths / 16
        await sleep(1)
    await sleep(58)
    assert rows()[PROBE] == 0
    await sleep(3)
    assert (state(hass, PROBE), rows()[PROBE]) == ("21.625", 1)


async def test_a_slow_drift_is_a_real_change(hass, board):
    for _ in range(20):
        board.temperatures[0] += 1 / 16
        await sleep(1.1)
        assert board.temperatures[0] - float(state(hass, PROBE)) < 0.3


async def test_an_outage_is_not_held_back(hass, board, board_bus):
    board.temperatures[0] = 21.5625
    await sleep(2)
    await board_bus.unplug()
    await until(lambda: state(hass, PROBE) == "unavailable", 3)
    await board_bus.plug()
    await until(lambda: state(hass, PROBE) == "21.5625", 10)


async def test_last_heard_moves_only_when_a_tag_comes_and_goes(hass, fob):
    rows = count_rows(hass)
    await sleep(400)
    assert rows()[HEARD] == 0
    fob.in_range, left = False, dt_util.utcnow()
    await until(lambda: state(hass, PRESENCE) == "off")
    assert abs(dt_util.parse_datetime(state(hass, HEARD)) - left).total_seconds() < 3
    fob.in_range = True
    await sleep(30)
    assert rows()[HEARD] == 2


async def test_last_heard_of_a_busy_transmitter_waits_for_its_silence(
    recorder, hass, new_bus
):
    heard = "sensor.transmitter_5001_last_heard"
    receiver = Receiver(zone=dt_util.get_default_time_zone())
    receiver.hear(5001, bytes(20))
    port = await new_bus(receiver, baudrate=9600).serve_tcp()
    form = await start_flow(hass, "pulsar", device=port)
    await submit(hass, form, {"transmitters": ["5001"]})
    await sleep(60)
    rows = count_rows(hass)
    for _ in range(10):
        receiver.hear(5001, bytes(20))
        last = dt_util.utcnow()
        await sleep(60)
    assert rows()[heard] == 0
    await until(lambda: rows()[heard], 700, 1)
    assert abs(dt_util.parse_datetime(state(hass, heard)) - last).total_seconds() < 2


async def test_a_thermostat_holds_back_only_jitter(hass, add_module):
    module = samples.thermostat()
    entry = await add_module(module)
    await assemble(hass, entry, module, "climate", name="Heating")
    module.measure(18.0)
    await sleep(2)
    (thermostat,) = hass.states.async_entity_ids("climate")
    rows = count_rows(hass)
    for degrees in (18.125, 18.0, 18.25):
        module.measure(degrees)
        await sleep(2)
    assert rows()[thermostat] == 0
    await call(hass, "set_temperature", thermostat, temperature=25)
    await sleep(1)
    assert hass.states.get(thermostat).attributes["temperature"] == 25


async def test_an_hour_of_a_small_home(hass, board, fob, add_module):
    await add_module(climate := samples.climate_sensor())
    for fan in range(1, 5):
        board.set_output("fan", fan, 50)
    await sleep(2)
    rows, chance = count_rows(hass), random.Random(1)
    probes, analog = list(board.temperatures), list(board.analog)
    for second in range(3600):
        warming = second / 3600
        board.temperatures[:] = [
            degrees + warming + chance.randint(-1, 1) / 16 for degrees in probes
        ]
        board.analog[:] = [value * chance.uniform(0.995, 1.005) for value in analog]
        board.mains = chance.uniform(228, 232)
        board.fan_full_speed = chance.randint(2960, 3040)
        fob.rssi = chance.randint(-87, -79)
        if second % 5 == 0:
            climate.set_tag(1, 21.5 + chance.uniform(-0.1, 0.1))
            climate.set_tag(2, 45 + chance.randint(-1, 1) / 2)
            climate.set_tag(3, chance.randint(585, 615))
            climate.set_tag(4, chance.randint(310, 330))
        board.contacts ^= second % 360 == 0
        await sleep(1)
    written = rows()
    assert written["binary_sensor.terminal_08090a_dry_contact_1"] == 10
    assert len(written) == 22
    assert max(written.values()) <= 60
    assert written.total() <= 600
