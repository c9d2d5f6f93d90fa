"""Rows as a CSV file, behind a link that soon expires."""

from codecs import BOM_UTF8
from collections.abc import AsyncIterator, Callable, Iterable, Sequence
import csv
from datetime import datetime, timedelta
from http import HTTPStatus
import io
import re
import secrets
import time
from typing import NamedTuple

from aiohttp import web
from homeassistant.components.http import HomeAssistantView
from homeassistant.components.http.auth import async_sign_path
from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from ..base.runtime.errors import translate
from ..base.runtime.text import translated
from ..const import DOMAIN
from ..links.errors import FieldlinkError

_LIFETIME = timedelta(hours=1)
_BYTES_KEPT = 20_000_000
_SIZE_OF_A_PROMISE = 10_000
_HEADERS = {
    "Content-Type": "text/csv; charset=utf-8",
    "Content-Disposition": "attachment",
    "Cache-Control": "no-store",
}
# A spreadsheet would take these for a formula, a number or a date.
_NOT_TEXT = re.compile(r"\s*[=+\-@＝＋－＠]|[\d\s.,:/%eE+-]+$")


type Row = Sequence[str | float | datetime | None]
type Batches = Callable[[], AsyncIterator[Iterable[Row]]]
"""Gives a file's rows, some at a time."""
_DOWNLOADS: HassKey[Downloads] = HassKey(f"{DOMAIN}_downloads")


class _File(NamedTuple):
    expires: float
    size: int
    content: bytes | Batches


class Downloads(HomeAssistantView):
    """Holds the latest files in memory, and serves them."""

    url = f"/api/{DOMAIN}/report/{{token}}/{{name}}"
    name = f"api:{DOMAIN}:report"

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._files: dict[str, _File] = {}

    @classmethod
    def of(cls, hass: HomeAssistant) -> Downloads:
        """The one view, which is registered on first use."""
        if _DOWNLOADS not in hass.data:
            hass.data[_DOWNLOADS] = cls(hass)
            hass.http.register_view(hass.data[_DOWNLOADS])
        return hass.data[_DOWNLOADS]

    async def async_add(self, name: str, rows: Iterable[Row]) -> str:
        """Make a file for the installation's language. Returns its signed path."""
        content = BOM_UTF8 + await self._async_encode(rows)
        return self._add(name, len(content), content)

    def add_later(self, name: str, batches: Batches) -> str:
        """Offer a file of any length, which is made when it is fetched."""
        return self._add(name, _SIZE_OF_A_PROMISE, batches)

    async def get(
        self, request: web.Request, token: str, name: str
    ) -> web.StreamResponse:
        """Send a file."""
        self._drop_old(_BYTES_KEPT)
        if token not in self._files:
            return web.Response(status=HTTPStatus.NOT_FOUND)
        if isinstance(content := self._files[token].content, bytes):
            return web.Response(body=content, headers=_HEADERS)
        response = web.StreamResponse(headers=_HEADERS)
        try:
            async for rows in content():
                start = b"" if response.prepared else BOM_UTF8
                await response.prepare(request)
                await response.write(start + await self._async_encode(rows))
        except FieldlinkError as err:
            if not response.prepared:
                text = str(translate(err))
                return web.Response(status=HTTPStatus.SERVICE_UNAVAILABLE, text=text)
            # A file that just ends would pass for the whole.
            if request.transport:
                request.transport.abort()
        return response

    async def _async_encode(self, rows: Iterable[Row]) -> bytes:
        decimal_mark = translated(self._hass, "common.report_decimal_mark")
        return await self._hass.async_add_executor_job(_as_csv, rows, decimal_mark)

    def _add(self, name: str, size: int, content: bytes | Batches) -> str:
        self._drop_old(_BYTES_KEPT - size)
        token = secrets.token_urlsafe()
        expires = time.time() + _LIFETIME.total_seconds()
        self._files[token] = _File(expires, size, content)
        path = self.url.format(token=token, name=name)
        return async_sign_path(self._hass, path, _LIFETIME, use_content_user=True)

    def _drop_old(self, room: int) -> None:
        for token, file in reversed(list(self._files.items())):
            room -= file.size
            if room < 0 or file.expires < time.time():
                del self._files[token]


def _as_csv(rows: Iterable[Row], decimal_mark: str) -> bytes:
    """The rows as Excel wants them, with semicolons beside a decimal comma."""
    file = io.StringIO()
    csv.writer(file, delimiter=";" if decimal_mark == "," else ",").writerows(
        (_cell(cell, decimal_mark) for cell in row) for row in rows
    )
    return file.getvalue().encode()


def _cell(value: str | float | datetime | None, decimal_mark: str) -> str:
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}"
    return _text(value) if isinstance(value, str) else _number(value, decimal_mark)


def _text(text: str) -> str:
    # A spreadsheet that expects the other separator begins a cell after this one.
    text = re.sub(r"([,;]\s*)(?=[=+\-@])", r"\1'", text)
    return f"'{text}" if _NOT_TEXT.match(text) else text


def _number(value: float | None, decimal_mark: str) -> str:
    digits = "" if value is None else f"{value:.6f}".rstrip("0").rstrip(".")
    return digits.replace(".", decimal_mark)
