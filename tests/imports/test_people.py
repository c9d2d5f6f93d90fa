import asyncio
from datetime import date

from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import device_registry as dr, entity_registry as er
import pytest

from custom_components.fieldlink.access.service import AccessService
from custom_components.fieldlink.const import DOMAIN
from tests.access.conftest import ALICE, ALICE_ID, BOB, BOB_ID, LOCK, SUSPENDED
from tests.common import call, fails_with, full_disk, state

from .conftest import counts, places, rows_of, speak

OPENS, UNKNOWN = (True, "card"), (False, "unknown_card")
NASTY = [
    "=1+1",
    "'=1",
    "000101",
    "@a, -b; +c",
    "#N/A",
    "1E+5",
    "a\r\nb\x07",
    "???",
    "_x000D_",
]


def people(hass):
    return dict(AccessService.of(hass).people)


async def test_an_imported_card_opens_and_its_holder_gets_nothing_else(
    hass, site, sheets
):
    await site.act("group_set", name="Residents", doors=[LOCK])
    registries = er.async_get(hass).entities, dr.async_get(hass).devices
    before = [len(each) for each in (*registries, site.entry.subentries)]
    rows = [["Name", "Cards", "Groups"], ["Bob", "8730423", "RESIDENTS"]]
    assert counts(await sheets.people(rows, dry_run=True)) == (1, 0, 0)
    assert await site.show(BOB) == UNKNOWN
    assert counts(await sheets.people(rows)) == (1, 0, 0)
    assert await site.show(BOB) == OPENS
    assert [len(each) for each in (*registries, site.entry.subentries)] == before
    assert await site.log("reason", person="Bob") == [
        "person_added",
        "card_given",
        "card",
    ]
    await site.restart()
    assert counts(await sheets.people(rows)) == (0, 0, 1)
    assert await site.show(BOB) == await site.show(ALICE) == OPENS


async def test_a_missing_column_stays_and_an_empty_cell_clears(hass, site, sheets):
    await site.act("person_set", name="Alice", note="n", valid_until="2030-01-01")
    rows = [["Name", "Note", "Suspended"], ["alice", "", "yes"]]
    assert counts(await sheets.people(rows)) == (0, 1, 0)
    alice = site.person("Alice")
    assert (alice.name, alice.note, alice.valid_until) == (
        "Alice",
        "",
        date(2030, 1, 1),
    )
    assert (site.cards("Alice"), state(hass, SUSPENDED)) == ([ALICE_ID], "on")
    rows = [["Name", "Cards", "Doors", "Last day", "Suspended"], ["Alice"]]
    assert counts(await sheets.people(rows)) == (0, 1, 0)
    assert (site.person("Alice").doors, site.person("Alice").valid_until) == ((), None)
    assert await site.show(ALICE) == (False, "withdrawn_card")


async def test_people_go_by_id_and_else_by_name(hass, site, sheets):
    alice = site.person("Alice").id
    rows = [
        ["Id", "Name"],
        ["007", "Sam"],
        ["008", "Sam"],
        [alice, "Alicia"],
        ["", "Alice"],
    ]
    assert counts(await sheets.people(rows)) == (3, 1, 0)
    assert counts(await sheets.people(rows)) == (0, 0, 4)
    assert site.subentry("Alicia").unique_id == alice
    # The spreadsheet has dropped the zeros, and there is no column for the name.
    assert counts(await sheets.people([["Id", "Note"], ["7", "x"]])) == (0, 1, 0)
    assert people(hass)["007"].note == "x"
    outcome = await sheets.people([["Name"], ["Sam"]])
    assert "007, 008" in outcome["errors"][0]["message"]


async def test_an_id_that_a_list_gives_someone_known_is_kept(hass, site, sheets):
    rows = [["Id", "Name"], ["101", "Alice"], ["202", "Alice"]]
    assert places(await sheets.people(rows)) == [(3, "Name")]
    assert counts(await sheets.people(rows[:2])) == (0, 1, 0)
    await site.restart()
    assert counts(await sheets.people(rows)) == (1, 0, 1)
    rows = [
        ["Id", "Name", "Suspended"],
        ["0101", "Alice", "yes"],
        ["-", "A"],
        ["н/д", "B"],
    ]
    assert counts(await sheets.people(rows)) == (2, 1, 0)
    assert places(await sheets.people("Id,Name\n0202,Other\n")) == [(2, "Id")]
    both = await sheets.people("Id,Name\n0202,Other\n202,Alice\n", dry_run=True)
    assert counts(both) == (1, 0, 1)
    assert await site.show(ALICE) == (False, "suspended")
    assert "101" in [
        row["Id"] for row in rows_of(await sheets.export("people", "xlsx"))
    ]
    await site.act("person_remove", person_id="101")
    assert sorted(person.name for person in people(hass).values()) == [
        "A",
        "Alice",
        "B",
    ]


