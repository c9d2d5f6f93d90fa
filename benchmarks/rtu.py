"""Loggers calling over loopback."""

import asyncio
from collections.abc import AsyncIterator
from datetime import UTC, datetime
import gc
import math
import re
import time

from homeassistant.components.recorder import get_instance, statistics
from homeassistant.components.recorder.db_schema import Statistics, StatisticsMeta
from homeassistant.components.recorder.models import (
    StatisticData,
    StatisticMeanType,
    StatisticMetaData,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.recorder import session_scope

from custom_components.fieldlink.const import DOMAIN
from custom_components.fieldlink.meters.service import hold_meters
from custom_components.fieldlink.protocols.rtu import framing
from custom_components.fieldlink.protocols.rtu.xtea import Xtea
from demo.home_assistant import free_port
from simulators.rtu import Logger, crc16, xtea_decrypt
from tests.families.rtu.vendor import TELEMETRY

from .bare import BareIntegration
from .entrance import Entrance, add_door, door_delays
from .harness import (
    Figure,
    add_entry,
    fastest,
    full_collection,
    home_assistant,
    imported,
    in_other_process,
    longest_callback,
    loop_lags,
    memory_mb,
    percentile,
)

KEY = b"yuyuyuyuopopopop"
_HOUR = 3600
_CROWD = range(500)
_FIRST_DAY, _NEXT_DAY = -48, -24
_UNESCAPED = {b"\xc1": b"\xc0", b"\xc3": b"\xc2", b"\xc4": b"\xc4"}


def imei(number: int) -> str:
    """A logger's IMEI."""
    return str(863703030000000 + number)


class Loggers:
    """Loggers with hourly readings on four inputs."""

    def __init__(self) -> None:
        self._loggers: dict[int, Logger] = {}

    async def fill(self, numbers: range, hours: range) -> None:
        """`hours` count from now, so they are negative."""
        now = int(time.time()) // _HOUR * _HOUR
        for number in numbers:
            logger = self._loggers.setdefault(number, Logger(imei(number), KEY))
            for hour in hours:
                logger.log_reading(now + hour * _HOUR, [3 * (hour + 10000)] * 4)

    async def call(self, numbers: range, port: int) -> tuple[float, int]:
        """Seconds until the last acknowledgement, and the readings left without one."""
        loggers, began = [self._loggers[n] for n in numbers], time.monotonic()
        calls = asyncio.gather(*(logger.call("127.0.0.1", port) for logger in loggers))
        while not calls.done() and any(logger.pending for logger in loggers):  # noqa: ASYNC110
            await asyncio.sleep(0.005)
        seconds = time.monotonic() - began
        await calls
        return seconds, sum(len(logger.pending) for logger in loggers)


async def add_loggers(hass: HomeAssistant, numbers: range, port: int) -> None:
    """An entry for each."""
    for number in numbers:
        await add_entry(
            hass,
            "rtu",
            imei=imei(number),
            key=KEY.decode(),
            port=port,
            listen_address="127.0.0.1",
        )


def _decoding(name: str, frame: bytes, target: float) -> Figure:
    cipher, splitter = Xtea(KEY), framing.Splitter()

    def ours() -> bytes:
        return framing.decrypt(cipher, framing.unpack(splitter.feed(frame)[0])[1])

    def plain() -> bytes:
        body = re.sub(b"\xc4(.)", lambda found: _UNESCAPED[found[1]], frame[1:-1])
        data = xtea_decrypt(KEY, body[8:])
        assert crc16(data[:-2]) == int.from_bytes(data[-2:], "little")
        return data[:-2]

    assert ours() == plain()
    fast, slow = fastest(ours, 200), fastest(plain, 20)
    baseline = f"{fast * 1e6:.0f} us against {slow * 1e6:.0f} us"
    return Figure(name, slow / fast, "x", at_least=target, baseline=baseline)


async def _recorder_time(hass: HomeAssistant, hours: range) -> float:
    """Seconds that the recorder takes for these hours of 2,000 other statistics."""
    now, began = int(time.time()) // _HOUR, time.monotonic()
    for number in range(2000):
        metadata = StatisticMetaData(
            statistic_id=f"baseline:meter_{number}",
            source="baseline",
            name=None,
            has_sum=True,
            mean_type=StatisticMeanType.NONE,
            unit_class=None,
            unit_of_measurement=None,
        )
        rows = [
            StatisticData(
                start=datetime.fromtimestamp((now + n) * _HOUR, UTC), sum=n, state=n
            )
            for n in hours
        ]
        statistics.async_add_external_statistics(hass, metadata, rows)
    await get_instance(hass).async_block_till_done()
    return time.monotonic() - began


def _recorded_hours(hass: HomeAssistant) -> int:
    with session_scope(hass=hass, read_only=True) as session:
        ours = session.query(Statistics).join(StatisticsMeta)
        return ours.filter(StatisticsMeta.source == DOMAIN).count()


def _entities(hass: HomeAssistant) -> dict[str, bool]:
    """Whether each is enabled."""
    return {e.entity_id: not e.disabled for e in er.async_get(hass).entities.values()}


async def _crowd_calls(
    hass: HomeAssistant, loggers: Loggers, entrance: Entrance, port: int, day: int
) -> tuple[list[Figure], float, float]:
    """The figures of one call, its seconds until imported, and its megabytes."""
    await loggers.fill(_CROWD, range(day, day + 24))
    gc.collect()
    memory, began = memory_mb(), time.monotonic()
    async with door_delays(hass, entrance) as delays, loop_lags() as lags:
        with longest_callback() as longest:
            seconds, left = await loggers.call(_CROWD, port)
        during_calls = list(delays)
        await imported(hass)
        took = time.monotonic() - began
        recorded = await get_instance(hass).async_add_executor_job(
            _recorded_hours, hass
        )
    p95, cards = 1000 * percentile(delays, 0.95), f"{len(delays)} cards"
    cards += f", {delays.count(math.inf)} of them lost"
    if during_calls:
        cards += f"; {1000 * percentile(during_calls, 0.95):.0f} ms before the import"
    expected = 4 * len(_CROWD) * (day + 24 - _FIRST_DAY)
    figures = [
        Figure("  all acknowledged after", seconds, "s"),
        Figure("  readings not acknowledged", left, "", at_most=0),
        Figure("  hours missing from the recorder", expected - recorded, "", at_most=0),
        Figure("  longest callback", 1000 * longest[0], "ms", at_most=50),
        Figure("  longest loop stall, with collections", 1000 * max(lags), "ms", 250),
        Figure("  card to confirmed output, p95", p95, "ms", 120, baseline=cards),
        Figure("  card to confirmed output, worst", 1000 * max(delays), "ms", 300),
    ]
    return figures, took, memory_mb() - memory


async def _crowd(loggers: Loggers) -> AsyncIterator[Figure]:
    port = free_port()
    async with in_other_process(Entrance) as entrance, home_assistant() as hass:
        await add_door(hass, entrance)
        await add_loggers(hass, _CROWD, port)
        # The registries are saved a while after they have changed.
        await asyncio.sleep(15)
        before = _entities(hass)
        figures, took, memory = await _crowd_calls(
            hass, loggers, entrance, port, _FIRST_DAY
        )
        yield Figure("500 loggers, first call: in the recorder after", took, "s", 40)
        for figure in figures:
            yield figure
        after = _entities(hass)
        added = [after[entity_id] for entity_id in after.keys() - before]
        removed = len(before.keys() - after)
        async with in_other_process(BareIntegration) as bare:
            least, shortest = await bare.grow(
                len(_CROWD), list(before.values()), added, removed
            )
        yield Figure(
            "  memory, over a bare integration's for as many entities",
            memory / least,
            "x",
            at_most=1.25,
            baseline=f"{memory:.0f} MB against {least:.0f} MB for {len(added)}",
        )
        yield Figure(
            "  a full garbage collection",
            1000 * full_collection(),
            "ms",
            baseline=f"{len(gc.get_objects())} objects; bare, {1000 * shortest:.0f} ms",
        )
        figures, took, memory = await _crowd_calls(
            hass, loggers, entrance, port, _NEXT_DAY
        )
        yield Figure("500 loggers, next call: in the recorder after", took, "s")
        for figure in figures:
            yield figure
        yield Figure("  memory grew by", memory, "MB", at_most=100)
        await _recorder_time(hass, range(-25, -24))
        own = await _recorder_time(hass, range(-24, 0))
        yield Figure(
            "  time to the recorder, over its own for as many rows",
            took / own,
            "x",
            at_most=1.5,
            baseline=f"{took:.1f} s against {own:.1f} s",
        )
        async with hold_meters(hass) as store:
            query = "SELECT count(*) FROM readings"
            (count,) = await store.journal.async_run(
                lambda db: db.execute(query).fetchone()
            )
        yield Figure(
            "  readings missing from the journal", 500 * 48 * 4 - count, "", at_most=0
        )


async def _history(loggers: Loggers) -> AsyncIterator[Figure]:
    port, backlog, hour = free_port(), [], []

    async def cost(number: int, hours: range) -> float:
        numbers = range(number, number + 1)
        await loggers.fill(numbers, hours)
        began = time.process_time()
        await loggers.call(numbers, port)
        await imported(hass)
        return time.process_time() - began

    async with home_assistant() as hass:
        await add_loggers(hass, range(1000, 1003), port)
        await cost(1000, range(-10, 0))
        for number, hours in ((1001, 876), (1002, 8760)):
            backlog.append(await cost(number, range(-hours - 5, -5)))
            hour.append(
                min([await cost(number, range(n, n + 1)) for n in range(-5, 0)])
            )
    for name, (tenth, year), target in (
        ("CPU for a year's backlog, over a tenth of it", backlog, 12),
        ("CPU for one new hour after a year, over after a tenth", hour, 1.25),
    ):
        baseline = f"{year:.3f} s against {tenth:.3f} s"
        yield Figure(name, year / tenth, "x", at_most=target, baseline=baseline)


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    yield _decoding("decoding the vendor's telemetry, over plain Python", TELEMETRY, 5)
    full = Logger(key=KEY).frame(bytes(n % 251 for n in range(1022)))
    yield _decoding("decoding a full packet, over plain Python", full, 10)
    async with in_other_process(Loggers) as loggers:
        for part in (_crowd, _history):
            async for figure in part(loggers):
                yield figure
