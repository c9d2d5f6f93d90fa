"""A file means the same however it was saved, or its error names the cause."""

from datetime import date, datetime
import io
import os
import re
from zipfile import ZIP_DEFLATED, ZipFile

from hypothesis import given, strategies as st
from openpyxl.utils.datetime import CALENDAR_MAC_1904
import pytest

from custom_components.fieldlink.access.model.people import Card
from custom_components.fieldlink.imports.cards import CardReader
from custom_components.fieldlink.imports.layouts import LAYOUTS, PEOPLE
from custom_components.fieldlink.links.errors import InputError
from custom_components.fieldlink.sheets.cells import Figure, Power, escaped, unescaped
from custom_components.fieldlink.sheets.days import DayReader
from custom_components.fieldlink.sheets.reading import read_book
from custom_components.fieldlink.sheets.values import NumberReader, split_names
from tests.common import fails_with

from .conftest import as_csv, as_xlsx, counts, places, rows_of

ROWS = [
    ["ФИО", "Карты", "Последний день", "Приостановлен", "Примечание"],
    ["Пример Один", "087,31775", "31.12.2027", "да", "две\nстроки; с, знаками"],
    ["Пример Два", "0005733408", "", "", ""],
]
TITLED = [
    ["Список жильцов"],
    [],
    *ROWS[:2],
    [],
    ["", ""],
    ROWS[2],
    ["Итого: 2 человека", "2"],
]
TYPED = [
    [" NOTE", "suspended ", "Valid until", "Card number", "Full name"],
    [ROWS[1][4], True, date(2027, 12, 31), 87.31775, "Пример\nОдин"],
    [None, False, None, 5733408, " Пример\u00a0Два"],
]


def with_notes_first(sheet):
    sheet.parent.create_sheet("Notes", 0).append(["Name"])
    sheet.parent.create_sheet("Old", 0).sheet_state = "hidden"
    for row in TYPED[:1] * 2:
        sheet.parent["Old"].append([*row, "Id"])
    sheet.parent.active = sheet


def table_of(content):
    return read_book(content, LAYOUTS, "en").tables[PEOPLE]


def cards_of(column):
    return [Card.parse(text).text for text in CardReader(column).texts(column[0])]


def rezipped(content, name, change):
    file = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as old, ZipFile(file, "w", ZIP_DEFLATED) as new:
        for each in old.namelist():
            new.writestr(
                each, change(old.read(each)) if name in each else old.read(each)
            )
    return file.getvalue()


def refusal(read, *values):
    with pytest.raises(InputError) as caught:
        read(*values)
    return caught.value.key


FILES = {
    "commas": as_csv(ROWS),
    "a mark": as_csv(ROWS, ";", "utf-8-sig"),
    "windows": as_csv(TITLED, ";", "cp1251"),
    "unicode text": as_csv(ROWS, "\t", "utf-16"),
    "no mark": as_csv(ROWS, "\t", "utf-16-be"),
    "old mac": as_csv(ROWS).replace(b"\r\n", b"\r"),
    "separator line": b"sep=|\r\n" + as_csv(ROWS, "|"),
    "header repeated": as_csv([*ROWS[:2], ROWS[0], ROWS[2]]),
    "xlsx": as_xlsx(TITLED),
    "typed": as_xlsx(TYPED),
    "1904": as_xlsx(TYPED, lambda s: setattr(s.parent, "epoch", CALENDAR_MAC_1904)),
    "far right": as_xlsx(TYPED, lambda sheet: sheet.cell(2, 16384, "x")),
    "later sheet": as_xlsx(TYPED, with_notes_first),
    "wrong size": rezipped(
        as_xlsx(TYPED), "sheet1", lambda xml: re.sub(rb"A1:E3", b"A1:A1", xml)
    ),
}


@pytest.mark.parametrize("name", FILES)
async def test_a_file_means_the_same_however_it_was_saved(sheets, name):
    assert counts(await sheets.people(FILES[name])) == (2, 0, 0)
    second, first = rows_of(await sheets.export("people", "xlsx"))
    assert (second["Name"], second["Cards"].zfill(10)) == ("Пример Два", "0005733408")
    assert (second["Last day"], second["Suspended"]) == (None, "no")
    assert (first["Name"], first["Cards"].replace(".", ",")) == (
        "Пример Один",
        "087,31775",
    )
    assert first["Last day"] == datetime.fromisoformat("2027-12-31")
    assert (first["Suspended"], first["Note"]) == ("yes", ROWS[1][4])
    assert counts(await sheets.people(FILES["commas"])) == (0, 0, 2)


