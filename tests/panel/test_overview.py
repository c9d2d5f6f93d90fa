import asyncio
import time

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers import entity_registry as er, issue_registry as ir
from homeassistant.helpers.json import json_dumps
import pytest

from custom_components.fieldlink.const import DOMAIN
from simulators.pulsar_meter import Meter
from simulators.umka200 import Reader
from tests.access.conftest import CARD, CONTACT
from tests.access.test_store import file, run_sql  # noqa: F401
from tests.common import (
    add_entry,
    device_id,
    set_options,
    shown_repairs,
    statistic_metadata,
)
from tests.families.rtu.conftest import HOUR, IMEI, STATISTIC, describe
from tests.meters.conftest import WATER

from .conftest import column, is_russian, pick

DAY = 24 * HOUR
LOGGER = f"RTU {IMEI}"


async def concerns(panel, names="subject place"):
    return [pick(each, names) for each in await panel.ask("overview/concerns")]


async def details(hass, entry, number, **fields):
    await set_options(hass, entry, "meter_details", {"input": str(number)}, fields)


async def test_one_logger_has_a_small_panel(hass, entry, panel):
    assert await panel.ask("overview/pages") == ["overview", "meters", "lines"]
    await hass.config_entries.async_set_disabled_by(
        entry.entry_id, ConfigEntryDisabler.USER
    )
    assert await panel.ask("overview/pages") == ["overview"]


async def test_pages_come_with_their_entries(hass, panel, new_bus):
    news = await panel.subscribe("overview/news")
    assert news.take() == [{"topics": []}]
    await add_entry(hass, "access")
    assert await panel.ask("overview/pages") == ["overview", "doors", "people"]
    assert "entries" in (await news.next())["topics"]
    await add_entry(hass, "umka200", device=await new_bus(Reader()).serve_tcp())
    assert await panel.ask("overview/pages") == ["overview", "doors", "people", "lines"]


async def test_a_sound_building_has_no_concern(building, panel):
    await building.upload_three_hours()
    assert await panel.ask("overview/pages") == ["overview", "meters", "lines"]
    assert await concerns(panel, "title detail") == []
    assert await panel.ask("overview/balances") == []


async def test_a_door_is_a_concern_while_it_is_not_as_usual(hass, site, panel):
    await hass.config.async_set_time_zone("Europe/Moscow")
    assert await site.show(wait=1) == (True, "card")
    assert await concerns(panel) == []
    assert await panel.ask("overview/balances") == []
    door = site.subentry("Front").subentry_id
    await panel.ask("doors/unlock_for", door=door, seconds=600)
    assert await concerns(panel, "title place until") == [
        ("Front", "doors", pytest.approx(time.time() + 600, abs=2))
    ]
    await panel.ask("doors/command", command="keep_unlocked")
    hass.states.async_set(CONTACT, "on")
    assert await concerns(panel, "detail") == [("Kept unlocked · Stands open",)]
    hass.states.async_set(CONTACT, "off")
    await panel.ask("doors/command", command="lock_down")
    assert await concerns(panel, "detail") == [("Locked down",)]
    await panel.ask("doors/command", command="end_lockdown")
    assert await concerns(panel) == []


async def test_a_forced_door_is_an_alarm_until_it_is_shut(hass, site, panel):
    hass.states.async_set(CONTACT, "on")
    await asyncio.sleep(5)
    assert await concerns(panel) == [("alarms", "doors"), ("doors", "doors")]
    panel.language = "ru"
    (alarm, _), (_, detail) = await concerns(panel, "title detail")
    assert ("Front" in alarm, is_russian(alarm), is_russian(detail)) == (True,) * 3
    assert not is_russian(json_dumps([site.alarms, hass.states.async_all()]))
    hass.states.async_set(CONTACT, "off")
    await asyncio.sleep(5)
    assert await concerns(panel) == []


async def test_a_silent_reader_leads_to_its_line(site, panel):
    (line,) = await panel.ask("lines/list")
    await site.bus.unplug()
    await asyncio.sleep(20)
    assert await concerns(panel, "subject place id title") == [
        ("doors", "doors", None, "Front"),
        ("devices", "line", line["name"], "UMKa200 11111111"),
    ]
    await site.bus.plug()
    await asyncio.sleep(40)
    assert await concerns(panel) == []


async def test_doors_that_cannot_start_lead_to_the_settings(site, panel, file, caplog):  # noqa: F811
    async with site.stopped():
        run_sql(file, "PRAGMA user_version = 99")
    found = (await panel.ask("overview/concerns"))[0]
    assert pick(found, "subject place title") == ("doors", "settings", site.entry.title)
    assert "newer" in found["detail"]
    assert await panel.refusal("doors/list") == ("access_not_running",)
    caplog.clear()


async def test_a_logger_is_a_concern_while_it_is_overdue(entry, panel, count, clock):
    assert await concerns(panel) == []
    await count(1)
    clock.jump_wall_clock(70 * DAY)
    await asyncio.sleep(65)
    (found,) = await panel.ask("overview/concerns")
    assert pick(found, "subject place") == ("devices", "line")
    assert "not been heard" in found["detail"]
    await count(2)
    assert await concerns(panel) == []


