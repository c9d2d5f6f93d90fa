"""Describing, replacing and correcting a meter in the options."""

from datetime import UTC, datetime

from homeassistant.helpers import entity_registry as er
import pytest

from custom_components.fieldlink.meters.views.labels import local_text
from tests.common import (
    full_disk,
    options_flow,
    set_options,
    state,
    statistic,
    statistic_metadata,
    submit,
)
from tests.families.pulsar.test_flow import labels
from tests.families.rtu.conftest import HOUR, IMEI, NOON, STATISTIC, describe, entity

from .conftest import WATER, dials, hours

COST = f"{STATISTIC}_cost"


async def test_a_form_submitted_as_it_stands_changes_nothing(hass, entry, upload):
    await upload(3200, 4800)
    await describe(
        hass,
        entry,
        "electricity",
        pulses_per_kwh="3 200 imp/kWh",
        name="Flat",
        dial="7",
        price="6",
        price_2="3",
        hours_2="23-7",
        no_flow_days=3,
        flow_alarm=True,
    )
    before = entry.options, await hours(hass), state(hass, WATER)
    await set_options(hass, entry, "rtu_input", {}, {})
    assert (entry.options, await hours(hass), state(hass, WATER)) == before
    assert before[1:] == ([0.5], "7.0")


async def test_a_meter_has_the_users_name(hass, entry, upload):
    await upload(1, 2)
    await describe(hass, entry, name="Cold water")
    await hours(hass)
    assert hass.states.get(WATER).name == f"RTU {IMEI} Cold water"
    assert hass.states.get(f"{WATER}_this_month").name.endswith("Cold water this month")
    assert (await statistic_metadata(hass, STATISTIC))["name"] == "Cold water"
    offered = labels(await options_flow(hass, entry, "rtu_input"), "input")
    assert offered[:2] == ["1: Cold water", "2: Pulses 2"]


async def test_a_new_dial_leaves_the_past(hass, entry, upload):
    await upload(100, 430)
    await describe(hass, entry, dial="2500")
    await describe(hass, entry, dial="250 m³")
    assert await dials(hass) == [246.7, 250]
    await describe(hass, entry, dial="0.05")
    assert (await dials(hass), state(hass, WATER)) == ([246.7, 250], "0.05")
    await upload(430, 440)
    await describe(hass, entry, dial="900")
    assert (await dials(hass), state(hass, WATER)) == (
        [246.7, 250, 0.05, 0.15],
        "900.0",
    )
    await describe(hass, entry, kept_changes=[])
    await describe(hass, entry, dial="300", change="past")
    assert await dials(hass) == [296.6, 299.9, 299.9, 300]
    assert await hours(hass) == [3.3, 0, 0.1]


async def test_a_weight_can_hold_from_a_date(hass, entry, upload):
    await upload(100, 110, 120)
    since = local_text(NOON + 2 * HOUR)
    await describe(hass, entry, litres_per_pulse="1 л", change_from=since)
    assert await hours(hass) == [0.1, 0.01]
    await describe(hass, entry, litres_per_pulse="100")
    await describe(hass, entry, litres_per_pulse="100,0")
    assert await hours(hass) == [0.1, 1]


async def test_another_kind_from_a_date_gets_its_own_statistic(hass, entry, upload):
    await describe(hass, entry, name="Tap", price="50", price_from="2020-01-01")
    await upload(100, 110)
    await describe(hass, entry, "electricity", change="from_date")
    await upload(110, 610)
    assert (await hours(hass), await hours(hass, COST)) == ([0.1, 0], [5, 0])
    assert (await hours(hass, f"{STATISTIC}_electricity"))[-1] == 0.5
    assert (await statistic_metadata(hass, STATISTIC))["name"] == "Tap"
    shown = hass.states.get(entity("sensor", "tap")).attributes
    assert shown["statistic_id"] == f"{STATISTIC}_electricity"


