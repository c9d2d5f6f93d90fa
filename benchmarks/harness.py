"""Home Assistant's core in this process, and simulators in another, on a real clock."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import asynccontextmanager, contextmanager
from dataclasses import dataclass
import functools
import gc
import logging
import mmap
import multiprocessing
from pathlib import Path
import selectors
import tempfile
import threading
import time
import timeit
from typing import Any
from unittest.mock import AsyncMock, Mock, patch

from homeassistant import bootstrap, config_entries, core, loader
from homeassistant.components.http import auth
from homeassistant.components.recorder import get_instance
from homeassistant.helpers import recorder
from homeassistant.setup import async_setup_component

from custom_components.fieldlink.const import DOMAIN
from custom_components.fieldlink.meters.service import hold_meters


@dataclass(frozen=True)
class Figure:
    """One measurement. `at_most` or `at_least` is its target, if it has one."""

    name: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None
    baseline: str = ""

    @property
    def holds(self) -> bool:
        return (self.at_most is None or self.value <= self.at_most) and (
            self.at_least is None or self.value >= self.at_least
        )


def percentile(samples: Sequence[float], share: float) -> float:
    """The sample that this share of them does not exceed."""
    return sorted(samples)[min(len(samples) - 1, int(share * len(samples)))]


@functools.cache
def _simulator_loop() -> asyncio.AbstractEventLoop:
    # epoll rounds every wait up to a millisecond, which would pass for our overhead.
    loop = asyncio.SelectorEventLoop(selectors.SelectSelector())
    threading.Thread(target=loop.run_forever, daemon=True).start()
    return loop


@functools.cache
def _instance(kind: type) -> Any:
    return kind()


def _run_method(kind: type, name: str, arguments: tuple[Any, ...]) -> Any:
    work = getattr(_instance(kind), name)(*arguments)
    return asyncio.run_coroutine_threadsafe(work, _simulator_loop()).result()


class _Remote:
    def __init__(self, kind: type, pool: Executor) -> None:
        self._kind, self._pool = kind, pool

    def __getattr__(self, name: str) -> Callable[..., Awaitable[Any]]:
        return lambda *arguments: asyncio.get_running_loop().run_in_executor(
            self._pool, _run_method, self._kind, name, arguments
        )


@asynccontextmanager
async def in_other_process[T](kind: type[T]) -> AsyncIterator[T]:
    """An instance whose async methods cost this process no CPU."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        remote: Any = _Remote(kind, pool)
        yield remote


@asynccontextmanager
async def in_other_thread[T](kind: type[T]) -> AsyncIterator[T]:
    """For a link that does not leave the process."""
    with ThreadPoolExecutor(1) as pool:
        remote: Any = _Remote(kind, pool)
        yield remote


async def until(condition: Callable[[], object]) -> None:
    """Wait for something that has no event."""
    async with asyncio.timeout(300):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0.02)


@asynccontextmanager
async def home_assistant() -> AsyncIterator[core.HomeAssistant]:
    """A started core with its recorder, and no web server."""
    with tempfile.TemporaryDirectory() as folder:
        hass = core.HomeAssistant(folder)
        hass.config.skip_pip = True
        # It would warn of a custom integration, in whichever process this is.
        logging.getLogger("homeassistant.loader").setLevel(logging.ERROR)
        loader.async_setup(hass)
        hass.config_entries = config_entries.ConfigEntries(hass, {})
        await bootstrap.async_load_base_functionality(hass)
        hass.config.components.update({"http", "websocket_api"})
        hass.http = Mock(async_register_static_paths=AsyncMock())
        # There is no web server here, whose user would sign the link.
        hass.data[auth.STORAGE_KEY] = "benchmark"
        recorder.async_initialize_recorder(hass)
        await async_setup_component(hass, "recorder", {"recorder": {}})
        await async_setup_component(hass, DOMAIN, {})
        await hass.async_start()
        try:
            yield hass
        finally:
            await get_instance(hass).async_block_till_done()
            await hass.async_stop()
            # A core that stops marks its loop as closing, and the next one shares it.
            delattr(hass.loop, "_shutdown_run_callback_threadsafe")


