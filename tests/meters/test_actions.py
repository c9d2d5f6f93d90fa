"""Replacing, correcting and reporting by action."""

from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import area_registry as ar, device_registry as dr
from homeassistant.util import dt as dt_util
import pytest

from tests.common import device_id, fails_with, state
from tests.families.rtu.conftest import HOUR, NOON, STATISTIC, describe, entity

from .conftest import WATER, dials, hours, moment, on_meter, report

ONE, TWO, THREE, FOUR = (NOON + n * HOUR for n in range(1, 5))


async def test_a_replacement_leaves_the_past_and_goes_on(hass, entry, upload):
    await upload(100, 110, 120, 130)
    for first in ("5", "0,05"):
        await on_meter(
            hass,
            "meter_replace",
            at=moment(THREE),
            first_reading=first,
            final_reading=250,
            weight=1,
        )
    assert await hours(hass) == [0.1, 0.1, 0.01]
    assert (await dials(hass), state(hass, WATER)) == (
        [249.8, 249.9, 250, 0.06],
        "0.06",
    )
    lines = [await report(hass, *period) for period in ((ONE, THREE), (THREE, FOUR))]
    assert [(n["start_reading"], n["end_reading"], n["use"]) for n in lines] == [
        (249.8, 250, 0.2),
        (0.05, 0.06, 0.01),
    ]


async def test_a_correction_can_be_undone(hass, entry, upload):
    await describe(hass, entry, price="10", price_from="2020-01-01")
    await upload(100, 600, 1100, 1110)
    period = {"start": moment(ONE), "end": moment(THREE)}
    await on_meter(hass, "meter_correct", amount="0,4 m³", **period)
    await on_meter(
        hass, "meter_correct", start=moment(TWO), end=moment(THREE), amount=0
    )
    assert await hours(hass) == [0.2, 0, 0.1]
    assert await hours(hass, f"{STATISTIC}_cost") == [2, 0, 1]
    assert (state(hass, WATER), state(hass, f"{WATER}_this_month")) == ("11.1", "0.3")
    await on_meter(hass, "meter_correct", **period)
    assert await hours(hass) == [5, 0, 0.1]
    await on_meter(hass, "meter_correct", start=moment(NOON), end=moment(FOUR))
    assert await hours(hass) == [5, 5, 0.1]


async def test_what_cannot_be_done_is_explained(hass, entry, upload):
    await upload(100, 110)
    await describe(hass, entry, number="2")
    period = {"start": moment(ONE), "end": moment(TWO)}
    for target, fields, error in (
        (WATER, {"amount": -5}, "meter_negative_amount"),
        (WATER, {"amount": "much"}, "invalid_number"),
        (WATER, {"amount": 1, "end": moment(NOON)}, "range_backwards"),
        (WATER, {"amount": 1, "end": moment(FOUR)}, "meter_date_in_future"),
        (
            WATER,
            {"amount": 1, "start": moment(NOON), "end": moment(ONE)},
            "meter_no_readings",
        ),
        (entity("sensor", "firmware"), {}, "meter_not_a_meter"),
        ({"device_id": device_id(hass, entry)}, {}, "meter_one_only"),
        ({"area_id": "nowhere"}, {}, "meter_none_found"),
    ):
        with fails_with(error):
            await on_meter(hass, "meter_correct", target, **period | fields)
    with fails_with("range_backwards"):
        await report(hass, TWO, ONE)
    assert await hours(hass) == [0.1]


async def test_a_report_says_what_is_estimated(hass, entry, upload):
    await describe(hass, entry, name="Cold", price="50", price_from="2020-01-01")
    await upload(100, 110)
    await upload(170, step=6 * HOUR)
    area = ar.async_get(hass).async_create("Flat 1")
    dr.async_get(hass).async_update_device(device_id(hass, entry), area_id=area.id)
    assert await report(hass, ONE, THREE, {"area_id": area.id}) == {
        "entity_id": entity("sensor", "cold"),
        "name": "Cold",
        "area": "Flat 1",
        "account": None,
        "serial": None,
        "kind": "water",
        "unit": "m³",
        "start": dt_util.as_local(moment(ONE)).isoformat(),
        "end": dt_util.as_local(moment(THREE)).isoformat(),
        "start_reading": 1,
        "end_reading": 1.2,
        "use": 0.2,
        "cost": 10,
        "currency": "EUR",
        "zones": [],
        "exchanges": [],
        "last_reading_at": dt_util.as_local(moment(TWO)).isoformat(),
        "estimated": False,
        "remarks": [],
        "balance": None,
        "balance_estimated": None,
        "children_without_readings": None,
        "parent": None,
    }
    line = await report(hass, ONE, FOUR, "all")
    assert (line["use"], line["estimated"]) == (0.3, True)
    line = await report(hass, NOON - 9 * HOUR, NOON, "all")
    assert (line["use"], line["end_reading"], line["estimated"]) == (None, None, True)


async def test_a_report_needs_the_right_to_read(
    hass, entry, upload, hass_read_only_user
):
    await upload(100, 110)
    context = Context(user_id=hass_read_only_user.id)
    found = await on_meter(hass, "meter_report", context=context, start=moment(ONE))
    assert found["meters"][0]["use"] == 0.1
    hass_read_only_user.mock_policy({})
    with pytest.raises(Unauthorized):
        await on_meter(hass, "meter_report", context=context, start=moment(ONE))


async def test_a_meter_that_is_not_running_is_listed_as_unknown(hass, entry, upload):
    await upload(100, 110)
    await hass.config_entries.async_unload(entry.entry_id)
    line = await report(hass, ONE, TWO, {"device_id": device_id(hass, entry)})
    assert (line["entity_id"], line["use"], line["estimated"]) == (WATER, None, True)
    with fails_with("meter_not_a_meter"):
        await on_meter(hass, "meter_replace", at=moment(ONE), first_reading=0)
