"""Links to a statement's files. That of a closed one outlives a restart."""

from contextlib import suppress
from hashlib import sha256
import secrets
from sqlite3 import Connection
import time
from typing import cast

from aiohttp import web
from homeassistant.components.http import HomeAssistantView
from homeassistant.core import HomeAssistant
from homeassistant.helpers.json import json_dumps
from homeassistant.helpers.network import NoURLAvailableError, get_url
from homeassistant.util.json import json_loads

from ..const import DAY, DOMAIN
from ..links.errors import FieldlinkError
from ..sheets.download import (
    Downloads,
    async_file_response,
    expired_response,
    failed_response,
)
from ..sheets.files import FORMATS
from .model.statement import Statement
from .service import hold_meters
from .statement_sheet import file_name, sheet_of

_LIFETIME = 62 * DAY
_BYTES_IN_A_ROW = 2000


class StatementView(HomeAssistantView):
    """Serves a closed statement to whoever has its link."""

    url = f"/api/{DOMAIN}/statement/{{token}}/{{name}}"
    name = f"api:{DOMAIN}:statement"
    # Home Assistant's signed links end with a restart, so the token is the secret.
    requires_auth = False

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass

    async def get(self, request: web.Request, token: str, name: str) -> web.Response:
        """Send a file."""
        hass = self._hass
        try:
            async with hold_meters(hass) as meters:
                statement = await meters.journal.async_run(_linked, token)
        except FieldlinkError as err:
            return failed_response(err)
        if statement is None:
            return expired_response(hass)
        return await async_file_response(hass, name, sheet_of(hass, statement))


async def async_links(
    hass: HomeAssistant, statement: Statement, *, is_closed: bool
) -> dict[str, str]:
    """Each file as a path, `_url`, and with Home Assistant's address, `_link`."""
    names = [f"{file_name(statement)}.{ending}" for ending in FORMATS]
    if is_closed:
        async with hold_meters(hass) as meters:
            token = await meters.journal.async_run(_link, statement)
        paths = [StatementView.url.format(token=token, name=name) for name in names]
    else:
        size = _BYTES_IN_A_ROW * len(statement["meters"])
        paths = Downloads.of(hass).add(names, sheet_of(hass, statement), size)
    address = ""
    with suppress(NoURLAvailableError):
        address = get_url(hass, prefer_external=True)
    links: dict[str, str] = {}
    for ending, path in zip(FORMATS, paths, strict=True):
        links |= {f"{ending}_url": path, f"{ending}_link": address + path}
    return links


def _link(db: Connection, statement: Statement) -> str:
    """A statement's token. The same statement keeps the same one."""
    content = json_dumps(statement)
    now, digest = int(time.time()), sha256(content.encode()).hexdigest()
    db.execute("DELETE FROM statement_links WHERE expires < ?", (now,))
    (token,) = db.execute(
        "INSERT INTO statement_links VALUES (?,?,?,?) ON CONFLICT (digest)"
        " DO UPDATE SET expires = excluded.expires RETURNING token",
        (secrets.token_hex(), digest, now + _LIFETIME, content),
    ).fetchone()
    return str(token)


def _linked(db: Connection, token: str) -> Statement | None:
    query = "SELECT content FROM statement_links WHERE token = ? AND expires >= ?"
    found = (
        db.execute(query, (token, time.time())).fetchone() if token.isascii() else None
    )
    return cast("Statement", json_loads(found[0])) if found else None
