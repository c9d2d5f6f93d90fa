"""Runs the parts' background work, and starts a loop again when it fails."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Coroutine, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import Any, dataclass_transform

from homeassistant.core import HomeAssistant
from homeassistant.helpers.issue_registry import IssueSeverity

from ...const import DOMAIN
from ...links.errors import FieldlinkError, LinkError, NoReplyError, ReaderError
from .availability import Availability
from .errors import ExceptionLog, OutageLog
from .issues import Issues
from .text import translated

_FIRST_RESTART = 1.0
_LONGEST_RESTART = 30.0
_FAILURES_FOR_A_REPAIR = 3
# A loop that has run for this long counts as working again.
_STABLE_AFTER = 60.0
_WAITING_POLL = 1.0
_ISSUE = "keeps_failing"

type Work = Callable[[], Awaitable[object]]
type Recover = Callable[[FieldlinkError], Awaitable[None]]
type OnFailure = Callable[[], object] | None
"""Withdraws what a job has shown, once an unexpected exception has stopped it."""


@dataclass_transform(eq_default=False)
def part[T](cls: type[T]) -> type[T]:
    """Make a class's fields the things that it is given. They may hold secrets."""
    return dataclass(eq=False, repr=False)(cls)


def loop_time() -> float:
    """The event loop's clock, which is never set."""
    return asyncio.get_running_loop().time()


async def is_set_within(event: asyncio.Event, seconds: float | None) -> bool:
    """Wait for an event, but no longer than that."""
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            return await event.wait()
    return False


async def async_all[T](work: Iterable[Awaitable[T]]) -> list[T]:
    """Run all at once, and each to its end. Only then is the first error raised."""
    results = []
    for outcome in await asyncio.gather(*work, return_exceptions=True):
        if isinstance(outcome, BaseException):
            raise outcome
        results.append(outcome)
    return results


class Job(StrEnum):
    """The kinds of background work. A repair names each by `common.job_<kind>`."""

    ALARMS = auto()
    ARCHIVES = auto()
    CALLS = auto()
    CLOCK = auto()
    DOORS = auto()
    ENTITIES = auto()
    EVENTS = auto()
    LINK = auto()
    METERS = auto()
    MODEM = auto()
    OUTPUTS = auto()
    OVERDUE = auto()
    POLLING = auto()
    RADIO_TAGS = auto()
    SEARCH = auto()
    STATISTICS = auto()
    SUPPLY = auto()


