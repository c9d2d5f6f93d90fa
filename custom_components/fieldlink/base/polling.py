"""The life of a device that we poll: identify, poll, lose, retry."""

from abc import abstractmethod
import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from typing import Any, override

from ..links.errors import FieldlinkError, LinkError, NoReplyError
from ..links.station import Station
from .coordinator import Coordinator
from .device import Device
from .errors import OutageLog
from .lines import line_pool, line_use

_RETRY = 1.0
_SETUP_RETRY = 3.0
# A silent device waits this many time-outs between tries: 4 % of a shared line.
_SILENT_FACTOR = 24
_LONGEST_RETRY = 16.0
_COUNTER_INTERVAL = 60.0


class PolledCoordinator(Coordinator):
    """One device on a polled line."""

    device: Device
    station: Station
    reply_timeout: float
    poll_interval: float

    _shared = False
    _polling: asyncio.Task[None] | None = None

    @abstractmethod
    def attach(self) -> None:
        """Make the client for a new `station`."""

    @abstractmethod
    async def async_identify(self) -> None:
        """Check that the device is there and is the right one. Only reads."""

    @abstractmethod
    async def async_resume(self) -> None:
        """Catch up with an identified device, before it is shown as available."""

    @abstractmethod
    async def async_poll(self) -> None:
        """One round. An error starts an outage."""

    async def async_hold_line(self) -> None:
        line = await self.resources.enter_async_context(
            line_pool(self.hass).hold(line_use(self.entry.data))
        )
        self.station = Station(line, self.reply_timeout)
        self.attach()

    async def async_connect(self) -> None:
        """Take hold of the line and identify the device."""
        await self.async_hold_line()
        try:
            await self.async_identify()
        finally:
            self._shared = self.line_is_shared

    @property
    def serial_number(self) -> str | None:
        """What the device said it was when it was added, if it could say."""
        return self.entry.unique_id and self.entry.unique_id.partition("_")[2]

    def require_serial_number(self, found: str | None) -> None:
        if found != self.serial_number:
            raise FieldlinkError("wrong_device", found=found or "?")

    @property
    def line_is_shared(self) -> bool:
        return line_pool(self.hass).users(self.station.line) > 1

    @override
    def start(self) -> None:
        self._polling = self.spawn(self._run(identified=self.device.available))
        self.spawn(self._publish_counters())

    def repeat(self, interval: float, chore: Callable[[], Awaitable[None]]) -> None:
        """Do a side job while the device is available. Its failure is no outage."""

        async def run() -> None:
            failures = OutageLog(self.entry.title)
            while True:
                pause = _RETRY
                if self.device.available:
                    try:
                        await chore()
                    except LinkError:
                        pass
                    except FieldlinkError as err:
                        pause = interval
                        if not isinstance(err, NoReplyError):
                            failures.report(err)
                    else:
                        pause = interval
                        failures.end()
                await asyncio.sleep(pause)

        self.spawn(run())

    @asynccontextmanager
    async def polling_paused(self) -> AsyncIterator[None]:
        """Have the device alone. Afterwards it is identified anew."""
        self.require_available()
        polling, self._polling = self._polling, None
        assert polling is not None
        polling.cancel()
        self.set_available(False)
        try:
            await asyncio.wait([polling])
            yield
        finally:
            if not self.is_shut_down:
                self._polling = self.spawn(self._run(identified=False))

    def set_available(self, available: bool) -> None:
        self.device.set_available(available)

    def require_available(self) -> None:
        """Commands go only to a device that is known to be the right one."""
        if self.is_shut_down or not self.device.available:
            raise LinkError("device_unavailable", name=self.entry.title)

    @override
    async def async_wait_until_reachable(self, error: FieldlinkError) -> None:
        # Home Assistant's own retries grow to minutes: too long for a door.
        while True:
            await asyncio.sleep(max(_SETUP_RETRY, self._retry_delay(error)))
            try:
                await self.async_connect()
            except FieldlinkError as err:
                error = err
            else:
                return
            finally:
                await self.resources.aclose()

    @override
    def diagnostics(self) -> dict[str, Any]:
        return {"link": self.station.diagnostics()}

    async def _run(self, *, identified: bool) -> None:
        while True:
            try:
                if not identified:
                    self.station.start_over()
                    await self.async_identify()
                    await self.async_resume()
                    self.set_available(True)
                    self.outage.end()
                await self._poll_for_ever()
            except FieldlinkError as err:
                identified = False
                self.set_available(False)
                self.outage.report(err)
                self._shared = self.line_is_shared
                await asyncio.sleep(self._retry_delay(err))

    async def _poll_for_ever(self) -> None:
        loop = self.hass.loop
        while True:
            due = loop.time() + self.poll_interval
            await self.async_poll()
            if (rest := due - loop.time()) > 0:
                await asyncio.sleep(rest)

    def _retry_delay(self, error: FieldlinkError) -> float:
        if self._shared and isinstance(error, NoReplyError):
            return min(max(_RETRY, _SILENT_FACTOR * error.waited), _LONGEST_RETRY)
        return _RETRY

    async def _publish_counters(self) -> None:
        while True:
            reconnects = self.station.line.connection.number - 1
            self.device.publish("replies", self.station.replies)
            self.device.publish("missed_replies", self.station.misses)
            self.device.publish("reconnects", reconnects)
            await asyncio.sleep(_COUNTER_INTERVAL)
