"""Switches an output for good or for a while, so that a pulse always ends."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Collection
from contextlib import asynccontextmanager, suppress

from homeassistant.helpers.issue_registry import IssueSeverity

from ...const import LOGGER
from ...links.errors import FieldlinkError, RefusedError
from .availability import Availability
from .state_file import StateFile
from .supervisor import Supervisor

OFF_PENDING = "off_pending"
"""What the name of each output's flag in the state file begins with."""
_RETRY = 1.0
_STUCK = "output_stuck"
_REFUSALS_FOR_A_REPAIR = 3
_LAST_TRY_TIME = 2.0
_LAST_TRY_PAUSE = 0.5


class PulsedOutput:
    """One output. A pulse's "off" is on disk before its "on", until confirmed.

    `write` returns once the device has confirmed. `is_on` asks the device, unless the
    output is known to be off. The owner calls `async_end_if_due` whenever the device
    answers.
    """

    def __init__(
        self,
        name: str,
        state: StateFile,
        availability: Availability,
        tasks: Supervisor,
        write: Callable[[bool], Awaitable[object]],
        is_on: Callable[[], Awaitable[bool]],
    ) -> None:
        self._name = name
        self._state = state
        self._availability = availability
        self._tasks = tasks
        self._write = write
        self._is_on = is_on
        self._now = asyncio.get_running_loop().time
        self._lock = asyncio.Lock()
        self._timer: asyncio.Task[None] | None = None
        self._refusals = 0
        # A pulse from before a restart is over.
        self._off_at = 0.0 if state.data.get(name) else None

    @property
    def is_pulsing(self) -> bool:
        return self._off_at is not None

    @property
    def is_due(self) -> bool:
        """Whether it should be off by now."""
        return self.is_due_within(0)

    def is_due_within(self, seconds: float) -> bool:
        return self._off_at is not None and self._off_at <= self._now() + seconds

    async def async_set(self, on: bool) -> None:
        """Switch for good. This takes over from a running pulse."""
        await self._tasks.async_run_to_end(self._async_set(on))

    async def async_pulse(self, seconds: float) -> None:
        """Return once the output is on.

        A second pulse can only prolong the first, and an output that is on for good
        stays on.
        """
        await self._tasks.async_run_to_end(self._async_pulse(seconds))

    async def async_end_if_due(self) -> None:
        if self.is_due:
            async with self._lock:
                if self.is_due:
                    await self._async_write_off()
                    await self._async_forget()

    @asynccontextmanager
    async def switched_for_good(self) -> AsyncIterator[None]:
        """Wrap a write that takes over from a running pulse, if it succeeds."""
        async with self._lock:
            self._availability.require()
            yield
            await self._async_forget()

    def cut_short(self) -> None:
        """Make a running pulse due, as nobody will be there to end it."""
        if self.is_pulsing:
            self._off_at = 0.0

    async def _async_set(self, on: bool) -> None:
        async with self.switched_for_good():
            await self._write(on)

    async def _async_pulse(self, seconds: float) -> None:
        async with self._lock:
            self._availability.require()
            if not self.is_pulsing and await self._is_on():
                return
            await self._state.async_update({self._name: True})
            # Until "on" is confirmed it may or may not have happened: "off" is due.
            self._off_at = self._off_at or 0.0
            await self._write(True)
            self._off_at = max(self._off_at, self._now() + seconds)
            if self._timer is not None:
                self._timer.cancel()
            self._timer = self._tasks.spawn("pulse", self._async_end_at(self._off_at))

    async def _async_end_at(self, off_at: float) -> None:
        await asyncio.sleep(off_at - self._now())
        # A timer may fire a moment early.
        if self._off_at == off_at:
            self._off_at = 0.0
        # The owner may poll rarely, and takes over once it has noticed an outage.
        while self.is_due and self._availability.is_up:
            with suppress(FieldlinkError):
                await self.async_end_if_due()
            await asyncio.sleep(_RETRY if self.is_due else 0)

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

    async def _async_forget(self) -> None:
        self._off_at, self._refusals = None, 0
        self._tasks.issues.delete(_STUCK, self._name)
        if self._state.data.get(self._name):
            await self._state.async_try_update({self._name: False})


def has_pending_off(state: StateFile) -> bool:
    """Whether any output of an entry is in a pulse, even before it has been set up."""
    return any(on for name, on in state.data.items() if name.startswith(OFF_PENDING))


async def async_end_pulses(
    outputs: Collection[PulsedOutput],
    reconnect: Callable[[], Awaitable[object]],
    *,
    is_connected: bool,
) -> bool:
    """End the running pulses early, as the entry is stopping. False if that fails."""
    now = asyncio.get_running_loop().time
    deadline = now() + _LAST_TRY_TIME
    for output in outputs:
        output.cut_short()
    while any(output.is_pulsing for output in outputs):
        try:
            if not is_connected:
                await reconnect()
            for output in outputs:
                await output.async_end_if_due()
        except FieldlinkError:
            if now() >= deadline:
                return False
            is_connected = False
            await asyncio.sleep(_LAST_TRY_PAUSE)
    return True