class Supervisor:
    """Owns the tasks of one entry, or of something that entries share.

    A job that fails takes no other with it. Its failures are counted by its kind and
    its `subject`, which tells several jobs of one kind apart.
    """

    def __init__(
        self, hass: HomeAssistant, name: str, log: ExceptionLog, issues: Issues
    ) -> None:
        self.name = name
        self.log = log
        self.issues = issues
        self.is_stopped = False
        self._hass = hass
        self._tasks: dict[asyncio.Task[Any], None] = {}
        """In the order of their starts, in which they are also stopped."""
        self._failures: Counter[tuple[Job, str]] = Counter()

    def spawn(
        self,
        job: Job,
        work: Coroutine[Any, Any, object],
        *,
        subject: str = "",
        eager: bool = True,
    ) -> asyncio.Task[None]:
        """Run work once. It handles our own errors; any other is logged."""

        async def run() -> None:
            try:
                await work
            except Exception as err:  # noqa: BLE001  # nobody awaits this job
                self._failed(job, subject, err)
            else:
                self._recovered(job, subject)

        task = self._start(job, run(), eager)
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
        job: Job,
        work: Work,
        recover: Recover | None = None,
        *,
        subject: str = "",
        ends: bool = False,
        on_failure: OnFailure = None,
    ) -> asyncio.Task[None]:
        """Run a loop, and start it again after any exception.

        An error of ours is an outage, which `recover` deals with and waits out. A loop
        that `ends` by itself has shown that it works only if it does so at first try.
        """

        async def supervise() -> None:
            has_failed = False
            while error := await self._async_try(job, subject, work, recover, ends):
                has_failed = True
                self._failed(job, subject, error, on_failure)
                doubled = _FIRST_RESTART * 2 ** min(
                    self._failures[job, subject] - 1, 10
                )
                await asyncio.sleep(min(doubled, _LONGEST_RESTART))
            if not has_failed:
                self._recovered(job, subject)

        return self._start(job, supervise(), True)

    def repeat(
        self,
        job: Job,
        interval: float,
        work: Work,
        device: Availability | None = None,
        *,
        subject: str = "",
        on_failure: OnFailure = None,
    ) -> None:
        """Do a side job at intervals, while its device is up."""
        refusals = OutageLog(self.name)

        async def run() -> None:
            while True:
                pause = interval
                try:
                    if device is None or device.is_up:
                        await work()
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

        self.keep_running(job, run, subject=subject, on_failure=on_failure)

    @contextmanager
    def side_job(
        self, job: Job, *, subject: str = "", on_failure: OnFailure = None
    ) -> Iterator[None]:
        """Wrap a side job within another's loop. Only our own errors reach the loop."""
        try:
            yield
        except FieldlinkError:
            raise
        except Exception as err:  # noqa: BLE001  # the loop's own job goes on
            self._failed(job, subject, err, on_failure)
        else:
            self._recovered(job, subject)

    async def async_stop(self) -> None:
        """End every task. Work that is offered afterwards is cancelled at once."""
        self.is_stopped = True
        tasks = [task for task in self._tasks if task is not asyncio.current_task()]
        for task in tasks:
            task.cancel()
        if tasks:
            await asyncio.wait(tasks)
        for job, subject in list(self._failures):
            self._recovered(job, subject)

    def _start[T](
        self, name: str, work: Coroutine[Any, Any, T], eager: bool
    ) -> asyncio.Task[T]:
        task = self._hass.async_create_background_task(
            work, f"{DOMAIN} {self.name} {name}", eager and not self.is_stopped
        )
        if self.is_stopped:
            task.cancel()
        self._tasks[task] = None
        task.add_done_callback(self._tasks.pop)
        return task

    async def _async_try(
        self, job: Job, subject: str, work: Work, recover: Recover | None, ends: bool
    ) -> BaseException | None:
        """Run a loop until it ends, and return the exception that ended it."""
        task, stable = asyncio.current_task(), None
        assert task is not None
        if (job, subject) in self._failures and not ends:
            loop = self._hass.loop
            stable = loop.call_later(_STABLE_AFTER, self._recovered, job, subject)
        try:
            await _through_outages(work, recover)
        except (Exception, asyncio.CancelledError) as err:
            # Awaiting something that was cancelled raises this too.
            if task.cancelling():
                raise
            return err
        finally:
            if stable is not None:
                stable.cancel()
        return None

    def _failed(
        self, job: Job, subject: str, error: BaseException, on_failure: OnFailure = None
    ) -> None:
        self.log.report(job, error)
        self._failures[job, subject] += 1
        if on_failure:
            with self.log.contained(job):
                on_failure()
        if self._failures[job, subject] == _FAILURES_FOR_A_REPAIR:
            job_name = translated(self._hass, f"common.job_{job}")
            facts = {"name": self.name, "job": job_name}
            self.issues.create(
                _ISSUE, job + subject, facts, severity=IssueSeverity.ERROR
            )

    def _recovered(self, job: Job, subject: str) -> None:
        if self._failures.pop((job, subject), 0):
            self.issues.delete(_ISSUE, job + subject)


async def _through_outages(work: Work, recover: Recover | None) -> None:
    while True:
        try:
            await work()
        except FieldlinkError as err:
            if recover is None or isinstance(err, ReaderError):
                raise
            await recover(err)
        else:
            return
