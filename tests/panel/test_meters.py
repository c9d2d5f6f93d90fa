import asyncio
from datetime import datetime
import time

from homeassistant.helpers import area_registry as ar, entity_registry as er
import pytest

from custom_components.fieldlink.meters.views.labels import local_text
from tests.common import in_journal, set_options
from tests.families.rtu.conftest import HOUR, NOON, describe
from tests.imports.conftest import rows_of
from tests.meters.conftest import WATER, report
from tests.meters.test_exchanges import NEW, Radio, Wired

from .conftest import column, pick

DAY = 24 * HOUR
DECEMBER, JANUARY = NOON - 12 * HOUR, NOON - 12 * HOUR + 31 * DAY
STALE = ("meter_edited_meanwhile",)


class Page:
    """A meter's page, which edits the revision that it has read last."""

    def __init__(self, panel, meter_id):
        self.panel, self.id, self.shown = panel, meter_id, None

    @classmethod
    async def open(cls, panel, place=0):
        page = cls(panel, (await panel.ask("meters/list"))["meters"][place]["id"])
        await page.read()
        return page

    @property
    def seen(self):
        return {"meter": self.id, "revision": self.shown["revision"]}

    async def read(self):
        self.shown = await self.panel.ask("meters/get", meter=self.id)
        return self.shown

    async def edit(self, command, **fields):
        await self.panel.ask(f"meters/{command}", **self.seen | fields)
        await self.read()

    async def refusal(self, command, **fields):
        return await self.panel.refusal(f"meters/{command}", **self.seen | fields)

    async def price(self, price, **fields):
        revisions = {self.id: self.shown["revision"]}
        await self.panel.ask(
            "meters/set_price", revisions=revisions, price=price, **fields
        )
        await self.read()

    async def review(self, kind, holds):
        item = next(each for each in self.shown["history"] if each["type"] == kind)
        await self.edit("review", sort=item["sort"], item=item["id"], holds=holds)

    def correction(self, amount, first_hour=1):
        return {
            "last_correction": self.shown["last_correction"],
            "start": local_text(NOON + first_hour * HOUR),
            "end": local_text(NOON + (first_hour + 1) * HOUR),
            "amount": amount,
        }

    async def months(self, names="use cost"):
        months = (await self.panel.ask("meters/months"))[self.id]
        return [pick(month, names) for month in months]

    async def chart(self, step, day=""):
        return await self.panel.ask("meters/chart", meter=self.id, step=step, day=day)

    async def total(self):
        bars = (await self.chart("month"))["bars"]
        return sum(filter(None, column(bars, "use")))


@pytest.fixture
async def water(entry, panel, count):
    """It has used 0.1, 0.2 and 0.3 m³ in the hours from 13:00 on the 1st."""
    await count(1000, 1010, 1030, 1060)
    return await Page.open(panel)


async def test_the_table_has_each_meter_in_use(hass, entry, panel, count):
    await describe(hass, entry, number="2", name="Flat 2")
    area = ar.async_get(hass).async_create("Stair A").id
    details = {"area": area, "account": "007", "serial": "42"}
    await set_options(hass, entry, "meter_details", {"input": "2"}, details)
    meters = (await panel.ask("meters/list"))["meters"]
    assert [pick(m, "reading last_contact this_month") for m in meters] == [
        (None, None, None)
    ] * 2
    await count((1000, 100, 7), (1010, 150, 9))
    meters = {m["entity_id"]: m for m in (await panel.ask("meters/list"))["meters"]}
    assert len(meters) == 2
    flat = meters[WATER.replace("water_1", "flat_2")]
    assert pick(flat, "area account serial kind unit") == (
        "Stair A",
        "007",
        "42",
        "water",
        "m³",
    )
    assert pick(flat, "reading this_month last_month warnings") == (1.5, 0.5, None, [])
    assert flat["last_contact"] == pytest.approx(time.time(), abs=60)


async def test_months_agree_with_the_report(hass, water, count):
    assert await water.months() == [(None, None), (0.6, None)]
    await water.price("50", price_from="2026-01-01")
    await count(1500, 1900, step=20 * DAY)
    names = "use cost estimated remarks"
    assert await water.months(names) == [
        pick(await report(hass, start, end), names)
        for start, end in ((DECEMBER, JANUARY), (JANUARY, time.time()))
    ]
    assert sum(use for use, _ in await water.months()) == pytest.approx(9)


