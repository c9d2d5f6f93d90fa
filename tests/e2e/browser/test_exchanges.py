"""A manager exchanges a wired and a radio meter, and hands in a statement."""

from datetime import UTC, datetime, timedelta
import io
import time
from zoneinfo import ZoneInfo

import openpyxl
from playwright.async_api import expect
import pytest

from simulators.pulsar import Receiver
from simulators.pulsar_meter import History, Meter, MeterClock
from simulators.wire import Bus

from ..waiting import eventually
from .user import INTEGRATIONS

pytestmark = pytest.mark.asyncio(loop_scope="module")

HOUR = 3600
MOSCOW = ZoneInfo("Europe/Moscow")
WIRED, RADIO = "fieldlink:pulsar_meter_00000555_1", "fieldlink:pulsar_5001_1"
REPLACE = "options.step.meter_replace.data"


def hours_ago(hours):
    return datetime.fromtimestamp((time.time() // HOUR - hours) * HOUR, UTC)


def wired_meter(address, history):
    return Meter(
        address, histories={1: history}, clock=MeterClock(zone=MOSCOW), jitter=0
    )


def hear(receiver, address, litres_by_hours_ago):
    for hours, litres in litres_by_hours_ago.items():
        at = hours_ago(hours).astimezone(MOSCOW).replace(tzinfo=None)
        receiver.hear(address, b"\x44\x99" + litres.to_bytes(4, "little"), at)


async def booked(home, statistic_id, total):
    async def has_it():
        return round([0, *(await home.sums(statistic_id)).values()][-1], 5) == total

    await eventually(has_it)


async def replace_in_the_form(user, title, family, **fields):
    await user.configure(title)
    await user.choose(f"options.step.{family}.menu_options.meter_replace")
    for name, value in fields.items():
        await user.fill(f"{REPLACE}.{name}", value)
    await user.submit()


async def exchange_the_wired_meter(user, home, devices):
    old = wired_meter(555, History(102, hours_ago(30)).extend([0.102] * 4))
    bus = await devices.enter_async_context(Bus(old, baudrate=9600))
    entry_id = await home.add_entry("pulsar_meter", device=await bus.serve_tcp())
    await home.set_options(
        entry_id, {"next_step_id": "meter_choose"}, {}, {"name": "Flat 10"}
    )
    await booked(home, WIRED, 0.408)
    bus.devices[0] = wired_meter(777, History(0.05, hours_ago(90)))

    await user.page.goto("/config/integrations/integration/fieldlink")
    row = user.page.locator("ha-config-entry-row").filter(has_text="00000555")
    await row.get_by_role("button", name=user.text("ui.common.menu")).first.click()
    await row.get_by_text(user.text(f"{INTEGRATIONS}.config_entry.reconfigure")).click()
    await user.fill("config.step.pulsar_meter.data.address", "777")
    await user.submit()
    await expect(user.dialog).to_contain_text("00000777")
    await user.submit()
    await home.reaches(
        "sensor.pulsar_00000555_" + {"en": "water", "ru": "voda"}[user.language], "0.05"
    )

    readings = {"first_reading": "0,05", "final_reading": "1024,1"}
    await replace_in_the_form(user, "00000777", "pulsar_meter", **readings)
    await user.reach("meter_books_too_much")
    await expect(user.dialog).to_contain_text("921.692 m³")
    await user.submit()
    await user.fill(f"{REPLACE}.final_reading", "102,41")
    await user.submit()
    await user.finish("wired_exchange")


async def exchange_the_radio_meter(user, home, devices):
    receiver = Receiver(zone=MOSCOW)
    hear(receiver, 5001, {30: 123_000, 29: 123_100, 28: 123_250, 27: 123_456})
    hear(receiver, 6001, {26: 60, 25: 150, 24: 250})
    bus = await devices.enter_async_context(Bus(receiver, baudrate=9600))
    entry_id = await home.add_entry("pulsar", device=await bus.serve_tcp())
    follow = {"next_step_id": "pulsar_follow"}, {"transmitters": ["5001"]}
    reading = (
        {"next_step_id": "pulsar_reading"},
        {"dial": "123,456"},
        {},
        {"name": "Flat 2"},
    )

    async def can(*steps):
        try:
            await home.set_options(entry_id, *steps)
        except Exception:  # noqa: BLE001  # the entry is still starting
            return False
        return True

    await eventually(lambda: can(*follow))
    await eventually(lambda: can(*reading, {"next_step_id": "pulsar_save"}))
    await booked(home, RADIO, 0.456)
    fields = {"first_reading": "0.05", "final_reading": "123.46", "serial": "000417"}
    await replace_in_the_form(user, "12345678", "pulsar", transmitter="6001", **fields)
    await user.finish("radio_exchange")


async def test_two_exchanges_reach_the_dashboard_and_the_statement(user, home, devices):
    await exchange_the_wired_meter(user, home, devices)
    await exchange_the_radio_meter(user, home, devices)
    await booked(home, RADIO, 0.66)
    await home.call("fieldlink.meter_set_price", entity_id="all", price="50")
    sources = [
        {"type": "water", "stat_energy_from": n, "stat_cost": f"{n}_cost"}
        for n in (WIRED, RADIO)
    ]
    await home.command("energy/save_prefs", energy_sources=sources)
    await booked(home, f"{WIRED}_cost", 20.5)
    await booked(home, f"{RADIO}_cost", 33)
    await home.stop()
    await home.start()

    page, mark = user.page, "," if user.language == "ru" else "."
    await page.goto("/energy")
    await user.press("ui.components.date-range-picker.select_date_range")
    await user.press("ui.components.date-range-picker.ranges.now-30d")
    for name, use, cost in (
        ("Flat 10", "0.41 m³", "20.50"),
        ("Flat 2", "0.66 m³", "33.00"),
    ):
        row = page.get_by_role("row", name=name)
        await expect(row).to_contain_text(use.replace(".", mark))
        await expect(row).to_contain_text(cost.replace(".", mark))

    await home.reaches(
        "sensor."
        + {"en": "transmitter", "ru": "peredatchik"}[user.language]
        + "_5001_flat_2",
        "0.25",
    )
    start = (hours_ago(30) - timedelta(days=1)).isoformat()
    answer = await home.command(
        "call_service",
        domain="fieldlink",
        service="meter_report",
        service_data={"entity_id": "all", "start": start},
        return_response=True,
    )
    file = await page.request.get(answer["response"]["xlsx_url"])
    header, *rows = openpyxl.load_workbook(io.BytesIO(await file.body())).active.values
    names = (
        "name",
        "serial",
        "start_reading",
        "final_reading",
        "first_reading",
        "end_reading",
        "use",
        "cost",
    )
    places = [header.index(user.text(f"common.report_{name}")) for name in names]
    assert [[row[place] for place in places] for row in rows] == [
        ["Flat 2 (5001)", "000417", 123, 123.46, 0.05, 0.25, 0.66, 33],
        ["Flat 10", "00000777", 102, 102.41, 0.05, 0.05, 0.41, 20.5],
        [user.text("common.report_total"), *[None] * 5, 1.07, 53.5],
    ]

    inputs = {
        "meters": {
            "entity_id": [row["entity_id"] for row in answer["response"]["meters"]]
        }
    }
    blueprint = {"path": "fieldlink/monthly_readings.yaml", "input": inputs}
    await home.add_automation("monthly", {"use_blueprint": blueprint})
    await home.call("automation.trigger", entity_id="automation.monthly")
    await page.locator("#sidebar-notifications").click()
    async with page.expect_download() as download:
        await page.get_by_role("link", name="XLSX").click()
    assert (await download.value).suggested_filename.endswith(".xlsx")
