"""A device's PIN. A few wrong tries lock the device, so a wrong one is tried once."""

import asyncio
from collections.abc import Awaitable, Callable

from ....base.runtime.state_file import StateFile
from ....base.runtime.supervisor import Supervisor
from ....links.errors import NoReplyError, RefusedError
from ....protocols.iridium.messages import ERRORS

_REJECTED = "rejected_pins"
_WRONG = ERRORS[10]
PIN_ERRORS = (_WRONG, ERRORS[11])
_MAX_UNANSWERED = 2


class SilentDeviceError(NoReplyError):
    """The device answers nothing at all, so the silence says nothing of its PIN."""


class Pin:
    """Runs what needs a device's PIN.

    A rejection is stored, and holds until the user enters a PIN again.
    """

    def __init__(
        self,
        hardware_id: str,
        entered: tuple[int, int],
        state: StateFile,
        tasks: Supervisor,
        ask_user: Callable[[str], None],
    ) -> None:
        """Take the PIN with the time of its entry."""
        self._hardware_id = hardware_id
        self._pin, self._entered_at = entered
        self._state = state
        self._tasks = tasks
        self._ask_user = ask_user
        self._lock = asyncio.Lock()
        self._was_accepted = False
        self._unanswered = 0

    async def use[T](self, work: Callable[[int], Awaitable[T]]) -> T:
        return await self._tasks.async_run_to_end(self._use(work))

    async def _use[T](self, work: Callable[[int], Awaitable[T]]) -> T:
        async with self._lock:
            if self._rejected().get(self._hardware_id) == self._entered_at:
                await self._async_reject()
                raise RefusedError(_WRONG)
            try:
                result = await work(self._pin)
            except RefusedError as err:
                if err.key == _WRONG:
                    await self._async_reject()
                raise
            except SilentDeviceError:
                raise
            except NoReplyError:
                # The refusal may be what was lost.
                self._unanswered += 1
                if self._unanswered >= _MAX_UNANSWERED and not self._was_accepted:
                    await self._async_reject()
                raise
            self._was_accepted = True
            return result

    def _rejected(self) -> dict[str, int]:
        return dict(self._state.data.get(_REJECTED, {}))

    async def _async_reject(self) -> None:
        rejected = self._rejected() | {self._hardware_id: self._entered_at}
        await self._state.async_try_update({_REJECTED: rejected})
        self._ask_user(self._hardware_id)