@pytest.mark.parametrize("is_loaded", [True, False])
async def test_heat_shows_the_unit_that_was_chosen(hass, entry, upload, is_loaded):
    await upload(199_260, 199_267)
    await describe(hass, entry, "heat")
    if not is_loaded:
        await hass.config_entries.async_unload(entry.entry_id)
    await describe(hass, entry, "heat_gcal")
    await hass.config_entries.async_reload(entry.entry_id)
    shown = hass.states.get(WATER)
    assert (shown.state, shown.attributes["unit_of_measurement"]) == ("199.267", "Gcal")


async def test_a_unit_pinned_by_release_one_is_let_go_and_the_users_stays(
    hass, entry, upload
):
    await upload(990, 1000)
    await describe(hass, entry, "heat_gcal")
    for domain, option, unit in (
        ("sensor.private", "suggested_unit_of_measurement", "Gcal"),
        ("sensor", "unit_of_measurement", "kWh"),
    ):
        er.async_get(hass).async_update_entity_options(WATER, domain, {option: "kWh"})
        await hass.config_entries.async_reload(entry.entry_id)
        assert hass.states.get(WATER).attributes["unit_of_measurement"] == unit


@pytest.mark.parametrize(
    ("dial", "price"),
    [
        ("1012,5 m3", "59,80 ₽"),
        ("1 012.5м³", "$59.80"),
        ("1,012.5", "59.8 руб./м³"),
        ("01012,500 куб. м", "EUR 59.80 per m3"),
    ],
)
async def test_units_and_currencies_are_taken(hass, entry, upload, dial, price):
    await upload(100, 200)
    await describe(hass, entry, dial=dial, price=price, price_from="2020-01-01")
    assert (state(hass, WATER), await hours(hass, COST)) == ("1012.5", [59.8])


async def test_what_cannot_be_right_is_explained(hass, entry, upload):
    await upload(100, 200)
    before, zone = entry.options, {"price": "6", "price_2": "3"}
    # Other number fields are filled in too, so that the error has to pick its own.
    sound = {"dial": "12", "price": "5"}
    overlap = zone | {"hours_2": "23-7", "price_3": "9", "hours_3": "6-9"}
    dated = {"change": "past", "change_from": "2026-01-01 00:00:00"}
    for fields, at, error in (
        ({"pulses_per_kwh": "3.200"}, "pulses_per_kwh", "ambiguous_number"),
        ({"litres_per_pulse": "0.01 m3"}, "litres_per_pulse", "meter_wrong_unit"),
        ({"dial": "-5"}, "dial", "meter_negative_dial"),
        ({"dial": "12500 л"}, "dial", "meter_wrong_unit"),
        ({"dial": "1e300"}, "dial", "invalid_number"),
        ({"dial": "12,3,4"}, "dial", "invalid_number"),
        ({"dial": "0.5", "change": "past"}, "dial", "meter_dial_too_low"),
        ({"price": "80 коп"}, "price", "meter_wrong_price_unit"),
        ({"price_from": "1990-01-01"}, "price_from", "invalid_date"),
        (zone, "hours_2", "meter_zone_incomplete"),
        ({"hours_3": "23-7"}, "price_3", "meter_zone_incomplete"),
        (zone | {"hours_2": "23-7", "price": ""}, "price", "meter_zone_incomplete"),
        (zone | {"hours_2": "23-7", "price_2": "-1"}, "price_2", "negative_price"),
        (zone | {"hours_2": "night"}, "hours_2", "meter_invalid_hours"),
        (zone | {"hours_2": "23-25"}, "hours_2", "meter_invalid_hours"),
        (overlap, "hours_3", "meter_zones_overlap"),
        ({"change_from": "2030-01-01 00:00:00"}, "change_from", "meter_date_in_future"),
        ({"change_from": "1990-01-01 00:00:00"}, "change_from", "invalid_date"),
        (dated, "change_from", "meter_past_with_date"),
    ):
        choice = {"kind": "electricity" if "pulses_per_kwh" in fields else "water"}
        result = await options_flow(hass, entry, "rtu_input", choice, sound | fields)
        assert (result["errors"], entry.options) == ({at: error}, before)
    for fields, at, error in (
        (
            {"first_reading": "x", "final_reading": "2"},
            "first_reading",
            "invalid_number",
        ),
        ({"final_reading": "-2"}, "final_reading", "meter_negative_dial"),
        ({"weight": "0"}, "weight", "invalid_weight"),
        ({"at": "2030-01-01 00:00:00"}, "at", "meter_date_in_future"),
    ):
        result = await options_flow(hass, entry, "meter_replace", fields)
        assert result["errors"] == {at: error}


