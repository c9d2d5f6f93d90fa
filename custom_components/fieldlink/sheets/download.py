"""Rows as a CSV file, behind a link that soon expires."""

from collections.abc import Iterable, Sequence
import csv
from datetime import timedelta
from http import HTTPStatus
import io
import re
import secrets
import time

from aiohttp import web
from homeassistant.components.http import HomeAssistantView
from homeassistant.components.http.auth import async_sign_path
from homeassistant.core import HomeAssistant

from ..base.runtime.text import translated
from ..const import DOMAIN

_LIFETIME = timedelta(hours=1)
_BYTES_KEPT = 20_000_000
# A spreadsheet would take these for a formula, a number or a date.
_NOT_TEXT = re.compile(r"\s*[=+\-@＝＋－＠]|[\d\s.,:/%eE+-]+$")


type Row = Sequence[str | float | None]


class Downloads(HomeAssistantView):
    """Holds the latest files in memory, and serves them."""

    url = f"/api/{DOMAIN}/report/{{token}}/{{name}}"
    name = f"api:{DOMAIN}:report"

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._files: dict[str, tuple[float, bytes]] = {}

    async def async_add(self, name: str, rows: Iterable[Row]) -> str:
        """Make a file for the installation's language. Returns its signed path."""
        hass = self._hass
        decimal_mark = translated(hass, "common.report_decimal_mark")
        content = await hass.async_add_executor_job(_as_csv, rows, decimal_mark)
        self._drop_old(_BYTES_KEPT - len(content))
        token = secrets.token_urlsafe()
        self._files[token] = (time.time() + _LIFETIME.total_seconds(), content)
        path = self.url.format(token=token, name=name)
        return async_sign_path(hass, path, _LIFETIME, use_content_user=True)

    async def get(self, request: web.Request, token: str, name: str) -> web.Response:
        """Send a file."""
        self._drop_old(_BYTES_KEPT)
        if token not in self._files:
            return web.Response(status=HTTPStatus.NOT_FOUND)
        return web.Response(
            body=self._files[token][1],
            content_type="text/csv",
            charset="utf-8",
            headers={"Content-Disposition": "attachment", "Cache-Control": "no-store"},
        )

    def _drop_old(self, room: int) -> None:
        for token, (expires, content) in reversed(list(self._files.items())):
            room -= len(content)
            if room < 0 or expires < time.time():
                del self._files[token]


def _as_csv(rows: Iterable[Row], decimal_mark: str) -> bytes:
    """The file as Excel wants it: a BOM, and semicolons beside a decimal comma."""
    file = io.StringIO()
    csv.writer(file, delimiter=";" if decimal_mark == "," else ",").writerows(
        (
            _text(cell) if isinstance(cell, str) else _number(cell, decimal_mark)
            for cell in row
        )
        for row in rows
    )
    return file.getvalue().encode("utf-8-sig")


def _text(text: str) -> str:
    # A spreadsheet that expects the other separator begins a cell after this one.
    text = re.sub(r"([,;]\s*)(?=[=+\-@])", r"\1'", text)
    return f"'{text}" if _NOT_TEXT.match(text) else text


def _number(value: float | None, decimal_mark: str) -> str:
    digits = "" if value is None else f"{value:.6f}".rstrip("0").rstrip(".")
    return digits.replace(".", decimal_mark)
