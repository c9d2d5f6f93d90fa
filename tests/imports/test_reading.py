"""A file means the same however it was saved, or its error names the cause."""

from datetime import date, datetime, time, timedelta
from functools import partial
import io
import os
from pathlib import Path
import re
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from unittest.mock import patch
import weakref
from zipfile import ZIP_DEFLATED, ZipFile

from aiohttp import ClientError
from homeassistant.components.websocket_api import current_connection
from homeassistant.helpers.translation import async_load_integrations
from hypothesis import given, strategies as st
from openpyxl import load_workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904
import pytest

from custom_components.fieldlink.access.model.people import Card
from custom_components.fieldlink.base.runtime.errors import translate
from custom_components.fieldlink.base.runtime.parsing import reading_field
from custom_components.fieldlink.imports.cards import CardReader
from custom_components.fieldlink.imports.layouts import LAYOUTS, PEOPLE
from custom_components.fieldlink.links.errors import InputError
from custom_components.fieldlink.sheets import workbook
from custom_components.fieldlink.sheets.cells import (
    Fault,
    Figure,
    Power,
    Stamp,
    cleaned,
    escaped,
    from_text,
    require_sound,
    shows,
    unescaped,
)
from custom_components.fieldlink.sheets.columns import (
    Column,
    Layout,
    Match,
    column_letters,
    keyword,
)
from custom_components.fieldlink.sheets.days import DayReader
from custom_components.fieldlink.sheets.download import Downloads
from custom_components.fieldlink.sheets.files import FORMATS, Money, Notation, csv_lines
from custom_components.fieldlink.sheets.reading import (
    read_allowed,
    read_book,
    read_file,
)
from custom_components.fieldlink.sheets.table import Record
from custom_components.fieldlink.sheets.values import (
    NumberReader,
    parse_code,
    parse_flag,
    split_names,
    with_zeros_of,
)
from custom_components.fieldlink.sheets.workbook import read_workbook
from tests.common import attempt, error, fails_with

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


PAIRS = [f"{n}00012" for n in range(87, 117)]


@pytest.mark.parametrize(
    ("column", "is_hex", "first", "remark"),
    [
        (["123456", "577C1F0", "577C2F0"], False, "0x00123456", "sheet_cards_are_hex"),
        (
            ["123456", "577C1F00", "577C2F00", "7500577C1F"],
            False,
            "0x00123456",
            "sheet_cards_are_hex",
        ),
        (["123456", "12345678"], True, "0x00123456", "sheet_cards_are_hex"),
        (["123456", "123456789"], True, "0x0000123456", "sheet_cards_are_hex"),
        (["123456", "7500577C1F"], True, "0x0000123456", "sheet_cards_are_hex"),
        (["0123456"], True, "0123456", None),
        (["1577C1F"], False, "01577C1F", None),
        (["1577C1F", "1", "2"], False, "1577C1F", None),
        (PAIRS, False, "87:12", "sheet_cards_are_pairs"),
        (PAIRS[:-1], False, "8700012", None),
        ([f"87{n:05}" for n in range(30)], False, "8700000", None),
        (["131775", "25565535"], False, "0131775", None),
        (["131775", "25600000"], False, "0000131775", None),
        (["131775", "25565536"], False, "0000131775", None),
        (["12345,67891"], False, "0000012345", None),
        (["1 ; '5733407'"], False, "0000000001", None),
    ],
)
def test_lost_zeros_are_put_back_and_a_guess_is_remarked_on(
    column, is_hex, first, remark
):
    reader = CardReader(column, is_hex=is_hex)
    assert reader.remark is None
    assert reader.texts(column[0])[0] == first
    assert (reader.remark and reader.remark.key) == remark


@pytest.mark.parametrize(
    ("cell", "facility", "expected"),
    [
        ("31775", "87", ["87:31775"]),
        ("0000065535", "87", ["87:65535"]),
        ("65536", "87", ["0000065536"]),
        ("131775", "87", ["0131775"]),
        ("080,31775", "80", ["080,31775"]),
        ("80,31775", "080", ["80,31775"]),
        ("80,31775", "8", error("sheet_one_card_or_two", value="80,31775")),
        ("12345,6789", "", error("sheet_card_fraction", value="12345,6789")),
        ("87,3177; 5733407", "", error("sheet_card_fraction", value="87,3177")),
        ("'87,31775;'5733407'", "", ["87,31775", "5733407"]),
        ("5733407.0|5733408.0", "", ["5733407", "5733408"]),
    ],
)
def test_a_cell_is_read_with_its_facility_code(cell, facility, expected):
    assert attempt(CardReader([cell]).texts, cell, facility=facility) == expected


