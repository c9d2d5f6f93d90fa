"""Drives an output to the state that it should have, so that a pulse always ends."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Collection
from contextlib import asynccontextmanager, suppress
import math
from operator import call
from typing import Protocol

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
STUCK = "output_stuck"
_REFUSALS_FOR_A_REPAIR = 3
_LAST_TRY_TIME = 2.0
_ENDS_ON = "on"
"""The flag's value, in place of true, if what an output owes is an "on"."""

type Reach = Callable[[Work], Awaitable[object]]
"""Makes one try at an "off", with whatever it takes to reach the device."""


class OutputOwner(Protocol):
    """A door, which every command for its output has to ask. It may refuse."""

    async def async_switch(self, on: bool) -> None:
        """Carry out a command to switch the output for good."""

    async def async_pulse(self, seconds: float) -> None:
        """Carry out a command to pulse the output."""

    async def async_expect(self, on: bool | None) -> None:
        """Allow a command that leaves the output in this state, or in an unknown."""


@part
class OutputDriver:
    """Switches one output, and sends an "off" that is due until the device confirms it.

    That "off" is on disk before a pulse's "on", so it also outlasts a restart. `write`
    returns once the device has confirmed. `is_on` asks the device, unless the output
    is known to be off.

    An `owner` gets the commands first. It knows the right state after a restart, so
    its "off" is stored only if it is overdue. For an inverted lock that is an "on".
    """

    _name: str
    _state: StateFile
    _availability: Availability
    _tasks: Supervisor
    _write: Callable[[bool], Awaitable[object]]
    _is_on: Callable[[], Awaitable[bool]] | None = None
    _reach: Reach = call

    def __post_init__(self) -> None:
        self.owner: OutputOwner | None = None
        self.is_interlocked = False
        """It is one of a motor's two relays, and cannot have an owner."""
        self.is_beginning = False
        """The write that is under way starts a time."""
        self.is_ending = False
        """The write that is under way is the one that it owes."""
        self._stored = self._state.data.get(self._name)
        self._ends_on = self._stored == _ENDS_ON
        self._lock = asyncio.Lock()
        self._driving: asyncio.Task[None] | None = None
        self._rescheduled = asyncio.Event()
        self._refusals = 0
        self._sent_at: float | None = None
        # A pulse from before a restart is over.
        self._off_at = 0.0 if self._stored else None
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
        await (self.owner.async_switch(on) if self.owner else self.async_keep(on))

    async def async_pulse(self, seconds: float) -> None:
        """Switch on for a time, and return once the output is on.

        A second pulse can only prolong the first, and an output that is on for good
        stays on.
        """
        if self.owner:
            await self.owner.async_pulse(seconds)
        else:
            await self._tasks.async_run_to_end(self._async_pulse(seconds))

    async def async_keep(self, on: bool) -> None:
        """Switch for good, without asking the owner."""

        async def switch() -> None:
            async with self.switched_for_good():
                await self._write(on)

        await self._tasks.async_run_to_end(switch())

    async def async_hold(self, on: bool, seconds: float) -> None:
        """Switch for the owner, and back after a time. This needs no disk."""

        async def hold() -> None:
            async with self._lock:
                self._availability.require()
                await self._async_begin(on, seconds)

        await self._tasks.async_run_to_end(hold())

    async def async_end_now(self, on: bool) -> None:
        """Owe this state from now on. Raises if the first try fails."""

        async def end() -> None:
            async with self._lock:
                try:
                    self._ends_on, self._off_at = on, 0.0
                    self._availability.require()
                    await self._async_write_off()
                finally:
                    self._drive()

        await self._tasks.async_run_to_end(end())

    def end_at(self, on: bool, at: float) -> None:
        """Owe this state from a time of the event loop on, in place of any other."""
        if (self._ends_on, self._off_at) != (on, at):
            self._ends_on, self._off_at = on, at
            self._drive()

    def store_debt(self) -> None:
        """Have an "off" that could not be confirmed outlast a restart."""
        flag = _ENDS_ON if self._ends_on else True
        if self.owes_off and self._stored != flag:
            self._stored = flag
            self._state.update_soon({self._name: flag})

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
                self.store_debt()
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

    def note_sent(self, at: float) -> None:
        """Time a pulse from when its write was sent, as the answer can be late."""
        self._sent_at = at

    def cut_short(self) -> None:
        """Make a running pulse's "off" due now."""
        if self.owes_off:
            self._off_at = 0.0
            self._rescheduled.set()

    async def async_forget(self) -> None:
        """Owe no "off" any more."""
        self._off_at, self._refusals = None, 0
        self._rescheduled.set()
        self._tasks.issues.delete(STUCK, self._name)
        if self._stored:
            self._stored = False
            await self._state.async_try_update({self._name: False})

    async def _async_pulse(self, seconds: float) -> None:
        async with self._lock:
            self._availability.require()
            if not self.owes_off and self._is_on and await self._is_on():
                return
            await self._state.async_update({self._name: True})
            self._stored = True
            await self._async_begin(True, seconds)

    async def _async_begin(self, on: bool, seconds: float) -> None:
        # Until "on" is confirmed it may or may not have happened: "off" is due.
        self._ends_on, self._off_at = not on, self._off_at or 0.0
        self.is_beginning, self._sent_at = True, None
        try:
            await self._write(on)
            began = self._sent_at or loop_time()
            self._off_at = max(self._off_at or 0.0, began + seconds)
        finally:
            self.is_beginning = False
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
        self.is_ending = True
        try:
            await self._write(self._ends_on)
        except RefusedError:
            self._refusals += 1
            if self._refusals == _REFUSALS_FOR_A_REPAIR:
                name = self._tasks.name
                LOGGER.warning("An output of %s stays on after its pulse", name)
                self._tasks.issues.create(
                    STUCK, self._name, {"name": name}, severity=IssueSeverity.ERROR
                )
            raise
        finally:
            self.is_ending = False
        await self.async_forget()


def has_pending_off(state: StateFile) -> bool:
    """Whether any output of an entry is in a pulse, even before it has been set up."""
    return any(on for name, on in state.data.items() if name.startswith(OFF_PENDING))


async def async_end_pulses(outputs: Collection[OutputDriver]) -> bool:
    """End a device's pulses early, as its entry is stopping. False if that fails."""
    deadline = loop_time() + _LAST_TRY_TIME
    for output in outputs:
        output.cut_short()
        output.store_debt()
    for output in outputs:
        await output.async_drive(deadline)
        if output.owes_off:
            return False
    return True
