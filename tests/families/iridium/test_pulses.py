import asyncio

import pytest

from simulators.iridium import LoseRequest, MessageType, samples
from tests.common import call, fails_with, full_disk, pulse, state, until

from .conftest import LIGHT, RELAY

pytestmark = pytest.mark.usefixtures("entry")


async def test_a_pulse_lasts_its_time_and_is_stored_meanwhile(hass, entry, relays):
    flag = f"off_pending_{relays.hwid}_channel_104"
    await pulse(hass, RELAY, 3)
    assert entry.runtime_data.state.data[flag]
    await asyncio.sleep(4)
    ((began, ended),) = relays.on_periods(1)
    assert ended - began == pytest.approx(3, abs=0.05)
    assert not entry.runtime_data.state.data[flag]


async def test_a_relay_that_is_on_for_good_stays_on(hass, relays):
    await call(hass, "turn_on", RELAY)
    await asyncio.sleep(0.1)
    await pulse(hass, RELAY, 1)
    await asyncio.sleep(5)
    assert relays.is_on(1)


async def test_no_pulse_starts_without_its_off_on_disk(hass, relays):
    with full_disk(), fails_with("storage_failed"):
        await pulse(hass, RELAY, 1)
    assert relays.switchings == []


async def test_a_lost_off_is_sent_again(hass, bus, relays):
    await pulse(hass, RELAY, 1)
    bus.inject(LoseRequest(), lambda record: record.type == MessageType.SET_CHANNEL)
    await until(lambda: not relays.is_on(1), 4)


@pytest.mark.parametrize("restart", [False, True])
@pytest.mark.parametrize("away", [1.5, 4, 41.3])
@pytest.mark.parametrize("fault", ["unplugged", "frozen", "module"])
async def test_the_off_follows_the_return(
    hass, bus, entry, relays, fault, away, restart
):
    await pulse(hass, RELAY, 1)
    if fault == "unplugged":
        await bus.unplug()
    elif fault == "frozen":
        bus.freeze()
    else:
        bus.remove(relays)
    if restart:
        await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(away)
    assert relays.is_on(1)
    if fault == "module" and away > 5:
        assert state(hass, LIGHT) == "off"
        assert entry.runtime_data.bus.link.connection.number == 1
    if fault == "unplugged":
        await bus.plug()
    elif fault == "frozen":
        bus.thaw()
    else:
        bus.add(relays, announce=False)
    await until(lambda: not relays.is_on(1), 3)
    await until(lambda: state(hass, RELAY) == "off", 5)


async def test_unloading_ends_a_pulse(hass, entry, relays):
    await pulse(hass, RELAY, 60)
    await hass.config_entries.async_unload(entry.entry_id)
    assert not relays.is_on(1)


@pytest.mark.parametrize("restart", [False, True])
async def test_the_off_reaches_no_other_module(hass, bus, entry, relays, restart):
    await pulse(hass, RELAY, 20)
    bus.remove(relays)
    bus.add(other := samples.relay_module(hwid="OTHER"))
    await asyncio.sleep(0.1)
    if restart:
        await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(40)
    assert other.channel_writes == []