def test_a_card_that_the_person_has_keeps_its_spelling():
    assert CardReader(["12345"]).texts("12345", own=["12345"]) == ["12345"]


SMALL = Layout(
    {
        "name": Column("Name", "Имя", "person, full name"),
        "id": Column("Id", "Ид", is_code=True),
        "cards": Column("Card", "Карта", is_code=True, is_list=True),
        "note": Column("Note", "Заметка"),
    },
    ({"name"}, {"id", "cards"}),
)


def small(content, language="en"):
    content = content.encode() if isinstance(content, str) else content
    return read_book(content, [SMALL], language).tables[SMALL]


def said(findings):
    return [
        (f.row, f.column, error(f.error.key, **f.error.placeholders)) for f in findings
    ]


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("plain's", "plain's"),
        ("=1", "'=1"),
        ("007", "'007"),
        ("#N/A", "'#N/A"),
        ("a; =1,@2", "a; '=1,'@2"),
    ],
)
def test_what_a_spreadsheet_would_not_take_for_text_is_escaped(text, cell):
    assert (escaped(text), from_text(f" {cell} ")) == (cell, text)
    assert not isinstance(from_text(cell), Fault)


def test_a_cell_is_cleaned_of_what_shows_nothing():
    assert cleaned(" a_x000D_\nb\r\nc\rd\u200be\tи\u0306 ") == "a\nb\nc\nde й"
    assert (type(from_text("#REF!")), from_text("#REF!")) == (Fault, "#REF!")
    assert type(from_text("#1")) is str
    assert [shows(cell, "'=1 ") for cell in ("'=1 ", "'=1", "=1", "1")] == [
        True,
        True,
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("cell", "as_text", "as_code"),
    [
        (Fault("="), "sheet_formula_failed", "sheet_formula_failed"),
        (Stamp("2027-01-01"), None, "sheet_became_a_date"),
        ("3,1E+14", None, "sheet_digits_lost"),
        ("a\ufffd", "sheet_letters_lost", "sheet_letters_lost"),
        ("??? 1", "sheet_letters_lost", "sheet_letters_lost"),
        ("who???", None, None),
        ("??", None, None),
    ],
)
def test_a_spoilt_cell_is_refused(cell, as_text, as_code):
    assert attempt(require_sound, cell, is_code=False) == (as_text and error(as_text))
    assert attempt(require_sound, cell, is_code=True) == (as_code and error(as_code))


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        (["01/13/2027"], "2027-01-13"),
        (["01/01/2027"], "2027-01-01"),
        (["1901-01-01"], "1901-01-01"),
        (["２０２７-04-03"], "2027-04-03"),
        (["03/04/2027", "13/04/2027", "32/04/2027", "04/32/2027"], "2027-04-03"),
        (["4/13/2027 12:30 PM"], "2027-04-13 12:30"),
        (["4/13/2027 1:30 pm"], "2027-04-13 13:30"),
        (["4/13/2027 1:30 am"], "2027-04-13 01:30"),
        ([Stamp("2027-03-04"), Stamp("2027-03-13"), "25/12/2026"], "2027-03-04"),
        ([Stamp("2027-03-03 10:00"), "25/12/2026"], "2027-03-03 10:00"),
        ([Stamp("2027-03-04")], "2027-03-04"),
        (["2027-03-04", Stamp("2027-03-04 10:00"), "25/12/2026"], "2027-03-04"),
        (
            [Stamp("2027-03-12"), Stamp("10:00:00"), "25/12/2026"],
            error("sheet_days_swapped"),
        ),
        (["03/04/2027"], error("sheet_ambiguous_day", value="03/04/2027")),
        (["46387,5"], error("sheet_day_as_number", value="46387,5")),
        (["x" * 41], error("invalid_day", value="x" * 40)),
        (["2027-04-03" + "8:05".rjust(30)], "2027-04-03 08:05"),
    ],
)
def test_a_moment_is_read_or_refused(column, expected):
    if isinstance(expected, str):
        expected = datetime.fromisoformat(expected)
    assert attempt(DayReader(column).moment, column[0]) == expected


