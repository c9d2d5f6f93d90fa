"""Rows as a file, behind a link that soon expires."""

from codecs import BOM_UTF8
from collections.abc import AsyncIterator, Callable, Iterable
from datetime import timedelta
from http import HTTPStatus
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
from .files import FORMATS, Notation, Row, csv_lines

_LIFETIME = timedelta(hours=1)
_BYTES_KEPT = 20_000_000
_SIZE_OF_A_PROMISE = 10_000
_HEADERS = {"Content-Disposition": "attachment", "Cache-Control": "no-store"}

type Sheet = Callable[[], Iterable[Row]]
"""Gives all of a file's rows. It is called in another thread."""
type Batches = Callable[[], AsyncIterator[Iterable[Row]]]
"""Gives a file's rows, some at a time."""
_DOWNLOADS: HassKey[Downloads] = HassKey(f"{DOMAIN}_downloads")


class _File(NamedTuple):
    expires: float
    size: int
    sheet: Sheet | None = None
    batches: Batches | None = None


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

    def add(self, names: Iterable[str], sheet: Sheet, size: int) -> list[str]:
        """Offer a sheet in the format of each name. Returns the signed paths."""
        return self._add(names, _File(_expiry(), size, sheet=sheet))

    def add_later(self, name: str, batches: Batches) -> str:
        """Offer a CSV file of any length, which is made as it is fetched."""
        return self._add([name], _File(_expiry(), _SIZE_OF_A_PROMISE, batches=batches))[
            0
        ]

    async def get(
        self, request: web.Request, token: str, name: str
    ) -> web.StreamResponse:
        """Send a file."""
        self._drop_old(_BYTES_KEPT)
        file = self._files.get(token)
        if file and file.sheet:
            return await async_file_response(self._hass, name, file.sheet)
        if not (file and (content := file.batches)):
            return expired_response(self._hass)
        headers = _HEADERS | {"Content-Type": FORMATS["csv"].content_type}
        response = web.StreamResponse(headers=headers)
        try:
            async for rows in content():
                start = b"" if response.prepared else BOM_UTF8
                await response.prepare(request)
                await response.write(start + await self._async_encode(rows))
        except FieldlinkError as err:
            if not response.prepared:
                return failed_response(err)
            # A file that just ends would pass for the whole.
            if request.transport:
                request.transport.abort()
        return response

    async def _async_encode(self, rows: Iterable[Row]) -> bytes:
        hass = self._hass
        return await hass.async_add_executor_job(csv_lines, rows, _notation(hass))

    def _add(self, names: Iterable[str], file: _File) -> list[str]:
        self._drop_old(_BYTES_KEPT - file.size)
        token = secrets.token_urlsafe()
        self._files[token] = file
        paths = (self.url.format(token=token, name=name) for name in names)
        return [
            async_sign_path(self._hass, path, _LIFETIME, use_content_user=True)
            for path in paths
        ]

    def _drop_old(self, room: int) -> None:
        for token, file in reversed(list(self._files.items())):
            room -= file.size
            if room < 0 or file.expires < time.time():
                del self._files[token]


async def async_file_response(
    hass: HomeAssistant, name: str, sheet: Sheet
) -> web.Response:
    """A sheet as a file, in the format that its name ends in."""
    if (wanted := FORMATS.get(name.rpartition(".")[2])) is None:
        return web.Response(status=HTTPStatus.NOT_FOUND)
    notation = _notation(hass)
    body = await hass.async_add_executor_job(lambda: wanted.encode(sheet(), notation))
    return web.Response(
        body=body, headers=_HEADERS | {"Content-Type": wanted.content_type}
    )


def expired_response(hass: HomeAssistant) -> web.Response:
    """The answer to a link whose file is gone."""
    text = translated(hass, "common.link_expired")
    return web.Response(status=HTTPStatus.NOT_FOUND, text=text)


def failed_response(error: FieldlinkError) -> web.Response:
    """The answer to a link whose file cannot be made just now."""
    text = str(translate(error))
    return web.Response(status=HTTPStatus.SERVICE_UNAVAILABLE, text=text)


def _notation(hass: HomeAssistant) -> Notation:
    return Notation.of(hass.config.language, hass.config.country)


def _expiry() -> float:
    return time.time() + _LIFETIME.total_seconds()
