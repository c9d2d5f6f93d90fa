"""The commands that import and export people and meters."""

from typing import Any

from probatio import In, Optional, Required

from ..imports.layouts import PEOPLE
from ..imports.service import (
    NAMES,
    Remark,
    Request as ImportRequest,
    async_export_meters,
    async_import,
    async_read_upload,
    export_people,
    offer_remarks,
    offer_sample,
    table_of,
)
from .commands import Commands, Request

COMMANDS = Commands("sheets")
_LAYOUTS = {name: layout for layout, name in NAMES.items()}
_KIND = {Required("kind"): In(_LAYOUTS)}
_REMARKS_SHOWN = 100


@COMMANDS.answer(
    "import",
    {
        **_KIND,
        Required("file"): str,
        Required("dry_run"): bool,
        Optional("previewed"): str,
    },
)
async def _import(request: Request) -> object:
    hass, data = request.hass, request.data
    book = await async_read_upload(hass, data["file"])
    asked = ImportRequest(
        request.caller,
        data["dry_run"],
        adds_groups=True,
        language=request.language,
        previewed=data.get("previewed"),
    )
    outcome = await async_import(hass, table_of(book, _LAYOUTS[data["kind"]]), asked)
    return vars(outcome) | {
        "errors": _listed(request, outcome.errors),
        "notes": _listed(request, outcome.notes),
        "ignored_sheets": book.ignored,
        "has_other_table": len(book.tables) > 1,
    }


@COMMANDS.answer("export", _KIND)
async def _export(request: Request) -> object:
    hass, is_people = request.hass, _LAYOUTS[request.data["kind"]] is PEOPLE
    links = export_people(hass) if is_people else await async_export_meters(hass)
    return links._asdict()


@COMMANDS.answer("sample", _KIND)
async def _sample(request: Request) -> object:
    return offer_sample(request.hass, _LAYOUTS[request.data["kind"]])._asdict()


def _listed(request: Request, remarks: list[Remark]) -> dict[str, Any]:
    """The first remarks, and a file of all if there are more."""
    has_more = len(remarks) > _REMARKS_SHOWN
    with request.in_words():
        url = offer_remarks(request.hass, remarks) if has_more else None
    return {
        "count": len(remarks),
        "first": [remark._asdict() for remark in remarks[:_REMARKS_SHOWN]],
        "url": url,
    }
