"""The reader's output, and pulses that always end."""

import asyncio
from contextlib import suppress
from typing import TYPE_CHECKING

from ...links.errors import FieldlinkError
from ...protocols.umka200 import native

if TYPE_CHECKING:
    from .coordinator import Umka200Coordinator

_OFF_PENDING = "off_pending"
_LAST_TRY_TIME = 2.0
_LAST_TRY_PAUSE = 0.5


class Output:
    """A pulse's "off" is on disk before its "on" is sent, and until it is confirmed."""

    def __init__(self, coordinator: Umka200Coordinator) -> None:
        self._coordinator = coordinator
        self._state = coordinator.state
        self._now = coordinator.hass.loop.time
        self._lock = asyncio.Lock()
        self._timer: asyncio.Task[None] | None = None
        # A pulse from before a restart is over.
        self._off_at = 0.0 if self._state.data.get(_OFF_PENDING) else None

    @property
    def pulsing(self) -> bool:
        return self._off_at is not None

    async def async_set(self, on: bool) -> None:
        """Switch for good. This takes over from a running pulse."""
        async with self._lock:
            self._coordinator.require_available()
            await self._write(on)
            await self._forget_pulse()

    async def async_pulse(self, seconds: float) -> None:
        """Return once the output is on. A second pulse can only prolong the first."""
        await self._coordinator.async_see_through(self._pulse(seconds))

    async def _pulse(self, seconds: float) -> None:
        async with self._lock:
            self._coordinator.require_available()
            await self._state.async_update({_OFF_PENDING: True})
            # Until "on" is confirmed it may or may not have happened: "off" is due.
            self._off_at = self._off_at or 0.0
            await self._write(True)
            self._off_at = max(self._off_at, self._now() + seconds)
            if self._timer is not None:
                self._timer.cancel()
            self._timer = self._coordinator.spawn(self._end_on_time(self._off_at))

    async def async_end_if_due(self) -> None:
        if self._is_due():
            async with self._lock:
                if self._is_due():
                    await self._write(False)
                    await self._forget_pulse()

    async def async_end_now(self) -> None:
        """Cut a pulse short, as nobody will be there to end it."""
        async with self._lock:
            if self.pulsing:
                self._off_at = 0.0
        reader = self._coordinator
        deadline = self._now() + _LAST_TRY_TIME
        identified = reader.device.available
        while self.pulsing:
            try:
                if not identified:
                    reader.station.line.connection.retry_now()
                    reader.station.start_over()
                    await reader.async_identify()
                await self.async_end_if_due()
            except FieldlinkError:
                identified = False
                if self._now() >= deadline:
                    reader.outage.report(FieldlinkError("umka200_output_left_on"))
                    return
                await asyncio.sleep(_LAST_TRY_PAUSE)

    def _is_due(self) -> bool:
        return self._off_at is not None and self._off_at <= self._now()

    async def _end_on_time(self, off_at: float) -> None:
        await asyncio.sleep(off_at - self._now())
        # If this fails, polling tries again as soon as the reader answers.
        if self._coordinator.device.available:
            with suppress(FieldlinkError):
                await self.async_end_if_due()

    async def _write(self, on: bool) -> None:
        await self._coordinator.client.run(native.set_output(on))
        self._coordinator.device.publish("output", on)

    async def _forget_pulse(self) -> None:
        self._off_at = None
        if self._state.data.get(_OFF_PENDING):
            await self._state.async_try_update({_OFF_PENDING: False})
