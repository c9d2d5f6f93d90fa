"""Looks for a device at other speeds than the typed one, where that disturbs nobody."""

from collections.abc import Awaitable, Callable, Iterable, Mapping
from functools import partial
from typing import Any

from ...const import CONF_BAUDRATE
from ...links.causes import Cause
from ...links.errors import InputError, LinkError, NoReplyError
from ...links.station import Station
from ..entry.lines import async_is_line_taken, line_pool
from .flow import FlowSteps

# Long enough to hear a master that polls every few seconds.
_LISTEN = 3.5

type Ask[T] = Callable[[dict[str, Any], Station], Awaitable[T]]


def speed_offer(key: str, data: Mapping[str, Any]) -> InputError:
    """An error that fills in the speed of `data`."""
    error = InputError(key, baudrate=data[CONF_BAUDRATE])
    error.offer = {CONF_BAUDRATE: data[CONF_BAUDRATE]}
    return error


async def async_ask_at_other_speeds[T](
    steps: FlowSteps,
    data: Mapping[str, Any],
    speeds: Iterable[int],
    *,
    cause: Cause,
    timeout: float,
    ask: Ask[T],
) -> T | None:
    """The first answer, if any. Raises if the search finds a better cause."""
    if not (cause.may_be_the_speed and await _async_is_ours_alone(steps, data)):
        return None
    hint = None
    for speed in speeds:
        if speed == data[CONF_BAUDRATE]:
            continue
        trial = {**data, CONF_BAUDRATE: speed}
        try:
            return await steps.async_try_line(trial, timeout, partial(ask, trial))
        except LinkError:
            continue
        except NoReplyError as err:
            heard = Cause(err.key)
        if not heard.is_silence and heard.weight > cause.weight:
            cause, hint = heard, speed_offer("line_heard_at_other_speed", trial)
        if not heard.may_be_the_speed:
            break
    if hint:
        raise hint
    return None


async def _async_is_ours_alone(steps: FlowSteps, data: Mapping[str, Any]) -> bool:
    """Whether the speed is ours to set. A controller could take noise for a command."""
    use = steps.line_use(data)
    if not use.endpoint.sets_speed:
        return False
    if await async_is_line_taken(steps.hass, use.endpoint, steps.entry):
        return False
    async with line_pool(steps.hass).hold(use) as line:
        if await line.connection.first_contact(partial(line.overhears, _LISTEN)):
            raise InputError("line_in_use")
    return True
