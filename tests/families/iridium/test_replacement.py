import asyncio

from homeassistant.helpers import entity_registry as er
import pytest

from simulators.iridium import samples
from tests.common import (
    call,
    device_id,
    fix_repair,
    reconfigure,
    repairs,
    set_options,
    state,
    submit,
)

from .conftest import RELAY, assemble

MOTOR = "cover.relay_module_10_blinds"
REPLACED = "iridium_module_replaced"


def registry(hass):
    entities = er.async_get(hass).entities.values()
    return {(e.entity_id, e.unique_id, e.device_id) for e in entities}


def spare(address=10, hwid="NEW"):
    return samples.relay_module(address, outputs=2, hwid=hwid, name="Spare")


async def offer(hass, entry):
    found = await reconfigure(hass, entry, device=entry.data["device"])
    return await submit(hass, found, {})


@pytest.mark.parametrize("while_running", [True, False])
async def test_a_repair_swaps_the_module_at_an_address(
    hass, bus, entry, relays, while_running
):
    await assemble(hass, entry, relays, "relay_cover")
    await set_options(hass, entry, "iridium_pin", {"device": relays.hwid, "pin": "7"})
    before, target = registry(hass), device_id(hass, entry, "Relay module 10")
    for name in ("SECOND", "THIRD"):
        await asyncio.sleep(3)
        if not while_running:
            await hass.config_entries.async_unload(entry.entry_id)
        bus.remove(relays)
        bus.add(relays := spare(hwid=name))
        if not while_running:
            await hass.config_entries.async_setup(entry.entry_id)
        await asyncio.sleep(5)
        assert (state(hass, RELAY), relays.channel_writes) == ("unavailable", [])
        await fix_repair(hass, REPLACED)
        await asyncio.sleep(5)
        assert (registry(hass), device_id(hass, entry, "Spare")) == (before, target)
        await call(hass, "open_cover", MOTOR)
        assert (relays.is_on(1), REPLACED in repairs(hass)) == (True, False)
        assert list(entry.options["pins"]) == [name]


async def test_the_old_module_returns_as_a_device_of_its_own(hass, bus, entry, relays):
    bus.remove(relays)
    bus.add(new := spare())
    await asyncio.sleep(5)
    await fix_repair(hass, REPLACED)
    relays.address = 40
    bus.add(relays)
    await asyncio.sleep(8)
    await call(hass, "turn_on", RELAY)
    assert (new.is_on(1), relays.is_on(1)) == (True, False)
    assert len(hass.states.async_all("switch")) == 4


async def test_the_offer_ends_when_the_old_module_is_back(hass, bus, entry, relays):
    bus.remove(relays)
    bus.add(spare())
    await asyncio.sleep(5)
    assert REPLACED in repairs(hass)
    relays.address = 40
    bus.add(relays)
    await asyncio.sleep(5)
    assert REPLACED not in repairs(hass)


async def test_a_known_module_is_no_replacement(hass, bus, entry, relays, dimmer):
    bus.remove(relays)
    dimmer.address = relays.address
    dimmer.announce()
    await asyncio.sleep(5)
    assert REPLACED not in repairs(hass)
    assert (await offer(hass, entry))["reason"] == "reconfigure_successful"


@pytest.mark.parametrize("is_known_by_now", [True, False])
async def test_reconfigure_offers_a_module_at_any_address(
    hass, bus, entry, relays, is_known_by_now
):
    before = registry(hass)
    bus.remove(relays)
    bus.add(new := spare(30), announce=is_known_by_now)
    if is_known_by_now:
        await asyncio.sleep(5)
        declined = await submit(hass, await offer(hass, entry), {})
        await asyncio.sleep(5)
        assert declined["reason"] == "reconfigure_successful"
        assert (state(hass, RELAY), REPLACED in repairs(hass)) == ("unavailable", False)
    form = await submit(hass, await offer(hass, entry), {"old": relays.hwid})
    assert form["errors"] == {"base": "iridium_not_a_replacement"}
    done = await submit(hass, form, {"old": relays.hwid, "new": new.hwid})
    await asyncio.sleep(5)
    await call(hass, "turn_on", RELAY)
    assert (done["reason"], new.is_on(1)) == ("reconfigure_successful", True)
    assert registry(hass) == before
