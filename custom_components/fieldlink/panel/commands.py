"""What all the panel's commands share: the guard, errors, and feeds of events."""

import asyncio
from collections.abc import AsyncGenerator, Awaitable, Callable, Mapping
from contextlib import AbstractContextManager, aclosing
from functools import partial
from typing import Any, NamedTuple

from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import translation
from probatio import Any as OneOf, In, Optional, Required

from ..base.forms.fields import FIELDS_BY_ERROR
from ..base.runtime.caller import Caller
from ..base.runtime.text import in_language, message_of
from ..const import DOMAIN
from ..links.errors import FieldlinkError

type Fields = Mapping[Any, Any]
type Answer = Callable[[Request], Awaitable[object]]
type Feed = Callable[[Request], AsyncGenerator[object]]
type _Handler = Callable[[HomeAssistant, ActiveConnection, dict[str, Any]], Any]

ID = OneOf(None, str)
"""A field for an id that may be missing."""
_NO_FIELDS: Fields = {}
_LANGUAGES = ("en", "ru")


class Request(NamedTuple):
    """One call of a command, by an administrator."""

    hass: HomeAssistant
    data: Mapping[str, Any]
    caller: Caller

    @property
    def language(self) -> str:
        return str(self.data["language"])

    def in_words(self) -> AbstractContextManager[None]:
        """Have texts made in the user's language, in a block that only reads."""
        return in_language(self.language)


class Commands:
    """One page's commands, each named `fieldlink/<page>/<name>`."""

    def __init__(self, page: str) -> None:
        self._page = page
        self._handlers: list[tuple[str, Fields, _Handler]] = []

    def answer(
        self, name: str, fields: Fields = _NO_FIELDS
    ) -> Callable[[Answer], None]:
        """Decorate a command that answers once."""
        return lambda run: self._handlers.append((name, fields, partial(_answer, run)))

    def feed(self, name: str, fields: Fields = _NO_FIELDS) -> Callable[[Feed], None]:
        """Decorate a command that sends events, until it ends or is unsubscribed."""
        return lambda run: self._handlers.append((name, fields, partial(_feed, run)))

    @callback
    def register(self, hass: HomeAssistant) -> None:
        for name, fields, handler in self._handlers:
            schema = {
                Required("type"): f"{DOMAIN}/{self._page}/{name}",
                Optional("language", default=_LANGUAGES[0]): In(_LANGUAGES),
                **fields,
            }
            guarded = websocket_api.require_admin(partial(_start, handler))
            websocket_api.async_register_command(
                hass, websocket_api.websocket_command(schema)(guarded)
            )


def texts(*names: str) -> Fields:
    """Fields that are typed, and empty if they are left out."""
    return {Optional(name, default=""): str for name in names}


def _start(
    handler: _Handler,
    hass: HomeAssistant,
    connection: ActiveConnection,
    message: dict[str, Any],
) -> None:
    async def run() -> None:
        try:
            await handler(hass, connection, message)
        except Exception as err:  # noqa: BLE001  # Home Assistant logs and answers it
            connection.async_handle_exception(message, err)

    hass.async_create_background_task(run(), message["type"])


async def _request(
    hass: HomeAssistant, connection: ActiveConnection, message: dict[str, Any]
) -> Request:
    # This loads all our strings in that language, whichever part is asked for.
    await translation.async_get_translations(
        hass, message["language"], "common", [DOMAIN]
    )
    return Request(hass, message, Caller.of_user(connection.user))


async def _answer(
    run: Answer,
    hass: HomeAssistant,
    connection: ActiveConnection,
    message: dict[str, Any],
) -> None:
    request = await _request(hass, connection, message)
    try:
        connection.send_result(message["id"], await run(request))
    except FieldlinkError as err:
        failure = websocket_api.error_message(message["id"], err.key, "")
        connection.send_message(failure | {"error": _described(request, err)})


async def _feed(
    run: Feed,
    hass: HomeAssistant,
    connection: ActiveConnection,
    message: dict[str, Any],
) -> None:
    task, number = asyncio.current_task(), message["id"]
    assert task is not None
    connection.subscriptions[number] = task.cancel
    connection.send_result(number)
    request = await _request(hass, connection, message)
    try:
        async with aclosing(run(request)) as events:
            async for event in events:
                # A connection outlasts its user's loss of rights.
                if not connection.user.is_admin:
                    return
                connection.send_event(number, event)
    except FieldlinkError as err:
        connection.send_event(number, {"error": _described(request, err)})


def _described(request: Request, error: FieldlinkError) -> dict[str, Any]:
    """An error in words, with the fields beside which it may stand."""
    with request.in_words():
        message = message_of(request.hass, error)
    return {
        "code": error.key,
        "message": ": ".join(filter(None, (error.subject, message))),
        "fields": [error.field] if error.field else FIELDS_BY_ERROR.get(error.key, []),
        "facts": error.placeholders,
    }