def test_western_letters_are_not_taken_for_russian_ones():
    table = table_of(
        as_csv([["Name"], ["Sample Müller"], ["Exemple José"]], ";", "cp1252")
    )
    assert table.column("name") == ["Sample Müller", "Exemple José"]


@pytest.mark.parametrize("save", [as_csv, as_xlsx])
async def test_an_error_has_the_row_that_the_spreadsheet_shows(sheets, save):
    rows = [*TITLED[:-1], ["Пример Три", "", "скоро"]]
    rows[2] = [*rows[2], "Телефон"]
    outcome = await sheets.people(save(rows))
    assert places(outcome) == [(8, "Последний день")]
    assert outcome["ignored_columns"] == ["Телефон"]


def test_totals_are_skipped_and_names_like_them_are_not():
    table = table_of("Name\nИтого по дому\nA\nTotal: 2\nTotal Security\n".encode())
    assert (table.column("name"), len(table.notes)) == (["A", "Total Security"], 2)


async def test_a_header_can_say_that_cards_are_hex(sheets):
    await sheets.people("Name;Card (hex)\nA;123456\n")
    assert rows_of(await sheets.export("people"))[0]["Cards"] == "0x00123456"


def test_a_header_with_more_to_it_is_another_column():
    header = (
        "ФИО;Карта;Карта (утеряна);Двери (запрещены);"
        "Действует до (включительно);Suspended (Y/N);Тип;Объект"
    )
    ignored = ["Карта (утеряна)", "Двери (запрещены)", "Тип", "Объект"]
    assert table_of(header.encode()).ignored == ignored
    assert table_of(b"Name,Phone\nAlice,123").column("name") == ["Alice"]


def test_columns_and_sheets_that_are_not_read_are_named():
    rows = [["Name", "Phone", None, "Resident"], ["A", "1", "x", "B"]]
    assert table_of(as_xlsx(rows)).ignored == ["Phone", "C", "Resident"]
    rows[0][1] = "Note"
    content = as_xlsx(
        rows, lambda s: s.parent.create_sheet("Entrance 2").append(rows[0])
    )
    assert read_book(content, LAYOUTS, "en").ignored == ["Entrance 2"]


@pytest.mark.parametrize(
    ("content", "place", "words"),
    [
        ("Name,Cards,Note\nA,087,31775,x\n", (2, "D"), "more cells"),
        ("Name,Cards,Note\nA,087,31775,\n", (2, "D"), "more cells"),
        ("Name;Note;Note\nA;;\n", (1, "Note"), "means the same"),
        ("Name;Note\nA;#Н/Д\n", (2, "Note"), "formula"),
        (as_xlsx([["Name", "Note"], ["A", "#REF!"]]), (2, "Note"), "formula"),
        (as_xlsx([["Name", "Cards"], ["A", "=B9"]]), (2, "Cards"), "formula"),
        ("Name;Cards\nA;3,13397E+14\n", (2, "Cards"), "digits are lost"),
        (as_xlsx([["Name", "Cards"], ["A", 5e15]]), (2, "Cards"), "digits are lost"),
        (
            as_xlsx([["Name", "Cards"], ["A", date(2026, 5, 12)]]),
            (2, "Cards"),
            "a date",
        ),
        ("Name;Cards\nA;2026-05-12\n", (2, "Cards"), "a date"),
        ("Name;Cards\n?????? ????;\n", (2, "Name"), "Letters were lost"),
        ("Name;Last day\nA;03/04/2027\n", (2, "Last day"), "either number"),
        ("Name;Last day\nA;46387\n", (2, "Last day"), "turned into a number"),
        ("Name;First day\nA;9999-12-31\n", (2, "First day"), "no date"),
        ("Name;Note;Suspended\nA;;no\nB;", (3, "Suspended"), "cut off"),
        ("Name;Note\nA;\nName;Cards;Note\nB;;\n", (1, "A"), "is a header"),
        ("Name;Id;Note\nA;;\nName;Note\nB;\n", (3, "A"), "is a header"),
        ("Name;Note\nA;\nФИО;Примечание\n", (3, "A"), "is a header"),
        ("Name;Facility;Cards\nA;92;101, 102\n", (2, "Cards"), "or two cards"),
        ("Id;Note\n7;\n", (2, "Name"), "Nobody has this Id"),
        (
            as_xlsx(
                [["Name", "Last day"], ["A", date(2027, 3, 4)], ["B", "25/12/2026"]]
            ),
            (2, "Last day"),
            "swapped",
        ),
        ("Name;Suspended\nA;perhaps\n", (2, "Suspended"), "neither yes nor no"),
    ],
    # A workbook's bytes have the time in them.
    ids=lambda value: "xlsx" if isinstance(value, bytes) else None,
)
async def test_what_is_spoilt_or_ambiguous_names_its_cause(
    sheets, content, place, words
):
    outcome = await sheets.people(content)
    assert places(outcome) == [place]
    assert words in outcome["errors"][0]["message"]


