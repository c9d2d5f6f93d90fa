"""A radio meter has what every meter has."""

import asyncio
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from homeassistant.helpers import issue_registry as ir
import pytest

from custom_components.fieldlink.meters import hold_meters
from custom_components.fieldlink.storage.journal import Transaction
from simulators.pulsar import Receiver
from tests.common import (
    options_flow,
    reconfigure,
    repairs,
    set_options,
    state,
    statistic,
    statistic_metadata,
    submit,
)
from tests.meters.conftest import hours, on_meter
from tests.meters.test_recorder import JOURNAL, restart

from .conftest import METER, NEIGHBOUR, POLL, STATISTIC, WATER, ZONE, body, define

HOUR = 3600


async def test_a_radio_meter_gets_a_name_and_prices_of_its_own(hass, entry):
    await define(hass, entry, "123,456 m3", price="10", price_from="2020-01-01")
    await set_options(hass, entry, "meter_choose", {}, {"name": "Flat 7"})
    assert await hours(hass, f"{STATISTIC}_cost") == [0.1] * 5
    assert (await statistic_metadata(hass, STATISTIC))["name"] == "Flat 7"
    assert hass.states.get(WATER).name == "Transmitter 5001 Flat 7"
    assert state(hass, f"{WATER}_this_month") == "0.05"
    own = {"price": "20", "price_from": "2020-01-01"}
    await set_options(hass, entry, "meter_choose", {}, own)
    assert await hours(hass, f"{STATISTIC}_cost") == [0.2] * 5


async def test_a_reading_that_returns_has_its_prices(hass, entry):
    await define(hass, entry, "123.456", price="10", price_from="2020-01-01")
    menu = await options_flow(hass, entry)
    await set_options(hass, entry, "pulsar_edit", {"remove": True})
    flows = hass.config_entries.options
    gone = await submit(hass, menu, {"next_step_id": "meter_choose"}, flows=flows)
    assert gone["reason"] == "not_loaded"
    await define(hass, entry, "123.456")
    assert await hours(hass, f"{STATISTIC}_cost") == [0.1] * 5


async def lose_journal(hass, entry, tmp_path):
    await restart(hass, entry, (tmp_path / JOURNAL).unlink)
    await asyncio.sleep(30)


async def test_after_a_lost_journal_a_new_reading_has_no_others_prices(
    hass, entry, tmp_path
):
    await define(hass, entry, "123.456", price="10", price_from="2020-01-01")
    await set_options(hass, entry, "pulsar_edit", {"remove": True})
    await lose_journal(hass, entry, tmp_path)
    reading = {"kind": "electricity", "dial": "123.456"}
    await set_options(hass, entry, "pulsar_reading", reading, {}, {}, "pulsar_save")
    await asyncio.sleep(5)
    (meter,) = entry.runtime_data.transmitters[0].meters.by_key.values()
    async with hold_meters(hass, entry) as meters:
        assert not meters.configured(meter).prices


@pytest.mark.parametrize("is_removed", [False, True])
async def test_a_lost_journal_is_reported_once_at_most(
    hass, entry, tmp_path, is_removed
):
    await define(hass, entry, "123.456", price="10", price_from="2020-01-01")
    if is_removed:
        await set_options(hass, entry, "pulsar_edit", {"remove": True})
    await lose_journal(hass, entry, tmp_path)
    assert repairs(hass) == ([] if is_removed else ["journal_lost"])
    for issue_id in [issue_id for _, issue_id in ir.async_get(hass).issues]:
        ir.async_delete_issue(hass, "fieldlink", issue_id)
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(30)
    assert repairs(hass) == []


async def test_the_dials_at_an_exchange_count(hass, clock, receiver, entry):
    await define(hass, entry, "123.456")
    start = datetime.now(UTC)
    clock.jump_wall_clock(2 * HOUR)
    receiver.hear(METER, body(500_250))
    await asyncio.sleep(POLL)
    at = start + timedelta(hours=1)
    await on_meter(
        hass, "meter_replace", WATER, at=at, final_reading=123.856, first_reading=500.05
    )
    assert max((await statistic(hass, STATISTIC)).values()) == 0.65
    found = await on_meter(
        hass, "meter_report", WATER, start=start - timedelta(hours=9)
    )
    (line,) = found["meters"]
    assert (line["start_reading"], line["end_reading"]) == (123.406, 500.25)


async def test_the_sums_carry_on_with_another_receiver(hass, clock, new_bus, entry):
    await define(hass, entry, "123.456")
    other = Receiver(2, zone=ZoneInfo(ZONE))
    clock.jump_wall_clock(2 * HOUR)
    hour = other.clock.replace(minute=0, second=0)
    for back, litres in ((2, 123456), (1, 123476), (0, 123506)):
        other.hear(METER, body(litres), hour - timedelta(hours=back))
    device = await new_bus(other, baudrate=9600).serve_tcp()
    await submit(hass, await reconfigure(hass, entry, device=device), {})
    await asyncio.sleep(30)
    assert entry.unique_id == "pulsar_00000002"
    assert await hours(hass, STATISTIC) == [0.01] * 5 + [0.02, 0.03]
    assert state(hass, WATER) == "123.506"


async def test_a_meters_own_price_and_name_hold_against_the_shared_reading(hass, add):
    entry = await add(METER, NEIGHBOUR)
    await define(hass, entry, "123.456", price="10", reuse=True)
    await set_options(
        hass, entry, "meter_choose", {}, {"price": "20", "price_from": "2020-01-01"}
    )
    await define(hass, entry, "0.777", NEIGHBOUR, name="Flat 2", price="15")
    await set_options(
        hass, entry, "pulsar_edit", {}, {"price": "99", "name": "Cold"}, "pulsar_save"
    )
    assert await hours(hass, f"{STATISTIC}_cost") == [0.2] * 5
    async with hold_meters(hass, entry) as meters:
        found = [each.configured for each in meters.roster.running.values()]
    assert [(each.name, each.prices) for each in found] == [
        ("Cold (5001)", {"2000-01-01": 10, "2020-01-01": 20}),
        ("Flat 2", {"2000-01-01": 15}),
    ]


async def test_a_reading_that_was_removed_in_release_two_returns_with_its_prices(
    hass, entry
):
    meaning = [str(METER), "water", 3, "u32", "little", 0.001]
    prices = {"2020-01-01": [10, [[2, [[0, 60]]]]], "2021-01-01": 20}
    async with hold_meters(hass) as meters:
        for owner, document in (("pulsar_fields", meaning), ("pulsar_prices", prices)):
            await meters.journal.async_write(
                Transaction(owner, document={"1": document})
            )
    await define(hass, entry, "123.456")
    assert await hours(hass, f"{STATISTIC}_cost") == [0.2] * 5
