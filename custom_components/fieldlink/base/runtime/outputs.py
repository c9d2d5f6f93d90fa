"""Drives an output to the state that it should have, so that a pulse always ends."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Collection
from contextlib import asynccontextmanager, suppress
import math
from operator import call

from homeassistant.helpers.issue_registry import IssueSeverity

from ...const import LOGGER
from ...links.errors import FieldlinkError, LinkError, NoReplyError, RefusedError
from .availability import Availability
from .state_file import StateFile
from .supervisor import Job, Supervisor, Work, loop_time, part

OFF_PENDING = "off_pending"
"""What the name of each output's flag in the state file begins with."""
URGENT_RETRY = 0.25
"""The pause between two tries to reach a device that owes an "off"."""
_RETRY_AFTER_REFUSAL = 1.0
_STUCK = "output_stuck"
_REFUSALS_FOR_A_REPAIR = 3
_LAST_TRY_TIME = 2.0

type Reach = Callable[[Work], Awaitable[object]]
"""Makes one try at an "off", with whatever it takes to reach the device."""


@part
class OutputDriver:
    """Switches one output, and sends an "off" that is due until the device confirms it.

    That "off" is on disk before a pulse's "on", so it also outlasts a restart. `write`
    returns once the device has confirmed. `is_on` asks the device, unless the output
    is known to be off.
    """

    _name: str
    _state: StateFile
    _availability: Availability
    _tasks: Supervisor
    _write: Callable[[bool], Awaitable[object]]
    _is_on: Callable[[], Awaitable[bool]] | None = None
    _reach: Reach = call

    def __post_init__(self) -> None:
        self._lock = asyncio.Lock()
        self._driving: asyncio.Task[None] | None = None
        self._rescheduled = asyncio.Event()
        self._refusals = 0
        # A pulse from before a restart is over.
        self._off_at = 0.0 if self._state.data.get(self._name) else None
        self._drive()

    @property
    def owes_off(self) -> bool:
        """Whether an "off" is still to be confirmed, now or at the end of a pulse."""
        return self._off_at is not None

    def is_due(self, within: float = 0) -> bool:
        """Whether it should be off by now, or within so many seconds."""
        return self._off_at is not None and self._off_at <= loop_time() + within

    async def async_set(self, on: bool) -> None:
        """Switch for good, in one try. This takes over from a running pulse."""

        async def switch() -> None:
            async with self.switched_for_good():
                await self._write(on)

        await self._tasks.async_run_to_end(switch())

    async def async_pulse(self, seconds: float) -> None:
        """Switch on for a time, and return once the output is on.

        A second pulse can only prolong the first, and an output that is on for good
        stays on.
        """
        await self._tasks.async_run_to_end(self._async_pulse(seconds))

    async def async_switch_off(self) -> None:
        """Switch off, however long that takes. Raises if the first try fails."""
        async with self._lock:
            try:
                self._off_at = 0.0
                await self._state.async_try_update({self._name: True})
                await self._async_write_off()
            finally:
                self._drive()

    async def async_off_if_due(self) -> None:
        """Make one try at an "off" that is due."""
        async with self._lock:
            if self.is_due():
                await self._async_write_off()

    async def async_drive(self, deadline: float = math.inf) -> None:
        """Wait until "off" is due, and send it until it is confirmed or time is up."""
        while (off_at := self._off_at) is not None:
            if not self.is_due():
                await self._async_wait_until(off_at)
                continue
            try:
                await self._reach(self.async_off_if_due)
            except FieldlinkError as err:
                if loop_time() >= deadline:
                    return
                is_away = isinstance(err, LinkError | NoReplyError)
                await asyncio.sleep(URGENT_RETRY if is_away else _RETRY_AFTER_REFUSAL)

    @asynccontextmanager
    async def switched_for_good(self) -> AsyncIterator[None]:
        """Wrap a write that takes over from a running pulse, if it succeeds."""
        async with self._lock:
            self._availability.require()
            yield
            await self.async_forget()

    def cut_short(self) -> None:
        """Make a running pulse's "off" due now."""
        if self.owes_off:
            self._off_at = 0.0
            self._rescheduled.set()

    async def async_forget(self) -> None:
        """Owe no "off" any more."""
        self._off_at, self._refusals = None, 0
        self._rescheduled.set()
        self._tasks.issues.delete(_STUCK, self._name)
        if self._state.data.get(self._name):
            await self._state.async_try_update({self._name: False})

    async def _async_pulse(self, seconds: float) -> None:
        async with self._lock:
            self._availability.require()
            if not self.owes_off and self._is_on and await self._is_on():
                return
            await self._state.async_update({self._name: True})
            # Until "on" is confirmed it may or may not have happened: "off" is due.
            self._off_at = self._off_at or 0.0
            try:
                await self._write(True)
                self._off_at = max(self._off_at or 0.0, loop_time() + seconds)
            finally:
                self._drive()

    def _drive(self) -> None:
        self._rescheduled.set()
        if self.owes_off and (self._driving is None or self._driving.done()):
            self._driving = self._tasks.keep_running(
                Job.OUTPUTS, self.async_drive, subject=self._name, ends=True
            )

    async def _async_wait_until(self, off_at: float) -> None:
        self._rescheduled.clear()
        with suppress(TimeoutError):
            async with asyncio.timeout_at(off_at):
                await self._rescheduled.wait()
                return
        # A timer may fire a moment early.
        if self._off_at == off_at:
            self._off_at = 0.0

    async def _async_write_off(self) -> None:
        try:
            await self._write(False)
        except RefusedError:
            self._refusals += 1
            if self._refusals == _REFUSALS_FOR_A_REPAIR:
                name = self._tasks.name
                LOGGER.warning("An output of %s stays on after its pulse", name)
                self._tasks.issues.create(
                    _STUCK, self._name, {"name": name}, severity=IssueSeverity.ERROR
                )
            raise
        await self.async_forget()


def has_pending_off(state: StateFile) -> bool:
    """Whether any output of an entry is in a pulse, even before it has been set up."""
    return any(on for name, on in state.data.items() if name.startswith(OFF_PENDING))


async def async_end_pulses(outputs: Collection[OutputDriver]) -> bool:
    """End a device's pulses early, as its entry is stopping. False if that fails."""
    deadline = loop_time() + _LAST_TRY_TIME
    for output in outputs:
        output.cut_short()
    for output in outputs:
        await output.async_drive(deadline)
        if output.owes_off:
            return False
    return True