def test_a_merged_cell_holds_for_all_its_rows_and_a_format_gives_zeros_back():
    def edit(sheet):
        sheet.merge_cells("C2:C4")
        sheet["A2"].number_format = "000000"

    rows = [["Id", "Name", "Note"], [101, "A", "Flat 1"], [2, "B"], [3, "C"], [4, "D"]]
    table = table_of(as_xlsx(rows, edit))
    assert [r.cells["note"] for r in table.records] == [*["Flat 1"] * 3, ""]
    assert table.column("id") == ["000101", "2", "3", "4"]


def too_long(rows):
    line = b'<row><c t="inlineStr"><is><t>Name</t></is></c></row>'
    return rezipped(
        as_xlsx([["Name"]]),
        "sheet1",
        lambda x: x.replace(b"</row>", b"</row>" + line * rows),
    )


@pytest.mark.parametrize(
    ("make", "key"),
    [
        (lambda: b"", "sheet_empty"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(99), "sheet_old_format"),
        (lambda: as_xlsx(ROWS)[:999], "sheet_unreadable"),
        (
            lambda: rezipped(as_xlsx(ROWS), "sheet1", lambda x: x[:-99]),
            "sheet_unreadable",
        ),
        (lambda: b"\xff\xfeN\x00a", "sheet_unreadable"),
        (lambda: b"A;0005733407\nB;0005733408", "sheet_no_header"),
        (lambda: b'Name;Note\nA;"open\nB;x\n', "sheet_open_quote"),
        (lambda: b"IMEI;Name\n", "sheet_is_of_meters"),
        (lambda: b"Name;Pulse weight\nCold water;10 L", "sheet_is_of_meters"),
        (lambda: b"Name\n" + b"x" * 10**7, "sheet_too_large"),
        (lambda: b"Name\n" + b"x\n" * 20_001, "sheet_too_many_rows"),
        (lambda: too_long(20_001), "sheet_too_many_rows"),
        (
            lambda: rezipped(as_xlsx(ROWS), "styles", lambda x: x + b" " * 10**8),
            "sheet_unpacks_too_large",
        ),
    ],
)
async def test_a_file_that_cannot_be_read_raises(sheets, make, key):
    with fails_with(key):
        await sheets.people(make())


def test_the_largest_number_of_rows_is_read_and_empty_ones_do_not_count():
    assert len(table_of(b"Name\n" + b"x\n;\n" * 20_000).records) == 20_000


async def test_a_path_has_to_stay_in_an_allowed_folder(hass, sheets):
    folder, outside = sheets.folder, sheets.folder.with_name("lists2")
    outside.mkdir()
    for each in (folder, outside):
        (each / "a.csv").write_text("Name\nA")
    (folder / "file.csv").symlink_to(outside / "a.csv")
    (folder / "dangling.csv").symlink_to(outside / "none.csv")
    (folder / "way").symlink_to(outside)
    os.mkfifo(folder / "pipe")
    for path in ("../lists2/a.csv", "file.csv", "way/a.csv", "dangling.csv", "a\0"):
        with fails_with("sheet_path_not_allowed"):
            await sheets.act("import_people", path=f"{folder}/{path}")
    for path in ("none.csv", "pipe", "."):
        with fails_with("sheet_not_found"):
            await sheets.act("import_people", path=f"{folder}/{path}")
    outcome = await sheets.act("import_people", path=" lists2/../lists/a.csv")
    assert counts(outcome) == (1, 0, 0)


@pytest.mark.parametrize(
    ("column", "first"),
    [
        (["03/04/2027", "31/12/2027"], "2027-04-03"),
        (["03/04/2027", "12/31/2027"], "2027-03-04"),
        (["3/4/27", "13/4/27"], "2027-04-03"),
        (["03-04-2027", "13-04-2027"], "2027-04-03"),
        (["04/04/2027"], "2027-04-04"),
        (["03.04.27"], "2027-04-03"),
        (["3.4.2027 г."], "2027-04-03"),
        (["2027/04/03 8:05"], "2027-04-03 08:05"),
        (["4/13/2027 12:30:00 AM"], "2027-04-13 00:30"),
        (["2027-04-03T08:00:00Z"], "2027-04-03 08:00Z"),
        (["3 апреля 2027"], "2027-04-03"),
        (["03-May-27"], "2027-05-03"),
        (["March 3, 2027"], "2027-03-03"),
        (["N.A."], None),
        (["—"], None),
    ],
)
def test_dates(column, first):
    assert DayReader(column).moment(column[0]) == (
        first and datetime.fromisoformat(first)
    )


