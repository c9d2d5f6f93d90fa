"""Reports for a building: their rows, files, balances and closing."""

import asyncio
from collections import Counter
import csv
from datetime import datetime
import io
import time

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.core import Context
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    label_registry as lr,
    translation,
)
import openpyxl
import pytest

from custom_components.fieldlink.diagnostics import async_get_config_entry_diagnostics
from custom_components.fieldlink.meters.model import statement as model
from custom_components.fieldlink.meters.views.labels import local_text
from simulators.pulsar_meter import History, Meter, models
from tests.common import (
    add_entry,
    device_id,
    fails_with,
    full_disk,
    options_flow,
    repairs,
    set_options,
    shown_repairs,
    statistic,
)
from tests.families.rtu.conftest import (
    HOUR,
    NOON,
    STATISTIC,
    add_logger,
    describe,
    entity,
)

from .conftest import WATER, history, hours, moment, on_meter, report

DAY = 24 * HOUR
FLAT_10, FLAT_2 = entity("sensor", "flat_10"), entity("sensor", "flat_2")


def hour(number):
    return NOON + (number + 1) * HOUR


async def statement(hass, start, end, target="all", **fields):
    period = {"start": moment(hour(start)), "end": moment(hour(end))}
    return await on_meter(hass, "meter_report", target, **period, **fields)


async def details(hass, entry, number, **fields):
    await set_options(hass, entry, "meter_details", {"input": str(number)}, fields)


def column(found, name):
    return [row[name] for row in found["meters"]]