async def add_entry(
    hass: core.HomeAssistant,
    family: str,
    then: dict[str, Any] | None = None,
    **fields: Any,
) -> config_entries.ConfigEntry:
    """Go through the config flow. `then` answers any later form."""
    flows = hass.config_entries.flow
    result = await flows.async_init(DOMAIN, context={"source": "user"})
    result = await flows.async_configure(result["flow_id"], {"next_step_id": family})
    result = await flows.async_configure(result["flow_id"], fields)
    while result["type"] != "create_entry":
        if result["type"] == "abort" or result.get("errors"):
            raise RuntimeError(f"The flow failed: {result}")
        await hass.async_block_till_done()
        answer = (then or {}) if result["type"] == "form" else None
        result = await flows.async_configure(result["flow_id"], answer)
    return result["result"]


@asynccontextmanager
async def loop_lags(period: float = 0.002) -> AsyncIterator[list[float]]:
    """How late a timer fires, sampled so many seconds apart."""
    lags: list[float] = []
    loop = asyncio.get_running_loop()

    async def sample() -> None:
        while True:
            due = loop.time() + period
            await asyncio.sleep(period)
            lags.append(loop.time() - due)

    sampling = asyncio.create_task(sample())
    try:
        yield lags
    finally:
        sampling.cancel()


@contextmanager
def longest_callback() -> Iterator[list[float]]:
    """The most CPU that one callback of the loop took, less garbage collection.

    A collection's length depends on the whole heap, not on whom it interrupts.
    """
    longest, collecting = [0.0], [0.0]
    run, thread = asyncio.Handle._run, threading.get_ident()  # noqa: SLF001

    def collected(phase: str, _: object) -> None:
        if threading.get_ident() == thread:
            collecting[0] += time.thread_time() * (1 if phase == "stop" else -1)

    def timed(handle: asyncio.Handle) -> None:
        began = time.thread_time() - collecting[0]
        run(handle)
        longest[0] = max(longest[0], time.thread_time() - collecting[0] - began)

    gc.callbacks.append(collected)
    try:
        with patch.object(asyncio.Handle, "_run", timed):
            yield longest
    finally:
        gc.callbacks.remove(collected)


def memory_mb() -> float:
    """This process's resident memory."""
    return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE / 1e6


def full_collection() -> float:
    """Seconds for which a full garbage collection stops this process."""
    return fastest(gc.collect, 1)


def fastest(work: Callable[[], object], number: int) -> float:
    """Seconds for one run, as the best of five rounds."""
    return min(timeit.repeat(work, number=number, repeat=5)) / number


async def imported(hass: core.HomeAssistant) -> None:
    """Return when the recorder has every reading."""
    async with hold_meters(hass) as store:
        scheduler, importer = store.journal.scheduler, store.importer
        assert importer is not None
        await until(lambda: not scheduler.is_crowded)
        # Readings are gathered for a second before they are queued.
        await asyncio.sleep(1.1)
        await until(lambda: not (importer.backlog or scheduler.is_crowded))


async def call(hass: core.HomeAssistant, action: str, entity_id: str) -> float:
    """Seconds until an entity's action returns."""
    began = hass.loop.time()
    domain = entity_id.partition(".")[0]
    await hass.services.async_call(domain, action, {"entity_id": entity_id}, True)
    return hass.loop.time() - began


def state_times(hass: core.HomeAssistant) -> list[float]:
    """When each state is written, from now on."""
    times: list[float] = []

    @core.callback
    def written(_: core.Event[Any]) -> None:
        times.append(time.monotonic())

    hass.bus.async_listen("state_changed", written)
    return times