async def test_what_lets_someone_in_again_is_noted(site, sheets):
    await site.act("person_set", name="Alice", suspended=True, valid_until="2020-01-01")
    rows = [["Name", "Suspended", "Last day"], ["Alice", "", ""]]
    outcome = await sheets.people(rows, dry_run=True)
    assert places(outcome, "notes") == [(2, "Suspended"), (2, "Last day")]


async def test_more_doors_and_a_later_last_day_are_noted(site, sheets):
    await site.act("group_set", name="Staff", doors=[LOCK])
    await site.act("person_set", name="Alice", valid_until="2020-01-01")
    await site.act("person_set", name="Bob", valid_until="2030-01-01")
    rows = [["Name", "Groups", "Last day"]]
    rows += [[name, "Staff", "2028-12-31"] for name in ("Alice", "Bob", "Carol")]
    outcome = await sheets.people(rows, dry_run=True)
    assert places(outcome, "notes") == [(2, "Last day"), (3, "Groups")]
    assert outcome["notes"][1]["message"] == "This lets Bob through more doors: Front."


async def test_a_surname_beside_the_name(site, sheets):
    await sheets.people([["Name", "Surname"], ["William", "Li"], ["Ann Li", "Li"]])
    assert [site.person(name).name for name in ("william li", "ann li")] == [
        "William Li",
        "Ann Li",
    ]


async def test_two_people_can_swap_cards_in_one_file(site, sheets):
    await site.act("person_set", name="Bob", cards=[BOB_ID])
    rows = [["Name", "Cards"], ["Bob", ALICE_ID], ["Alice", BOB_ID]]
    assert counts(await sheets.people(rows)) == (0, 2, 0)
    assert await site.show(BOB) == OPENS
    assert await site.show(ALICE) == (False, "another_door")
    assert AccessService.of(site.hass).store.roster.withdrawn == {}


@pytest.mark.parametrize("language", ["en", "ru"])
async def test_all_errors_come_at_once_and_nothing_changes(
    hass, site, sheets, language
):
    await speak(hass, language)
    before = people(hass)
    rows = [
        ["Id", "Name", "Cards", "Doors", "Groups", "First day", "Last day", "Note"],
        ["", "Fine", BOB_ID, "front; lock.front"],
        ["", "Twice", "133,14135", "Back", "Nobody", "2027-02-30"],
        ["a b", "Rules", ALICE_ID, "", "", "2027-02-01", "2027-01-01", "x" * 1001],
        ["", "", "0000001234"],
        ["", "FINE"],
        ["9", "One"],
        ["9", "x" * 101],
    ]
    outcome = await sheets.people(rows)
    assert sorted(places(outcome)) == [
        *((3, c) for c in ("Cards", "Doors", "First day", "Groups")),
        *((4, c) for c in ("Cards", "Id", "Last day", "Note")),
        *((5, "Name"), (6, "Name"), (8, "Id"), (8, "Name")),
    ]
    said = {(e["row"], e["column"]): e["message"] for e in outcome["errors"]}
    assert ("row 2" if language == "en" else "строке 2") in said[3, "Cards"]
    assert "Alice" in said[4, "Cards"]
    assert (outcome["added"], people(hass)) == (0, before)
    with fails_with("sheet_has_errors"):
        path = {"path": str(sheets.folder / "list")}
        await hass.services.async_call(DOMAIN, "import_people", path, True)


async def test_a_card_that_an_unchanged_row_keeps_is_in_two_rows(site, sheets):
    rows = [["Name", "Cards"], ["Bob", ALICE_ID], ["Alice", ALICE_ID]]
    (error,) = (await sheets.people(rows))["errors"]
    assert (error["row"], "row 3" in error["message"]) == (2, True)


async def test_the_columns_of_other_systems(site, sheets):
    rows = [
        [
            "Last Name",
            "First Name",
            "Facility",
            "Card 1",
            "Card 2",
            "Enabled",
            "Door",
            "Expiry",
        ],
        ["Sample", "Bob", "133", "0014135", "7", "TRUE", "Front", "31.12.9999"],
        ["Примеров", "Иван", "", "0000001234", "0000005678", "", "", "never"],
    ]
    assert counts(await sheets.people(rows)) == (2, 0, 0)
    assert await site.show(BOB) == OPENS
    assert site.cards("Bob Sample") == ["133,14135", "133,00007"]
    assert site.person("Bob Sample").valid_until is None
    assert site.cards("Примеров Иван") == ["0000001234", "0000005678"]
    assert site.person("Примеров Иван").suspended
    assert counts(await sheets.people(rows)) == (0, 0, 2)


