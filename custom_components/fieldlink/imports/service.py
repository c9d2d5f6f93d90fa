"""Everything that can be asked of spreadsheets: imports, exports and samples."""

import asyncio
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from functools import partial
from hashlib import sha256
import re
from typing import NamedTuple

from homeassistant.components.file_upload import process_uploaded_file
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey

from ..access.model.batch import Batch
from ..access.model.doors import ACCESS
from ..access.service import AccessService, access_entry
from ..base.entry.settings import entry_of
from ..base.runtime.caller import Caller
from ..base.runtime.parsing import natural
from ..base.runtime.text import in_language, message_of, translations
from ..const import DOMAIN
from ..links.errors import FieldlinkError, InputError
from ..meters.editing import Editor
from ..meters.service import hold_meters
from ..sheets.columns import Layout
from ..sheets.download import Downloads
from ..sheets.files import Cell, Row
from ..sheets.reading import Book, read_book, read_file
from ..sheets.table import Finding, Table
from .known_meters import KnownMeters
from .layouts import LAYOUTS, METERS, PEOPLE, PEOPLE_EXPORTED
from .meters import MetersSheet
from .people import PeopleSheet, person_cells
from .samples import sample_meters, sample_people

NAMES = {PEOPLE: "people", METERS: "meters"}
_ONE_AT_A_TIME: HassKey[asyncio.Lock] = HassKey(f"{DOMAIN}_import")
_BYTES_IN_A_ROW = 300
_REMARKS_AT_ONCE = 500
_LIKE_A_KEY = re.compile(r"[!-~]{16}|([0-9A-Fa-f]{2}[ :-]?){13}.*")

type Cells = Mapping[str, Cell]


class Remark(NamedTuple):
    """An error or a note, in words."""

    row: int | None
    column: str
    message: str


@dataclass(frozen=True)
class Outcome:
    """What an import has done, or would do. With an error, all counts are 0."""

    added: int = 0
    changed: int = 0
    unchanged: int = 0
    errors: list[Remark] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)
    ignored_columns: list[str] = field(default_factory=list)
    digest: str = ""
    """Of all that it replaces. By this an import knows that its preview holds."""


class Links(NamedTuple):
    """Signed paths of one sheet, which last an hour."""

    csv_url: str
    xlsx_url: str


class Request(NamedTuple):
    """Who asks for an import, and how."""

    caller: Caller
    is_dry_run: bool = False
    adds_groups: bool = False
    """A group that is not there is added, and else it is an error."""
    language: str | None = None
    """That of the remarks, if not the system's."""
    previewed: str | None = None
    """The digest of a preview. An import that would do something else is refused."""


class _Tried(NamedTuple):
    """A table with its errors and notes, and what it comes to."""

    table: Table
    added: int
    changed: int
    digest: str

    @classmethod
    def of(cls, table: Table, counts: tuple[int, int], replaced: object) -> _Tried:
        return cls(
            table, *counts, sha256(repr((counts, replaced)).encode()).hexdigest()
        )

    def is_to_be_stored(self, request: Request) -> bool:
        if request.is_dry_run or self.table.has_errors():
            return False
        if request.previewed not in (None, self.digest):
            raise InputError("sheet_preview_outdated")
        return True


async def async_read(hass: HomeAssistant, content: Callable[[], bytes]) -> Book:
    """The tables of a file, whose content is fetched in another thread."""
    language = hass.config.language
    book = await hass.async_add_executor_job(
        lambda: read_book(content(), LAYOUTS, language)
    )
    if not book.tables:
        raise InputError("sheet_no_header")
    return book


async def async_read_upload(hass: HomeAssistant, file_id: str) -> Book:
    """The tables of a file that a browser has uploaded. It can be read once."""

    def content() -> bytes:
        try:
            with process_uploaded_file(hass, file_id) as path:
                return read_file(path)
        except ValueError:
            raise InputError("sheet_upload_gone") from None

    return await async_read(hass, content)


def table_of(book: Book, layout: Layout) -> Table:
    """A file's table of people or of meters, or an error if it has only the other."""
    if layout not in book.tables:
        is_people = layout is PEOPLE
        raise InputError("sheet_is_of_meters" if is_people else "sheet_is_of_people")
    return book.tables[layout]


async def async_import(hass: HomeAssistant, table: Table, request: Request) -> Outcome:
    """Import a table. Once begun it runs to its end, whoever stops waiting."""
    run = _async_import_people if table.layout is PEOPLE else _async_import_meters

    async def in_turn() -> Outcome:
        async with hass.data.setdefault(_ONE_AT_A_TIME, asyncio.Lock()):
            result = await run(hass, table, request)
            with in_language(request.language):
                return await _async_outcome(hass, *result)

    return await asyncio.shield(
        hass.async_create_background_task(in_turn(), f"{DOMAIN} import")
    )


def export_people(hass: HomeAssistant) -> Links:
    """Offer all people as they are now."""
    service = AccessService.of(hass) if entry_of(hass, ACCESS) else None
    people = list(service.people.values()) if service else []
    cells = partial(
        person_cells,
        groups=dict(service.groups) if service else {},
        door_names=service.door_names() if service else {},
        answers=_answers(hass),
    )

    def rows() -> Iterable[Cells]:
        return map(cells, sorted(people, key=lambda person: natural(person.name)))

    name = f"people_{dt_util.now():%Y-%m-%d}"
    return _offer(hass, name, PEOPLE, PEOPLE_EXPORTED, rows, len(people))


