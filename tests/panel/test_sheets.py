from homeassistant.helpers.json import json_dumps
import pytest

from custom_components.fieldlink.const import DOMAIN
from tests.access.conftest import ALICE_ID, BOB, BOB_ID
from tests.families.rtu.conftest import IMEI, KEY
from tests.imports.conftest import as_csv, rows_of

from .conftest import column, is_russian, pick

COUNTS = "added changed unchanged"
PEOPLE = [
    ["Name", "Cards", "Doors", "Groups", "Shoe size"],
    ["Alice", ALICE_ID, "Front", "", "38"],
    ["Bob", BOB_ID, "Front", "Staff", "44"],
]


@pytest.fixture
def upload(panel, upload_file):
    """Uploads rows or bytes, and gives the fields of their import."""

    async def upload(content, kind="people", dry_run=False):
        content = content if isinstance(content, bytes) else as_csv(content)
        file = await upload_file(content)
        return {"kind": kind, "file": file, "dry_run": dry_run}

    return upload


async def test_people_are_imported_as_previewed(site, panel, upload):
    preview = await panel.ask("sheets/import", **await upload(PEOPLE, dry_run=True))
    assert pick(preview, f"{COUNTS} ignored_columns") == (1, 0, 1, ["Shoe size"])
    assert preview["errors"] == {"count": 0, "first": [], "url": None}
    assert (await site.show(BOB))[0] is False
    assert (await panel.ask("people/choices"))["groups"] == []
    assert await panel.ask("sheets/import", **await upload(PEOPLE)) == preview
    assert await site.show(BOB) == (True, "card")
    assert column((await panel.ask("people/choices"))["groups"], "name") == ["Staff"]
    assert await site.log("user", person="Bob", reasons=["person_added"]) == ["Manager"]


async def test_errors_stop_an_import_and_many_are_a_file(site, panel, upload, fetch):
    panel.language = "ru"
    rows = [*PEOPLE, *([f"Tenant {n}", "?", "", "", ""] for n in range(120))]
    outcome = await panel.ask("sheets/import", **await upload(rows))
    errors = outcome["errors"]
    assert (outcome["added"], errors["count"], len(errors["first"])) == (0, 120, 100)
    assert pick(errors["first"][0], "row column") == (4, "Cards")
    assert is_russian(errors["first"][0]["message"])
    listed = rows_of(await fetch(errors["url"]))
    assert (len(listed), all(map(is_russian, listed[0]))) == (120, True)
    assert (await panel.ask("people/search"))["total"] == 1


async def test_an_unfit_file_is_refused(site, panel, upload):
    fields = await upload(PEOPLE, "meters")
    assert await panel.refusal("sheets/import", **fields) == ("sheet_is_of_people",)
    assert await panel.refusal("sheets/import", **fields) == ("sheet_upload_gone",)
    fields = await upload(b"no table")
    assert await panel.refusal("sheets/import", **fields) == ("sheet_no_header",)


async def test_a_russian_user_imports_meters_with_english_names(
    recorder, hass, panel, upload, port
):
    panel.language = "ru"
    rows = [
        ["IMEI", "Key", "Port", "Listen address", "Input", "Kind", "Pulse weight"],
        [IMEI, KEY, port, "127.0.0.1", 1, "water", "10 L"],
    ]
    preview = await panel.ask("sheets/import", **await upload(rows, "meters", True))
    assert (preview["added"], hass.config_entries.async_entries(DOMAIN)) == (1, [])
    assert await panel.ask("sheets/import", **await upload(rows, "meters")) == preview
    await hass.async_block_till_done()
    (meter,) = (await panel.ask("meters/list"))["meters"]
    assert not is_russian(json_dumps([meter, hass.states.async_all()]))
    assert KEY not in json_dumps(panel.received)


@pytest.mark.parametrize("kind", ["people", "meters"])
async def test_an_export_imports_unchanged(entry, site, panel, upload, fetch, kind):
    links = await panel.ask("sheets/export", kind=kind)
    assert KEY.encode() not in await fetch(links["csv_url"])
    for url in links.values():
        outcome = await panel.ask(
            "sheets/import", **await upload(await fetch(url), kind)
        )
        assert pick(outcome, COUNTS) == (0, 0, 1)


async def test_the_sample_of_people_can_be_imported(panel, upload, fetch):
    sample = await fetch((await panel.ask("sheets/sample", kind="people"))["xlsx_url"])
    outcome = await panel.ask("sheets/import", **await upload(sample))
    assert (outcome["added"], (await panel.ask("people/search"))["total"]) == (150, 150)
    assert pick(outcome, "ignored_sheets has_other_table") == ([], False)


async def test_an_import_does_no_more_than_its_preview(site, panel, upload):
    async def preview():
        return await panel.ask("sheets/import", **await upload(PEOPLE, dry_run=True))

    first = await preview()
    await site.act("person_set", name="Alice", cards=["0001234567"])
    stale = await upload(PEOPLE) | {"previewed": first["digest"]}
    assert await panel.refusal("sheets/import", **stale) == ("sheet_preview_outdated",)
    assert await site.show() == (False, "withdrawn_card")
    second = await preview()
    assert [n["message"] for n in second["notes"]["first"] if n["row"] == 2] == [
        "This withdraws the card 0001234567.",
        f"The card {ALICE_ID} was withdrawn from Alice, and this makes it work again.",
    ]
    await panel.ask("sheets/import", **await upload(PEOPLE), previewed=second["digest"])
    assert await site.show() == (True, "card")


async def test_an_import_replaces_no_newer_meter(entry, panel, upload):
    rows = [["IMEI", "Input", "Account"], [IMEI, 1, "7"]]
    first = await panel.ask("sheets/import", **await upload(rows, "meters", True))
    (meter,) = (await panel.ask("meters/list"))["meters"]
    seen = {"meter": meter["id"], "revision": meter["revision"]}
    await panel.ask("meters/edit_details", **seen, account="8")
    stale = await upload(rows, "meters") | {"previewed": first["digest"]}
    assert await panel.refusal("sheets/import", **stale) == ("sheet_preview_outdated",)
    assert column((await panel.ask("meters/list"))["meters"], "account") == ["8"]
