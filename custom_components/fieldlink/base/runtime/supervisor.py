"""Runs background work, and starts a loop again when it fails."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers.issue_registry import IssueSeverity

from ...const import DOMAIN
from ...links.errors import FieldlinkError, LinkError, NoReplyError, ReaderError
from .availability import Availability
from .errors import ExceptionLog, OutageLog
from .issues import Issues

_FIRST_RESTART = 1.0
_LONGEST_RESTART = 30.0
_FAILURES_FOR_A_REPAIR = 3
# A loop that has run for this long counts as working again.
_STABLE_AFTER = 60.0
_WAITING_POLL = 1.0
_ISSUE = "keeps_failing"

type Work = Callable[[], Awaitable[object]]


class Supervisor:
    """Owns the tasks of one entry, or of something that entries share."""

    def __init__(
        self, hass: HomeAssistant, name: str, log: ExceptionLog, issues: Issues
    ) -> None:
        self.health = Availability(name, is_up=True)
        """Down while a loop is. It is the parent of each device's availability."""
        self.log = log
        self.is_stopped = False
        self._hass = hass
        self.name = name
        self.issues = issues
        self._tasks: set[asyncio.Task[Any]] = set()
        self._failures: Counter[str] = Counter()
        self._loops_down = 0

    def spawn(
        self, name: str, work: Coroutine[Any, Any, object], *, eager: bool = True
    ) -> asyncio.Task[None]:
        """Run a job once. It handles our own errors; any other is logged."""

        async def run() -> None:
            try:
                await work
            except Exception as err:  # noqa: BLE001  # nobody awaits this job
                self._failed(name, err)
            else:
                self._recovered(name)

        task = self._start(name, run(), eager)
        # A task that is cancelled before it starts never awaits its work.
        task.add_done_callback(lambda _: work.close())
        return task

    async def async_run_to_end[T](self, work: Coroutine[Any, Any, T]) -> T:
        """Await work that must not stop half-way because its caller is cancelled."""
        task = self._start("command", work, True)
        task.add_done_callback(lambda _: task.cancelled() or task.exception())
        await asyncio.wait([task])
        if task.cancelled():
            raise FieldlinkError("interrupted", name=self.name)
        return task.result()

    def keep_running(
        self,
        name: str,
        work: Work,
        recover: Callable[[FieldlinkError], Awaitable[None]] | None = None,
        *,
        ends: bool = False,
    ) -> asyncio.Task[None]:
        """Run a loop, and start it again after any exception.

        An error of ours is an outage, which `recover` deals with and waits out. A loop
        that `ends` by itself has shown that it works only if it does so at first try.
        """
        return self._start(name, self._supervise(name, work, recover, ends), True)

    def repeat(
        self, name: str, interval: float, job: Work, device: Availability | None = None
    ) -> None:
        """Do a side job at intervals, while its device is up."""
        refusals = OutageLog(self.name)

        async def run() -> None:
            while True:
                pause = interval
                try:
                    if device is None or device.is_up:
                        await job()
                        refusals.end()
                    else:
                        pause = _WAITING_POLL
                except LinkError:
                    pause = _WAITING_POLL
                except NoReplyError:
                    pass
                except FieldlinkError as err:
                    refusals.report(err)
                await asyncio.sleep(pause)

        self.keep_running(name, run)

    async def async_stop(self) -> None:
        """End every task. Work that is offered afterwards is cancelled at once."""
        self.is_stopped = True
        self.health.close()
        tasks = self._tasks - {asyncio.current_task()}
        for task in tasks:
            task.cancel()
        if tasks:
            await asyncio.wait(tasks)
        for name in self._failures:
            self.issues.delete(_ISSUE, name)

    def _start[T](
        self, name: str, work: Coroutine[Any, Any, T], eager: bool
    ) -> asyncio.Task[T]:
        task = self._hass.async_create_background_task(
            work, f"{DOMAIN} {self.name} {name}", eager and not self.is_stopped
        )
        if self.is_stopped:
            task.cancel()
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    async def _supervise(
        self,
        name: str,
        work: Work,
        recover: Callable[[FieldlinkError], Awaitable[None]] | None,
        ends: bool,
    ) -> None:
        task = asyncio.current_task()
        assert task is not None
        has_failed = False
        while True:
            stable = None
            if name in self._failures and not ends:
                stable = self._hass.loop.call_later(
                    _STABLE_AFTER, self._recovered, name
                )
            try:
                await _through_outages(work, recover)
            except (Exception, asyncio.CancelledError) as err:
                # Awaiting something that was cancelled raises this too.
                if task.cancelling():
                    raise
                self._failed(name, err)
            else:
                if not has_failed:
                    self._recovered(name)
                return
            finally:
                if stable is not None:
                    stable.cancel()
            has_failed = True
            await self._back_off(self._failures[name])

    async def _back_off(self, failures: int) -> None:
        self._loops_down += 1
        self.health.set(False)
        try:
            doubled = _FIRST_RESTART * 2 ** min(failures - 1, 10)
            await asyncio.sleep(min(doubled, _LONGEST_RESTART))
        finally:
            self._loops_down -= 1
            if not (self._loops_down or self.is_stopped):
                self.health.set(True)

    def _failed(self, name: str, error: BaseException) -> None:
        self.log.report(name, error)
        self._failures[name] += 1
        if self._failures[name] >= _FAILURES_FOR_A_REPAIR:
            facts = {"name": self.name}
            self.issues.create(_ISSUE, name, facts, severity=IssueSeverity.ERROR)

    def _recovered(self, name: str) -> None:
        if self._failures.pop(name, 0):
            self.issues.delete(_ISSUE, name)


async def _through_outages(
    work: Work, recover: Callable[[FieldlinkError], Awaitable[None]] | None
) -> None:
    while True:
        try:
            await work()
        except FieldlinkError as err:
            if recover is None or isinstance(err, ReaderError):
                raise
            await recover(err)
        else:
            return