async def test_months_follow_readings_prices_and_corrections(water, count):
    async def this_month():
        return (await water.months())[1]

    await water.price("50", price_from="2026-01-01")
    assert await this_month() == await this_month() == (0.6, 30)
    await water.price("100", price_from="2026-01-01")
    assert await this_month() == (0.6, 60)
    await water.edit("correct", **water.correction("0,3"))
    assert await this_month() == (0.8, 80)
    assert (await water.months("remarks"))[1] == (["corrected"],)
    await water.review("correction", holds=False)
    assert await this_month() == (0.6, 60)
    await water.review("correction", holds=True)
    assert await this_month() == (0.8, 80)
    await water.review("price", holds=False)
    assert await this_month() == (0.8, 40)
    await count(1070)
    assert await this_month() == (0.9, 45)


async def test_an_unknown_bar_is_not_zero(water, count):
    await count(1060)
    chart = await water.chart("hour")
    assert column(chart["bars"], "use")[:17] == [*[None] * 13, 0.1, 0.2, 0.3, 0]
    assert chart["starts"] == list(range(DECEMBER, DECEMBER + DAY, HOUR))
    assert pick(chart, "earlier later") == (None, None)
    assert set(column((await water.chart("day", "2026-11-05"))["bars"], "use")) == {
        None
    }
    assert (await water.chart("day", "2027-03-01"))["bars"] == []
    refusal = await water.panel.refusal(
        "meters/chart", meter=water.id, step="day", day="soon"
    )
    assert refusal == ("invalid_day", "day")


async def test_bars_add_up_to_the_month(water, count):
    await water.price("50", price_from="2026-01-01")
    await count(1500, 1510, 1900, 2400, step=9 * DAY)
    (use, cost), _ = await water.months()
    days = await water.chart("day", "2026-12-15")
    assert (len(days["bars"]), *pick(days, "earlier later")) == (31, None, "2027-01-01")
    assert sum(column(days["bars"], "use")) == pytest.approx(use, abs=1e-4)
    assert sum(column(days["bars"], "cost")) == pytest.approx(cost, abs=0.2)
    year = await water.chart("month", "2026-06-01")
    assert column(year["bars"], "use") == [*[None] * 11, use]
    assert (await water.chart("month"))["earlier"] == "2026-12-31"


@pytest.mark.parametrize(("day", "hours"), [("2027-03-28", 23), ("2027-10-31", 25)])
async def test_a_day_with_a_change_of_time(
    hass, entry, panel, count, clock, day, hours
):
    await hass.config.async_set_time_zone("Europe/Berlin")
    await hass.config_entries.async_reload(entry.entry_id)
    noon = datetime.fromisoformat(f"{day}T12:00Z").timestamp()
    clock.jump_wall_clock(noon - DAY - NOON)
    await count(*range(100, 500, 10))
    page = await Page.open(panel)
    assert column((await page.chart("hour", day))["bars"], "use") == [0.1] * hours
    bars = (await page.chart("day", day))["bars"]
    assert bars[int(day[-2:]) - 1]["use"] == hours / 10


async def exchange_as_previewed(hass, page, **told):
    """Preview an exchange, make it, and compare. Returns the preview."""

    async def everything():
        return (
            await page.read(),
            await page.total(),
            await in_journal(hass, "SELECT * FROM settings"),
        )

    before = await everything()
    preview = await page.panel.ask("meters/preview_exchange", **page.seen, **told)
    assert await everything() == before
    await page.edit("exchange", **told)
    assert page.shown["succession"][-2:] == [preview["old"], preview["new"]]
    assert await page.total() - before[1] == pytest.approx(
        preview["added_use"], abs=1e-5
    )
    return preview


