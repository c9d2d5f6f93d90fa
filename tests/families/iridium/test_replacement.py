import asyncio

from homeassistant.helpers import entity_registry as er
import pytest

from simulators.iridium import Api, Range, samples
from tests.common import (
    call,
    device_id,
    fix_repair,
    reconfigure,
    repairs,
    set_options,
    shown_repairs,
    state,
    submit,
)

from .conftest import RELAY, assemble

MOTOR = "cover.relay_module_10_blinds"
NAME = "Relay module 10"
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
    before, target = registry(hass), device_id(hass, entry, NAME)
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
        assert (registry(hass), device_id(hass, entry, NAME)) == (before, target)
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


async def test_a_blinds_position_carries_over(hass, bus, entry, relays):
    await assemble(hass, entry, relays, "relay_cover", travel_time=10)
    for position in (0, 40):
        await call(hass, "set_cover_position", MOTOR, position=position)
        await asyncio.sleep(13)
    bus.remove(relays)
    bus.add(new := spare())
    await asyncio.sleep(5)
    await fix_repair(hass, REPLACED)
    await asyncio.sleep(5)
    await call(hass, "set_cover_position", MOTOR, position=70)
    await asyncio.sleep(5)
    ((began, ended),) = new.on_periods(1)
    assert ended - began == pytest.approx(3, abs=0.1)


async def test_a_spare_that_was_there_from_the_start(hass, bus, add, relays):
    bus.add(new := spare(30), announce=False)
    entry = await add(bus)
    bus.remove(relays)
    form = await offer(hass, entry)
    options = form["data_schema"].schema["new"].config["options"]
    assert [option["label"] for option in options] == ["30: Spare (Relay module)"]
    await submit(hass, form, {"old": relays.hwid, "new": new.hwid})
    await asyncio.sleep(5)
    await call(hass, "turn_on", RELAY)
    assert new.is_on(1)


def hygrometer():
    module = samples.climate_sensor(hwid="NEW", name="Other")
    module.model, module.tags[1].name = "Hygrometer", "Humidity"
    module.tags[1].api, module.tags[1].range = Api(12, 1, 2), Range(0, 100, units=1713)
    return module


@pytest.mark.parametrize(
    ("make_old", "make_new"),
    [
        (samples.climate_sensor, hygrometer),
        (samples.climate_sensor, lambda: samples.thermostat(13)),
        (samples.relay_module, lambda: samples.dimmer(10)),
        (samples.relay_module, spare),
    ],
    ids=["other unit", "other kind", "dimmer", "fewer relays"],
)
@pytest.mark.parametrize("is_known_by_now", [True, False])
async def test_a_module_with_other_points_is_refused(
    hass, new_iridium, add, make_old, make_new, is_known_by_now
):
    entry = await add(bus := new_iridium(old := make_old()))
    before = registry(hass)
    bus.remove(old)
    bus.add(new := make_new(), announce=is_known_by_now)
    if is_known_by_now:
        await asyncio.sleep(5)
        assert repairs(hass) == ["iridium_other_module"]
        ((_, text),) = shown_repairs(hass)
        assert old.model in text
        assert new.model in text
        assert new.hwid not in text
    form = await submit(
        hass, await offer(hass, entry), {"old": old.hwid, "new": new.hwid}
    )
    await asyncio.sleep(5)
    assert form["errors"] == {"base": "iridium_other_points"}
    assert before < registry(hass)


@pytest.mark.parametrize(("revision", "outputs"), [("B", 2), ("C", 4)])
async def test_another_revision_or_size_can_replace(
    hass, bus, entry, relays, revision, outputs
):
    bus.remove(relays)
    bus.add(samples.relay_module(outputs=outputs, hwid="NEW", revision=revision))
    await asyncio.sleep(5)
    assert REPLACED in repairs(hass)


async def test_the_repair_keeps_what_the_new_module_has_assembled(
    hass, bus, entry, relays
):
    bus.remove(relays)
    bus.add(new := spare())
    await asyncio.sleep(5)
    await assemble(hass, entry, new, "relay_cover")
    result = await fix_repair(hass, REPLACED)
    assert "assembled entities" in result["description_placeholders"]["cause"]
    assert list(entry.options["assembled"]) == [new.hwid]