def test_only_an_end_can_be_never():
    reader = DayReader([])
    assert reader.day("Never", is_end=True) is None
    assert reader.day("3.4.2027 8:00", is_end=True) == date(2027, 4, 3)
    assert reader.day("") is None


@pytest.mark.parametrize(
    ("cells", "separator", "expected"),
    [
        ([Figure("1.234")], ",", 1.234),
        (["１２ m³"], ",", "12 m3"),
        (["1.234"], ";", "1.234"),
        (["1.234", "1,234,567"], ",", "1.234"),
        (["1,234", "1,234,56"], ",", error("ambiguous_number")),
        (["1 ,234. L", "0.5"], ";", error("ambiguous_number")),
        (["1,234", Figure("0.5"), "none"], ";", "1,234"),
    ],
)
def test_a_number_is_passed_on_as_typed(cells, separator, expected):
    assert attempt(NumberReader(cells, separator).typed, cells[0]) == expected


def test_a_code_loses_its_decimals_and_gets_known_zeros_back():
    cells = ("—", "０12.00", "12,0", "12.5")
    assert [parse_code(cell) for cell in cells] == ["", "012", "12", "12.5"]
    known = (None, "0012", "0013", "1")
    assert [with_zeros_of(each, "12") for each in known] == ["12", "0012", "12", "12"]
    assert with_zeros_of("001A", "1A") == "1A"


def test_yes_and_no():
    assert [parse_flag(cell) for cell in ("✓", "Да", "1.0")] == [True] * 3
    assert [parse_flag(cell) for cell in ("", "-", "No", "0,00")] == [False] * 4
    assert attempt(parse_flag, "?" * 101) == error("sheet_yes_or_no", value="?" * 100)


def test_every_unknown_name_in_a_list_is_told():
    assert split_names("a, -, b", {}.get) == ([], ["a", "b"])


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("ИМЯ", Match("name", 0)),
        ("Full_name", Match("name", 1)),
        ("Name".ljust(100), Match("name", 0)),
        ("Name".ljust(101), None),
        ("Note [m3, X]", Match("note", 2, "m3, X")),
        ("Card (HEX)", Match("cards", 2, "HEX")),
        ("Card (lost)", None),
        ("Card 2", Match("cards", 0)),
        ("Note 2", None),
        ("", None),
    ],
)
def test_a_header_names_its_column(header, expected):
    # A layout of its own, as one keeps its names once it has worked them out.
    assert Layout(SMALL.columns, ()).match(header) == expected


def test_columns_have_titles_and_letters():
    assert SMALL.titles(["id", "name"], "ru-RU") == ["Ид", "Имя"]
    assert SMALL.titles(["id"], "de") == ["Id"]
    assert [column_letters(i) for i in (0, 25, 26, 53, 702)] == [
        "A",
        "Z",
        "AA",
        "BB",
        "AAA",
    ]
    assert keyword("Ёж_Ｎo. 1") == "ежno1"


def test_a_file_is_read_up_to_its_limit_and_only_where_allowed():
    with TemporaryDirectory() as folder:
        path = Path(folder).resolve() / "list"
        assert attempt(read_file, path) == error("sheet_not_found")
        path.write_bytes(b"Name")
        assert read_allowed(path, str(path).__eq__) == b"Name"
        for refused in (path, path.with_name("\0")):
            assert attempt(read_allowed, refused, lambda _: False) == error(
                "sheet_path_not_allowed"
            )
        os.truncate(path, 10**7)
        assert len(read_file(path)) == 10**7
        os.truncate(path, 10**7 + 1)
        assert attempt(read_file, path) == error("sheet_too_large", limit=10)


@pytest.mark.parametrize(
    ("encoding", "mark"),
    [
        ("utf-8", b""),
        ("utf-8-sig", b""),
        ("utf-16", b""),
        ("utf-16-be", b"\xfe\xff"),
        ("utf-16-le", b""),
        ("utf-16-be", b""),
        ("cp1251", b""),
    ],
)
def test_an_encoding_is_told_by_the_bytes(encoding, mark):
    table = small(mark + "Имя;Заметка\nПример Один;Ёж\n".encode(encoding))
    assert [r.cells for r in table.records] == [{"name": "Пример Один", "note": "Ёж"}]


