import html
import re

from homeassistant.helpers import area_registry as ar
import pytest

from custom_components.fieldlink.access.service import AccessService
from custom_components.fieldlink.base.entry.settings import NewEntry
from custom_components.fieldlink.const import DOMAIN
from tests.common import full_disk, submit
from tests.families.rtu.conftest import IMEI, KEY

from .conftest import as_csv, as_xlsx, rows_of


def shown(result, *names):
    return tuple(result["description_placeholders"][name] for name in names)


def links(text):
    return [html.unescape(url) for url in re.findall(r'href="([^"]+)"', text)]


@pytest.fixture
def language():
    return "en"


@pytest.fixture
async def form(hass, language):
    await hass.config.async_update(language=language)
    menu = await hass.config_entries.flow.async_init(DOMAIN, context={"source": "user"})
    # As the real server does, so that views can be added once it has started.
    hass.http.app.router.freeze = lambda: None
    return await submit(hass, menu, {"next_step_id": "spreadsheet"})


@pytest.fixture
def upload(hass, upload_file):
    async def upload(form, content):
        return await submit(hass, form, {"file": await upload_file(content)})

    return upload


@pytest.fixture
def fetch(hass_client_no_auth):
    async def fetch(url):
        return await (await (await hass_client_no_auth()).get(url)).read()

    return fetch


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("ending", [0, 1], ids=["csv", "xlsx"])
async def test_the_sample_of_people_in_an_empty_home_assistant(
    hass, form, upload, fetch, ending
):
    preview = await upload(form, await fetch(links(*shown(form, "people"))[ending]))
    assert (preview["step_id"], *shown(preview, "added")) == (
        "spreadsheet_people",
        "150",
    )
    assert (await submit(hass, preview))["step_id"] == "spreadsheet_people"
    assert hass.config_entries.async_entries(DOMAIN) == []
    done = await submit(hass, preview, {})
    assert (done["reason"], *shown(done, "added")) == ("spreadsheet_people", "150")
    service = AccessService.of(hass)
    assert (len(service.people), len(service.groups)) == (150, 2)
    assert shown(done, "remarks")[0].count("\n") == 2


async def test_the_sample_of_meters(hass, form, upload, fetch, port):
    rows = rows_of(await fetch(links(*shown(form, "meters"))[1]))
    # Left as it is, it would listen on every address.
    own = {"Port": port, "Listen address": "127.0.0.1"}
    preview = await upload(
        form, as_xlsx([list(rows[0]), *(list((r | own).values()) for r in rows)])
    )
    assert shown(preview, "added", "remarks") == ("120", "")
    assert (await submit(hass, preview, {}))["reason"] == "spreadsheet_meters"
    assert len(hass.config_entries.async_loaded_entries(DOMAIN)) == 40
    assert len(ar.async_get(hass).areas) == 40


async def test_errors_are_listed_as_text_and_another_file_is_taken(
    hass, form, upload, fetch
):
    form = await upload(form, b"no table")
    assert form["errors"] == {"base": "sheet_refused"}
    assert "No header" in shown(form, "cause")[0]
    form = await submit(hass, form, {"file": "0" * 32})
    assert "gone" in shown(form, "cause")[0]
    rows = [["Name", "Cards", "<b>"], *([n, f"<i>{n // 7}"] for n in range(200))]
    form = await upload(form, as_csv(rows))
    count, remarks = shown(form, "count", "remarks")
    assert (form["step_id"], count) == ("spreadsheet_errors", "200")
    assert remarks.startswith(
        "- Rows 2, 3, 4, 5, 6…, **Cards**: &#60;I&#62;0 is no card"
    )
    assert remarks.endswith("not read: &#60;b&#62;")
    assert len(rows_of(await fetch(*links(remarks)))) == 200
    preview = await upload(form, b"Name\nA")
    with full_disk():
        form = await submit(hass, preview, {})
    assert "nothing was done" in shown(form, "cause")[0]


async def test_a_workbook_with_both_lists(hass, form, upload, port):
    def add_people(sheet):
        for name in ("People", "Copy"):
            other = sheet.parent.create_sheet(name)
            for row in (["Name", "Note"], ["A", ""]):
                other.append(row)

    header = ["IMEI", "Key", "Port", "Listen address", "Input", "Kind", "Pulse weight"]
    rows = [header, [IMEI, KEY, port, "127.0.0.1", 1, "gas", 10]]
    preview = await upload(form, as_xlsx(rows, add_people))
    assert "not read: Copy" in shown(preview, "remarks")[0]
    second = await submit(hass, preview, {})
    assert [preview["step_id"], second["step_id"]] == [
        "spreadsheet_meters",
        "spreadsheet_people",
    ]
    assert (await submit(hass, second, {}))["type"] == "abort"
    await NewEntry("access", "Twin", {}).async_add(hass)
    titles = [entry.title for entry in hass.config_entries.async_loaded_entries(DOMAIN)]
    assert titles == [f"RTU {IMEI}", "Doors and people"]
