"""Who asked for the command that is being carried out."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
import re
from typing import NamedTuple

from homeassistant.auth.models import User
from homeassistant.components.http import KEY_HASS_USER
from homeassistant.components.websocket_api import current_connection
from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_SERVICE_DATA,
    ENTITY_MATCH_ALL,
    EVENT_CALL_SERVICE,
    Platform,
)
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers.http import current_request
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from .errors import translated_errors

_CONTEXT: ContextVar[Context | None] = ContextVar(f"{DOMAIN}_context", default=None)
_CALLS: HassKey[deque[tuple[str, list[str]]]] = HassKey(f"{DOMAIN}_calls")
"""The context and targets of each call for all, and of later ones in that context."""
_CALLS_REMEMBERED = 200
_CAN_BE_OWNED = (Platform.SWITCH, Platform.LIGHT, Platform.BUTTON, Platform.NUMBER)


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
    """Note the calls for all, as no entity is told whether it was named."""
    calls = hass.data[_CALLS] = deque(maxlen=_CALLS_REMEMBERED)

    @callback
    def note(event: Event) -> None:
        data, context = event.data, event.context.id
        if data[ATTR_DOMAIN] not in (*_CAN_BE_OWNED, DOMAIN):
            return
        target = str(data[ATTR_SERVICE_DATA].get(ATTR_ENTITY_ID)).lower()
        if target == ENTITY_MATCH_ALL or any(context == known for known, _ in calls):
            calls.append((context, re.findall(r"[\w.]+", target)))

    hass.bus.async_listen(EVENT_CALL_SERVICE, note)


def is_call_for_all(
    hass: HomeAssistant, context: Context | None, entity_id: str
) -> bool:
    """Whether a command has reached this entity by way of `entity_id: all`.

    All steps of an automation have one context, so the latest that fits counts.
    """
    for known, named in reversed(hass.data[_CALLS]):
        if context and known == context.id and {ENTITY_MATCH_ALL, entity_id} & {*named}:
            return entity_id not in named
    return False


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