@pytest.mark.parametrize(
    ("content", "names", "separator"),
    [
        (b"\xef\xbb\xbfName\nA\xff", ["A\ufffd"], ";"),
        (b"Name\n\xc0", ["А"], ";"),
        ("Name\nĀ".encode("utf-16-le"), ["Ā"], ";"),
        ("Имя\nЀЀ\nА\nБ\n".encode("utf-16-be"), ["ЀЀ", "А", "Б"], ";"),
        (b'sep="\nName,Note\nA,B', ["A"], ","),
        (b'Name\n"A\r\r\nB"', ["A\n\nB"], ";"),
        (b"Name\nAn odd zero\0in a long text", ["An odd zero in a long text"], ";"),
        (b"sep=|\nName|Note\nA;B|C", ["A;B"], "|"),
        (b'"sep= "\nName,Note\nA,B', ["A"], ","),
        (b"Title\nName\tPhone\nA\tB", ["A"], "\t"),
        (b'Note,Name\nx, "A,B"\n , \n', ["A,B"], ","),
        (b"Name,x\nA,B", ["A"], ","),
    ],
)
def test_a_separator_is_told_by_the_header(content, names, separator):
    table = small(content)
    assert (table.column("name"), table.separator, table.errors) == (
        names,
        separator,
        [],
    )


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (b";\n", error("sheet_empty")),
        (b"\xd0\xcf\x11\xe0", error("sheet_old_format")),
        (b"\xff\xfeN", error("sheet_unreadable")),
        (b"PK\x03\x04", error("sheet_unreadable")),
        (b'Name\nA\n"B\nC', error("sheet_open_quote", row=3)),
        (b'"Name"x\nName', error("sheet_open_quote", row=1)),
        (b'Nothing\n"B\nC', ({}, [""])),
    ],
)
def test_what_has_no_table_says_why(content, expected):
    assert attempt(read_book, content, [SMALL], "en") == expected


def test_one_row_too_many_is_refused():
    refused = error("sheet_too_many_rows", limit=20_000)
    assert attempt(small, b"Name\n" + b"x\n" * 20_001) == refused
    assert attempt(small, too_long(20_001)) == refused


def test_of_several_worksheets_that_with_most_columns_is_read():
    def book(*others):
        def add(sheet):
            for name, header in zip("BC", others, strict=False):
                sheet.parent.create_sheet(name).append(header)

        found = read_book(as_xlsx([["Name"]], add), [SMALL], "en")
        return len(found.tables), found.ignored

    assert book(["Name"]) == (0, ["Sheet", "B"])
    assert book(["Name", "Id"], ["Name", "Id", "Note"]) == (1, ["Sheet", "B"])


TWO_HEADERS = error("sheet_two_headers", row=1)


@pytest.mark.parametrize(
    ("content", "errors"),
    [
        (
            "Name;Note;Заметка\n",
            [(1, "Заметка", error("sheet_column_twice", other="Note"))],
        ),
        ("Person;Name\n", []),
        ("Name,Note\nA,b,\n", [(2, "C", error("sheet_row_too_long"))]),
        ("Name;Note\nA;b;c\n", [(2, "C", error("sheet_row_too_long"))]),
        ("Name;Note\nA;b;\n", []),
        ("Name;Id;Note\nA\nB;;\nC;", [(4, "Note", error("sheet_cut_off"))]),
        ("Name;Id;Note\nB;;\nC;\r", []),
        ("Name;Id;Note\nB;;\nC;\n", []),
        ("Name;Id;Note\nB;\nC;", []),
        ("Name;Id;Note\nB;;\nC;;", []),
        ("Name;Note\nName;Note\nЗаметка;Имя\n", [(3, "A", TWO_HEADERS)]),
        ("Person;Id;Note\nPerson;Id\n", [(2, "A", TWO_HEADERS)]),
        ("Name;Id;Note;x\nName;Id;y\n", [(2, "A", TWO_HEADERS)]),
        ("Name;Id;Note;x\nName;Id;y;z\n", []),
        ("Name;Note\nName\n", []),
        ("Name;Note\nA\nName;Id;Note\n", [(1, "A", error("sheet_two_headers", row=3))]),
        ("Name;Note\nName;Id;Note\n", []),
        ("Name\nA\nName;Id;Note\n", []),
    ],
)
def test_a_table_tells_what_is_wrong_with_its_shape(content, errors):
    table = small(content)
    assert (said(table.errors), table.has_errors()) == (errors, bool(errors))


