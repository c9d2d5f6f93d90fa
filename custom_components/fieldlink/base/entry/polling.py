"""The life of a device that we poll: identify, poll, lose, retry."""

from abc import abstractmethod
import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from functools import partial
from typing import Any, ClassVar, override

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_ADDRESS
from homeassistant.core import HomeAssistant
from homeassistant.helpers.issue_registry import IssueSeverity

from ...const import CONF_FAMILY, LOGGER
from ...links.causes import Cause
from ...links.errors import FieldlinkError, LinkError, RefusedError
from ...links.remote import is_away
from ...links.station import Station
from ...links.trace import Frame
from ..entities.common import MISSED_REPLIES, RECONNECTS, REPLIES
from ..runtime.outputs import OutputDriver, async_end_pulses, has_pending_off
from ..runtime.supervisor import Job, Work, is_set_within, loop_time
from ..runtime.text import message_of
from .coordinator import Coordinator, FieldlinkConfigEntry
from .health import Condition, DeviceHealth, LineKind, health_of, reports_lateness
from .lines import (
    CHECK_INTERVAL,
    Backoff,
    RemoteBackoff,
    SlowLineCheck,
    line_pool,
    line_use,
)
from .replacement import REPLACED
from .settings import EntrySettings, entry_of, serial_number_of

_COUNTER_INTERVAL = 60.0
_HEALTH_INTERVAL = 5.0
_POOR_LINE, _LOGGER_PORT = "poor_line", "logger_port"
_SETUP_RETRY = 1.0
_SHORT_REST = 1.0
# No pause between two tries to reach a device is longer.
_SOON = 20.0
# A device that has just been missed, as at a start, has this long to answer.
_SILENCE_CHECK = 30.0