@pytest.fixture
def count(clock, logger, dial_in):
    """Let an hour pass for each set of counts, and have the logger call."""

    async def count(*all_counts, calls=True):
        for counts in all_counts:
            clock.jump_wall_clock(HOUR)
            logger.log_reading(logger.now // HOUR * HOUR, [*counts, 0])
        if calls:
            await dial_in()

    return count


@pytest.fixture
async def house(hass, entry, count):
    """Input 1 is the common meter of two flats. Two hours have passed."""
    areas = ar.async_get(hass)
    for number, name in ((2, "Flat 10"), (3, "Flat 2")):
        await describe(hass, entry, number=str(number), name=name)
        area = areas.async_create(name).id
        fields = {"account": f"00010{number}", "serial": f"0{number}", "parent": WATER}
        await details(hass, entry, number, area=area, **fields)
    await on_meter(hass, "meter_set_price", "all", price="33,335")
    await count((1000, 100, 200), (1040, 110, 220), (1090, 120, 250))


async def test_rows_have_the_managers_fields_in_natural_order(hass, entry, house):
    found = await statement(hass, 0, 2)
    assert column(found, "entity_id") == [FLAT_2, FLAT_10, WATER]
    assert column(found, "area") == ["Flat 2", "Flat 10", None]
    assert column(found, "account") == ["000103", "000102", None]
    assert column(found, "serial") == ["03", "02", None]
    assert column(found, "cost") == [16.67, 6.67, 30]
    assert column(found, "balance") == [None, None, 0.2]
    (total,) = found["totals"]
    assert list(total.values()) == ["water", "m³", 2, 0.7, 23.34, "EUR", False]
    own = await statement(hass, 0, 2, {"area_id": "flat_2"})
    assert column(own, "entity_id") == [FLAT_2]
    await describe(hass, entry, number="3", no_flow_days=3)
    no_flow = entity("binary_sensor", "flat_2_no_flow")
    for entity_id in (f"{FLAT_2}_this_month", no_flow):
        assert er.async_get(hass).async_get(entity_id).area_id == "flat_2"


async def test_diagnostics_have_no_account_or_name(hass, entry, house):
    shown = str(await async_get_config_entry_diagnostics(hass, entry))
    assert ("000102" in shown, "Flat 2" in shown, "33.335" in shown) == (
        False,
        False,
        True,
    )


async def test_names_from_home_assistant_are_used(hass, entry, house):
    er.async_get(hass).async_update_entity(FLAT_2, name="Flat 11")
    dr.async_get(hass).async_update_device(
        device_id(hass, entry), name_by_user="Cellar"
    )
    assert column(await statement(hass, 0, 2), "name") == [
        "Flat 10",
        "Flat 11",
        "Water 1 (Cellar)",
    ]


async def test_details_can_be_emptied_and_are_checked(hass, entry, house):
    for number, typed, errors in (
        (2, {"verify_by": "31.02.2030"}, {"verify_by": "invalid_day"}),
        (2, {"account": "1" * 101}, {"account": "meter_text_too_long"}),
        (1, {"parent": FLAT_2}, {"parent": "meter_parent_circle"}),
    ):
        form = await options_flow(
            hass, entry, "meter_details", {"input": str(number)}, typed
        )
        assert form["errors"] == errors
    form = await options_flow(hass, entry, "meter_details", {"input": "4"})
    assert form["errors"] == {"base": "meter_not_described"}
    await details(hass, entry, 3)
    row = await report(hass, hour(0), hour(2), FLAT_2)
    assert (row["area"], row["account"], row["serial"]) == (None, None, None)
    assert any(
        "Common meter: Water 1" in each
        for each in await history(hass, entry, input="3")
    )


@pytest.mark.parametrize(
    "state", ["hidden", "disabled", "entry disabled", "never called"]
)
@pytest.mark.parametrize("aim", ["area", "its device's area", "label", "device"])
async def test_every_meter_that_is_asked_for_has_a_row(hass, entry, upload, state, aim):
    registry, device = er.async_get(hass), device_id(hass, entry)
    area, label = (
        ar.async_get(hass).async_create("Flat"),
        lr.async_get(hass).async_create("Cold"),
    )
    await details(
        hass, entry, 1, account="007", **({"area": area.id} if aim == "area" else {})
    )
    if aim == "its device's area":
        dr.async_get(hass).async_update_device(device, area_id=area.id)
    registry.async_update_entity(WATER, labels={label.label_id})
    if state != "never called":
        await upload(100, 110)
    if state == "hidden":
        registry.async_update_entity(WATER, hidden_by=er.RegistryEntryHider.USER)
    elif state == "disabled":
        registry.async_update_entity(WATER, disabled_by=er.RegistryEntryDisabler.USER)
    elif state == "entry disabled":
        await hass.config_entries.async_set_disabled_by(
            entry.entry_id, ConfigEntryDisabler.USER
        )
    await asyncio.sleep(40)
    target = {"label": {"label_id": label.label_id}, "device": {"device_id": device}}
    row = await report(hass, hour(0), hour(1), target.get(aim, {"area_id": area.id}))
    is_known = state in ("hidden", "disabled")
    assert (row["use"], row["account"]) == (0.1 if is_known else None, "007")
    assert ("no_readings" in row["remarks"]) != is_known


async def test_a_sensor_that_is_gone_is_named(hass, house):
    found = await statement(hass, 0, 2, {"entity_id": [FLAT_2, "sensor.gone"]})
    assert (column(found, "name"), column(found, "use")) == (
        ["Flat 2", "sensor.gone"],
        [0.5, None],
    )
    with fails_with("meter_not_a_meter"):
        await on_meter(
            hass, "meter_set_price", {"entity_id": [FLAT_2, "sensor.gone"]}, price=1
        )


async def test_a_heat_meters_inputs_are_left_out_until_used_or_set_up(
    recorder, hass, new_bus
):
    meter = Meter(model=models.HEAT_V4, histories={7: History(3), 11: History(5)})
    entry = await add_entry(
        hass, "pulsar_meter", device=await new_bus(meter, baudrate=9600).serve_tcp()
    )
    await asyncio.sleep(120)

    async def names():
        found = await statement(hass, -9, -1)
        return [name.partition(" (")[0] for name in column(found, "name")]

    assert await names() == ["Heat", "Water 2"]
    await set_options(
        hass, entry, "meter_choose", {"input": "pulsar_meter_12345678_12"}, {}
    )
    assert await names() == ["Heat", "Water 2", "Water 3"]
    await hass.config_entries.async_unload(entry.entry_id)
    assert await names() == ["Heat", "Water 3"]


async def test_a_price_fits_one_kind(hass, entry, house):
    await describe(hass, entry, "gas", number="4")
    for target, fields, error in (
        ("all", {"price": 5}, "meter_price_mixed_kinds"),
        (WATER, {"price": " "}, "meter_price_missing"),
        (WATER, {"price": 5, "since": "soon"}, "invalid_day"),
        (WATER, {"price": 5, "price_2": 3}, "meter_zone_incomplete"),
    ):
        with fails_with(error):
            await on_meter(hass, "meter_set_price", target, **fields)
    await on_meter(
        hass, "meter_set_price", {"area_id": "flat_2"}, price=10, since="1.12.2026"
    )
    assert column(await statement(hass, 0, 2), "cost")[:2] == [5, 6.67]


async def test_use_before_the_first_price_is_marked(hass, entry, upload):
    await upload(*range(100, 2600, 100))
    await describe(hass, entry, price="10", price_from="2026-12-02")
    rows = [await report(hass, hour(0), hour(end)) for end in (5, 24)]
    assert [(r["cost"], r["estimated"], r["remarks"]) for r in rows] == [
        (None, False, ["unpriced"]),
        (50, True, ["unpriced"]),
    ]


async def test_each_zone_has_its_use_and_cost(hass, clock, entry, upload):
    await hass.config.async_set_time_zone("UTC")
    await on_meter(hass, "meter_set_price", price=6, price_2=2.505, hours_2="23-7")
    await upload(*range(100, 2600, 100))
    row = await report(hass, hour(0), hour(24))
    assert [list(zone.values()) for zone in row["zones"]] == [
        [1, None, 16, 96],
        [2, "23:00-07:00", 8, 20.04],
    ]
    assert (row["cost"], row["estimated"]) == (116.04, False)
    await upload(4900, 7300, step=DAY)
    assert (await report(hass, hour(24), hour(72)))["estimated"]
    assert not (await report(hass, hour(0), hour(24)))["estimated"]


async def test_a_reset_and_a_silence_are_marked(hass, clock, entry, upload):
    await upload(9000, 9010)
    await upload(300, step=DAY)
    await upload(310, 320)
    assert (await report(hass, hour(0), hour(27)))["estimated"]
    assert not (await report(hass, hour(25), hour(27)))["estimated"]
    clock.jump_wall_clock(3 * DAY)
    row = await report(hass, hour(0), time.time())
    assert datetime.fromisoformat(row["last_reading_at"]) == moment(hour(27))
    assert "stale" in row["remarks"]


async def test_a_balance_is_a_statistic_and_waits_for_every_child(
    hass, entry, house, count, port
):
    balance = f"{STATISTIC}_balance"
    assert await hours(hass, balance) == [0.1, 0.1]
    await on_meter(
        hass,
        "meter_correct",
        FLAT_2,
        start=moment(hour(0)),
        end=moment(hour(1)),
        amount=0,
    )
    assert await hours(hass, balance) == [0.3, 0.1]
    silent = await add_logger(hass, port, imei="863703030668243")
    await describe(hass, silent)
    await details(hass, silent, 1, parent=WATER)
    await count((1190, 130, 260))
    assert await hours(hass, balance) == [0.3, 0.1]
    row = await report(hass, hour(0), hour(3))
    assert (
        row["balance"],
        row["balance_estimated"],
        row["children_without_readings"],
    ) == (None, True, 1)
    await hass.config_entries.async_remove(silent.entry_id)
    await count((1200, 130, 260))
    assert await hours(hass, balance) == [0.3, 0.1, 0.8, 0.1]


async def test_one_repair_lists_the_meters_to_verify(hass, clock, entry, house):
    for number, day in ((1, "2027-02-20"), (2, "31.01.2027"), (3, "2026-05-01")):
        await details(hass, entry, number, verify_by=day)
    ((title, text),) = shown_repairs(hass)
    assert (title[-1], text.index("Flat 2") < text.index("Flat 10")) == ("2", True)
    clock.jump_wall_clock(30 * DAY)
    await asyncio.sleep(65)
    assert shown_repairs(hass)[0][0][-1] == "3"
    for sensor in (WATER, FLAT_2, FLAT_10):
        await on_meter(
            hass, "meter_replace", sensor, at=moment(time.time()), first_reading=0
        )
    assert repairs(hass) == []


@pytest.mark.parametrize(
    ("language", "country", "separator", "use", "header"),
    [
        ("en", None, ",", "0.5", "Account"),
        ("ru", None, ";", "0,5", "Лицевой счёт"),
        ("de", "DE", ";", "0,5", "Account"),
        ("de", "CH", ";", "0.5", "Account"),
        ("uk", None, ";", "0,5", "Account"),
        ("pt-BR", "BR", ";", "0,5", "Account"),
        ("es", "MX", ",", "0.5", "Account"),
    ],
)
async def test_the_files_open_in_a_spreadsheet(
    hass,
    clock,
    entry,
    house,
    hass_client_no_auth,
    language,
    country,
    separator,
    use,
    header,
):
    name = '=1+1; "Кухня",@x'
    await describe(hass, entry, number="3", name=name)
    hass.config.language, hass.config.country = language, country
    await translation.async_load_integrations(hass, {"fieldlink"})
    found, client = await statement(hass, 0, 2), await hass_client_no_auth()
    content = await (await client.get(found["csv_url"])).read()
    assert content.startswith(b"\xef\xbb\xbf")
    head, first, *_ = csv.reader(
        io.StringIO(content.decode("utf-8-sig")), delimiter=separator
    )
    assert (head[1], first[1:3], first[10]) == (
        header,
        ["'000103", "'=1+1; \"Кухня\",'@x"],
        use,
    )
    book = io.BytesIO(await (await client.get(found["xlsx_url"])).read())
    _, first, *_, total = openpyxl.load_workbook(book).active.rows
    assert [(c.value, c.data_type) for c in first[1:3]] == [
        ("000103", "s"),
        (name, "s"),
    ]
    assert [cell.value for cell in total[10:13]] == [0.7, 23.34, "EUR"]
    assert (await client.get(found["csv_url"].partition("?")[0])).status == 401
    clock.jump_wall_clock(HOUR + 60)
    assert (await client.get(found["csv_url"])).status == 401


async def test_the_file_has_zones_and_says_why_a_balance_is_missing(
    hass, entry, house, hass_client_no_auth
):
    await hass.config.async_set_time_zone("UTC")
    await on_meter(
        hass,
        "meter_set_price",
        price=10,
        price_2=5,
        hours_2="13-14",
        since="2026-01-01",
    )
    client = await hass_client_no_auth()

    async def line(start):
        text = await (
            await client.get((await statement(hass, start, 2, WATER))["csv_url"])
        ).text("utf-8-sig")
        return next(csv.DictReader(io.StringIO(text)))

    found = await line(-9)
    assert [found[f"{part}, zone 2"] for part in ("Use", "Cost")] == ["0.4", "2.00"]
    assert (found["Balance"], found["Remarks"]) == ("0.2", "The balance is estimated")
    await describe(hass, entry, "electricity", number="2")
    assert (await line(0))["Remarks"].endswith("have no readings (1)")


async def test_the_file_shows_both_meters_of_each_exchange(
    hass, house, hass_client_no_auth
):
    for minutes, serial in ((30, "A1"), (90, "A2")):
        at = moment(hour(0) + 60 * minutes)
        await on_meter(
            hass, "meter_replace", FLAT_2, at=at, first_reading=0.5, serial=serial
        )
    url = (await statement(hass, 0, 2, FLAT_2))["csv_url"]
    text = await (await (await hass_client_no_auth()).get(url)).text("utf-8-sig")
    wanted = ("Serial", "Old meter’s serial", "Old meter’s final reading", "Use")
    assert [
        [row[name] for name in wanted] for row in csv.DictReader(io.StringIO(text))
    ] == [
        ["A2", "'03", "2.1", "0.5"],
        ["", "A1", "0.75", ""],
        ["", "", "", "0.5"],
    ]


class TestClosing:
    async def close(self, hass, start, end, target=FLAT_2):
        (row,) = (await statement(hass, start, end, target, close=True))["meters"]
        return row

    def figures(self, row):
        return [row[name] for name in ("start_reading", "end_reading", "use", "cost")]

    async def test_late_data_and_corrections_land_in_the_next(
        self, hass, entry, house, count
    ):
        await count((0, 0, 260), (0, 0, 300), calls=False)
        first = await statement(hass, 0, 4, close=True)
        assert self.figures(first["meters"][0]) == [2, 2.5, 0.5, 16.67]
        await count((0, 0, 310), (0, 0, 320))
        second = await self.close(hass, 4, 6)
        assert (self.figures(second), second["remarks"]) == ([2.5, 3.2, 0.7, 23.33], [])
        period = {"start": moment(hour(0)), "end": moment(hour(1))}
        await on_meter(hass, "meter_correct", FLAT_2, amount=0.15, **period)
        await count((0, 0, 330), (0, 0, 340))
        third = await self.close(hass, 7, 8)
        assert (self.figures(third), third["remarks"]) == (
            [3.2, 3.4, 0.15, 5],
            ["corrected"],
        )
        assert third["start"] == second["end"]
        await hass.config_entries.async_reload(entry.entry_id)
        assert await statement(hass, 0, 4, close=True) == first | {
            "is_newly_closed": False
        }
        assert (await report(hass, hour(0), hour(8), FLAT_2))["use"] == 1.35

    async def test_a_meter_without_readings_catches_up(self, hass, entry, house, count):
        await self.close(hass, 0, 1)
        await hass.config_entries.async_unload(entry.entry_id)
        assert (await self.close(hass, 1, 2))["use"] is None
        await hass.config_entries.async_setup(entry.entry_id)
        await count((0, 0, 260))
        assert self.figures(await self.close(hass, 2, 3))[:3] == [2.2, 2.6, 0.4]

    async def test_a_logger_that_first_calls_late_catches_up(self, hass, entry, count):
        await count((100, 0, 0), (110, 0, 0), calls=False)
        assert (await self.close(hass, 0, 1, WATER))["remarks"] == ["no_readings"]
        await count((130, 0, 0))
        assert self.figures(await self.close(hass, 1, 2, WATER))[:3] == [1, 1.3, 0.3]

    async def test_an_exchange_that_is_told_late_shows_once(self, hass, house, count):
        await self.close(hass, 0, 2)
        await on_meter(
            hass, "meter_replace", FLAT_2, at=moment(hour(1)), first_reading=0
        )
        await count((0, 0, 260), (0, 0, 270))
        second, third = await self.close(hass, 2, 3), await self.close(hass, 3, 4)
        assert (self.figures(second)[:3], second["remarks"]) == (
            [2.5, 0.4, 0.1],
            ["replaced"],
        )
        assert (self.figures(third)[:3], third["remarks"]) == ([0.4, 0.5, 0.1], [])

    async def test_a_price_that_is_mended_lands_in_the_next(self, hass, house, count):
        await hass.config.async_set_time_zone("UTC")
        await self.close(hass, 0, 2)
        zones = {"price_2": 10, "hours_2": "13-14", "since": "2026-01-01"}
        await on_meter(hass, "meter_set_price", FLAT_2, price=40, **zones)
        await count((0, 0, 260))
        row = await self.close(hass, 2, 3)
        assert (row["cost"], row["remarks"]) == (1.33, ["corrected"])
        assert [(z["use"], z["cost"]) for z in row["zones"]] == [
            (-0.1, -0.67),
            (0.2, 2),
        ]

    async def test_a_flat_that_was_closed_alone_holds_up_no_other(self, hass, house):
        await self.close(hass, 0, 2)
        assert column(await statement(hass, 0, 1, close=True), "use") == [0, 0.1, 0.4]
        with fails_with("meter_period_closed"):
            await self.close(hass, 0, 1)

    async def test_a_balance_is_of_one_period(self, hass, entry, house, count):
        await self.close(hass, 0, 1)
        found = await statement(hass, 0, 2, close=True)
        assert (column(found, "use"), column(found, "balance")[2]) == (
            [0.3, 0.2, 0.9],
            0.2,
        )
        await count((1100, 121, 252))
        assert (await self.close(hass, 0, 3, WATER))["balance"] == 0.07
        for number in (2, 3):
            await details(hass, entry, number)
        assert await statement(hass, 0, 2, close=True) == found | {
            "is_newly_closed": False
        }

    async def test_a_price_that_is_removed_is_given_back(
        self, hass, entry, house, count
    ):
        await self.close(hass, 0, 2)
        await describe(hass, entry, number="3", kept_prices=[])
        await count((0, 0, 260))
        row = await self.close(hass, 2, 3)
        assert (row["cost"], row["remarks"]) == (-16.67, ["unpriced", "corrected"])

    @pytest.mark.parametrize("wrong_at", [0, 1])
    @pytest.mark.parametrize("kind", ["electricity", "gas from a date"])
    async def test_a_wrong_kind_is_taken_back(
        self, hass, entry, house, count, kind, wrong_at
    ):
        await count((0, 0, 260))
        dated = {"change_from": local_text(hour(0.5))} if "date" in kind else {}
        uses, costs = Counter(), 0
        for number in range(3):
            if number == wrong_at:
                await describe(
                    hass, entry, kind.split()[0], number="3", price="7", **dated
                )
            elif number == 2:
                await describe(hass, entry, "water", number="3")
            found = await statement(hass, number, number + 1, FLAT_2, close=True)
            for row in found["meters"]:
                uses[row["kind"]] += row["use"]
                costs += row["cost"] or 0
        assert uses == pytest.approx({"water": 0.6, kind.split()[0]: 0})
        assert costs == pytest.approx(20)

    async def test_a_total_has_a_common_meter_only_without_its_children(
        self, hass, house
    ):
        alone = await statement(hass, 0, 2, WATER, close=True)
        together = await statement(hass, 0, 2, close=True)
        assert [found["totals"][0]["use"] for found in (alone, together)] == [0.9, 0.7]

    @pytest.mark.parametrize(("changed", "uses"), [(1, [-0.3, 0.5]), (3, [0.1, 0.1])])
    async def test_a_kind_from_a_date_is_settled_whatever_the_start(
        self, hass, entry, house, count, changed, uses
    ):
        await self.close(hass, 0, 2)
        await count((0, 0, 260), (0, 0, 270))
        await describe(
            hass, entry, "gas", number="3", change_from=local_text(hour(changed))
        )
        found = await statement(hass, 3.5, 4, FLAT_2, close=True)
        assert column(found, "use") == uses
        await count((0, 0, 280))
        assert (await self.close(hass, 4, 5))["use"] == 0.1

    async def test_a_wired_meter_that_is_stopped_at_first_catches_up(
        self, recorder, hass, new_bus
    ):
        meter = Meter(
            histories={1: History(5, moment(hour(-9))).extend([0.1] * 8)}, jitter=0
        )
        device = await new_bus(meter, baudrate=9600).serve_tcp()
        entry = await add_entry(hass, "pulsar_meter", device=device)
        await asyncio.sleep(30)
        await hass.config_entries.async_unload(entry.entry_id)
        row = await self.close(hass, -9, -5, "all")
        assert (row["use"], row["unit"]) == (None, "m³")
        await hass.config_entries.async_setup(entry.entry_id)
        assert (await self.close(hass, -5, -2, "all"))["use"] == 0.7

    async def test_it_is_refused_whole(self, hass, house, hass_read_only_user):
        with fails_with("meter_close_admin_only"):
            await statement(
                hass, 0, 1, close=True, context=Context(hass_read_only_user.id)
            )
        with fails_with("meter_date_in_future"):
            await self.close(hass, 0, 9)
        with full_disk(), fails_with("storage_failed"):
            await self.close(hass, 0, 1)
        assert (await self.close(hass, 0, 2))["use"] == 0.5

    async def test_its_link_has_the_address_and_lasts(
        self, hass, clock, entry, house, hass_client_no_auth
    ):
        await hass.config.async_update(external_url="https://home.example")
        found, client = (
            await statement(hass, 0, 2, close=True),
            await hass_client_no_auth(),
        )
        url = found["csv_url"]
        assert found["csv_link"] == f"https://home.example{url}"
        await hass.config_entries.async_unload(entry.entry_id)
        clock.jump_wall_clock(30 * DAY)
        assert "Flat 10" in await (await client.get(url)).text()
        with full_disk():
            assert (await client.get(url)).status == 503
        for wrong in (url.replace("/statement/", "/statement/0"), f"{url}.exe"):
            assert (await client.get(wrong)).status == 404
        clock.jump_wall_clock(40 * DAY)
        assert (await client.get(url)).status == 404

    async def test_both_kinds_of_an_input_are_in_it(self, hass, entry, upload):
        await upload(100, 110)
        await describe(hass, entry, "electricity", change="from_date")
        await upload(110, 610)
        found = await statement(hass, 0, 3, close=True)
        assert sorted(
            zip(column(found, "unit"), column(found, "use"), strict=True)
        ) == [("kWh", 0.5), ("m³", 0.1)]
        assert await statistic(hass, f"{STATISTIC}_electricity")


def row_of(entity_id, kind="water", unit="m³", **figures):
    heading = model.Heading(entity_id, "", kind=kind, unit=unit)
    return model.empty_row(heading, "", "", "EUR") | {"estimated": False} | figures


def test_the_row_of_a_meter_without_readings_has_no_figure():
    heading = model.Heading(*model.Heading._fields)
    assert model.empty_row(heading, "from", "to", "EUR") == {
        **dict.fromkeys(model.Row.__required_keys__),
        **heading._asdict(),
        "start": "from",
        "end": "to",
        "currency": "EUR",
        "estimated": True,
        "zones": [],
        "exchanges": [],
        "remarks": ["no_readings"],
    }


def test_half_a_cent_is_rounded_up_and_nothing_is_minus_zero():
    assert [model.money(cost) for cost in (1.005, 0.125, 0.1249)] == [1.01, 0.13, 0.12]
    assert model.amount(1.2345674) == 1.234567
    assert [str(rounded(-1e-9)) for rounded in (model.money, model.amount)] == [
        "0.0"
    ] * 2
    assert model.remark_list(["corrected", "stale", "stale"]) == ["stale", "corrected"]


@pytest.mark.parametrize(
    ("own", "children", "expected"),
    [
        ({"use": 10}, [{"use": 3}, {"use": 0}], (7, False, 0)),
        ({"use": 10, "estimated": True}, [{"use": 3}], (7, True, 0)),
        ({"use": 10}, [{"use": 3, "estimated": True}], (7, True, 0)),
        (
            {"use": 10},
            [{"use": 3}, {}, None, {"use": 1, "unit": "kWh"}],
            (None, True, 3),
        ),
        ({}, [{"use": 3}], (None, False, 0)),
    ],
)
def test_a_balance_needs_the_use_of_every_meter(own, children, expected):
    row = row_of("row")
    children = [None if each is None else row_of("child", **each) for each in children]
    model.set_balance(row, row_of("own", **own), children)
    assert (
        row["balance"],
        row["balance_estimated"],
        row["children_without_readings"],
    ) == expected


def test_totals_are_by_kind_and_count_no_use_twice():
    rows = [
        row_of("common", use=99, cost=99),
        row_of("no kind", None, use=99),
        row_of("a", use=0.1, cost=0.1, parent="common"),
        row_of("b", use=0.2, cost=0.224),
        row_of("c", "gas", use=1, cost=2),
        row_of("d", "gas", use=1),
        row_of("e", "heat", "kWh", estimated=True),
        row_of("f", "heat", "kWh"),
        row_of("g", "heat", None, use=1),
    ]
    names = "kind", "unit", "meters", "use", "cost", "estimated"
    assert model.totals_of(rows) == [
        dict(zip(names, total, strict=True), currency="EUR")
        for total in (
            ("gas", "m³", 2, 2, 2, True),
            ("heat", None, 1, 1, None, False),
            ("heat", "kWh", 2, None, None, True),
            ("water", "m³", 2, 0.3, 0.32, False),
        )
    ]