async def test_a_loggers_meter_is_exchanged_as_previewed(hass, water):
    at = NOON + 3 * HOUR
    told = {"at": local_text(at), "first_reading": "2", "serial": "B"}
    preview = await exchange_as_previewed(hass, water, **told, final_reading="10,35")
    assert pick(preview, "counted_reading is_unusual is_retold") == (10.3, False, False)
    assert pick(preview["old"], "until final_reading") == (at, 10.35)
    assert pick(preview["new"], "serial since first_reading") == ("B", at, 2)
    assert pick(water.shown, "reading serial") == (2.3, "B")
    assert pick(water.shown, "weight_field has_transmitter") == (
        "litres_per_pulse",
        False,
    )
    preview = await exchange_as_previewed(hass, water, **told, weight="1")
    assert (preview["is_retold"], water.shown["reading"]) == (True, 2.03)
    assert len(water.shown["succession"]) == 2


async def test_a_wired_meter_is_exchanged_as_previewed(
    recorder, hass, panel, clock, new_bus
):
    flat = await Wired(hass, clock, new_bus).start()
    page = await Page.open(panel)
    told = {"at": local_text(time.time()), "first_reading": "0.05"}
    low = await page.refusal("preview_exchange", **told, final_reading="90")
    assert low == ("meter_final_too_low", "final_reading")
    preview = await exchange_as_previewed(hass, page, **told, final_reading="102.41")
    assert pick(preview, "counted_reading added_use") == pytest.approx(
        (102.408, 0.002), abs=1e-5
    )
    await flat.reconfigure()
    await flat.use(0.01)
    assert column((await page.read())["succession"], "serial") == [
        "12345678",
        "00000777",
    ]
    assert await page.total() == pytest.approx(0.42, abs=1e-5)


async def test_a_radio_meter_gets_another_transmitter_as_previewed(
    recorder, hass, panel, clock, new_bus
):
    house = await Radio(hass, clock, new_bus).start()
    page = await Page.open(panel)
    told = {"at": local_text(time.time()), "final_reading": "123.458"}
    refusal = await page.refusal("preview_exchange", **told, transmitter="five")
    assert refusal == ("pulsar_invalid_transmitter", "transmitter")
    preview = await exchange_as_previewed(hass, page, **told, transmitter=str(NEW))
    assert (preview["added_use"], page.shown["has_transmitter"]) == (0.002, True)
    await house.hear(60, address=NEW)
    assert (await page.read())["reading"] == 0.06


async def test_an_unusual_exchange_is_booked_only_if_confirmed(
    recorder, hass, panel, clock, new_bus
):
    await Wired(hass, clock, new_bus).start()
    page = await Page.open(panel)
    told = {"at": local_text(time.time()), "final_reading": "1024.1"}
    assert await page.refusal("exchange", **told) == ("meter_books_too_much",)
    preview = await exchange_as_previewed(hass, page, **told, confirm=True)
    assert preview["is_unusual"]


async def test_an_exchange_is_undone_and_brought_back(water):
    await water.edit("exchange", at=local_text(NOON + 3 * HOUR), serial="B")
    await water.edit("edit_details", serial="C", account="7", verify_by="1.2.2033")
    assert pick(water.shown, "serial account verify_by") == ("C", "7", "2033-02-01")
    await water.review("exchange", holds=False)
    assert pick(water.shown, "reading serial account") == (10.6, None, "7")
    (item,) = (each for each in water.shown["history"] if each["withdrawn"])
    assert (item["type"], item["entered"][0], item["withdrawn"][0]) == (
        "exchange",
        "Manager",
        "Manager",
    )
    await water.review("exchange", holds=True)
    assert pick(water.shown, "reading serial") == (0.3, "C")
    for sort in ("entry", "correction"):
        assert await water.refusal("review", sort=sort, item=99, holds=False) == STALE


async def test_the_history_names_a_common_meter(hass, entry, water, panel):
    await describe(hass, entry, number="2", name="Riser")
    riser = {"parent": WATER.replace("water_1", "pulses_2")}
    await set_options(hass, entry, "meter_details", {"input": "1"}, riser)
    assert "Common meter: Riser" in (await water.read())["history"][0]["label"]


async def test_a_reading_by_eye_is_booked(water, clock):
    clock.jump_wall_clock(3 * DAY)
    await water.edit("add_reading", reading="11,6 m³", at=local_text(time.time()))
    assert (await water.total(), water.shown["reading"]) == (1.6, 11.6)


