"""A device's PIN. A few wrong tries lock the device, so a wrong one is tried once."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING

from ...links.errors import NoReplyError, RefusedError
from ...protocols.iridium.messages import ERRORS
from .options import CONF_PINS

if TYPE_CHECKING:
    from .coordinator import IridiumCoordinator

_REJECTED = "rejected_pins"
_WRONG = ERRORS[10]
PIN_ERRORS = (_WRONG, ERRORS[11])
_MAX_UNANSWERED = 2


class Pin:
    """A rejection is stored, and holds until the user enters a PIN again."""

    def __init__(self, owner: IridiumCoordinator, hardware_id: str) -> None:
        self._owner = owner
        self._hardware_id = hardware_id
        self._lock = asyncio.Lock()
        self._was_accepted = False
        self._unanswered = 0

    async def use[T](self, work: Callable[[int], Awaitable[T]]) -> T:
        return await self._owner.async_see_through(self._use(work))

    async def _use[T](self, work: Callable[[int], Awaitable[T]]) -> T:
        owner, device = self._owner, self._hardware_id
        pin, entered_at = owner.options[CONF_PINS].get(device, (0, 0))
        async with self._lock:
            if owner.state.data.get(_REJECTED, {}).get(device) == entered_at:
                await self._async_reject(entered_at)
                raise RefusedError(_WRONG)
            try:
                result = await work(pin)
            except RefusedError as err:
                if err.key == _WRONG:
                    await self._async_reject(entered_at)
                raise
            except NoReplyError:
                # The refusal may be what was lost.
                self._unanswered += 1
                if self._unanswered >= _MAX_UNANSWERED and not self._was_accepted:
                    await self._async_reject(entered_at)
                raise
            self._was_accepted = True
            return result

    async def _async_reject(self, entered_at: float) -> None:
        owner, device = self._owner, self._hardware_id
        rejected = owner.state.data.get(_REJECTED, {}) | {device: entered_at}
        await owner.state.async_try_update({_REJECTED: rejected})
        owner.entry.async_start_reauth(owner.hass, data={"hardware_id": device})
