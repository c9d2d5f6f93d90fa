"""From an empty Home Assistant to a whole house, with the two sample sheets."""

from datetime import UTC, datetime
import io

import openpyxl
from playwright.async_api import expect
import pytest

from demo.building import SampleLoggers, add_doors, as_file, card_of, rows_of

from ..waiting import eventually

pytestmark = pytest.mark.asyncio(loop_scope="module")


async def sample(user, number):
    await user.start_adding("spreadsheet")
    async with user.page.expect_download() as download:
        await user.dialog.get_by_role("link", name="CSV").nth(number).click()
    return (await (await download.value).path()).read_bytes()


async def upload(user, content):
    file = {"name": "list.csv", "mimeType": "text/csv", "buffer": content}
    async with user.page.expect_response("**/api/file_upload"):
        await user.dialog.locator("input[type=file]").set_input_files(file)
    await expect(user.dialog.get_by_text("list.csv")).to_be_visible()
    await user.submit()


async def confirm(user, kind, count):
    await user.see(f"config.step.spreadsheet_{kind}.title")
    await expect(user.dialog.locator("strong").first).to_have_text(count)
    await user.picture(f"import_{kind}")
    await user.press(f"config.step.spreadsheet_{kind}.submit")
    done = user.words[f"config.abort.spreadsheet_{kind}"].partition(".")[0]
    await expect(user.dialog.get_by_text(done)).to_be_visible()


async def test_an_imported_card_opens_a_door(user, home, devices):
    content = await sample(user, 0)
    header, first, *rows = rows_of(content)
    await upload(user, as_file([header, first, [*rows[0][:2], *first[2:]]]))
    await user.see("config.step.spreadsheet_errors.title")
    await user.see("exceptions.sheet_card_twice.message", value=first[2], row=2)
    await user.picture("import_errors")
    await upload(user, content)
    await confirm(user, "people", "150")

    front, _, boiler_room = await add_doors(home, devices)
    await home.call("fieldlink.group_set", name=first[4], doors="lock.front_door")
    await user.page.wait_for_timeout(1000)
    for reader in (boiler_room, front):
        reader.present("rfid_125", card_of(first))
    await eventually(lambda: front.output_history)
    await user.open_device("Front door")
    opened = f"{first[1]} {user.text('common.opened', door='Front door')}"
    await expect(user.page.get_by_text(opened)).to_be_visible()
    assert boiler_room.output_history == []


async def test_a_flats_statement(user, home):
    meters = SampleLoggers(rows_of(await sample(user, 1)))
    await upload(user, meters.sheet)
    await confirm(user, "meters", "120")
    await meters.call_in()

    name, areas = (
        user.text("common.sample_flat", number=12),
        await home.command("config/area_registry/list"),
    )
    (flat,) = (area["area_id"] for area in areas if area["name"] == name)
    start = datetime.fromtimestamp(meters.began, UTC).isoformat()
    report = {"action": "fieldlink.meter_report", "target": {"area_id": flat}}
    link = '<a target="_blank" href="{{ report.xlsx_url }}">XLSX</a>'
    actions = [
        report | {"data": {"start": start}, "response_variable": "report"},
        {"action": "persistent_notification.create", "data": {"message": link}},
    ]
    await home.command("execute_script", sequence=actions)
    await user.page.goto("/config/integrations/dashboard")
    await user.page.locator("#sidebar-notifications").click()
    async with user.page.expect_download() as download:
        await user.page.get_by_role("link", name="XLSX").click()
    content = (await (await download.value).path()).read_bytes()
    header, *rows = openpyxl.load_workbook(io.BytesIO(content)).active.values
    names = ("account", "serial", "start_reading", "use", "cost")
    places = [header.index(user.text(f"common.report_{name}")) for name in names]
    cold, hot, power = meters.counts[12]
    assert sorted([row[place] for place in places] for row in rows[:3]) == [
        [
            "000112",
            f"0040012{number}",
            dial,
            round(use, 6),
            pytest.approx(use * price, abs=0.0051),
        ]
        for number, dial, use, price in (
            (1, 159, cold / 100, 59.8),
            (2, 109, hot / 100, 272.14),
            (3, 4039, power / 800, 7.85),
        )
    ]