def test_a_row_has_a_cell_for_each_column_that_is_read():
    table = small(
        "Person;Card (hex);Name (full);Card 2;Note, m3\n\n"
        "A;1;B;2;\nTotal\nC;;;3\nD,;;;;;x\n"
    )
    assert [(r.number, r.cells, r.lists) for r in table.records] == [
        (3, {"name": "A", "cards": "1\n2", "note": ""}, {"cards": ["1", "2"]}),
        (5, {"name": "C", "cards": "3", "note": ""}, {"cards": ["", "3"]}),
    ]
    assert table.units == {"name": "", "cards": "hex", "note": "m3"}
    assert (table.ignored, "note" in table, "id" in table) == (
        ["Name (full)", "F"],
        True,
        False,
    )
    assert said(table.notes) == [(None, "", error("sheet_total_skipped", row=4))]


def test_a_table_keeps_the_first_error_of_each_cell_and_its_copy_keeps_its_own():
    table = small("Name;Card;Card;Note\nA;1;1E+14;1E+14\nB;;;\nC;;;\n", "ru")
    a, b, c = table.records
    with table.reading(b, "note"):
        raise InputError("first")
    table.fail(b, "note", InputError("second"))
    table.note(None, "name", InputError("column"))
    other = table.copy()
    assert [
        table.read(a, key, str.lower) for key in ("name", "id", "cards", "note")
    ] == ["a", None, None, "1e+14"]
    for field in ("id", "no_column"):
        with table.reading(a, "name"), reading_field(field):
            raise InputError(field)
    table.note(a, "note", InputError("cell"))
    a.cells.clear()
    assert said(table.errors) == [
        (2, "Card", error("sheet_digits_lost")),
        (2, "Ид", error("id")),
        (2, "Name", error("no_column")),
        (3, "Note", error("first")),
    ]
    assert said(table.notes) == [
        (None, "Name", error("column")),
        (2, "Note", error("cell")),
    ]
    assert [table.has_errors(record) for record in (a, b, c)] == [True, True, False]
    assert [other.has_errors(record) for record in (a, b, c)] == [False, True, False]
    assert (other.errors, other.notes) == (table.errors[3:], table.notes[:1])
    assert other.column("name") == ["A", "B", "C"]


def test_cells_that_say_what_an_export_would_are_dropped():
    record = Record(2, {"name": "A", "note": "new", "cards": "1"}, {"cards": ["1", ""]})
    record.drop_unchanged({"name": "A", "note": "old", "cards": "1", "id": ""})
    assert record.cells == {"note": "new", "cards": "1"}


def test_a_workbooks_cells_keep_their_kind():
    moment = datetime.fromisoformat("2027-04-03 08:05:06")
    cases = [
        ("'=1 ", "General", str, "=1"),
        ("#REF!", "General", Fault, "#REF!"),
        ("=B9", "General", Fault, "="),
        (None, "General", str, ""),
        (True, "General", str, "TRUE"),
        (moment.date(), "yyyy-mm-dd", Stamp, "2027-04-03"),
        (moment - timedelta(seconds=0.4), "yyyy-mm-dd h:mm", Stamp, str(moment)),
        (moment + timedelta(seconds=0.4), "yyyy-mm-dd h:mm", Stamp, str(moment)),
        (time(8, 5), "h:mm", Stamp, "08:05:00"),
        (1.5, "0.00", Figure, "1.5"),
        (12, "0000", Figure, "0012"),
        (1200, "0.0E+00", Power, "1200"),
        (1e15 - 1, "General", Figure, "9" * 15),
        (-1e15, "General", Power, "-1.00000000000000E+15"),
    ]

    def edit(sheet):
        for column, (_, shown_as, *_) in enumerate(cases, 1):
            sheet.cell(2, column).number_format = shown_as

    (sheet,) = read_workbook(as_xlsx([[], [*(case[0] for case in cases), " "]], edit))
    ((number, cells),) = sheet.lines
    assert (sheet.name, number) == ("Sheet", 2)
    assert [(type(cell), cell) for cell in cells] == [case[2:] for case in cases]