@pytest.mark.parametrize(
    ("column", "key"),
    [
        (["03/04/2027", "2027-12-31", "31.12.2027"], "sheet_ambiguous_day"),
        (["03/04/2027", "13/04/2027", "04/13/2027"], "sheet_ambiguous_day"),
        *(
            ([x], "invalid_day")
            for x in (
                "?",
                "never",
                "31.12.99",
                "27-12-31",
                "31.02.2027",
                "30.12.1899",
                "13/13/27",
            )
        ),
    ],
)
def test_what_is_no_date(column, key):
    assert refusal(DayReader(column).day, column[0]) == key


@pytest.mark.parametrize(
    ("cells", "separator", "is_clear"),
    [
        (["1,234"], ";", True),
        (["1,234", "12,5"], ",", True),
        (["1,234"], ",", False),
        (["1,234", "12.5"], ";", False),
        (["1.234"], ",", True),
        (["1.234", "1.234,5"], ";", False),
        (["1.234", "0,5", "0.5"], ";", True),
        ([Figure("1.234"), "12,5"], "", True),
    ],
)
def test_thousands_or_decimals(cells, separator, is_clear):
    read = NumberReader(cells, separator).typed
    if is_clear:
        assert read(cells[0]) in (cells[0], 1.234)
    else:
        assert refusal(read, cells[0]) == "ambiguous_number"


def test_a_name_in_a_list_may_have_a_comma():
    doors = {"Gate, north": 1, "Gate": 2, "Bins": 3}
    found = split_names("Gate, north; Gate,Bins\nRoof;", doors.get)
    assert found == ([1, 2, 3], ["Roof"])


@given(st.text("'=+-@,; 0E.#N/A!x", max_size=8))
def test_escaping_loses_nothing(text):
    assert unescaped(escaped(text)) == text


@pytest.mark.parametrize(
    ("column", "first"),
    [
        (["1234"], ["0000001234"]),
        (["5733407", "0005733408"], ["0005733407"]),
        (["5733407.0", "5799999"], ["0005733407"]),
        (["131775"], ["0131775"]),
        (["12345,67890"], ["0000012345", "0000067890"]),
        (["087,31775, 088,00012"], ["087,31775", "088,00012"]),
        (["087 31775|88:12"], ["087,31775", "088,00012"]),
        (["87,3177", "087,31770"], ["087,03177"]),
        (["0005733407 0005733408"], ["0005733407", "0005733408"]),
        (["75-00-57-7C-1F, 75 00 85 37 37"], ["75-00-57-7C-1F", "75-00-85-37-37"]),
        (["Em-Marine[7500] 087,31775\n313397E9"], ["75-00-57-7C-1F", "313397E9"]),
        (["100853737", "7500577C1F", "7500577C2F"], ["01-00-85-37-37"]),
        (["123456", "00577C1F", "00577C2F"], ["0x00123456"]),
        (["5733407", "7500577C1F", "1EA68671"], ["0005733407"]),
        (["0; -"], []),
        (["08731775", "0001234567"], ["08731775"]),
        (["5 733 407\n5 733 408; 5,733,409"], ["5733407", "5733408", "5733409"]),
        (["250,100", "16 000 001", "250,10000"], ["250,00100"]),
        (["733 407", "5 799 999"], ["0000733407"]),
        ([f"{n}00012" for n in range(87, 117)], ["087,00012"]),
    ],
)
def test_a_notation_is_decided_for_a_whole_column(column, first):
    assert cards_of(column) == first


@pytest.mark.parametrize(
    ("column", "key"),
    [
        (["87,3177", "87,31775"], "sheet_card_fraction"),
        ([Figure("87.3177"), "087,31770"], "sheet_card_fraction"),
        ([Power("123400000")], "sheet_digits_lost"),
        (["lost"], "invalid_card"),
        (["12345,6789"], "sheet_card_fraction"),
        ([Figure("12345.12346")], "sheet_card_fraction"),
    ],
)
def test_what_is_no_card(column, key):
    assert refusal(cards_of, column) == key