async def test_an_error_names_its_field_and_changes_nothing(water):
    now, later = (local_text(time.time() + ahead) for ahead in (0, DAY))
    before = water.shown
    for command, fields, refusal in (
        ("exchange", {}, ("invalid_date", "at")),
        ("exchange", {"at": later}, ("meter_date_in_future", "at")),
        (
            "exchange",
            {"at": now, "first_reading": "x"},
            ("invalid_number", "first_reading"),
        ),
        ("exchange", {"at": now, "weight": "0"}, ("invalid_weight", "weight")),
        (
            "add_reading",
            {"at": now, "reading": "-1"},
            ("meter_negative_dial", "reading"),
        ),
        ("correct", water.correction("1 kWh"), ("meter_wrong_unit", "amount")),
        ("correct", water.correction("1", 30), ("meter_date_in_future", "end")),
        ("correct", water.correction("9000"), ("meter_books_too_much",)),
        ("edit_details", {"verify_by": "soon"}, ("invalid_day", "verify_by")),
    ):
        assert await water.refusal(command, **fields) == refusal
    assert await water.read() == before


async def test_a_stale_edit_is_refused(water, panel):
    stale, now = await Page.open(panel), local_text(time.time())
    await water.edit("edit_details", account="7")
    (item,) = (each for each in water.shown["history"] if each["type"] == "detail")
    for command, fields in {
        "edit_details": {"account": "8"},
        "preview_exchange": {"at": now},
        "exchange": {"at": now},
        "add_reading": {"at": now, "reading": "10.6"},
        "correct": stale.correction("0.2"),
        "review": {"sort": "entry", "item": item["id"], "holds": False},
    }.items():
        assert await stale.refusal(command, **fields) == STALE
    assert await stale.read() == water.shown
    await water.edit("correct", **water.correction("0.2"))
    assert await stale.refusal("correct", **stale.correction("0.3")) == STALE
    await stale.read()
    await water.review("correction", holds=False)
    undo = {
        "sort": "correction",
        "item": stale.shown["last_correction"],
        "holds": False,
    }
    assert await stale.refusal("review", **undo) == STALE
    assert await water.total() == 0.6


async def test_of_two_corrections_at_once_only_the_first_holds(water, panel):
    answers = await asyncio.gather(
        *(
            panel.call("meters/correct", **water.seen, **water.correction(amount))
            for amount in ("0.2", "0.3")
        )
    )
    assert (column(answers, "success"), await water.total()) == ([True, False], 0.7)


async def test_many_are_priced_all_or_none(hass, entry, panel, count):
    await describe(hass, entry, number="2")
    await describe(hass, entry, "electricity", "3")
    await count((100, 100, 100), (110, 120, 130))
    meters = (await panel.ask("meters/list"))["meters"]
    every = {meter["id"]: meter["revision"] for meter in meters}
    one, two = (meter["id"] for meter in meters if meter["kind"] == "water")
    both = {one: every[one], two: every[two]}
    typed = {"revisions": both, "price": "50", "price_from": "2026-01-01"}

    async def costs():
        months = await panel.ask("meters/months")
        return {months[key][1]["cost"] for key in both}

    for fields, refusal in (
        ({"revisions": every}, ("meter_price_mixed_kinds",)),
        ({"revisions": both | {two: 0}}, STALE),
        ({"revisions": both | {"gone": 1}}, ("meter_deleted",)),
        ({"price": ""}, ("meter_price_missing", "price")),
        ({"price": "-1"}, ("negative_price", "price")),
        ({"price_from": "soon"}, ("invalid_day", "price_from")),
        ({"price_2": "9", "hours_2": "night"}, ("meter_invalid_hours", "hours_2")),
    ):
        assert await panel.refusal("meters/set_price", **typed | fields) == refusal
    assert await costs() == {None}
    await panel.ask("meters/set_price", **typed)
    assert await costs() == {5, 10}