async def test_the_hour_across_midnight_is_shared(hass, entry, upload):
    await hass.config.async_set_time_zone("Asia/Kolkata")
    await upload(*range(100, 900, 100))
    await describe(hass, entry, price="10", price_from="2020-01-01")
    await describe(hass, entry, price="20", price_from="2026-12-02")
    assert await hours(hass, COST) == [10, 10, 10, 10, 10, 15, 20]


async def test_three_zones_follow_the_local_clock(hass, entry, logger, dial_in):
    await hass.config.async_set_time_zone("Europe/Berlin")
    zones = {
        "price_2": "1",
        "hours_2": "23:00–07:00",
        "price_3": "9",
        "hours_3": "7-10, 17-21",
    }
    await describe(hass, entry, price="5", price_from="2020-01-01", **zones)
    start = int(datetime(2026, 10, 23, 22, tzinfo=UTC).timestamp())
    for hour in (0, 1, 49):
        logger.log_reading(start + hour * HOUR, [100 + 100 * hour, 0, 0, 0])
    logger.log_reading(start + 50 * HOUR, [5100, 0, 0, 0])
    await dial_in()
    day = [1] * 7 + [9] * 3 + [5] * 7 + [9] * 4 + [5] * 2 + [1]
    # The second day has 25 hours.
    assert await hours(hass, COST) == [*day, 1, *day, 1]


async def test_replacing_and_correcting_are_steps(hass, entry, upload):
    await upload(100, 110, 120)
    at = local_text(NOON + 2 * HOUR)
    await set_options(hass, entry, "meter_replace", {"at": at, "weight": "100"})
    period = {"start": local_text(NOON + HOUR), "end": at}
    await set_options(hass, entry, "meter_correct", period | {"amount": "0,7"})
    assert (await hours(hass), state(hass, WATER)) == ([0.7, 1], "1.0")
    form = await options_flow(hass, entry, "meter_correct", {"input": "2"})
    assert form["errors"] == {"base": "meter_no_correction"}
    assert form["description_placeholders"]["corrections"].endswith(f"{at}, 0.7")
    await set_options(hass, entry, "meter_correct", period)
    assert list((await statistic(hass, STATISTIC)).values()) == [0, 0.1, 1.1]
    form = await options_flow(hass, entry, "meter_replace", {"input": "2"})
    assert form["errors"] == {"base": "meter_not_described"}


async def test_a_meter_that_has_gone_meanwhile_is_named(hass, entry, logger, dial_in):
    form = await options_flow(hass, entry, "meter_replace")
    await dial_in()
    form = await submit(hass, form, {"input": "13"}, flows=hass.config_entries.options)
    assert form["errors"] == {"base": "meter_none_found"}


async def test_a_full_disk_changes_nothing(hass, entry):
    before, flows = entry.options, hass.config_entries.options
    form = await options_flow(hass, entry, "rtu_input", {})
    with full_disk():
        form = await submit(hass, form, {"name": "New"}, flows=flows)
        aborted = await options_flow(hass, entry, "meter_correct")
    assert (form["errors"], entry.options) == ({"base": "storage_failed"}, before)
    assert aborted["reason"] == "storage_failed"
