"""Fuzz targets for what people type or save: cards and spreadsheets."""

from contextlib import suppress
from datetime import UTC
from functools import cache
import io
from zipfile import ZipFile

from custom_components.fieldlink.access.model.batch import Batch
from custom_components.fieldlink.access.model.people import Card
from custom_components.fieldlink.base.entities.cards import CardNumber
from custom_components.fieldlink.imports.cards import CardReader
from custom_components.fieldlink.imports.layouts import METERS, PEOPLE
from custom_components.fieldlink.imports.meter_rows import MeterReader
from custom_components.fieldlink.imports.people import PeopleSheet
from custom_components.fieldlink.links.errors import InputError
from custom_components.fieldlink.sheets.files import FORMATS, Notation
from custom_components.fieldlink.sheets.reading import read_book

# A fuzzer cannot see into a pattern, so bytes also become what cells are written with.
CARD_SIGNS = "0123456789" * 3 + "ABCDEF" + "0-,:.;/ x'\nА٣"
CELL_PARTS = (
    *"0123456789" * 2,
    *';..,,--//: "\n',
    "2027",
    "31",
    "12",
    "Dec",
    "E+",
    "m³",
)
DESK_READER = "Em-Marine[{}] {}"
TABLES = (
    ("Name;Cards", "Ann;"),
    ("Name;Last day;First day", "Ann;"),
    ("Id;Name;Cards;Facility;Doors;Groups;Suspended;Note", ""),
    ("Kind;Price;Reading;Pulse weight", "Cold water;"),
    ("Kind;Reading date;Verify by;Serial number", "Electricity;"),
)
WORKSHEET = "xl/worksheets/sheet1.xml"
CELLS = (
    b"%b",
    b'<c r="A2" t="inlineStr"><is><t>Ann</t></is></c><c r="B2"><v>%b</v></c>',
    b'<c r="A2" t="inlineStr"><is><t>Ann</t></is></c><c r="B2" %b</c>',
)


def spelt(data, parts):
    return "".join(parts[byte % len(parts)] for byte in data)


def cards(first, second, data):
    """A card means the same once it is stored, and is found by its other numbers."""
    text = spelt(data, CARD_SIGNS)
    text = (
        text,
        DESK_READER.format(text[:4], text[4:]),
        data.decode(errors="replace"),
    )[first % 3]
    cells, typed = text.split("\n"), [text]
    reader = CardReader(cells, is_hex=bool(second & 1))
    with suppress(InputError):
        typed += reader.texts(cells[0], facility=str(second >> 1 or ""))
    for each in typed:
        with suppress(InputError):
            number = CardNumber.parse(each)
            assert parsed(number.text) == number
            assert number.text in Card(number).label
            assert all(parsed(n).matches(number.uid) for n in number.printed_numbers)


def parsed(text):
    try:
        return CardNumber.parse(text)
    except InputError:
        raise AssertionError(f"Our own spelling {text} is refused") from None


def sheets(first, second, data):
    """The bytes are a whole file, the rows of a CSV file, or a row of a workbook."""
    header, start = TABLES[second % len(TABLES)]
    if first % 4 == 3:
        content = workbook_with(header, CELLS[first // 4 % len(CELLS)] % data)
    else:
        rows = data if first % 4 == 1 else spelt(data, CELL_PARTS).encode()
        content = f"{header}\n{start}".encode() + rows if first % 4 else data
    tables = read_book(content, (PEOPLE, METERS), "en").tables
    if table := tables.get(PEOPLE):
        answers = {True: "yes", False: "no"}
        PeopleSheet(table, Batch({}, {"1": "A"}), {}, answers, True).apply()
    if table := tables.get(METERS):
        reader = MeterReader(table, UTC)
        for record in table.records:
            reader.listed(record, None)


def workbook_with(header, cells):
    row, file = b'<row r="2">' + cells + b"</row></sheetData>", io.BytesIO()
    with ZipFile(file, "w") as archive:
        for name, xml in members(header).items():
            archive.writestr(
                name, xml.replace(b"</sheetData>", row) if name == WORKSHEET else xml
            )
    return file.getvalue()


@cache
def members(header):
    content = FORMATS["xlsx"].encode([header.split(";")], Notation())
    with ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