def test_a_workbook_is_read_in_its_visible_sheets_and_first_hundred_columns():
    def edit(sheet):
        sheet.parent.create_sheet("Old", 0).sheet_state = "hidden"
        sheet["CV1"], sheet["CW1"], sheet["CW2"], sheet["ZZ2"] = "last", "x", "=A1", "x"
        sheet["C2"], sheet["D2"], sheet["A7"] = "down", "alone", "end"
        sheet.merge_cells("C2:C4")
        sheet.merge_cells("E2:E4")

    (sheet,) = read_workbook(as_xlsx([["a"], ["b"], [], ["c"], ["d"]], edit))
    assert sheet.lines == [
        (1, ["a", *[""] * 98, "last"]),
        (2, ["b", "", "down", "alone"]),
        (4, ["c", "", "down"]),
        (5, ["d"]),
        (7, ["end"]),
    ]


def with_sheet(rows, after=""):
    """A workbook whose only worksheet has this XML."""
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    xml = f'<worksheet xmlns="{space}"><sheetData>{rows}</sheetData>{after}</worksheet>'
    return rezipped(as_xlsx([]), "sheet1", lambda _: xml.encode())


def test_merged_ranges_cannot_keep_the_reader_busy():
    def merged(*lengths):
        ranges = "".join(f'<mergeCell ref="B9:C{9 + n}"/>' for n in lengths)
        content = with_sheet("", f"<mergeCells>{ranges}</mergeCells>")
        return attempt(lambda: read_workbook(content)[0].lines)

    assert merged(10**6, 10**6, 0) == []
    assert merged(10**6, *[0] * 40, 10**6, 1) == error("sheet_unreadable")


def test_a_formula_is_read_by_its_result_and_rows_go_on_after_a_gap():
    content = with_sheet('<row r="4"><c r="A4"><f>1+1</f><v>2</v></c></row>')
    assert read_workbook(content)[0].lines == [(4, ["2"])]


@patch.object(workbook, "_MOST_UNPACKED", 2 * 10**6)
def test_a_workbook_is_refused_by_its_size_before_it_is_parsed():
    content = as_xlsx([["Name"]])
    with ZipFile(io.BytesIO(content)) as archive:
        room = 2 * 10**6 - sum(member.file_size for member in archive.infolist())
    full, over = (
        rezipped(content, "styles", lambda x, n=n: x + b" " * n)
        for n in (room, room + 1)
    )
    assert read_workbook(full)[0].lines == [(1, ["Name"])]
    assert attempt(read_workbook, over) == error("sheet_unpacks_too_large", limit=2)
    for rows, key in ((20_001, "sheet_unreadable"), (20_002, "sheet_too_many_rows")):
        assert refusal(read_workbook, with_sheet("<v>1</v></row>" * rows)) == key


def test_a_file_that_cannot_be_opened_is_not_found():
    with patch.object(Path, "open", side_effect=PermissionError):
        assert attempt(read_file, Path(__file__)) == error("sheet_not_found")


def test_a_header_is_among_the_first_thirty_rows():
    for save in (as_csv, as_xlsx):
        books = (save([["x"]] * n + [["Name"]]) for n in (29, 30))
        assert [len(read_book(b, [SMALL], "en").tables) for b in books] == [1, 0]


def test_of_two_columns_that_with_the_better_name_is_read():
    assert small("Person;Name\nA;B\n").column("name") == ["B"]


def test_lines_may_end_as_on_an_old_mac_and_rows_differ_in_length():
    assert small("Name\rA\rB").column("name") == ["A", "B"]
    assert small("Name;Id;Note\nA").errors == []
    content = FORMATS["xlsx"].encode([["a", "b"], ["c"]], Notation())
    assert read_workbook(content)[0].lines == [(1, ["a", "b"]), (2, ["c"])]


@pytest.fixture
async def fetch(hass, sheets, hass_client_no_auth):
    """Gives the status, the type and the content behind a link, in German marks."""
    await hass.config.async_update(language="de", country="CH")
    await async_load_integrations(hass, {"fieldlink"})
    client = await hass_client_no_auth()

    async def fetch(url):
        response = await client.get(url)
        if response.status == 200:
            assert response.headers["Cache-Control"] == "no-store"
        return response.status, response.content_type, await response.read()

    return fetch


