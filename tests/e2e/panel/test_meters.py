"""The table of meters, one meter's page, and the statement."""

from datetime import timedelta
import re

from playwright.async_api import expect
import pytest

pytestmark = pytest.mark.asyncio(loop_scope="package")

PRICE = 59.8


async def undo_latest(manager, section):
    items = manager.role("region", section).get_by_role("listitem")
    await items.first.get_by_role("button", name=manager.text("meters.undo")).click()
    await manager.confirm("meters.ask_undo", "meters.undo")
    await expect(items.first).to_contain_text(manager.text("meters.restore"))


async def price_of(house, name):
    line = await house.report(name, house.day(20), house.day(30))
    return pytest.approx(line["cost"] / line["use"], abs=0.02)


async def test_filtering_and_sorting(manager):
    async def shows(*names):
        await expect(manager.rows().get_by_role("link")).to_have_text(list(names))

    await manager.open("meters")
    await manager.see("meters.total", count=120)
    await manager.picture("panel_meters")
    await manager.choose("meters.kind", "common.kind_name_electricity")
    await manager.see("meters.total", count=40)
    await manager.choose("meters.kind", "common.all")
    await manager.fill("common.search", "00400071")
    await shows("Flat 7 cold water")
    await manager.fill("common.search", "")
    await manager.choose("meters.area", "Flat 7")
    cold, hot, power = (
        f"Flat 7 {n}" for n in ("cold water", "hot water", "electricity")
    )
    await shows(cold, power, hot)
    await manager.press("meters.reading")
    await shows(power, cold, hot)
    await manager.press("meters.reading")
    await shows(hot, cold, power)
    await manager.field("meters.with_remarks").check()
    await manager.see("common.nothing_found")


async def test_the_chart(manager, house):
    async def has(bars, start, end):
        await expect(chart.rows()).to_have_count(bars)
        rows = await chart.rows().all_inner_texts()
        use = sum(manager.figure(row.split("\t")[1]) for row in rows)
        assert use == pytest.approx(house.cold_water(3, start, end), abs=0.013)

    chart, day = manager.part("region", "chart.title"), house.day(31)
    first = day.replace(day=1)
    following = (first + timedelta(31)).replace(day=1)
    await manager.find("meters", "Flat 3 cold water")
    await manager.go(f"{manager.page.url.partition('/fieldlink/')[2]}&day={day}")
    await chart.press("chart.hour")
    await chart.root.get_by_text(manager.text("chart.figures")).click()
    await has(24, day, day + timedelta(1))
    await chart.press("chart.day")
    await has((following - first).days, first, following)
    await manager.picture("panel_meter")
    await chart.press("chart.month")
    use = manager.amount(house.cold_water(3, first, following))
    await expect(chart.rows().nth(day.month - 1)).to_contain_text(use)

    await chart.press("chart.hour")
    await expect(chart.rows()).to_have_count(24)
    period = chart.root.get_by_role("status")
    before = await period.inner_text()
    await chart.press("chart.earlier")
    await expect(period).not_to_have_text(before)
    await has(24, day - timedelta(1), day)


async def test_a_price_and_its_undo(manager, house):
    name, unit = "Flat 4 cold water", manager.text("units.m3")
    await manager.find("meters", name)
    await manager.press("prices.set")
    async with manager.dialog("prices.set", "common.save") as dialog:
        price = dialog.field("prices.price", unit=unit, currency="RUB")
        await price.fill("dear")
        await dialog.fill("prices.from", house.day(10))
        await dialog.press("common.save")
        await dialog.see_error(price, "exceptions.invalid_number.message")
        await price.fill(manager.amount(70.5, 1))
    assert await price_of(house, name) == 70.5
    await expect(manager.role("region", "prices.title")).to_contain_text(
        re.compile("70[.,]5")
    )
    await undo_latest(manager, "prices.title")
    assert await price_of(house, name) == PRICE


async def test_a_correction_and_its_undo(manager, house):
    name, start, end = "Flat 5 cold water", house.day(10), house.day(12)
    await manager.find("meters", name)
    await manager.press("corrections.correct")
    async with manager.dialog("corrections.correct", "common.save") as dialog:
        await dialog.fill("corrections.start", f"{start}T00:00")
        await dialog.fill("corrections.end", f"{end}T00:00")
        await dialog.fill("corrections.amount", "0.125", unit=manager.text("units.m3"))
    assert (await house.report(name, start, end))["use"] == 0.125
    await undo_latest(manager, "corrections.title")
    use = (await house.report(name, start, end))["use"]
    assert use == pytest.approx(house.cold_water(5, start, end))


