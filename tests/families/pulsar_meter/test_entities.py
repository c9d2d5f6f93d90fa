import asyncio

from homeassistant.helpers.json import json_dumps
import pytest

from custom_components.fieldlink.diagnostics import async_get_config_entry_diagnostics
from custom_components.fieldlink.meters.service import hold_meters
from custom_components.fieldlink.storage.journal import JournalRecord, Transaction
from custom_components.fieldlink.storage.outbox import event_content
from simulators.pulsar_meter import History, Meter, models
from tests.common import (
    in_journal,
    reconfigure,
    record_events,
    start_flow,
    state,
    submit,
)

from .conftest import WATER

NAMED = {
    models.REGISTRAR_RADIO.name: "registrar_radio",
}


@pytest.mark.parametrize("model", models.ALL, ids=lambda model: model.name)
async def test_every_model_shows_each_total(recorder, hass, new_bus, model):
    meter = Meter(model=model, histories={n: History(n + 0.125) for n in model.totals})
    device = await new_bus(meter, baudrate=9600).serve_tcp()
    result = await start_flow(hass, "pulsar_meter", device=device)
    if result["type"] == "form":
        await submit(
            hass, result, {"model": NAMED[model.name]} if model.name in NAMED else {}
        )
    await asyncio.sleep(4)
    totals = {
        int(each.attributes["statistic_id"].split("_")[-1]): float(each.state)
        for each in hass.states.async_all("sensor")
        if "statistic_id" in each.attributes
    }
    assert totals == {n: n + 0.125 for n in model.totals}
    assert [
        each.entity_id
        for each in hass.states.async_all()
        if each.state == "unavailable"
    ] == []
    assert meter.writes == []


async def test_a_flag_raises_and_clears_one_alarm_across_a_restart(hass, add, meter):
    alarms = record_events(hass, "event.pulsar_12345678_alarm")
    entry = await add(meter)
    meter.set_errors("reed", "battery")
    await asyncio.sleep(60)
    assert state(hass, "binary_sensor.pulsar_12345678_magnet") == "on"
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(10)
    meter.set_errors("battery")
    await asyncio.sleep(60)
    assert [(a["event_type"], a["alarm"]) for a in alarms] == [
        ("raised", "battery"),
        ("raised", "magnet"),
        ("cleared", "magnet"),
    ]


async def test_an_alarm_ends_with_a_model_that_lacks_its_flag(hass, add, meter):
    alarms = record_events(hass, "event.pulsar_12345678_alarm")
    others = Meter(7, models.WATER_FLOAT), Meter(8)
    for each in (meter, others[1]):
        each.set_errors("battery")
    entry = await add(meter, *others, address="12345678")
    for address in ("7", "8"):
        result = await reconfigure(hass, entry, device=add.device, address=address)
        assert (await submit(hass, result, {}))["reason"] == "reconfigure_successful"
        await asyncio.sleep(30)
    assert [a["event_type"] for a in alarms] == ["raised", "cleared", "raised"]


async def test_an_alarm_that_release_0_2_0_has_raised_is_not_raised_again(
    hass, add, meter
):
    entry = await add(meter)
    await hass.config_entries.async_unload(entry.entry_id)
    await in_journal(hass, "DELETE FROM documents WHERE source LIKE '%:alarm_tracker'")
    records = [
        JournalRecord(
            bytes([n]), n, event_content("alarm", kind, alarm=alarm, source=source)
        )
        for n, (kind, alarm, source) in enumerate(
            [
                ("raised", "battery", "battery"),
                ("raised", "magnet", "reed"),
                ("cleared", "magnet", "reed"),
            ]
        )
    ]
    async with hold_meters(hass) as meters:
        await meters.journal.async_write(Transaction(entry.unique_id, records=records))
    alarms = record_events(hass, "event.pulsar_12345678_alarm")
    meter.set_errors("reed", "battery")
    await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(10)
    assert [(a["event_type"], a["alarm"]) for a in alarms] == [("raised", "magnet")]


@pytest.mark.parametrize("value", [999.0, -999.0, float("nan")])
async def test_no_value_is_unknown(hass, add, value):
    await add(Meter(model=models.HEAT_V4, fixed_values={3: value}), wait=2)
    assert state(hass, "sensor.pulsar_12345678_supply_temperature") == "unknown"


async def test_diagnostics_hold_the_values(hass, add, meter):
    entry = await add(meter)
    report = json_dumps(await async_get_config_entry_diagnostics(hass, entry))
    assert f'"1":{state(hass, WATER)}' in report


async def test_one_false_total_is_not_shown_and_a_lasting_one_is(hass, add):
    meter = Meter(fixed_values={1: 111.5})
    await add(meter)
    shown = []
    for value in (9999.0, 0.0, 111.75, 111.5, 3.0, 3.0):
        meter.fixed_values[1] = value
        await asyncio.sleep(60)
        shown.append(float(state(hass, WATER)))
    assert shown == [111.5, 111.5, 111.75, 111.5, 111.5, 3.0]
