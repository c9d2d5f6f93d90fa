import csv
import io
from pathlib import Path

from homeassistant.core import Context
from homeassistant.helpers.translation import async_load_integrations
from homeassistant.setup import async_setup_component
from openpyxl import Workbook, load_workbook
import pytest

from custom_components.fieldlink.const import DOMAIN
from tests.access.conftest import empty, resident, site  # noqa: F401
from tests.families.rtu.conftest import dial_in, logger, port  # noqa: F401


def as_csv(rows, separator=",", encoding="utf-8"):
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows(rows)
    return file.getvalue().encode(encoding)


def as_xlsx(rows, edit=lambda sheet: None):
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.save(file)
    return file.getvalue()


def rows_of(content):
    """An exported file's rows, as dictionaries."""
    if content.startswith(b"PK"):
        header, *rows = load_workbook(io.BytesIO(content)).active.values
        return [dict(zip(header, row, strict=True)) for row in rows]
    text = content.decode("utf-8-sig")
    separator = ";" if ";" in text.partition("\n")[0] else ","
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=separator))


def counts(outcome):
    assert outcome["errors"] == []
    return outcome["added"], outcome["changed"], outcome["unchanged"]


def places(outcome, part="errors"):
    """Where the errors or notes are. Each has a whole message."""
    for each in outcome[part]:
        assert " " in each["message"]
        assert "{" not in each["message"]
    return [(each["row"], each["column"]) for each in outcome[part]]


async def speak(hass, language):
    await hass.config.async_update(language=language)
    await async_load_integrations(hass, {DOMAIN})


class Sheets:
    """Calls the actions with files in an allowed folder."""

    def __init__(self, hass, client):
        self.hass, self._client = hass, client
        self.folder = Path(hass.config.path("lists"))
        self.folder.mkdir()
        hass.config.allowlist_external_dirs = {str(self.folder)}

    async def act(self, action, user=None, **fields):
        context = Context(user and user.id)
        return await self.hass.services.async_call(
            DOMAIN, action, fields, True, context, None, True
        )

    async def load(self, kind, content, **fields):
        """Import bytes, text, or rows as CSV."""
        if isinstance(content, list):
            content = as_csv(content)
        path = self.folder / "list"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return await self.act(f"import_{kind}", path=str(path), **fields)

    async def people(self, content, **fields):
        return await self.load("people", content, **fields)

    async def meters(self, content, **fields):
        return await self.load("meters", content, **fields)

    async def fetch(self, url):
        response = await (await self._client()).get(url)
        assert response.status == 200
        return await response.read()

    async def export(self, kind, ending="csv"):
        return await self.fetch((await self.act(f"export_{kind}"))[f"{ending}_url"])


@pytest.fixture
async def sheets(hass, hass_client_no_auth):
    await async_setup_component(hass, DOMAIN, {})
    return Sheets(hass, hass_client_no_auth)