async def async_export_meters(hass: HomeAssistant) -> Links:
    """Offer all meters as they are now."""
    async with hold_meters(hass) as service:
        await (known := KnownMeters(hass, service)).async_load()
        rows = await known.async_rows()
    has_entities = any("entity" in row for row in rows)
    keys = [key for key in METERS.columns if key != "entity" or has_entities]
    name = f"meters_{dt_util.now():%Y-%m-%d}"
    return _offer(hass, name, METERS, keys, lambda: rows, len(rows))


def offer_sample(hass: HomeAssistant, layout: Layout) -> Links:
    """Offer the sample of a sheet, in the system's language."""
    words = translations(hass, "common.kind_name_") | translations(
        hass, "common.sample_"
    )
    words |= {
        "yes" if is_yes else "no": text for is_yes, text in _answers(hass).items()
    }
    make = sample_people if layout is PEOPLE else sample_meters
    keys = PEOPLE_EXPORTED if layout is PEOPLE else list(METERS.columns)[:-1]
    rows = partial(make, words, dt_util.now().date())
    return _offer(hass, f"sample_{NAMES[layout]}", layout, keys, rows, 1)


def offer_remarks(hass: HomeAssistant, remarks: Sequence[Remark]) -> str:
    """Offer errors or notes as a file. Returns its signed path."""
    words = translations(hass, "common.sheet_")
    rows = [[words[name] for name in Remark._fields], *remarks]
    size = _BYTES_IN_A_ROW * len(rows)
    return Downloads.of(hass).add(["import.xlsx"], lambda: rows, size)[0]


async def _async_import_people(
    hass: HomeAssistant, source: Table, request: Request
) -> _Tried:
    tried, answers = _Tried(source, 0, 0, ""), _answers(hass)

    def fill(locks: Mapping[str, str], batch: Batch) -> bool:
        nonlocal tried
        table = source.copy()
        sheet = PeopleSheet(table, batch, locks, answers, request.adds_groups)
        tried = _Tried.of(table, sheet.apply(), sheet.replaced())
        return tried.is_to_be_stored(request)

    if entry_of(hass, ACCESS) is None:
        is_wanted = await hass.async_add_executor_job(fill, {}, Batch({}, {}))
        if not (is_wanted and tried.table.records):
            return tried
        await access_entry(hass).async_add(hass)
    service = AccessService.of(hass)
    await service.async_change_many(
        partial(fill, service.doors_by_lock()), request.caller
    )
    return tried


async def _async_import_meters(
    hass: HomeAssistant, source: Table, request: Request
) -> _Tried:
    table = await hass.async_add_executor_job(source.copy)
    by = Editor(request.caller.user or request.caller.automation or "")
    async with hold_meters(hass) as service, AsyncExitStack() as held:
        sheet = MetersSheet(hass, service, table, by)
        tried = _Tried.of(table, await sheet.async_try(held), sheet.replaced())
        if tried.is_to_be_stored(request):
            await sheet.async_store()
    return tried


async def _async_outcome(
    hass: HomeAssistant, table: Table, added: int, changed: int, digest: str
) -> Outcome:
    async def remarks(findings: Iterable[Finding]) -> list[Remark]:
        found = []
        for number, (row, column, error) in enumerate(findings, 1):
            shown = _without_keys(error) if table.layout is METERS else error
            found.append(Remark(row, column, message_of(hass, shown)))
            if not number % _REMARKS_AT_ONCE:
                await asyncio.sleep(0)
        return found

    if errors := await remarks(table.errors):
        return Outcome(errors=errors, ignored_columns=table.ignored)
    notes = await remarks(sorted(table.notes, key=lambda note: note.row or 0))
    unchanged = len(table.records) - added - changed
    return Outcome(added, changed, unchanged, [], notes, table.ignored, digest)


def _without_keys(error: FieldlinkError) -> FieldlinkError:
    """A key may have slipped into any column, and an error may quote its cell."""
    quoted = error.placeholders.keys() & {"value", "name", "device"}
    hidden = {n: "…" for n in quoted if _LIKE_A_KEY.fullmatch(error.placeholders[n])}
    return FieldlinkError(error.key, **error.placeholders | hidden)


def _answers(hass: HomeAssistant) -> dict[bool, str]:
    words = translations(hass, "common.report_")
    return {True: words["yes"], False: words["no"]}


def _offer(
    hass: HomeAssistant,
    name: str,
    layout: Layout,
    keys: Sequence[str],
    rows: Callable[[], Iterable[Cells]],
    count: int,
) -> Links:
    header = layout.titles(keys, hass.config.language)
    blank = {key: "" if layout.columns[key].is_code else None for key in keys}

    def sheet() -> Iterator[Row]:
        yield header
        yield from ([row.get(key, blank[key]) for key in keys] for row in rows())

    names = (f"{name}.{ending}" for ending in ("csv", "xlsx"))
    return Links(*Downloads.of(hass).add(names, sheet, _BYTES_IN_A_ROW * count))
