"""Who asked for the command that is being carried out."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import NamedTuple

from homeassistant.auth.models import User
from homeassistant.components.http import KEY_HASS_USER
from homeassistant.components.websocket_api import current_connection
from homeassistant.const import (
    ATTR_ENTITY_ID,
    ATTR_SERVICE_DATA,
    ENTITY_MATCH_ALL,
    EVENT_CALL_SERVICE,
)
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers.http import current_request
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from .errors import translated_errors

_CONTEXT: ContextVar[Context | None] = ContextVar(f"{DOMAIN}_context", default=None)
_CALLS_FOR_ALL: HassKey[deque[str]] = HassKey(f"{DOMAIN}_calls_for_all")
_CALLS_REMEMBERED = 32


class Caller(NamedTuple):
    """A user by name, or an automation, or else Home Assistant itself."""

    user: str | None = None
    automation: str | None = None
    is_trusted: bool = True
    """False for a user who is no administrator."""

    @classmethod
    def of_user(cls, user: User) -> Caller:
        return cls(user.name or user.id, is_trusted=user.is_admin)


@contextmanager
def command_of(context: Context | None) -> Iterator[None]:
    """Wrap an entity's command or an action: note its caller, and translate errors.

    The caller thus reaches a door from whichever entity or action moves its output.
    """
    token = _CONTEXT.set(context)
    try:
        with translated_errors():
            yield
    finally:
        _CONTEXT.reset(token)


@callback
def watch_calls_for_all(hass: HomeAssistant) -> None:
    """Note the calls that are aimed at `entity_id: all`, which no entity is told of."""
    calls = hass.data[_CALLS_FOR_ALL] = deque(maxlen=_CALLS_REMEMBERED)

    @callback
    def note(event: Event) -> None:
        # All steps of an automation have one context, so each call replaces the last.
        with suppress(ValueError):
            calls.remove(event.context.id)
        target = event.data[ATTR_SERVICE_DATA].get(ATTR_ENTITY_ID)
        if str(target).lower() == ENTITY_MATCH_ALL:
            calls.append(event.context.id)

    hass.bus.async_listen(EVENT_CALL_SERVICE, note)


def is_call_for_all(hass: HomeAssistant, context: Context | None) -> bool:
    """Whether the running command is aimed at every entity of its kind."""
    return context is not None and context.id in hass.data[_CALLS_FOR_ALL]


async def async_caller(hass: HomeAssistant) -> Caller:
    """The caller of the running command."""
    if (context := _CONTEXT.get()) is None:
        return Caller(is_trusted=False)
    if context.user_id:
        user = await hass.auth.async_get_user(context.user_id)
        return Caller.of_user(user) if user else Caller(context.user_id, None, False)
    running = hass.states.async_all(("automation", "script"))
    return Caller(None, next((s.name for s in running if s.context == context), None))


def browser_caller() -> Caller:
    """The user whose request is being answered, in a form or on a settings page."""
    connection, request = current_connection.get(), current_request.get()
    user = request.get(KEY_HASS_USER) if request is not None else None
    user = connection.user if connection else user
    return Caller.of_user(user) if user else Caller()