async def test_the_latest_files_are_kept_as_far_as_there_is_room(hass, fetch):
    def add(size, *names):
        return Downloads.of(hass).add(names, lambda: [[1.5, "a"]], size)

    sent = 200, "text/csv", b"\xef\xbb\xbf1.5;a\r\n"
    first, unknown = add(15_000_000, "a.b.csv", "a.pdf")
    (second,) = add(5_000_000, "b.csv")
    assert [await fetch(url) for url in (first, second)] == [sent, sent]
    assert (await fetch(unknown))[0] == 404
    (third,) = add(1, "c.csv")
    assert [await fetch(url) for url in (second, third)] == [sent, sent]
    status, _, text = await fetch(first)
    assert (status, b" expired" in text) == (404, True)


async def test_a_file_that_is_pushed_out_is_freed_at_once(hass, sheets):
    rows = partial(list, [])
    kept = weakref.ref(rows)
    Downloads.of(hass).add([], rows, 15_000_000)
    del rows
    Downloads.of(hass).add([], list, 5_000_001)
    assert kept() is None


async def test_a_link_does_not_depend_on_the_session_that_asked_for_it(hass, fetch):
    token = current_connection.set(SimpleNamespace(refresh_token_id="logged out"))
    (url,) = Downloads.of(hass).add(["a.csv"], list, 1)
    current_connection.reset(token)
    assert (await fetch(url))[0] == 200


async def test_a_long_file_is_sent_in_batches_and_never_passes_for_whole(hass, fetch):
    def link(count, *, fails):
        async def batches():
            for number in range(count):
                yield [[number, 0.5]]
            if fails:
                raise InputError("sheet_empty")

        return Downloads.of(hass).add_later("a.csv", batches)

    content = b"\xef\xbb\xbf0;0.5\r\n1;0.5\r\n"
    assert await fetch(link(2, fails=False)) == (200, "text/csv", content)
    status, _, text = await fetch(link(0, fails=True))
    assert (status, text.decode()) == (503, str(translate(InputError("sheet_empty"))))
    with pytest.raises(ClientError):
        await fetch(link(1, fails=True))


@pytest.mark.parametrize(
    ("language", "country", "marks"),
    [
        ("en", "CH", ",."),
        ("ru", None, ";,"),
        ("pt-BR", "BR", ";,"),
        ("sr-Latn-RS", None, ";,"),
        ("gsw", None, ";."),
        ("de", "LI", ";."),
        ("it", "CH", ";."),
        ("fr", "CH", ";,"),
        ("de", "DE", ";,"),
        ("es", "ES", ";,"),
        ("es-419", "MX", ",."),
    ],
)
def test_a_csv_file_has_the_marks_of_its_language_and_country(language, country, marks):
    assert Notation.of(language, country) == tuple(marks)


def test_values_as_csv():
    moment = datetime.fromisoformat("2027-04-03 08:05:06.7")
    row = [None, moment, moment.date(), "007", "\ud800", Money(2.5), 100, 0.1234567]
    line = b";2027-04-03 08:05:06;2027-04-03;'007;?;2,50;100;0,123457\r\n"
    assert csv_lines([row], Notation(";", ",")) == line
    assert FORMATS["csv"].encode([row], Notation(";", ",")) == b"\xef\xbb\xbf" + line


def test_values_as_xlsx():
    rows = [["Name", "Cost", "N", "Note"], ["=A\x001", Money(2.5), None, "x" * 50]]
    sheet = load_workbook(io.BytesIO(FORMATS["xlsx"].encode(rows, Notation()))).active
    assert (sheet.title, sheet.freeze_panes) == ("Fieldlink", "A2")
    assert [(c.value, c.data_type, c.number_format) for c in sheet[2][:2]] == [
        ("=A 1", "s", "@"),
        (2.5, "n", "0.00"),
    ]
    assert [cell.font.bold for cell in sheet["A"]] == [True, False]
    columns = [sheet.column_dimensions[letter] for letter in "ABCD"]
    assert [(c.width, c.number_format) for c in columns] == [
        (6, "@"),
        (6, "General"),
        (3, "General"),
        (40, "@"),
    ]