async def test_a_statement_is_made_and_closed(water, panel, count, fetch):
    await water.price("50", price_from="2026-01-01")
    month = {"start": "2026-12-01", "end": "2026-12-31"}
    statement = await panel.ask("meters/statement", **month)
    assert [pick(row, "use cost") for row in statement["meters"]] == [(0.6, 30)]
    assert statement["end"].startswith("2026-12-01T16:")
    assert rows_of(await fetch(statement["csv_url"]))[0]["Use"] == "0.6"
    refusal = await panel.refusal("meters/statement", **month, close=True)
    assert refusal == ("meter_date_in_future", "end")
    assert await panel.refusal("meters/statement") == ("day_missing", "end")

    await count(1060, step=31 * DAY)
    closed = await panel.ask("meters/statement", **month, close=True)
    assert (closed["end"][:13], closed["meters"][0]["use"]) == ("2027-01-01T00", 0.6)
    await water.edit("correct", **water.correction("0.3"))
    assert await panel.ask("meters/statement", **month, close=True) == closed
    assert (await panel.ask("meters/statement", **month))["meters"][0]["use"] == 0.8


async def test_a_stopped_meter_is_listed_and_cannot_be_edited(
    hass, entry, water, panel
):
    await water.edit("edit_details", account="7")
    await hass.config_entries.async_unload(entry.entry_id)
    (meter,) = (await panel.ask("meters/list"))["meters"]
    assert pick(meter, "id name account") == (water.id, water.shown["name"], "7")
    assert pick(meter, "warnings revision reading") == (["stopped"], None, None)
    assert await panel.ask("meters/months") == {}
    assert await water.refusal("edit_details") == ("meter_not_a_meter",)
    day = {"start": "2026-12-01", "end": "2026-12-01"}
    (row,) = (await panel.ask("meters/statement", **day))["meters"]
    assert pick(row, "account use") == ("7", None)
    await hass.config_entries.async_remove(entry.entry_id)
    assert (await panel.ask("meters/list"))["meters"] == []
    assert await water.refusal("edit_details") == ("meter_deleted",)


async def test_a_closed_statement_is_found_again_by_its_area(hass, water, panel, count):
    async def statement(**fields):
        month = {"start": "2026-12-01", "end": "2026-12-31", "area": "Flat 7"}
        found = await panel.ask("meters/statement", **month | fields)
        return found["stage"], *column(found["meters"], "use")

    refusal = await panel.refusal(
        "meters/statement", start="2026-12-01", end="2026-12-31", area="Flat 7"
    )
    assert refusal == ("meter_none_found",)
    area = ar.async_get(hass).async_create("Flat 7")
    er.async_get(hass).async_update_entity(WATER, area_id=area.id)
    assert await statement() == ("running", 0.6)
    await count(1060, step=31 * DAY)
    assert await statement(closed=True) == ("ended", 0.6)
    assert await statement(close=True) == ("closed", 0.6)
    await water.edit("correct", **water.correction("0.3"))
    assert await statement() == ("closed_before", 0.8)
    assert await statement(closed=True) == ("closed", 0.6)


async def test_the_preview_of_closing_has_what_will_be_kept(water, panel, count):
    await count(1060, step=31 * DAY)
    await panel.ask(
        "meters/statement", start="2026-11-01", end="2026-11-15", close=True
    )
    days = {"start": "2026-12-20", "end": "2026-12-31"}
    shown = await panel.ask("meters/statement", **days)
    preview = await panel.ask("meters/statement", **days, close=True, dry_run=True)
    (row,) = preview["meters"]
    assert (row["start"][:10], row["use"]) == ("2026-11-16", 0.6)
    assert row["use"] > shown["meters"][0]["use"]
    assert (await panel.ask("meters/statement", **days))["stage"] == "ended"
    assert (await panel.ask("meters/statement", **days, close=True))["meters"] == [row]


async def test_use_and_cost_follow_another_time_zone_together(hass, water, count):
    await water.price("50")
    await count(1100, step=30 * DAY)
    assert await water.months() == [(None, None), (1, 50)]
    # There, it is January by now.
    await hass.config.async_update(time_zone="Asia/Vladivostok")
    await asyncio.sleep(3)
    shown = pick(await water.read(), "last_month this_month price")
    assert shown == (*(use for use, _ in await water.months()), 50)
    assert shown[0] > shown[1] > 0
