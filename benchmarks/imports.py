"""Imports of people and of meters from XLSX, while cards are shown at a door."""

from collections.abc import AsyncIterator, Iterable, Sequence
from contextlib import suppress
from datetime import date
import gc
from pathlib import Path
import time
import tracemalloc
from typing import Any, NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from openpyxl import Workbook

from custom_components.fieldlink.const import DOMAIN
from demo.home_assistant import free_port

from .entrance import Entrance, add_door, door_delays
from .harness import Figure, home_assistant, in_other_process, memory_mb
from .rtu import KEY, imei

_PEOPLE, _METERS = 10_000, 2000
_INPUTS = 4
type _Rows = Iterable[Sequence[object]]


class _Run(NamedTuple):
    seconds: float
    again: float
    megabytes: float
    delays: list[float]


def _people(count: int) -> _Rows:
    yield "Id", "Name", "Cards", "Doors", "First day", "Last day", "Suspended", "Note"
    days = date(2026, 1, 1), date(2030, 12, 31)
    for n in range(count):
        yield f"S{n}", f"Sample {n}", 5_000_000 + n, "Door", *days, "no", f"Flat {n}"


def _meters(count: int) -> _Rows:
    yield (
        *("IMEI", "Key", "Port", "Listen address", "Input", "Name", "Kind"),
        *("Pulse weight", "Reading", "Reading date", "Price", "Area", "Account"),
        *("Serial", "Verify by", "Parent"),
    )
    port = free_port()
    for n in range(count):
        flat, number = divmod(n, _INPUTS)
        yield (
            *(imei(flat), KEY.decode(), port, "127.0.0.1", number + 1, f"Meter {n}"),
            *("water", "10 L", n / 7, date(2026, 1, 1), 59.8, f"Flat {flat}"),
            *(f"{flat:06}", f"{n:08}", date(2040, 1, 1), "Meter 0" if n else ""),
        )


def _saved(hass: HomeAssistant, rows: _Rows) -> str:
    book, path = Workbook(write_only=True), Path(hass.config.path("list.xlsx"))
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(path)
    hass.config.allowlist_external_dirs = {str(path.parent)}
    return str(path)


async def _import(hass: HomeAssistant, kind: str, path: str) -> tuple[float, Any]:
    began = time.monotonic()
    outcome = await hass.services.async_call(
        DOMAIN, f"import_{kind}", {"path": path}, True, return_response=True
    )
    return time.monotonic() - began, outcome


async def _run(kind: str, rows: _Rows, count: int) -> _Run:
    async with in_other_process(Entrance) as entrance, home_assistant() as hass:
        await add_door(hass, entrance)
        path = await hass.async_add_executor_job(_saved, hass, rows)
        gc.collect()
        before = memory_mb()
        async with door_delays(hass, entrance) as delays:
            seconds, first = await _import(hass, kind, path)
            megabytes = memory_mb() - before
            again, second = await _import(hass, kind, path)
        assert (first["added"], second["unchanged"]) == (count, count), first
        return _Run(seconds, again, megabytes, delays)


async def _peak(kind: str, rows: _Rows) -> float:
    """Megabytes, as traced. Resident memory is reused from one run to the next."""
    async with home_assistant() as hass:
        path = await hass.async_add_executor_job(_saved, hass, rows)
        tracemalloc.start()
        await _import(hass, kind, path)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak / 1e6


async def _refusal() -> float:
    async with home_assistant() as hass:
        path = await hass.async_add_executor_job(_saved, hass, _people(20_001))
        began = time.monotonic()
        with suppress(ServiceValidationError):
            await _import(hass, "people", path)
            raise AssertionError
        return time.monotonic() - began


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    yield Figure("refusing 20,001 rows", await _refusal(), "s", at_most=1)
    for kind, rows, count, limit in (
        ("people", _people, _PEOPLE, 5),
        ("meters", _meters, _METERS, 60),
    ):
        whole = await _run(kind, rows(count), count)
        quarter = await _run(kind, rows(count // 4), count // 4)
        yield Figure(f"importing {count:,} {kind}", whole.seconds, "s", at_most=limit)
        yield Figure("  the same file again", whole.again, "s", at_most=limit)
        ratio = whole.seconds / quarter.seconds
        yield Figure(
            "  time over that for a quarter of the rows", ratio, "x", at_most=5
        )
        yield Figure("  growth of memory", whole.megabytes, "MB")
        worst = 1000 * max(whole.delays)
        yield Figure("  card to confirmed output, worst", worst, "ms", at_most=500)
        small, large = [await _peak(kind, rows(count // n)) for n in (16, 4)]
        name = "  peak memory for a quarter of the rows over a sixteenth"
        yield Figure(name, large / small, "x", at_most=5)