class PolledCoordinator[S: EntrySettings](Coordinator[S]):
    """Runs one device on a polled line. Its polling loop owns the availability."""

    line_kind = LineKind.LINE
    shares_line: ClassVar[bool] = False
    """Its frames have an address and a checksum, and it speaks only when asked."""
    station: Station
    line_check: SlowLineCheck
    reply_timeout: float
    poll_interval: float

    _backoff: Backoff
    _polling: asyncio.Task[None]
    _poor_line_cause: Cause | None = None
    _last_try_failed = _can_write = _awaits_a_call = False

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self._outputs: list[OutputDriver] = []

    @abstractmethod
    def attach(self) -> None:
        """Make the client for a new `station`."""

    @abstractmethod
    async def async_identify(self, *, is_retry: bool) -> None:
        """Check that the device is there and is the right one. Only reads.

        A retry should be brief, since neighbours wait for each.
        """

    @abstractmethod
    async def async_resume(self) -> None:
        """Catch up with an identified device, before it is shown as available."""

    @abstractmethod
    async def async_poll(self) -> None:
        """Do one round. An error starts an outage."""

    def suspend(self) -> None:
        """Drop what cannot be trusted after an outage, which has just begun."""

    @property
    def serial_number(self) -> str | None:
        return serial_number_of(self.entry)

    @property
    def line_is_shared(self) -> bool:
        return line_pool(self.hass).users(self.station.line) > 1

    @property
    def _is_reached(self) -> bool:
        return self.availability.is_up and not self._awaits_a_call

    @property
    def _owes_off(self) -> bool:
        is_due = any(output.is_due(within=_SOON) for output in self._outputs)
        return is_due or has_pending_off(self.state)

    async def async_hold_line(self, stack: AsyncExitStack | None = None) -> None:
        stack, data = stack or self.resources, self.entry.data
        line = await stack.enter_async_context(
            line_pool(self.hass).hold(line_use(data, self.shares_line))
        )
        self.station = Station(
            line, self.reply_timeout, data[CONF_FAMILY], data.get(CONF_ADDRESS, "")
        )
        stack.callback(self.station.close)
        self._backoff = (
            RemoteBackoff(self.station, line_pool(self.hass).remote)
            if line.connection.endpoint.is_remote
            else Backoff(self.station)
        )
        self.line_check = SlowLineCheck(self.hass, self.station, self.log)
        stack.callback(self.line_check.close)
        self.attach()

    async def async_open_line(self) -> None:
        """Take hold of the line and open it. Behind a logger, await its next call."""
        await self.async_hold_line()
        connection = self.station.line.connection
        if connection.endpoint.is_remote:
            self._awaits_a_call = True
            self.availability.set(True)
        else:
            await connection.first_contact(connection.ensure_open)

    async def async_connect(self) -> None:
        """Take hold of the line and identify the device."""
        await self.async_hold_line()
        await self.station.line.connection.first_contact(
            lambda: self.async_identify_anew(is_retry=False)
        )

    async def async_identify_anew(self, *, is_retry: bool) -> None:
        self.station.start_over()
        await self.async_identify(is_retry=is_retry)

    def add_output(
        self,
        name: str,
        write: Callable[[bool], Awaitable[object]],
        is_on: Callable[[], Awaitable[bool]],
    ) -> OutputDriver:
        """Make the driver of an output, whose pulse is ended at shutdown."""
        if not self._outputs:
            self.resources.push_async_callback(self._async_end_pulses)
        state, reach = self.state, self._async_reach
        output = OutputDriver(
            name, state, self.availability, self.tasks, write, is_on, reach
        )
        self._outputs.append(output)
        return output

    async def async_switch_off_due(self) -> None:
        """Send what is owed to a device that has just become ready for writes."""
        self._can_write, self.station.is_urgent = True, False
        for output in self._outputs:
            # An output that sticks is its driver's affair, and no outage.
            with suppress(RefusedError):
                await output.async_off_if_due()

    def require_serial_number(self, found: str | None) -> None:
        """Raise unless it is this entry's device. A repair offers to take another."""
        entry, known = self.entry, self.serial_number
        if found == known:
            self.issues.delete(REPLACED)
            return
        # One that has an entry of its own is on the wrong cable, and no replacement.
        if not entry_of(self.hass, found and f"{entry.data[CONF_FAMILY]}_{found}"):
            facts = {"name": entry.title, "old": known, "new": found or "?"}
            fix = {"entry_id": entry.entry_id, "old": known or "", "new": found or ""}
            self.issues.create(
                REPLACED, "", facts, severity=IssueSeverity.ERROR, fix=fix
            )
        raise FieldlinkError("wrong_device", found=found or "?")

    @override
    def start(self) -> None:
        self._start_polling()
        repeat = partial(self.tasks.repeat, Job.LINK)
        repeat(_COUNTER_INTERVAL, self._async_publish_counters, subject="counters")
        repeat(CHECK_INTERVAL, self.line_check.async_check)
        repeat(_HEALTH_INTERVAL, self._async_check_health, subject="health")
        self.resources.callback(self.issues.delete, _POOR_LINE)

    def watch_silence(self, on_silent: Callable[[], None]) -> None:
        """Call back again and again while the device stays away."""

        async def watch() -> None:
            while True:
                was_away = not self._is_reached
                await asyncio.sleep(_SILENCE_CHECK)
                if was_away and not self._is_reached:
                    on_silent()

        self.tasks.keep_running(Job.OVERDUE, watch)

    @asynccontextmanager
    async def polling_paused(self) -> AsyncIterator[None]:
        """Have the device alone. Afterwards it is identified anew."""
        self.availability.require()
        self._polling.cancel()
        self._set_down()
        try:
            await asyncio.wait([self._polling])
            yield
        finally:
            self._start_polling()

    @override
    @asynccontextmanager
    async def reached_again(self, error: FieldlinkError) -> AsyncIterator[None]:
        async with AsyncExitStack() as kept_open:
            async with AsyncExitStack() as held:
                await self._async_wait_for_line(held)
                await self._async_wait_for_device(error)
                await kept_open.enter_async_context(
                    line_pool(self.hass).keep_open(self.station.line)
                )
            yield

    @override
    def diagnostics(self) -> dict[str, Any]:
        return {"link": self.station.diagnostics()}

    @classmethod
    @override
    def line_of(cls, entry: FieldlinkConfigEntry) -> str:
        # Entries may spell one line differently.
        if entry.state is ConfigEntryState.LOADED and isinstance(
            running := entry.runtime_data, PolledCoordinator
        ):
            return str(running.station.line.connection.endpoint)
        return super().line_of(entry)

    @override
    def health(self) -> Iterator[DeviceHealth]:
        address = self.entry.data.get(CONF_ADDRESS, "")
        own = health_of(self.device, self.outage.cause, address)
        if self._poor_line_cause and own.condition is Condition.GOOD:
            cause = self._poor_line_cause.error(0)
            own = own._replace(condition=Condition.POOR, cause=cause)
        yield own._replace(replies=self.station.health.counts(loop_time()))
        for device in self.devices.values():
            if device is not self.device and reports_lateness(device):
                yield health_of(device, None)

    @override
    def past_frames(self) -> list[Frame]:
        return self.station.line.history.frames()

    async def _async_wait_for_line(self, stack: AsyncExitStack) -> None:
        while True:
            await asyncio.sleep(_SETUP_RETRY)
            with suppress(FieldlinkError):
                return await self.async_hold_line(stack)

    async def _async_wait_for_device(self, error: FieldlinkError) -> None:
        while True:
            await self._backoff.async_pause(error, is_urgent=self._owes_off)
            await self.line_check.async_check()
            if not self.line_is_shared:
                self.station.line.connection.retry_now()
            try:
                return await self.async_identify_anew(is_retry=True)
            except FieldlinkError as err:
                error = err

    def _start_polling(self) -> None:
        self._polling = self.tasks.keep_running(
            Job.POLLING, self._async_run, self._async_recover, on_failure=self._set_down
        )

    async def _async_run(self) -> None:
        loop = self.hass.loop
        if not self._is_reached:
            await self.async_identify_anew(is_retry=True)
            await self.async_resume()
            self._awaits_a_call = False
            self._show_port_trouble(None)
            self.availability.set(True)
            self.outage.end()
        while True:
            began = loop.time()
            self.station.in_doubt.clear()
            await self.async_poll()
            self._backoff.reset()
            await self._async_rest(began + self.poll_interval - loop.time())

    async def _async_reach(self, send: Work) -> None:
        """Leave a lost device to the polling loop, unless that has been stopped."""
        if not self.tasks.is_stopped:
            self.availability.require()
            await send()
            return
        if self._last_try_failed or not self.availability.is_up:
            self.station.line.connection.retry_now()
            await self.async_identify_anew(is_retry=True)
        self._last_try_failed = True
        await send()
        self._last_try_failed = False

    async def _async_end_pulses(self) -> None:
        if self._can_write and not await async_end_pulses(self._outputs):
            self.outage.report(FieldlinkError("output_left_on"))

    async def _async_rest(self, seconds: float) -> None:
        """Wait for the next round. A long wait ends when the device may have gone."""
        if seconds <= _SHORT_REST:
            await asyncio.sleep(max(0, seconds))
            return
        await asyncio.sleep(_SHORT_REST)
        await is_set_within(self.station.in_doubt, seconds - _SHORT_REST)

    async def _async_recover(self, error: FieldlinkError) -> None:
        endpoint = self.station.line.connection.endpoint
        if is_away(error) and not entry_of(
            self.hass, f"{endpoint.scheme}_{endpoint.host}"
        ):
            error = LinkError("logger_unknown", imei=endpoint.host)
        if endpoint.is_remote and isinstance(error, LinkError):
            self._show_port_trouble(None if is_away(error) else error)
        # Between its logger's calls, a device keeps its last values.
        self._awaits_a_call = is_away(error)
        if not self._awaits_a_call:
            self._set_down()
            self.outage.report(error)
        await self._backoff.async_pause(error, is_urgent=self._owes_off)

    def _show_port_trouble(self, error: FieldlinkError | None) -> None:
        if error is None:
            self.issues.delete(_LOGGER_PORT)
        else:
            facts = {"name": self.entry.title, "cause": message_of(self.hass, error)}
            self.issues.create(_LOGGER_PORT, facts=facts)

    def _set_down(self) -> None:
        self.availability.set(False)
        self.suspend()

    async def _async_check_health(self) -> None:
        """Keep the repair for a poor line. Its share is shown as first measured."""
        verdict = self.station.health.verdict(loop_time())
        if (cause := verdict and verdict.cause) == self._poor_line_cause:
            return
        self._poor_line_cause = cause
        if verdict is None:
            self.issues.delete(_POOR_LINE)
            return
        facts = {
            "name": self.entry.title,
            "share": f"{100 * verdict.share:.0f}",
            "cause": message_of(self.hass, verdict.cause.error(0)),
        }
        self.issues.create(_POOR_LINE, facts=facts)
        LOGGER.warning("%(name)s loses %(share)s %% of its replies: %(cause)s", facts)

    async def _async_publish_counters(self) -> None:
        self.device.publish(REPLIES.key, self.station.replies)
        self.device.publish(MISSED_REPLIES.key, self.station.misses)
        self.device.publish(RECONNECTS.key, self.station.line.connection.number - 1)
