"""A device's PIN, and the guard against locking the device with it."""

import asyncio
from collections.abc import Awaitable, Callable

from ....base.runtime.state_file import StateFile
from ....base.runtime.supervisor import Supervisor, part
from ....links.errors import NoReplyError, RefusedError
from .values import WRONG_PIN

_REJECTED = "rejected_pins"
_MAX_UNANSWERED = 2


class SilentDeviceError(NoReplyError):
    """A silence of the whole device, which says nothing of its PIN."""


@part
class Pin:
    """Runs what needs a device's PIN. A few wrong tries lock the device.

    So a rejection is stored, and holds until the user enters a PIN again.
    """

    hardware_id: str
    _entered: tuple[int, int]
    _state: StateFile
    _tasks: Supervisor
    _ask_user: Callable[[str], None]

    def __post_init__(self) -> None:
        self.was_accepted = False
        self._pin, self._entered_at = self._entered
        self._lock = asyncio.Lock()
        self._unanswered = 0

    async def use[T](
        self, work: Callable[[int], Awaitable[T]], is_alone: bool = True
    ) -> T:
        """Run work with the PIN. Only with an accepted one can several run at once."""

        async def use() -> T:
            if self.was_accepted and not is_alone:
                return await self._try(work)
            async with self._lock:
                return await self._try(work)

        return await self._tasks.async_run_to_end(use())

    async def _try[T](self, work: Callable[[int], Awaitable[T]]) -> T:
        if self._rejected().get(self.hardware_id) == self._entered_at:
            await self._async_reject()
            raise RefusedError(WRONG_PIN)
        try:
            result = await work(self._pin)
        except RefusedError as err:
            if err.key == WRONG_PIN:
                await self._async_reject()
            raise
        except SilentDeviceError:
            raise
        except NoReplyError:
            # The refusal may be what was lost.
            self._unanswered += 1
            if self._unanswered >= _MAX_UNANSWERED and not self.was_accepted:
                await self._async_reject()
            raise
        self.was_accepted = True
        return result

    def _rejected(self) -> dict[str, int]:
        return dict(self._state.data.get(_REJECTED, {}))

    async def _async_reject(self) -> None:
        self.was_accepted = False
        rejected = self._rejected() | {self.hardware_id: self._entered_at}
        await self._state.async_try_update({_REJECTED: rejected})
        self._ask_user(self.hardware_id)