async def test_a_flat_battery_leads_to_its_device(hass, entry, panel, logger, count):
    for millivolts, expected in ((2900, [("batteries", "device")]), (3600, [])):
        logger.set_battery(millivolts)
        await count(1)
        assert await concerns(panel, "subject place id") == [
            (*each, device_id(hass, entry)) for each in expected
        ]


async def test_a_battery_that_has_an_alarm_is_told_once(recorder, hass, panel, new_bus):
    meter = Meter(jitter=0)
    meter.set_errors("battery")
    device = await new_bus(meter, baudrate=9600).serve_tcp()
    entry = await add_entry(hass, "pulsar_meter", device=device)
    await asyncio.sleep(30)
    assert await concerns(panel, "subject place id") == [
        ("alarms", "device", device_id(hass, entry))
    ]


async def test_a_meters_alarm_leads_to_the_meter(hass, entry, panel, count):
    await describe(hass, entry, no_flow_days=1)
    await count(5, 10, *[10] * 5, step=6 * HOUR)
    (meter,) = (await panel.ask("meters/list"))["meters"]
    assert meter["warnings"] == ["no_flow"]
    assert await concerns(panel, "subject place id") == [
        ("alarms", "meter", meter["id"])
    ]
    await count(20)
    assert await concerns(panel) == []


async def test_a_meter_that_is_due_is_told_once(hass, entry, panel):
    await details(hass, entry, 1, verify_by="2027-01-15")
    (meter,) = (await panel.ask("meters/list"))["meters"]
    assert (meter["warnings"], len(shown_repairs(hass))) == (["verify"], 1)
    assert await concerns(panel, "subject place id day") == [
        ("verification", "meter", meter["id"], "2027-01-15")
    ]
    await details(hass, entry, 1, verify_by="2031-01-15")
    assert await concerns(panel) == []


async def test_a_repair_is_a_concern_until_it_is_ignored(hass, site, panel):
    er.async_get(hass).async_remove(CARD)
    await asyncio.sleep(5)
    ((title, _),) = shown_repairs(hass)
    assert await concerns(panel, "subject place title") == [
        ("repairs", "repairs", title)
    ]
    ((_, issue_id),) = (key for key in ir.async_get(hass).issues if key[0] == DOMAIN)
    ir.async_ignore_issue(hass, DOMAIN, issue_id, ignore=True)
    assert await concerns(panel) == []


@pytest.fixture
async def house(hass, entry, count):
    """Input 1 is the common meter of two flats."""
    for number in (2, 3):
        await describe(hass, entry, number=str(number), name=f"Flat {number}")
        await details(hass, entry, number, parent=WATER)
    await count((1000, 100, 200))


@pytest.mark.parametrize(
    ("common", "expected"),
    [(1105, []), (1200, [(1, "m³", 0.5)]), (1050, [(-0.5, "m³", -0.5)])],
    ids=["usual", "a leak", "the flats count more"],
)
async def test_a_balance_is_off_beyond_a_tenth(house, panel, count, common, expected):
    await count((common, 140, 260), step=12 * HOUR)
    assert await panel.ask("overview/balances") == []
    await count((common, 140, 260), step=12 * HOUR)
    for _ in range(2):
        found = await panel.ask("overview/balances")
        assert [pick(each, "amount unit share") for each in found] == expected


async def test_a_balance_follows_its_meters(hass, entry, house, panel, count):
    await count((1200, 140, 260), step=2 * DAY)
    (found,) = await panel.ask("overview/balances")
    assert found["end"] - found["start"] == 2 * DAY
    assert (await panel.ask("meters/get", meter=found["id"]))["entity_id"] == WATER
    er.async_get(hass).async_update_entity(WATER, name="Riser")
    assert column(await panel.ask("overview/balances"), "name") == ["Riser"]
    await count((1200, 240, 260))
    assert await panel.ask("overview/balances") == []


async def test_a_russian_user_leaves_no_russian_behind(
    hass, entry, panel, count, caplog
):
    panel.language = "ru"
    (meter,) = (await panel.ask("meters/list"))["meters"]
    await panel.ask(
        "meters/edit_details",
        meter=meter["id"],
        revision=meter["revision"],
        verify_by="2026-12-20",
    )
    assert await concerns(panel, "title") == [(meter["name"],)]
    found = await panel.ask("meters/get", meter=meter["id"])
    assert is_russian(found["history"][0]["label"])
    assert is_russian(found["kinds"]["water"])
    assert is_russian(found["remarks"]["stale"])
    await panel.ask(
        "meters/set_price", revisions={meter["id"]: found["revision"]}, price="5"
    )
    await count(1, 2)
    assert is_russian((await panel.error("meters/get", meter="gone"))["message"])
    panel.language = "en"
    kept = [
        await panel.ask("meters/get", meter=meter["id"]),
        await statistic_metadata(hass, STATISTIC),
        [state.as_dict() for state in hass.states.async_all()],
        list(er.async_get(hass).entities.values()),
        entry.options,
        shown_repairs(hass),
        [r.getMessage() for r in caplog.records if r.name != "tests.panel.conftest"],
    ]
    assert [each for each in kept if is_russian(str(each))] == []