async def test_an_empty_home_assistant_gets_its_entry_and_the_groups(hass, sheets):
    rows = [["Name", "Cards", "Groups"], ["A", BOB_ID, "Staff"], ["B", "", "staff"]]
    assert places(await sheets.people(rows)) == [(2, "Groups"), (3, "Groups")]
    assert (
        "no door has"
        in (await sheets.people("Name,Doors\nA,X"))["errors"][0]["message"]
    )
    tried = await sheets.people(rows, add_groups=True, dry_run=True)
    assert rows_of(await sheets.export("people")) == []
    assert hass.config_entries.async_entries(DOMAIN) == []
    assert await sheets.people(rows, add_groups=True) == tried
    assert (counts(tried), places(tried, "notes")) == (
        (2, 0, 0),
        [(None, "Groups"), (None, "Doors")],
    )
    assert [group.name for group in AccessService.of(hass).groups.values()] == ["Staff"]


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("ending", ["csv", "xlsx"])
async def test_an_export_comes_back_unchanged(hass, site, sheets, language, ending):
    await speak(hass, language)
    await site.act("group_set", name="a; b", doors=[LOCK])
    cards = [
        "5733407",
        "087.31776",
        "12345",
        "00577C2F",
        "0x12345678",
        "04BD1742CE2084",
    ]
    await site.act("person_set", name="Alice", cards=cards, valid_from="1066-10-14")
    for text in NASTY:
        name = text.replace("\x07", "")
        await site.act(
            "person_set", name=name, note=text, groups=["a; b"], suspended=True
        )
    await site.act(
        "person_set", name="Alice", person_id="twin", valid_until="2027-12-31"
    )
    before, log = people(hass), await site.log("reason")
    content = await sheets.export("people", ending)
    assert counts(await sheets.people(content)) == (0, 0, len(before))
    assert (people(hass), await site.log("reason")) == (before, log)
    header, note = (
        (rows := rows_of(content))[0],
        "Note" if language == "en" else "Примечание",
    )
    assert len(header) == 9
    mark = "'" if ending == "csv" else ""
    assert {f"{mark}=1+1", f"{mark}000101"} <= {row[note] for row in rows}


async def test_an_export_sets_up_another_installation(hass, site, sheets):
    await site.act("person_set", name="=1+1", note="000101", cards=["087,31770"])
    before, content = people(hass), await sheets.export("people")
    for key in before:
        await site.act("person_remove", person_id=key)
    assert counts(await sheets.people(content)) == (2, 0, 0)
    assert people(hass) == before


async def test_on_a_full_disk_only_what_is_taken_away_holds(hass, site, sheets):
    with full_disk(), fails_with("storage_failed"):
        await sheets.people([["Name"], ["Bob"]])
    rows = [
        ["Name", "Cards", "Doors"],
        ["Alice", "", "Front"],
        ["Bob", BOB_ID, "Front"],
    ]
    with full_disk():
        with fails_with("access_stored_in_part"):
            await sheets.people(rows)
        assert await site.show(ALICE) == (False, "withdrawn_card")
        assert await site.show(BOB) == UNKNOWN
    assert counts(await sheets.people(rows)) == (1, 0, 1)


async def test_a_suspension_during_an_import_holds(hass, site, sheets):
    rows = [
        ["Name", "Note"],
        ["Alice", "x"],
        *([f"Sample {n}", ""] for n in range(500)),
    ]
    importing = asyncio.create_task(sheets.people(rows))
    changes = AccessService.of(hass).parts.changes
    while not changes._turn.locked():  # noqa: ASYNC110, SLF001
        await asyncio.sleep(0)
    await call(hass, "turn_on", SUSPENDED)
    assert counts(await importing) == (500, 1, 0)
    await site.restart()
    assert (site.person("Alice").note, site.person("Alice").suspended) == ("x", True)


@pytest.mark.parametrize("kind", ["people", "meters"])
async def test_only_an_administrator_imports_or_exports(sheets, resident, kind):
    with pytest.raises(Unauthorized):
        await sheets.load(kind, "Name,IMEI", user=resident)
    with pytest.raises(Unauthorized):
        await sheets.act(f"export_{kind}", resident)