async def test_an_exchange_and_its_undo(manager, house):
    async def reading():
        line = await house.report(name, house.day(30), house.day(50))
        return pytest.approx(line["end_reading"])

    name, unit, day = "Flat 8 cold water", manager.text("units.m3"), house.day(40)
    counted = 146 + house.cold_water(8, house.first_day, day)
    since = house.cold_water(8, day, house.day(50))
    succession = manager.part("table", "exchange.succession")
    await manager.find("meters", name)
    await manager.press("exchange.title")
    async with manager.dialog("exchange.title", "exchange.book") as dialog:
        await dialog.fill("exchange.at", f"{day}T00:00")
        await dialog.fill("exchange.final_reading", f"{counted + 0.05:.2f}", unit=unit)
        await dialog.fill("exchange.first_reading", 2, unit=unit)
        await dialog.fill("exchange.serial", "NEW-8")
        await dialog.press("exchange.preview")
        for key, value in (
            ("counted", counted),
            ("new_begins", 2),
            ("old_ends", counted + 0.05),
            ("added_use", 0),
        ):
            await dialog.see_fact(f"exchange.{key}", f"{manager.amount(value)} {unit}")
        await manager.picture("panel_exchange")
        assert await reading() == counted + since
    await expect(succession.rows("NEW-8", "exchange.in_use")).to_be_visible()
    assert await reading() == 2 + since
    await undo_latest(manager, "exchange.succession")
    await expect(succession.rows()).to_have_count(1)
    assert await reading() == counted + since


async def test_pricing_many(manager, house):
    await manager.open("meters")
    await manager.choose("meters.area", "Flat 9")
    await manager.choose("meters.kind", "common.kind_name_water")
    await manager.see("meters.total", count=2)
    await manager.field("common.select_page").check()
    await manager.press("prices.set")
    async with manager.dialog("prices.set_many", "common.save", count=2) as dialog:
        await dialog.fill(
            "prices.price", 80, unit=manager.text("units.m3"), currency="RUB"
        )
        await dialog.fill("prices.from", house.day(10))
    for name, price in (("9 cold", 80), ("9 hot", 80), ("10 cold", PRICE)):
        assert await price_of(house, f"Flat {name} water") == price


async def test_the_statement(manager, house):
    name, start, end = "Flat 12 cold water", house.day(5), house.day(15)
    use = house.cold_water(12, start, end)
    await manager.open("meters")
    await manager.follow("statement.title")
    await manager.choose("meters.area", "Flat 12")
    await manager.fill("common.first_day", start)
    await manager.fill("common.last_day", end - timedelta(1))
    figures = manager.amount(use), manager.amount(use * PRICE, 2)
    await expect(manager.rows(name).filter(has_text=figures[0])).to_contain_text(
        figures[1]
    )
    await expect(manager.rows()).to_have_count(3)
    await manager.picture("panel_statement")
    header, *rows = await manager.download("sheets.csv")
    (row,) = (row for row in rows if name in row)
    assert manager.figure(row[header.index(manager.text("common.report_use"))]) == use

    await manager.press("statement.close")
    await manager.confirm("statement.ask_close", "statement.close")
    await manager.see("statement.closed")

    # After a gap, closing keeps more than the page shows.
    await manager.fill("common.last_day", house.day(24))
    await manager.fill("common.first_day", house.day(20))
    await manager.press("statement.close")
    async with manager.dialog("statement.ask_close", "statement.close") as dialog:
        await dialog.see("statement.close_differs")
        await manager.picture("panel_closing")
    kept = manager.amount(house.cold_water(12, end, house.day(25)))
    await expect(manager.rows(name).filter(has_text=kept)).to_contain_text(
        manager.text("statement.since", start="")
    )

    await manager.fill("common.first_day", start)
    await manager.fill("common.last_day", house.day(10))
    await manager.press("statement.close")
    async with manager.dialog("statement.ask_close", "common.close") as dialog:
        await dialog.see("exceptions.meter_period_closed.message")


async def test_export_and_import(manager, house):
    name = "Flat 14 cold water"
    await manager.open("meters")
    header, *rows = await manager.export()
    assert len(rows) == 120
    (row,) = (row for row in rows if name in row)
    row[row.index("000114")] = "A-114"
    await manager.follow("sheets.import")
    await manager.upload([header, *rows])
    await manager.see_fact("sheets.will_be_changed", "1")
    await manager.see_fact("sheets.will_be_unchanged", "119")
    await manager.press("sheets.import")
    await manager.follow("sheets.show_meters")
    await manager.fill("common.search", "A-114")
    await expect(manager.rows().get_by_role("link")).to_have_text([name])
    line = await house.report(name, house.day(1), house.day(2))
    assert line["account"] == "A-114"
